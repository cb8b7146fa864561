"""A plan: who drives where and when, what is offered, and what it all costs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

OPTIONAL = 4
"""The rank of an order that need not be served."""

Sequences = Mapping[str, Sequence[str]]
"""The bare decisions of a plan: customer ids in order, by vehicle name."""


@dataclass(frozen=True, kw_only=True)
class Stop:
    customer: str
    arrival: float
    start: float
    departure: float
    driving: float
    """Minutes on the leg to this stop."""
    km: float
    extension: float = 0.0
    rate: float = 0.0
    discount: float = 0.0
    agreed: bool = False
    """The customer has accepted these terms already."""
    advance: float = 0.0
    trip: int = 1
    parking: float = 0.0
    resting: float = 0.0
    """The minutes of the break that fall between the arrival and the start."""
    in_hand: float = math.inf
    """The minutes by which it could start later and still be in its window, as extended."""
    done: bool = False
    late: float = 0.0
    """On a day under way: the minutes past its window, where no offer can buy them."""

    @property
    def waiting(self) -> float:
        return max(0.0, self.start - self.arrival - self.parking - self.resting)


@dataclass(frozen=True, kw_only=True)
class Reload:
    """A visit to the start depot between two trips."""

    arrival: float
    start: float
    departure: float
    driving: float
    km: float
    resting: float = 0.0

    @property
    def waiting(self) -> float:
        return max(0.0, self.start - self.arrival - self.resting)


@dataclass(frozen=True, kw_only=True)
class Costs:
    fixed: float = 0.0
    idle: float = 0.0
    driving: float = 0.0
    discounts: float = 0.0
    fees: float = 0.0
    wages: float = 0.0
    overtime: float = 0.0
    offers: float = 0.0
    """Of making those that the plan uses, apart from their discounts."""

    @property
    def total(self) -> float:
        running = self.fixed + self.idle + self.driving + self.wages + self.overtime
        return running + self.discounts + self.offers - self.fees


@dataclass(frozen=True, kw_only=True)
class Route:
    vehicle: str
    stops: tuple[Stop, ...]
    departure: float
    end: float
    driving: float
    """Minutes at the wheel. Like `km`, it includes the way back, and the detours of a day under way."""
    km: float
    costs: Costs
    on_duty: float
    """When the paid day starts: the first departure, or the start of the shift."""
    reloads: tuple[Reload, ...] = ()
    """One ahead of each trip but the first."""
    break_start: float | None = None
    break_minutes: float = 0.0
    overtime: float = 0.0
    """The minutes at the end of the day that carry the surcharge."""

    @property
    def trip_departures(self) -> tuple[float, ...]:
        return (self.departure, *(reload.departure for reload in self.reloads))

    @property
    def visits(self) -> tuple[Stop | Reload, ...]:
        """The stops and the reloads, in the order driven."""
        visits: list[Stop | Reload] = []
        for before, stop in zip((*self.stops[:1], *self.stops), self.stops, strict=False):
            visits += [self.reloads[stop.trip - 2], stop] if stop.trip > before.trip else [stop]
        return tuple(visits)

    @property
    def customers(self) -> tuple[str, ...]:
        return tuple(stop.customer for stop in self.stops)

    @property
    def waiting(self) -> float:
        return sum(visit.waiting for visit in self.visits)

    @property
    def service(self) -> float:
        return sum(stop.departure - stop.start for stop in self.stops)

    @property
    def work(self) -> float:
        """The minutes of driving and service, which `balance percent` evens out."""
        return self.driving + self.service

    @property
    def tightest(self) -> Stop | None:
        """The stop still to do with the least time in hand. None if no such stop has a window that ends."""
        timed = (stop for stop in self.stops if not stop.done and stop.in_hand < math.inf)
        return min(timed, key=lambda stop: stop.in_hand, default=None)


@dataclass(frozen=True, kw_only=True)
class Unserved:
    customer: str
    reason: str
    rank: int
    """As `Day.rank` gives it."""

    @property
    def required(self) -> bool:
        return self.rank < OPTIONAL


@dataclass(frozen=True, kw_only=True)
class Plan:
    """`routes` holds only the vehicles that have stops."""

    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...]
    costs: Costs
    empty_routes: tuple[Route, ...] = ()
    """On a day under way: of the vehicles that left, and lost all their stops before reaching one."""

    @property
    def driven(self) -> tuple[Route, ...]:
        return self.routes + self.empty_routes

    @property
    def cost(self) -> float:
        return self.costs.total

    @property
    def km(self) -> float:
        return sum(route.km for route in self.driven)

    @property
    def required_left_out(self) -> int:
        return sum(order.required for order in self.unserved)

    @property
    def left_out_by_rank(self) -> tuple[int, ...]:
        """Plans of one day compare by this first, and by cost only where it is equal."""
        ranks = [order.rank for order in self.unserved]
        return tuple(map(ranks.count, range(OPTIONAL)))

    @property
    def sequences(self) -> dict[str, tuple[str, ...]]:
        return {route.vehicle: route.customers for route in self.routes}

    @property
    def offers(self) -> tuple[Stop, ...]:
        """The stops with an extension, an advance or a discount, whether new or agreed."""
        stops = (stop for route in self.routes for stop in route.stops)
        return tuple(stop for stop in stops if stop.extension or stop.advance or stop.discount)
