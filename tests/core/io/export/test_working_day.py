"""A plan with a break, a reload, a pair and an advance, in every export."""

import csv
import datetime as dt
import json
from dataclasses import replace
from xml.etree import ElementTree

import openpyxl
import pytest

from core import samples
from core.cli.solve import _route_lines
from core.geo.route_lines import RouteLines
from core.io.export import handover
from core.io.export.plan_json import plan_as_dict
from core.io.export.stops import add_routes, stop_frame
from core.io.ranked_plan import write_plan
from core.io.workbook.files import read_draft
from core.model.checking import check_plan
from core.notation.columns import CUSTOMERS, DEPOTS, TRAFFIC, VEHICLES
from tests.offer_days import on_a_street, order, planned, two_pairs

HERE = {"latitude": 51.0, "longitude": 4.0, "service": 10.0, "max_extension": 0.0}
ORDERS = [
    (order("A", 600, loads={"kg": 80}, pickups={"kg": 5}, max_advance=30, **HERE), 10),
    (order("P", 610, pickups={"kg": 20}, **HERE), 20),
    (order("Q", 630, loads={"kg": 20}, after="P", **HERE), 30),
    (order("B", 60, earliest_2=750, latest_2=760, loads={"kg": 90}, ready=690, **HERE), 30),
]
STREET = on_a_street(ORDERS, vans=1)
VAN = replace(STREET.vehicles[0], capacities={"kg": 100}, wage=60, max_trips=2, reload_minutes=20)
DAY = replace(
    STREET,
    depots=(replace(STREET.depots[0], latitude=51.1, longitude=4.1),),
    vehicles=(replace(VAN, break_minutes=30, break_earliest=700, break_latest=700),),
)
RESULT = planned(DAY, {"van": "APQB"})


def sheets_of(day, result, folder):
    write_plan(day, result, folder / "plan.xlsx", hurry=lambda: True)
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(folder / "plan.xlsx")}


@pytest.fixture(scope="module")
def sheets(tmp_path_factory):
    assert not check_plan(DAY, RESULT.plan)
    return sheets_of(DAY, RESULT, tmp_path_factory.mktemp("export"))


def column(rows, header):
    cells = [row[rows[0].index(header)] for row in rows[1:]]
    return [cell.seconds // 60 if isinstance(cell, dt.timedelta) else cell for cell in cells]


def test_routes_follow_the_load_through_pickups_and_trips(sheets):
    assert column(sheets["Routes"], "trip") == [1, 1, 1, 2]
    assert column(sheets["Routes"], "load on board kg") == [80, 5, 25, 90]
    assert column(sheets["Routes"], "promised latest")[-1] == 760
    assert [column(sheets["Discounts"], each) for each in ("new earliest", "new latest", "advance min")] == [
        [590],
        [None],
        [10],
    ]


def test_the_summary_and_the_duties_count_the_paid_day(sheets):
    figures = {label: value for label, value, *_ in sheets["Summary"]}
    parts = [figures[f"{part} time"] for part in ("Driving", "Service", "Waiting", "Reloading")]
    assert sum(parts, figures["Breaks"]) == figures["Drivers' hours"] == dt.timedelta(minutes=210)
    assert [figures["Wages"]] == column(sheets["Duties"], "wages") == [210]
    assert column(sheets["Duties"], "break start") == [700]


def test_the_driver_reads_the_break_the_reload_and_the_pair_in_order(sheets):
    assert sheets["van"][1][0].startswith("Leave depot at 09:40 with 80 kg.")
    lines = sheets["van"][3:10]
    assert column(lines, "customer") == ["A", "P", "Q", "Reload", "Break", "B"]
    assert column(lines, "notes")[1:5] == [
        "Collect the goods for Q.",
        "Deliver the goods from P.",
        "Unload 5 kg. Leave depot at 11:30 with 90 kg.",
        "30 min, until 12:10.",
    ]
    assert column(lines, "windows")[::5] == ["09:50–10:00", "01:00–01:00, 12:30–12:40"]


def test_a_day_without_the_rules_shows_none_of_them(tmp_path):
    sheets = sheets_of(two_pairs(), planned(two_pairs()), tmp_path)
    text = " ".join(str(cell) for rows in sheets.values() for row in rows for cell in row).lower()
    words = (
        "trip",
        "break",
        "wage",
        "advance",
        "new earliest",
        "pickup",
        "duty",
        "priority",
        "windows",
        "park",
    )
    assert [word for word in words if word in text] == []


def test_scripts_and_navigators_get_the_reload_and_the_break(tmp_path):
    for name in ("csv", "gpx", "geojson"):
        getattr(handover, f"write_{name}")(DAY, RESULT.plan, tmp_path / name, RouteLines())
    rows = list(csv.DictReader((tmp_path / "csv").read_text("utf-8-sig").splitlines()))
    assert [(row["trip departure"], row["new earliest"]) for row in rows[::3]] == [
        ("09:40", "09:50"),
        ("11:30", ""),
    ]
    points = ElementTree.parse(tmp_path / "gpx").findall(".//{*}rtept")
    assert [each.findtext("{*}name") for each in points][3:] == ["3. Q", "Reload: depot", "4. B", "depot"]
    assert points[4].findtext("{*}desc") == "11:10, then a break at 11:40"
    line = json.loads((tmp_path / "geojson").read_text())["features"][0]
    assert line["geometry"]["coordinates"].count([4.1, 51.1]) == 3
    (route,) = plan_as_dict(DAY, RESULT)["routes"]
    assert (route["trip_departures"], route["break_start"], route["end"]) == ([580, 690], 700, 790)
    assert [(stop["trip"], stop["advance"]) for stop in route["stops"][::3]] == [(1, 10), (2, 0)]
    printed = list(_route_lines(DAY, RESULT.plan))
    assert printed[1] == "  09:50  A  -10 min for 1.00"
    assert printed[4:6] == ["  11:10  (reload until 11:30)", "  11:40  (break until 12:10)"]


def test_the_template_has_every_column_and_reads_back():
    book = openpyxl.load_workbook(samples.TEMPLATE)
    for layout in (CUSTOMERS, VEHICLES, DEPOTS, TRAFFIC):
        assert {cell.value for cell in book[layout.name][1]} == {
            each.header for each in layout.expanded(["kg"])
        }
    draft = read_draft(samples.TEMPLATE)
    assert draft.problems == draft.warnings == []


def test_an_orders_account_and_value_reach_the_routes_sheet():
    day = replace(DAY, customers=tuple(replace(each, account="K10", value=95.5) for each in DAY.customers))
    add_routes(book := openpyxl.Workbook(), stop_frame(day, RESULT.plan))
    first = dict(zip(*list(book["Routes"].values)[:2], strict=True))
    assert (first["account"], first["value"]) == ("K10", 95.5)
