"""Road maps, used as a dispatcher uses them."""

import shutil
import threading
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QLabel

from core.io.export.handover import write_gpx
from core.model.travel import TravelTable
from core.roads import CREDIT, library
from core.roads.stored import roads_folder
from gui.panels.roads.panel import RoadsPanel
from gui.panels.roads.progress import Cancelled, ProgressDialog, with_progress
from tests import small_maps
from tests.gui.driving import choose, click, notice, press, retype, show
from tests.small_maps import day_of, helsinki, low_bridge, village

ORDERS = """\
Name;Address;Postcode;Town
Bakery;Annankatu 28;00100;Helsinki
Florist;KALEVANKATU 4;;Helsinki
Hotel;pohjoisesplanadi 31;00100;Helsinki
Café;Yrjonkatu 25;00100;Helsinki
Chemist;Mikonk. 4;;Helsinki
Tailor;Unioninkatu 24;;Helsinki
Grocer;Kasarmikatu 23;;Helsinki
"""


@pytest.fixture
def on_village(tmp_path):
    return small_maps.choose(village().write(tmp_path / "village.osm"))


def roads_panel(window, qtbot):
    panel = show(window, window.findChild(RoadsPanel))
    places = window.document.day.place
    qtbot.waitUntil(lambda: {each.found.place.id: each.found.place for each in panel.model.reviews} == places)
    return panel


def matches(panel):
    return {
        each.found.place.id: panel.model.index(row, 3).data() for row, each in enumerate(panel.model.reviews)
    }


def labels(window):
    return " ".join(label.text() for label in window.findChildren(QLabel))


def accept_once_prepared(dialog):
    timer = QTimer(dialog)
    timer.timeout.connect(lambda: dialog.maps.currentData() and dialog.accept())
    timer.start(20)


