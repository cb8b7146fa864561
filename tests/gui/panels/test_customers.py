"""The Customers page, used with the mouse and the keys."""

import datetime as dt
from dataclasses import replace

import pytest
from PySide6.QtCore import QDate, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.io.customer_workbook import write_customer_workbook
from core.model.records import Place
from core.roads.corrections import Corrections
from core.store.customers import CustomerStore
from core.store.matching import CustomerList
from core.store.records import CLOSED, CustomerRecord
from gui.panels.customers.page import CustomersPage
from tests.customer_lists import ANCHOR, BAKERY, EVERYTHING, PATIENT, contents, stored
from tests.gui.driving import LEFT, choose, click, column, cut_off, keys, notice, press, retype


def open_page(window):
    choose(window, "Customers")
    QApplication.processEvents()
    return window.findChild(CustomersPage)


@pytest.fixture
def store():
    return stored()


@pytest.fixture
def page(store, window):
    return open_page(window)


def enter(page, name, text):
    page.activateWindow()  # A progress dialog may have come and gone.
    QApplication.processEvents()
    page.card.fields[name].setFocus()
    retype(page.card.fields[name], text)
    QTest.keyClick(page.card.fields[name], Qt.Key.Key_Tab)


def test_with_no_list_the_page_says_how_to_begin_and_creates_nothing(window):
    press(window, "Customers")
    page = window.findChild(CustomersPage)
    assert page.empty.isVisible() and page.empty.heading.text() == "No customers yet"
    press(page, "← Back")
    assert window.start_page.isVisible() and not CustomerStore().database.path.exists()


def test_typing_finds_a_customer_and_shows_all_that_is_known(page, window):
    assert column(page.search, "Name") == ["Mill Bakery", "The Anchor"]
    QTest.keyClicks(window.focusWidget(), "quay")
    assert (page.count.text(), page.card.title.text()) == ("1 of 2", "The Anchor")
    assert page.card.fields["hours"].text() == "08:00-12:00, 14:00-17:00" and page.card.days.days == {
        0,
        1,
        2,
        3,
    }
    assert [each.text(3) for each in page.card.answers.rows.values()] == ["accepted"]
    QApplication.processEvents()
    assert cut_off(window) == []


def test_a_field_is_saved_when_it_is_left_a_faulty_one_is_not_and_an_edit_can_be_undone(page, store, window):
    store.save(BAKERY, replace(BAKERY, email="from@another.example"))
    enter(page, "hours", "8-12")
    enter(page, "notes", "Side gate")
    press(page.card, "Friday")
    enter(page, "service", "soon")
    assert "Minutes at the stop is not saved" in page.card.problem.text()
    enter(page, "account", "0012")
    assert "belongs to The Anchor" in page.card.problem.text()
    edited = replace(BAKERY, email="from@another.example", hours=((480, 720),), notes="Side gate")
    assert store.get("B7") == replace(edited, delivery_days=frozenset({4}))
    page.search.view.setFocus()
    keys(window, "Ctrl+Z")
    assert store.get("B7") == edited and page.card.days.days == set()


def test_a_new_code_keeps_the_old_one_until_it_is_removed_and_an_undone_one_goes(page, store):
    enter(page, "account", "Typo")
    press(page, "Undo the last edit")
    assert store.get("B7") == BAKERY and store.get("Typo") is None
    enter(page, "account", "B8")
    assert store.get("B7").account == "B8"
    enter(page, "aliases", "Web 7")
    assert (store.get("B7"), store.get("web 7").account) == (None, "B8")


def test_what_is_half_typed_is_saved_on_leaving_the_page_or_choosing_another(page, store):
    page.card.tabs.setCurrentIndex(1)
    page.card.fields["hours_sun"].setFocus()
    retype(page.card.fields["hours_sun"], "closed")
    click(page.map.canvas, page.map.canvas.position_of("0012").toPoint())
    page.card.fields["hours_fri"].setFocus()
    retype(page.card.fields["hours_fri"], "9-10")
    page.left.emit()
    assert store.load().customers == [
        replace(ANCHOR, hours_fri=((540, 600),)),
        replace(BAKERY, hours_sun=CLOSED),
    ]


def test_a_click_places_a_customer_and_a_new_address_moves_only_an_uncorrected_one(page, store):
    enter(page, "town", "York")
    assert store.get("B7").latitude == pytest.approx(53.96, abs=0.05)
    press(page, "Show all that are listed")
    press(page, "Place by clicking")
    click(page.map.canvas, page.map.canvas.position_of("0012").toPoint() + QPoint(1, 0))
    placed = store.get("B7")
    assert (placed.precision, placed.latitude) == ("corrected", pytest.approx(ANCHOR.latitude, abs=0.005))
    enter(page, "town", "Hull")
    assert store.get("B7") == replace(placed, town="Hull")


