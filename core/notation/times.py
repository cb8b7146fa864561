"""Times of day and windows as people write them. All come out as minutes, to the second."""

import datetime as dt
import math
import re
from dataclasses import replace
from functools import lru_cache

from core.limits import MAX_DAYS
from core.model.messages import Message
from core.model.units import MINUTES_PER_DAY
from core.notation import dates
from core.notation.cells import TYPED, Cell, CellError, Notation, as_text, quoted
from core.notation.dates import TIMESTAMP, day_zero, split_date
from core.notation.numbers import format_number
from core.notation.time_words import plainly, time_words
from core.notation.vocabulary import cell_is

MINUTES_IN = {"days": MINUTES_PER_DAY, "hours": 60.0, "minutes": 1.0, "seconds": 1 / 60}
FIRST_MORNING_HOUR = 7
IN_DAYTIME = {"daytime": "hours", "daytime-h.mm": "h.mm"}
"""The readings in which the small hours are after noon, each with how its numbers are written."""
BARE_NUMBER = re.compile(r"\d{1,13}(?:[.,]\d{1,20})?|[.,]\d{1,20}")

_CLOCK = re.compile(
    r"(?P<hour>\d{1,3})(?:\s?[:hu.]\s?(?P<minute>\d\d)(?:[:m.](?P<second>\d\d(?:[.,]\d+)?)s?)?)?"
    r"\s*(?:h|hs|hrs?|u|uur|uhr|heures?|horas?|o'clock|min)?\.?\s*(?:(?P<half>[ap])\.?\s?(?:m\.?)?)?"
)
_MILITARY = re.compile(r"(\d?\d)(\d\d)(?=\s*(?:h|hrs?|uhr|[ap]m)$)")
_NEXT_DAY = re.compile(r"\s*(?:\(\s*[jd]?\+\s*(\d)\s*\w*\)|[jd]?\+\s?(\d)\s?(?:d|days?|j)?|\(?next day\)?)$")
ZONE = re.compile(r"(?<=:\d\d)(?:\.0+)?\s*(?:z|utc|gmt|([+-])(\d\d):?(\d\d))$", re.IGNORECASE)
_NAMED_TIMES = {"noon": 720.0, "midday": 720.0, "midi": 720.0, "midnight": 0.0, "minuit": 0.0}

_WEEKDAYS = re.compile(r"[^\W\d]{2,9}\.? ?[-–] ?[^\W\d]{2,9}\.?:? (?=\d)")
_HALF_DAYS = {"morning": ("", "12:00"), "afternoon": ("12:00", "")}


def parse_time(cell: Cell, notation: Notation = TYPED) -> float:
    date, rest = split_date(cell, notation.month_first)
    if date is not None and rest == "":
        message = Message("time.date-alone", "{cell} is a date with no time of day.", cell=quoted(cell))
        raise CellError(message)
    minutes = _time_of_day(rest, notation, dated=date is not None)
    if TIMESTAMP.fullmatch(as_text(cell)) and not notation.zone:
        message = Message(
            "time.timestamp",
            "{cell} looks like a Unix timestamp. Write local times like 09:30 instead.",
            cell=quoted(cell),
        )
        raise CellError(message)
    if minutes is None:
        message = Message("time.unreadable", "{cell} is not a time. Write it like 09:30.", cell=quoted(cell))
        raise CellError(message)
    if notation.zone == "utc":
        minutes -= _written_offset(rest) if date else 0
        minutes += dates.minutes_ahead_of_utc(date, minutes)
    if date is not None and notation.first_date is not None:
        minutes += (date - notation.first_date).days * MINUTES_PER_DAY
    return _to_the_second(minutes + MINUTES_PER_DAY * (notation.zone == "utc" and minutes < 0), cell)


def parse_windows(cell: Cell, notation: Notation = TYPED) -> tuple[float | None, ...]:
    """`8-12, 14-18`: the ends of each window, one after the other."""
    return tuple(end for window in split_windows(cell) for end in parse_window(window, notation))


def split_windows(cell: Cell) -> list[Cell]:
    if not isinstance(cell, str) or len(cell) > 80 or is_range(cell):
        return [cell]
    windows: list[Cell] = []
    rest, between = plainly(cell), time_words().between_windows
    while not is_range(rest):
        cuts = (cut for cut in between.finditer(rest) if is_range(rest[: cut.start()]))
        if not (cut := max(cuts, key=re.Match.start, default=None)):
            return [cell]
        windows.append(rest[: cut.start()])
        rest = rest[cut.end() :]
    return [*windows, rest]


