"""Rows that hold only what formulas make of nothing, where those were copied down past the last order."""

import re
from collections.abc import Sequence

from core.io.importing.casting import filling
from core.io.importing.extra_columns import PLACE
from core.io.importing.header_parts import meanings_in
from core.io.importing.regions import Region
from core.io.workbook.tables import SourceColumn
from core.model.messages import Message
from core.notation.cells import Cell, Unreadable, as_text
from core.notation.column_types import is_nothing

_TELLING = ("id", "account", "name", "first_name", "last_name", "loads", "pickups", "capacities", *PLACE)
_VOID = re.compile(r"[\W_0]*(kg)?|FALSE|#[^\d\s]{2,12}(/0!)?|Err:\d+")
"""Zeros, signs, and a spreadsheet's errors as a text file has them."""


def pass_over_filler_rows(region: Region) -> bool:
    """Takes out the rows that name nothing, lie nowhere and weigh nothing. Returns whether there were any."""
    columns = region.columns
    if not filling(columns, "id", *PLACE):
        return False
    items = [each for each in columns if meanings_in(each.header) & {"item", "line"}]
    places: Sequence[int] = range(len(region.row_numbers))
    for column in (*filling(columns, *_TELLING), *items):
        places = [place for place in places if _is_void(column.cells[place])]
    # One row of zeros may be a depot or a vehicle numbered 0, and failed look-ups amid the orders are faults.
    last = max({*range(len(region.row_numbers))} - {*places}, default=None)
    filler = {place for place in places if last is not None and (place > last or _is_blank(columns, place))}
    if not filler:
        return False
    reason = Message("row.filler", "It names no order, place or load, like a formula that was copied down.")
    for place in sorted(filler):
        region.passed_over[region.row_numbers[place]] = reason, [each.cells[place] for each in columns]
        region.broken_rows.pop(region.row_numbers[place], None)
    region.row_numbers = [number for place, number in enumerate(region.row_numbers) if place not in filler]
    for column in columns:
        column.cells = [cell for place, cell in enumerate(column.cells) if place not in filler]
    return True


def _is_void(cell: Cell) -> bool:
    return isinstance(cell, Unreadable) or is_nothing(cell) or bool(_VOID.fullmatch(as_text(cell)))


def _is_blank(columns: list[SourceColumn], place: int) -> bool:
    keys = filling(columns, "id") or filling(columns, *PLACE)
    return all(each.cells[place] == "" for each in keys) and not any(
        each.cells[place] != "" for each in filling(columns, "notes")
    )
