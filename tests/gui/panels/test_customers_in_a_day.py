"""The customer list at work in an open day: standing orders, Add order, and keeping corrections."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QDate, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.editing.rows import with_place_at
from core.io.importing.memory import remember_fleet
from core.model.records import Customer as Order
from core.store.customers import CustomerStore
from core.store.matching import CustomerList
from core.store.records import CustomerRecord
from gui.editing.customer_finder import CustomerFinder
from gui.panels.customers.keep_offer import KeepOffer
from tests import small_maps
from tests.customer_lists import ANCHOR, BAKERY, MONDAY, PATIENT, TRAYS, filled_in, stored
from tests.desk_days import small_day
from tests.gui.driving import LEFT, choose, keys, notice, press, retype, show, type_into
from tests.gui.panels.test_roads import roads_panel

ALSO_THE_ANCHOR = CustomerList([ANCHOR, BAKERY], [TRAYS, replace(TRAYS, id="S-2", account="0012")])


@pytest.fixture
def monday(window):
    """One order, for the bakery."""
    day = small_day()
    day = replace(
        day, customers=(Order(id="1", account="B7", latest=600),), settings=replace(day.settings, date=MONDAY)
    )
    window.document.open(filled_in(day), "Monday")
    show(window, window.desk.orders)
    return window


def test_a_day_starts_from_the_standing_orders_alone_without_one_that_is_skipped(window, replies):
    store = stored(ALSO_THE_ANCHOR)
    remember_fleet(small_day())

    def skip_the_anchor(dialog):
        dialog.date_field.setDate(QDate(2027, 3, 1))
        dialog.table.rows["S-2"].setCheckState(0, Qt.CheckState.Unchecked)
        assert dialog.headline.text() == "1 order is due"
        press(dialog, "Start a new day")

    replies.then(skip_the_anchor)
    press(window, "Standing orders…")
    day = window.document.day
    assert (list(day.customer), day.settings.date, day.vehicles) == (["S-1"], MONDAY, small_day().vehicles)
    assert day.settings.rough_leg_km and MONDAY in store.standing_orders_of(ANCHOR)[0].skipped


def test_standing_orders_join_the_open_day_give_way_and_leave_it_when_skipped(monday, replies):
    store = stored(ALSO_THE_ANCHOR)
    replies.press("Add to the open day")
    choose(monday, "Standing orders…")
    assert list(monday.document.day.customer) == ["1", "S-2"]
    assert "Mill Bakery has an order" in monday.document.remarks[1]
    store.skip("S-2", MONDAY)
    replies.press("Add to the open day")
    choose(monday, "Standing orders…")
    assert list(monday.document.day.customer) == ["1"]


def test_add_order_finds_a_customer_and_keeps_what_was_typed(monday, replies):
    stored()

    def fill(dialog):
        retype(dialog.fields["notes"], "Urgent")
        QTest.keyClicks(dialog.fields["name"], "anch")
        popup = dialog.fields["name"].findChild(CustomerFinder).popup()
        for key in (Qt.Key.Key_Down, Qt.Key.Key_Return):
            QTest.keyClick(popup, key)
        assert dialog.isVisible() and dialog.fields["address"].text() == "4 Quay Street"
        QTest.mouseClick(dialog.ok, LEFT)
        assert not dialog.isVisible(), dialog.problem.text()

    replies.then(fill)
    monday.editor.add.trigger()
    order = (day := monday.document.day).customers[-1]
    assert (order.account, order.name, order.notes, order.service) == ("0012", "The Anchor", "Urgent", 12.5)
    assert (order.windows, day.curve_of(order)) == ([(480, 720), (840, 1020)], PATIENT.curve)


def test_corrections_are_offered_quietly_and_kept_together(monday):
    store, offer = stored(), monday.findChild(KeepOffer)
    type_into(monday.desk.orders, 0, "Latest", "11:00")
    assert offer.isVisible() and offer.question.text() == "Keep these hours for Mill Bakery?"
    monday.document.edit_day("Move", with_place_at(monday.document.day, "1", -0.5, 53.2))
    assert store.get("B7") == BAKERY
    press(offer, "Keep")
    position = {"latitude": 53.2, "longitude": -0.5, "precision": "corrected"}
    assert store.get("B7") == replace(BAKERY, hours=((None, 660),), **position) and not offer.isVisible()


def test_the_offer_goes_when_it_is_declined_or_its_edit_is_undone(monday):
    store, offer = stored(), monday.findChild(KeepOffer)
    for dismiss in (lambda: keys(monday, "Ctrl+Z"), lambda: press(offer, "Only today")):
        type_into(monday.desk.orders, 0, "Latest", "11:00")
        assert offer.isVisible()
        dismiss()
        assert not offer.isVisible() and store.get("B7") == BAKERY


def test_with_a_road_map_a_move_is_offered_and_one_confirmed_under_roads_is_not_asked_again(
    window, qtbot, tmp_path
):
    small_maps.choose(small_maps.village().write(tmp_path / "village.osm"))
    day, offer = small_maps.day_of("Mill Street 2", "Windmill Yard 9"), window.findChild(KeepOffer)
    store = stored(
        CustomerList(CustomerRecord(account=each.id, address=each.address) for each in day.customers)
    )
    window.document.open(day, "Monday")
    panel = roads_panel(window, qtbot)
    retype(panel.search, "church rd 1")
    panel.search.returnPressed.emit()
    press(panel, "Confirm")
    door = window.document.day.customer["C2"]
    assert (store.get("C2").latitude, store.get("C2").precision) == (door.latitude, "corrected")
    assert not offer.isVisible()
    window.document.edit_day("Move", with_place_at(window.document.day, "C1", door.longitude, door.latitude))
    assert store.get("C1").latitude is None
    press(offer, "Keep")
    assert store.get("C1").precision == "corrected"


def test_a_damaged_store_stops_no_edit_and_no_order(monday, replies):
    CustomerStore().database.path.write_text("no database" * 20)
    type_into(monday.desk.orders, 0, "Latest", "11:00")
    press(monday.findChild(KeepOffer), "Keep")
    QApplication.processEvents()
    assert "is damaged" in notice(monday)
    replies.fill(name="Deli", latitude="52", longitude="5")
    monday.editor.add.trigger()
    assert [each.closes for each in monday.document.day.customers] == [660, float("inf")]
