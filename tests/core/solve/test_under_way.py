"""Planning the rest of a day. On the street, a km takes a minute and costs 1, and a stop takes ten."""

import random
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from core.editing import under_way
from core.editing.draft import Draft
from core.io.ranked_plan import write_plan
from core.model.errors import InputError
from core.model.messages import kind_of
from core.model.result import Result
from core.model.rules import Rule
from core.model.underway.changes import (
    customer_changes,
    driver_change_in_words,
    driver_changes,
    sheets_to_reprint,
)
from core.notation.goods import goods_lines
from core.offers.lateness import late_stops, served_late
from core.offers.reporting import why_saving_is_unknown
from core.solve.options import Options
from core.solve.underway import planning
from core.solve.underway.planning import plan_the_rest
from core.solve.underway.steering import Steering
from tests.days_under_way import planned, replanned, street, upset, with_rush_order
from tests.desk_days import with_customer
from tests.working_days import working_day

ROUTES = {"van-1": ("a", "b", "c"), "van-2": ("x", "y")}


def at_half_past_eight(day=None, routes=ROUTES):
    """The vans left at 8:00. Each has served its first stop at 8:10, and has just reached its second."""
    day = day or street(a=10, b=20, c=30, x=-10, y=-20)
    for first in ("a", "x"):
        day = with_customer(day, first, earliest=490.0, latest=490.0)
    return under_way.all_done_up_to(Draft.opened(day, routes), 509)


def starts(draft):
    return {stop.customer: stop.start for route in draft.plan.routes for stop in route.stops}


def test_with_no_news_nothing_changes():
    before = at_half_past_eight()
    after = replanned(before)
    assert starts(after) == starts(before) == {"a": 490, "b": 510, "c": 530, "x": 490, "y": 510}
    assert (driver_changes(after.day, after.plan), after.result.lower_bound) == ([], None)


def test_more_time_is_not_advised_for_a_saving_that_is_never_worked_out():
    draft = at_half_past_eight(with_customer(street(a=10, b=20, c=30, x=-10, y=-20), "c", latest=520.0))
    assert draft.plan.offers
    assert not why_saving_is_unknown(draft.day, replace(draft.result, method="bdd"))


def test_a_stop_that_cannot_be_on_time_stays_on_its_van_and_is_late():
    day = with_customer(street(a=10, b=20, c=30, x=-10, y=-20), "c", latest=540.0, max_extension=0.0)
    day = with_customer(day, "b", latest=600.0)
    after = replanned(under_way.hold_up(at_half_past_eight(day), "van-1", 45))
    assert after.sequences == {"van-1": ("a", "c", "b"), "van-2": ("x", "y")}
    [late] = late_stops(after.day, after.plan)
    assert (late.customer, late.minutes, late.is_offer) == ("c", 25, False)
    assert late.discount == pytest.approx(25 / 60 * 6)
    assert not after.violations


@pytest.mark.parametrize(
    ("terms", "discount"),
    [
        ({"offer_step": 15.0}, 4.5),
        ({"default_rate": 0.0, "offer_step": 15.0}, 0),
        ({"smallest_discount": 5.0}, 5),
        ({"gives_discounts": False}, 0),
    ],
)
def test_what_to_offer_for_lateness_follows_the_days_terms(terms, discount):
    day = with_customer(street(a=10, b=20, c=30, x=-10, y=-20), "b", latest=520.0, max_extension=0.0)
    day = replace(day, settings=replace(day.settings, **terms))
    draft = under_way.hold_up(at_half_past_eight(day), "van-1", 45)
    [late] = late_stops(draft.day, draft.plan)
    assert (late.minutes, late.discount) == (35, discount)


def test_a_broken_vans_orders_are_loaded_afresh_at_the_depot():
    after = replanned(under_way.break_down(at_half_past_eight(), "van-1"))
    assert {name: set(stops) for name, stops in after.sequences.items()} == {
        "van-1": {"a"},
        "van-2": {"x", "y"},
        "van-3": {"b", "c"},
    }
    assert after.plan.routes[2].departure >= 509
    assert sheets_to_reprint(after.day, after.plan) == ["van-3"]
    assert {each.customer for each in customer_changes(after.day, after.plan)} == {"b", "c"}


def test_a_van_that_is_out_can_fetch_them_but_has_no_second_trip_to_load_them():
    before = at_half_past_eight(street(2, a=10, b=20, c=30, x=-10, y=-20))
    afresh = replanned(under_way.break_down(before, "van-1"))
    assert [(each.customer, kind_of(each.reason)) for each in afresh.plan.unserved] == [
        (each, "unserved.no-trip-left") for each in "bc"
    ]
    fetched = replanned(under_way.break_down(before, "van-1", fetch=True))
    stops = fetched.sequences["van-2"]
    assert all(stops.index(f"{each} from van-1") < stops.index(each) for each in "bc")
    assert (fetched.plan.routes[1].km, fetched.plan.unserved) == (100, ())


