from dataclasses import replace

from core.model.tariff import Offer
from core.offers.answers import Reply, replies_to, with_replies
from core.offers.replanning import replan
from core.solve.options import Options
from tests.offer_days import SHARED_VANS, on_a_street, order, planned, two_pairs

FROM_SHARED = Options(method="milp", start=SHARED_VANS)


def answered(day, **answers):
    plan = planned(day).plan
    for customer, answer in answers.items():
        day = with_replies(day, replies_to(day, plan, [customer], answer))
    return day


def test_a_refusal_leaves_the_other_routes_alone(solve):
    plan = replan(answered(two_pairs(), B="declined"), FROM_SHARED).plan
    assert plan.sequences["van-2"] == ("C", "D")
    assert sorted(plan.sequences.values()) == [("A",), ("B",), ("C", "D")]


def test_finalising_keeps_accepted_offers_only(solve):
    plan = replan(answered(two_pairs(), B="accepted"), replace(FROM_SHARED, offers=False)).plan
    assert [(stop.customer, stop.discount, stop.agreed) for stop in plan.offers] == [("B", 2, True)]
    assert (len(plan.routes), plan.sequences["van-1"]) == (3, ("A", "B"))


def test_a_promise_goes_before_other_orders_when_not_all_fit(solve):
    day = with_replies(two_pairs(vans=1), [Reply("D", "accepted", Offer.paying(1, 10))])
    assert replan(day, replace(FROM_SHARED, start={"van": ("A", "B")})).plan.sequences == {"van": ("C", "D")}


def test_an_accepted_order_is_served_and_paid_even_at_a_loss(solve):
    day = on_a_street([(order("far", 600, required=False), 200)], vans=1)
    day = with_replies(day, [Reply("far", "accepted", Offer.paying(3, 30))])
    plan = replan(day, Options(method="milp")).plan
    assert (plan.sequences, plan.cost) == ({"van": ("far",)}, 50 + 400 + 3 - 10)


def test_a_change_that_saves_little_is_only_mentioned(solve):
    def replanned(detour):
        places = [(order("A", 600), 100), (order("B", 600), -100), (order("C", 900), detour)]
        start = {"van-1": ("A",), "van-2": ("B", "C")}
        result = replan(on_a_street(places, vans=2), Options(method="milp", start=start))
        return result.plan.sequences == start, result.status, result.message

    assert replanned(1) == (
        True,
        "feasible",
        "A plan with 1 more change to stops and offers would cost 2.00 less.",
    )
    assert replanned(50) == (False, "optimal", "")
