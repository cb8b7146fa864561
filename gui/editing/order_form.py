"""Adding an order or a depot."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QLineEdit, QWidget

from core.editing.rows import free_name, with_rows
from core.editing.tables import with_twin
from core.model.errors import InputError
from core.model.records import Customer, Depot
from core.notation.columns import CUSTOMERS, DEPOTS, Column
from core.store.joining import filled, objections
from core.store.records import CustomerRecord
from gui.document.document import Document
from gui.document.rules import shown_columns
from gui.editing.customer_finder import CustomerFinder
from gui.editing.record_form import FIELD_WIDTH, RecordDialog
from gui.text import tr
from gui.widgets.parts import label, searchable_choice

_WHERE = ("id", "name", "address", "town", "latitude", "longitude")
_TERMS = ("earliest", "latest", "service min", "load", "fee", "needs", "customer", "value", "phone", "notes")
"""Of an order's everyday columns, those that its form asks for."""


class _PlaceDialog(RecordDialog):
    def __init__(
        self, parent: QWidget, title: str, document: Document, record: Any, columns: list[Column]
    ) -> None:
        super().__init__(parent, title, record, columns)
        self._document, self._curves = document, dict(document.day.curves)
        self.twin = searchable_choice(["", *document.day.place], tr("Same place as"))
        self.form.insertRow(len(_WHERE), label(tr("Or the same place as")), self.twin)
        self.twin.setFixedWidth(FIELD_WIDTH)
        self.setTabOrder(self.fields[_WHERE[-1]], self.twin)
        self.fields["name"].setFocus()

    def commit(self, record: Any) -> None:
        document, twin = self._document, self.twin.currentText().strip()
        day = document.day
        if twin and twin not in day.place:
            raise InputError(tr("There is no order or depot {id}.").format(id=twin))
        if twin:
            for column in (DEPOTS["latitude"], DEPOTS["longitude"], DEPOTS["approximate"]):
                record = column.set(record, column.get(day.place[twin]))
            if record.approximate:  # Rough places are one door only if they have one address.
                record = replace(record, address=record.address or day.place[twin].address)
        if isinstance(record, Customer):
            changed = with_rows(document.draft, "customers", {len(day.customers): record}).day
            changed = replace(changed, curves=self._curves)
        else:
            changed = with_rows(document.draft, "depots", {len(day.depots): record}).day
        document.change_day(self.windowTitle(), with_twin(changed, record.id, twin) if twin else changed)
        document.selection.select([record.id] if isinstance(record, Customer) else [])


class OrderDialog(_PlaceDialog):
    def __init__(
        self, parent: QWidget, document: Document, position: tuple[float, float] | None = None
    ) -> None:
        day, (latitude, longitude) = document.day, position or (None, None)
        services = sorted(each.service for each in day.customers) or [0.0]
        order = Customer(
            id=free_name("N", day.place),
            latitude=latitude,
            longitude=longitude,
            service=services[len(services) // 2],
            fee=day.settings.usual_fee or 0.0,
        )
        terms = {CUSTOMERS[each].field for each in _TERMS}
        shown = shown_columns(CUSTOMERS, CUSTOMERS.expanded(day.load_units or ["kg"]), document.rules, day)
        everyday = {each.field for each in shown_columns(CUSTOMERS, shown, (), day)} | {"agreed_advance"}
        columns = [each for each in shown if each.field in terms or each.field not in everyday]
        super().__init__(
            parent, tr("Add an order"), document, order, [*map(CUSTOMERS.__getitem__, _WHERE), *columns]
        )
        self._blank_order = order
        self._boxes = {header: field for header, field in self.fields.items() if isinstance(field, QLineEdit)}
        self._boxes["name"].setPlaceholderText(tr("Type to find a customer"))
        for header in {"name", "customer"} & self._boxes.keys():
            finder = CustomerFinder(self._boxes[header])
            finder.found.connect(self._fill_from)
            finder.failed.connect(self._remark)

    def _fill_from(self, customer: CustomerRecord) -> None:
        """What has been typed in other fields stays."""
        day, usual = self._document.day, self._blank_order.service
        self._curves, date = dict(day.curves), day.settings.date
        blank = replace(self._blank_order, service=usual if customer.service is None else 0.0)
        self._record = filled(blank, customer, date, self._curves)
        for column in self._columns:
            box = self._boxes.get(column.header)
            if box and (column.header in ("name", "customer") or not box.isModified()):
                box.setText(column.format(column.get(self._record)))
                box.setCursorPosition(0)
        self._remark(" ".join(map(tr, objections(customer, self._record, date))))
        next(box for header, box in self._boxes.items() if header.startswith("load")).setFocus()

    def _remark(self, text: str) -> None:
        self.problem.setText(text)
        self.problem.setVisible(bool(text))


class DepotDialog(_PlaceDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        depot = Depot(id=free_name("D", document.day.place))
        columns = shown_columns(
            DEPOTS, [DEPOTS[each] for each in (*_WHERE, "opens", "closes")], document.rules, document.day
        )
        super().__init__(parent, tr("Add a depot"), document, depot, columns)