def test_fetching_is_news_for_a_driver_and_for_no_customer():
    before = at_half_past_eight(street(2, a=10, b=20, c=30, x=-10, y=-20))
    after = replanned(under_way.break_down(before, "van-1", fetch=True))
    assert {each.customer for each in customer_changes(after.day, after.plan)} == {"b", "c"}
    news = driver_change_in_words(after.day, driver_changes(after.day, after.plan)[1])
    assert news in [f"Fetches goods from van-1. Also serves {each}." for each in ("b, c", "c, b")]
    assert goods_lines(after.day, after.day.customer["b"]) == ["Deliver 1 kg from van-1"]
    cancelled = under_way.cancel(under_way.drivers_told(after, ["van-1", "van-2"]), ["c"])
    gone = [each.customer for each in customer_changes(cancelled.day, cancelled.plan) if not each.after]
    assert gone == ["c"]


def test_a_rush_order_waits_for_a_second_trip_though_the_van_passes_its_door():
    day = street(2, a=10, b=20, c=30, x=-10, y=-20)
    day = replace(day, vehicles=(replace(day.vehicles[0], max_trips=2, reload_minutes=15.0),))
    after = replanned(with_rush_order(at_half_past_eight(day), like="y", latest=580.0, max_extension=0.0))
    assert after.sequences == {**ROUTES, "van-2": ("x", "y", "rush 5")}
    assert after.plan.routes[1].trip_departures == (480, 555)


def test_a_rush_order_too_long_for_its_windows_is_left_out():
    day = street(a=10, b=20, c=30, x=-10, y=-20)
    before = at_half_past_eight(replace(day, vehicles=(replace(day.vehicles[0], max_trips=2),)))
    windows = {"earliest": 520.0, "latest": 525.0, "earliest_2": 700.0, "latest_2": 705.0}
    rushed = with_rush_order(before, like="y", max_extension=0.0, **windows)
    settings = replace(rushed.day.settings, finish_in_window=True)
    after = replanned(rushed.with_day(replace(rushed.day, settings=settings)))
    assert [each.customer for each in after.plan.unserved] == ["rush 5"]


def test_loaded_goods_stay_on_their_van_though_the_other_is_nearer():
    crossed = {"van-1": ("a", "b", "y"), "van-2": ("x", "c")}
    assert replanned(at_half_past_eight(routes=crossed)).sequences == crossed


def test_a_cancelled_order_leaves_its_route_and_a_done_one_cannot():
    before = at_half_past_eight()
    after = replanned(under_way.cancel(before, ["c"]))
    assert [(each.vehicle, each.removed) for each in driver_changes(after.day, after.plan)] == [
        ("van-1", ("c",))
    ]
    with pytest.raises(InputError, match="a is done"):
        under_way.cancel(before, ["a"])


def on_the_way_to_far(**van):
    """At 9:30 the van is 90 km out, with goods for one stop at 120 km. `near` did not fit."""
    day = with_customer(street(1, far=120, near=-5), "far", earliest=600.0, latest=600.0)
    day = with_customer(day, "near", latest=615.0, max_extension=0.0)
    day = replace(day, vehicles=(replace(day.vehicles[0], **van),))
    return under_way.all_done_up_to(Draft.opened(day, {"van": ("far",)}), 570)


def test_a_van_whose_only_stop_is_cancelled_drives_back_from_where_it_is():
    after = replanned(under_way.cancel(on_the_way_to_far(max_trips=2, wage=6.0), ["far"]))
    for draft in (after, under_way.all_done_up_to(after, 600), under_way.all_done_up_to(after, 900)):
        [route] = draft.plan.empty_routes
        assert (route.departure, route.end, route.km) == pytest.approx((480, 660, 180))
        assert draft.plan.cost == pytest.approx(50 + 180 + 3 * 6)
        assert [each.customer for each in draft.plan.unserved] == ["near"]
        assert not draft.violations


def test_a_trip_that_served_nobody_counts_towards_the_next_ones_km_hours_and_trips():
    cancelled = under_way.cancel(on_the_way_to_far(max_trips=2, wage=6.0, reload_minutes=15.0), ["far"])
    after = replanned(cancelled.with_day(with_customer(cancelled.day, "near", latest=None)))
    for draft in (after, under_way.all_done_up_to(after, 677), under_way.all_done_up_to(after, 900)):
        [route] = draft.plan.routes
        assert (route.on_duty, route.departure, route.end, route.km) == pytest.approx((480, 675, 695, 190))
        assert draft.plan.cost == pytest.approx(50 + 190 + 215 / 60 * 6)
    third = replanned(with_rush_order(draft, like="near"))
    assert [kind_of(each.reason) for each in third.plan.unserved] == ["unserved.no-trip-left"]


