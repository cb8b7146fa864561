import datetime as dt
import math
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from core import limits, samples
from core.io.importing import import_day
from core.io.workbook.files import read_day, read_draft, write_day
from core.model.errors import InputError
from core.model.records import Customer, Settings, Vehicle
from tests.sheet_files import FIXTURES, FLEET, POINT, full_day, workbook

PLAN = {"van-1": ("007",), "bike": ("2",)}


@pytest.fixture
def day_file(tmp_path):
    return lambda **sheets: workbook(
        tmp_path / "day.xlsx", {"Customers": [POINT, ["a", 52.0, 5.0]], **FLEET, **sheets}
    )


def problems_of(path):
    with pytest.raises(InputError) as caught:
        read_day(path)
    return caught.value.findings


def test_a_day_and_its_plan_come_back_as_they_were_written(tmp_path):
    write_day(full_day(), path := tmp_path / "day.xlsx", PLAN)
    assert read_day(path) == import_day([path]) == full_day()
    assert read_draft(path).plan == PLAN


def test_version_1_opens():
    assert read_day(FIXTURES / "formats" / "day-1.xlsx") == full_day()
    assert read_draft(FIXTURES / "formats" / "day-1.xlsx").plan == PLAN


def test_a_newer_version_is_refused(day_file):
    (problem,) = problems_of(day_file(Settings=[["setting", "value"], ["format version", 99]]))
    assert "newer Leeway" in problem.message


@pytest.mark.parametrize("sample", samples.SAMPLES, ids=lambda sample: sample.path.stem)
def test_the_samples_raise_no_doubt(sample):
    draft = read_draft(sample.path)
    draft.check()
    assert draft.day.customers
    assert draft.problems == draft.warnings == []
    assert import_day([sample.path]) == draft.day


def test_blank_cells_have_their_documented_meaning(day_file):
    day = read_day(day_file(Vehicles=[["start depot", "id"], ["yard", "van"]]))
    assert day.customers == (Customer(id="a", latitude=52, longitude=5, required=True, service=0, fee=0),)
    assert day.vehicles == (
        Vehicle(id="van", start_depot="yard", count=1, shift_start=0, shift_end=math.inf),
    )
    assert day.settings == Settings(speed_kmh=50, detour_factor=1.3, default_rate=6, default_max_extension=60)


def test_columns_may_come_in_any_order_and_case(day_file):
    headers = ["LOAD KG", " Latest ", "longitude", "ID", "latitude", "earliest"]
    (order,) = read_day(day_file(Customers=[headers, [2.5, "25:30:15", 5, 12, 52, dt.time(23)]])).customers
    assert (order.id, order.earliest, order.latest, order.loads) == ("12", 1380, 1530.25, {"kg": 2.5})


def test_a_travel_table_runs_from_row_to_column_and_needs_no_coordinates(day_file):
    table = [["", "a", "yard"], ["yard", 7, 0], ["a", None, 9]]
    day = read_day(
        day_file(Customers=[["id"], ["a"]], Depots=[["id"], ["yard"]], **{"Travel minutes": table})
    )
    assert day.travel.along(["yard", "a", "yard"]) == ([7, 9], [0, 0])


def test_every_problem_is_reported_at_once_with_its_cell(day_file):
    path = day_file(
        Customers=[
            [*POINT, "earliest", "latest", "load kg", "curve"],
            ["a", 52, 5, "soon", "10:00", 1],
            [],
            ["a", 52, 5, "12:00", "10:00", -1],
            ["yard", 0, 0, None, None, 1, "unknown"],
            [None, 52, 5],
        ],
        Vehicles=[["id", "start depot", "count"], ["van", "nowhere", 1.5]],
        Curves=[["curve", "from min", "rate per hour"], ["bent", 0, 9], ["bent", 10, 3]],
        Settings=[["setting", "value"], ["speed kmh", 0]],
    )
    problems = problems_of(path)
    assert {problem.file for problem in problems} == {"day.xlsx"}
    assert {(each.sheet, each.row, each.column) for each in problems} == {
        ("Customers", 2, "earliest"),
        *(("Customers", 4, column) for column in ("id", "latest", "load kg")),
        *(("Customers", 5, column) for column in ("id", "latitude", "curve")),
        ("Customers", 6, "id"),
        ("Vehicles", 2, "start depot"),
        ("Vehicles", 2, "count"),
        ("Curves", 3, "rate per hour"),
        ("Settings", 2, "value"),
    }


