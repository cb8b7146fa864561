from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor

from gui.widgets.theme import colours
from tests.gui.driving import click, press, tooltip


def test_the_extension_is_painted_from_the_end_of_the_promised_window(planned):
    view = planned.desk.timeline.view
    [stop] = planned.document.plan.offers
    closes, image, top = (
        planned.document.day.customer["B"].latest,
        view.viewport().grab().toImage(),
        view.top_of("van-1"),
    )
    lanes = range(top + 32, top + 45)
    bought = [
        x for x in range(image.width()) if QColor(colours().offer) in (image.pixelColor(x, y) for y in lanes)
    ]
    assert abs(bought[0] - view.scale.x(closes)) <= 1
    assert abs(bought[-1] - view.scale.x(closes + stop.extension)) <= 1


def test_a_vehicles_name_selects_and_describes_its_route(planned):
    view = planned.desk.timeline.view
    name = QPoint(30, view.top_of("van-2") + 12)
    click(view.viewport(), name)
    assert planned.map.canvas.picture.focus == {"van-2"}
    assert "2 stops" in tooltip(view.viewport(), name) and "200 / 400 kg" in tooltip(view.viewport(), name)


def test_a_stop_chosen_elsewhere_scrolls_into_view(planned):
    view = planned.desk.timeline.view
    for _ in range(5):
        press(planned.desk.timeline, "Zoom in (Ctrl+wheel)")
    assert not view.viewport().rect().contains(view.position_of("E"))
    planned.document.selection.select(["E"])
    assert view.customer_at(view.position_of("E")) == "E"
    assert view.viewport().rect().contains(view.position_of("E"))
