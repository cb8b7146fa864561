"""Distances and speeds in the unit that the user drives in. Everything stored or computed is in km."""

import math
from typing import TYPE_CHECKING, NamedTuple

from core.model.messages import Message, plural
from core.model.records import DistanceUnit

if TYPE_CHECKING:
    from core.model.day import Day

KM_PER_MILE = 1.609344


class Unit(NamedTuple):
    name: DistanceUnit
    """As in Settings, and as a column's header."""
    km: float
    small_units: float
    """The metres or feet in one."""

    def number(self, km: float) -> float:
        return km / self.km

    def distance(self, km: float, decimals: int = 0) -> Message:
        """`1,250 km` or `1 mile`."""
        number = round(self.number(km), decimals)
        if self == KM:
            return Message("distance.km", "{number:amount} km", number=number)
        grammatical = 1 if number == 1 else 2
        return plural(
            "distance.miles", "{number:amount} mile", "{number:amount} miles", n=grammatical, number=number
        )

    def short_distance(self, km: float) -> Message:
        """`250 m` or `820 ft`."""
        number = self.number(km) * self.small_units
        if self == KM:
            return Message("distance.metres", "{number:,.0f} m", number=number)
        return Message("distance.feet", "{number:,.0f} ft", number=number)

    def speed(self, kmh: float) -> Message:
        if self == KM:
            return Message("speed.kmh", "{number:amount} km/h", number=kmh)
        return Message("speed.mph", "{number:amount} mph", number=round(self.number(kmh), 1))

    def scale_bar(self, most_km: float) -> tuple[float, Message]:
        """The longest round distance within `most_km`, in km and in words."""
        if (most := self.number(most_km)) >= 1:
            km = round_down(most) * self.km
            return km, self.distance(km)
        km = round_down(most * self.small_units) / self.small_units * self.km
        return km, self.short_distance(km)


KM, MILES = Unit("km", 1.0, 1000), Unit("miles", KM_PER_MILE, 5280)
UNITS: dict[str, Unit] = {unit.name: unit for unit in (KM, MILES)}


def unit_of(day: "Day") -> Unit:
    return UNITS[day.settings.distance_unit]


def round_down(number: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(number))
    return max(step * power for step in (1, 2, 5) if step * power <= 1.00001 * number)
