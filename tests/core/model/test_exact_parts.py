"""The parts of the exact view, each on a case that can be worked out on paper."""

import math
from types import SimpleNamespace

import pytest

from core.model.curve import Curve, Segment
from core.model.day import Day
from core.model.exact.schedule import _Records
from core.model.exact.simplices import BREAK, TIME, WIDTH, Work, cut, prune, sweep
from core.model.exact.terms import intervals_of, periods_of
from core.model.exact.traffic import covered, drive, time_at
from core.model.exact.trips import Itinerary, furthest_load
from core.model.records import Customer, Pace, Settings


def corner(time, cost=0.0, duty=0.0):
    return SimpleNamespace(time=time, cost=cost, duty=duty, rest_at=0.0, trail=-1)


def work_of(*labels, watch_duty=False, most_labels=50):
    tally = SimpleNamespace(labels=len(labels), trails=0, most_labels=most_labels, most_trails=50)
    tally.overflowed, tally.watch_duty, tally.watch_break = False, watch_duty, False
    tally.watch_cost, tally.watch_hours, tally.must_rest, tally.allowance = True, True, False, 10**6
    work = Work([tally], _Records(), _Records(), _Records(), _Records())
    for number, corners in enumerate(labels):
        work.labels[number] = SimpleNamespace(
            size=len(corners), trips=1, reach=0, stops=0, km=0, owed=False, rested=False
        )
        for index, each in enumerate(corners):
            work.corners[number * WIDTH + index] = each
    return work


def shapes(work, fields=("time", "cost")):
    """The corners of each label that is left."""
    labels = (
        [work.corners[number * WIDTH + index] for index in range(work.labels[number].size)]
        for number in range(work.tally[0].labels)
    )
    return sorted(
        sorted(tuple(round(getattr(each, field), 6) for field in fields) for each in corners)
        for corners in labels
        if corners
    )


@pytest.mark.parametrize(
    ("level", "clip", "left"),
    [
        (4, False, [[(0, 20), (4, 12)], [(4, 12), (10, 0)]]),
        (4, True, [[(0, 20), (4, 12)]]),
        (0, True, [[(0, 20)]]),
        (-1, True, []),
        (10, True, [[(0, 20), (10, 0)]]),
        (math.inf, True, [[(0, 20), (10, 0)]]),
    ],
)
def test_a_line_is_cut_where_it_meets_the_plane(level, clip, left):
    work = work_of([corner(0, 20), corner(10, 0)])
    cut(work, 0, TIME, level, clip)
    assert shapes(work) == left


@pytest.mark.parametrize(("clip", "area"), [(False, 50), (True, 32)])
def test_the_pieces_of_a_triangle_cover_it_once_and_none_crosses_the_plane(clip, area):
    work = work_of([corner(0, 0), corner(0, 10), corner(10, 0)])
    cut(work, 0, TIME, 4, clip)
    pieces = shapes(work)
    assert all(piece[-1][0] <= 4 or piece[0][0] >= 4 for piece in pieces)
    assert sum(map(area_of, pieces)) == pytest.approx(area)


def area_of(triangle):
    (ax, ay), (bx, by), (cx, cy) = triangle
    return abs((bx - ax) * (cy - ay) - (cx - ax) * (by - ay)) / 2


def test_a_cut_with_no_room_for_its_pieces_says_so():
    work = work_of([corner(0, 20), corner(10, 0)], most_labels=1)
    cut(work, 0, TIME, 4, False)
    assert work.tally[0].overflowed


def test_only_the_cheaper_end_of_a_line_is_kept_waiting():
    work = work_of([corner(0, 20), corner(10, 5)])
    sweep(work, 0, TIME, 30)
    assert shapes(work) == [[(0, 20), (10, 5)], [(10, 5), (30, 5)]]


def test_all_of_a_line_is_kept_waiting_where_each_end_is_better_in_something():
    work = work_of([corner(0, cost=0, duty=0), corner(10, cost=5, duty=10)], watch_duty=True)
    sweep(work, 0, TIME, 30)
    assert sum(area_of(each) for each in shapes(work, ("time", "duty")) if len(each) == 3) == 250


def test_a_label_too_wide_to_be_kept_waiting_whole_says_so():
    work = work_of([corner(n, cost=n * n, duty=n) for n in range(WIDTH)], watch_duty=True)
    sweep(work, 0, TIME, 30)
    assert work.tally[0].truncated


def test_putting_off_the_break_leaves_the_time_alone():
    work = work_of([corner(7)])
    sweep(work, 0, BREAK, 30)
    assert shapes(work, ("time", "rest_at"))[-1] == [(7, 0), (7, 30)]


