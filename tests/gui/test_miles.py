"""A day in miles, through the window and everything that comes out of it."""

import re
from dataclasses import replace

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QLabel

from core.editing.mile_columns import in_unit
from core.io.export.phone_pages import write_phone_pages
from core.io.formats import read_grids
from core.io.workbook.files import write_day
from core.model.distances import KM, MILES
from core.model.evaluation import evaluate_plan
from core.notation.cells import as_text
from core.notation.columns import SETTINGS, VEHICLES
from tests.desk_days import ROUTES, small_day, small_working_day
from tests.gui.driving import column, press, retype, show, type_into
from tests.sheet_files import HEADER, ORDERS, text_file

METRIC = re.compile(r"\bkmh?\b")


def in_miles(day, **van):
    vehicles = tuple(replace(each, **van) for each in day.vehicles)
    return replace(day, vehicles=vehicles, settings=replace(day.settings, distance_unit="miles"))


def choose_unit(window, replies, name):
    replies.then(lambda form: (form.fields["distance unit"].setCurrentText(name), form.accept()))
    press(window.toolbar, "Settings")


@pytest.mark.parametrize(
    ("stored", "typed", "value", "shown"),
    [
        (VEHICLES["max km"], "100", 160.9344, "100"),
        (VEHICLES["max km"], "12.3456", 19.8683012864, "12.3456"),
        (VEHICLES["max km"], "100 km", 100, "62.14"),
        (VEHICLES["cost per km"], "0.45", 0.2796170365, "0.45"),
        (VEHICLES["cost per km"], "£0.45/mile", 0.2796170365, "0.45"),
        (VEHICLES["cost per km"], "0.30 per km", 0.3, "0.4828"),
        (SETTINGS["speed kmh"], "30", 48.28032, "30"),
        (SETTINGS["rough leg km"], "1", 1.609344, "1"),
    ],
)
def test_a_cell_is_typed_in_miles_and_kept_in_km(stored, typed, value, shown):
    cells = in_unit(stored, MILES)
    assert cells.parse(typed) == pytest.approx(value)
    assert cells.format(cells.parse(typed)) == shown


@pytest.mark.parametrize(
    ("unit", "most", "km", "words"),
    [
        (KM, 7, 5, "5 km"),
        (KM, 0.3, 0.2, "200 m"),
        (MILES, 3, 1.609344, "1 mile"),
        (MILES, 1, 0.6096, "2,000 ft"),
    ],
)
def test_a_maps_scale_is_round_in_its_unit(unit, most, km, words):
    assert unit.scale_bar(most) == (pytest.approx(km), words)


def test_typed_miles_survive_saving_and_nothing_else_drifts(window, replies, tmp_path):
    window.document.open(before := in_miles(small_day(), max_km=500.0), "Monday", None, ROUTES)
    type_into(fleet := show(window, window.desk.fleet), 0, "Max miles", "100")
    replies.fill(currency="GBP")
    press(window.toolbar, "Settings")
    write_day(window.document.day, path := tmp_path / "day.xlsx")
    window.document.history.setClean()
    window.files.open([path])
    assert column(show(window, fleet), "Max miles") == ["100"]
    assert window.document.day.vehicles == (replace(before.vehicles[0], max_km=160.9344),)
    assert window.document.day.settings == replace(before.settings, currency="GBP")
    (sheet,) = (grid.rows for grid in read_grids(path) if grid.sheet == "Vehicles")
    assert sheet[2][sheet[1].index("max km")] == 160.9344


def test_no_km_is_left_in_the_window_or_the_exports(window, tmp_path):
    day = in_miles(small_working_day(), max_km=160.9344)
    window.document.open(day, "Monday", None, ROUTES)
    plan, routes = window.document.plan, show(window, window.desk.routes)
    routes.detail.setCurrentIndex(1)
    miles = [route.km / 1.609344 for route in plan.routes]
    assert column(show(window, routes), "miles") == [f"{each:.1f}" for each in miles]
    texts = [each.text() for each in window.findChildren(QLabel)]
    assert f"{sum(miles):.0f} miles" in texts
    texts += [each.title for each in show(window, window.desk.fleet).model.fields]
    path = tmp_path / "plan.xlsx"
    assert window.exports.workbook(path)
    sheets = {grid.sheet: list(grid.rows.values()) for grid in read_grids(path)}
    headers, *rows = sheets["Duties"]
    assert [row[headers.index("miles")] for row in rows] == pytest.approx(miles)
    assert ["Distance", pytest.approx(sum(miles)), "miles"] in sheets["Summary"]
    texts += [as_text(cell) for rows in sheets.values() for row in rows for cell in row]
    texts += [page.read_text("utf-8") for page in write_phone_pages(day, plan.routes, tmp_path)]
    assert [text for text in texts if METRIC.search(text)] == []


def test_a_broken_limit_and_a_reason_are_in_miles(window):
    window.document.open(day := in_miles(small_day(), max_km=1.609344), "Monday", None, ROUTES)
    assert "over its max miles of 1." in window.document.draft.violations[0].message
    assert "its max miles of 1." in evaluate_plan(day, {}).unserved[0].reason


def test_changing_the_unit_leaves_the_plan_up_to_date(planned, replies):
    choose_unit(planned, replies, "miles")
    assert planned.document.day.settings.distance_unit == "miles"
    assert not planned.document.draft.out_of_date


@pytest.mark.parametrize(("locale", "local", "other"), [("en_GB", "miles", "km"), ("en_IE", "km", "miles")])
def test_a_new_day_follows_the_country_and_then_the_last_choice(
    window, replies, tmp_path, locale, local, other
):
    QLocale.setDefault(QLocale(locale))
    window.files.new()
    assert window.document.day.settings.distance_unit == local
    choose_unit(window, replies, other)
    window.document.history.setClean()
    window.files.new()
    assert window.document.day.settings.distance_unit == other
    day = small_day()
    write_day(replace(day, settings=replace(day.settings, distance_unit=local)), tmp_path / "day.xlsx")
    window.files.open([tmp_path / "day.xlsx"])
    assert window.document.day.settings.distance_unit == local


def test_an_import_asks_for_the_fleet_in_miles(window, replies, tmp_path):
    def set_up_fleet(dialog):
        assert [each.text() for each in dialog.findChildren(QLabel) if METRIC.search(each.text())] == []
        retype(dialog.depot, "52.1, 5.1")
        retype(dialog.fields["capacity kg"], "800")
        retype(dialog.fields["cost per km"], "1.609344")
        press(dialog, "Continue")

    QLocale.setDefault(QLocale("en_US"))
    replies.then(lambda dialog: press(dialog, "Continue"))
    replies.then(set_up_fleet)
    window.files.open([text_file(tmp_path / "monday.csv", [HEADER, *ORDERS[:2]])])
    day = window.document.day
    assert (day.settings.distance_unit, day.settings.speed_kmh) == ("miles", 50)
    assert day.vehicles[0].cost_per_km == pytest.approx(1)
