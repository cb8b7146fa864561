"""Why an order is not on any route, in a dispatcher's words."""

import math
from collections.abc import Mapping, Sequence

from core.model.crowding import Crowding
from core.model.day import Day
from core.model.messages import Message, joined
from core.model.obstacles import Obstacles, rule_in_words
from core.model.plan import OPTIONAL, Route
from core.model.reachability import Reachability, fits_no_window
from core.model.records import Customer, Vehicle
from core.model.rules import Rule
from core.model.units import LOAD_TOLERANCE, TIME_TOLERANCE

KINDS_EXAMINED = 3
"""Naming the rules takes a timing for each rule and kind of vehicle, and one kind's answer is enough."""


def explain_unserved(day: Day, left_out: Sequence[Customer], routes: Sequence[Route]) -> list[Message]:
    return list(map(_Reasons(day, routes).why, left_out)) if left_out else []


class _Reasons:
    def __init__(self, day: Day, routes: Sequence[Route]) -> None:
        self._day, self._busy = day, {route.vehicle for route in routes}
        self._reachability, self._obstacles = Reachability(day), Obstacles(day)
        self._position = {customer.id: number for number, customer in enumerate(day.customers)}
        self._crowding = Crowding(day, routes, self._obstacles)

    def why(self, customer: Customer) -> Message:
        """What rules out the order itself, then its pair, and only then what this plan has made of it."""
        day, chain = self._day, self._day.chain(customer.id)
        able = self._vehicles_for(customer)
        if isinstance(able, Message):
            return able
        for partner in (each for each in chain if each != customer.id):
            theirs = self._vehicles_for(day.customer[partner])
            if isinstance(theirs, Message):
                text = Message(
                    "unserved.partner", "It goes with {partner}, which cannot be served.", partner=partner
                )
                return joined(text, theirs)
            able = [name for name in able if name in theirs]
        if not able:
            return Message(
                "unserved.pair-vehicle",
                "No one vehicle can serve {orders:and}, which go together.",
                orders=chain,
            )
        spare = sorted(set(able) - self._busy - day.locks.routes.keys())
        if day.has_route_rules:
            kinds = {day.fleet[name].id: name for name in able}
            if not any(self._obstacles.allows(name, chain) for name in kinds.values()):
                if any(self._obstacles.allows(name, chain) is None for name in kinds.values()):
                    return Message("unserved.no-timing", "No timing was found that keeps every rule.")
                return self._blocking_rules(chain, able) or _not_in_time(chain)
            spare = next(([name] for name in spare if self._obstacles.allows(name, chain)), [])
        return self._no_place(chain, able, spare)

    def _vehicles_for(self, customer: Customer) -> list[str] | Message:
        """Those that may serve it, have room and could be in time, or else why there are none."""
        day = self._day
        able = {name: vehicle for name, vehicle in day.fleet.items() if not day.refusal(name, customer)}
        if not able:
            return _no_vehicle(day, customer)
        roomy = {name: vehicle for name, vehicle in able.items() if _has_room(vehicle, customer)}
        if not roomy:
            return _too_heavy(customer, list(able.values()))
        if fits_no_window(day, customer):
            return Message(
                "unserved.short-window",
                "Its service of {minutes:amount} min must end within a window, and fits in none.",
                minutes=customer.service,
            )
        timing = _Timing(day, self._reachability, self._position[customer.id], roomy)
        if not (obstacle := timing.obstacle()):
            return timing.in_time()
        # The times in `obstacle` count the depots' hours, but it does not name them.
        narrowed = Rule.DEPOT_HOURS in day.rules
        return (narrowed and self._blocking_rules(day.chain(customer.id), list(roomy))) or obstacle

    def _blocking_rules(self, chain: list[str], names: list[str]) -> Message | None:
        day = self._day
        one_of_each = list({day.fleet[name].id: name for name in reversed(names)}.values())[::-1]
        found = [
            (rules, name)
            for name in one_of_each[:KINDS_EXAMINED]
            if (rules := self._obstacles.to_lift(name, chain, self._obstacles.stated))
        ]
        if not found:
            return None
        rules, name = min(found, key=lambda each: len(each[0]))
        orders = [day.customer[each] for each in chain]
        return Message(
            "unserved.rules",
            "Even with no other order, {vehicle} cannot serve {orders:and} because of {rules:and}.",
            vehicle=name,
            orders=chain,
            rules=[rule_in_words(day, rule, day.fleet[name], orders) for rule in rules],
        )

    def _no_place(self, chain: list[str], able: list[str], spare: list[str]) -> Message:
        orders = [self._day.customer[each] for each in chain]
        rank, fee = min(map(self._day.rank, orders)), sum(each.fee for each in orders)
        if rank == OPTIONAL and len(chain) > 1:
            return Message(
                "unserved.optional-pair",
                "Optional, and this plan has no place where the fees of {orders:and}, {fee:money} in all, "
                "pay for the visits.",
                orders=chain,
                fee=fee,
            )
        if rank == OPTIONAL:
            return Message(
                "unserved.optional",
                "Optional, and this plan has no place where its fee of {fee:money} pays for the visit.",
                fee=fee,
            )
        if spare:
            return Message(
                "unserved.not-placed",
                "Not placed in this plan, although {vehicle} is free.",
                vehicle=spare[0],
            )
        return self._crowding.why(chain, rank, set(able))


def _not_in_time(chain: list[str]) -> Message:
    if len(chain) > 1:
        return Message(
            "unserved.pair-late",
            "No vehicle can serve {orders:and} in time, in that order and on one trip.",
            orders=chain,
        )
    return Message("unserved.late-alone", "No vehicle can serve it in time, even with no other order.")


