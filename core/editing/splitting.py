"""Splitting an order that no vehicle has the room for."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import accumulate, pairwise

from core.editing.locks import without_dangling_locks
from core.editing.rows import free_name
from core.editing.tables import with_twin, without_lost_places
from core.model.day import Day
from core.model.errors import InputError
from core.model.messages import Message
from core.model.records import Customer, Vehicle
from core.model.units import LOAD_TOLERANCE

MOST_PARTS = 50


def is_too_large(day: Day, customer: str) -> bool:
    """Whether only its size keeps it off the vehicles that may serve it."""
    orders = [day.customer[each] for each in day.chain(customer)]
    roomy = {each.id for each in day.vehicles if _room(each, orders) == 1}
    names = (name for name, each in day.fleet.items() if each.id in roomy)
    fits = any(not any(day.refusal(name, order) for order in orders) for name in names)
    return not fits and len(_shares(day, customer)) > 1


def can_be_split(day: Day, customer: str) -> bool:
    return is_too_large(day, customer) and len(_shares(day, customer)) <= MOST_PARTS


def split_order(day: Day, customer: str) -> Day:
    """Parts `ID/1`, `ID/2`, … in the order's place, each a full load but the last. A pair is split alike.

    Goods, fee and service are shared out. Windows and everything else are the same for all parts.
    """
    shares = _shares(day, customer)
    if not 1 < len(shares) <= MOST_PARTS:
        message = Message(
            "split.no-use",
            "{who} cannot be split into 2 to {most} parts that each fit a vehicle.",
            who=customer,
            most=MOST_PARTS,
        )
        raise InputError(message)
    ids: dict[str, list[str]] = {}
    for whole in day.chain(customer):
        ids[whole] = []
        for _ in shares:
            ids[whole].append(free_name(f"{whole}/", {*day.place, *ids[whole]}))
            day = with_twin(day, ids[whole][-1], whole)
    parts = (_parts(each, shares, ids) if each.id in ids else [each] for each in day.customers)
    day = replace(day, customers=tuple(part for own in parts for part in own))
    return without_dangling_locks(without_lost_places(day))


def _shares(day: Day, customer: str) -> list[float]:
    """The largest vehicles are filled first, and each as often as it may leave."""
    orders = [day.customer[each] for each in day.chain(customer)]
    able = [each for name, each in day.fleet.items() if not any(day.refusal(name, order) for order in orders)]
    rooms = sorted((_room(each, orders) for each in able for _ in range(each.max_trips)), reverse=True)
    if not (rooms := [room for room in rooms if room > 0]):
        return [1.0]
    shares = list[float]()
    while (left := 1 - sum(shares)) > 1e-9 and len(shares) <= MOST_PARTS:
        shares.append(min(left, rooms[len(shares)] if len(shares) < len(rooms) else rooms[0]))
    return shares


def _room(vehicle: Vehicle, orders: list[Customer]) -> float:
    """The share of the orders that it takes."""
    rooms = [1.0]
    for unit, amount in (each for order in orders for each in (*order.loads.items(), *order.pickups.items())):
        if amount > (capacity := vehicle.capacities.get(unit, math.inf)) + LOAD_TOLERANCE:
            rooms.append((math.floor(capacity) if _is_count(amount, capacity) else capacity) / amount)
    return min(rooms)


def _is_count(amount: float, least: float) -> bool:
    return float(amount).is_integer() and least >= 1


def _parts(order: Customer, shares: list[float], ids: Mapping[str, list[str]]) -> list[Customer]:
    def shared_out(amount: float, digits: int) -> list[float]:
        marks = [round(amount * share, digits) for share in accumulate(shares[:-1])]
        return [round(end - start, 9) for start, end in pairwise([0.0, *marks, amount])]

    def goods(amounts: Mapping[str, float], part: int) -> dict[str, float]:
        return {unit: shared_out(amount, 7)[part] for unit, amount in amounts.items()}

    return [
        replace(
            order,
            id=name,
            after=ids[order.after][part] if order.after in ids else order.after,
            loads=goods(order.loads, part),
            pickups=goods(order.pickups, part),
            fee=shared_out(order.fee, 2)[part],
            service=shared_out(order.service, 1)[part],
            agreed_discount=shared_out(order.agreed_discount, 2)[part],
        )
        for part, name in enumerate(ids[order.id])
    ]
