"""Dates, alone or in front of a time. Only the days between dates matter to a plan."""

import datetime as dt
import locale
import os
import re
from collections.abc import Sequence
from contextlib import suppress

from core.model.messages import Message
from core.notation.cells import Cell, CellError, Notation, as_text, folded, quoted
from core.notation.vocabulary import cell_is, word_list

EXCEL_EPOCH = dt.datetime(1899, 12, 30)
DAYS_BEFORE_DATES = 366
"""A date this near to the day that its workbook counts from is a time, of 24:00 or more perhaps."""
_DAY_ZERO = {1899: dt.date(1899, 12, 31), 1900: dt.date(1899, 12, 31), 1904: dt.date(1904, 1, 1)}
"""By year, the day that Excel's 1900 and 1904 date systems count from."""

_DATE = re.compile(
    r"(?:[a-z]{2,9}\.?,? )?(\d{4}|\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d?)(?:(?:t|,? +)(.+))?", re.IGNORECASE
)
_NAMED_MONTH = re.compile(
    r"(?:[^\W\d]{2,10}\.?,? )??(?:(?P<day>\d\d?)\.?[- ](?:de )?(?P<month>[^\W\d]{3,12})(?: de)?|"
    r"(?P<first>[^\W\d]{3,10})\.? "
    r"(?P<second>\d\d?))[.,]?[- ](?P<year>\d{4}|\d\d)(?P<rest>,? .+)?"
)
_YEARLESS = re.compile(
    r"(?:[^\W\d]{2,10}\.?,? )??(?:(?P<first>\d\d?)(?P<mark>[-/.])(?P<second>\d\d?)|"
    r"(?P<day>\d\d?)\.?[- ](?:de )?(?P<month>[^\W\d]{3,12})|"
    r"(?P<leading_month>[^\W\d]{3,10})\.? (?P<later_day>\d\d?))"
    r"\.?,? +(?P<time>\d\d?(?:[:hu]\d\d|h| ?[ap]m).*)",
    re.IGNORECASE,
)
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# How each month starts, in the languages of resources/words.
_MONTHS = (
    "jan ene gen sty|feb fev lut|mar maa mrt|apr avr abr kwi|may mai mei mag maj|jun juin giu cze|"
    "jul juil lug lip|aug aou ago sie|sep set wrz|oct okt ott out paz|nov lis|dec dez dic gru"
)
TIMESTAMP = re.compile(r"1[4-9]\d{8}(\d{3})?")
"""Seconds or milliseconds since 1970, as programs write a moment."""
_SERIAL = re.compile(r"[3-6]\d{4}[.,]\d+")


def day_zero(date: dt.date) -> dt.date | None:
    """The day to count from if `date` only stands for a time, as 1904-01-02 01:30 does for 25:30."""
    zero = _DAY_ZERO.get(date.year)
    return zero and min(zero, dt.date(date.year, date.month, date.day))


def split_date(cell: Cell, month_first: bool = False) -> tuple[dt.date | None, Cell]:
    """The date in a cell, if it has one, and the rest of the cell."""
    if isinstance(cell, str | float | int) and TIMESTAMP.fullmatch(text := as_text(cell)):
        cell = dt.datetime(1970, 1, 1) + dt.timedelta(seconds=int(text[:10]))
    if isinstance(cell, str) and _SERIAL.fullmatch(cell):
        cell = float(cell.replace(",", "."))
    if isinstance(cell, float) and 30_000 < cell < 70_000 and not cell.is_integer():
        cell = EXCEL_EPOCH + dt.timedelta(days=cell)
    if isinstance(cell, dt.date) and day_zero(cell) is None:
        # A date-time at midnight is stored just like a date.
        return (cell.date(), cell.time()) if isinstance(cell, dt.datetime) else (cell, dt.time())
    if not isinstance(cell, str) or not 5 < len(cell) < 60:
        return None, cell
    if not (match := _DATE.fullmatch(_in_figures(cell))):
        return _split_yearless(cell, month_first)
    if len(match[1]) < 4 and len(match[4]) < 4 and not match[5] and (match[2] != "/" or len(match[4]) < 2):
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


def minutes_ahead_of_utc(date: dt.date | None, minutes: float) -> float:
    """How far the computer's clock is ahead at that time of UTC, today if there is no date."""
    midnight = dt.datetime.combine(date or dt.date.today(), dt.time(), dt.UTC)
    try:
        offset = (midnight + dt.timedelta(minutes=minutes)).astimezone().utcoffset()
    except (OverflowError, OSError, ValueError):  # Windows knows no zone before 1970.
        offset = dt.datetime.now().astimezone().utcoffset()
    return (offset or dt.timedelta()).total_seconds() / 60


