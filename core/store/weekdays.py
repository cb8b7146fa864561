"""Weekdays and opening hours as people write them. Monday is 0."""

import re
from collections.abc import Iterable
from itertools import pairwise

from core.model.messages import Message, tr
from core.notation import times
from core.notation.cells import TYPED, Cell, CellError, Notation, as_text, folded, quoted
from core.store.records import ANY_TIME, CLOSED, WEEKDAY_HOURS_FIELDS, Hours

SHORT_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
EVERY_DAY = frozenset(range(7))
MOST_WINDOWS = 3

# Each language, after the fewest letters that stand for a day in it and for no other day elsewhere.
_LANGUAGES = (
    (2, "mondays tuesdays wednesdays thursdays fridays saturdays sundays"),
    (2, "montags dienstags mittwochs donnerstags freitags samstags sonntags"),
    (2, "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag"),
    (3, "lundi mardi mercredi jeudi vendredi samedi dimanche"),
    (3, "lunes martes miercoles jueves viernes sabado domingo"),
    (3, "lunedi martedi mercoledi giovedi venerdi sabato domenica"),
    (3, "segunda terca quarta quinta sexta sabado domingo"),
    (3, "poniedziałek wtorek sroda czwartek piatek sobota niedziela"),
)
_DAY_OF = {"m": 0, "w": 2, "weds": 2, "f": 4} | {
    name[:length]: day
    for fewest, names in _LANGUAGES
    for day, name in enumerate(names.split())
    for length in range(fewest, len(name) + 1)
}
_ANY_DAY = (
    "any",
    "any day",
    "all",
    "all days",
    "daily",
    "every day",
    "taglich",
    "dagelijks",
    "tous les jours",
)
_GROUPS = dict.fromkeys(_ANY_DAY, EVERY_DAY) | {
    "weekdays": frozenset(range(5)),
    "weekend": frozenset({5, 6}),
    "weekends": frozenset({5, 6}),
}
_THROUGH = {"to", "through", "thru", "bis", "tot", "a", "au", "al"}
_IDLE = {"and", "or", "on", "only", "every", "from", "und", "en", "et", "y", "e", "i", "du", "de"}
_CLOSED = ("closed", "shut", "geschlossen", "gesloten", "ferme", "fermé", "cerrado", "chiuso", "fechado")
_DAYS_THEN_HOURS = re.compile(
    rf"[\s,;|]*(\D+?)[\s:]*({'|'.join(_CLOSED)}|\d.*?)(?:[\s,;|]+(?=[^\W\d]{{2}})|[\s,;|.]*$)", re.I | re.S
)


def weekday_name(day: int) -> str:
    return tr("Monday Tuesday Wednesday Thursday Friday Saturday Sunday").split()[day]


def parse_weekdays(cell: Cell, _: Notation = TYPED) -> frozenset[int]:
    """`Mon/Wed/Fri`, `Mon-Fri`, `Monday and Thursday`, `weekdays` or `any`."""
    if days := _weekdays_in(as_text(cell)):
        return days
    message = Message(
        "cell.not-weekdays", "{cell} names no days of the week. Write them like Mon, Thu.", cell=quoted(cell)
    )
    raise CellError(message)


def format_weekdays(days: Iterable[int]) -> str:
    days = sorted(days)
    return "any" if len(days) == len(EVERY_DAY) else ", ".join(SHORT_NAMES[day] for day in days)


def parse_hours(cell: Cell, notation: Notation = TYPED) -> Hours:
    """`8-12, 14-18`, `from 14:00`, `any time` or `closed`."""
    text = as_text(cell)
    if text.lower() in _CLOSED:
        return CLOSED
    if _by_weekday(text):
        message = Message(
            "hours.with-weekdays",
            "{cell} names days of the week. Give each day's hours by themselves.",
            cell=quoted(cell),
        )
        raise CellError(message)
    ends = times.parse_windows(cell, notation)
    hours = tuple(sorted(zip(ends[::2], ends[1::2], strict=True), key=lambda window: window[0] or 0.0))
    in_order = [end for end in sum(hours, ()) if end is not None]
    open_inside = None in sum(hours, ())[1:-1]
    if len(hours) > MOST_WINDOWS or open_inside or any(later < end for end, later in pairwise(in_order)):
        message = Message(
            "hours.out-of-order",
            "{cell} must be at most three windows, one after the other. Write 02:00 at night as 26:00.",
            cell=quoted(cell),
        )
        raise CellError(message)
    return hours


def parse_weekly_hours(cell: Cell, notation: Notation = TYPED) -> dict[str, Hours]:
    """A customer's fields from `8-17`, or from `Mon-Fri 8-17; Sat 9-12`, which is closed on Sunday."""
    if not (parts := _by_weekday(as_text(cell))):
        return {"hours": parse_hours(cell, notation)}
    written = [[text for days, text in parts if day in days] or ["closed"] for day in range(7)]
    return {
        field: CLOSED if texts[-1].lower() in _CLOSED else parse_hours(", ".join(texts), notation)
        for field, texts in zip(WEEKDAY_HOURS_FIELDS, written, strict=True)
    }


def format_hours(hours: Hours) -> str:
    """`parse_hours` reads it back."""
    if hours in (CLOSED, ANY_TIME):
        return "any time" if hours else "closed"
    return ", ".join(_format_window(*window) for window in hours)


def _format_window(opens: float | None, closes: float | None) -> str:
    start, end = (times.format_time(each or 0.0) for each in (opens, closes))
    return f"until {end}" if opens is None else f"from {start}" if closes is None else f"{start}-{end}"


def _weekdays_in(text: str) -> frozenset[int]:
    """Empty unless the text holds nothing but weekdays."""
    if folded(text) in _GROUPS:
        return _GROUPS[folded(text)]
    words = [word for word in folded(re.sub(r"[-–—]|\bt/m\b", " to ", text)).split() if word not in _IDLE]
    if not all(word in _DAY_OF or word in _THROUGH for word in words):
        return frozenset()
    days = {_DAY_OF[word] for word in words if word in _DAY_OF}
    joints = [number for number, word in enumerate(words) if word in _THROUGH]
    if any(number in (0, len(words) - 1) or number + 1 in joints for number in joints):
        return frozenset()
    for number in joints:
        if number - 2 not in joints and number + 2 not in joints:  # Mon-Wed-Fri is a list.
            first, last = _DAY_OF[words[number - 1]], _DAY_OF[words[number + 1]]
            days.update((first + step) % 7 for step in range((last - first) % 7))
    return frozenset(days)


def _by_weekday(text: str) -> list[tuple[frozenset[int], str]]:
    """Each run of weekdays with the hours after it. Empty unless the text starts with weekdays."""
    parts: list[tuple[frozenset[int], str]] = []
    for match in _DAYS_THEN_HOURS.finditer(text[:500]):
        if days := _weekdays_in(match[1]):
            parts.append((days, match[2]))
        elif not parts:
            return []
        else:  # Words within the hours, as in `9 to 5`.
            parts[-1] = parts[-1][0], f"{parts[-1][1]} {match[1]} {match[2]}"
    return parts
