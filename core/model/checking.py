"""Rechecks a finished plan against its day. It shares no code with the solvers or with `pricing`."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from core.model.day import Day
from core.model.plan import Plan, Route, Stop
from core.model.records import Customer
from core.model.units import MINUTES_PER_HOUR, amount, clock

# Looser than the solvers' tolerances, so that rounding alone never fails a plan.
SLACK = 1e-4


@dataclass(frozen=True)
class Violation:
    message: str
    vehicle: str = ""
    customer: str = ""


def check_plan(day: Day, plan: Plan) -> list[Violation]:
    """Every rule that the plan breaks. Leaving an order out breaks none."""
    if strangers := list(_unknown_names(day, plan)):
        return strangers
    found = [violation for route in plan.routes for violation in check_route(day, route)]
    found += _coverage(day, plan)
    cost = _true_cost(day, plan)
    if not found and abs(cost - plan.cost) > SLACK * max(1.0, abs(cost) / 100):
        found.append(Violation(f"The plan costs {cost:,.2f}, not {plan.cost:,.2f}."))
    return found


def check_route(day: Day, route: Route) -> Iterator[Violation]:
    name, vehicle = route.vehicle, day.fleet[route.vehicle]
    minutes, _ = _legs(day, route)
    if route.departure < vehicle.shift_start - SLACK:
        yield Violation(f"{name} leaves before its shift starts.", name)
    free_at = route.departure
    for stop, leg in zip(route.stops, minutes, strict=False):
        customer = day.customer[stop.customer]
        for message in _stop_faults(day, name, customer, stop, arrival=free_at + leg):
            yield Violation(message, name, customer.id)
        free_at = stop.start + customer.service
    end = free_at + sum(minutes[len(route.stops) :])
    if math.isinf(end):
        yield Violation(f"No road leads {name} back to its depot.", name)
    elif end > vehicle.shift_end + SLACK:
        yield Violation(
            f"{name} ends at {clock(end)}, after its shift ends at {clock(vehicle.shift_end)}.", name
        )
    for unit, capacity in vehicle.capacities.items():
        load = sum(day.customer[stop.customer].loads.get(unit, 0.0) for stop in route.stops)
        if load > capacity + SLACK:
            yield Violation(
                f"{name} carries {amount(load)} {unit} but takes {amount(capacity)} {unit}.", name
            )


def _stop_faults(day: Day, vehicle: str, customer: Customer, stop: Stop, arrival: float) -> Iterator[str]:
    who = customer.id
    if refusal := day.refusal(vehicle, customer):
        yield f"{vehicle} may not serve {who}: it {refusal}."
    if math.isinf(arrival):
        yield f"No road leads to {who} from the stop before."
    elif stop.start < max(arrival, customer.opens) - SLACK:
        yield f"{who} starts before the vehicle arrives or the window opens."
    bought = 0.0 if customer.accepted else stop.extension
    last_start = day.deadline(customer) + (min(bought, day.tariff(customer).reach) if bought else 0.0)
    if stop.start > last_start + SLACK:
        yield f"{who} would start at {clock(stop.start)}, and cannot start after {clock(last_start)}."
    elif customer.accepted:
        if (stop.extension, stop.discount) != (customer.agreed_extension, customer.agreed_discount):
            yield f"{who} does not get the offer that they accepted."
    elif stop.extension or stop.discount:
        yield from _offer_faults(day, customer, stop)


def _offer_faults(day: Day, customer: Customer, stop: Stop) -> Iterator[str]:
    who, tariff = customer.id, day.tariff(customer)
    if not 0 < stop.extension <= tariff.max_extension + SLACK:
        yield f"{who} cannot be extended by {amount(stop.extension)} min."
    if tariff.step and abs(math.remainder(stop.extension, tariff.step)) > SLACK:
        yield f"The extension of {who} is not a whole number of {amount(tariff.step)}-minute steps."
    if abs(stop.discount - stop.rate * stop.extension / MINUTES_PER_HOUR) > SLACK:
        yield f"The discount of {who} is not its rate times its extension."
    if not tariff.smallest_discount - SLACK <= stop.discount <= tariff.largest_discount + SLACK:
        yield f"The discount of {who} is outside the limits set for discounts."

    # The customer answers the bare rate. The margin and a top-up to the smallest discount are gifts on top.
    bare_rate = stop.rate / (1 + tariff.margin)
    shortest, _ = tariff.curve.answers(bare_rate - 1e-9, tariff.max_extension)
    _, longest = tariff.curve.answers(bare_rate + 1e-9, tariff.max_extension)
    topped_up = tariff.smallest_discount > 0 and stop.discount <= tariff.smallest_discount + SLACK
    if stop.extension > longest + SLACK:
        yield f"{who} would refuse {amount(stop.extension)} min at {amount(stop.rate)} an hour."
    elif stop.extension + tariff.step < shortest - SLACK and not topped_up:
        yield f"At {amount(stop.rate)} an hour {who} would choose a longer extension."


def _unknown_names(day: Day, plan: Plan) -> Iterator[Violation]:
    for route in plan.routes:
        if route.vehicle not in day.fleet:
            yield Violation(f"{route.vehicle} is not in the fleet.", route.vehicle)
        for customer in route.customers:
            if customer not in day.customer:
                yield Violation(f"{customer} is not among the day's orders.", route.vehicle, customer)


def _coverage(day: Day, plan: Plan) -> Iterator[Violation]:
    for name, routes in Counter(route.vehicle for route in plan.routes).items():
        if routes > 1:
            yield Violation(f"{name} drives {routes} routes.", name)
    listed = Counter(customer for route in plan.routes for customer in route.customers)
    listed.update(order.customer for order in plan.unserved)
    for customer in day.customer:
        if listed[customer] != 1:
            yield Violation(f"{customer} appears {listed[customer]} times in the plan.", customer=customer)
    sequences = plan.sequences
    for name, locked in day.locks.routes.items():
        if sequences.get(name, ()) != tuple(locked):
            yield Violation(f"The route of {name} is locked, and this plan changes it.", name)


def _legs(day: Day, route: Route) -> tuple[list[float], list[float]]:
    vehicle = day.fleet[route.vehicle]
    path = [vehicle.start_depot, *route.customers, vehicle.last_depot]
    return day.travel.along([place for place in path if place is not None])


def _true_cost(day: Day, plan: Plan) -> float:
    cost = sum(vehicle.idle_cost for vehicle in day.fleet.values())
    cost += sum(customer.agreed_discount for customer in day.customers if customer.accepted)
    for route in plan.routes:
        vehicle = day.fleet[route.vehicle]
        minutes, km = _legs(day, route)
        cost += vehicle.fixed_cost - vehicle.idle_cost
        cost += vehicle.cost_per_hour * sum(minutes) / MINUTES_PER_HOUR + vehicle.cost_per_km * sum(km)
        for stop in route.stops:
            customer = day.customer[stop.customer]
            cost += (0.0 if customer.accepted else stop.discount) - customer.fee
    return cost
