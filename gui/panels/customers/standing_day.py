"""The standing orders of one date: skipping some, and making a day of the rest."""

import datetime as dt
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QTreeWidgetItem, QWidget

from core.editing.rows import without_rows
from core.editing.tables import without_lost_places
from core.io.importing.typed_places import with_rough_legs
from core.io.workbook.files import read_draft
from core.model.day import Day
from core.model.errors import LeewayError
from core.model.starting import STARTING_SETTINGS
from core.store.customers import CustomerStore
from core.store.matching import CustomerList
from core.store.standing_orders import Joined, dates_from, falls_on, with_standing_orders
from gui.document.document import Document
from gui.document.usual_unit import with_usual_unit
from gui.panels.customers.standing_form import DateField
from gui.panels.customers.wording import date_text, standing_text
from gui.text import tr, tr_n
from gui.widgets import dialogs
from gui.widgets.keyed_list import KeyedList
from gui.widgets.parts import button, label, row
from gui.widgets.tasks import wait_for

_PLANS_TOMORROW_FROM_HOUR = 12


def plan_standing_orders(
    window: QWidget, document: Document, store: CustomerStore, may_close: Callable[[], bool]
) -> None:
    document.settling.emit()
    try:
        listed = store.load_for(document.day.customers, standing=True)
        if not listed.standing_orders:
            advice = tr("On the Customers page, choose a customer and then Standing orders.")
            dialogs.tell(window, tr("There are no standing orders yet."), advice)
            return
        dialog = StandingDayDialog(window, document, store, listed)
        if not dialog.ask():
            return
        if dialog.is_for_open_day:
            _update_open_day(document, dialog.listed, dialog.date)
        elif may_close():
            _open_new_day(window, document, dialog.listed, dialog.date)
    except LeewayError as error:
        dialogs.show_error(window, tr("The standing orders were not added."), error)


class StandingDayDialog(dialogs.FormDialog):
    def __init__(
        self, parent: QWidget, document: Document, store: CustomerStore, listed: CustomerList
    ) -> None:
        super().__init__(parent, tr("Standing orders"))
        self._document, self._store, self.listed = document, store, listed
        self.date, self.is_for_open_day = document.day.settings.date or _next_date(listed), False
        self.date_field = DateField(self.date, tr("Date"))
        self.headline, self.problem = label(role="heading"), label(role="danger", wrap=True)
        self.table = KeyedList([tr("Customer"), tr("Town"), tr("Standing order")])
        self.add = button(tr("Add to the open day"), self._add_to_open_day)
        self.ok.setText(tr("Start a new day"))
        self.cancel.setText(tr("Close"))
        if document.is_open:
            self.buttons.addButton(self.add, self.buttons.ButtonRole.ActionRole)
        advice = label(tr("Untick an order to skip it on this date only."), "muted")
        self.lay_out(row(self.date_field, self.headline, None, spacing=14), self.table, advice, self.problem)
        self.date_field.dateChanged.connect(self._fill)
        self.table.itemChanged.connect(self._skip)
        self._fill()
        self.resize(760, 480)

    def _fill(self) -> None:
        self.date = self.date_field.chosen
        due = [each for each in self.listed.standing_orders if falls_on(each, self.date)]
        rows = {
            each.id: [customer.title, customer.town, standing_text(each)]
            for each in due
            if (customer := self.listed.by_account(each.account))
        }
        self.table.fill(sorted(rows.items(), key=lambda entry: entry[1]))
        self._show_ticks()

    def _show_ticks(self) -> None:
        skipped = {each.id for each in self.listed.standing_orders if self.date in each.skipped}
        with QSignalBlocker(self.table):
            for key, item in self.table.rows.items():
                item.setCheckState(0, Qt.CheckState.Unchecked if key in skipped else Qt.CheckState.Checked)
        count = len(self.table.rows.keys() - skipped)
        self.headline.setText(tr_n("{n} order is due", "{n} orders are due", count))
        self.ok.setEnabled(count > 0)
        self.add.setEnabled(self._document.day.settings.date in (None, self.date))

    def _skip(self, item: QTreeWidgetItem) -> None:
        key = next(key for key, each in self.table.rows.items() if each is item)
        try:
            self._store.skip(key, self.date, item.checkState(0) == Qt.CheckState.Unchecked)
            self.listed = self._store.load_for(self._document.day.customers, standing=True)
        except LeewayError as error:
            self.problem.setText(str(error))
        self._show_ticks()

    def _add_to_open_day(self) -> None:
        self.is_for_open_day = True
        self.accept()


def _next_date(listed: CustomerList) -> dt.date:
    now = dt.datetime.now()
    start = now.date() + dt.timedelta(days=now.hour >= _PLANS_TOMORROW_FROM_HOUR)
    return min(
        filter(None, (next(dates_from(each, start), None) for each in listed.standing_orders)), default=start
    )


def _dated(day: Day, date: dt.date) -> Day:
    return replace(day, settings=replace(day.settings, date=date))


def _update_open_day(document: Document, listed: CustomerList, date: dt.date) -> None:
    day = document.day
    skipped = {each.id for each in listed.standing_orders if date in each.skipped} - day.done.keys()
    day = without_rows(
        day, "customers", [number for number, each in enumerate(day.customers) if each.id in skipped]
    )
    joined = with_standing_orders(_dated(day, date), listed, date)
    document.change_day(tr("Add the standing orders"), without_lost_places(joined.day))
    _report(document, joined)


def _open_new_day(window: QWidget, document: Document, listed: CustomerList, date: dt.date) -> None:
    from core.io.importing import memory  # Slow to load.

    fleet = Day(settings=with_usual_unit(STARTING_SETTINGS))
    if memory.fleet_path().exists():
        fleet = wait_for(window, tr("Reading…"), lambda: read_draft(memory.fleet_path()).accepted())
    joined = with_standing_orders(_dated(fleet, date), listed, date)
    document.open(with_rough_legs(joined.day), date_text(date))
    _report(document, joined)


def _report(document: Document, joined: Joined) -> None:
    count = len(joined.customers)
    document.notify(tr_n("{n} standing order was added.", "{n} standing orders were added.", count))
    if notices := [tr(each.message) for each in joined.notices]:
        document.set_remarks(
            tr_n("{n} thing to check", "{n} things to check", len(notices)), "\n".join(notices)
        )