def _no_vehicle(day: Day, customer: Customer) -> Message:
    if not day.fleet:
        return Message("unserved.no-fleet", "The day has no vehicles.")
    if (locked := day.locked_vehicle.get(customer.id)) in day.fleet:
        why = day.refusal(locked, customer)
        return Message("unserved.locked", "Locked to {vehicle}, which {why}.", vehicle=locked, why=why)
    if locked:
        return Message(
            "unserved.locked-to-none", "Locked to {vehicle}, which is not in the fleet.", vehicle=locked
        )
    if not any(customer.needs <= vehicle.skills for vehicle in day.fleet.values()):
        if len(skills := sorted(customer.needs)) == 1:
            return Message("unserved.skill", "No vehicle has the skill {skills:list}.", skills=skills)
        return Message("unserved.skills", "No vehicle has all of the skills {skills:list}.", skills=skills)
    if any(zone.vehicles for zone in day.zones_of(customer)):
        return Message(
            "unserved.zone", "Every vehicle that could serve it is barred or does not work in its zone."
        )
    return Message("unserved.barred", "Every vehicle that could serve it is barred.")


def _room_needed(customer: Customer) -> Mapping[str, float]:
    loads, pickups = customer.loads, customer.pickups
    return (
        {unit: max(loads.get(unit, 0.0), pickups.get(unit, 0.0)) for unit in (*loads, *pickups)}
        if pickups
        else loads
    )


def _has_room(vehicle: Vehicle, customer: Customer) -> bool:
    return all(
        load <= vehicle.capacities.get(unit, math.inf) + LOAD_TOLERANCE
        for unit, load in _room_needed(customer).items()
    )


def _too_heavy(customer: Customer, vehicles: list[Vehicle]) -> Message:
    needed = _room_needed(customer)
    for unit, load in needed.items():
        largest = max(vehicle.capacities.get(unit, math.inf) for vehicle in vehicles)
        if load <= largest + LOAD_TOLERANCE:
            continue
        fields = {"load": load, "unit": unit, "largest": largest, "over": load - largest}
        if load > customer.loads.get(unit, 0.0):
            return Message(
                "unserved.pickup",
                "Its pickup is {load:amount} {unit}; the largest vehicle that may serve it takes "
                "{largest:amount} {unit}, so it is {over:amount} {unit} over.",
                **fields,
            )
        return Message(
            "unserved.load",
            "Needs {load:amount} {unit}; the largest vehicle that may serve it takes "
            "{largest:amount} {unit}, so it is {over:amount} {unit} over.",
            **fields,
        )
    loads = [
        Message("unserved.amount", "{load:amount} {unit}", load=load, unit=unit)
        for unit, load in needed.items()
        if load
    ]
    return Message("unserved.loads", "No one vehicle takes {loads:and} together.", loads=loads)


class _Timing:
    """The best that each of some vehicles could do for one customer."""

    def __init__(
        self, day: Day, reachability: Reachability, position: int, vehicles: dict[str, Vehicle]
    ) -> None:
        self.customer, self.vehicles = day.customers[position], vehicles
        self.on_roads = bool(day.road_map)
        self.deadline = day.deadline(self.customer)
        self.last_start = float(reachability.last_start[position])
        # The vehicles of one row share their times.
        self.start, self.end, self.limit = dict[str, float](), dict[str, float](), dict[str, float]()
        for kind, each in {each.id: each for each in vehicles.values()}.items():
            self.start[kind] = float(reachability.earliest_start(each)[position])
            self.end[kind] = self.start[kind] + self.customer.service + reachability.way_back(each)[position]
            self.limit[kind] = day.shift(each)[1]

    def in_time(self) -> list[str]:
        kinds = {kind for kind in self._punctual() if self._overrun(kind) <= TIME_TOLERANCE}
        return [name for name, each in self.vehicles.items() if each.id in kinds]

    def obstacle(self) -> Message | None:
        if math.isinf(min(self.end.values())):
            if self.on_roads and self.customer.latitude is None:
                return Message("unserved.no-address", "Its address was not found on the road map.")
            return Message("unserved.no-road", "No road leads there from the depot and back.")
        if not (punctual := self._punctual()):
            return self._too_late()
        if self.in_time():
            return None
        kind = min(punctual, key=self._overrun)
        return Message(
            "unserved.shift",
            "Serving it, {vehicle} could not finish before {end:clock}, and its shift ends at {limit:clock}.",
            vehicle=next(name for name, each in self.vehicles.items() if each.id == kind),
            end=float(self.end[kind]),
            limit=self.limit[kind],
        )

    def _too_late(self) -> Message:
        times = {"arrival": min(self.start.values()), "deadline": self.deadline}
        if self.last_start > self.deadline:
            return Message(
                "unserved.late-with-offer",
                "The earliest possible arrival is {arrival:clock}, but service must start by "
                "{deadline:clock}, or {extended:clock} with the longest extension.",
                **times,
                extended=self.last_start,
            )
        return Message(
            "unserved.late",
            "The earliest possible arrival is {arrival:clock}, but service must start by {deadline:clock}.",
            **times,
        )

    def _punctual(self) -> list[str]:
        return [kind for kind, start in self.start.items() if start <= self.last_start + TIME_TOLERANCE]

    def _overrun(self, kind: str) -> float:
        return math.inf if math.isinf(self.end[kind]) else self.end[kind] - self.limit[kind]