def is_range(cell: Cell) -> bool:
    """Whether it is one window, and not a single time."""
    try:
        start, end = window_ends(cell)
    except CellError:
        return False
    return start != end


def parse_window(cell: Cell, notation: Notation = TYPED) -> tuple[float | None, float | None]:
    """`9-10:30am`, `after 14:00` or `-12:00`. A single time is an appointment, with both ends equal."""
    start, end = window_ends(cell)
    earliest, latest = (None if side == "" else parse_time(side, notation) for side in (start, end))
    if earliest is None or latest is None or not isinstance(start, str) or not isinstance(end, str):
        return earliest, latest
    if _half_of_day(end) == "p" and not _half_of_day(start) and earliest < 720 and earliest + 720 <= latest:
        return earliest + 720, latest
    in_daytime = notation.unit in IN_DAYTIME and not _half_of_day(end)
    if latest < earliest < latest + 720 and (in_daytime or (earliest < 780 and len(end) == 1)):
        return earliest, latest + 720  # 9-5
    return earliest, latest


@lru_cache(maxsize=4096, typed=True)
def window_ends(cell: Cell) -> tuple[Cell, Cell]:
    """The two ends of a window as written, an open one as the empty string."""
    if isinstance(cell, dt.date) and ":" not in as_text(cell) and clock_cell_minutes(cell) is None:
        message = Message(
            "window.date",
            "{cell} is a date. The spreadsheet may have made it of a window like 9-12.",
            cell=quoted(cell),
        )
        raise CellError(message)
    if not isinstance(cell, str) or len(cell) > 80:
        return cell, cell
    text, words = plainly(cell), time_words()
    if means_any_time(text) or text.replace(" ", "") == "24h":
        return "", ""
    if half := next((ends for word, ends in _HALF_DAYS.items() if word in cell_is(text)), None):
        return half
    text = text[days.end() :] if (days := _WEEKDAYS.match(text)) else text
    opened = words.only_start.fullmatch(text)
    if not opened and (match := words.only_end.fullmatch(text)):
        return "", match[1]
    text = opened[1] if opened else text
    for separator in words.between_ends.finditer(text):
        start, end = text[: separator.start()], text[separator.end() :]
        if all(side == "" or _is_time(side) for side in (start, end)):
            date, time = split_date(start)
            written = re.sub(r"(?<=\d)t$", "", start.removesuffix(as_text(time))).rstrip(" ,")
            undated_end = date is not None and end != "" and split_date(end)[0] is None
            return start, f"{written} {end}" if undated_end else end
    if _is_time(text):
        return text, "" if opened else text
    if len(words.between_ends.findall(text)) > 1 and re.search(r"[,;&|/]| (and|or|et|und|en|y) ", text):
        message = Message(
            "window.several", "{cell} holds more than one window. Keep one of them.", cell=quoted(cell)
        )
        raise CellError(message)
    message = Message(
        "window.unreadable", "{cell} is not a time window. Write it like 09:00-10:30.", cell=quoted(cell)
    )
    raise CellError(message)


def means_any_time(cell: Cell) -> bool:
    """`24h` is a time of day where one is wanted, and so is `24:24`."""
    return isinstance(cell, str) and "any_time" in cell_is(cell) and not _CLOCK.fullmatch(cell.lower())


def format_time(minutes: float) -> str:
    """`09:05`, `09:05:30` or `25:00`. `parse_time` reads it back."""
    if math.isinf(minutes):
        return ""
    whole, seconds = divmod(round(minutes * 60), 60)
    return f"{whole // 60:02}:{whole % 60:02}" + (f":{seconds:02}" if seconds else "")


def clock_cell_minutes(cell: Cell) -> float | None:
    """The minutes in a cell that the spreadsheet itself holds as a time."""
    if isinstance(cell, dt.timedelta):
        return cell.total_seconds() / 60
    if isinstance(cell, dt.time):
        return cell.hour * 60 + cell.minute + (cell.second + cell.microsecond / 1e6) / 60
    if isinstance(cell, dt.date) and (zero := day_zero(cell)):
        moment = cell if isinstance(cell, dt.datetime) else dt.datetime.combine(cell, dt.time())
        return (moment - dt.datetime.combine(zero, dt.time())).total_seconds() / 60
    return None


