"""The kernels and helpers of `core.solve.problem`, against the model's own arithmetic."""

import numpy as np
import pytest

from core.model.exact.schedule import cheapest_schedule
from core.model.exact.terms import intervals_of
from core.solve.problem import compiled, windows
from core.solve.problem.arcs import usable_arcs
from core.solve.problem.building import build_problem
from core.solve.problem.repricing import Repricer
from tests.desk_days import with_customer
from tests.random_days import random_day
from tests.small_problems import (
    all_tours,
    feasible_tours,
    models_cost,
    small_day,
    uncompiled,
    with_attributes,
)
from tests.working_days import working_day

DAYS = [(make, seed) for make in (random_day, working_day) for seed in range(10)]


@pytest.mark.parametrize(("make", "seed"), DAYS)
def test_a_tour_costs_what_the_model_says(make, seed):
    problem = build_problem(day := small_day(make, seed, 4))
    tours = all_tours(problem, longest=3)
    for tour in tours:
        cost, expected = problem.tour_cost(tour), models_cost(day, problem, tour)
        if cost != pytest.approx(expected, abs=1e-3):
            # The model has less work to spend than the solver, and must say when that ran out.
            ids = [problem.ids[stop] for stop in tour.stops]
            assert not cheapest_schedule(day, problem.names[tour.type][0], ids).is_cheapest
            assert cost < expected < 1.02 * cost
    assert tours


@pytest.mark.parametrize(("make", "seed"), DAYS)
def test_no_arc_of_a_feasible_tour_is_dropped(make, seed):
    problem = build_problem(small_day(make, seed, 5))
    arcs = [usable_arcs(problem, type_) for type_ in range(len(problem.names))]
    for type_, stops in feasible_tours(problem):
        first, between, last = arcs[type_]
        assert first[stops[0]] and between[stops[:-1], stops[1:]].all() and last[stops[-1]]


def test_a_discount_is_the_tariffs_quote():
    discount, paid = uncompiled(compiled).discount, 0
    for seed in range(40):
        problem = build_problem(random_day(seed))
        network = with_attributes(problem.network)
        for site, tariff in zip(network.sites, problem.tariffs, strict=True):
            for late in (-5.0, *np.arange(0, tariff.reach, 0.5).tolist()):
                expected = tariff.quote(late).discount
                assert discount(site, network.segments, late) == pytest.approx(expected)
                paid += expected > 0
    assert paid > 1000


def test_a_load_needs_room_in_every_unit():
    has_room = uncompiled(compiled).has_room
    assert has_room([4, 1], [6, 2], [10, 3])
    assert not has_room([4, 1], [7, 2], [10, 3]) and not has_room([4, 1], [6, 3], [10, 3])


def test_the_first_and_last_starts_are_the_nearest_that_an_order_allows():
    helpers, minutes, with_gaps = uncompiled(windows), np.arange(0.0, 480), 0
    for seed in range(25):
        problem = build_problem(day := small_day(working_day, seed))
        for name, times in zip(
            problem.ids, with_attributes(problem.rules.times) if problem.rules else (), strict=False
        ):
            spans = [each[:2] for each in intervals_of(day, day.customer[name])]
            with_gaps += times.next_gap_from < np.inf
            for time in minutes[::3].tolist():
                after = [max(time, opens) for opens, closes in spans if closes >= time]
                before = [min(time, closes) for opens, closes in spans if opens <= time]
                assert helpers.first_start(times, time) == min(after, default=np.inf)
                assert helpers.last_start(times, time) == max(before, default=-np.inf)
    assert with_gaps


@pytest.mark.parametrize(("make", "seed"), DAYS)
def test_a_customer_made_rigid_for_a_moment_costs_what_a_rigid_one_does(make, seed):
    problem = build_problem(day := small_day(make, seed, 4))
    before, repricer = feasible_tours(problem), Repricer(problem, np.ones(problem.size, bool))
    for number, name in enumerate(problem.ids):
        firm = with_customer(day, name, max_extension=0.0, max_advance=0.0)
        reach = np.where(np.arange(problem.size) == number, 0.0, np.inf)
        repricer.apply(repricer.usual._replace(earlier=reach, later=reach))
        for tour in (each for each in before if number in each.stops and len(each.stops) < 3):
            assert problem.tour_cost(tour) == pytest.approx(models_cost(firm, problem, tour), abs=1e-3)
    repricer.apply(repricer.usual)
    assert feasible_tours(problem) == before
