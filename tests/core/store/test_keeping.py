"""Corrections to orders, kept for their customers."""

import datetime as dt
from dataclasses import replace

import pytest

from core.model.day import Day
from core.model.records import Customer as Order
from core.model.records import Settings
from core.store.keeping import corrections_between, plan_keeping
from tests.customer_lists import ANCHOR, BAKERY, EVERYTHING, MONDAY, filled_in
from tests.desk_days import with_customer


def day_on(days_on=0):
    orders = (
        Order(id="1", account="0012"),
        Order(id="2", account="B7"),
        Order(id="3", name="Deli", address="2 Bank Street", latest=600),
        Order(id="4", account="B7", address="1 Show Ground"),
        Order(id="5", latitude=1, longitude=1),
    )
    return filled_in(Day(customers=orders, settings=Settings(date=MONDAY + dt.timedelta(days_on))))


def kept(day, key, weekday_only=False, **changes):
    edited = with_customer(day, key, **changes)
    return plan_keeping(EVERYTHING, edited, corrections_between(day, edited), weekday_only)


@pytest.mark.parametrize(
    ("days_on", "weekday_only", "field"),
    [(0, False, "hours"), (0, True, "hours_mon"), (1, False, "hours_tue")],
)
def test_hours_are_kept_where_the_next_such_day_finds_them(days_on, weekday_only, field):
    (change,) = kept(
        day_on(days_on), "1", weekday_only, earliest=540, latest=660, earliest_2=None, latest_2=None
    ).changes
    assert change.after == replace(ANCHOR, **{field: ((540, 660),)})


def test_a_position_is_kept_as_corrected_and_nothing_else_with_it():
    (change,) = kept(day_on(), "2", latitude=53.0, approximate=False, notes="Today only").changes
    assert change.after == replace(BAKERY, latitude=53.0, precision="corrected")


def test_an_unlisted_customer_is_added():
    (new,) = kept(day_on(), "3", service=9).added
    assert (new.name, new.service, new.hours) == ("Deli", 9, ((None, 600),))


def test_nothing_is_kept_of_another_door_or_of_nobody():
    update = kept(day_on(), "4", service=9)
    assert update.is_empty and [each.kind for each in update.notices] == ["customer.other-door"]
    day = day_on()
    assert corrections_between(day, with_customer(day, "5", service=9)) == []
