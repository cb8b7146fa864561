"""A saving is claimed only against a baseline that has been searched as hard as the plan."""

from dataclasses import replace
from itertools import islice

from core.model.evaluation import evaluate_plan
from core.solve.options import Options
from core.solve.problem.building import build_problem
from core.solve.protocol.context import Context
from core.solve.protocol.messages import Deadline, Seed
from core.solve.runtime import supervisor
from core.solve.runtime.child import Job
from core.solve.runtime.incumbent import Incumbent
from core.solve.search.driver import Search
from tests.offer_days import OWN_VANS, SHARED_VANS, two_pairs
from tests.random_days import generated_day


def test_the_baseline_is_sent_the_plans_routes_and_is_not_ended_before_the_plan(monkeypatch):
    sent, snapshots = [], []
    monkeypatch.setattr(Job, "send", lambda job, each, send=Job.send: sent.append(each) or send(job, each))
    day = generated_day(160)
    result = supervisor.solve(
        day, Options(time_limit=300), snapshots.append, lambda: sum(bool(s.baseline) for s in snapshots) > 2
    )
    seeds = [each.sequences for each in sent if isinstance(each, Seed)]
    assert evaluate_plan(day, seeds[-1]).offers
    assert all(each.time > sent[0].deadline - 150 for each in sent if isinstance(each, Deadline))
    assert result.cost <= result.baseline_cost


def searched(problem, batches, seed=None):
    context = Context(problem, Options(max_iterations=10**6), lambda _: None)
    context.seed = seed
    for _ in islice(Search(context).steps(), batches):
        pass
    return context.best


def test_a_search_takes_up_the_routes_that_it_is_sent():
    problem = build_problem(generated_day(120).without_offers())
    good = searched(problem, 200)
    assert searched(problem, 24).cost > good.cost + 1
    assert searched(problem, 24, problem.sequences(good.tours)).cost <= good.cost + 1e-6


def after_exchange(day, routes, rigid_routes):
    offering, baseline = Incumbent(day), Incumbent(day.without_offers())
    offering.consider(routes)
    baseline.consider(rigid_routes)
    supervisor._exchange_plans(offering, baseline)
    return offering.plan.sequences, baseline.plan.sequences


def test_a_plan_without_offers_is_its_own_baseline():
    day = two_pairs()
    assert after_exchange(day, SHARED_VANS, OWN_VANS) == (SHARED_VANS, OWN_VANS)
    roomy = replace(day, customers=tuple(replace(each, latest=700) for each in day.customers))
    assert after_exchange(roomy, SHARED_VANS, OWN_VANS) == (SHARED_VANS, SHARED_VANS)
    assert after_exchange(roomy, OWN_VANS, SHARED_VANS) == (SHARED_VANS, SHARED_VANS)
