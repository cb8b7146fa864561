"""A form for one record, read with the same rules as the workbook's cells."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QWidget

from core.model.distances import UNITS
from core.model.errors import InputError
from core.notation.cells import CellError
from core.notation.columns import DISTANCE_UNIT, YES_NO, Column
from gui.text import heading_of, tr
from gui.widgets.dialogs import FormDialog, Scrolling
from gui.widgets.parts import check_box, framed, label, restyle, row

FIELD_WIDTH = 190


class RecordDialog(FormDialog):
    """Stays open, saying why, until `commit` takes the record."""

    def __init__(self, parent: QWidget, title: str, record: Any, columns: Sequence[Column]) -> None:
        super().__init__(parent, title)
        self._record, self._columns = record, columns
        self.fields = {column.header: _field(column, column.get(record)) for column in columns}
        self.problem = label(role="danger", wrap=True)
        self.problem.hide()
        self.form = QFormLayout(horizontalSpacing=14, verticalSpacing=7)
        for column in columns:
            advice = label(column.help and tr(column.help), "muted")
            line = row(self.fields[column.header], advice, None, spacing=12)
            self.form.addRow(label(heading_of(column)), line)
        self.form.setContentsMargins(0, 0, 6, 0)
        self.lay_out(Scrolling(framed(self.form)), self.problem)

    def commit(self, record: Any) -> None:
        """Raises InputError to refuse."""
        raise NotImplementedError

    def accept(self) -> None:
        try:
            self.commit(self._filled_in())
        except InputError as error:
            self.problem.setText(str(error))
            self.problem.show()
        else:
            super().accept()

    def _filled_in(self) -> Any:
        record, faults = self._record, []
        for column in self._columns:
            field = self.fields[column.header]
            restyle(field, "invalid", False)
            try:
                if isinstance(field, QCheckBox):
                    record = column.set(record, field.isChecked())
                elif isinstance(field, QComboBox):
                    record = column.set(record, field.currentData())
                elif field.text() != column.format(column.get(record)) or column.mandatory:
                    record = column.set(record, column.parse(field.text()))
            except CellError as error:
                restyle(field, "invalid", True)
                faults.append(f"{heading_of(column)}: {error}")
        if faults:
            raise InputError("\n".join(faults))
        return record


def _field(column: Column, value: Any) -> QCheckBox | QComboBox | QLineEdit:
    field: QCheckBox | QComboBox | QLineEdit
    if column.kind is DISTANCE_UNIT:
        field = QComboBox()
        for name in UNITS:
            field.addItem(tr(name), name)
        field.setCurrentIndex(field.findData(value))
    else:
        field = check_box("", value) if column.kind is YES_NO else QLineEdit(column.format(value))
    field.setFixedWidth(FIELD_WIDTH)
    field.setAccessibleName(heading_of(column))
    return field
