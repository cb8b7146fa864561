from dataclasses import replace

import pytest

from core.editing.draft import Draft
from core.editing.fingerprints import day_fingerprint
from core.model.evaluation import evaluate_plan
from core.model.result import Result
from tests.desk_days import ROUTES, small_day, with_customer


@pytest.mark.parametrize(
    ("change", "matters"),
    [({"address": "1 Mill Lane"}, True), ({"approximate": False}, True), ({"address": "3 Mill Lane"}, False)],
)
def test_a_bound_is_dropped_when_an_edit_changes_a_rough_leg(change, matters):
    day = small_day()
    there = {"latitude": 52.05, "longitude": 5.05, "approximate": True}
    day = with_customer(
        with_customer(day, "A", address="1 Mill Lane", **there), "B", address="2 Mill Lane", **there
    )
    day = replace(day, settings=replace(day.settings, rough_leg_km=1.5))
    edited = with_customer(day, "B", **change)
    draft = Draft(day, Result(plan=evaluate_plan(day, ROUTES), method="bdd", lower_bound=1.0))
    assert (draft.with_day(edited).result.lower_bound is None) == matters
    assert (day_fingerprint(edited) != day_fingerprint(day)) == matters