def test_a_van_whose_next_stop_is_cancelled_turns_where_it_is():
    day = with_customer(street(1, a=10, far=100, b=20), "a", earliest=490.0, latest=490.0)
    out = under_way.all_done_up_to(Draft.opened(day, {"van": ("a", "far", "b")}), 560)
    turned = under_way.cancel(out, ["far"])
    for draft in (turned, under_way.all_done_up_to(turned, 580), under_way.all_done_up_to(turned, 900)):
        [route] = draft.plan.routes
        assert route.km >= 70 + 70 and route.stops[1].start >= 560 + 50
        assert (route.km, route.stops[1].start) == (turned.plan.km, starts(turned)["b"])


def test_a_broken_van_stays_where_it_broke_down():
    day = street(a=10, b=20, c=30, x=-10, y=-20)
    day = replace(day, vehicles=(replace(day.vehicles[0], wage=60.0),))
    broken = under_way.break_down(at_half_past_eight(day), "van-1")
    for draft in (broken, under_way.all_done_up_to(broken, 700)):
        route = draft.plan.routes[0]
        assert (route.km, route.end, route.costs.total) == pytest.approx((19, 509, 50 + 19 + 29))
    [route] = under_way.break_down(on_the_way_to_far(), "van").plan.empty_routes
    assert (route.km, route.end, route.costs.total) == pytest.approx((90, 570, 50 + 90))


def test_a_van_with_no_news_is_on_plan_until_its_driver_reports():
    day = with_customer(street(a=10, b=20, c=30, x=-10, y=-20), "a", earliest=490.0, latest=490.0)
    heard = under_way.hear_from_drivers(Draft.opened(day, ROUTES), {"b": 515.0}, 520)
    assert (heard.day.done, heard.day.assumed) == ({"a": 490, "b": 515, "x": 490, "y": 510}, {"a", "x", "y"})
    corrected = under_way.hear_from_drivers(heard, {"x": 518.0}, 520)
    assert (corrected.day.done, corrected.day.assumed) == ({"a": 490, "b": 515, "x": 518}, {"a"})
    assert starts(corrected)["y"] == 538
    early = under_way.hear_from_drivers(Draft.opened(day, ROUTES), {"c": 505.0}, 505)
    assert [early.day.done[each] for each in "abc"] == [485, 495, 505]


@pytest.mark.parametrize("stop", ["c", "d"])
@pytest.mark.parametrize("early", [1, 5, 20])
def test_a_van_that_is_a_little_early_does_not_take_its_break_again(stop, early):
    day = street(1, a=60, b=120, c=125, d=130, e=200)
    van = replace(day.vehicles[0], break_minutes=30.0, break_earliest=620.0, break_latest=624.0)
    day = with_customer(replace(day, vehicles=(van,)), "a", earliest=540.0, latest=540.0)
    draft = Draft.opened(day, {"van": tuple("abcde")})
    assert starts(draft) == pytest.approx({"a": 540, "b": 610, "c": 655, "d": 670, "e": 750})
    time = starts(draft)[stop] - early
    heard = under_way.hear_from_drivers(draft, {stop: time}, time)
    assert heard.day.done["b"] < heard.plan.routes[0].break_start < heard.day.done["c"]
    assert (starts(heard)["e"], heard.violations) == (pytest.approx(750 - early), ())


def test_the_sheet_of_a_broken_van_says_so_and_claims_no_load(tmp_path):
    draft = under_way.break_down(at_half_past_eight(), "van-1")
    write_plan(draft.day, Result(plan=draft.plan, method="search"), tmp_path / "plan.xlsx")
    outline = load_workbook(tmp_path / "plan.xlsx")["van-1"]["A2"].value
    assert outline == "Leave depot at 08:00. 1 stop, 19 km. Out of service from 08:29."


def test_two_vans_do_not_swap_their_routes_for_a_gain_that_needs_no_swap():
    known = {"van-1": ("a", "c", "b", "d"), "van-2": ("x", "y")}
    day = under_way.at_time(Draft.opened(street(a=10, b=20, c=60, d=70, x=-10, y=-20), known), 470).day
    found = {"van-1": ("x", "y"), "van-2": ("a", "b", "c", "d")}
    chosen = planning._worth_changing(Steering(day, known), found)
    assert chosen == {"van-1": ("a", "b", "c", "d"), "van-2": ("x", "y"), "van-3": ()}


