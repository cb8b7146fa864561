"""Points out, once, what the files lack that matters, with a field for each."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from core.editing.mile_columns import in_unit
from core.io.importing.gaps import Gap
from core.notation.cells import CellError
from gui.document.usual_unit import usual_unit
from gui.text import heading_of, tr
from gui.widgets.dialogs import FormDialog
from gui.widgets.parts import label, named, restyle


class GapsDialog(FormDialog):
    def __init__(self, parent: QWidget, gaps: Sequence[Gap]) -> None:
        super().__init__(parent, tr("What is missing"))
        titles = {"service min": tr("Minutes at a stop"), "depot": tr("Its latitude and longitude")}
        form = QFormLayout(horizontalSpacing=14, verticalSpacing=7)
        self._unit = usual_unit()
        self._asked = [(gap, column) for gap in gaps for column in gap.columns]
        self.fields: list[QLineEdit] = []
        for gap in gaps:
            form.addRow(label(tr(gap.finding.message), wrap=True))
            for column in gap.columns:
                title = titles.get(column.header) or heading_of(in_unit(column, self._unit))
                self.fields.append(field := named(QLineEdit(), title))
                if column is gap.columns[0]:
                    field.setPlaceholderText(tr("like {example}").format(example=gap.example))
                form.addRow(label(title, "muted"), field)
        self.fault = label(role="danger", wrap=True)
        advice = tr(
            "Fill in what you know, or leave it empty. Leeway remembers it for files with these headers."
        )
        self.ok.setText(tr("Continue"))
        self.lay_out(label(advice, "muted", wrap=True), form, self.fault)
        self.setMinimumWidth(520)

    def accept(self) -> None:
        filled = [
            (*asked, field)
            for asked, field in zip(self._asked, self.fields, strict=True)
            if field.text().strip()
        ]
        for _, column, field in filled:
            restyle(field, "invalid", False)
            try:
                in_unit(column, self._unit).parse(field.text())
            except CellError as error:
                restyle(field, "invalid", True)
                field.setFocus()
                self.fault.setText(str(error))
                return
        for gap, column, field in filled:
            text, typed_as = field.text().strip(), in_unit(column, self._unit)
            gap.source.fills[column.header] = (
                text if typed_as is column else column.format(typed_as.parse(text))
            )
        super().accept()
