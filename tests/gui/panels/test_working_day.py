"""The rules of the working day, as each view of a plan shows them."""

import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor, QTextDocumentFragment

from core.editing.moves import Slot
from core.offers.wording import load_wording
from gui.document.descriptions import describe_place, describe_route
from gui.drawing.rule_marks import first_reload
from gui.panels.offers.panel import OffersPanel
from gui.widgets.theme import colours
from tests.desk_days import ROUTES, small_working_day, with_customer
from tests.gui.driving import choose, column, press, show, tooltip


def columns_painted(view, vehicle, rows, colour):
    image, top = view.viewport().grab().toImage(), view.top_of(vehicle)
    return [x for x in range(image.width()) if QColor(colour) in (image.pixelColor(x, top + y) for y in rows)]


def spans(view, painted, start, end):
    return abs(painted[0] - view.scale.x(start)) <= 1.5 and abs(painted[-1] - view.scale.x(end)) <= 1.5


def test_the_timeline_paints_the_break_the_reload_and_the_advance_at_their_times(working):
    view = working.desk.timeline.view
    assert spans(view, columns_painted(view, "van-1", [15], colours().faint), 720, 750)
    assert spans(view, columns_painted(view, "van-1", [15], colours().text), 640, 660)
    assert spans(view, columns_painted(view, "van-1", range(32, 45), colours().offer), 520, 540)
    for minute, words in (
        (735, "Break 12:00–12:30"),
        (650, "Reload 10:40–11:00"),
        (476, "Parking 07:51–08:01"),
    ):
        at = QPoint(round(view.scale.x(minute)), view.top_of("van-1") + 12)
        assert tooltip(view.viewport(), at).startswith(words)
    assert {"Break", "Reload", "Parking", "Overtime"} <= set(working.desk.timeline.key.entries.values())


def test_the_timeline_paints_each_window_and_not_the_gap(working):
    view = working.desk.timeline.view
    painted = columns_painted(view, "van-1", [41], colours().faint)
    assert [round(view.scale.x(minute)) in painted for minute in (605, 700, 790)] == [True, False, True]


def test_time_on_duty_before_the_departure_is_in_view(window):
    day = with_customer(with_customer(small_working_day(), "D", ready=540.0), "D", earliest=None)
    window.document.open(day, "Monday", None, {"van-2": ROUTES["van-2"]})
    view = show(window, window.desk.timeline).view
    assert window.document.plan.routes[0].departure == 540 and view.scale.x(450) > 0
    row = view.viewport().grab().toImage(), view.top_of("van-2") + 22
    assert row[0].pixelColor(round(view.scale.x(495)), row[1]) != QColor(colours().surface)
    assert "On duty from 07:30" in describe_route(window.document.draft, "van-2")


def test_the_routes_table_tells_trips_pauses_windows_and_goods(working):
    table = working.desk.routes
    assert column(table, "Trip") == ["1", "1", "2", "1", "1"]
    assert column(table, "Earlier, min") == ["20", "", "", "", ""]
    assert column(table, "Promised")[2] == "10:00–10:10, 13:00–14:00"
    assert column(table, "Break, reload")[1] == "Reload 10:40–11:00, Break 12:00–12:30"
    assert column(table, "Load")[1:] == [
        "Deliver 250 kg",
        "Deliver 100 kg · Collect 30 kg",
        "Collect 100 kg for E",
        "Deliver 100 kg from D",
    ]
    table.detail.setCurrentIndex(1)
    assert column(table, "Load") == ["350 / 400 kg", "100 / 400 kg"]
    assert (column(table, "Trips"), column(table, "Break")) == (["2", "1"], ["12:00", ""])
    assert column(table, "Overtime") == ["1 h 02 min", ""]


def test_time_at_the_wheel_counts_the_traffic(working):
    working.desk.routes.detail.setCurrentIndex(1)
    assert round(working.document.plan.routes[1].driving) == 54
    assert column(working.desk.routes, "Driving")[1] == "59 min"


def test_the_most_urgent_unserved_order_is_listed_first(working):
    working.editor.move(["C"], Slot(None))
    table = show(working, working.desk.unserved)
    assert (column(table, "Order"), column(table, "Priority")) == (["F", "C"], ["high", ""])


def test_the_summary_gives_the_cost_by_part(working):
    parts = QTextDocumentFragment.fromHtml(working.desk.summary.cost.toolTip()).toPlainText()
    assert "Wages: 182.28 EUR" in parts and "Overtime: 10.42 EUR" in parts


def test_the_map_goes_by_the_depot_and_marks_pickups_and_urgent_orders(working):
    canvas, route = working.map.canvas, working.document.plan.routes[0]
    line = canvas.picture.line(route)
    assert first_reload(line) == 3 and np.array_equal(line[3], canvas.picture.layout.of(["depot"])[0])
    image = canvas.viewport().grab().toImage()
    badges = [image.pixelColor(canvas.position_of(each) + QPoint(9, -8)).name() for each in "ACD"]
    assert [each == colours().text for each in badges] == [False, True, True]
    assert image.pixelColor(canvas.position_of("F") - QPoint(8, 8)) == QColor(colours().danger)
    assert {entry.isVisible() for entry in working.map.rules_key.entries.values()} == {True}


def test_a_place_is_described_with_its_rules(working):
    draft = working.document.draft
    assert "Offer: 20 min earlier for 2.00 EUR" in describe_place(draft, "A")
    assert "trip 2, stop 3, at 13:00" in describe_place(draft, "C")
    assert "Goods ready at 11:00" in describe_place(draft, "C")
    assert describe_place(draft, "depot").endswith("Opens at 07:30")


def test_an_offer_for_an_earlier_time_is_listed_and_agreed_on_other_terms(working, replies):
    panel = show(working, working.findChild(OffersPanel))
    assert [panel.table.rows["A"].text(each) for each in (2, 3, 4)] == [
        "09:00–09:30",
        "08:40–09:30",
        "2.00",
    ]
    working.document.selection.select(["A"])
    assert "from 08:40 instead of 09:00" in panel.message.text()

    def agree(dialog):
        dialog.minutes.setValue(30)
        press(dialog, "OK")

    replies.then(agree)
    panel.terms.trigger()
    agreed = working.document.day.customer["A"]
    assert (agreed.answer, agreed.agreed_advance, agreed.agreed_extension) == ("accepted", 30, 0)


def test_the_earlier_wording_is_edited_and_outlasts_a_day_without_it(working, replies):
    def reword(dialog):
        dialog.pages.setCurrentIndex(1)
        dialog.early_paid.setPlainText("From {new earliest}?")
        assert dialog.preview.text() == "From 08:40?"
        press(dialog, "OK")

    replies.then(reword)
    choose(working, "Wording of the offers…")
    working.document.open(with_customer(small_working_day(), "A", max_advance=None), "Tuesday")
    replies.press("OK")
    choose(working, "Wording of the offers…")
    assert load_wording().early_paid == "From {new earliest}?"
