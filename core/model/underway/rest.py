"""The rest of a day as an ordinary day.

A vehicle that is out keeps its true hours, so wages, overtime and the break need no new rule. Its past is one
stop, the *anchor*, which starts when its duty did, lasts until it is free, and is left from where it stands.
Every window can be overrun at a steep price, so that a late order stays on its vehicle.
"""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from core.model.curve import Curve, Segment
from core.model.day import Day
from core.model.records import OPEN_END, Customer, Depot, Locks, Settings, Vehicle
from core.model.tariff import Offer
from core.model.travel import TravelTable
from core.model.underway.whereabouts import Whereabouts, is_loaded_at_depot, ways_from
from core.model.units import MINUTES_PER_DAY, MINUTES_PER_HOUR, TIME_TOLERANCE

BEYOND_OFFERS = 20
"""How much dearer a minute is once no offer could buy it."""

Fleet = Mapping[str, Whereabouts | None]


def anchor_of(name: str) -> str:
    """With a character that no id can hold."""
    return f"\0past {name}"


def home_of(name: str) -> str:
    """Each vehicle has its own copy of its start depot, whose ways out are its own."""
    return f"\0home {name}"


def rest_of(
    day: Day, fleet: Fleet, customers: Sequence[Customer], late_rate: float, offers: Mapping[str, Offer]
) -> Day:
    """For those vehicles and orders. It does not say who may serve whom.

    `late_rate` is per hour, and counts from the ends of the windows as `offers` move them.
    """
    out = {name: where for name, where in fleet.items() if where}
    vehicles = {name: _vehicle(day, name, where) for name, where in fleet.items()}
    # Only a time at which the goods are ready keeps an order off a trip that has left.
    waits = any(vehicles[name].max_trips > 1 for name in out) or any(
        each.shift_start < (day.now or 0.0) for name, each in vehicles.items() if name not in out
    )
    on_board = frozenset[str]().union(*(day.progress_of(name).loaded for name in out))
    orders = [_order(day, each, offers.get(each.id, Offer()), each.id in on_board) for each in customers]
    for number, customer in enumerate(customers if waits else ()):
        if customer.id not in on_board and (is_loaded_at_depot(day, customer) or not out):
            ready = max(customer.ready or 0.0, (day.now or 0.0) + TIME_TOLERANCE)
            orders[number] = replace(orders[number], ready=ready)
    anchors = [_anchor(day, vehicles[name], where) for name, where in out.items()]
    minutes, km = _tables(day, fleet, [each.id for each in customers])
    return Day(
        customers=(*orders, *anchors),
        vehicles=tuple(vehicles.values()),
        depots=tuple(Depot(id=each) for each in minutes.ids[len(orders) + len(anchors) :]),
        curves={each.curve: _curve(float(each.curve), late_rate) for each in orders},
        settings=Settings(default_max_extension=0.0),
        minutes_table=minutes,
        km_table=km,
        locks=Locks(stops={anchor_of(name): name for name in out}),
        traffic=day.traffic,
    )


def _curve(reach: float, rate: float) -> Curve:
    beyond = Segment(reach, BEYOND_OFFERS * rate)
    return Curve((Segment(0.0, rate), beyond) if reach else (beyond,))


def _order(day: Day, customer: Customer, offer: Offer, on_board: bool) -> Customer:
    """Its curve goes by the minutes that an offer could still buy."""
    ends: list[Any] = [end for window in day.windows(customer) for end in window]
    ends[0] -= offer.advance
    ends[-1] += max(0.0, offer.extension - day.shortfall(customer))
    reach = max(0.0, day.last_start(customer) - ends[-1]) if ends[-1] < math.inf else 0.0
    names = ("earliest", "latest", "earliest_2", "latest_2", "earliest_3", "latest_3")
    return Customer(
        id=customer.id,
        **{name: end for name, end in zip(names, ends, strict=False) if end < math.inf},
        service=customer.service,
        stop_minutes=day.parking(customer),
        loads=customer.loads,
        pickups=customer.pickups,
        after="" if customer.after in day.done else customer.after,
        ready=None if on_board else customer.ready,
        max_extension=MINUTES_PER_DAY,
        max_advance=day.advance_tariff(customer).reach,
        curve=repr(float(reach)),
    )


