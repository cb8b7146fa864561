"""Everything that is wrong or doubtful in an import, in one list whose entries jump to their cells."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QPushButton, QSplitter, QTableView, QWidget

from core.io.importing import corrections, skipping
from core.io.importing.importer import Importer
from core.io.workbook.assembly import Reading
from core.model.errors import Finding
from core.model.messages import Message
from core.store.records import CustomerRecord
from core.validation.place_checks import swapped_places
from gui.importing.cells import CellModel
from gui.importing.columns import ColumnsDialog
from gui.importing.day_choice import choose_day
from gui.importing.questions import answer_questions
from gui.text import tip, tr, tr_n
from gui.widgets import theme
from gui.widgets.dialogs import FormDialog
from gui.widgets.parts import ElidedLabel, column, framed, label, row
from gui.widgets.tasks import watch

AddCustomer = Callable[[QWidget, CustomerRecord], bool]
"""Lets the user complete the record, and says whether it was added to the list."""

_MOST_LISTED = 1000
_MOST_FITTED_COLUMNS = 60
_ROOMY = QSize(1000, 640)


def checked(parent: QWidget, importer: Importer) -> Reading:
    return watch(parent, tr("Checking the orders…"), lambda progress: importer.draft(progress=progress))


class _Remedy(QPushButton):
    """After a click the next fault is chosen, so the second half of a double click would act on that one."""

    def __init__(self, text: str, slot: Callable[[], None]) -> None:
        super().__init__(text, autoDefault=False)
        self.clicked.connect(lambda: slot())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        event.accept()


class ChecksDialog(FormDialog):
    def __init__(
        self, parent: QWidget, importer: Importer, reading: Reading, add_customer: AddCustomer | None = None
    ) -> None:
        super().__init__(parent, tr("Checks") if importer.is_for_list else tr("Checks before planning"))
        self._add_customer = add_customer
        self._importer, self.reading = importer, reading
        self._findings: list[Finding] = []
        self.heading, self.place = label(role="figure"), ElidedLabel("muted")
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.model, self.table = CellModel(), QTableView(wordWrap=False)
        self.table.setModel(self.model)
        self.table.horizontalHeader().setResizeContentsPrecision(30)
        self.swap = _Remedy(tr("Swap latitude and longitude"), self._swap)
        self.leave_out = _Remedy("", self._toggle_row)
        self.leave_all_out = _Remedy("", self._leave_out_faulty_rows)
        self.columns = _Remedy(tr("Columns…"), self._map_again)
        self.add = _Remedy(tr("Add this customer…"), self._add_unknown)
        self.add.hide()
        remedies = (self.add, self.swap, self.leave_out, self.leave_all_out)
        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        halves.addWidget(self.list)
        halves.addWidget(framed(column(6, self.place, self.table)))
        halves.setSizes([200, 280])
        self.list.currentRowChanged.connect(self._jump)
        self.list.itemClicked.connect(lambda: self.table.setFocus())
        self.list.itemActivated.connect(lambda: self.table.edit(self.table.currentIndex()))
        self.table.selectionModel().currentChanged.connect(self._offer_row)
        self.model.corrected.connect(lambda: self.ok.setEnabled(False))
        # Queued, so that the cell's editor has closed before the table is filled again.
        self.model.corrected.connect(self._check_again, Qt.ConnectionType.QueuedConnection)
        self.ok.setText(tr("Continue") if importer.is_for_list else tr("Open the day"))
        advice = tr("Choose an entry to go to its cell, and type over the cell. Your file is not changed.")
        self.lay_out(self.heading, label(advice, "muted"), halves, row(*remedies, None, self.columns))
        self.layout().setStretchFactor(halves, 1)  # type: ignore[union-attr]
        self.resize(self.screen().availableSize().boundedTo(self.size().expandedTo(_ROOMY)))
        self._fill()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter ends the typing in a cell, and must not close the dialog as well."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def _fill(self) -> None:
        problems, warnings, colours = self.reading.problems, self.reading.warnings, theme.colours()
        self._findings = [
            *problems,
            *sorted(warnings, key=lambda each: (corrections.is_routine(each), skipping.is_skipping(each))),
        ][:_MOST_LISTED]
        self.heading.setText(self._headline(len(problems)))
        self.add.hide()
        with QSignalBlocker(self.list):
            self.list.clear()
        for number, finding in enumerate(self._findings):
            is_problem = number < len(problems)
            kind = (
                tr("Problem")
                if is_problem
                else tr("Skipped")
                if skipping.is_skipping(finding)
                else tr("Note")
            )
            item = QListWidgetItem(f"{kind} · {_brief(finding)}")
            item.setToolTip(tip(str(finding)))
            note = colours.muted if corrections.is_routine(finding) else colours.warning
            item.setForeground(QColor(colours.danger if is_problem else note))
            self.list.addItem(item)
        self.list.setCurrentRow(0)
        if not self._findings:
            shown = self.model.cells
            self.model.show(
                shown
                and corrections.cells_at(self._importer, Finding("", shown.grid.file, shown.grid.sheet)),
                [],
                [],
            )
        faulty = len(corrections.faulty_orders(self._importer, self.reading))
        self.leave_all_out.setText(tr("Plan without all {n} faulty orders").format(n=f"{faulty:,}"))
        self.leave_all_out.setVisible(1 < faulty < len(self.reading.day.customers))
        self.swap.setVisible(bool(swapped_places(self.reading.day)))
        self.ok.setEnabled(not problems)
        self._offer_row()

    def _headline(self, count: int) -> str:
        if self._importer.is_for_list:
            return tr_n("{n} problem", "{n} problems", count) if count else tr("The list can be read")
        stopping = tr_n("{n} problem stops the plan", "{n} problems stop the plan", count)
        return stopping if count else tr("The day can be planned")

    def _add_unknown(self) -> None:
        message = self._findings[self.list.currentRow()].message
        assert self._add_customer and isinstance(message, Message)
        known = CustomerRecord(account=message.fields["account"], name=message.fields["name"])
        if self._add_customer(self, known):
            self._check_again()

    def _jump(self, number: int) -> None:
        if number < 0:
            return
        finding = self._findings[number]
        self.add.setVisible(bool(self._add_customer) and finding.kind == "join.unknown-account")
        cells = corrections.cells_at(self._importer, finding) or self.model.cells
        self.model.show(cells, self.reading.problems, self.reading.warnings)
        self.place.setText(cells.title if cells else "")
        if self.model.columnCount() < _MOST_FITTED_COLUMNS:
            self.table.resizeColumnsToContents()
        self.table.setCurrentIndex(index := self.model.index_of(finding))
        self.table.scrollTo(index, QTableView.ScrollHint.PositionAtCenter)

    def _current_row(self) -> int | None:
        cells, index = self.model.cells, self.table.currentIndex()
        return cells.row_numbers[index.row()] if cells and cells.source and index.isValid() else None

    def _offer_row(self) -> None:
        number = self._current_row()
        self.leave_out.setVisible(number is not None)
        is_out = self.model.cells is not None and number in self.model.cells.skipped
        text = tr("Take row {n} back in") if is_out else tr("Plan without row {n}")
        if not is_out and self._importer.is_for_list:
            text = tr("Leave out row {n}")
        self.leave_out.setText(text.format(n=number))

    def _toggle_row(self) -> None:
        cells, number = self.model.cells, self._current_row()
        if cells and cells.source and number is not None:
            if number in cells.skipped:
                skipping.take_back(cells.source, number)
            else:
                cells.source.left_out.add(number)
            self._check_again()

    def _leave_out_faulty_rows(self) -> None:
        for source, number in corrections.faulty_orders(self._importer, self.reading):
            source.left_out.add(number)
        self._check_again()

    def _swap(self) -> None:
        corrections.swap_coordinates(self._importer, self.reading)
        self._check_again()

    def _map_again(self) -> None:
        dialog = ColumnsDialog(self, self._importer)
        dialog.cancel.hide()  # Each choice takes effect as it is made.
        dialog.ask()
        if answer_questions(self, self._importer):
            choose_day(self, self._importer)
        self._check_again()

    def _check_again(self) -> None:
        self.reading = checked(self, self._importer)
        self._fill()


def _brief(finding: Finding) -> str:
    where = (
        finding.sheet or finding.file,
        finding.row and tr("row {n}").format(n=finding.row),
        finding.column,
    )
    place = ", ".join(str(part) for part in where if part)
    return f"{place}: {tr(finding.message)}" if place else tr(finding.message)
