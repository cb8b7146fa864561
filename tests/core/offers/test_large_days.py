"""The way of choosing that large days get, on a day small enough to work out by hand."""

import numpy as np
import pytest

from core.offers.advising import advise
from core.offers.choosing import adviser
from core.offers.choosing.scenarios import Scenarios
from tests.offer_days import OWN_VANS, planned, two_pairs

pytestmark = pytest.mark.usefixtures("solve")
DAY = two_pairs(default_accept_percent=90)


def minutes_of(scenarios):
    offers = planned(DAY).plan.offers
    minutes = {stop.customer: stop.extension for stop in offers}
    return np.array([minutes.get(each, 0.0) for each in scenarios.problem.ids])


def test_a_refusal_is_mended_in_the_good_plan_and_not_planned_from_the_one_with_no_offers(monkeypatch):
    scenarios = Scenarios(DAY, seed=0)
    offers, problem = minutes_of(scenarios), scenarios.problem
    hoped = scenarios.keep(problem.tours(planned(DAY).plan.sequences))
    scenarios.keep(problem.tours(OWN_VANS))
    starts = []
    monkeypatch.setattr(scenarios, "plan", lambda _, start, moves: starts.append(start))
    scenarios.mend(offers, np.array([each != "B" for each in problem.ids]), 100)
    assert starts == [scenarios.pool.tours[hoped]]


def test_the_chosen_list_gets_a_plan_in_which_all_accept(monkeypatch):
    monkeypatch.setattr(adviser, "FEW_CUSTOMERS", 0)
    monkeypatch.setattr(adviser, "choose_by_scaling", lambda scenarios, *_: minutes_of(scenarios))
    monkeypatch.setattr("core.offers.advising.run_apart", lambda day, work, stop: work())
    advice = next(advise(DAY, planned(DAY, OWN_VANS), "choose"))
    assert advice.saving == pytest.approx(317)
    assert {each.customer: each.reserve for each in advice.offers} == {"B": False, "D": False}