def test_a_stop_that_was_served_late_stays_counted():
    day = with_customer(street(a=10, b=20, c=30, x=-10, y=-20), "b", latest=520.0)
    held = under_way.hold_up(at_half_past_eight(day), "van-1", 45)
    over = under_way.all_done_up_to(held, 900)
    assert served_late(over.day, over.plan) == late_stops(held.day, held.plan) != []
    assert late_stops(over.day, over.plan) == []


@pytest.mark.parametrize("limit", [{"max_km": 62.0}, {"max_hours": 9.0}, {"max_stops": 4}])
def test_a_limit_that_is_not_reached_makes_no_stop_late(limit):
    day = with_customer(street(a=10, b=20, c=30, x=-10, y=-20), "c", latest=565.0, max_extension=0.0)
    day = replace(day, vehicles=(replace(day.vehicles[0], **limit),))
    after = replanned(under_way.hold_up(at_half_past_eight(day), "van-1", 45))
    assert (after.sequences["van-1"], late_stops(after.day, after.plan)) == (("a", "c", "b"), [])


def test_a_max_km_that_binds_is_kept():
    day = with_customer(street(2, a=10, b=20, c=30, x=-10, y=-20), "c", priority="low")
    day = replace(day, vehicles=(replace(day.vehicles[0], max_km=85.0),))
    after = replanned(under_way.break_down(at_half_past_eight(day), "van-1", fetch=True))
    assert (after.plan.routes[1].km, "b" in after.position, "c" in after.position) == (80, True, False)


@pytest.mark.parametrize("seed", range(8))
def test_a_limit_that_does_not_bind_changes_nothing(seed):
    dice = random.Random(seed)
    draft = planned(working_day(seed, 7, set(Rule) - {Rule.MAX_KM, Rule.MAX_HOURS, Rule.MAX_STOPS}))
    now = min(route.departure for route in draft.plan.routes) + dice.choice([10, 30, 50])
    _, upset_draft = upset(under_way.all_done_up_to(draft, now), dice)
    free = replanned(upset_draft)
    routes = (*free.plan.driven, *upset_draft.plan.driven)
    for limit in (
        {"max_km": max(route.km for route in routes) + 0.01},
        {"max_hours": max(route.end - route.on_duty for route in routes) / 60 + 0.01},
        {"max_stops": max(len(route.stops) for route in routes) + 1},
    ):
        vehicles = tuple(replace(each, **limit) for each in free.day.vehicles)
        limited = replanned(upset_draft.with_day(replace(upset_draft.day, vehicles=vehicles)))
        assert limited.plan.cost == pytest.approx(free.plan.cost), limit
        assert starts(limited) == pytest.approx(starts(free), abs=1e-3), limit


@pytest.mark.parametrize("seed", range(12))
def test_time_that_passes_with_no_news_changes_no_time_and_no_cost(seed):
    first = draft = planned(working_day(seed, 7, locks_a_route=False), offers=False)
    for now in range(5, 260, 17):
        draft = under_way.all_done_up_to(draft, now)
        assert starts(draft) == pytest.approx(starts(first), abs=1 / 60)
        assert draft.plan.cost == pytest.approx(first.plan.cost)
    assert draft.day.done


def test_goods_that_were_fetched_are_loaded_afresh_when_that_van_breaks_down_too():
    before = at_half_past_eight(street(2, a=10, b=20, c=30, x=-10, y=-20))
    fetched = replanned(under_way.break_down(before, "van-1", fetch=True))
    on_board = under_way.all_done_up_to(fetched, min(starts(fetched)[each] for each in "bc") - 1)
    assert on_board.day.progress["van-2"].loaded >= {"b", "c"}
    day = under_way.break_down(on_board, "van-2").day
    after = replanned(Draft.opened(replace(day, vehicles=(replace(day.vehicles[0], count=3),))))
    assert {"b", "c"} <= set(after.sequences["van-3"])


def test_a_report_far_ahead_of_the_plan_leaves_the_recorded_stops_alone():
    before = at_half_past_eight()
    after = under_way.hear_from_drivers(before, {"c": 509.0}, 509)
    assert (after.day.done["a"], after.plan.routes[0].departure) == (490, 480)


def test_a_report_that_makes_other_stops_late_calls_for_a_new_plan():
    before = at_half_past_eight(with_customer(street(a=10, b=20, c=30, x=-10, y=-20), "c", latest=540.0))
    calls = [under_way.hear_from_drivers(before, {"b": at}, at).out_of_date for at in (515.0, 530.0)]
    assert calls == [False, True]


def test_the_drivers_routes_stand_if_the_search_finds_nothing_in_time():
    def starved(day, options, progress, stop):
        return Result(plan=None, method="search", ending="time limit")

    draft = under_way.hold_up(at_half_past_eight(), "van-1", 45)
    result = plan_the_rest(starved, draft.day, Options(time_limit=1, start=draft.sequences), None, bool)
    assert result.plan == draft.plan
