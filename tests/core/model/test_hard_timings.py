"""Routes whose exact timing would take too long: the work is capped, and nothing false is claimed."""

import math
import random
from dataclasses import replace

import pytest

from core.model import obstacles
from core.model.checking import check_route
from core.model.evaluation import evaluate_plan, evaluate_route
from core.model.exact import simplices, timing
from core.model.exact.schedule import cheapest_schedule, has_schedule
from core.model.records import Locks
from core.model.rules import Rule
from core.solve.protocol.messages import Bound
from core.solve.runtime.incumbent import Incumbent
from tests import brute_force
from tests.working_days import long_round, working_day

TIMED = {Rule.WAGES, Rule.ADVANCES, Rule.TRAFFIC, Rule.TRIPS, Rule.BREAK, Rule.MAX_HOURS, Rule.OVERTIME}


@pytest.fixture
def no_allowance(monkeypatch):
    for name in ("WORK_FOR_A_PASS", "WORK_FOR_A_STOP", "WORK_TO_PRUNE", "CROWD"):
        monkeypatch.setattr(timing, name, 0)


def route_with_short_stretches(seed):
    day, dice = working_day(seed, 3, TIMED, locks_a_route=False), random.Random(seed)
    rest = {"break_minutes": 15, "break_after_hours": dice.choice([1.0, 1.4, 1.8])}
    rest |= {"break_earliest": None, "break_latest": None} if seed % 3 else {}
    day = replace(day, vehicles=tuple(replace(each, **rest) for each in day.vehicles))
    name = dice.choice(list(day.fleet))
    orders = sorted(
        (each for each in day.customers if not day.refusal(name, each)), key=lambda each: each.opens
    )
    return day, name, [each.id for each in orders]


def cost_of(day, name, ids):
    route = evaluate_route(day, name, ids)
    assert not any(check_route(day, route))
    return route.costs.total - sum(stop.discount for stop in route.stops if stop.agreed)


@pytest.mark.parametrize("starved", [False, True])
def test_a_timing_is_lawful_and_called_the_cheapest_or_impossible_only_if_brute_force_agrees(
    starved, request
):
    if starved:
        request.getfixturevalue("no_allowance")
    verdicts = set()
    for day, name, ids in filter(lambda each: each[2], map(route_with_short_stretches, range(40))):
        least, schedule = brute_force.route_cost(day, name, ids), cheapest_schedule(day, name, ids)
        assert has_schedule(day, name, ids) in (least < math.inf, None)
        assert (schedule is not None) == (least < math.inf)
        if schedule:
            excess = cost_of(day, name, ids) - least
            assert -1e-3 < excess < (1e-3 if schedule.is_cheapest else math.inf)
        verdicts.add(schedule and (schedule.is_cheapest, schedule.break_start is not None))
    assert {None, (not starved, True)} <= verdicts


@pytest.mark.parametrize("trips", [1, 3])
def test_the_work_for_a_stop_is_capped(trips, monkeypatch):
    day, moves = long_round(30, max_trips=trips), []
    monkeypatch.setattr(simplices, "move", lambda *args, move=simplices.move: moves.append(move(*args)))
    assert not any(check_route(day, evaluate_route(day, "van", list(day.customer))))
    assert 0 < len(moves) < 2_000 * len(day.customers)


def test_a_pass_that_runs_out_of_room_gives_no_timing_and_no_verdict(monkeypatch):
    monkeypatch.setattr("core.model.exact.schedule.MOST_LABELS", 2)
    day = long_round(5)
    assert cheapest_schedule(day, "van", list(day.customer)) is None
    assert has_schedule(day, "van", list(day.customer)) is None


def test_a_timing_that_was_cut_short_blames_no_rule(monkeypatch):
    monkeypatch.setattr(obstacles, "has_schedule", lambda *_: None)
    reasons = {each.reason for each in evaluate_plan(long_round(15), {}).unserved}
    assert reasons == {"No timing was found that keeps every rule."}


def test_a_bound_does_not_rest_on_a_locked_route_whose_timing_was_cut_short(no_allowance):
    day = long_round(20)
    incumbent = Incumbent(day := replace(day, locks=Locks(routes={"van": tuple(day.customer)})))
    cost = evaluate_plan(day, day.locks.routes).cost
    incumbent.note(Bound(cost, math.inf), 0.0)
    assert 0 < incumbent.lower < cost - 1
