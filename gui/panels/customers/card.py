"""All that is known of one customer. A field is saved as soon as it is left."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QLayout,
    QLineEdit,
    QPlainTextEdit,
    QScrollArea,
    QTabWidget,
    QWidget,
)

from core.model.curve import Curve
from core.model.errors import LeewayError
from core.notation.cells import CellError
from core.notation.windows import move_in_words
from core.offers.history import PastAnswer
from core.store.columns import FORMER_CODES
from core.store.customers import CustomerStore
from core.store.records import WEEKDAY_HOURS_FIELDS, CustomerRecord, NamedCurve
from core.store.weekdays import format_hours, weekday_name
from gui.panels.customers.day_buttons import DayButtons
from gui.panels.customers.standing_tab import StandingTab
from gui.panels.customers.wording import COLUMN_OF, date_text, heading
from gui.text import tr
from gui.widgets.keyed_list import KeyedList
from gui.widgets.parts import ElidedLabel, column, framed, label, named, restyle, row

Save = Callable[[CustomerRecord, CustomerRecord], CustomerRecord]
"""Stores an edit, and returns the customer as it then is. Raises a LeewayError."""

_COLUMNS = COLUMN_OF | {"aliases": FORMER_CODES}


class _Notes(QPlainTextEdit):
    """With the part of a line edit's interface that the card uses."""

    editingFinished = Signal()
    text, setText = QPlainTextEdit.toPlainText, QPlainTextEdit.setPlainText

    def __init__(self) -> None:
        super().__init__(tabChangesFocus=True)
        self.setFixedHeight(3 * self.fontMetrics().lineSpacing() + 12)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.editingFinished.emit()


