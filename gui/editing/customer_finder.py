"""Suggesting listed customers while a name or an account is typed."""

from PySide6.QtCore import QModelIndex, QStringListModel, Signal
from PySide6.QtWidgets import QCompleter, QLineEdit

from core.store.customers import CustomerStore
from core.store.errors import StoreError
from core.store.records import CustomerRecord

_SUGGESTIONS, _POPUP_WIDTH = 8, 460


class CustomerFinder(QCompleter):
    found = Signal(CustomerRecord)
    failed = Signal(str)

    def __init__(self, field: QLineEdit) -> None:
        super().__init__(field)
        self._field, self._store, self._accounts = field, CustomerStore(), list[str]()
        self._rows = QStringListModel(self)
        self.setModel(self._rows)
        self.setWidget(field)
        self.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.setMaxVisibleItems(_SUGGESTIONS)
        field.textEdited.connect(self._suggest)
        self.activated[QModelIndex].connect(self._take)  # type: ignore[index]

    def _suggest(self, text: str) -> None:
        try:
            hits = self._store.search(text, _SUGGESTIONS) if text.strip() else []
        except StoreError as error:
            self._field.textEdited.disconnect(self._suggest)  # A locked store would hold up every key.
            self.failed.emit(str(error))
            return
        self._accounts = [each.account for each in hits]
        self._rows.setStringList(
            [" · ".join(filter(None, (each.name, each.address, each.town, each.account))) for each in hits]
        )
        area = self._field.rect()
        area.setWidth(_POPUP_WIDTH)
        self.complete(area)

    def _take(self, index: QModelIndex) -> None:
        try:
            if customer := self._store.get(self._accounts[index.row()]):
                self.found.emit(customer)
        except StoreError as error:
            self.failed.emit(str(error))
