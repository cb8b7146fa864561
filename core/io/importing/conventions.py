"""What order systems and other planners mean by rows that our own workbook would take literally."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import product

from core.io.importing.casting import filling
from core.io.importing.header_parts import meanings_in
from core.io.importing.list_layout import CUSTOMER_TABLE
from core.io.importing.looks import has_look
from core.io.workbook.assembly import Reading
from core.io.workbook.clock_times import WINDOWS
from core.io.workbook.tables import Row, SourceColumn, Table
from core.model.errors import Finding
from core.model.messages import Message, plural
from core.notation.cells import Cell, as_text, quoted
from core.notation.column_types import is_null
from core.notation.columns import CUSTOMERS, DEPOTS
from core.notation.vocabulary import cell_is, cell_mentions

_ROUNDED_CODE = re.compile(r"\d[.,]\d+E\+\d\d")
_HOURS = re.compile(r"(?<![\d#])\b[012]?\d\b(?! ?(min|m\b|kg|x))")
_CLOCK = re.compile(r"\b[012]?\d(:[0-5]\d|h[0-5]\d| ?[ap]m| ?uhr| ?uur)\b", re.IGNORECASE)
_DEGREES = re.compile(r"\d[.,]\d\d|[°º]")
_MOST_NOTES = 20


def blank_nulls(table: Table) -> None:
    """Databases write `NULL` into empty text cells too. An id or a name may really be that."""
    for column in table.columns:
        if column.target and column.target.kind.name == "text" and column.target.field not in ("id", "name"):
            column.cells = ["" if is_null(cell) else cell for cell in column.cells]


def sort_mixed_places(table: Table) -> None:
    """One column may give some places by coordinates, and others by an address or a town."""
    if table.layout not in (CUSTOMERS, CUSTOMER_TABLE, DEPOTS):
        return
    points = filling(table.columns, "latitude")
    if not points:
        for column in filling(table.columns, "address", "town"):
            if _move(table, column, "coordinates", _is_position):
                return
    elif points[0].target and points[0].target.kind.name == "position":
        _move(table, points[0], "address", lambda cell: has_look((cell,), "words") and "://" not in str(cell))


def _move(table: Table, column: SourceColumn, header: str, belongs: Callable[[Cell], bool]) -> bool:
    """Moves the cells that belong under our `header` to a column of their own, if there are any."""
    if moved := {cell for cell in set(column.cells) if cell != "" and belongs(cell)}:
        cells = [cell if cell in moved else "" for cell in column.cells]
        table.columns.append(SourceColumn(column.header, cells, table.layout[header]))
        column.cells = ["" if cell in moved else cell for cell in column.cells]
    return bool(moved)


def _is_position(cell: Cell) -> bool:
    return bool(_DEGREES.search(as_text(cell))) and has_look((cell,), "position")


def open_zero_windows(reading: Reading, orders: list[Row]) -> None:
    for row, (first, last) in product(orders, WINDOWS[1:]):  # An unused further window is often written so.
        if row.values.get(first) == row.values.get(last) == 0:
            del row.values[first], row.values[last]
    zeros = [row for row in orders if row.values.get("earliest") == row.values.get("latest") == 0]
    for row in zeros:
        del row.values["earliest"], row.values["latest"]
    if zeros:
        message = plural(
            "import.zero-windows",
            "A window from 00:00 to 00:00 is taken to mean any time: {n} row.",
            "A window from 00:00 to 00:00 is taken to mean any time: {n} rows.",
            n=len(zeros),
        )
        reading.warnings.append(zeros[0].finding(message, "latest"))


def suspect_cells(table: Table) -> Iterator[Finding]:
    """Cells that are read as they stand, though the program that wrote them may have meant otherwise."""
    for column in table.columns:
        texts = [
            (row, cell)
            for row, cell in zip(table.row_numbers, column.cells, strict=True)
            if type(cell) is str
        ]
        if column.target and column.target.field in ("id", "phone"):
            for row, text in [each for each in texts if _ROUNDED_CODE.fullmatch(each[1])][:1]:
                message = Message(
                    "import.rounded-code",
                    "{cell} looks like a long number that a spreadsheet has rounded.",
                    cell=quoted(text),
                )
                yield table.finding(message, row, column.header)
        if column.target and column.target.field == "notes":
            telling = [(row, text) for row, text in texts if _bears_on_the_plan(text)]
            for row, text in telling[:_MOST_NOTES]:
                message = Message(
                    "import.telling-note",
                    "The note {cell} may matter to the plan, which takes no account of it.",
                    cell=quoted(text),
                )
                yield table.finding(message, row, column.header)


def is_telling_note(finding: Finding) -> bool:
    return finding.kind in ("import.telling-note", "import.document-date")


@lru_cache(maxsize=1024)
def _bears_on_the_plan(note: str) -> bool:
    """It names a time of day, like `Closed 12-13`, or says that this may be no delivery."""
    if len(note) > 2 and cell_is(note) & {"pickup", "held"}:
        return True
    is_timed = _HOURS.search(note) and meanings_in(note) & {
        "closed",
        "close",
        "open",
        "before",
        "after",
        "break",
    }
    said = cell_mentions(note)
    return bool(is_timed or _CLOCK.search(note) or ("cancelled" in said and "negation" not in said))
