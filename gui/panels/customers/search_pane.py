"""The search box, and the customers that it finds."""

from collections.abc import Sequence
from operator import attrgetter

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QLineEdit, QWidget

from core.store.customers import SearchHit
from gui.text import tr
from gui.widgets.parts import column, framed, named, row
from gui.widgets.table_model import Field, Line, TableModel
from gui.widgets.table_view import TableView


class SearchPane(QWidget):
    chosen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._is_filling = False
        self.box = named(QLineEdit(clearButtonEnabled=True), tr("Search the customers"))
        self.box.setPlaceholderText(tr("Search by name, account, street, town or phone"))
        self.box.setProperty("role", "filter")
        self._fields = [
            Field(tr("Name"), lambda hit: hit.name or hit.address),
            Field(tr("Account"), attrgetter("account")),
            Field(tr("Town"), attrgetter("town")),
        ]
        self.model = TableModel(self)
        self.model.show(self._fields, [])
        self.view = TableView(self.model, tr("Customers"))
        self.view.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.view.setSortingEnabled(True)
        header = self.view.horizontalHeader()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(1, 104)
        header.resizeSection(2, 115)
        self.setLayout(column(framed(row(self.box, margin=7), "strip"), self.view, spacing=0))
        self.view.selectionModel().selectionChanged.connect(self._announce)
        header.sortIndicatorChanged.connect(lambda: self.select([]))

    @property
    def selected(self) -> list[str]:
        spans = self.view.selectionModel().selection().toList()
        rows = (number for span in spans for number in range(span.top(), span.bottom() + 1))
        return [str(self.model.lines[number].key) for number in dict.fromkeys(rows)]

    def show_hits(self, hits: Sequence[SearchHit]) -> None:
        """Keeps the scroll position, and signals no choice."""
        scrolled, self._is_filling = self.view.verticalScrollBar().value(), True
        self.model.show(self._fields, [Line(each.account, each) for each in hits])
        self.view.verticalScrollBar().setValue(scrolled)
        self._is_filling = False

    def select(self, accounts: Sequence[str]) -> None:
        """Those of them that are shown, or else the first row."""
        wanted, lines = set(accounts), self.model.lines
        rows = [number for number, line in enumerate(lines) if line.key in wanted] or [0] * bool(lines)
        selection, flags, model = (
            QItemSelection(),
            QItemSelectionModel.SelectionFlag,
            self.view.selectionModel(),
        )
        for number in rows:
            selection.select(self.model.index(number, 0), self.model.index(number, 0))
        self._is_filling = True
        model.select(selection, flags.ClearAndSelect | flags.Rows)
        for number in rows[:1]:
            model.setCurrentIndex(self.model.index(number, 0), flags.NoUpdate)
            self.view.scrollTo(self.model.index(number, 0))
        self._is_filling = False
        self.chosen.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Up and down in the search box go through what it has found."""
        step = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}.get(Qt.Key(event.key()))
        if step and self.box.hasFocus():
            self.view.selectRow(max(0, min(self.view.currentIndex().row() + step, len(self.model.lines) - 1)))
        else:
            super().keyPressEvent(event)

    def _announce(self) -> None:
        if not self._is_filling:
            self.chosen.emit()
