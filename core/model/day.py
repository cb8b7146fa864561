"""A day to plan, and the terms that follow from its rows, zones and settings together."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Literal

from core.model import refusals
from core.model.curve import Curve
from core.model.plan import OPTIONAL, Route
from core.model.progress import Progress
from core.model.records import OPEN_END, Customer, Depot, Locks, Pace, Place, Settings, Vehicle, Zone
from core.model.rules import ROUTE_RULES, Rule, stated_rules
from core.model.skipped import SkippedRow
from core.model.tariff import Offer, Tariff
from core.model.travel import Travel, TravelTable
from core.model.units import TIME_TOLERANCE


@dataclass(frozen=True, kw_only=True)
class Day:
    customers: tuple[Customer, ...] = ()
    vehicles: tuple[Vehicle, ...] = ()
    depots: tuple[Depot, ...] = ()
    curves: Mapping[str, Curve] = field(default_factory=dict)
    settings: Settings = field(default_factory=Settings)
    minutes_table: TravelTable | None = None
    km_table: TravelTable | None = None
    road_map: str = ""
    """The name of the road map that the tables came from, if they are not the user's own."""
    skipped: tuple[SkippedRow, ...] = ()
    """The rows of the user's files that are not planned. No plan depends on them."""
    zones: tuple[Zone, ...] = ()
    locks: Locks = field(default_factory=Locks)
    traffic: tuple[Pace, ...] = ()
    progress: Mapping[str, Progress] = field(default_factory=dict)
    """By vehicle name, once the day is under way."""

    def __getstate__(self) -> dict[str, Any]:
        return {item.name: getattr(self, item.name) for item in fields(self)}

    @cached_property
    def customer(self) -> dict[str, Customer]:
        return {customer.id: customer for customer in self.customers}

    @cached_property
    def place(self) -> dict[str, Place]:
        return {place.id: place for place in (*self.depots, *self.customers)}

    @cached_property
    def fleet(self) -> dict[str, Vehicle]:
        """Every single vehicle, by name. One that is out of service does not drive back to a depot."""
        return {
            name: replace(vehicle, end_depot=OPEN_END) if name in self.out_of_service else vehicle
            for vehicle in self.vehicles
            for name in vehicle.names
        }

    @cached_property
    def vehicle_ids(self) -> frozenset[str]:
        """All that a list of vehicles may name: single ones, and whole rows."""
        return frozenset([*self.fleet, *(each.id for each in self.vehicles)])

    @cached_property
    def load_units(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(unit for each in self.customers for unit in (*each.loads, *each.pickups)))

    @cached_property
    def known_routes(self) -> dict[tuple[str, tuple[str, ...]], Route]:
        """Routes already timed, by vehicle and stops: most recur from one plan of a day to the next."""
        return {}

    @cached_property
    def known_lone_routes(self) -> dict[object, bool]:
        """What `Obstacles` has found out: the same orders are left out of one plan after another."""
        return {}

    @cached_property
    def rules(self) -> frozenset[Rule]:
        """Those of the working day that this day states."""
        rules = set(stated_rules(self.customers, self.vehicles, self.depots, self.traffic))
        may_advance = (
            each
            for each in self.customers
            if each.max_advance or each.agreed_advance or self.settings.default_max_advance
        )
        if any(self.advance_tariff(each).reach for each in may_advance):
            rules.add(Rule.ADVANCES)
        return frozenset(rules)

    @property
    def has_route_rules(self) -> bool:
        return not ROUTE_RULES.isdisjoint(self.rules) or self.extends_short_windows

    @cached_property
    def extends_short_windows(self) -> bool:
        """Whether an offer may have to make up for a window shorter than the buffer, so its price jumps."""
        short = (each for each in self.customers if self.settings.buffer and self.shortfall(each))
        return any(self.last_start(each) > self.deadline(each) for each in short)

    @property
    def now(self) -> float | None:
        return self.settings.now

    @property
    def is_under_way(self) -> bool:
        return self.settings.now is not None

    def progress_of(self, name: str) -> Progress:
        return self.progress.get(name) or Progress()

    @cached_property
    def done(self) -> dict[str, float]:
        """When each done stop's service started."""
        return {customer: start for each in self.progress.values() for customer, start in each.done}

    @property
    def assumed(self) -> frozenset[str]:
        """The done stops that nobody reported."""
        return frozenset[str]().union(*(each.assumed for each in self.progress.values()))

    @cached_property
    def out_of_service(self) -> frozenset[str]:
        listed = self.settings.out_of_service
        return frozenset(name for each in self.vehicles for name in each.names if {name, each.id} & listed)

    @cached_property
    def carrier(self) -> dict[str, str]:
        """The one vehicle that can deliver an order, because its trip has left."""
        running = (each for each in self.progress.items() if each[0] not in self.out_of_service)
        return {order: name for name, each in running for order in each.loaded | each.kept}

    @cached_property
    def stranded(self) -> dict[str, str]:
        """The broken vehicle that holds what was collected for an order. No depot has such goods."""
        held = ((order, name) for name in self.out_of_service for order in self.progress_of(name).loaded)
        return {
            order: name
            for order, name in held
            if order in self.customer and self.customer[order].after in self.done
        }

    @cached_property
    def drop_of(self) -> dict[str, str]:
        """The order to which each paired pickup is taken."""
        return {each.after: each.id for each in self.customers if each.after}

    def chain(self, customer: str) -> list[str]:
        """The order with those that are paired with it, from the first pickup to the last drop."""
        chain = [customer]
        while (source := self.customer[chain[0]].after) in self.customer and source not in chain:
            chain.insert(0, source)
        while (drop := self.drop_of.get(chain[-1])) and drop not in chain:
            chain.append(drop)
        return chain

    def shift(self, vehicle: Vehicle) -> tuple[float, float]:
        """The earliest departure and the latest return, within the depots' hours."""
        home, last = (self.place.get(depot or "") for depot in (vehicle.start_depot, vehicle.last_depot))
        opens = home.opens if isinstance(home, Depot) else None
        closes = last.closes if isinstance(last, Depot) else None
        return max(vehicle.shift_start, opens or 0.0), min(
            vehicle.shift_end, math.inf if closes is None else closes
        )

    def parking(self, customer: Customer) -> float:
        """The minutes to park at the order's door: the most that any order at that door states."""
        return self._parking.get(customer.id, 0.0)

    @cached_property
    def travel(self) -> Travel:
        return Travel(list(self.place.values()), self.minutes_table, self.km_table, self.settings)

    @property
    def travel_source(self) -> Literal["roads", "table", "estimated"]:
        if self.minutes_table is None:
            return "estimated"
        return "roads" if self.road_map else "table"

    def windows(self, customer: Customer) -> list[tuple[float, float]]:
        """When service may start with no new offer."""
        windows, buffer = self.promised_windows(customer), self.settings.buffer
        if not buffer:
            return windows
        return [(opens, max(min(opens, closes), closes - buffer)) for opens, closes in windows]

    def promised_windows(self, customer: Customer) -> list[tuple[float, float]]:
        """When service may start as far as the customer knows, that is without the buffer."""
        service = customer.service if self.settings.finish_in_window else 0.0
        windows = [(opens, closes - service) for opens, closes in customer.windows]
        windows[0] = self.opening(customer), windows[0][1]
        windows[-1] = windows[-1][0], self.window_end(customer)
        return windows

    def opening(self, customer: Customer) -> float:
        """The earliest start of service that needs no new offer."""
        return customer.opens - (customer.agreed_advance if self.is_bought(customer) else 0.0)

    def deadline(self, customer: Customer) -> float:
        """The latest start of service that needs no new offer."""
        return self.windows(customer)[-1][1] if self.settings.buffer else self.window_end(customer)

    def window_end(self, customer: Customer) -> float:
        """The latest start of service that keeps the promise."""
        agreed = customer.agreed_extension if self.is_bought(customer) else 0.0
        return customer.closes + agreed - (customer.service if self.settings.finish_in_window else 0.0)

    def lateness(self, customer: Customer, start: float) -> float:
        """The minutes past all that the customer has agreed to."""
        unpaid = customer.agreed_extension if customer.accepted and not self.is_bought(customer) else 0.0
        return max(0.0, start - self.window_end(customer) - unpaid)

    def end_in_sight(self, customer: Customer, start: float, offer: Offer) -> float:
        """The end of the window that `start` is meant for, as `offer` extends it."""
        *earlier, last = (closes for _, closes in self.promised_windows(customer))
        last += 0.0 if self.is_bought(customer) else offer.extension
        return next((each for each in earlier if each >= start - TIME_TOLERANCE), last)

    def shortfall(self, customer: Customer) -> float:
        """By how much the last window is shorter than the buffer. Any extension must make that up first."""
        buffered = self.window_end(customer) - self.settings.buffer
        return self.deadline(customer) - buffered if self.settings.buffer and buffered < math.inf else 0.0

    def last_start(self, customer: Customer) -> float:
        """With the longest extension."""
        return self.deadline(customer) + max(0.0, self.tariff(customer).reach - self.shortfall(customer))

    def is_bought(self, customer: Customer) -> bool:
        """Whether a wider window has been agreed that is paid for, used or not."""
        return customer.accepted and not self.settings.pay_only_if_used

    def owed(self, customer: Customer) -> float:
        """What an accepted offer adds to the cost of any plan."""
        if not self.is_bought(customer):
            return 0.0
        moved = customer.agreed_extension or customer.agreed_advance
        return customer.agreed_discount + (self.settings.cost_per_offer if moved else 0.0)

    def chance(self, customer: Customer) -> float:
        """Of a yes to an offer, from 0 to 1."""
        percent = customer.accept_percent
        return (self.settings.default_accept_percent if percent is None else percent) / 100

    def curve_of(self, customer: Customer) -> Curve:
        sources: tuple[Customer | Zone, ...] = (customer, *self.zones_of(customer))
        for source in sources:
            if source.rate is not None:
                return Curve.straight(source.rate)
            if source.curve:
                return self.curves[source.curve]
        return Curve.straight(self.settings.default_rate)

    def tariff(self, customer: Customer) -> Tariff:
        """The price of a later start. A customer who has answered is not asked again."""
        settings = self.settings
        if customer.accepted and settings.pay_only_if_used:
            return Tariff(
                Curve.straight(0.0),
                customer.agreed_extension,
                smallest_discount=customer.agreed_discount,
                cost_per_offer=settings.cost_per_offer,
            )
        limits = (customer.max_extension, *(zone.max_extension for zone in self.zones_of(customer)))
        limit = next((limit for limit in limits if limit is not None), settings.default_max_extension)
        cap = settings.discount_cap_percent
        return Tariff(
            self.curve_of(customer),
            max_extension=limit if self._may_ask(customer) else 0.0,
            step=settings.offer_step,
            margin=(settings.margin_percent or 0.0) / 100,
            smallest_discount=settings.smallest_discount or 0.0,
            # In whole cents, as offers are made, so that rounding one up never takes it over the cap.
            largest_discount=math.inf
            if cap is None
            else math.floor(max(0.0, customer.fee) * cap + 1e-9) / 100,
            cost_per_offer=settings.cost_per_offer,
        )

    def advance_tariff(self, customer: Customer) -> Tariff:
        """The price of opening the first window earlier."""
        limit = self.settings.default_max_advance if customer.max_advance is None else customer.max_advance
        if not self._may_ask(customer):
            limit = customer.agreed_advance if customer.accepted and self.settings.pay_only_if_used else 0.0
        return replace(self.tariff(customer), max_extension=limit if customer.opens else 0.0)

    def offer_for(self, customer: Customer, start: float) -> Offer:
        """The agreed terms, or the cheapest that allow this start. They may be more than can be bought."""
        early, late = customer.opens - start, start - self.deadline(customer)
        if self.is_bought(customer) or (customer.accepted and max(early, late) > TIME_TOLERANCE):
            return Offer.paying(customer.agreed_discount, customer.agreed_extension, customer.agreed_advance)
        if early > TIME_TOLERANCE:
            return self.advance_tariff(customer).quote(early).as_advance()
        needed = late + self.shortfall(customer)
        return self.tariff(customer).quote(needed) if late > TIME_TOLERANCE else Offer()

    def rank(self, customer: Customer) -> int:
        """Who is kept when not all fit: 0 is promised, 1 to 3 are required by priority, and 4 is optional."""
        if self.is_promised(customer):
            return 0
        return {"high": 1, "low": 3}.get(customer.priority, 2) if customer.required else OPTIONAL

    def left_out_by_rank(self, customers: Iterable[str]) -> tuple[int, ...]:
        """Plans compare by this first, and by cost only where it is equal."""
        ranks = [self.rank(self.customer[each]) for each in customers]
        return tuple(map(ranks.count, range(OPTIONAL)))

    def is_promised(self, customer: Customer) -> bool:
        """Accepted and locked orders go before other required ones when not all can be served."""
        return customer.accepted or customer.id in self.locked_vehicle

    def must_serve(self, customer: Customer) -> bool:
        return customer.required or self.is_promised(customer)

    def refusal(self, name: str, customer: Customer) -> str | None:
        """Why the vehicle `name` may never serve `customer`, or None if it may."""
        vehicle = self.fleet[name]
        if name in self.out_of_service:
            return refusals.OUT_OF_SERVICE
        if (carrier := self.carrier.get(customer.id) or self.stranded.get(customer.id, name)) != name:
            return refusals.goods_with(carrier)
        if missing := customer.needs - vehicle.skills:
            return refusals.lacks_skills(missing)
        if name in customer.barred_vehicles or vehicle.id in customer.barred_vehicles:
            return refusals.BARRED
        tied = [zone for zone in self.zones_of(customer) if zone.vehicles]
        if tied and not any(name in zone.vehicles or vehicle.id in zone.vehicles for zone in tied):
            return refusals.outside_zone(tied[0].name)
        if (locked := self.locked_vehicle.get(customer.id, name)) != name:
            return refusals.locked_to(locked)
        return None

    def zones_of(self, customer: Customer) -> tuple[Zone, ...]:
        return self._zones_by_customer.get(customer.id, ())

    @cached_property
    def can_offer(self) -> bool:
        """Whether any customer could still be made a new offer."""
        return any(
            (self.tariff(each).reach > 0 and each.closes < math.inf)
            or (Rule.ADVANCES in self.rules and self.advance_tariff(each).reach > 0)
            for each in self.customers
            if not each.answer
        )

    @property
    def has_free_km(self) -> bool:
        """Whether some vehicle could drive further at no cost, so that plans may tie."""
        timed_apart = self.minutes_table is not None
        measured = self.km_table is not None or any(each.latitude is not None for each in self.customers)
        return measured and any(
            not each.cost_per_km and (timed_apart or not each.cost_per_hour) for each in self.vehicles
        )

    def with_routes_unlocked(self, names: Iterable[str]) -> "Day":
        """The stops of those locked routes stay on their vehicles, in any order."""
        freed = {stop: name for name in names for stop in self.locks.routes[name]}
        kept = {name: stops for name, stops in self.locks.routes.items() if name not in freed.values()}
        return replace(self, locks=Locks(stops={**self.locks.stops, **freed}, routes=kept))

    def without_offers(self) -> "Day":
        """The paper's VRPTW baseline: no new offers. Accepted ones still stand."""
        rigid = tuple(replace(each, max_extension=0.0, max_advance=0.0) for each in self.customers)
        return replace(self, customers=rigid)

    @cached_property
    def locked_vehicle(self) -> dict[str, str]:
        """The vehicle that a customer is locked to, alone or with a whole route."""
        on_routes = {customer: name for name, route in self.locks.routes.items() for customer in route}
        return {**self.locks.stops, **on_routes}

    def _may_ask(self, customer: Customer) -> bool:
        return self.settings.gives_discounts and not customer.answer

    @cached_property
    def _parking(self) -> dict[str, float]:
        timed = {each.id: each.stop_minutes for each in self.customers if each.stop_minutes}
        longest = dict(timed)
        for customer, other in self.travel.at_one_door(list(self.customer)) if timed else ():
            longest[customer] = max(longest.get(customer, 0.0), timed.get(other, 0.0))
        return longest

    @cached_property
    def _zones_by_customer(self) -> dict[str, tuple[Zone, ...]]:
        if not self.zones:
            return {}
        import shapely  # Slow to load, and most days have no zones.

        placed = [each for each in self.customers if each.latitude is not None and each.longitude is not None]
        east, north = [each.longitude for each in placed], [each.latitude for each in placed]
        found: dict[str, tuple[Zone, ...]] = {}
        for zone in self.zones:
            inside = shapely.intersects_xy(shapely.from_wkt(zone.outline), east, north)
            for number in inside.nonzero()[0]:
                found[placed[number].id] = (*found.get(placed[number].id, ()), zone)
        return found