@pytest.mark.parametrize(
    ("other", "watch_duty", "kept"),
    [
        (corner(5, 11), False, False),
        (corner(5, 9), False, True),
        (corner(-1, 99), False, True),
        (corner(5, 11, duty=1), False, False),
        (corner(5, 11, duty=1), True, True),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_a_label_goes_only_if_a_point_of_another_beats_it(other, watch_duty, kept, order):
    work = work_of(*[[corner(0, 20), corner(10, 0)], [other]][::order], watch_duty=watch_duty)
    prune(work, 0)
    assert len(shapes(work)) == work.tally[0].labels == 1 + kept


@pytest.mark.parametrize("burden", [{"trips": 2}, {"reach": -1}, {"stops": 1}, {"km": 1}, {"owed": True}])
def test_a_sooner_and_cheaper_label_does_not_beat_one_with_more_left_to_use(burden):
    work = work_of([corner(0, 0)], [corner(5, 5)])
    vars(work.labels[0]).update(burden)
    prune(work, 0)
    assert len(shapes(work)) == 2


RUSH = periods_of(Day(traffic=(Pace(start=120, speed_percent=200), Pace(start=60, speed_percent=50))))


@pytest.mark.parametrize(
    ("leaves", "minutes", "arrives"), [(0, 60, 60), (50, 20, 80), (50, 60, 130), (130, 10, 135), (70, 0, 70)]
)
def test_a_leg_changes_pace_as_it_crosses_a_row(leaves, minutes, arrives):
    assert drive(RUSH, leaves, minutes) == pytest.approx(arrives)
    assert drive(RUSH, arrives, -minutes) == pytest.approx(leaves)
    assert covered(RUSH, arrives) - covered(RUSH, leaves) == pytest.approx(minutes)
    assert time_at(RUSH, covered(RUSH, arrives)) == pytest.approx(arrives)


@pytest.mark.parametrize(
    ("loads", "changes", "first", "last"),
    [
        ([4, 4, 4], [-4, -4, -4], 0, 1),
        ([4, 4, 4], [-4, -4, -4], 1, 2),
        ([8, 0, 0], [-8, 6, 4], 0, 2),
        ([0, 8, 0], [6, -8, 4], 0, 0),
        ([0, 0, 0], [9, -9, 9], 0, 2),
        ([11, 0, 0], [-11, 0, 0], 0, -1),
    ],
)
def test_a_trip_goes_on_while_its_load_fits_after_every_stop(loads, changes, first, last):
    legs = [SimpleNamespace(job=job) for job in range(3)]
    by_unit = [[[0, each] for each in amounts] for amounts in (loads, changes)]
    assert furthest_load(Itinerary(None, [1, 10], 3, legs, None, None, *by_unit, None), first) == last


@pytest.mark.parametrize(
    ("terms", "settings", "intervals"),
    [
        (
            {"earliest_2": 40, "latest_2": 50, "max_advance": 10, "max_extension": 20},
            {},
            [
                (30, 40, 1, -0.1, True),
                (40, 50, 0, 0, True),
                (100, 110, 0, 0, True),
                (110, 130, 0, 0.1, False),
            ],
        ),
        (
            {"max_extension": 25},
            {"offer_step": 10},
            [(100, 110, 0, 0, True), (110, 120, 1, 0, False), (120, 130, 2, 0, False)],
        ),
        (
            {"max_extension": 30, "curve": "steepening"},
            {},
            [(100, 110, 0, 0, True), (110, 130, 0, 0.1, False), (130, 140, 4, 0.2, False)],
        ),
        (
            {"service": 15, "max_advance": 10, "max_extension": 20},
            {"finish_in_window": True},
            [(90, 95, 1, -0.1, True), (100, 115, 0.5, 0.1, True)],
        ),
        (
            {"max_advance": 10, "max_extension": 0, "rate": 0},
            {},
            [(90, 100, 0, 0, True), (100, 110, 0, 0, True)],
        ),
        ({"answer": "accepted", "agreed_advance": 10, "max_advance": 30}, {}, [(90, 110, 0, 0, True)]),
    ],
)
def test_windows_and_offers_become_priced_intervals(terms, settings, intervals):
    order = Customer(id="a", earliest=100, latest=110, **terms)
    curves = {"steepening": Curve((Segment(0, 6), Segment(20, 12)))}
    day = Day(customers=(order,), curves=curves, settings=Settings(**settings))
    assert intervals_of(day, order) == [pytest.approx(each) for each in intervals]
