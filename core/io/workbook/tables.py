"""A table of raw cells whose columns have been matched to ours, and its reading into rows of values."""

from bisect import bisect_left
from dataclasses import dataclass, field, replace
from typing import Any

from core.io.formats.grids import Grid
from core.model.errors import Finding
from core.model.messages import Message, joined
from core.notation.cells import Cell, CellError, Notation, as_text, folded, quoted
from core.notation.column_types import is_nothing
from core.notation.columns import Column, Layout
from core.notation.inference import Doubt, decide, single_times

UNUSED_COLUMN = Message("column.unused", "This column is not used.")
MISSING_COLUMN = Message("column.missing", "This column is missing.")
FURTHER = "further"
"""With the name of a window's start, the key of the windows that follow the first in one cell."""
JOINED = ("notes", "address", "pickup_address", "start_address", "end_address")
_UNITED = ("needs", "skills", "barred_vehicles")
MAY_REPEAT = {*JOINED, *_UNITED, "skill", "status", "cancelled", "active"}
_UNKNOWN = {"nan", "n/a", "na", "n.a."}


@dataclass(eq=False)
class SourceColumn:
    header: str
    cells: list[Cell]
    target: Column | None = None
    """Our column that it fills, or None if it is not used."""
    notation: Notation = field(default_factory=Notation)
    """What the header or the user has said about how it is written."""

    @property
    def holds_times(self) -> bool:
        return self.target is not None and self.target.kind.name in ("time", "window")

    @property
    def is_empty(self) -> bool:
        return self.cells.count("") == len(self.cells)


@dataclass
class Table:
    layout: Layout
    file: str
    sheet: str
    header_row: int
    row_numbers: list[int]
    columns: list[SourceColumn]

    @classmethod
    def in_our_layout(cls, grid: Grid, layout: Layout) -> "Table":
        (header_row, headers), *body = grid.rows.items() or [(1, [])]
        columns = [
            SourceColumn(as_text(header), [cells[position] for _, cells in body])
            for position, header in enumerate(headers)
        ]
        for column in columns:
            column.target = layout.column(column.header)
            if column.target and column.target.kind.name == "duration":
                column.notation = Notation(unit="minutes")
        return cls(layout, grid.file, grid.sheet, header_row, [number for number, _ in body], columns)

    def finding(self, message: str, row: int | None = None, column: str = "") -> Finding:
        return Finding(message, self.file, self.sheet, row, column)

    def source_of(self, header: str) -> SourceColumn | None:
        """The column that fills our column `header`, alone or with another."""
        wanted = self.layout.column(header)
        for column in self.columns:
            target = column.target
            if wanted and target and wanted.field in target.field.split() and wanted.unit == target.unit:
                return column
        return None

    def notation_of(self, source: SourceColumn) -> tuple[Notation, Doubt | None]:
        assert source.target
        if not source.holds_times:
            return decide(source.target, source.cells, source.notation)
        is_ours = folded(self.sheet) == folded(self.layout.name)
        # The two ends of a window are written alike, so each is evidence for the other.
        ends = [each for each in self.columns if each.holds_times]
        cells = [cell for each in ends if each.target for cell in single_times(each.target, each.cells)]
        notation, doubt = decide(source.target, cells, source.notation, is_ours)
        if doubt and (told := [each.notation.unit for each in ends if each.notation.unit in doubt.readings]):
            return decide(source.target, cells, replace(source.notation, unit=told[0]))
        if doubt and all(_is_alike(each, doubt, notation) for each in ends):
            return replace(notation, unit=doubt.readings[0]), None
        return notation, doubt and replace(doubt, example=_example_in(source, doubt, notation))


@dataclass(eq=False)
class Row:
    """The values of one row by field. A cell that could not be read counts as blank."""

    table: Table
    number: int
    values: dict[str, Any] = field(default_factory=dict)
    unread: set[str] = field(default_factory=set)
    """The fields whose cells have been reported already."""

    def cell_of(self, column: SourceColumn) -> Cell:
        return column.cells[bisect_left(self.table.row_numbers, self.number)]

    def finding(self, message: str, header: str = "") -> Finding:
        """A finding in our column `header`, under the name that the user's file has for it."""
        headers = (header, "town", "address") if header == "latitude" else (header,)  # They stand in for it.
        source = next(filter(None, map(self.table.source_of, headers)), None) if header else None
        return self.table.finding(message, self.number, source.header if source else header)


def read_rows(table: Table, problems: list[Finding]) -> list[Row]:
    """Reads every cell, and adds each one that cannot be read to `problems`."""
    rows = [Row(table, number) for number in table.row_numbers]
    problems += _header_problems(table)
    for source in table.columns:
        if source.target is None:
            continue
        notation, doubt = table.notation_of(source)
        if doubt:
            problems += _doubt_problems(table, source, doubt, notation)
        for row, cell in zip(rows, source.cells, strict=True):
            try:
                if not doubt:
                    _store(row.values, source.target, source.target.parse(cell, notation))
                    continue
                if not replace(doubt, example=cell).choices(source.target, notation):
                    source.target.parse(cell, notation)  # No answer to the doubt would mend this cell.
            except CellError as error:
                problems.append(table.finding(error.message, row.number, source.header))
            row.unread.update(source.target.field.split())
    needed = [column.field for column in table.layout.columns if column.mandatory]
    return [row for row in rows if all(name in row.values for name in needed)]


