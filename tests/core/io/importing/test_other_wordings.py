"""Rules that are written in roundabout ways, and the rows and columns that findings speak of."""

import math

import pytest

from core.editing.skipped import record_of
from core.io.export.skipped import skipped_in_summary
from core.io.importing.importer import Importer
from tests.sheet_files import FLEET, POINT, imported, table, text_file, with_column, workbook

PLACES = {"id": ["a", "b"], "latitude": [52.05, 52.06], "longitude": [5.05, 5.06]}
VANS = {"Van": ["A", "B"], "Payload": [900, 800], "Start lat": [52.1, 52.1], "Start lng": [5.1, 5.1]}


def with_fleet(folder, columns):
    files = [text_file(folder / "list.csv", table(PLACES)), text_file(folder / "vans.csv", table(columns))]
    return Importer.of_files(files).draft()


def test_the_rows_of_other_days_are_listed_last_and_can_come_back_as_they_were(tmp_path):
    rows = [
        [*POINT, "From", "To", "Weight", "Status"],
        ["a", 52.05, 5.05, "2027-03-03 09:00", "2027-03-03 11:00", 5, "open"],
        ["a", 52.05, 5.05, "2027-03-04 10:00", "2027-03-04 12:00", 6, "open"],
        ["b", 52.06, 5.05, "2027-03-04 10:00", "2027-03-04 12:00", 1, "cancelled"],
        ["a", 52.05, 5.05, "2027-03-05 13:00", "2027-03-05 14:00", 7, "void"],
    ]
    day = imported(tmp_path, rows, only={"From": "2027-03-04"}).accepted()
    assert [(each.number, each.reason) for each in day.skipped] == [
        (4, "It says 'cancelled' under 'Status'."),
        (2, "It is of another day: 2027-03-03."),
        (5, "It is of another day: 2027-03-05. It says 'void' under 'Status'."),
    ]
    back = [record_of(each, day) for each in day.skipped[1:]]
    assert [(each.earliest, each.loads) for each in back] == [(540, {"kg": 5}), (780, {"kg": 7})]
    assert [line[:2] for line in skipped_in_summary(day)] == [("Orders skipped at import", 3)]


def test_the_rows_of_other_sheets_are_listed(tmp_path):
    path = workbook(tmp_path / "week.xlsx", {"Mon": table(PLACES), "Tue": table(PLACES)[:2], **FLEET})
    day = Importer.of_files([path], only={"sheet": "Tue"}).draft().accepted()
    assert [(each.name, each.reason) for each in day.skipped] == [
        (name, "It is of another day: Mon.") for name in "ab"
    ]


@pytest.mark.parametrize("header", ["Start lat", "Start lng", "End lat"])
@pytest.mark.parametrize("cell", ["", "north"])
def test_half_a_vehicles_place_is_refused_once_under_its_own_header(tmp_path, header, cell):
    columns = VANS | {"End lat": [52.2, 52.2], "End lng": [5.2, 5.2]}
    reading = with_fleet(tmp_path, columns | {header: [columns[header][0], cell]})
    assert [(each.row, each.column) for each in reading.problems] == [(3, header)]


def test_an_order_in_no_known_town_is_refused_under_its_own_header(tmp_path):
    reading = imported(tmp_path, [["Order", "City"], ["a", "Utrecht"], ["b", "Xyzzyville"]])
    assert [(each.row, each.column) for each in reading.problems] == [(3, "City")]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Liefersperre", ["", "x"]),
        ("Selbstabholer", ["nein", "ja"]),
        ("Livré ?", ["non", "oui"]),
        ("Deliver?", ["yes", "no"]),
        ("Notes", ["Cancel if nobody is in", "CANCELLED - do not deliver"]),
        ("Notes", ["No delivery: 12-13", "Storniert, Anruf um 8"]),
    ],
)
def test_an_order_may_be_called_off_by_a_tick_or_a_note(tmp_path, header, cells):
    day = imported(tmp_path, with_column(header, cells)).accepted()
    assert ([each.id for each in day.customers], [each.name for each in day.skipped]) == (["c0"], ["c1"])


@pytest.mark.parametrize(
    ("columns", "mapping", "windows"),
    [
        ({"Appointment": "09:00", "Tolerance (min)": 15}, {}, [(525, 555)]),
        ({"Deliver from": "09:00", "Slot length": 120}, {"Slot length": "window length"}, [(540, 660)]),
        ({"Window": "09:00-10:00", "Slot length": 60, "Service time": 5}, {}, [(540, 600)]),
        ({"No deliveries from": "12:00", "No deliveries until": "13:00"}, {}, [(0, 720), (780, math.inf)]),
        ({"Créneau": "pas après 15h"}, {}, [(0, 900)]),
        ({"Window": "8-4"}, {}, [(480, 960)]),
    ],
)
def test_a_window_in_other_words(tmp_path, columns, mapping, windows):
    rows = [[*POINT, *columns], ["a", 52.05, 5.05, *columns.values()]]
    assert imported(tmp_path, rows, mapping).accepted().customers[0].windows == windows


def test_the_length_of_an_appointment_is_asked_about(tmp_path):
    rows = table(PLACES | {"Appointment": ["09:00", "11:00"], "Appointment length": [30, 60]})
    (question,) = Importer.of_files([text_file(tmp_path / "list.csv", rows)]).questions()
    offered = {ours for each in question.answers for ours in each.mapping.values()}
    assert offered == {"window length", "service min", "unused"}


@pytest.mark.parametrize(
    ("header", "price"),
    [("Pence per mile", 0.45 / 1.609344), ("Kosten ct/km", 0.45), ("Cost per 100 km", 0.45)],
)
def test_a_price_in_another_unit_is_converted(tmp_path, header, price):
    day = with_fleet(tmp_path, VANS | {header: [45, 40]}).accepted()
    assert day.vehicles[0].cost_per_km == pytest.approx(price)


@pytest.mark.parametrize("header", ["Vuelve a base", "Rientra in deposito", "Revient au dépôt"])
def test_whether_a_vehicle_returns_may_be_said_with_a_verb(tmp_path, header):
    day = with_fleet(tmp_path, VANS | {header: ["yes", "no"]}).accepted()
    assert [each.end_depot == "none" for each in day.vehicles] == [False, True]


def test_skipping_rows_changes_no_priority(tmp_path):
    rows = with_column("Priority (1 = high)", [1, 2, 3])
    rows = [[*row, status] for row, status in zip(rows, ["Status", "void", "open", "open"], strict=True)]
    day = imported(tmp_path, rows).accepted()
    orders = [record_of(day.skipped[0], day), *day.customers]
    assert [each.priority for each in orders] == ["high", "normal", "low"]


@pytest.mark.parametrize(("header", "kg"), [("Gewicht in 100 kg", 200), ("Weight (1000 kg)", 2000)])
def test_a_load_may_be_counted_in_multiples(tmp_path, header, kg):
    assert imported(tmp_path, with_column(header, [2])).accepted().customers[0].loads == {"kg": kg}


def test_hours_among_words_are_asked_about(tmp_path):
    reading = imported(tmp_path, with_column("Delivery hours", ["7:00 AM - 3:00 PM", "Closed", "ring first"]))
    assert [(each.kind, each.column) for each in reading.problems] == [("question.what-is", "Delivery hours")]
