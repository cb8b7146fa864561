"""The date in front of a time. Only the days between dates matter to a plan."""

import datetime as dt
import re
from collections.abc import Sequence

from core.sheets.cells import Cell

EXCEL_EPOCH = dt.datetime(1899, 12, 30)

_DATE = re.compile(
    r"(?:[a-z]{2,9}\.?,? )?(\d{4}|\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d?)(?:(?:t|,? +)(.+))?", re.IGNORECASE
)
_SERIAL = re.compile(r"[3-6]\d{4}[.,]\d+")


def split_date(cell: Cell, month_first: bool = False) -> tuple[dt.date | None, Cell]:
    """The date in a cell, if it has one, and the rest of the cell."""
    if isinstance(cell, str) and _SERIAL.fullmatch(cell):
        cell = float(cell.replace(",", "."))
    if isinstance(cell, float) and 30_000 < cell < 70_000 and not cell.is_integer():
        cell = EXCEL_EPOCH + dt.timedelta(days=cell)
    if isinstance(cell, dt.date) and cell.year > EXCEL_EPOCH.year + 1:
        # A date-time at midnight is stored just like a date.
        return (cell.date(), cell.time()) if isinstance(cell, dt.datetime) else (cell, dt.time())
    match = _DATE.fullmatch(cell) if isinstance(cell, str) and 5 < len(cell) < 60 else None
    if not match or (len(match[1]) < 4 and len(match[4]) < 4 and not match[5]):
        return None, cell
    first, second, third = int(match[1]), int(match[3]), int(match[4])
    if len(match[1]) == 4:
        year, month, day = first, second, third
    else:
        year = third if third > 99 else third + 2000
        month, day = (first, second) if (month_first and first <= 12) or second > 12 else (second, first)
    try:
        return dt.date(year, month, day), match[5] or ""
    except ValueError:
        return None, cell


def dates_in(cells: Sequence[Cell]) -> tuple[list[dt.date | None], bool]:
    """Each cell's date, and whether the month comes first: the order that keeps the dates closest."""
    day_first = [split_date(cell)[0] for cell in cells]
    if len(set(day_first) - {None}) < 2:
        return day_first, False
    month_first = [split_date(cell, month_first=True)[0] for cell in cells]
    return (month_first, True) if _span(month_first) < _span(day_first) else (day_first, False)


def _span(dates: list[dt.date | None]) -> dt.timedelta:
    known = [date for date in dates if date]
    return max(known) - min(known) if known else dt.timedelta.max