def complement_each_other(one: SourceColumn, other: SourceColumn) -> bool:
    """Some rows may give a window as one slot and others as its two ends, as long as none gives both."""
    shapes = {each.target and " " in each.target.field for each in (one, other)}
    return len(shapes) == 2 and all(
        is_nothing(a) or is_nothing(b) for a, b in zip(one.cells, other.cells, strict=True)
    )


def unused_columns(table: Table) -> list[Finding]:
    return [
        table.finding(UNUSED_COLUMN, table.header_row, column.header or f"number {position}")
        for position, column in enumerate(table.columns, 1)
        if column.target is None and not column.is_empty
    ]


def unknown_amounts(table: Table) -> list[Finding]:
    """A load or a capacity that is not known counts as blank, which could overload a vehicle."""
    findings = []
    for source in table.columns:
        if source.target and source.target.unit is not None:
            cells = zip(table.row_numbers, source.cells, strict=True)
            if unknown := [(row, cell) for row, cell in cells if as_text(cell).lower() in _UNKNOWN]:
                (row, cell), count = unknown[0], len(unknown)
                message = Message("cell.taken-as-blank", "{cell} is read as blank.", cell=quoted(cell))
                if count > 1:
                    message = joined(
                        message,
                        Message(
                            "column.more-such-cells", "The column has {count:,} such cells.", count=count
                        ),
                    )
                findings.append(table.finding(message, row, source.header))
    return findings


def _doubt_problems(table: Table, source: SourceColumn, doubt: Doubt, notation: Notation) -> list[Finding]:
    assert source.target
    cells = zip(table.row_numbers, source.cells, strict=True)
    row = next((number for number, cell in cells if _plain(cell) == _plain(doubt.example)), None)
    if row is None and any(each.holds_times and _is_asked(table, each) for each in table.columns):
        return []  # The other end of the window has the doubtful cells.
    return [table.finding(doubt.describe(source.target, notation), row, source.header)]


def _is_asked(table: Table, source: SourceColumn) -> bool:
    _, doubt = table.notation_of(source)
    return doubt is not None and doubt.example in source.cells


def _example_in(source: SourceColumn, doubt: Doubt, notation: Notation) -> Cell:
    """The first of the column's own cells that the readings disagree on."""
    assert source.target
    for cell in dict.fromkeys(source.cells):
        if len(set(replace(doubt, example=cell).choices(source.target, notation).values())) > 1:
            return cell
    return doubt.example


def _is_alike(source: SourceColumn, doubt: Doubt, notation: Notation) -> bool:
    """Whether every reading gives the same windows, as for `8-4`, though `4` alone is in doubt."""
    assert source.target
    cells = (cell for cell in dict.fromkeys(source.cells) if cell != "")
    choices = (replace(doubt, example=cell).choices(source.target, notation) for cell in cells)
    return source.target.kind.name == "window" and all(
        len(each) == len(doubt.readings) and len(set(each.values())) == 1 for each in choices
    )


def _plain(cell: Cell) -> str:
    return as_text(cell).replace(",", ".")


def _store(values: dict[str, Any], column: Column, value: Any) -> None:
    if column.unit is not None:
        if value is not None:
            values.setdefault(column.field, {})[column.unit] = value
    elif " " in column.field:
        names = column.field.split()
        values.update((name, part) for name, part in zip(names, value, strict=False) if part is not None)
        if value[2:]:
            values[f"{FURTHER} {names[0]}"] = list(zip(value[2::2], value[3::2], strict=True))
    elif column.field in JOINED and (before := values.get(column.field)):
        if f" {folded(value)} " not in f" {folded(before)} " and value:
            is_more = f" {folded(before)} " in f" {folded(value)} "
            values[column.field] = value if is_more else f"{before}, {value}"
    elif column.field in _UNITED:
        values[column.field] = values.get(column.field, frozenset()) | value
    elif value is not None:
        values[column.field] = value


def _header_problems(table: Table) -> list[Finding]:
    problems = []
    filled: dict[tuple[str, str | None], SourceColumn] = {}
    for source in table.columns:
        if source.target is None or source.target.field in MAY_REPEAT:
            continue
        keys = [(name, source.target.unit) for name in source.target.field.split()]
        rivals = (filled[key] for key in keys if key in filled)
        if other := next((each for each in rivals if not complement_each_other(source, each)), None):
            message = Message(
                "column.twice",
                "This column and '{other}' both give '{ours}'. Keep one of them.",
                other=other.header,
                ours=source.target.header,
            )
            problems.append(table.finding(message, table.header_row, source.header))
        filled.update(dict.fromkeys(keys, source))
    for column in table.layout.columns:
        if column.mandatory and table.row_numbers and (column.field, None) not in filled:
            problems.append(table.finding(MISSING_COLUMN, table.header_row, column.header))
    return problems
