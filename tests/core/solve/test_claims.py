"""What a solve claims is true, with the options that users get and however early it is cut short."""

import json
import math
import os
import subprocess
import sys
from dataclasses import asdict, replace
from functools import cache, partial
from itertools import pairwise, permutations
from pathlib import Path
from types import SimpleNamespace

import mip
import pytest

from core.model.checking import check_plan
from core.model.messages import Message
from core.model.records import Locks, Vehicle
from core.solve.mip import cbc
from core.solve.options import METHODS, Options
from core.solve.problem.building import build_problem
from core.solve.protocol.context import Context
from core.solve.protocol.messages import Bound
from core.solve.runtime.apart import run_apart
from core.solve.runtime.incumbent import Incumbent
from core.solve.runtime.methods import run_method
from core.solve.runtime.supervisor import solve
from tests import brute_force
from tests.offer_days import two_pairs
from tests.random_days import dispatched_day, generated_day, random_day
from tests.working_days import working_day

pytestmark = pytest.mark.usefixtures("kept_solver_processes")

ROOT = Path(__file__).parents[3]


def types_in(value):
    if isinstance(value, dict):
        value = list(value.values())
    return set().union(*map(types_in, value)) if isinstance(value, list | tuple) else {type(value)}


@pytest.mark.parametrize(
    ("make_day", "seed"),
    [(dispatched_day, seed) for seed in range(8)] + [(working_day, seed) for seed in (0, 2)],
)
def test_the_default_solve_equals_brute_force_and_holds_no_numpy_value(make_day, seed):
    day = make_day(seed)
    result = solve(day)
    served = {stop for stops in result.plan.sequences.values() for stop in stops}
    assert result.ending == "finished"
    assert check_plan(day, result.plan) == []
    assert (*brute_force.left_out(day, served), result.cost) == pytest.approx(
        brute_force.optimum(day), abs=0.02
    )
    assert types_in([asdict(result), result.gap]) <= {str, Message, int, float, bool, type(None)}
    assert not (result.baseline and result.baseline.proven and result.baseline.plan.required_left_out)


def test_a_locked_route_with_an_open_offer_has_a_baseline_without_it():
    result = solve(replace(two_pairs(), locks=Locks(routes={"van-1": ("A", "B")})))
    assert (result.status, result.plan.sequences["van-1"]) == ("optimal", ("A", "B"))
    assert result.baseline.plan.offers == ()
    # A and B want the same minute, and both are tied to the one van.
    assert (result.baseline.plan.required_left_out, result.baseline.proven) == (1, False)
    assert result.baseline_cost is None


@cache
def crowded_day_and_optimum(seed):
    day = random_day(seed, 12, crowded=True)
    context = Context(build_problem(day), Options(max_iterations=100_000, tolerance=1e-6), lambda _: None)
    run_method(context)
    return day, context.best


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", [300, 303])
def test_no_bound_passes_a_real_plan_at_any_time_limit(method, seed):
    day, best = crowded_day_and_optimum(seed)
    for limit in (0.02, 0.06, 0.15, 0.4):
        reports = []
        context = Context(build_problem(day), Options(method=method, time_limit=limit), reports.append)
        run_method(context)
        bounds = [each.value for each in reports if isinstance(each, Bound) and each.missed >= best.missed]
        assert max(bounds, default=best.cost) <= best.cost + 1e-4
        assert not context.proven or context.best[:2] == pytest.approx(best[:2], abs=0.05)


@pytest.mark.parametrize(
    ("status", "took", "reported", "verdict"),
    [
        ("FEASIBLE", 10.0, 111.0, (True, False, -float("inf"))),
        ("FEASIBLE", 10.0, 85.0, (True, False, -float("inf"))),
        ("OPTIMAL", 10.0, 111.0, (True, False, -float("inf"))),
        ("INFEASIBLE", 10.0, None, (False, False, -float("inf"))),
        ("NO_SOLUTION_FOUND", 1.0, 0.0, (False, False, -float("inf"))),
        ("FEASIBLE", 1.0, 111.0, (True, False, -float("inf"))),
        ("FEASIBLE", 1.0, 85.0, (True, False, 85.0)),
        ("OPTIMAL", 1.0, 111.0, (True, True, 111.0)),
    ],
)
def test_cbc_is_believed_only_if_it_ended_in_time(status, took, reported, verdict, monkeypatch):
    monkeypatch.setattr(cbc, "time", SimpleNamespace(monotonic=iter([0.0, took]).__next__))
    model = SimpleNamespace(
        optimize=lambda **_: mip.OptimizationStatus[status],
        objective_value=111.0,
        objective_bound=reported,
        max_mip_gap_abs=0.0,
    )
    assert cbc.solve_mip(model, seconds=10.0) == verdict


@pytest.mark.parametrize(("method", "fixed_cost"), [*((each, 0.0) for each in METHODS), ("bdd", 50.0)])
def test_among_plans_of_equal_cost_the_shortest_is_taken(method, fixed_cost):
    day = generated_day(7)
    day = replace(
        day,
        customers=tuple(replace(each, earliest=None, latest=None, fee=0.0) for each in day.customers),
        vehicles=(Vehicle(id="van", start_depot="depot", count=3, fixed_cost=fixed_cost),),
    )
    places = ["depot", *day.customer]
    _, km = day.travel.between(places, places)
    shortest = min(sum(km[leg] for leg in pairwise((0, *stops, 0))) for stops in permutations(range(1, 8)))
    result = solve(day, Options(method=method, max_iterations=60 if method == "search" else None))
    assert (result.cost, result.plan.km) == pytest.approx((fixed_cost, shortest))


def test_ranking_and_replanning_load_no_kernel_into_the_callers_process():
    script = """
import json, sys
from core.offers.advising import rank_offers
from core.offers.replanning import replan
from core.model.messages import Message
from core.solve.options import Options
from tests.offer_days import SHARED_VANS, planned, two_pairs

ranked = rank_offers(day := two_pairs(), planned(day))
final = replan(day, Options(start=SHARED_VANS, offers=False))
print(json.dumps([[each.extra_cost for each in ranked], len(final.plan.routes), "numba" in sys.modules]))
"""
    output = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=True).stdout
    assert json.loads(output) == [pytest.approx([249.0, 68.0]), 4, False]


def test_a_crash_in_work_done_apart_only_ends_that_work(caplog):
    assert list(run_apart(two_pairs(), partial(os._exit, 1), bool)) == []
    assert "stopped unexpectedly" in caplog.text


@pytest.mark.parametrize(("fee", "floor"), [(0.0, 0.0), (9.0, -45.0)])
def test_no_bound_is_shown_below_what_all_the_fees_would_earn(fee, floor):
    day = generated_day(5)
    incumbent = Incumbent(replace(day, customers=tuple(replace(each, fee=fee) for each in day.customers)))
    incumbent.note(Bound(-200_000.0, math.inf), 0.0)
    assert incumbent.lower == floor