def test_gaps_in_a_travel_table_are_named(day_file):
    orders = [POINT, ["a", 52, 5], ["b", 52, 5.1]]
    table = [["", "yard", "a"], ["yard", 0, None], ["a", 4, 0]]
    found = {str(each) for each in problems_of(day_file(Customers=orders, **{"Travel minutes": table}))}
    assert any("row 2, column 'a': The way from yard to a is missing" in each for each in found)
    assert any("row 3, column 'id': b is missing from the sheet Travel minutes" in each for each in found)


def test_doubts_do_not_stop_the_day(day_file):
    near = [[f"c{n}", 52 + n / 100, 5, 1, 1] for n in range(5)]
    draft = read_draft(day_file(Customers=[[*POINT, "load kg", "load m3"], *near, ["far", 41, 2, 900, 1]]))
    draft.check()
    assert draft.problems == []
    assert [(each.row, each.column) for each in draft.warnings] == [
        (None, "load m3"),
        (7, "latitude"),
        (7, "load kg"),
    ]


@pytest.mark.parametrize(
    ("sheets", "limit"),
    [
        ({"Customers": [["id"], *([n] for n in range(limits.MAX_CUSTOMERS + 1))]}, "5,000"),
        ({"Vehicles": [["id", "start depot", "count"], ["van", "yard", 10**9]]}, "500"),
        ({"Curves": [["curve", "from min", "rate per hour"], *(["c", n, n] for n in range(51))]}, "50"),
    ],
)
def test_a_day_past_a_limit_is_refused_with_the_limit(day_file, sheets, limit):
    (problem,) = problems_of(day_file(**sheets))
    assert problem.file == "day.xlsx"
    assert f"the limit is {limit}." in problem.message


def test_an_outline_longer_than_a_cell_comes_back_whole(tmp_path):
    points = ", ".join(f"{4 + n / 7919} {52 + n * n / 1e8}" for n in range(2000))
    day = full_day()
    day = replace(day, zones=(replace(day.zones[0], outline=f"POLYGON (({points}, 4.0 52.0))"),))
    write_day(day, tmp_path / "day.xlsx")
    assert read_day(tmp_path / "day.xlsx") == day


def test_road_times_too_large_to_open_again_are_left_out(tmp_path, monkeypatch):
    monkeypatch.setattr("core.io.workbook.files.MAX_SAVED_ROAD_PLACES", 2)
    write_day(replace(full_day(), road_map="Utrecht"), tmp_path / "day.xlsx")
    assert read_day(tmp_path / "day.xlsx") == replace(full_day(), minutes_table=None, km_table=None)


def test_every_setting_that_is_written_has_a_value(tmp_path):
    write_day(replace(full_day(), settings=Settings()), tmp_path / "day.xlsx")
    settings = {name: value for name, value, _ in load_workbook(tmp_path / "day.xlsx")["Settings"].values}
    assert settings["speed kmh"] == 50
    assert None not in settings.values()


def test_an_acceptance_that_lacks_its_terms_is_named(day_file):
    terms = [(None, None), (None, 2), (20, None), (20, 2)]
    rows = [[f"c{n}", 52, 5, "accepted", *each] for n, each in enumerate(terms)]
    headers = [*POINT, "answer", "agreed extension min", "agreed discount"]
    draft = read_draft(day_file(Customers=[headers, *rows]))
    draft.check()
    named = [(each.row, each.column) for each in draft.warnings if "is accepted, but" in each.message]
    assert named == [(2, "answer"), (3, "answer"), (4, "agreed discount")]
