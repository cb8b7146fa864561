"""The rows that were skipped at import: a button that counts them, their list, and the way back for each."""

from typing import Any

from PySide6.QtWidgets import QListWidget, QPushButton, QWidget

from core.editing.mile_columns import in_unit
from core.editing.skipped import can_come_back, record_of, with_row_back
from core.model.distances import unit_of
from core.model.skipped import SkippedRow
from core.notation.columns import LAYOUTS
from gui.document.document import Document
from gui.editing.record_form import RecordDialog
from gui.text import tr, tr_n
from gui.widgets.dialogs import FormDialog
from gui.widgets.parts import button, label, row

_ALWAYS_SHOWN = {
    "id",
    "name",
    "town",
    "latitude",
    "longitude",
    "earliest",
    "latest",
    "service min",
    "start depot",
}


class SkippedButton(QPushButton):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.clicked.connect(lambda: SkippedDialog(self, document).ask())
        document.changed.connect(self._count)
        self._count()

    def _count(self) -> None:
        skipped = self._document.day.skipped
        if orders := sum(each.is_order for each in skipped):
            self.setText(tr_n("{n} order skipped", "{n} orders skipped", orders))
        else:
            self.setText(tr_n("{n} row skipped", "{n} rows skipped", len(skipped)))
        if self.parent() or not skipped:
            self.setVisible(bool(skipped))


class SkippedDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, tr("Skipped at import"))
        self._document = document
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.bring_back = button(tr("Bring it back…"), self._bring_back)
        self.bring_back.setAutoDefault(False)
        self.list.currentRowChanged.connect(self._offer)
        self.cancel.hide()
        self.ok.setText(tr("Close"))
        advice = label(tr("These rows of your files are not in the plan."), wrap=True)
        self.lay_out(advice, self.list, row(self.bring_back, None))
        self.resize(720, 400)
        self._fill()

    def _fill(self) -> None:
        self.list.clear()
        for each in self._document.day.skipped:
            where = tr("{file}, row {n}").format(file=each.sheet or each.file, n=each.number)
            self.list.addItem("  ·  ".join(filter(None, (each.name, where, tr(each.reason)))))
        self.list.setCurrentRow(0)
        self._offer()

    def _chosen(self) -> SkippedRow | None:
        return self._document.day.skipped[self.list.currentRow()] if self.list.currentRow() >= 0 else None

    def _offer(self) -> None:
        chosen = self._chosen() if self.list.count() == len(self._document.day.skipped) else None
        self.bring_back.setEnabled(chosen is not None and can_come_back(chosen))

    def _bring_back(self) -> None:
        if (chosen := self._chosen()) and _ReturnForm(self, self._document, chosen).ask():
            self._fill()


class _ReturnForm(RecordDialog):
    """A cell that could not be read is empty here, so the row is shown before it goes back in."""

    def __init__(self, parent: QWidget, document: Document, skipped: SkippedRow) -> None:
        self._document, self._skipped = document, skipped
        record = record_of(skipped, document.day)
        units = [*document.day.load_units, *getattr(record, "loads", ()), *getattr(record, "capacities", ())]
        columns = [
            in_unit(column, unit_of(document.day))
            for column in LAYOUTS[skipped.holds].expanded(dict.fromkeys(units))
            if column.header in {*_ALWAYS_SHOWN, *skipped.cells} or column.field in ("loads", "capacities")
        ]
        super().__init__(parent, tr("Bring back {name}").format(name=skipped.name), record, columns)

    def commit(self, record: Any) -> None:
        self._document.change_day(
            self.windowTitle(), with_row_back(self._document.day, self._skipped, record)
        )
