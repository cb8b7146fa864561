"""Typing and pasting text into a day's rows."""

import csv
import io
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from core.editing.draft import Draft
from core.editing.rows import Revision, Sheet, with_rows
from core.model.errors import InputError
from core.sheets.cells import CellError
from core.sheets.columns import Column


class Entry(NamedTuple):
    row: int
    """The record's index. One past the end makes a new record."""
    column: Column
    text: str


def with_entries(
    draft: Draft, sheet: Sheet, entries: Iterable[Entry], blank: Callable[[int], Any]
) -> Revision:
    """All the entries or none. `blank` gives the record that a new row starts from."""
    records = getattr(draft.day, sheet)
    changed: dict[int, Any] = {}
    for row, column, text in entries:
        record = changed.get(row) or (records[row] if row < len(records) else blank(row))
        try:
            changed[row] = column.set(record, column.parse(text))
        except CellError as error:
            name = record.name if sheet == "zones" else record.id
            raise InputError(f"{name}, {column.header}: {error}") from error
    return with_rows(draft, sheet, changed)


def pasted_cells(text: str) -> list[list[str]]:
    """The rows of cells that a spreadsheet puts on the clipboard."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab"))
    except csv.Error as error:
        raise InputError("The clipboard does not hold rows of cells.") from error
    return [[_without_guard(cell) for cell in row] or [""] for row in rows]


def _without_guard(cell: str) -> str:
    """Copying puts an apostrophe before text that a spreadsheet would run."""
    return cell[1:] if cell[:2] in ("'=", "'+", "'-", "'@") else cell