class CustomerCard(QWidget):
    def __init__(self, store: CustomerStore, save: Save) -> None:
        super().__init__()
        self._store, self._save, self._is_saving = store, save, False
        self.customer: CustomerRecord | None = None
        self.fields: dict[str, QLineEdit | _Notes] = {}
        self._shown: dict[str, str] = {}
        self.title, self.subtitle = ElidedLabel("figure", 1), ElidedLabel("muted", 1)
        self.problem = label(role="danger", wrap=True)
        self.days, self.curve = DayButtons(), named(QComboBox(), tr("Curve"))
        self._curves: list[NamedCurve | None] = []
        self.standing = StandingTab(store)
        self.answers = KeyedList([tr("Date"), tr("Asked for"), tr("Discount"), tr("Answer")], (2,), wide=3)
        self.tabs = QTabWidget()
        self.tabs.setProperty("role", "card")
        self.tabs.addTab(self._details(), tr("Details"))
        self.tabs.addTab(self._week(), tr("Hours by day"))
        self.tabs.addTab(self.standing, tr("Standing orders"))
        self.tabs.addTab(self._offers(), tr("Offers"))
        self.heading = row(column(self.title, self.subtitle, spacing=0), margin=10)
        self.heading.setStretch(0, 1)
        self.problem.setContentsMargins(10, 0, 10, 4)
        self.setLayout(column(self.heading, self.problem, self.tabs, spacing=0))
        self.days.edited.connect(lambda: self._change(delivery_days=self.days.days))
        self.curve.activated.connect(self._choose_curve)

    def show_customer(self, customer: CustomerRecord, curves: Mapping[str, Curve]) -> None:
        """`curves` are offered beside the customer's own. Raises StoreError."""
        if not self.customer or self.customer.account not in customer.accounts:
            self._shown.clear()
            self._complain("")
        self._show_fields(customer)
        self._curves = list(
            dict.fromkeys([None, customer.curve, *(NamedCurve(*each) for each in curves.items())])
        )
        self.curve.clear()
        self.curve.addItems([each.name if each else tr("None") for each in self._curves])
        self.curve.setCurrentIndex(self._curves.index(customer.curve))
        self.standing.show_customer(customer)
        self.answers.fill(
            (
                str(number),
                [
                    date_text(each.date),
                    move_in_words(PastAnswer.of(each).offer),
                    f"{each.discount:,.2f} {each.currency}",
                    tr("accepted") if each.accepted else tr("declined"),
                ],
            )
            for number, each in enumerate(self._store.answers_of(customer))
        )

    def settle(self) -> None:
        """Save whatever is half typed."""
        for name, field in self.fields.items():
            if field.hasFocus():
                self._commit(name)

    def _show_fields(self, customer: CustomerRecord) -> None:
        self.customer = customer
        self.title.setText(customer.title)
        self.subtitle.setText(" · ".join(filter(None, (customer.account, customer.town))))
        for name, field in self.fields.items():
            text = _COLUMNS[name].format(getattr(customer, name))
            if self._shown.get(name) != text:  # Otherwise what is being typed there stays.
                field.setText(text)
                restyle(field, "invalid", False)
                self._shown[name] = text
                if isinstance(field, QLineEdit):
                    field.setCursorPosition(0)
        for name in WEEKDAY_HOURS_FIELDS:
            self.fields[name].setPlaceholderText(
                tr("any time") if customer.hours is None else format_hours(customer.hours)
            )
        self.days.show_days(customer.delivery_days)
        has_own = not all(map(customer.is_blank, WEEKDAY_HOURS_FIELDS))
        self.tabs.setTabText(1, tr("Hours by day") + " •" * has_own)

    def _commit(self, name: str) -> None:
        field = self.fields[name]
        if self._is_saving or self.customer is None:
            return
        if field.text() == self._shown[name]:
            if field.property("invalid"):
                self._complain("")
                restyle(field, "invalid", False)
            return
        try:
            value = _COLUMNS[name].parse(field.text())
        except CellError as error:
            self._complain(tr("{field} is not saved: {why}").format(field=field.accessibleName(), why=error))
            restyle(field, "invalid", True)
            return
        if name == "aliases":  # A code that stays keeps its name and address.
            known = {alias.account: alias for alias in self.customer.aliases}
            value = tuple(known.get(alias.account, alias) for alias in value)
        shown, self._shown[name] = self._shown[name], field.text()
        if not self._change(**{name: value}):
            self._shown[name] = shown
        restyle(field, "invalid", field.text() != self._shown[name])

    def _choose_curve(self, index: int) -> None:
        curve = self._curves[index]
        self._change(curve=curve, **({"rate": None} if curve else {}))

    def _change(self, **values: Any) -> bool:
        if self.customer is None:
            return False
        self._is_saving = True  # Looking an address up may put up a dialog, which takes the focus.
        try:
            self._show_fields(self._save(self.customer, replace(self.customer, **values)))
        except LeewayError as error:
            self._complain(str(error))
            self.days.show_days(self.customer.delivery_days)
            return False
        finally:
            self._is_saving = False
        self._complain("")
        return True

    def _complain(self, text: str) -> None:
        self.problem.setText(text)
        self.problem.setVisible(bool(text))

    def _field(self, name: str, example: str = "") -> QLineEdit | _Notes:
        field = self.fields[name] = _Notes() if name == "notes" else QLineEdit()
        field.setAccessibleName(heading(name))
        field.setPlaceholderText(example)
        field.editingFinished.connect(partial(self._commit, name))
        return field

    def _line(self, name: str, example: str = "") -> tuple[str, QWidget]:
        return heading(name), self._field(name, example)

    def _details(self) -> QWidget:
        return _form(
            *map(self._line, ("account", "name", "address")),
            (tr("Postcode, town"), row(self._field("postcode"), self._field("town"))),
            (tr("Contact, phone"), row(self._field("contact"), self._field("phone"))),
            self._line("email"),
            self._line("hours", tr("any time, or like 8-12, 14-17")),
            (heading("delivery_days"), self.days),
            (
                heading("service"),
                row(self._field("service"), label(tr("and to park")), self._field("stop_minutes")),
            ),
            self._line("needs", tr("skills of the vehicle, with commas")),
            self._line("usual_vehicle"),
            self._line("notes", tr("for the driver")),
            self._line("aliases", tr("other codes that orders may use")),
        )

    def _week(self) -> QWidget:
        advice = label(
            tr("Where a day differs from the opening hours. Write closed, or like 9-12."), "muted", True
        )
        days = ((weekday_name(day), self._field(name)) for day, name in enumerate(WEEKDAY_HOURS_FIELDS))
        return _form(("", advice), *days)

    def _offers(self) -> QWidget:
        usual = tr("as the day's settings say")
        self.answers.setMinimumHeight(160)
        return _form(
            self._line("max_extension", usual),
            self._line("rate", usual),
            (tr("Or the curve"), self.curve),
            ("", label(tr("Past answers"), "heading")),
            ("", self.answers),
        )


def _form(*rows: tuple[str, QWidget | QLayout]) -> QWidget:
    form = QFormLayout(horizontalSpacing=12, verticalSpacing=7)
    form.setContentsMargins(10, 12, 10, 8)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    for title, part in rows:
        if title:
            form.addRow(label(title, "muted"), part)
        else:
            form.addRow(part)
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(framed(form, "card"))
    return area
