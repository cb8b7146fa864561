import json
import math
from dataclasses import replace
from pathlib import Path

import pytest
from openpyxl import load_workbook

from core import cli
from core.io.workbook.files import write_day
from core.io.workbook.saved import open_day
from core.io.workbook.standing import reopened
from tests.days_under_way import street
from tests.desk_days import with_customer

pytestmark = pytest.mark.usefixtures("kept_solver_processes")

ROUTES = {"van-1": ("a", "b"), "van-2": ("x", "y")}


@pytest.fixture
def solve(tmp_path, capsys, monkeypatch):
    """Both vans leave at 8:00, and are at their first stops at 8:10."""
    monkeypatch.chdir(tmp_path)
    day = with_customer(street(a=10, b=20, x=-10, y=-20), "y", latest=520.0, max_extension=0.0, phone="030 1")
    for first in "ax":
        day = with_customer(day, first, earliest=490.0, latest=490.0)
    write_day(day, Path("day.xlsx"), ROUTES)

    def run(line):
        status = cli.run(["solve", *line.split(), "--json", "plan.json", "--max-iterations", "20"])
        path = Path("plan.json")
        return status, json.loads(path.read_text()) if path.exists() else None, "".join(capsys.readouterr())

    return run


def visits(plan):
    return {s["customer"]: (r["vehicle"], s["start"], s["done"]) for r in plan["routes"] for s in r["stops"]}


def test_reports_are_planned_round_and_the_next_ones_go_on_from_the_saved_day(solve):
    reports = "--now 8:25 --all-done --late van-2=30 --broken van-1"
    status, plan, said = solve(f"day.xlsx {reports} --save-day later.xlsx -o plan.xlsx")
    assert (status, plan["now"], plan["out_of_service"]) == (0, 505, ["van-1"])
    assert visits(plan) == {
        "a": ("van-1", 490, True),
        "x": ("van-2", 490, True),
        "y": ("van-2", 540, False),
        "b": ("van-3", pytest.approx(525), False),
    }
    assert "Late by 20 min: y, 030 1. Offer: 2.00 off" in said
    assert "van-3: Also serves b." in said
    assert list(load_workbook("plan.xlsx")["Late"].values)[1][:3] == ("y", None, "030 1")

    status, plan, _ = solve("later.xlsx --now 8:50 --done b=8:48 --cancel y")
    assert (status, visits(plan)["b"]) == (0, ("van-3", 528, True))
    assert [(each["vehicle"], each["removed"]) for each in plan["changes"]["drivers"]] == [("van-2", ["y"])]


def test_a_saved_day_with_a_van_that_stays_in_reopens_up_to_date(solve):
    solve("day.xlsx --now 8:25 --all-done --save-day later.xlsx")
    saved = open_day(Path("later.xlsx"))
    draft = reopened(saved.day, saved.plan, saved.standing)
    assert "van-3" not in draft.sequences and not draft.out_of_date


def test_the_cells_alone_say_the_same(solve):
    book = load_workbook("day.xlsx")
    for row in (["now", "8:25"], ["out of service", "van-1"]):
        book["Settings"].append(row)
    book["Plan"]["C1"], book["Plan"]["C2"] = "done", "8:12"
    book.save("day.xlsx")
    status, plan, _ = solve("day.xlsx")
    assert (status, visits(plan)["a"], visits(plan)["b"][0]) == (0, ("van-1", 492, True), "van-3")
    assert [visits(plan)[each][:2] for each in "xy"] == [("van-2", 535), ("van-2", 515)]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--broken van-1", "Say what time it is"),
        ("--now 8:25 --broken lorry", "There is no vehicle lorry"),
        ("--now 8:25 --fetch van-1=moon", "There is no order or depot moon"),
        ("--now 8:25 --done a=8:40", "a cannot be done later than now"),
        ("--now 8:25 --done q=8:20", "q is on no route"),
        ("--now 8:25 --all-done --cancel a", "a is done"),
        ("--save-day day.xlsx", "would be overwritten"),
    ],
)
def test_a_report_that_makes_no_sense_is_refused_and_nothing_is_written(solve, flags, words):
    status, plan, said = solve(f"day.xlsx {flags}")
    assert (status, plan) == (2, None)
    assert words in said


