"""Words like `by appointment` where a customer list should have hours or weekdays."""

import re

from core.io.importing.list_layout import DAY_GROUPS
from core.io.workbook.tables import Row, SourceColumn
from core.model.errors import Finding
from core.model.messages import Message
from core.notation.cells import TYPED, CellError, as_text, quoted
from core.store.records import ANY_TIME

_WORD = re.compile(r"[^\W\d_]{3}")
_OF_THE_WEEK = ("week", "hours", "delivery", "closed")


def move_words_to_notes(row: Row, problems: list[Finding]) -> list[Finding]:
    """Takes such cells out of `problems`, and returns a warning for each. A mistyped time stays a problem."""
    warnings = []
    for column in (each for each in row.table.columns if row.unread and _has_words(row, each)):
        assert column.target
        cell = row.cell_of(column)
        message = Message(
            "customers.words-for-times",
            "{cell} cannot be read as hours or days, so no plan keeps to it. It is added to the notes.",
            cell=quoted(cell),
        )
        warnings.append(warning := row.table.finding(message, row.number, column.header))
        problems[:] = [each for each in problems if _cell_of(each) != _cell_of(warning)]
        row.unread.difference_update(column.target.field.split())
        row.values["notes"] = f"{row.values.get('notes', '')} [{column.header}: {as_text(cell)}]".strip()
        role, _, days = column.target.field.partition("_")
        if days in DAY_GROUPS and role != "delivery":  # A blank day would count as closed.
            row.values[f"hours_{days}"] = ANY_TIME
    return warnings


def _has_words(row: Row, column: SourceColumn) -> bool:
    target, cell = column.target, row.cell_of(column)
    if not (target and isinstance(cell, str) and _WORD.search(cell)):
        return False
    if not (column.holds_times or target.field.partition("_")[0] in _OF_THE_WEEK):
        return False
    try:
        target.parse(cell, TYPED)
    except CellError:
        return True
    return False


def _cell_of(finding: Finding) -> tuple[object, ...]:
    return finding.file, finding.sheet, finding.row, finding.column
