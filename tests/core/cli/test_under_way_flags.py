import json
from pathlib import Path

import pytest
from openpyxl import load_workbook

from core import cli
from core.io.workbook.files import write_day
from core.io.workbook.saved import open_day
from core.io.workbook.standing import reopened
from tests.days_under_way import street
from tests.desk_days import with_customer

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
