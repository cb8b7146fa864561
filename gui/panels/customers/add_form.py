"""Adding a customer by hand."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QWidget

from core.model.errors import InputError
from core.store.columns import ACCOUNT, CUSTOMER_LIST
from core.store.customers import CustomerStore
from core.store.errors import StoreError
from core.store.records import BLANK, CustomerRecord
from gui.editing.record_form import RecordDialog
from gui.panels.customers.positions import at_its_address
from gui.text import tr
from gui.widgets.tasks import wait_for

_ASKED = ("name", "address", "postcode", "town", "phone", "opening hours", "service min")


class CustomerDialog(RecordDialog):
    def __init__(self, parent: QWidget, store: CustomerStore, known: CustomerRecord = BLANK) -> None:
        account = replace(ACCOUNT, header="account", help=tr("As in your orders. Blank: Leeway makes one."))
        columns = [account, *map(CUSTOMER_LIST.__getitem__, _ASKED)]
        super().__init__(parent, tr("Add a customer"), known, columns)
        self._store, self.account = store, ""
        self.fields["account"].setFocus()

    def commit(self, record: Any) -> None:
        def add() -> CustomerRecord:
            placed = record if record.latitude is not None else at_its_address(record, self._store)
            return self._store.save(None, placed)

        try:
            self.account = wait_for(self, tr("Looking for the address…"), add).account
        except StoreError as error:
            raise InputError(error.message) from error
