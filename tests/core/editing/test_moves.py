import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.editing import locks
from core.editing.moves import Slot, cheapest_places, effect, move
from core.model.errors import InputError
from tests.desk_days import proven_draft, small_day, with_customer

orders = st.sampled_from("ABCDEF")
slots = st.builds(Slot, st.sampled_from([None, "van-1", "van-2", "van-3"]), st.none() | orders)
days = st.sampled_from(
    [
        small_day(),
        with_customer(small_day(), "B", answer="accepted", agreed_extension=30.0, agreed_discount=4.0),
        with_customer(small_day(), "F", latest=560.0, rate=40.0),
    ]
)


@settings(max_examples=80)
@given(days, st.lists(orders, min_size=1, max_size=3, unique=True), slots)
def test_the_foreseen_effect_is_the_real_one(day, moved, slot):
    before = proven_draft(day)
    after, foreseen = move(before, moved, slot), effect(before, moved, slot)
    assert foreseen.cost == pytest.approx(after.plan.cost - before.plan.cost, abs=1e-9)
    assert set(foreseen.broken_rules) == {each.message for each in after.violations}
    assert {after.position.get(each, [None])[0] for each in moved} == {slot.vehicle}


@given(days, orders)
def test_the_cheapest_places_are_those_of_trying_every_slot(day, order):
    draft, best = proven_draft(day), {}
    for vehicle in day.fleet:
        tried = [
            move(draft, [order], Slot(vehicle, each)) for each in (*draft.sequences.get(vehicle, ()), None)
        ]
        if costs := [each.cost_change for each in tried if not each.violations]:
            best[vehicle] = min(costs)
    places = cheapest_places(draft, order)
    assert {each.slot.vehicle: each.cost for each in places} == pytest.approx(best)
    assert [each.cost for each in places] == sorted(each.cost for each in places)


def test_a_locked_route_takes_no_stop_and_is_not_suggested():
    draft = locks.lock_route(proven_draft(), "van-2")
    with pytest.raises(InputError, match="van-2 is locked"):
        move(draft, ["F"], Slot("van-2"))
    assert "van-2" not in [each.slot.vehicle for each in cheapest_places(draft, "F")]


def test_a_bound_survives_a_new_lock_but_no_unlocking_and_no_move():
    locked = locks.lock_stops(proven_draft(), ["A"])
    assert locked.result.status == "optimal"
    assert locks.unlock_all(locked).result.lower_bound is None
    assert move(locked, ["F"], Slot("van-2")).result.lower_bound is None
