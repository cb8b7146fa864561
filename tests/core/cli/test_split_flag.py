import json
from pathlib import Path

import pytest
from openpyxl import load_workbook

from core import cli
from core.io.workbook.files import read_draft, write_day
from tests.days_under_way import street
from tests.desk_days import with_customer

pytestmark = pytest.mark.usefixtures("kept_solver_processes")

PARTS = ["a/1", "a/2", "a/3"]


@pytest.fixture
def solve(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line):
        status = cli.run(["solve", *line.split(), "--json", "plan.json", "--max-iterations", "20"])
        return status, json.loads(Path("plan.json").read_text()), "".join(capsys.readouterr())

    return run


def write(kg, routes=None):
    """Each of the three vans takes 10 kg."""
    write_day(with_customer(street(a=5, b=9), "a", loads={"kg": kg}), Path("day.xlsx"), routes)


def served(plan):
    return sorted(stop["customer"] for route in plan["routes"] for stop in route["stops"])


def test_the_parts_reach_the_exports_and_the_saved_day(solve):
    write(25.0)
    status, plan, said = solve("day.xlsx --split -o plan.xlsx --csv stops.csv --save-day saved.xlsx")
    assert (status, served(plan)) == (0, [*PARTS, "b"])
    assert "Split a into a/1, a/2 and a/3." in said
    assert set(PARTS) <= {
        cell for sheet in load_workbook("plan.xlsx") for row in sheet.values for cell in row
    }
    assert all(part in Path("stops.csv").read_text("utf-8") for part in PARTS)
    saved = read_draft(Path("saved.xlsx")).day
    assert [saved.customer[part].loads["kg"] for part in PARTS] == [10, 10, 5]

    status, plan, said = solve("saved.xlsx --split")
    assert (status, served(plan), "Split" in said) == (0, [*PARTS, "b"], False)


def test_without_the_flag_the_reason_points_to_it(solve):
    write(25.0)
    status, plan, said = solve("day.xlsx")
    (left_out,) = plan["unserved"]
    assert status == 3 and "25 kg" in left_out["reason"] and "--split" in left_out["reason"]
    assert left_out["reason"] in said


def test_an_order_of_too_many_parts_is_left_out_and_the_rest_is_planned(solve):
    write(1e4)
    status, plan, said = solve("day.xlsx --split")
    assert (status, served(plan)) == (3, ["b"])
    assert "a cannot be split" in said and "--split" not in said


def test_a_pickup_is_split_with_its_drop(solve):
    day = with_customer(street(a=5, b=9), "a", loads={}, pickups={"kg": 15.0})
    write_day(with_customer(day, "b", loads={"kg": 15.0}, after="a"), Path("day.xlsx"))
    status, plan, said = solve("day.xlsx --split")
    assert (status, served(plan), said.count("Split a and b into")) == (0, ["a/1", "a/2", "b/1", "b/2"], 1)


def test_a_day_under_way_keeps_its_done_stops(solve):
    write(15.0, {"van-1": ("b",)})
    status, plan, _ = solve("day.xlsx --split --now 9:00 --all-done")
    done = [stop["customer"] for route in plan["routes"] for stop in route["stops"] if stop["done"]]
    assert (status, served(plan), done) == (0, ["a/1", "a/2", "b"], ["b"])
