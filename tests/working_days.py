"""Seeded small days under the rules of the working day, with numbers at which the rules bind."""

import math
import random
from dataclasses import replace
from itertools import pairwise

from core.model.day import Day
from core.model.records import Customer, Depot, Locks, Pace, Settings, Vehicle
from core.model.rules import Rule
from tests.random_days import dispatched, random_day


def working_day(seed, size=5, rules=tuple(Rule), locks_a_route=True):
    """States some of `rules`: few on one day, nearly all on another. Pairs bring pickups with them."""
    dice, day = random.Random(f"working {seed}"), random_day(seed, size)
    allowed, share = sorted(rules), dice.choice([0.15, 0.3, 0.5, 0.85])
    drawn = {rule for rule in allowed if dice.random() < share} | set(dice.sample(allowed, bool(allowed)))
    customers = [_order(dice, drawn, each) for each in day.customers]
    vehicles = tuple(_vehicle(dice, drawn, each) for each in day.vehicles)
    day = replace(
        day,
        customers=tuple(_paired(dice, customers) if Rule.PAIRS in drawn else customers),
        vehicles=vehicles,
        locks=Locks(stops=dict.fromkeys(day.locks.stops, vehicles[0].names[0])),
        depots=tuple(_depot(dice, each) if Rule.DEPOT_HOURS in drawn else each for each in day.depots),
        traffic=_traffic(dice) if Rule.TRAFFIC in drawn else (),
        settings=replace(
            day.settings,
            default_max_advance=dice.choice([0, 20, 40]) if Rule.ADVANCES in drawn else 0,
            offer_step=dice.choice([0, 0, 7, 10]),
        ),
    )
    return dispatched(day, dice) if locks_a_route and dice.random() < 0.3 else day


