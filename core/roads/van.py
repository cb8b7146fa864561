"""The van that a road map is prepared for: its height, its weight and when it is on the road."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from core.model.errors import InputError
from core.model.messages import Message
from core.model.units import clock

HEIGHTS = (1.0, 5.0)
WEIGHTS = (0.5, 44.0)
DAY_MINUTES = 24 * 60
WEEKDAYS = ("Mo", "Tu", "We", "Th", "Fr", "Sa", "Su")
"""As OpenStreetMap writes them."""

_HEAVY_ABOVE = 3.5
_HEAVIEST_AXLE = 11.5
_LIGHT_MODES = ("goods", "motorcar", "motor_vehicle", "vehicle")


@dataclass(frozen=True)
class Van:
    height: float = 2.5
    """In metres."""
    weight: float = 3.5
    """In tonnes, fully loaded."""
    start: int = 8 * 60
    """Of the working hours, in minutes after midnight."""
    end: int = 18 * 60
    """On the next day, unless it is later than `start`."""
    days: tuple[int, ...] = (0, 1, 2, 3, 4)
    """Those on which work starts. Monday is 0."""

    def __post_init__(self) -> None:
        least, most = HEIGHTS
        if not least <= self.height <= most:
            raise InputError(
                Message(
                    "van.height", "The height must be {least:g} to {most:g} metres.", least=least, most=most
                )
            )
        least, most = WEIGHTS
        if not least <= self.weight <= most:
            raise InputError(
                Message(
                    "van.weight", "The weight must be {least:g} to {most:g} tonnes.", least=least, most=most
                )
            )
        is_on_the_clock = 0 <= self.start < DAY_MINUTES and 0 <= self.end < DAY_MINUTES
        if not (is_on_the_clock and self.days and set(self.days) <= set(range(7))):
            raise InputError(Message("van.hours", "Working hours need a start, an end and at least one day."))

    @classmethod
    def from_json(cls, content: Mapping[str, Any]) -> "Van":
        """The van under the key `van`. A file without that key is for the usual van. Raises ValueError."""
        if (own := content.get("van")) is None:
            return cls()
        try:
            hours = int(own["start"]), int(own["end"]), tuple(map(int, own["days"]))
            return cls(float(own["height"]), float(own["weight"]), *hours)
        except (InputError, OverflowError) as error:
            raise ValueError(error) from error

    @property
    def is_heavy(self) -> bool:
        return self.weight > _HEAVY_ABOVE

    @property
    def modes(self) -> tuple[str, ...]:
        """The kinds of traffic that it belongs to, the most specific first."""
        return ("hgv", *_LIGHT_MODES) if self.is_heavy else _LIGHT_MODES

    @property
    def sizes(self) -> dict[str, float]:
        """In metres and tonnes, by what follows `max` in the key of a limit."""
        return {
            "height": self.height,
            "width": 2.0,
            "length": 6.0,
            "weight": self.weight,
            "weightrating": self.weight,
            "axleload": min(self.weight * 4 / 7, _HEAVIEST_AXLE),
        }

    @property
    def working_minutes(self) -> range:
        """Counted from the midnight before the start."""
        return range(self.start, self.end + DAY_MINUTES * (self.end <= self.start))

    @property
    def summary(self) -> str:
        """`2.5 m, 3.5 t, Mo-Fr 08:00-18:00`. Saved days hold it, so it is never translated."""
        runs = [[day for _, day in run] for _, run in groupby(enumerate(self.days), lambda at: at[1] - at[0])]
        days = ",".join("-".join(WEEKDAYS[day] for day in sorted({run[0], run[-1]})) for run in runs)
        end = clock(self.end) if self.end else "24:00"
        return f"{self.height:g} m, {self.weight:g} t, {days} {clock(self.start)}-{end}"


USUAL_VAN = Van()


def with_van(name: str, van: Van) -> str:
    """A map's name as days and lists show it. The usual van goes without saying."""
    return name if van == USUAL_VAN else f"{name} for {van.summary}"


def summary_in(name: str) -> str:
    """The summary of the van that `with_van` put into a name."""
    found = re.search(r" for ([\d.]+ m, [\d.]+ t, \S+ \S+)", name)
    return found[1] if found else USUAL_VAN.summary
