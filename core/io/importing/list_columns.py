"""The columns of a customer list that their cells explain: weekdays, hours in words, and standing orders."""

import re
from collections.abc import Callable, Sequence

from core.io.importing.casting import filling
from core.io.importing.header_parts import meanings_in, readings_of, words_of
from core.io.importing.list_layout import CUSTOMER_TABLE, DAY_GROUPS
from core.io.importing.looks import has_look, sample_of
from core.io.importing.mapping import assign
from core.io.workbook.tables import SourceColumn
from core.notation.cells import Cell, CellError, as_text
from core.notation.vocabulary import cell_mentions
from core.store.records import CLOSED
from core.store.weekdays import parse_weekdays, parse_weekly_hours

_SHUT = {"closed", "close", "break"}
_OF_OTHER_DAYS = {"order", "payment", "billing", "other", "phone", "pickup"}
_NOT_THE_USUAL_ONE = {"barred", "skill", "type", "max", "note", "phone", "required", "quantity", "weight"}
_FEWEST_DAY_COLUMNS = 3
"""A lone `Do` or `Mar` is more likely another word."""


def weekly_columns(columns: Sequence[SourceColumn]) -> dict[SourceColumn, str]:
    """Our header for each column that is about the week."""
    days = {each: name for each in columns if (name := _days_named(each.header))}
    is_week = len(set(days.values())) >= _FEWEST_DAY_COLUMNS
    cells = sample_of([cell for each in days for cell in sample_of(each.cells)])
    found: dict[SourceColumn, str] = {}
    for column in (each for each in columns if not each.is_empty):
        header = _of_one_day(column, cells, is_week) if column in days else ""
        header = f"{header} {days[column]}" if header else _of_the_week(column)
        if header and header not in found.values():
            found[column] = header
    return found


def settle_weekly_columns(free: list[SourceColumn]) -> list[SourceColumn]:
    """Gives those their roles, and returns the others."""
    found = weekly_columns(free)
    for column, header in found.items():
        assign(column, CUSTOMER_TABLE[header])
    return [column for column in free if column not in found]


def settle_list_columns(columns: list[SourceColumn], free: list[SourceColumn]) -> list[SourceColumn]:
    """For what the headers left open. Returns the `free` columns that it has guessed at."""
    guessed = []
    for column in (each for each in free if not each.target and not each.is_empty):
        meanings, sample = meanings_in(column.header), sample_of(column.cells)
        is_first_key = column is columns[0] and len(set(column.cells)) == len(column.cells)
        is_driver = meanings & {"driver", "vehicle", "plate"} and not meanings & _NOT_THE_USUAL_ONE
        if is_driver and not has_look(sample, "yes-no") and not filling(columns, "usual_vehicle"):
            assign(column, CUSTOMER_TABLE["usual vehicle"])
        elif is_first_key and not filling(columns, "account") and has_look(sample, "code|whole"):
            assign(column, CUSTOMER_TABLE["customer"])
            guessed.append(column)
    for column in filling(free, "contact") if not filling(columns, "name", "last_name") else ():
        assign(column, CUSTOMER_TABLE["name"])
    return guessed


def says_closed(cell: Cell) -> bool:
    return bool(_read(parse_weekly_hours, cell) == {"hours": CLOSED})


def names_several_days(column: SourceColumn) -> bool:
    return any(re.search(r"\w\W+\w", as_text(cell)) for cell in sample_of(column.cells))


def unit_named(header: str) -> str:
    return next((parts.units[0] for parts in readings_of(header) if parts.units), "")


def _days_named(header: str) -> str:
    words = (word for word in words_of(header) if len(word) > 1)
    named = [days for word in words if (days := _read(parse_weekdays, word)) and isinstance(days, frozenset)]
    days = frozenset().union(*named)
    days = DAY_GROUPS["Mon-Fri"] if days == {0, 4} else days
    return next((name for name, group in DAY_GROUPS.items() if group == days), "")


def _of_one_day(column: SourceColumn, cells_of_all: tuple[Cell, ...], is_week: bool) -> str:
    meanings = meanings_in(column.header)
    sample = tuple(cell for cell in sample_of(column.cells) if not says_closed(cell))
    is_timed = has_look(tuple(cell for cell in cells_of_all if not says_closed(cell)), "time")
    if has_look(sample, "range") or (not sample and has_look(cells_of_all, "range")):
        return "hours"
    if has_look(sample, "clock") or (is_timed and meanings & {"open", "close", "from", "to"}):
        return "closes" if meanings & {"close", "to", "latest", "before"} else "opens"
    if not (is_week and sample):
        return "" if sample else "hours"
    return (
        "delivery"
        if has_look(cells_of_all, "flag")
        else "standing order"
        if has_look(cells_of_all, "amount")
        else ""
    )


def _of_the_week(column: SourceColumn) -> str:
    meanings, sample = meanings_in(column.header), sample_of(column.cells)
    is_standing = "standing" in cell_mentions(column.header)
    if not sample or "note" in meanings:
        return ""
    if _most(sample, parse_weekdays) and not has_look(sample, "letter"):
        if is_standing or meanings & _SHUT:
            return "standing days" if is_standing else "closed days"
        return "" if meanings & _OF_OTHER_DAYS or "town" in meanings else "delivery days"
    if is_standing and not has_look(sample, "flag|money"):
        is_bare = has_look(sample, "number") and not has_look(sample, "measured")
        return f"standing {unit_named(column.header)}".strip() if is_bare else "standing order"
    worded = (cell for cell in dict.fromkeys(column.cells) if re.match(r"[^\W\d]", as_text(cell)))
    if not meanings & _OF_OTHER_DAYS and _most(sample, parse_weekly_hours):
        weeks = (_read(parse_weekly_hours, cell) for cell in worded)
        if any(isinstance(week, dict) and not week.get("hours") for week in weeks):
            return "" if all(map(says_closed, sample)) else "weekly hours"
    return ""


def _most(sample: tuple[Cell, ...], parse: Callable[[Cell], object]) -> bool:
    return 2 * sum(_read(parse, cell) is not None for cell in sample) > len(sample)


def _read(parse: Callable[[Cell], object], cell: Cell) -> object:
    try:
        return parse(cell)
    except CellError:
        return None