def test_adding_by_hand_and_deleting(page, store, replies):
    replies.fill(account="N1", name="Deli", address="2 Bank Street", town="Lincoln")
    press(page, "Add a customer…")
    assert (page.card.title.text(), store.get("N1").precision) == ("Deli", "rough")
    door = Place(id="", address="2 Bank Street", town="Lincoln", latitude=53.0, longitude=0.0)
    Corrections().remember([door])
    replies.press("Cancel", "Delete")
    for count in (3, 2):
        press(page, "Delete this customer")
        assert store.count() == count
    assert replies.texts[-1].startswith("Delete Deli?") and Corrections().get(door) is None


def test_likely_duplicates_are_merged_in_the_direction_chosen(page, store, window, replies):
    store.save(None, CustomerRecord(account="T1", name="Mill Bakery Ltd", address="9 Mill Rd", phone="5"))
    replies.then(lambda dialog: (press(dialog, "Swap the two"), press(dialog, "Merge")))
    choose(window, "Find duplicates…")
    assert (store.get("B7").account, store.get("B7").rate) == ("T1", 4)
    assert column(page.search, "Account") == ["T1", "0012"]


def test_an_import_is_shown_before_it_changes_anything(page, store, replies, tmp_path):
    moved = replace(ANCHOR, phone="999", latitude=50.0, precision="given")
    write_customer_workbook(
        CustomerList([moved, CustomerRecord(account="N", name="New")]), tmp_path / "a.xlsx"
    )
    seen = []

    def look(dialog):
        seen.extend([dialog.headline.text(), column(dialog, "Becomes")[0], dialog.notices.toPlainText()])
        dialog.reject()

    for answer, phone in ((look, ANCHOR.phone), (lambda dialog: press(dialog, "Update the list"), "999")):
        replies.pick(tmp_path / "a.xlsx")
        replies.then(answer)
        press(page, "Import…")
        assert store.get("0012") == replace(ANCHOR, phone=phone)
    assert seen == ["1 new customer · 1 changed", "999", "The Anchor keeps the position that was corrected."]
    assert page.count.text() == "3"


def test_the_list_exports_and_imports_into_an_empty_one(page, store, window, replies, tmp_path):
    replies.pick(tmp_path / "list.xlsx")
    choose(window, "Export the list…")
    store.delete(["0012", "B7"])
    replies.pick(tmp_path / "list.xlsx")
    replies.press("Update the list")
    press(page, "Import…")
    assert contents(store.load())[:2] == contents(EVERYTHING)[:2]


def test_a_damaged_store_is_reported_and_restored(store, planned, replies):
    store.database.path.write_text("no database" * 20)
    page = open_page(planned)
    assert "is damaged" in page.empty.advice.text()
    replies.press("Restore")
    press(page, "Restore a backup…")
    assert page.search.isVisible() and page.count.text() == "2" and "set-aside-1" in notice(planned)


def test_the_days_customers_are_added_in_one_click_and_keys_leave_the_hidden_day_alone(planned):
    planned.document.edit_day("Edit", day := replace(planned.document.day, curves={"patient": PATIENT.curve}))
    page = open_page(planned)
    press(page, "Add the day's customers")
    assert (notice(planned), page.count.text()) == ("6 customers were added.", "6")
    page.card.curve.activated.emit(1)
    assert page.card.customer.curve == PATIENT
    page.search.view.setFocus()
    keys(planned, "Ctrl+Z")
    keys(planned, "Ctrl+F")
    assert planned.document.day == day and page.search.box.hasFocus() and page.card.customer.curve is None
    keys(planned, "Alt+2")
    assert planned.desk.orders.isVisible() and planned.toolbar.isVisible()


def test_a_standing_order_is_typed_in_and_one_date_is_skipped(page, store, replies):
    page.search.select(["0012"])
    page.card.tabs.setCurrentWidget(tab := page.card.standing)

    def fill(dialog):
        retype(dialog.fields["load"], "12 trays, 2.5 KG")
        for day in ("Tuesday", "Wednesday"):
            press(dialog, day)
        dialog.weeks.setValue(2)
        dialog.first.setDate(QDate(2099, 3, 2))
        QTest.mouseClick(dialog.ok, LEFT)

    replies.then(fill)
    press(tab, "Add a standing order…")
    assert list(tab.dates.rows)[:3] == ["2099-03-02", "2099-03-05", "2099-03-16"]
    tab.dates.rows["2099-03-05"].setCheckState(0, Qt.CheckState.Unchecked)
    QApplication.processEvents()
    (standing,) = store.standing_orders_of(ANCHOR)
    assert (standing.loads, standing.skipped) == ({"trays": 12, "kg": 2.5}, {dt.date(2099, 3, 5)})
    replies.press("Remove")
    press(tab, "Remove")
    assert store.standing_orders_of(ANCHOR) == []
