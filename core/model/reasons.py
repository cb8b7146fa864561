"""Why an order is not on any route, in a dispatcher's words."""

import math
from collections.abc import Sequence

from core.model.day import Day
from core.model.plan import Route
from core.model.reachability import Reachability
from core.model.records import Customer, Vehicle
from core.model.units import LOAD_TOLERANCE, TIME_TOLERANCE, amount, clock


def explain_unserved(day: Day, left_out: Sequence[Customer], routes: Sequence[Route]) -> list[str]:
    if not left_out:
        return []
    reachability = Reachability(day)
    position = {customer.id: number for number, customer in enumerate(day.customers)}
    busy = {route.vehicle for route in routes}
    reasons = []
    for customer in left_out:
        able = {name: vehicle for name, vehicle in day.fleet.items() if not day.refusal(name, customer)}
        roomy = {name: vehicle for name, vehicle in able.items() if _has_room(vehicle, customer)}
        if not able:
            reasons.append(_no_vehicle(day, customer))
        elif not roomy:
            reasons.append(_too_heavy(customer, list(able.values())))
        else:
            timing = _Timing(day, reachability, position[customer.id], roomy)
            reasons.append(timing.obstacle() or _no_place(day, customer, timing.in_time() - busy))
    return reasons


def _no_vehicle(day: Day, customer: Customer) -> str:
    if not day.fleet:
        return "The day has no vehicles."
    if locked := day.locked_vehicle.get(customer.id):
        why = day.refusal(locked, customer) if locked in day.fleet else "is not in the fleet"
        return f"Locked to {locked}, which {why}."
    if not any(customer.needs <= vehicle.skills for vehicle in day.fleet.values()):
        skills = "the skill" if len(customer.needs) == 1 else "all of the skills"
        return f"No vehicle has {skills} {', '.join(sorted(customer.needs))}."
    tied = any(zone.vehicles for zone in day.zones_of(customer))
    return f"Every vehicle that could serve it is barred{' or does not work in its zone' if tied else ''}."


def _has_room(vehicle: Vehicle, customer: Customer) -> bool:
    return all(
        load <= vehicle.capacities.get(unit, math.inf) + LOAD_TOLERANCE
        for unit, load in customer.loads.items()
    )


def _too_heavy(customer: Customer, vehicles: list[Vehicle]) -> str:
    for unit, load in customer.loads.items():
        largest = max(vehicle.capacities.get(unit, math.inf) for vehicle in vehicles)
        if load > largest + LOAD_TOLERANCE:
            return (
                f"Needs {amount(load)} {unit}; the largest vehicle that may serve it takes "
                f"{amount(largest)} {unit}, so it is {amount(load - largest)} {unit} over."
            )
    loads = " and ".join(f"{amount(load)} {unit}" for unit, load in customer.loads.items() if load)
    return f"No one vehicle takes {loads} together."


def _no_place(day: Day, customer: Customer, spare: set[str]) -> str:
    if not day.must_serve(customer):
        return (
            f"Optional, and this plan has no place where its fee of {customer.fee:,.2f} pays for the visit."
        )
    if spare := spare - day.locks.routes.keys():
        return f"Not placed in this plan, although {min(spare)} is free."
    return (
        "The fleet is full: every vehicle that could serve it is out, and no room was found on their routes."
    )


class _Timing:
    """The best that each of some vehicles could do for one customer."""

    def __init__(
        self, day: Day, reachability: Reachability, position: int, vehicles: dict[str, Vehicle]
    ) -> None:
        self.customer, self.vehicles = day.customers[position], vehicles
        self.on_roads = bool(day.road_map)
        self.deadline = day.deadline(self.customer)
        self.last_start = reachability.last_start[position]
        self.start = {name: reachability.earliest_start(each)[position] for name, each in vehicles.items()}
        self.end = {
            name: self.start[name] + self.customer.service + reachability.way_back(each)[position]
            for name, each in vehicles.items()
        }

    def in_time(self) -> set[str]:
        return {name for name in self._punctual() if self._overtime(name) <= TIME_TOLERANCE}

    def obstacle(self) -> str | None:
        if math.isinf(min(self.end.values())):
            if self.on_roads and self.customer.latitude is None:
                return "Its address was not found on the road map."
            return "No road leads there from the depot and back."
        if not (punctual := self._punctual()):
            extended = f", or {clock(self.last_start)} with the longest extension"
            return (
                f"The earliest possible arrival is {clock(min(self.start.values()))}, "
                f"but service must start by {clock(self.deadline)}"
                f"{extended if self.last_start > self.deadline else ''}."
            )
        if not self.in_time():
            name = min(punctual, key=self._overtime)
            return (
                f"Serving it, {name} could not finish before {clock(self.end[name])}, "
                f"and its shift ends at {clock(self.vehicles[name].shift_end)}."
            )
        return None

    def _punctual(self) -> list[str]:
        return [name for name, start in self.start.items() if start <= self.last_start + TIME_TOLERANCE]

    def _overtime(self, name: str) -> float:
        return math.inf if math.isinf(self.end[name]) else self.end[name] - self.vehicles[name].shift_end
