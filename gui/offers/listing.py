"""A plain list with columns, for the few hundred rows that offers come to."""

from collections.abc import Collection, Iterable, Sequence

from PySide6.QtCore import QItemSelectionModel, QSignalBlocker, Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from gui.text import tip

_KEY = Qt.ItemDataRole.UserRole
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Listing(QTreeWidget):
    """Each row has a key. The `figures` columns are aligned right; the `wide` one takes the spare room."""

    def __init__(self, headers: Sequence[str], figures: Collection[int] = (), wide: int = 0) -> None:
        super().__init__()
        self._figures, self._wide = figures, wide
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAlternatingRowColors(True)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.setStyleSheet("QTreeView::item { padding: 2px 4px; }")
        self.setHeaderLabels(list(headers))
        header = self.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(wide, QHeaderView.ResizeMode.Stretch)
        for number in figures:
            self.headerItem().setTextAlignment(number, _RIGHT)

    def fill(self, rows: Iterable[tuple[str, Sequence[str]]]) -> None:
        """Keeps the scroll position, and emits no change of selection."""
        scrolled = self.verticalScrollBar().value()
        with QSignalBlocker(self):
            self.clear()
            self.addTopLevelItems([self._item(key, texts) for key, texts in rows])
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    @property
    def rows(self) -> dict[str, QTreeWidgetItem]:
        items = map(self.topLevelItem, range(self.topLevelItemCount()))
        return {item.data(0, _KEY): item for item in items if item}

    @property
    def selected(self) -> list[str]:
        return [key for key, item in self.rows.items() if item.isSelected()]

    def select(self, keys: Collection[str]) -> None:
        rows, wanted = self.rows, set(keys)
        chosen = [key for key in rows if key in wanted]
        if chosen == self.selected:
            return
        with QSignalBlocker(self):
            for key, item in rows.items():
                item.setSelected(key in wanted)
            if chosen:
                self.setCurrentItem(rows[chosen[0]], 0, QItemSelectionModel.SelectionFlag.NoUpdate)

    def _item(self, key: str, texts: Sequence[str]) -> QTreeWidgetItem:
        item = QTreeWidgetItem([" ".join(text.split()) for text in texts])
        item.setData(0, _KEY, key)
        item.setToolTip(self._wide, tip(texts[self._wide]))
        for number in self._figures:
            item.setTextAlignment(number, _RIGHT)
        return item
