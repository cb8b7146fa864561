"""How a plan differs from the routes that the drivers have."""

from collections.abc import Iterator
from typing import NamedTuple

from core.model.day import Day
from core.model.distances import unit_of
from core.model.messages import Message, joined
from core.model.plan import Plan, Route
from core.model.underway.tally import fetched_from

NOTICEABLE_MINUTES = 10.0


class Visit(NamedTuple):
    vehicle: str
    start: float


class CustomerChange(NamedTuple):
    customer: str
    """It is no longer among the day's orders if it was cancelled."""
    before: Visit | None
    after: Visit | None


class DriverChange(NamedTuple):
    vehicle: str
    added: tuple[str, ...]
    removed: tuple[str, ...]
    reordered: bool
    minutes: float
    """The most that one of its stops has moved. Negative is earlier."""


def customer_changes(day: Day, plan: Plan) -> list[CustomerChange]:
    """Of the stops not done: those that are new, gone, on another vehicle or at a noticeably other time."""
    before, after = _visits(day, plan)
    orders = (each for each in {**before, **after} if not fetched_from(day, each))
    changes = (CustomerChange(each, before.get(each), after.get(each)) for each in orders)
    return [
        each
        for each in changes
        if not (each.before and each.after)
        or each.before.vehicle != each.after.vehicle
        or abs(each.after.start - each.before.start) >= NOTICEABLE_MINUTES
    ]


def driver_changes(day: Day, plan: Plan) -> list[DriverChange]:
    """Of the vehicles whose drivers have to be told something."""
    before, after = _visits(day, plan)
    routes = {name: (list[str](), list[str]()) for name in day.fleet}
    for side, visits in enumerate((before, after)):
        for customer, visit in visits.items():
            routes[visit.vehicle][side].append(customer)
    changes = []
    for name, (old, new) in routes.items():
        kept = [each for each in new if each in old]
        change = DriverChange(
            name,
            added=tuple(each for each in new if each not in old),
            removed=tuple(each for each in old if each not in new),
            reordered=kept != [each for each in old if each in new],
            minutes=max((after[each].start - before[each].start for each in kept), key=abs, default=0.0),
        )
        if old != new or abs(change.minutes) >= NOTICEABLE_MINUTES:
            changes.append(change)
    return changes


def sheets_to_reprint(day: Day, plan: Plan) -> list[str]:
    """The vehicles whose routes have changed, and that have stops left."""
    working = {route.vehicle for route in plan.routes if not all(stop.done for stop in route.stops)}
    return [each.vehicle for each in driver_changes(day, plan) if each.vehicle in working]


def _visits(day: Day, plan: Plan) -> tuple[dict[str, Visit], dict[str, Visit]]:
    if not day.is_under_way:
        return {}, {}
    told = ((name, *call) for name in day.fleet for call in day.progress_of(name).told)
    planned = ((route.vehicle, stop.customer, stop.start) for route in plan.routes for stop in route.stops)
    before, after = (
        {customer: Visit(name, start) for name, customer, start in calls if customer not in day.done}
        for calls in (told, planned)
    )
    return before, after


def driver_change_in_words(day: Day, change: DriverChange) -> Message:
    def orders(stops: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(each for each in stops if not fetched_from(day, each))

    def sentences() -> Iterator[Message]:
        if change.vehicle in day.out_of_service:
            yield Message("change.out-of-service", "Out of service.")
        if broken := sorted({fetched_from(day, each) for each in change.added} - {""}):
            yield Message("change.fetches", "Fetches goods from {vehicles:list}.", vehicles=broken)
        if added := orders(change.added):
            yield Message("change.added", "Also serves {orders:list}.", orders=added)
        if removed := orders(change.removed):
            yield Message("change.removed", "No longer serves {orders:list}.", orders=removed)
        if change.reordered:
            yield Message("change.reordered", "The stops come in a new order.")
        if change.minutes >= NOTICEABLE_MINUTES:
            yield Message("change.later", "Up to {minutes:.0f} min later.", minutes=change.minutes)
        elif change.minutes <= -NOTICEABLE_MINUTES:
            yield Message("change.earlier", "Up to {minutes:.0f} min earlier.", minutes=-change.minutes)

    return joined(*sentences())


def empty_route_in_words(day: Day, route: Route) -> Message:
    distance = unit_of(day).distance(route.km)
    if route.vehicle in day.out_of_service:
        return Message(
            "empty.broken", "Broke down before its first stop, after {distance}.", distance=distance
        )
    return Message(
        "empty.turned-back",
        "Left at {departure:clock}, with no stop to serve now. It ends at {end:clock}, after {distance}.",
        departure=route.departure,
        end=route.end,
        distance=distance,
    )


def customer_change_in_words(day: Day, change: CustomerChange) -> Message:
    before, after = change.before, change.after
    if change.customer not in day.customer:
        return Message("change.cancelled", "Cancelled.")
    if after is None:
        return Message("change.left-out", "On no route now.")
    if before is None:
        return Message("change.new", "New: {vehicle} comes at {start:clock}.", **after._asdict())
    if before.vehicle == after.vehicle:
        return Message(
            "change.time", "At {start:clock}, not {was:clock}.", start=after.start, was=before.start
        )
    return Message(
        "change.vehicle",
        "{vehicle} comes at {start:clock}, not {other} at {was:clock}.",
        **after._asdict(),
        other=before.vehicle,
        was=before.start,
    )