def readings_of_date(cell: Cell) -> set[dt.date]:
    """Two where the day and the month could change places."""
    return {date for month_first in (False, True) if (date := split_date(cell, month_first)[0])}


def parse_date(cell: Cell, _: Notation) -> dt.date:
    if len(readings := readings_of_date(cell)) != 1:
        message = Message(
            "cell.not-a-date",
            "{cell} is not clearly a date. Write the year first, like 2026-12-23.",
            cell=quoted(cell),
        )
        raise CellError(message)
    return readings.pop()


def dates_in(cells: Sequence[Cell]) -> tuple[list[dt.date | None], bool]:
    """Each cell's date, and whether the month comes first: the order that keeps the dates closest."""
    day_first = [split_date(cell)[0] for cell in cells]
    if len(set(day_first) - {None}) < 2:
        return day_first, False
    month_first = [split_date(cell, month_first=True)[0] for cell in cells]
    return (month_first, True) if _span(month_first) < _span(day_first) else (day_first, False)


def from_day_number(cell: Cell) -> Cell:
    """In a column of dates, a whole number like 46461 is a spreadsheet's date that has lost its format."""
    text = as_text(cell)
    return (EXCEL_EPOCH + dt.timedelta(int(text))).date() if re.fullmatch(r"[45]\d{4}", text) else cell


def weekdays_in(text: str) -> set[int]:
    """Those that its words may name, with Monday as 0."""
    said = frozenset().union(*map(cell_is, re.findall(r"[^\W\d_]+", text[:100])))
    return {number for number, name in enumerate(_WEEKDAYS) if name in said}


def names_a_day(cell: Cell) -> bool:
    """A date in any form, a weekday, or a day's number: `15/03`, `15 March`, `Tue`, `Day 2`."""
    words = re.findall(r"[^\W\d_]+", text := as_text(cell)[:60])
    is_plain = all(
        len(word) < 3 or _month_of(word) or word_list("header").keys_of(folded(word)) for word in words
    )
    is_numbered = is_plain and len(words) < 3 and any(map(str.isdigit, text))
    return bool(split_date(cell)[0] or weekdays_in(text) or is_numbered or "near_day" in cell_is(text))


def writes_month_first() -> bool:
    """Whether this computer is set to the United States."""
    names = (os.environ.get(each) for each in ("LC_ALL", "LC_TIME", "LANG"))
    with suppress(ValueError):  # Windows sets no variable.
        return bool(re.search("[_-]US|United States", next(filter(None, names), locale.getlocale()[0] or "")))
    return False


def _split_yearless(text: str, month_first: bool) -> tuple[dt.date | None, Cell]:
    """`15/03 09:00` or `15 Mar 09:00`, in the year that brings it nearest to today."""
    if not (match := _YEARLESS.fullmatch(text)):
        return None, text
    if name := match["month"] or match["leading_month"]:
        month, day = _month_of(name), int(match["day"] or match["later_day"])
    elif match["mark"] == "-" and len(match["first"] + match["second"]) < 4:
        return None, text  # `8-12 14:00` starts with a window.
    else:
        first, second = int(match["first"]), int(match["second"])
        month, day = (first, second) if (month_first and first <= 12) or second > 12 else (second, first)
    today, dates = dt.date.today(), []
    for year in range(today.year - 2, today.year + 3):
        with suppress(ValueError):
            dates.append(dt.date(year, month, day))
    return (min(dates, key=lambda date: abs(date - today)), match["time"]) if dates else (None, text)


def _month_of(name: str) -> int:
    """From 1, or 0 if it names none."""
    months = enumerate(_MONTHS.split("|"), 1)
    return next((month for month, starts in months if folded(name).startswith(tuple(starts.split()))), 0)


def _in_figures(text: str) -> str:
    """`3 Mar 2026 13:00` as `2026-3-3 13:00`."""
    if match := _NAMED_MONTH.fullmatch(text):
        year = match["year"].rjust(3, "0").rjust(4, "2")
        if month := _month_of(match["month"] or match["first"]):
            return f"{year}-{month}-{match['day'] or match['second']}{match['rest'] or ''}"
    return text


def _span(dates: list[dt.date | None]) -> dt.timedelta:
    known = [date for date in dates if date]
    return max(known) - min(known) if known else dt.timedelta.max
