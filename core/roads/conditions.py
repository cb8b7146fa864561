"""Conditional tags, such as `no @ (Mo-Fr 07:00-09:00)`, for a table of road times that has no clock.

A condition is judged by the share of a van's working week in which it holds.
"""

import math
import operator
import re
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from functools import lru_cache

from core.roads.quantities import measure
from core.roads.van import DAY_MINUTES, WEEKDAYS, Van

Tags = Mapping[str, str]

_STEP_MINUTES = 5
_NIGHT_ENDS = 8 * 60
_NOW_AND_THEN = 0.01
"""The share given to weather, seasons, the purpose of a trip, and whatever cannot be read."""

_DAYS = tuple(map(str.lower, WEEKDAYS))
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DAY = rf"\b({'|'.join(_DAYS)}|ph)\b"
_DAY_RANGE = re.compile(rf"{_DAY}(?: *- *{_DAY})?")
_HOURS = re.compile(r"(\d\d?)[:.](\d\d) *- *(\d\d?)[:.](\d\d)")
_LAST_DATE = re.compile(rf"(\d{{4}}) +({'|'.join(_MONTHS)})(?: +(\d\d?)(?![\d:]))?(?!.*\b[a-z]{{3}}\b)")
_SUN = {"sunrise": "07:00", "dawn": "07:00", "sunset": "19:00", "dusk": "19:00", "24/7": "00:00-24:00"}
_COMPARISONS = {"<": operator.lt, "<=": operator.le, "=": operator.eq, ">=": operator.ge, ">": operator.gt}
_OTHER_TRAFFIC = {"bus", "psv", "taxi", "trailer", "caravan", "hazmat", "agricultural", "emergency"}


def for_van(van: Van, key: str) -> tuple[str, ...]:
    """`key` for each kind of traffic that the van belongs to, and then for all traffic."""
    return (*(f"{key}:{mode}" for mode in van.modes), key)


def values(van: Van, tags: Tags, keys: Iterable[str], side: str = "") -> Iterator[tuple[str, float]]:
    """Each value that may hold, with its share of the working week. An earlier one overrules a later.

    The kind of traffic counts first, then the direction, then having a condition. Of several conditions
    that hold, the last counts.
    """
    for key in keys:
        for name in (key + side, key) if side else (key,):
            clauses = re.findall(r"([^@;]+)@((?:\([^)]*\)|[^;])+)", tags.get(f"{name}:conditional", ""))
            for value, condition in reversed(clauses):
                if share := share_of_week(van, condition):
                    yield value.strip(), share
            if name in tags:
                yield tags[name], 1.0


def possible(found: Iterable[tuple[str, float]]) -> list[str]:
    """The values that hold at some time, with a blank for the times when none does."""
    result = []
    for value, share in found:
        result.append(value)
        if share == 1:
            return result
    return [*result, ""]


@lru_cache(maxsize=4096)
def share_of_week(van: Van, condition: str) -> float:
    return math.prod(_share(van, part.strip("() ")) for part in re.split(r"\band\b", condition.lower()))


def _share(van: Van, condition: str) -> float:
    if (size := re.fullmatch(r"(?:max)?([a-z]+) *([<>]=?|=) *(.+)", condition)) and size[1] in van.sizes:
        return float(_COMPARISONS[size[2]](van.sizes[size[1]], measure(size[3])))
    if condition == "hgv":
        return float(van.is_heavy)
    if condition in _OTHER_TRAFFIC or _is_past(condition):
        return 0.0
    for word, clock in _SUN.items():
        condition = condition.replace(word, clock)
    moments: set[tuple[int, int]] = set()
    doubtful = False
    for rule in re.split(r";|(?<=\d) *, *(?=[a-z])", condition):
        rest = set(re.findall(r"\w+", _DAY_RANGE.sub("", _HOURS.sub("", rule))))
        if "off" in rest:
            moments -= _moments(van, rule) if rest == {"off"} else set()
        elif rest:
            doubtful = doubtful or bool(_moments(van, rule))
        elif rule.strip():
            moments |= _moments(van, rule)
    return max(len(moments) / len(_working_moments(van)), _NOW_AND_THEN * doubtful)


def _is_past(condition: str) -> bool:
    """Closures for road works are often left on the map after their last day."""
    last = _LAST_DATE.search(condition)
    if last is None or "+" in condition:
        return False
    return (int(last[1]), _MONTHS.index(last[2]) + 1, int(last[3] or 31)) < date.today().timetuple()[:3]


@lru_cache(maxsize=4)
def _working_moments(van: Van) -> tuple[tuple[int, int], ...]:
    """The weekday and the minute of each step through the working week."""
    return tuple(
        ((day + minute // DAY_MINUTES) % 7, minute % DAY_MINUTES)
        for day in van.days
        for minute in van.working_minutes[::_STEP_MINUTES]
    )


def _moments(van: Van, rule: str) -> set[tuple[int, int]]:
    """The working days and minutes within a rule such as `mo-fr 07:00-09:00,16:00-18:00`."""
    named = _DAY_RANGE.findall(rule)
    days = [(_DAYS.index(a), _DAYS.index(b or a)) for a, b in named if "ph" not in (a, b)]
    hours = [(60 * int(a) + int(b), 60 * int(c) + int(d) - 1) for a, b, c, d in _HOURS.findall(rule)]

    def holds(day: int, minute: int, first: int, last: int) -> bool:
        # `fr 22:00-06:00` ends on Saturday morning.
        begun = day - 1 if minute < min(first, _NIGHT_ENDS) else day
        is_the_day = not named or any(_within(begun, *span, 7) for span in days)
        return is_the_day and _within(minute, first, last, DAY_MINUTES)

    spans = hours or [(0, DAY_MINUTES - 1)]
    return {moment for moment in _working_moments(van) if any(holds(*moment, *span) for span in spans)}


def _within(value: int, first: int, last: int, cycle: int) -> bool:
    return (value - first) % cycle <= (last - first) % cycle
