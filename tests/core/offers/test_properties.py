import math
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from core.model.checking import check_plan
from core.model.evaluation import evaluate_plan
from core.offers.advising import rank_offers
from core.offers.answers import open_offers, replies_to, with_replies
from core.offers.replanning import replan
from core.offers.sweep import with_max_extension, with_rates_times
from core.solve.options import METHODS, Options
from tests.offer_days import best_plan, planned, rank, small_days

EXACT = Options(method="milp")


@settings(max_examples=10)
@given(small_days())
def test_optimal_cost_never_rises_with_the_longest_extension(solve, day):
    ranks = [rank(day, solve(with_max_extension(day, limit), EXACT).plan) for limit in (0, 9, 33, 90)]
    assert ranks == sorted(ranks, reverse=True)


@settings(max_examples=10)
@given(small_days())
def test_optimal_cost_never_falls_with_the_rates(solve, day):
    ranks = [rank(day, solve(with_rates_times(day, factor), EXACT).plan) for factor in (0, 0.5, 1, 6)]
    assert ranks == sorted(ranks)


@settings(max_examples=60)
@given(small_days())
def test_no_customer_is_worse_off_and_the_terms_hold(day):
    terms = day.settings
    for customer_id, offer in open_offers(day, best_plan(day)).items():
        customer = day.customer[customer_id]
        inconvenience = day.curve_of(customer).inconvenience(offer.extension)
        assert offer.discount >= max(0, inconvenience) * (1 + (terms.margin_percent or 0) / 100) - 1e-7
        assert offer.discount >= (terms.smallest_discount or 0)
        assert offer.discount <= customer.fee * (terms.discount_cap_percent or math.inf) / 100 + 1e-9
        assert offer.discount == round(offer.discount, 2)
        assert not terms.offer_step or offer.extension % terms.offer_step == 0


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=8)
@given(
    day=small_days(orders=3),
    answers=st.lists(st.sampled_from(["", "accepted", "declined"]), min_size=3, max_size=3),
)
def test_every_method_optimises_under_the_terms_and_the_answers(solve, method, day, answers):
    first = best_plan(day)
    for customer, answer in zip(open_offers(day, first), answers, strict=False):
        day = with_replies(day, replies_to(day, first, [customer], answer))
    plan = solve(day, Options(method=method, max_iterations=5 if method == "search" else 200)).plan
    assert not check_plan(day, plan)
    assert rank(day, plan) == pytest.approx(rank(day, best_plan(day)), abs=0.02)


@settings(max_examples=15)
@given(small_days(orders=5), st.randoms(use_true_random=True))
def test_no_sequence_of_answers_breaks_a_promise(solve, day, random):
    plan, promises = solve(day, EXACT).plan, {}
    for final in (False, False, True):
        for customer, offer in open_offers(day, plan).items():
            answer = random.choice(["", "accepted", "accepted", "declined"])
            day = with_replies(day, replies_to(day, plan, [customer], answer))
            promises |= {customer: offer} if answer == "accepted" else {}
        plan = replan(day, replace(EXACT, start=plan.sequences, offers=not final)).plan
        stops = {stop.customer: stop for route in plan.routes for stop in route.stops}

        assert not check_plan(day, plan)
        for customer, offer in promises.items():
            stop = stops[customer]
            assert (stop.extension, stop.discount) == (offer.extension, offer.discount)
            assert stop.start <= day.customer[customer].latest + offer.extension + 1e-6
        for customer in day.customers:
            if customer.id in stops and customer.id not in promises and (final or customer.answer):
                assert stops[customer.id].start <= customer.latest + 1e-6
                assert stops[customer.id].discount == 0
    assert plan.costs.discounts == pytest.approx(sum(offer.discount for offer in promises.values()))


@settings(max_examples=25)
@given(small_days())
def test_on_a_small_day_the_cost_of_a_refusal_is_exact(solve, day):
    plan = best_plan(day)
    assume(offers := open_offers(day, plan))
    ranking = rank_offers(day, planned(day, plan.sequences))
    assert sorted(each.customer for each in ranking) == sorted(offers)
    for ranked in ranking:
        refused = best_plan(with_replies(day, replies_to(day, plan, [ranked.customer], "declined")))
        assert ranked.orders_lost == refused.required_left_out - plan.required_left_out
        if not ranked.orders_lost:
            agreed = with_replies(day, replies_to(day, plan, [ranked.customer], "accepted"))
            accepted = evaluate_plan(agreed, plan.sequences)
            assert ranked.extra_cost == pytest.approx(refused.cost - accepted.cost, abs=1e-6)
