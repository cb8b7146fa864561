import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.model.curve import Curve
from core.model.errors import InputError
from core.model.tariff import Tariff
from core.offers.curves import PRESETS, curve_from_answers, with_curve, with_rates
from tests.offer_days import two_pairs


@pytest.mark.parametrize("preset", PRESETS, ids=lambda preset: preset.name)
def test_a_preset_is_offered_exactly_what_it_asks(preset):
    tariff = Tariff(preset.curve, 120)
    assert {minutes: tariff.quote(minutes).discount for minutes in preset.discounts} == preset.discounts
    assert tariff.quote(preset.free_minutes).discount == 0


@given(st.dictionaries(st.integers(11, 240), st.integers(0, 50), min_size=1, max_size=4), st.integers(0, 10))
def test_nobody_is_offered_less_than_they_asked(discounts, free_minutes):
    tariff = Tariff(curve_from_answers(discounts, free_minutes), 240)
    assert all(tariff.quote(minutes).discount >= asked - 1e-9 for minutes, asked in discounts.items())


@pytest.mark.parametrize(("discounts", "free"), [({30: -1}, 0), ({0: 1}, 0), ({30: 2}, 30), ({}, 0)])
def test_answers_that_make_no_curve_are_refused(discounts, free):
    with pytest.raises(InputError):
        curve_from_answers(discounts, free)


def test_a_curve_or_a_rate_reaches_only_the_chosen_customers():
    day = with_curve(with_rates(two_pairs(), {"B": 1, "C": 2}), "shop", Curve.straight(8), ["A", "B"])
    day = with_curve(day, "shop", Curve.straight(9), ["B"])
    assert [day.curve_of(each).least_rate(10) for each in day.customers] == [8, 9, 2, 6]
    assert day.customer["B"].curve == "shop 2"
