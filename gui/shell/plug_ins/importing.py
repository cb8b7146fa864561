"""Importing in the window: the columns, the day, the fleet and the checks, each asked only if need be."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from core.model.errors import InputError, LeewayError
from core.model.starting import with_starting_terms
from core.notation.cells import as_text, folded
from core.notation.columns import CUSTOMERS, SETTING_ROWS
from core.store.customers import CustomerStore
from core.store.errors import StoreError
from core.store.records import CustomerRecord
from gui import preferences
from gui.document.usual_unit import with_usual_unit
from gui.importing.fleet_keeper import FleetKeeper
from gui.panels.customers.actions import ListActions
from gui.panels.customers.add_form import CustomerDialog
from gui.printing.drivers_form import with_usual_drivers
from gui.shell.window import MainWindow
from gui.text import tr, tr_n
from gui.widgets import dialogs
from gui.widgets.parts import action, tool_button
from gui.widgets.tasks import wait_for, watch

if TYPE_CHECKING:
    from core.io.formats.grids import Grid
    from core.io.workbook.tables import SourceColumn


def install(window: MainWindow) -> None:
    keeper = FleetKeeper(window, window.document)
    window.solver.started.connect(keeper.keep_if_first)
    remember = action(window, tr("Remember this f&leet…"), keeper.remember)
    remember.setToolTip(tr("Use these vehicles, depots, settings, curves, zones and traffic for new days."))
    window.add_action("day", remember, needs="day")
    window.desk.fleet.bar.addWidget(tool_button(remember))

    def import_files(paths: list[Path]) -> None:
        from gui.importing.reading import read_files

        if _import(window, keeper, paths[0].stem, lambda: read_files(window, paths)) and len(paths) == 1:
            preferences.remember_file(paths[0])

    def import_clipboard() -> None:
        from core.io.formats import pasted_grids

        text, name = QGuiApplication.clipboard().text(), tr("Pasted rows")
        if not text.strip():
            advice = tr("In your spreadsheet, select the orders with their header row, and copy them.")
            dialogs.tell(window, tr("There is nothing to paste."), advice)
        elif window.files.may_close():
            _import(
                window,
                keeper,
                name,
                lambda: wait_for(window, tr("Reading…"), lambda: pasted_grids(text, name)),
            )

    window.files.importer = import_files
    window.add_action("file", action(window, tr("Paste rows as a new day"), import_clipboard, "Ctrl+Shift+V"))
    window.start_page.add_choice(tr("Paste orders"), tr("Rows copied from a spreadsheet."), import_clipboard)


def _import(
    window: MainWindow, keeper: FleetKeeper, name: str, read: Callable[[], list["Grid"] | None]
) -> bool:
    from core.io.importing.importer import Importer
    from core.io.importing.list_layout import CUSTOMER_TABLE
    from core.io.importing.skipping import is_skipping
    from gui.importing.customer_list import customers_of, is_meant_as_list, read_customers
    from gui.importing.steps import lead_through

    try:
        if (grids := read()) is None:
            return False
        importer = watch(window, tr("Reading…"), lambda progress: Importer(grids, progress=progress))
        if (is_list := is_meant_as_list(window, importer, name)) is not False:
            if is_list and (found := read_customers(window, grids)):
                _list_actions(window).update_list(*found)
            return False
        has_terms = any(
            each.layout is SETTING_ROWS or (each.layout is CUSTOMERS and each.is_ours)
            for each in importer.sources
        )
        is_stored_day = {SETTING_ROWS, CUSTOMERS} <= {
            each.layout for each in importer.sources if each.is_ours
        }
        names_unit = any(
            _names_unit(each.columns) for each in importer.sources if each.layout is SETTING_ROWS
        )
        reading = lead_through(window, importer, _add_customer)
        if reading is None:
            return False
        settings = reading.day.settings
        settings = settings if is_stored_day or names_unit else with_usual_unit(settings)
        day = reading.day if is_stored_day else with_usual_drivers(reading.day)
        if (orders := importer.gathered.holding(CUSTOMERS)) and orders[0].grid.file != grids[0].file:
            name = Path(orders[0].grid.file).stem
        window.document.open(
            replace(day, settings=settings if has_terms else with_starting_terms(settings)),
            " ".join([name, *importer.only.values()]).strip(" *"),
            None,
            reading.plan,
            reading.standing,
        )
    except LeewayError as error:
        dialogs.show_error(window, tr("{name} was not opened.").format(name=name), error)
        return False
    if notes := [
        each for each in reading.warnings if not is_skipping(each)
    ]:  # Those have a list of their own.
        title = tr_n("{n} note on the import", "{n} notes on the import", len(notes))
        window.document.set_remarks(title, str(InputError(notes)))
    keeper.keep_import(importer)
    if importer.gathered.holding(CUSTOMER_TABLE) or importer.gathered.exported.customers:
        with suppress(StoreError):  # The notes on the import say so.
            _list_actions(window).update_list(*customers_of(window, importer), is_offer=True)
    return True


def _list_actions(window: MainWindow) -> ListActions:
    [actions] = window.findChildren(ListActions)
    return actions


def _add_customer(parent: QWidget, known: CustomerRecord) -> bool:
    return CustomerDialog(parent, CustomerStore(), known).ask()


def _names_unit(settings: list["SourceColumn"]) -> bool:
    return any(folded(as_text(cell)) == "distance unit" for column in settings for cell in column.cells)
