from dataclasses import replace

import numpy as np
import pytest

from core.model.evaluation import evaluate_plan
from core.model.result import Result
from core.model.travel import TravelTable
from core.notation.phrases import rough_count, travel_in_words
from core.offers.claims import claim_about, quoted_bound
from tests.desk_days import ROUTES, small_day, with_customer

EXACT = small_day()
ROUGH = with_customer(EXACT, "A", approximate=True)


@pytest.mark.parametrize(
    ("room", "words"),
    [(0.0, "No plan costs less on these rough positions."), (3.21, "no plan is more than about 4")],
)
def test_on_rough_positions_no_plan_is_called_the_best_and_no_cents_are_quoted(room, words):
    plan = evaluate_plan(ROUGH, ROUTES)
    headline, detail = claim_about(ROUGH, Result(plan=plan, method="bdd", lower_bound=plan.cost - room))
    assert headline == "Plan ready" and words in detail


def test_a_quoted_bound_is_rounded_down_only_on_rough_positions():
    assert [quoted_bound(day, bound) for day in (ROUGH, EXACT) for bound in (9.99, -0.5)] == [
        9,
        -1,
        9.99,
        -0.5,
    ]


def test_positions_do_not_count_as_rough_beside_the_users_own_table():
    table = TravelTable(tuple(ROUGH.place), np.ones((len(ROUGH.place),) * 2))
    assert "1 place has only a rough position" in travel_in_words(ROUGH)
    assert rough_count(replace(ROUGH, minutes_table=table)) == 0
    assert rough_count(replace(ROUGH, minutes_table=table, road_map="Utrecht")) == 1
