from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QApplication

from core.geo.layout import project
from gui.drawing.fans import Fans
from gui.drawing.street_names import paint_street_names
from gui.drawing.town_names import paint_town_names
from gui.drawing.viewport import Viewport
from gui.panels.tables.routes import RoutesTable
from gui.widgets.theme import LIGHT
from tests.desk_days import ROUTES, small_day
from tests.gui.driving import click, column, drag, show

STACK = "ABCE"


@pytest.fixture
def rough(window):
    day = small_day()
    there = {"latitude": day.place["A"].latitude, "longitude": day.place["A"].longitude}
    orders = [
        replace(each, **there, approximate=True, town="Zeist") if each.id in STACK else each
        for each in day.customers
    ]
    vehicles = [replace(each, driver="Ada, Bo") for each in day.vehicles]
    window.document.open(
        replace(day, customers=tuple(orders), vehicles=tuple(vehicles)), "Monday", None, ROUTES
    )
    QApplication.processEvents()
    return window


@pytest.mark.parametrize("count", [2, 7, 9, 10, 40])
@pytest.mark.parametrize("first_rank", [-1, 0])
def test_close_up_the_points_of_a_fan_are_a_mark_apart(count, first_rank):
    points = np.array([*[(3.0, 4.0)] * count, (9.0, 9.0), (np.nan, np.nan), (np.nan, np.nan)])
    spread = Fans.of(points, np.arange(len(points)) + first_rank).spread(points, 0.01)
    assert min(np.hypot(*(a - b)) for a, b in combinations(spread[:count], 2)) > 16 * 0.01
    assert ((spread[0] == (3, 4)).all(), spread[count].tolist()) == (first_rank < 0, [9, 9])


def test_each_order_of_a_stack_can_be_picked(rough):
    canvas = rough.map.canvas
    for order in STACK:
        click(canvas.viewport(), canvas.position_of(order))
        assert list(rough.document.selection.customers) == [order]


def test_the_pin_moves_the_selected_order_of_a_stack(rough):
    canvas, before = rough.map.canvas, rough.document.day
    rough.document.selection.select(["C"])
    rough.map.use("move")
    middle = QPointF(*canvas.view.from_map(canvas.picture.layout.of(["C"]))[0]).toPoint()
    drag(canvas.viewport(), middle, middle + QPoint(60, 40))
    moved = [each for each in rough.document.day.customers if each != before.customer[each.id]]
    assert [(each.id, each.approximate) for each in moved] == [("C", False)]


def test_the_header_counts_rough_places_and_leads_to_their_extract(rough, replies):
    summary, said = rough.desk.summary, []
    assert summary.rough.isVisible() and summary.rough.text().startswith("4 places")
    replies.then(lambda dialog: (said.append(dialog.download.text()), dialog.reject()))
    summary.find_doors.click()
    assert "Europe > Netherlands" in said[0]
    rough.document.edit_day("Settle", small_day())
    QApplication.processEvents()
    assert not summary.rough.isVisible()


def test_the_routes_name_the_driver_and_the_town(rough):
    show(rough, table := rough.findChild(RoutesTable))
    rows = dict(
        zip(
            column(table, "Order"),
            zip(column(table, "Driver"), column(table, "Town"), strict=True),
            strict=True,
        )
    )
    assert (rows["A"], rows["E"], rows["D"]) == (("Ada", "Zeist"), ("Bo", "Zeist"), ("Bo", ""))


def written(paint, corners, size):
    """The texts that `paint` draws in a view of the corners."""
    texts = []

    class Recorder(QPainter):
        def drawText(self, *arguments):
            texts.append(arguments[-1])

    image = QImage(size, size, QImage.Format.Format_RGB32)
    with Recorder(image) as painter:
        paint(painter, Viewport.around(project(np.array(corners)), size, size, LIGHT, False))
    return set(texts)


@pytest.mark.parametrize("size", range(300, 1000, 50))
def test_a_town_is_never_labelled_with_its_district_or_suburb(application, size):
    names = written(lambda *at: paint_town_names(*at, None), [(-2.7, 51.1), (-1.7, 51.5)], size)
    assert "Bristol" in names and "Mendip" not in names
    assert "Boreham" not in names or "Warminster" in names


def test_a_street_is_named_where_it_is_long_enough_and_in_view(application):
    streets = [
        ("Long Lane", np.array([(5.0, 52.0), (5.01, 52.0)])),
        ("Short Close", np.array([(5.0, 52.003), (5.0002, 52.003)])),
        ("Far Road", np.array([(6.0, 52.0), (6.01, 52.0)])),
    ]
    names = written(lambda *at: paint_street_names(*at, streets), [(5.0, 52.0), (5.01, 52.005)], 600)
    assert names == {"Long Lane"}
