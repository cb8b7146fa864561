"""Speeds, sizes and durations as OpenStreetMap writes them."""

import re
from functools import cache

KMH_PER_MPH = 1.609344

_IMPLIED_LIMITS = {
    **{"none": 140.0, "walk": 7.0, "living_street": 10.0, "bicycle_road": 30.0},
    **{"urban": 50.0, "rural": 90.0, "trunk": 110.0, "motorway": 130.0},
    **{"nsl_restricted": 30 * KMH_PER_MPH, "nsl_single": 60 * KMH_PER_MPH, "nsl_dual": 70 * KMH_PER_MPH},
    **{"gb:motorway": 70 * KMH_PER_MPH, "at:rural": 100.0, "de:rural": 100.0},
    **{"be-vlg:rural": 70.0, "be-bru:urban": 30.0},
    **dict.fromkeys(("ch:rural", "dk:rural", "fi:rural", "fr:rural", "nl:rural", "no:rural"), 80.0),
}
_NUMBER = r"(\d{1,9}(?:[.,]\d+)?)"
_UNITS = {"": 1, "m": 1, "t": 1, "cm": 0.01, "ft": 0.3048, "kg": 0.001, "st": 0.9072, "lbs": 0.0004536}
_DURATIONS = (
    r"(\d{1,3}):(\d\d?)(?::(\d\d?))?",
    r"()(\d{1,4})()(?: *min)?",
    r"PT(?:(\d{1,3})H)?(?:(\d{1,4})M)?(?:(\d{1,5})S)?",
)


@cache
def speed_limit(text: str) -> float | None:
    """The km/h of `50`, `30 mph`, `DE:urban` or `BE:zone30`. Of several limits, the lowest."""
    limits = []
    for part in text.lower().replace("|", ";").split(";"):
        part = part.strip()
        if number := re.fullmatch(rf"(?:[a-z-]+:(?:zone:?)?)?{_NUMBER} *(mph|km/h|kmh|kph)?", part):
            in_miles = number[2] == "mph" or part.startswith(("gb:", "uk:"))
            limits.append(_decimal(number[1]) * (KMH_PER_MPH if in_miles else 1))
        else:
            limits.append(_IMPLIED_LIMITS.get(part) or _IMPLIED_LIMITS.get(part.rpartition(":")[2], 0))
    return min(filter(None, limits), default=None)


def measure(text: str) -> float:
    """Metres or tonnes, and 0 for `none`, `default` and whatever else is no figure."""
    if imperial := re.fullmatch(r"(\d+)' *(?:(\d+)\")?", text):
        return int(imperial[1]) * 0.3048 + int(imperial[2] or 0) * 0.0254
    metric = re.fullmatch(rf"{_NUMBER} *([a-z]*)", text)
    # Rounded, so that a van of exactly the limit fits in any unit.
    return round(_decimal(metric[1]) * _UNITS.get(metric[2], 0), 9) if metric else 0.0


def seconds(text: str) -> int:
    """Of `20`, `01:15`, `01:15:30` or `PT1H15M`, and 0 for anything else."""
    for pattern in _DURATIONS:
        if found := re.fullmatch(pattern, text.strip()):
            return 3600 * int(found[1] or 0) + 60 * int(found[2] or 0) + int(found[3] or 0)
    return 0


def _decimal(text: str) -> float:
    return float(text.replace(",", "."))
