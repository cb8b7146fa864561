"""Moving stops by hand, and finding where one fits best."""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, pairwise

from core.editing.draft import Draft
from core.model.checking import check_route
from core.model.day import Day
from core.model.errors import InputError
from core.model.evaluation import evaluate_route, lawful_route
from core.model.least_cost import LeastCost
from core.model.messages import Message
from core.model.plan import Route, Stop
from core.model.units import TIME_TOLERANCE

MOST_SPREADS = 3_000
"""Paired orders that could be spread over a route in more ways than this are tried only side by side."""
MOST_SECONDS_FOR_PLACES = 4.0
"""After this long, each vehicle that is left gets one trial: its most promising place."""

Stops = tuple[str, ...]


@dataclass(frozen=True)
class Slot:
    """A place on a route: ahead of the stop `before`, or at the end. No vehicle means unserved."""

    vehicle: str | None
    before: str | None = None
    route: Stops = ()
    """The whole new route, where the places of an order's partners have been chosen too."""


@dataclass(frozen=True)
class Effect:
    """What a move would do."""

    cost: float
    broken_rules: tuple[str, ...]


@dataclass(frozen=True)
class Placement:
    slot: Slot
    number: int
    """The stop's number on its new route, from 1."""
    stop: Stop
    cost: float
    """The change in the plan's cost."""


def move(draft: Draft, customers: Sequence[str], slot: Slot) -> Draft:
    """Any move is made, even one that breaks a rule, unless a lock forbids it.

    An order's partners go with it, right before or after it, unless they are in order on that route already.
    """
    changed = _changed_routes(draft, customers, slot)
    return draft.with_routes(draft.sequences | changed) if changed else draft


def effect(draft: Draft, customers: Sequence[str], slot: Slot) -> Effect:
    """Prices only the routes that change, so that it can follow the pointer on a large day."""
    day, before = draft.day, draft.sequences
    known = {violation.message for violation in draft.violations}
    cost, broken = 0.0, []
    for vehicle, route in _changed_routes(draft, customers, slot).items():
        cost += _cost(draft, vehicle, route) - _cost(draft, vehicle, before.get(vehicle, ()))
        if route:
            broken += [fault.message for fault in check_route(day, draft.route(vehicle, route))]
    return Effect(cost, tuple(message for message in broken if message not in known))


def shifted(draft: Draft, customer: str, places: int) -> Slot:
    """The slot some places later on the same route, or earlier if `places` is negative."""
    vehicle, place = draft.position[customer]
    others = [each for each in draft.sequences[vehicle] if each != customer]
    place, partners = max(0, place + places), draft.day.chain(customer)
    # A pair keeps its order, so to pass a partner is to push it along.
    while places > 0 and place < len(others) and others[place - 1] in partners:
        place += 1
    while places < 0 and place > 0 and others[place] in partners:
        place -= 1
    return Slot(vehicle, others[place] if place < len(others) else None)


def cheapest_places(draft: Draft, customer: str) -> list[Placement]:
    """The best lawful place on each vehicle for the order, with its partners, cheapest first."""
    day, sequences = draft.day, draft.sequences
    if customer in day.done:
        return []
    chain = [each for each in day.chain(customer) if each not in day.done]
    others = {
        name: tuple(each for each in sequences.get(name, ()) if each not in chain) for name in day.fleet
    }
    sources = {draft.position[each][0] for each in chain if each in draft.position}
    leaving = {
        name: _cost(draft, name, others[name]) - _cost(draft, name, sequences[name]) for name in sources
    }
    found, idle_kinds, deadline = [], set(), time.monotonic() + MOST_SECONDS_FOR_PLACES
    for name, vehicle in day.fleet.items():
        if name in day.locks.routes or any(day.refusal(name, day.customer[each]) for each in chain):
            continue
        if not others[name]:
            if vehicle.id in idle_kinds:
                continue
            idle_kinds.add(vehicle.id)
        if route := _cheapest_route(day, name, others[name], chain, deadline):
            route = draft.route(name, route.customers) if draft.rigid else route
            stops, place = route.customers, route.customers.index(customer)
            before = next((each for each in stops[place:] if each not in chain), None)
            cost = _own_cost(day, route) - _cost(draft, name, sequences.get(name, ()))
            cost += sum(change for source, change in leaving.items() if source != name)
            slot = Slot(name, before, stops if len(chain) > 1 else ())
            found.append(Placement(slot, place + 1, route.stops[place], cost))
    return sorted(found, key=lambda placement: placement.cost)


