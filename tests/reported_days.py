"""A day that is reported on in several steps, and what must hold from each step to the next.

The checks read plans as JSON, so they share nothing with the code that keeps the past.
"""

import random
from dataclasses import replace
from typing import NamedTuple

import pytest

from core.model.starting import with_starting_terms
from tests.days_under_way import street
from tests.random_days import random_day
from tests.working_days import working_day

SECOND = 1 / 60


class Report(NamedTuple):
    now: int
    kind: str
    """`late`, `broken`, `fetch`, `cancel`, `done`, or `clock` for none but the time."""
    who: str = ""
    minutes: int = 0


def some_day(seed):
    """Every third lies along a street, where the distance between any two points is known."""
    if seed % 3 == 0:
        dice = random.Random(seed)
        day = street(**{f"c{n}": dice.choice([-1, 1]) * dice.randint(5, 70) for n in range(7)})
        opening = (480.0 + dice.randint(20, 200) for _ in day.customers)
        orders = (
            replace(c, earliest=at, latest=at + 40) for c, at in zip(day.customers, opening, strict=True)
        )
        van = replace(day.vehicles[0], max_trips=dice.choice([1, 3]), wage=dice.choice([0.0, 30.0]))
        return replace(day, customers=tuple(orders), vehicles=(van,))
    day = (working_day if seed % 6 != 1 else random_day)(seed, size=7)
    return replace(day, settings=with_starting_terms(day.settings)) if seed % 2 else day


def next_report(plan, dice):
    routes = plan["routes"] + plan.get("empty_routes", [])
    now = int(plan.get("now") or min(route["departure"] for route in routes)) + dice.choice([4, 12, 25, 45])
    running = [route for route in routes if route["vehicle"] not in plan.get("out_of_service", ())]
    ahead = [stop["customer"] for route in running for stop in route["stops"] if stop["start"] >= now]
    due = [
        stop for route in running for stop in route["stops"] if not stop["done"] and stop["start"] < now - 2
    ]
    match kind := dice.choice(["late", "broken", "fetch", "cancel", "cancel", "done", "clock"]):
        case "late" | "broken" | "fetch" if running:
            return Report(now, kind, dice.choice(running)["vehicle"], dice.choice([5, 20, 70]))
        case "cancel" if ahead:
            return Report(now, kind, dice.choice([ahead[0], dice.choice(ahead)]))
        case "done" if due:
            stop = dice.choice(due)
            return Report(now, kind, stop["customer"], int(stop["start"]) + 2)
    return Report(now, "clock")


def assert_past_is_kept(day, before, report, after):
    """`day` is as it was first planned. `before` and `after` are the plans round the `report`."""
    now, visits = report.now, _visits(after)
    assert after["now"] == now
    routes = {route["vehicle"]: route for route in after["routes"] + after["empty_routes"]}
    for old in before["routes"] + before.get("empty_routes", []):
        name, stops = old["vehicle"], old["stops"]
        # From the stop that a driver reports, the times of that route are no longer as planned.
        until = min(
            [now, *(s["start"] for s in stops if report.kind == "done" and s["customer"] == report.who)]
        )
        for stop in stops:
            who, left = stop["customer"], old["trip_departures"][stop["trip"] - 1]
            if stop["done"] or stop["start"] < until:
                assert visits[who] == (name, pytest.approx(stop["start"]), pytest.approx(left), True), who
            elif who in visits and left < until and name not in after["out_of_service"]:
                order = day.customer.get(who)
                if order and any(order.loads.values()) and not order.after and not _is_fetched(who, before):
                    assert visits[who][0] == name, f"the goods for {who} jumped"
        assert name in routes or old["departure"] >= until, f"{name} had left"
        if old["break_start"] is not None and old["break_start"] < until:
            assert routes[name]["break_start"] == pytest.approx(old["break_start"])
        if old["end"] < until and len(routes[name]["stops"]) == len(stops):
            assert (routes[name]["km"], routes[name]["end"]) == pytest.approx((old["km"], old["end"]))
    was_due = {who for who, (_, start, _, done) in _visits(before).items() if done or start < now}
    for who, (name, start, _, done) in visits.items():
        assert who in was_due if done else start >= now - SECOND and name not in after["out_of_service"], who
    if report.kind == "done":
        assert visits[report.who][1] == report.minutes


def assert_no_van_jumps(day, before, now, after):
    """On a street: a van that kept to `before` until `now` still has to drive to its next stop."""
    if "depot" not in day.place or day.minutes_table is not day.km_table:
        return
    far = dict(zip(day.km_table.ids, day.km_table.values[day.km_table.index["depot"]], strict=True))
    table, index = day.km_table.values, day.km_table.index
    east = max(far, key=far.get)
    at = {each: far[east] - table[index[east], index[each]] for each in far}
    for old in before["routes"]:
        new = next((each for each in after["routes"] if each["vehicle"] == old["vehicle"]), {"stops": []})
        past = [each for each in old["stops"] if each["start"] < now]
        ahead = [each for each in new["stops"] if not each["done"]]
        heading = old["stops"][len(past) :][:1]
        left = past[-1]["start"] + 10 if past else old["departure"]
        places = [each["customer"] for each in (*past[-1:], *heading, *ahead[:1])]
        is_plain_leg = heading and heading[0]["trip"] == (past[-1]["trip"] if past else 1)
        if ahead and is_plain_leg and before.get("now", 0) <= left < now and at.keys() >= {*places}:
            here, there = at[past[-1]["customer"]] if past else 0.0, at[heading[0]["customer"]]
            driven = min(now - heading[0]["arrival"] + abs(there - here), abs(there - here))
            position = here + max(0.0, driven) * (1 if there > here else -1)
            assert ahead[0]["start"] >= now + abs(at[ahead[0]["customer"]] - position) - SECOND


def _visits(plan):
    return {
        stop["customer"]: (
            route["vehicle"],
            stop["start"],
            route["trip_departures"][stop["trip"] - 1],
            stop["done"],
        )
        for route in plan["routes"]
        for stop in route["stops"]
    }


def _is_fetched(order, plan):
    return any(each.startswith(f"{order} from ") for each in _visits(plan))