def long_round(size, **van):
    """One van, in the orders' own sequence, with all that makes a timing hard.

    Its break has no window, its stretches bind, traffic changes, and offers go either way.
    """
    dice = random.Random(size)
    orders = tuple(
        Customer(
            id=f"c{number}",
            latitude=50 + 0.03 * math.sin(angle := 2 * math.pi * number / size),
            longitude=8 + 0.05 * math.cos(angle),
            earliest=(opens := 420 + 500 * number // size + dice.randint(0, 60)),
            latest=opens + 150,
            service=420 / size,
        )
        for number in range(size)
    )
    van |= {"wage": 24, "cost_per_km": 0.3, "break_minutes": 30, "break_after_hours": 4.5}
    paces = ((420, 60), (540, 100), (660, 80), (720, 100), (900, 50))
    return Day(
        customers=orders,
        vehicles=(Vehicle(id="van", start_depot="depot", shift_start=400, shift_end=1200, **van),),
        depots=(Depot(id="depot", latitude=50, longitude=8),),
        traffic=tuple(Pace(start=start, speed_percent=percent) for start, percent in paces),
        settings=Settings(default_max_advance=30),
    )


def _order(dice, drawn, order):
    def sometimes(rule, share):
        return rule in drawn and dice.random() < share

    opens, windows = dice.randint(25, 150), []
    for _ in range(dice.choice([2, 2, 3]) if sometimes(Rule.WINDOWS, 0.6) else 1):
        windows.append((opens, opens + dice.choice([0, 10, 20, 40, 80])))
        opens = windows[-1][1] + dice.randint(10, 50)
    if dice.random() < 0.15:
        windows[-1] = windows[-1][0], None
    dice.shuffle(windows)
    columns = [("earliest" + suffix, "latest" + suffix) for suffix in ("", "_2", "_3")]
    changes = {
        column: time
        for pair, window in zip(columns, windows, strict=False)
        for column, time in zip(pair, window, strict=True)
    }
    changes |= {"required": dice.random() < 0.75, "service": dice.choice([0, 5, 10, 20])}
    if sometimes(Rule.ADVANCES, 0.6):
        changes["max_advance"] = dice.choice([10, 25, 60])
        if order.accepted and dice.random() < 0.6:
            changes |= {"agreed_extension": 0.0, "agreed_advance": 10.0}
    if sometimes(Rule.PICKUPS, 0.6):
        changes["pickups"] = {"kg": dice.randint(1, 8), "m3": dice.randint(0, 2)}
        changes["loads"] = dice.choice([order.loads, {"kg": 0, "m3": 0}])
    if sometimes(Rule.READY, 0.5):
        changes["ready"] = max(5, min(opens for opens, _ in windows) - dice.randint(10, 50))
    if sometimes(Rule.DOORS, 0.7):
        changes["stop_minutes"] = dice.choice([3, 8, 15])
    if sometimes(Rule.PRIORITY, 0.7):
        changes["priority"] = dice.choice(["high", "normal", "low"])
    return replace(order, **changes)


def _paired(dice, orders):
    """A pair, a chain of three or two pairs, mostly in the order of their windows."""
    shapes = [shape for shape in ([2], [2], [3], [2, 2]) if sum(shape) <= len(orders)]
    free = dice.sample(range(len(orders)), len(orders))
    for length in dice.choice(shapes):
        chain = sorted(
            (free.pop() for _ in range(length)), key=lambda n: orders[n].opens + dice.randint(0, 30)
        )
        for source, drop in pairwise(chain):
            goods = {"kg": dice.randint(1, 7), "m3": dice.randint(0, 2)}
            orders[source] = replace(orders[source], pickups=goods)
            orders[drop] = replace(orders[drop], loads=goods, after=orders[source].id)
    return orders


def _vehicle(dice, drawn, vehicle):
    changes = {"shift_end": dice.choice([220, 300, math.inf]), "count": dice.choice([vehicle.count, 2])}
    if dice.random() < 0.7:
        changes["skills"] = frozenset({"cold"})
    if Rule.WAGES in drawn:
        changes["wage"] = dice.choice([9, 24, 60])
    if Rule.OVERTIME in drawn:
        changes["overtime_after_hours"] = dice.choice([0.5, 1, 1.75])
        changes["overtime_per_hour"] = dice.choice([12, 45])
    if Rule.MAX_HOURS in drawn:
        changes["max_hours"] = dice.choice([1.5, 2, 2.75])
    if Rule.MAX_STOPS in drawn:
        changes["max_stops"] = dice.choice([1, 2, 2, 3, 3, 4])
    if Rule.MAX_KM in drawn:
        changes["max_km"] = dice.choice([50, 80, 120])
    if Rule.BREAK in drawn:
        changes |= _break(dice)
    if drawn & {Rule.WAGES, Rule.OVERTIME, Rule.MAX_HOURS, Rule.BREAK}:
        changes["paid_from_shift_start"] = dice.random() < 0.25
    if Rule.TRIPS in drawn:
        changes |= {"max_trips": dice.choice([2, 2, 3]), "reload_minutes": dice.choice([0, 5, 15])}
    if drawn & {Rule.TRIPS, Rule.PICKUPS}:
        changes["capacities"] = dice.choice([{"kg": 8}, {"kg": 10, "m3": 4}, {"kg": 12}])
    return replace(vehicle, **changes)


def _break(dice):
    """With a window, a longest stretch, or both."""
    changes, kind = {"break_minutes": dice.choice([10, 20, 30])}, dice.choice(["window", "stretch", "both"])
    if kind != "stretch":
        earliest = dice.randint(50, 120)
        changes |= {"break_earliest": earliest, "break_latest": earliest + dice.choice([0, 15, 40])}
    if kind != "window":
        changes["break_after_hours"] = dice.choice([0.75, 1, 1.5, 2])
    return changes


def _depot(dice, depot):
    return replace(depot, opens=dice.choice([None, 30, 55]), closes=dice.choice([None, 170, 210]))


def _traffic(dice):
    starts = sorted(dice.sample(range(10, 190, 5), dice.randint(1, 3)))
    speeds = [dice.choice([40, 50, 80, 125]), *dice.choices([50, 70, 100, 100, 160], k=2)]
    return tuple(Pace(start=start, speed_percent=speed) for start, speed in zip(starts, speeds, strict=False))
