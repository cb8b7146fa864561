"""A plan: who drives where and when, what is offered, and what it all costs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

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
    """The customer has accepted this extension and discount already."""

    @property
    def waiting(self) -> float:
        return self.start - self.arrival


@dataclass(frozen=True, kw_only=True)
class Costs:
    fixed: float = 0.0
    idle: float = 0.0
    driving: float = 0.0
    discounts: float = 0.0
    fees: float = 0.0

    @property
    def total(self) -> float:
        return self.fixed + self.idle + self.driving + self.discounts - self.fees


@dataclass(frozen=True, kw_only=True)
class Route:
    vehicle: str
    stops: tuple[Stop, ...]
    departure: float
    end: float
    driving: float
    """Minutes at the wheel. Like `km`, it includes the way back."""
    km: float
    costs: Costs

    @property
    def customers(self) -> tuple[str, ...]:
        return tuple(stop.customer for stop in self.stops)

    @property
    def waiting(self) -> float:
        return sum(stop.waiting for stop in self.stops)

    @property
    def service(self) -> float:
        return sum(stop.departure - stop.start for stop in self.stops)


@dataclass(frozen=True, kw_only=True)
class Unserved:
    customer: str
    reason: str
    required: bool


@dataclass(frozen=True, kw_only=True)
class Plan:
    """`routes` holds only the vehicles that go out."""

    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...]
    costs: Costs

    @property
    def cost(self) -> float:
        return self.costs.total

    @property
    def km(self) -> float:
        return sum(route.km for route in self.routes)

    @property
    def required_left_out(self) -> int:
        return sum(order.required for order in self.unserved)

    @property
    def sequences(self) -> dict[str, tuple[str, ...]]:
        return {route.vehicle: route.customers for route in self.routes}

    @property
    def offers(self) -> tuple[Stop, ...]:
        """The stops with an extension or a discount, whether new or agreed."""
        return tuple(stop for route in self.routes for stop in route.stops if stop.extension or stop.discount)
