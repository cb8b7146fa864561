"""Adding or changing one standing order."""

import datetime as dt
from dataclasses import replace
from typing import Any, cast

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QDateEdit, QSpinBox, QWidget

from core.model.errors import InputError
from core.store.columns import LOADS, STANDING_ORDERS
from core.store.customers import CustomerStore
from core.store.errors import StoreError
from core.store.records import CustomerRecord, StandingOrder
from gui.editing.record_form import FIELD_WIDTH, RecordDialog
from gui.panels.customers.day_buttons import DayButtons
from gui.text import tr
from gui.widgets.parts import check_box, label, named, row


class DateField(QDateEdit):
    def __init__(self, date: dt.date, name: str) -> None:
        super().__init__(QDate(date.year, date.month, date.day))
        self.setCalendarPopup(True)
        self.setDisplayFormat("ddd d MMM yyyy")
        self.setAccessibleName(name)
        self.setFixedWidth(FIELD_WIDTH)

    @property
    def chosen(self) -> dt.date:
        return cast(dt.date, self.date().toPython())


class StandingOrderDialog(RecordDialog):
    def __init__(
        self, parent: QWidget, store: CustomerStore, customer: CustomerRecord, before: StandingOrder | None
    ) -> None:
        today = dt.date.today()
        standing = before or StandingOrder(account=customer.account, days=customer.delivery_days)
        columns = [LOADS, *(STANDING_ORDERS[each] for each in ("hours", "value", "notes"))]
        super().__init__(
            parent, tr("Standing order for {name}").format(name=customer.title), standing, columns
        )
        self._store, self._before = store, before
        self.days = DayButtons()
        self.days.show_days(standing.days)
        self.weeks = named(
            QSpinBox(minimum=1, maximum=52, value=standing.every_weeks), tr("Every so many weeks")
        )
        self.first = DateField(standing.first_date or today, tr("First date"))
        self.last = DateField(standing.last_date or today + dt.timedelta(weeks=13), tr("Last date"))
        self.is_endless = check_box(tr("No end"), standing.last_date is None)
        self.last.setDisabled(standing.last_date is None)
        self.is_endless.toggled.connect(self.last.setDisabled)
        self.form.insertRow(1, label(tr("On")), self.days)
        self.form.insertRow(2, label(tr("Every")), row(self.weeks, label(tr("week(s)")), None))
        self.form.insertRow(3, label(tr("From")), self.first)
        self.form.insertRow(4, label(tr("Until")), row(self.last, self.is_endless, None, spacing=12))
        in_order = [*self.days.findChildren(QWidget), self.weeks, self.first, self.last, self.is_endless]
        for one, other in zip([self.fields[LOADS.header], *in_order], in_order, strict=False):
            self.setTabOrder(one, other)
        self.fields[LOADS.header].setFocus()

    def commit(self, record: Any) -> None:
        after = replace(
            record,
            days=self.days.days,
            every_weeks=self.weeks.value(),
            first_date=self.first.chosen,
            last_date=None if self.is_endless.isChecked() else self.last.chosen,
        )
        try:
            self._store.save_standing_order(self._before, after)
        except StoreError as error:
            raise InputError(error.message) from error