def test_a_saved_day_keeps_its_clock_through_every_command(solve):
    solve("day.xlsx --now 8:15 --all-done --late van-1=60 --save-day b.xlsx")
    assert cli.run(["import", "b.xlsx", "-o", "c.xlsx"]) == 0
    for line in ("b.xlsx", "c.xlsx", "b.xlsx --cancel y"):
        assert solve(line)[1]["now"] == 495
    assert visits(solve("c.xlsx --now 9:00 --all-done")[1])["b"] == ("van-1", 570, False)


@pytest.mark.parametrize("by_cells", [False, True])
def test_a_plan_saved_with_no_offers_is_not_timed_again_with_them(solve, by_cells):
    day = with_customer(street(1, a=10, b=20), "a", earliest=540.0, latest=570.0)
    day = with_customer(day, "b", earliest=720.0, latest=780.0)
    write_day(replace(day, vehicles=(replace(day.vehicles[0], wage=24.0),)), Path("wage.xlsx"))
    _, first, _ = solve("wage.xlsx --no-offers --save-day a.xlsx")
    assert visits(first)["a"] == ("van", 570, False)
    if by_cells:
        type_in("a.xlsx", now="9:25")
    _, plan, _ = solve("a.xlsx" if by_cells else "a.xlsx --now 9:45 --all-done")
    assert (plan["routes"][0]["departure"], visits(plan)["a"][1]) == (560, 570)
    assert plan["cost"] == pytest.approx(first["cost"])


def type_in(name, now, done=None):
    book = load_workbook(name)
    book["Settings"].append(["now", now])
    book["Plan"]["C3"] = done
    book.save(name)


@pytest.mark.parametrize("shift_end", [1800.0, math.inf])
@pytest.mark.parametrize("by_cells", [False, True])
def test_a_time_after_midnight_belongs_to_the_shifts_night(solve, shift_end, by_cells):
    day = street(1, a=10, b=20, c=30)
    for order, opens in (("a", 1350.0), ("b", 1470.0), ("c", 1560.0)):
        day = with_customer(day, order, earliest=opens, latest=opens + 30)
    van = replace(day.vehicles[0], shift_start=1320.0, shift_end=shift_end)
    write_day(replace(day, vehicles=(van,)), Path("night.xlsx"), {"van": "abc"})
    if by_cells:
        type_in("night.xlsx", now="01:00", done="00:35")
    _, plan, _ = solve("night.xlsx" if by_cells else "night.xlsx --now 01:00 --all-done --done b=00:35")
    assert (plan["now"], visits(plan)["b"], visits(plan)["c"][2]) == (1500, ("van", 1475, True), False)
    assert by_cells or solve("night.xlsx --now 21:00")[1]["now"] == 1260


def test_one_vans_report_leaves_the_others_on_plan(solve):
    _, plan, _ = solve("day.xlsx --now 9:00 --all-done --done b=8:50")
    assert [visits(plan)[each][1:] for each in "axy"] == [(490, True), (490, True), (510, True)]
    assert plan["assumed"] == ["a", "x", "y"]


def test_stops_that_were_served_late_stay_counted(solve):
    solve("day.xlsx --now 8:25 --all-done --late van-2=30 --save-day later.xlsx")
    _, plan, said = solve("later.xlsx --now 12:00 --all-done -o plan.xlsx")
    assert (plan["late"], plan["served_late"]) == ([], [{"customer": "y", "minutes": 20}])
    assert "1 stop was served late." in said
    figures = {label: rest for label, *rest in load_workbook("plan.xlsx")["Summary"].values}
    assert figures["Served late"] == [1, "by up to 20 min"]
