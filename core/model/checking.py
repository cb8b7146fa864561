"""Rechecks a finished plan against its day. It shares no code with the solvers or with `pricing`."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise

from core.model.day import Day
from core.model.distances import unit_of
from core.model.messages import Message, kind_of
from core.model.plan import Plan, Route, Stop
from core.model.records import Customer
from core.model.stop_checking import SLACK, stop_faults
from core.model.underway.checking import changed_past, faults_under_way, is_past_help
from core.model.units import MINUTES_PER_HOUR


@dataclass(frozen=True)
class Violation:
    message: str
    vehicle: str = ""
    customer: str = ""

    @property
    def kind(self) -> str:
        return kind_of(self.message)


def check_plan(day: Day, plan: Plan) -> list[Violation]:
    """Every rule that the plan breaks. Leaving an order out breaks none."""
    if strangers := list(_unknown_names(day, plan)):
        return strangers
    found = [violation for route in plan.routes for violation in check_route(day, route)]
    found += _coverage(day, plan)
    cost = _true_cost(day, plan)
    if not found and abs(cost - plan.cost) > SLACK * max(1.0, abs(cost) / 100):
        message = Message(
            "broken.cost", "The plan costs {true:,.2f}, not {stated:,.2f}.", true=cost, stated=plan.cost
        )
        found.append(Violation(message))
    return found


def check_route(day: Day, route: Route) -> Iterator[Violation]:
    for fault in _route_faults(day, route):
        if not (day.is_under_way and is_past_help(day, route, fault.message, fault.customer)):
            yield fault
    for message, customer in faults_under_way(day, route) if day.is_under_way else ():
        yield Violation(message, route.vehicle, customer)


def _route_faults(day: Day, route: Route) -> Iterator[Violation]:
    name = route.vehicle
    for stop in route.stops:
        for message in stop_faults(day, name, day.customer[stop.customer], stop):
            yield Violation(message, name, stop.customer)
    yield from _time_faults(day, route)
    for trip, leaves in enumerate(route.trip_departures, 1):
        customers = [day.customer[stop.customer] for stop in route.stops if stop.trip == trip]
        yield from _trip_faults(day, name, customers, leaves)
    for message in _limit_faults(day, route):
        yield Violation(message, name)


def _time_faults(day: Day, route: Route) -> Iterator[Violation]:
    """Each leg has room for its driving, its parking and, if it holds it, the break."""
    name, vehicle = route.vehicle, day.fleet[route.vehicle]
    (first, last), (minutes, _) = day.shift(vehicle), _legs(day, route)
    if route.departure < first - SLACK:
        message = Message("broken.shift-start", "{vehicle} leaves before its shift starts.", vehicle=name)
        yield Violation(message, name)
    free_at, rest_at = route.departure, route.break_start
    first_left = min([free_at, *day.progress_of(name).departures])
    if rest_at is not None and first_left - SLACK <= rest_at <= free_at - vehicle.break_minutes + SLACK:
        rest_at = None  # It was taken on a trip that served nobody.
    for visit, leg in zip((*route.visits, None), minutes, strict=False):
        start, who = visit.start if visit else route.end, visit.customer if isinstance(visit, Stop) else ""
        parked = start - (day.parking(day.customer[who]) if who and leg > 0 else 0.0)
        room = _drivable(day, free_at, parked)
        if rest_at is not None and free_at - SLACK <= rest_at <= start - vehicle.break_minutes + SLACK:
            rested = rest_at + vehicle.break_minutes
            parked -= vehicle.break_minutes if rested > parked else 0.0
            room = _drivable(day, free_at, min(rest_at, parked)) + _drivable(day, rested, parked)
            rest_at = None
        if math.isinf(leg) and who:
            message = Message("broken.no-road", "No road leads to {who} from the stop before.", who=who)
            yield Violation(message, name, who)
        elif math.isinf(leg):
            message = Message(
                "broken.no-road-back", "No road leads {vehicle} back to its depot.", vehicle=name
            )
            yield Violation(message, name)
        elif room < leg - SLACK or parked < free_at - SLACK:
            where = who or Message("broken.its-depot", "its depot")
            message = Message(
                "broken.too-soon",
                "{vehicle} cannot be at {where} by {time:clock}.",
                vehicle=name,
                where=where,
                time=start,
            )
            yield Violation(message, name, who)
        free_at = start + (day.customer[who].service if who else vehicle.reload_minutes if visit else 0.0)
    if rest_at is not None and not (
        rest_at == day.progress_of(name).break_start and rest_at >= free_at - SLACK
    ):
        message = Message(
            "broken.break-in-service",
            "The break of {vehicle} falls inside a service or a reload.",
            vehicle=name,
        )
        yield Violation(message, name)
    if route.end < free_at - SLACK:
        message = Message("broken.early-end", "{vehicle} ends before its last stop does.", vehicle=name)
        yield Violation(message, name)
    elif route.end > last + SLACK:
        message = Message(
            "broken.shift-end",
            "{vehicle} ends at {end:clock}, after its shift ends at {last:clock}.",
            vehicle=name,
            end=route.end,
            last=last,
        )
        yield Violation(message, name)


def _drivable(day: Day, start: float, end: float) -> float:
    rows = sorted((row.start, row.speed_percent / 100) for row in day.traffic)
    spans = pairwise([(-math.inf, 1.0), *rows, (math.inf, 1.0)])
    return sum(pace * max(0.0, min(end, until) - max(start, since)) for (since, pace), (until, _) in spans)


def _trip_faults(day: Day, name: str, customers: list[Customer], leaves: float) -> Iterator[Violation]:
    ids = [customer.id for customer in customers]
    for place, customer in enumerate(customers):
        who = customer.id
        if customer.after and customer.after not in ids[:place]:
            message = Message(
                "broken.before-pickup",
                "{who} must come after {pickup} on the same trip.",
                who=who,
                pickup=customer.after,
            )
            yield Violation(message, name, who)
        if who in day.drop_of and day.drop_of[who] not in ids:
            message = Message(
                "broken.no-drop",
                "The goods from {who} must go to {drop} on the same trip.",
                who=who,
                drop=day.drop_of[who],
            )
            yield Violation(message, name, who)
        if leaves < (customer.ready or 0.0) - SLACK:
            message = Message(
                "broken.not-ready", "The trip to {who} leaves before its goods are ready.", who=who
            )
            yield Violation(message, name, who)
    for unit, capacity in day.fleet[name].capacities.items():
        loaded = sum(each.loads.get(unit, 0.0) for each in customers if not each.after)
        changes = (each.pickups.get(unit, 0.0) - each.loads.get(unit, 0.0) for each in customers)
        if (load := max(accumulate(changes, initial=loaded))) > capacity + SLACK:
            message = Message(
                "broken.capacity",
                "{vehicle} carries {load:amount} {unit} but takes {capacity:amount} {unit}.",
                vehicle=name,
                load=load,
                unit=unit,
                capacity=capacity,
            )
            yield Violation(message, name)


def _limit_faults(day: Day, route: Route) -> Iterator[str]:
    name, vehicle, on_duty = route.vehicle, day.fleet[route.vehicle], _on_duty(day, route)
    minutes, _ = _legs(day, route)
    empty_trips = set(day.progress_of(name).departures) - set(route.trip_departures)
    doors = sum(
        isinstance(visit, Stop) and leg > 0 for visit, leg in zip(route.visits, minutes, strict=False)
    )
    for column, value, limit in (
        ("max hours", (route.end - on_duty) / MINUTES_PER_HOUR, vehicle.max_hours),
        ("max stops", doors, vehicle.max_stops),
        ("max km", _driven(day, route)[1], vehicle.max_km),
        ("max trips", len(route.trip_departures) + len(empty_trips), vehicle.max_trips),
    ):
        if limit is not None and value > limit + SLACK:
            if column == "max km":
                unit = unit_of(day)
                column, value, limit = f"max {unit.name}", unit.number(value), unit.number(limit)
            yield Message(
                "broken.limit",
                "{vehicle} comes to {value:amount}, over its {column} of {limit:amount}.",
                vehicle=name,
                value=round(value, 2),
                column=column,
                limit=limit,
            )

    rest, rest_at = vehicle.break_minutes, route.break_start
    stretches = [route.end - on_duty] if rest_at is None else [rest_at - on_duty, route.end - rest_at - rest]
    if max(stretches) > vehicle.longest_stretch + SLACK:
        yield Message(
            "broken.no-break",
            "{vehicle} works {hours:amount} h without a break.",
            vehicle=name,
            hours=round(max(stretches) / MINUTES_PER_HOUR, 2),
        )
    if rest and (latest := vehicle.break_latest) is not None:
        earliest = vehicle.break_earliest or 0.0
        excused = route.end <= latest + SLACK or route.departure >= earliest + rest - SLACK
        if not excused and (rest_at is None or not earliest - SLACK <= rest_at <= latest + SLACK):
            yield Message(
                "broken.break-window",
                "{vehicle} cannot start its break between {earliest:clock} and {latest:clock}.",
                vehicle=name,
                earliest=earliest,
                latest=latest,
            )


def _unknown_names(day: Day, plan: Plan) -> Iterator[Violation]:
    for route in plan.routes:
        if route.vehicle not in day.fleet:
            message = Message(
                "broken.unknown-vehicle", "{vehicle} is not in the fleet.", vehicle=route.vehicle
            )
            yield Violation(message, route.vehicle)
        for customer in route.customers:
            if customer not in day.customer:
                message = Message(
                    "broken.unknown-order", "{who} is not among the day's orders.", who=customer
                )
                yield Violation(message, route.vehicle, customer)


def _coverage(day: Day, plan: Plan) -> Iterator[Violation]:
    for name, routes in Counter(route.vehicle for route in plan.routes).items():
        if routes > 1:
            message = Message(
                "broken.two-routes", "{vehicle} drives {count} routes.", vehicle=name, count=routes
            )
            yield Violation(message, name)
    listed = Counter(customer for route in plan.routes for customer in route.customers)
    listed.update(order.customer for order in plan.unserved)
    for customer in day.customer:
        if listed[customer] != 1:
            message = Message(
                "broken.coverage",
                "{who} appears {count} times in the plan.",
                who=customer,
                count=listed[customer],
            )
            yield Violation(message, customer=customer)
    sequences = plan.sequences
    empty = {route.vehicle for route in plan.empty_routes}
    for name, progress in day.progress.items():
        if progress.trips and name not in sequences and (progress.done or name not in empty):
            yield Violation(changed_past(name), name)
    for name, locked in day.locks.routes.items():
        if sequences.get(name, ()) != tuple(locked):
            message = Message(
                "broken.locked-route",
                "The route of {vehicle} is locked, and this plan changes it.",
                vehicle=name,
            )
            yield Violation(message, name)


def _legs(day: Day, route: Route) -> tuple[list[float], list[float]]:
    vehicle = day.fleet[route.vehicle]
    visits = (visit.customer if isinstance(visit, Stop) else vehicle.start_depot for visit in route.visits)
    path = [vehicle.start_depot, *visits, vehicle.last_depot]
    return day.travel.along([place for place in path if place is not None])


def _driven(day: Day, route: Route) -> tuple[float, float]:
    """Minutes and km. Only a vehicle that is out can have made detours, which no table shows."""
    minutes, km = map(sum, _legs(day, route))
    is_out = day.progress_of(route.vehicle).trips
    return (max(minutes, route.driving), max(km, route.km)) if is_out else (minutes, km)


def _on_duty(day: Day, route: Route) -> float:
    vehicle, left = day.fleet[route.vehicle], day.progress_of(route.vehicle).departures
    return day.shift(vehicle)[0] if vehicle.paid_from_shift_start else min([route.departure, *left])


def _true_cost(day: Day, plan: Plan) -> float:
    cost = sum(vehicle.idle_cost for vehicle in day.fleet.values())
    cost += sum(map(day.owed, day.customers))
    for route in plan.driven:
        vehicle = day.fleet[route.vehicle]
        minutes, km = _driven(day, route)
        cost += vehicle.fixed_cost - vehicle.idle_cost
        cost += vehicle.cost_per_hour * minutes / MINUTES_PER_HOUR + vehicle.cost_per_km * km
        hours = (route.end - _on_duty(day, route)) / MINUTES_PER_HOUR
        cost += vehicle.wage * hours
        if vehicle.overtime_after_hours is not None:
            cost += vehicle.overtime_per_hour * max(0.0, hours - vehicle.overtime_after_hours)
        for stop in route.stops:
            customer = day.customer[stop.customer]
            cost -= customer.fee
            if not day.is_bought(customer):
                cost += stop.discount + (
                    day.settings.cost_per_offer if stop.extension or stop.advance else 0.0
                )
    return cost
