"""What is known of one vehicle on a day under way."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple


class Call(NamedTuple):
    customer: str
    start: float


class Trip(NamedTuple):
    """One that has left, with the stops that are done."""

    departure: float
    done: tuple[Call, ...] = ()


class Leg(NamedTuple):
    """An amount of driving, in the travel table's minutes."""

    minutes: float = 0.0
    km: float = 0.0

    def plus(self, other: "Leg", share: float = 1.0) -> "Leg":
        return Leg(self.minutes + share * other.minutes, self.km + share * other.km)


class Turn(NamedTuple):
    """The point between two places at which a vehicle changed its heading, or broke down."""

    behind: Leg = Leg()
    """From its last stop to that point."""
    ahead: Leg = Leg()
    """From that point to its new heading."""


@dataclass(frozen=True, kw_only=True)
class Progress:
    trips: tuple[Trip, ...] = ()
    empty_trips: tuple[float, ...] = ()
    """The departures of earlier trips that came back with no stop done."""
    assumed: frozenset[str] = frozenset()
    """The done stops that nobody reported: their planned time has passed."""
    break_start: float | None = None
    """Of a break that has begun."""
    ahead: tuple[str, ...] = ()
    """The stops still to do, as planned when the clock was last set."""
    loaded: frozenset[str] = frozenset()
    """The orders whose goods are on board."""
    kept: frozenset[str] = frozenset()
    """Other orders of trips that have left. They go on a later trip of this vehicle, or not at all."""
    heading: str = ""
    """The order or depot that it is driving to."""
    since: float = 0.0
    """When it set out for `heading`, put off by any delay on the way."""
    turn: Turn | None = None
    """Where it set out from, if that was not its last stop."""
    detour: Leg = field(default_factory=Leg)
    """What turns and empty trips added to the legs up to its last stop."""
    held_until: float = 0.0
    told: tuple[Call, ...] = ()
    """The route as its driver last had it."""

    @property
    def done(self) -> tuple[Call, ...]:
        return tuple(call for trip in self.trips for call in trip.done)

    @property
    def departures(self) -> list[float]:
        """Of all the trips that have left, in order."""
        return sorted((*self.empty_trips, *(trip.departure for trip in self.trips)))

    @property
    def has_turned(self) -> bool:
        """Whether it has driven anything but the legs between its stops."""
        return bool(self.turn or self.empty_trips or any(self.detour))

    def renamed(self, new: Callable[[str], str]) -> "Progress":
        """With each order or depot under its new id."""

        def calls(own: tuple[Call, ...]) -> tuple[Call, ...]:
            return tuple(Call(new(customer), start) for customer, start in own)

        return replace(
            self,
            trips=tuple(Trip(departure, calls(done)) for departure, done in self.trips),
            assumed=frozenset(map(new, self.assumed)),
            ahead=tuple(map(new, self.ahead)),
            loaded=frozenset(map(new, self.loaded)),
            kept=frozenset(map(new, self.kept)),
            heading=new(self.heading),
            told=calls(self.told),
        )
