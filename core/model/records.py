"""The rows of a day workbook. `None` is a blank cell whose meaning comes from elsewhere."""

import datetime as dt
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from core.model.units import MINUTES_PER_HOUR

OPEN_END = "none"

USUAL_STRETCH_HOURS = 6.0

Answer = Literal["", "accepted", "declined"]
DistanceUnit = Literal["km", "miles"]
Priority = Literal["", "high", "normal", "low"]


@dataclass(frozen=True, kw_only=True)
class Place:
    id: str
    name: str = ""
    latitude: float | None = None
    longitude: float | None = None
    address: str = ""
    postcode: str = ""
    town: str = ""
    approximate: bool = False
    """The coordinates are those of the town or street, not of the door."""


@dataclass(frozen=True, kw_only=True)
class Depot(Place):
    opens: float | None = None
    closes: float | None = None


@dataclass(frozen=True, kw_only=True)
class Customer(Place):
    account: str = ""
    """The customer that the order is for, as the customer list knows them. Many orders may have one."""
    value: float | None = None
    """What the goods are sold for. No plan depends on it."""
    earliest: float | None = None
    latest: float | None = None
    earliest_2: float | None = None
    latest_2: float | None = None
    earliest_3: float | None = None
    latest_3: float | None = None
    service: float = 0.0
    stop_minutes: float = 0.0
    loads: Mapping[str, float] = field(default_factory=dict)
    pickups: Mapping[str, float] = field(default_factory=dict)
    after: str = ""
    """The id of the order whose pickup is this order's load."""
    ready: float | None = None
    priority: Priority = ""
    fee: float = 0.0
    required: bool = True
    max_extension: float | None = None
    max_advance: float | None = None
    rate: float | None = None
    curve: str = ""
    accept_percent: float | None = None
    needs: frozenset[str] = frozenset()
    barred_vehicles: frozenset[str] = frozenset()
    answer: Answer = ""
    agreed_extension: float = 0.0
    agreed_advance: float = 0.0
    agreed_discount: float = 0.0
    phone: str = ""
    email: str = ""
    notes: str = ""

    @property
    def windows(self) -> list[tuple[float, float]]:
        """At least one, in order of time."""
        ends = [
            (self.earliest, self.latest),
            (self.earliest_2, self.latest_2),
            (self.earliest_3, self.latest_3),
        ]
        given = [pair for pair in ends if pair != (None, None)] or ends[:1]
        return sorted([(opens or 0.0, math.inf if closes is None else closes) for opens, closes in given])

    @property
    def opens(self) -> float:
        return self.windows[0][0]

    @property
    def closes(self) -> float:
        return self.windows[-1][1]

    @property
    def accepted(self) -> bool:
        return self.answer == "accepted"


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    """`count` identical vehicles. A unit missing from `capacities` is unlimited."""

    id: str
    start_depot: str
    end_depot: str = ""
    count: int = 1
    shift_start: float = 0.0
    shift_end: float = math.inf
    capacities: Mapping[str, float] = field(default_factory=dict)
    fixed_cost: float = 0.0
    idle_cost: float = 0.0
    cost_per_hour: float = 0.0
    """Of driving alone. `wage` is for every hour on duty."""
    cost_per_km: float = 0.0
    skills: frozenset[str] = frozenset()
    wage: float = 0.0
    paid_from_shift_start: bool = False
    overtime_after_hours: float | None = None
    overtime_per_hour: float = 0.0
    max_hours: float | None = None
    max_stops: int | None = None
    max_km: float | None = None
    break_minutes: float = 0.0
    break_earliest: float | None = None
    break_latest: float | None = None
    break_after_hours: float | None = None
    max_trips: int = 1
    reload_minutes: float = 0.0
    driver: str = ""
    """With a count over 1, a name for each vehicle, with commas between them."""

    @property
    def longest_stretch(self) -> float:
        """The most minutes on duty before the break, after it, or without one."""
        usual = USUAL_STRETCH_HOURS if self.break_minutes and self.break_latest is None else math.inf
        return MINUTES_PER_HOUR * (usual if self.break_after_hours is None else self.break_after_hours)

    @property
    def names(self) -> tuple[str, ...]:
        if self.count == 1:
            return (self.id,)
        return tuple(f"{self.id}-{copy}" for copy in range(1, self.count + 1))

    @property
    def drivers(self) -> dict[str, str]:
        """By the name of each single vehicle. Empty for one whose driver is not named."""
        given = [self.driver] if self.count == 1 else self.driver.split(",")
        return dict.fromkeys(self.names, "") | dict(zip(self.names, map(str.strip, given), strict=False))

    @property
    def last_depot(self) -> str | None:
        """Where the route ends, or None if it stops at the last customer."""
        return None if self.end_depot == OPEN_END else self.end_depot or self.start_depot


@dataclass(frozen=True, kw_only=True)
class Pace:
    """A row of the Traffic sheet."""

    start: float
    speed_percent: float


@dataclass(frozen=True, kw_only=True)
class Settings:
    date: dt.date | None = None
    currency: str = ""
    usual_fee: float | None = None
    """Filled in for new orders that state none. No plan depends on it."""
    gives_discounts: bool = True
    speed_kmh: float = 50.0
    detour_factor: float = 1.3
    rough_leg_km: float = 0.0
    """The shortest that an estimated leg to or from an approximate place is taken to be."""
    distance_unit: DistanceUnit = "km"
    """What is shown, typed and printed. Every stored distance is in km."""
    default_rate: float = 6.0
    default_max_extension: float = 60.0
    default_max_advance: float = 0.0
    offer_step: float = 0.0
    finish_in_window: bool = False
    """Service must end by `latest`, not just start by it."""
    margin_percent: float | None = None
    smallest_discount: float | None = None
    discount_cap_percent: float | None = None
    """The most that a discount may be, as a percentage of the customer's fee."""
    cost_per_offer: float = 0.0
    default_accept_percent: float = 100.0
    pay_only_if_used: bool = False
    """An accepted discount is owed only if service does start outside the old window."""
    buffer: float = 0.0
    """Minutes in hand that every service must start with."""
    balance_percent: float = 0.0
    now: float | None = None
    out_of_service: frozenset[str] = frozenset()


@dataclass(frozen=True, kw_only=True)
class Zone:
    """An area that only `vehicles` may serve (if any are named), with defaults for the customers in it."""

    name: str
    outline: str
    """A polygon or multipolygon as WKT, longitude first."""
    vehicles: frozenset[str] = frozenset()
    max_extension: float | None = None
    rate: float | None = None
    curve: str = ""


@dataclass(frozen=True, kw_only=True)
class Locks:
    stops: Mapping[str, str] = field(default_factory=dict)
    """The name of the vehicle that must serve a customer, by customer id."""
    routes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Exactly the customers that a vehicle serves, in order, by vehicle name."""

    @property
    def on_routes(self) -> set[str]:
        return {customer for route in self.routes.values() for customer in route}