def _anchor(day: Day, vehicle: Vehicle, where: Whereabouts) -> Customer:
    collected = Counter[str]()
    for call in where.trips[-1].done:
        if call.customer not in day.drop_of:  # The goods of a pair count as the load of its drop.
            collected.update(day.customer[call.customer].pickups)
    return Customer(
        id=anchor_of(vehicle.id),
        earliest=vehicle.shift_start,
        latest=vehicle.shift_start,
        service=where.free_at - vehicle.shift_start,
        pickups=dict(collected),
    )


def _vehicle(day: Day, name: str, where: Whereabouts | None) -> Vehicle:
    vehicle, progress, now = day.fleet[name], day.progress_of(name), day.now or 0.0
    start, end = day.shift(vehicle)
    vehicle = replace(
        vehicle,
        id=name,
        count=1,
        start_depot=home_of(name),
        end_depot=vehicle.last_depot or OPEN_END,
        shift_start=start,
        shift_end=end,
    )
    if where is None:
        stays_on_duty = vehicle.paid_from_shift_start and day.has_route_rules and progress.held_until <= now
        return (
            vehicle if stays_on_duty else replace(vehicle, shift_start=max(start, now, progress.held_until))
        )
    departure = progress.departures[0]
    vehicle = replace(
        vehicle,
        shift_start=min(start, departure) if vehicle.paid_from_shift_start else departure,
        paid_from_shift_start=True,
        fixed_cost=0.0,
        idle_cost=0.0,
        max_stops=None if vehicle.max_stops is None else max(0, vehicle.max_stops - where.doors),
        max_km=None if vehicle.max_km is None else max(0.0, vehicle.max_km - where.driven.km),
        max_trips=where.trips_left + 1,
    )
    if name in day.out_of_service:
        return _without_break(vehicle)
    return _with_break_left(vehicle, progress.break_start, departure, where.free_at)


def _without_break(vehicle: Vehicle) -> Vehicle:
    return replace(vehicle, break_minutes=0.0, break_earliest=None, break_latest=None, break_after_hours=None)


def _with_break_left(vehicle: Vehicle, taken: float | None, departure: float, free_at: float) -> Vehicle:
    """A break that is overdue is taken at once."""
    length, stretch, latest = vehicle.break_minutes, vehicle.longest_stretch, vehicle.break_latest
    without = _without_break(vehicle)
    if not length:
        return vehicle
    if taken is not None:
        return replace(without, shift_end=min(vehicle.shift_end, taken + length + stretch))
    if latest is not None and departure >= (vehicle.break_earliest or 0.0) + length - TIME_TOLERANCE:
        latest = None
        hours = stretch / MINUTES_PER_HOUR
        vehicle = (
            replace(without, break_minutes=length, break_after_hours=hours) if hours < math.inf else without
        )
    if (worked := free_at - vehicle.shift_start) > stretch:
        vehicle = replace(vehicle, break_after_hours=worked / MINUTES_PER_HOUR)
    if latest is not None and latest < free_at:
        vehicle = replace(vehicle, break_earliest=free_at, break_latest=free_at)
    return vehicle


def _tables(day: Day, fleet: Fleet, orders: list[str]) -> tuple[TravelTable, TravelTable]:
    out = {name: where for name, where in fleet.items() if where}
    ends = dict.fromkeys(filter(None, (day.fleet[name].last_depot for name in fleet)))
    real = {
        **{each: each for each in orders},
        **{anchor_of(name): where.place for name, where in out.items()},
        **{home_of(name): day.fleet[name].start_depot for name in fleet},
        **{each: each for each in ends},
    }
    index, places = {each: number for number, each in enumerate(real)}, list(real.values())
    minutes, km = day.travel.between(places, places)

    def numbers(ids: Iterable[str]) -> list[int]:
        return [index[each] for each in ids if each in index]

    for name, where in out.items():
        anchor, home = index[anchor_of(name)], index[home_of(name)]
        minutes[anchor], km[anchor] = ways_from(day, where, places)
        if where.is_back:
            minutes[anchor, : len(orders)] = np.inf
        minutes[home, numbers(day.progress_of(name).loaded)] = np.inf
        if not where.trips_left:
            minutes[home, : len(orders)] = np.inf
    for name in out:
        anchor, home = index[anchor_of(name)], index[home_of(name)]
        minutes[:, anchor] = np.inf
        minutes[[home, anchor], anchor] = km[[home, anchor], anchor] = 0.0
    return TravelTable(tuple(real), minutes), TravelTable(tuple(real), km)
