"""A table of one sheet's records, which can be typed into and pasted into."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QMenu, QToolTip

from core.editing.cells import Entry, pasted_cells, with_entries
from core.editing.rows import Sheet, without_rows
from core.model.errors import InputError
from core.notation.columns import Column, Layout
from gui.document.rules import shown_columns
from gui.editing.plan_editor import PlanEditor
from gui.panels.tables.table import TablePanel
from gui.text import tip, tr, tr_n
from gui.widgets.parts import action, tool_button
from gui.widgets.table_model import Field

_FIRST_ROW = 2
"""A finding counts rows as the workbook does."""


class EditableTable(TablePanel):
    """Each line's key is the index of its record."""

    def __init__(self, editor: PlanEditor, name: str, sheet: Sheet, layout: Layout) -> None:
        super().__init__(editor, name)
        self._sheet, self._columns = sheet, layout
        self.adding = action(self, tr("Add"), self.add, "", "add")
        self.removing = action(self, tr("Remove"), self._remove, "Ctrl+Del", "remove")
        clearing = action(self, tr("Clear the cells"), lambda: self._enter_everywhere(""), "Del")
        self._cell_actions = [clearing, self.removing]
        for each in self._cell_actions:
            each.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.view.addActions(self._cell_actions)
        self.bar.addWidget(tool_button(self.adding))
        self.bar.addWidget(tool_button(self.removing))
        self.view.keep_first_column_in_view()
        self.model.edited.connect(self._typed)
        self.view.selectionModel().selectionChanged.connect(self._enable)

    def fields(self) -> Sequence[Field]:
        return [Field.editing(column) for column in self._shown_columns()]

    def unfinished(self) -> dict[int, str]:
        """What is still to be filled in, by the record's index."""
        findings = (each for each in self.document.unfinished if each.sheet == self._columns.name)
        return {each.row - _FIRST_ROW: tr(each.message) for each in findings if each.row}

    def reveal(self, fields: tuple[str, ...]) -> None:
        """Comes to the front, with the columns of these fields in view."""
        self.wanted.emit()
        columns = [each.column for each in self.model.fields]
        own = [each for each in columns if each and each.field in fields]
        # The first scroll may bring in the rows' headers, which take room.
        for column in (own[-1], own[-1], own[0]) if own and self.model.lines else ():
            index = self.model.index(0, columns.index(column))
            self.view.setCurrentIndex(index)
            self.view.scrollTo(index)

    def add(self) -> None:
        raise NotImplementedError

    def blank(self, index: int) -> Any:
        """The record that a row pasted past the end starts from."""
        raise InputError(tr("There are more rows on the clipboard than here."))

    def hint(self) -> str:
        return tr("Double-click a cell to change it, or paste from Excel.")

    def refresh(self) -> None:
        super().refresh()
        self._enable()

    def paste(self) -> None:
        try:
            rows = pasted_cells(QApplication.clipboard().text())
        except InputError as error:
            self._refuse(error)
            return
        if len(rows) == 1 and len(rows[0]) == 1 and self.selected_rows():
            self._enter_everywhere(rows[0][0])
        elif rows:
            self._enter(tr("Paste"), list(self._pasted(rows)))

    def show_menu(self, position: QPoint) -> None:
        line = self.line_at(position)
        menu = self.editor.menu(line.customer) if line and line.customer else QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addSeparator()
        menu.addActions([action(menu, tr("Copy"), self.copy), action(menu, tr("Paste"), self.paste)])
        menu.addActions(self._cell_actions)
        menu.popup(self.view.viewport().mapToGlobal(position))

    def _shown_columns(self) -> list[Column]:
        day = self.document.day
        capacities = (unit for vehicle in day.vehicles for unit in vehicle.capacities)
        units = list(dict.fromkeys([*day.load_units, *capacities])) or ["kg"]
        return shown_columns(self._columns, self._columns.expanded(units), self.document.rules, day)

    def _pasted(self, rows: list[list[str]]) -> Iterator[Entry]:
        """Under headers, a row updates the record with its id, or adds one. Else they go at the selection."""
        records = getattr(self.document.day, self._sheet)
        new_rows = count(len(records))
        columns = [self._column_called(header) for header in rows[0]]
        if len(rows) > 1 and sum(map(bool, columns)) >= max(2, len(columns) / 2):
            naming = self._columns.columns[0]
            known = {naming.format(naming.get(record)): index for index, record in enumerate(records)}
            rows = [cells for cells in rows[1:] if any(cells)]
            names = [dict(zip(columns, cells, strict=False)).get(naming, "").strip() for cells in rows]
            targets = [known[name] if name in known else next(new_rows) for name in names]
        else:
            columns = [each.column for each in self.model.fields[min(self.selected_columns(), default=0) :]]
            first = min(self.selected_rows(), default=len(self.model.lines))
            below = self._indices(range(first, len(self.model.lines)))
            targets = [*below, *(next(new_rows) for _ in rows[len(below) :])]
        for target, cells in zip(targets, rows, strict=False):
            yield from (
                Entry(target, column, text) for column, text in zip(columns, cells, strict=False) if column
            )

    def _column_called(self, header: str) -> Column | None:
        shown = (each.column for each in self.model.fields if each.title.casefold() == header.casefold())
        column = next(shown, None)
        column = column or self._columns.column(header)
        return None if column in self._columns.combined else column

    def _indices(self, rows: Sequence[int]) -> list[int]:
        return [key for row in rows if isinstance(key := self.model.lines[row].key, int)]

    def _typed(self, index: int, column: Column, text: str) -> None:
        self._enter(tr("Edit a cell"), [Entry(index, column, text)])

    def _enter_everywhere(self, text: str) -> None:
        entries = [
            Entry(index, column, text)
            for span in self.view.selectionModel().selection().toList()
            for index in self._indices(range(span.top(), span.bottom() + 1))
            for shown in self.model.fields[span.left() : span.right() + 1]
            if (column := shown.column)
        ]
        self._enter(tr("Paste") if text else tr("Clear the cells"), entries)

    def _enter(self, step: str, entries: Sequence[Entry]) -> None:
        try:
            self.document.change_day(
                step, *with_entries(self.document.draft, self._sheet, entries, self.blank)
            )
        except InputError as error:
            self._refuse(error)
        else:
            changed = {entry.row for entry in entries}
            self.widen_for([line for line in self.model.lines if line.key in changed])

    def _remove(self) -> None:
        indices = set(self._indices(self.selected_rows()))
        try:
            step = tr_n("Remove a row", "Remove {n} rows", len(indices))
            self.document.change_day(step, without_rows(self.document.day, self._sheet, indices))
        except InputError as error:
            self._refuse(error)

    def _refuse(self, error: InputError) -> None:
        text = tr("Nothing was changed. {why}").format(why=error)
        self.document.notify(text, warning=True)
        cell = self.view.visualRect(self.view.currentIndex())
        QToolTip.showText(self.view.viewport().mapToGlobal(cell.center()), tip(text), self.view)

    def _enable(self) -> None:
        self.adding.setEnabled(not self.document.solving)
        self.removing.setEnabled(not self.document.solving and self.view.selectionModel().hasSelection())
