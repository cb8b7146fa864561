"""One customer's standing orders, and the coming dates of each."""

import datetime as dt
from collections.abc import Callable
from itertools import islice

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QTreeWidgetItem, QWidget

from core.model.errors import LeewayError
from core.store.customers import CustomerStore
from core.store.records import CustomerRecord, StandingOrder
from core.store.standing_orders import dates_from
from gui.panels.customers.standing_form import StandingOrderDialog
from gui.panels.customers.wording import date_text, standing_text
from gui.text import tr
from gui.widgets import dialogs
from gui.widgets.keyed_list import KeyedList
from gui.widgets.parts import button, column, row

_DATES_SHOWN = 12


class StandingTab(QWidget):
    def __init__(self, store: CustomerStore) -> None:
        super().__init__()
        self._store, self._customer = store, CustomerRecord()
        self.orders: dict[str, StandingOrder] = {}
        self.table, self.dates = (
            KeyedList([tr("Standing order")]),
            KeyedList([tr("Next dates. Untick one to skip it.")]),
        )
        self.table.setSelectionMode(KeyedList.SelectionMode.SingleSelection)
        self.table.setMaximumHeight(130)
        self._with_one = [button(tr("Change…"), self._change), button(tr("Remove"), self._remove)]
        add = button(tr("Add a standing order…"), lambda: self._edit(None))
        self.setLayout(column(self.table, row(add, *self._with_one, None), self.dates, margin=10, spacing=10))
        self.table.itemSelectionChanged.connect(self._show_dates)
        self.table.itemDoubleClicked.connect(self._change)
        self.dates.itemChanged.connect(self._skip)

    def show_customer(self, customer: CustomerRecord) -> None:
        """Raises StoreError."""
        chosen, self._customer = self.table.selected, customer
        self.orders = {each.id: each for each in self._store.standing_orders_of(customer)}
        self.table.fill((key, [standing_text(each)]) for key, each in self.orders.items())
        self.table.select([key for key in chosen if key in self.orders] or list(self.orders)[:1])
        self._show_dates()

    @property
    def _chosen(self) -> StandingOrder | None:
        return next((self.orders[key] for key in self.table.selected), None)

    def _show_dates(self) -> None:
        standing = self._chosen
        dates = list(islice(dates_from(standing, dt.date.today()), _DATES_SHOWN)) if standing else []
        self.dates.fill((date.isoformat(), [date_text(date)]) for date in dates)
        with QSignalBlocker(self.dates):
            for date, item in zip(dates, self.dates.rows.values(), strict=True):
                is_skipped = standing and date in standing.skipped
                item.setCheckState(0, Qt.CheckState.Unchecked if is_skipped else Qt.CheckState.Checked)
        self.dates.setHeaderHidden(not dates)
        for each in self._with_one:
            each.setEnabled(standing is not None)

    def _change(self) -> None:
        if standing := self._chosen:
            self._edit(standing)

    def _edit(self, standing: StandingOrder | None) -> None:
        self._write(StandingOrderDialog(self, self._store, self._customer, standing).ask)

    def _remove(self) -> None:
        if standing := self._chosen:
            title = tr("Remove this standing order?")
            if dialogs.choose(self, title, standing_text(standing), [tr("Remove")]) is not None:
                self._write(lambda: self._store.delete_standing_order(standing.id))

    def _skip(self, item: QTreeWidgetItem) -> None:
        date = dt.date.fromisoformat(next(key for key, each in self.dates.rows.items() if each is item))
        is_skipped = item.checkState(0) == Qt.CheckState.Unchecked
        if standing := self._chosen:  # Later, as the list is refilled and must first finish with the click.
            QTimer.singleShot(
                0, self, lambda: self._write(lambda: self._store.skip(standing.id, date, is_skipped))
            )

    def _write(self, change: Callable[[], object]) -> None:
        try:
            change()
            self.show_customer(self._customer)
        except LeewayError as error:
            self._show_dates()
            dialogs.show_error(self, tr("The standing order was not changed."), error)