def _cheapest_route(day: Day, name: str, others: Stops, chain: list[str], deadline: float) -> Route | None:
    past = tuple(each for each in others if each in day.done)
    trials = [(*past, *stops) for stops in _insertions(others[len(past) :], chain)]
    # The bound knows nothing of a vehicle that is out already, nor of stops that may be late.
    least_cost = (lambda _: -math.inf) if day.is_under_way else LeastCost(day, name, [*others, *chain])
    best, to_beat = None, math.inf
    most_late = _lateness(evaluate_route(day, name, others)) if day.is_under_way and others else 0.0
    for bound, stops in sorted((least_cost(stops), stops) for stops in trials):
        if bound >= to_beat:
            break
        route = lawful_route(day, name, stops)
        if route and _own_cost(day, route) < to_beat and _lateness(route) <= most_late + TIME_TOLERANCE:
            best, to_beat = route, _own_cost(day, route)
        if time.monotonic() > deadline:
            break
    return best


def _lateness(route: Route) -> float:
    return sum(stop.late for stop in route.stops)


def _insertions(others: Stops, chain: list[str]) -> Iterator[Stops]:
    gaps = range(len(others) + 1)
    if math.comb(len(others) + len(chain), len(chain)) > MOST_SPREADS:
        yield from ((*others[:gap], *chain, *others[gap:]) for gap in gaps)
        return
    for chosen in combinations_with_replacement(gaps, len(chain)):
        stops = list(others)
        for gap, customer in zip(reversed(chosen), reversed(chain), strict=True):
            stops.insert(gap, customer)
        yield tuple(stops)


def _changed_routes(draft: Draft, customers: Sequence[str], slot: Slot) -> dict[str, Stops]:
    day, before = draft.day, draft.sequences
    partners = (each for customer in customers for each in day.chain(customer) if each not in day.done)
    moving = dict.fromkeys([*customers, *partners])
    sources = {draft.position[customer][0] for customer in moving if customer in draft.position}
    after = {name: tuple(each for each in before[name] if each not in moving) for name in sources}
    if slot.vehicle is not None:
        route = before.get(slot.vehicle, ())
        place = route.index(slot.before) if slot.before in route else len(route)
        head, tail = (
            [each for each in part if each not in customers] for part in (route[:place], route[place:])
        )
        after[slot.vehicle] = slot.route or _with_partners(day, [*head, *customers, *tail], customers)
    changed = {name: route for name, route in after.items() if route != before.get(name, ())}
    _respect_locks(day, list(moving), slot, changed)
    return changed


def _with_partners(day: Day, stops: list[str], moved: Sequence[str]) -> Stops:
    for customer in moved:
        chain = day.chain(customer)
        own = chain.index(customer)
        for drop, pickup in pairwise(chain[own::-1]):
            if pickup not in stops[: stops.index(drop)]:
                stops = [each for each in stops if each != pickup]
                stops.insert(stops.index(drop), pickup)
        for pickup, drop in pairwise(chain[own:]):
            if drop not in stops[stops.index(pickup) :]:
                stops = [each for each in stops if each != drop]
                stops.insert(stops.index(pickup) + 1, drop)
    return tuple(stops)


def _respect_locks(day: Day, customers: Sequence[str], slot: Slot, changed: dict[str, Stops]) -> None:
    if locked := sorted(changed.keys() & day.locks.routes.keys()):
        raise InputError(
            Message(
                "move.route-locked",
                "The route of {vehicle} is locked. Unlock it to change it.",
                vehicle=locked[0],
            )
        )
    for customer in customers:
        if customer in day.done:
            raise InputError(Message("move.done", "{who} is done, and stays where it is.", who=customer))
        if (vehicle := day.locks.stops.get(customer, slot.vehicle)) != slot.vehicle:
            raise InputError(
                Message(
                    "move.stop-locked",
                    "{who} is locked to {vehicle}. Unlock it to move it.",
                    who=customer,
                    vehicle=vehicle,
                )
            )


def _cost(draft: Draft, vehicle: str, customers: Sequence[str]) -> float:
    if not customers:
        return draft.day.fleet[vehicle].idle_cost
    return _own_cost(draft.day, draft.route(vehicle, customers))


def _own_cost(day: Day, route: Route) -> float:
    """What is owed wherever the order goes, no move changes."""
    return route.costs.total - sum(day.owed(day.customer[each]) for each in route.customers)