def _time_of_day(cell: Cell, notation: Notation, dated: bool = False) -> float | None:
    if isinstance(cell, float | int) and not isinstance(cell, bool):
        return _bare_time(format_number(cell), notation.unit)
    if not isinstance(cell, str):
        minutes = clock_cell_minutes(cell)
        return minutes if minutes is None or dated else _in_daytime(minutes, notation.unit)
    if len(cell) > 40:
        return None
    text = ZONE.sub("", cell.lower()) if dated else time_words().aside.sub("", cell.lower())
    if later := _NEXT_DAY.search(text):
        today = _time_of_day(text[: later.start()], replace(notation, unit=""))
        return None if today is None else today + int(later[1] or later[2] or 1) * MINUTES_PER_DAY
    if notation.unit in ("minutes", "seconds") and re.fullmatch(r"[1-9]\d?[.,'\s]\d{3}", text):
        text = re.sub(r"\D", "", text)  # 1,020 minutes is 17:00, and not a moment past 00:01.
    if BARE_NUMBER.fullmatch(text):
        return _bare_time(text.replace(",", "."), "" if dated else notation.unit)
    if text in _NAMED_TIMES:
        return _NAMED_TIMES[text]
    match = _CLOCK.fullmatch(_MILITARY.sub(r"\1:\2", text, count=1) if _MILITARY.match(text) else text)
    if not match or (text.endswith(("min", "min.")) and not match["minute"]):
        return None
    hour, minute = int(match["hour"]), int(match["minute"] or 0)
    second = float((match["second"] or "0").replace(",", "."))
    if minute > 59 or second >= 60 or (match["half"] and hour > (23 if match["half"] == "p" else 12)):
        return None
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    minutes = hour * 60 + minute + second / 60
    return minutes if match["half"] or dated or text[0] == "0" else _in_daytime(minutes, notation.unit)


def _written_offset(cell: Cell) -> int:
    zone = ZONE.search(cell) if isinstance(cell, str) else None
    return int(f"{zone[1]}1") * (60 * int(zone[2]) + int(zone[3])) if zone and zone[1] else 0


def _in_daytime(minutes: float, unit: str) -> float:
    return minutes + 720 * (unit in IN_DAYTIME and 1 <= minutes / 60 < FIRST_MORNING_HOUR)


def _bare_time(text: str, unit: str) -> float | None:
    if not BARE_NUMBER.fullmatch(text):
        return None
    number = float(text)
    if not unit:
        unit = "hhmm" if text.isdigit() and len(text) > 2 else "h.mm" if text[-3:-2] == "." else "hours"
        unit = "days" if 0 < number < 1 else unit
    if unit in IN_DAYTIME:
        minutes = _bare_time(text, IN_DAYTIME[unit])
        return minutes if minutes is None or text[0] == "0" else _in_daytime(minutes, unit)
    if unit in MINUTES_IN:
        return None if unit == "hours" and number > 48 else number * MINUTES_IN[unit]
    if unit == "hhmmss":
        minutes = _bare_time(format_number(number // 100), "hhmm")
        return None if minutes is None or number % 100 >= 60 else minutes + number % 100 / 60
    hour, minute = divmod(round(number * 100, 6) if unit == "h.mm" else number, 100)
    return hour * 60 + minute if minute < 60 and minute.is_integer() and hour <= 48 else None


def _is_time(text: str) -> bool:
    date, rest = split_date(text)
    return bool(BARE_NUMBER.fullmatch(text)) or _time_of_day(rest, TYPED, date is not None) is not None


def _half_of_day(text: str) -> str:
    match = _CLOCK.fullmatch(text)
    return (match and match["half"]) or ""


def _to_the_second(minutes: float, cell: Cell) -> float:
    if not 0 <= minutes <= MAX_DAYS * MINUTES_PER_DAY:
        message = Message(
            "time.out-of-range",
            "{cell} is not a time within {limit} days of the day's start.",
            cell=quoted(cell),
            limit=MAX_DAYS,
        )
        raise CellError(message)
    return round(minutes * 60) / 60
