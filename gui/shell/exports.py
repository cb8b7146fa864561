"""Handing the plan over. One that is broken, out of date or not yet agreed never leaves unremarked."""

from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from core.editing.draft import Draft
from core.editing.fingerprints import routes_fingerprint
from core.files import file_name
from core.geo.route_lines import RouteLines
from core.io.export import handover as formats
from core.io.export.phone_pages import write_phone_pages
from core.model.day import Day
from core.model.errors import InputError
from core.model.plan import Plan, Route
from core.offers.answers import open_offers
from gui.document.document import Document
from gui.printing.drivers_form import DriversDialog
from gui.regional import spreadsheet_dialect
from gui.shell.files import workbooks, write_patiently
from gui.text import title_of, tr, tr_n
from gui.widgets import dialogs
from gui.widgets.parts import action

Writer = Callable[[Draft, Path], object]


class Exports(QObject):
    handed_over = Signal(list)
    """The vehicles whose drivers have been given their routes."""

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        kinds: tuple[tuple[str, str, str, Writer], ...] = (
            (tr("Plan for &Excel…"), ".xlsx", workbooks(), _write_workbook),
            (tr("Stops as &CSV…"), ".csv", "CSV (*.csv)", self._writer(_write_csv)),
            (tr("Routes as &GPX…"), ".gpx", "GPX (*.gpx)", self._writer(formats.write_gpx)),
            (
                tr("Routes as Geo&JSON…"),
                ".geojson",
                "GeoJSON (*.geojson)",
                self._writer(formats.write_geojson),
            ),
        )
        self.actions = [action(window, kind[0], partial(self._export, *kind[1:])) for kind in kinds]
        self.actions[0].setShortcut("Ctrl+E")
        self.actions[1:1] = [
            action(window, tr("Drivers' sheets as &PDF…"), self.save_sheets),
            action(window, tr("Pages for drivers' p&hones…"), self.save_phone_pages),
        ]

    def workbook(self, path: Path) -> bool:
        return self.may_hand_over() and self._write(path, _write_workbook)

    def print_sheets(self, vehicles: Collection[str] | None = None) -> None:
        """The user is offered the sheets of `vehicles`, or else of all that go out."""
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        from gui.printing.sheets import paint_sheets

        if routes := self._routes_for_drivers(tr("Print…"), vehicles):
            document, printer = self._document, QPrinter()
            printer.setDocName(document.name)
            paint = partial(
                paint_sheets, printer, document.name, document.draft, routes, document.route_lines
            )
            if QPrintDialog(printer, self._window).exec() and write_patiently(
                self._window, tr("Printing…"), paint
            ):
                self._note_hand_over(routes)

    def save_sheets(self, vehicles: Collection[str] | None = None) -> None:
        from gui.printing.sheets import write_pdf

        document = self._document
        if (routes := self._routes_for_drivers(tr("Save…"), vehicles)) and (
            path := self._ask_path(".pdf", "PDF (*.pdf)")
        ):
            write = partial(write_pdf, title=document.name, routes=routes, route_lines=document.route_lines)
            if self._write(path, lambda draft, path: write(path, draft=draft)):
                self._note_hand_over(routes)

    def save_phone_pages(self, vehicles: Collection[str] | None = None) -> None:
        if (
            (routes := self._routes_for_drivers(tr("Save…"), vehicles))
            and (folder := dialogs.folder_path(self._window, tr("A folder for the drivers' pages")))
            and self._write(folder, lambda draft, folder: write_phone_pages(draft.day, routes, folder))
        ):
            self._note_hand_over(routes)

    def may_hand_over(self) -> bool:
        self._document.settling.emit()
        draft = self._document.draft
        if broken := draft.violations:
            title = tr_n("This plan breaks {n} rule.", "This plan breaks {n} rules.", len(broken))
            text = "\n".join(tr(each.message) for each in broken)
        elif draft.out_of_date:
            title, text = tr("This plan is out of date."), tr("The day has changed since it was made.")
        else:
            return True
        return dialogs.choose(self._window, title, text, [tr("Use it anyway")], wary=True) == 0

    def _routes_for_drivers(self, verb: str, vehicles: Collection[str] | None) -> list[Route]:
        document = self._document
        if not document.draft.sequences:
            dialogs.tell(self._window, tr("There is nothing to hand over."), tr("No vehicle goes out."))
            return []
        if not (self.may_hand_over() and self._may_rest_on_offers()):
            return []
        dialog = DriversDialog(self._window, document, verb, vehicles)
        if not dialog.ask() or document.plan is None:
            return []
        return [route for route in document.plan.routes if route.vehicle in dialog.vehicles]

    def _may_rest_on_offers(self) -> bool:
        day, draft = self._document.day, self._document.draft
        waiting = [each for each in open_offers(day, draft.plan) if each in draft.position]
        title = tr_n(
            "This plan rests on {n} offer that is not accepted yet.",
            "This plan rests on {n} offers that are not accepted yet.",
            len(waiting),
        )
        lines = (
            tr(
                "The vans would come outside these customers' windows. Finalise to plan without these offers."
            ),
            *(title_of(day.customer[each]) for each in waiting),
        )
        return (
            not waiting
            or dialogs.choose(self._window, title, "\n".join(lines), [tr("Use it anyway")], wary=True) == 0
        )

    def _note_hand_over(self, routes: list[Route]) -> None:
        given = routes_fingerprint(self._document.draft.sequences)
        self._document.note(lambda draft: draft.with_handling(handed_over=given))
        self.handed_over.emit([route.vehicle for route in routes])

    def _export(self, suffix: str, kinds: str, writer: Writer) -> None:
        if self.may_hand_over() and (path := self._ask_path(suffix, kinds)):
            self._write(path, writer)

    def _ask_path(self, suffix: str, kinds: str) -> Path | None:
        name = file_name(tr("{day} plan").format(day=self._document.name)) + suffix
        return dialogs.save_path(self._window, tr("Export"), name, kinds)

    def _write(self, path: Path, writer: Writer) -> bool:
        document = self._document
        try:
            if path.resolve() == document.path:
                raise InputError(tr("That file is the day itself. Choose another name."))
            written = write_patiently(self._window, tr("Exporting…"), partial(writer, document.draft, path))
        except InputError as error:
            dialogs.show_error(self._window, tr("Nothing was exported."), error)
            return False
        if written:
            document.notify(tr("Exported to {path}").format(path=path))
        return written

    def _writer(self, write: formats.Format) -> Writer:
        def write_draft(draft: Draft, path: Path) -> None:
            assert draft.plan is not None
            write(draft.day, draft.plan, path, self._document.route_lines)

        return write_draft


def _write_csv(day: Day, plan: Plan, path: Path, route_lines: RouteLines) -> None:
    formats.write_csv(day, plan, path, route_lines, spreadsheet_dialect())


def _write_workbook(draft: Draft, path: Path) -> None:
    from core.io.ranked_plan import write_plan  # pandas is slow to load.

    if draft.result is None:
        raise InputError(tr("There is no plan yet."))
    write_plan(draft.day, draft.result, path)