def test_from_addresses_in_helsinki_to_an_exported_plan(window, replies, qtbot, tmp_path):
    replies.then(accept_once_prepared)
    window.files.open([helsinki()])

    def set_up_fleet(dialog):
        retype(dialog.depot, "Kaivokatu 2, Helsinki")
        press(dialog, "Continue")

    (orders := tmp_path / "orders.csv").write_text(ORDERS, "utf-8")
    replies.then(lambda columns: columns.accept())
    replies.then(set_up_fleet)
    window.files.open([orders])
    day = window.document.day
    assert day.road_map == "Helsinki"
    assert "from the road map Helsinki" in labels(window)
    assert set(matches(roads_panel(window, qtbot)).values()) == {"Exact"}

    with qtbot.waitSignal(window.solver.ended, timeout=240_000):
        window.solver.start(time_limit=20)
    (route,) = window.document.plan.routes
    assert len(route.stops) == 7
    assert window.exports.workbook(tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert any(CREDIT in str(cell) for row in book["Summary"].values for cell in row)

    write_gpx(day, window.document.plan, tmp_path / "plan.gpx", window.document.route_lines)
    gpx = ElementTree.parse(tmp_path / "plan.gpx")
    track = np.radians(
        [[float(each.get("lat")), float(each.get("lon"))] for each in gpx.findall(".//{*}trkpt")]
    )
    km = 6371 * np.hypot(np.diff(track[:, 0]), np.diff(track[:, 1]) * np.cos(track[1:, 0])).sum()
    assert gpx.findtext("{*}metadata/{*}desc") == CREDIT
    # The track also runs from the kerb to each door and back.
    assert route.km < km < route.km + 0.1 * len(day.place)


def test_a_doubtful_address_is_put_right_once(on_village, window, qtbot):
    window.document.open(day_of("Mill Street 2", "Windmill Yard 9"), "Monday")
    assert "1 stop needs a look" in notice(window)
    panel = roads_panel(window, qtbot)
    assert (panel.current.found.place.id, matches(panel)["C2"]) == ("C2", "Not found")
    retype(panel.search, "church rd 1")
    panel.search.returnPressed.emit()
    press(panel, "Confirm")
    assert window.document.day.travel.between(["D"], ["C2"])[1][0, 0] == pytest.approx(1.5, abs=0.01)

    window.document.open(day_of("windmill yard 9"), "Tuesday")
    assert matches(roads_panel(window, qtbot))["C1"] == "Confirmed"


def test_pointing_on_the_map_places_a_stop_and_can_be_undone(on_village, window, qtbot):
    window.document.open(day_of("Nowhere 1", (1000, 1000)), "Monday")
    press(roads_panel(window, qtbot), "Point on the map")
    canvas = window.map.canvas.viewport()
    click(canvas, canvas.rect().center())
    assert on_village.covers(((placed := window.document.day.customer["C1"]).longitude, placed.latitude))
    window.document.history.undo()
    assert window.document.day.customer["C1"].latitude is None


def test_the_speed_and_the_map_can_be_changed_under_an_open_day(on_village, window, replies):
    def minutes():
        return window.document.day.travel.between(["D"], ["C1"])[0][0, 0]

    window.document.open(day_of((1000, 0)), "Monday")
    at_full_speed = minutes()
    replies.then(lambda dialog: (dialog.speed.setValue(50), press(dialog, "OK")))
    choose(window, "Road map…")
    assert minutes() == pytest.approx(2 * at_full_speed, abs=1e-3)
    assert not window.document.route_lines.is_straight

    replies.then(lambda dialog: (dialog.maps.setCurrentIndex(0), press(dialog, "OK")))
    choose(window, "Road map…")
    assert window.document.day.travel_source not in ("roads", "table")
    assert (window.document.route_lines.is_straight, window.document.route_lines.credit) == (True, "")


def test_the_users_own_table_stays_until_they_replace_it(on_village, window, replies):
    table = TravelTable(("D", "C1"), np.array([[0.0, 7.0], [7.0, 0.0]]))
    window.document.open(replace(day_of((1000, 0)), minutes_table=table), "Monday")
    assert window.document.day.minutes_table == table
    assert window.document.route_lines.is_straight
    replies.press("Replace")
    choose(window, "Use road times for this day")
    assert window.document.day.travel_source == "roads"


def test_a_damaged_map_is_reported_and_the_day_still_opens(on_village, open_window):
    (roads_folder() / library.choice().file).write_bytes(b"PK cut short")
    window = open_window()
    window.document.open(day_of((1000, 0)), "Monday")
    assert "damaged" in notice(window)
    assert "estimated" in labels(window)


def test_a_map_from_an_earlier_leeway_works_until_it_is_prepared_again(open_window, replies, tmp_path):
    sketch = village().way((0, 0), (-200, 0)).restrict("no_left_turn", 3, (0, 0), 1)
    path = library.add_extract(extract := sketch.write(tmp_path / "Ashby.osm"))
    shutil.copy(Path(__file__).parents[2] / "fixtures/formats/roads-1/Ashby.leeway-map", path)
    library.choose(library.Choice(path.name))
    window = open_window()
    window.document.open(day_of((600, 0), depot=(0, 100)), "Monday")
    assert "prepare it again" in notice(window)
    assert window.document.day.travel.along(["D", "C1"])[1] == pytest.approx([0.7], abs=0.003)

    def prepare_again(dialog):
        assert "add its extract again" in dialog.maps.currentText()
        dialog.prepare(extract)
        press(dialog, "OK")

    replies.then(prepare_again)
    choose(window, "Road map…")
    assert window.document.day.travel.along(["D", "C1"])[1] == pytest.approx([1.1], abs=0.003)


def test_a_higher_van_needs_the_map_prepared_again(open_window, replies, tmp_path):
    def km():
        return round(window.document.day.travel.along(["D", "C1"])[1][0], 1)

    def raise_the_roof(dialog):
        dialog.van.height.setValue(2.8)
        assert "Prepared for 2.5 m" in dialog.prepared_for.text() and "again" in dialog.prepared_for.text()
        QTimer.singleShot(0, dialog, dialog.accept)

    small_maps.choose(extract := low_bridge().write(tmp_path / "Ashby.osm"))
    window = open_window()
    window.document.open(day_of((1000, 0)), "Monday")
    saved = window.document.day
    replies.then(raise_the_roof)
    replies.press("Use it as it is")
    choose(window, "Road map…")
    assert km() == 1 and "not for your 2.8 m" in notice(window)

    replies.then(lambda dialog: QTimer.singleShot(0, dialog, dialog.accept))
    replies.press("Choose its extract…")
    replies.pick(extract)
    choose(window, "Road map…")
    assert km() == 3 and "Ashby for 2.8 m" in labels(window)

    window.document.open(saved, "Last Monday")
    assert km() == 1 and "saved road times are for 2.5 m" in notice(window)
    choose(window, "Use road times for this day")
    assert km() == 3


def test_slow_work_can_be_cancelled(window):
    def endless(progress):
        for _ in range(3000):
            progress("Reading", 0.5)
            threading.Event().wait(0.01)

    def cancel():
        if isinstance(dialog := QApplication.activeModalWidget(), ProgressDialog):
            dialog.cancel.click()

    timer = QTimer(window)
    timer.timeout.connect(cancel)
    timer.start(20)
    with pytest.raises(Cancelled):
        with_progress(window, "Preparing", endless)
