import shutil
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core import samples
from core.folders import data_folder
from core.io.importing import memory
from core.io.workbook.files import read_day, read_draft, write_day
from gui.importing.column_table import OURS, READING
from gui.importing.column_table import READ as PARSED
from tests.desk_days import small_day
from tests.gui.driving import choose, click, press, retype
from tests.sheet_files import FIXTURES, FLEET, HEADER, ORDERS, READ, as_lines, essentials, text_file, workbook


@pytest.fixture
def fleet(tmp_path):
    return workbook(tmp_path / "fleet.xlsx", FLEET)


def pick(box, start):
    box.setCurrentIndex(number := box.findText(start, Qt.MatchFlag.MatchStartsWith))
    box.activated.emit(number)


def test_the_first_day_asks_for_columns_and_a_fleet_and_the_next_asks_nothing(
    window, replies, qtbot, tmp_path
):
    headers = [*HEADER[:-1], "<b>Heft</b>"]

    def confirm_columns(dialog):
        table = dialog.table
        assert dialog.unused.text() == "Not used: <b>Heft</b>"
        assert table.item(4, PARSED).text() == "08:30"
        pick(table.choice(7, OURS), "load kg")
        assert not dialog.ok.isEnabled()
        assert table.item(7, PARSED).text() == "Is '1.250' 1.25 or 1250?"
        pick(table.choice(7, READING), "1.25:")
        assert table.item(7, PARSED).text() == "1.25 kg"
        dialog.must_finish.click()
        press(dialog, "Continue")

    def set_up_fleet(dialog):
        retype(dialog.depot, "52.1, 5.1")
        retype(dialog.fields["capacity kg"], "lots")
        press(dialog, "Continue")
        assert dialog.fault.text() == "'lots' is not a number."
        retype(dialog.fields["capacity kg"], "1.200")
        press(dialog, "Continue")
        assert "could be 1200 or 1.2." in dialog.fault.text()
        retype(dialog.fields["capacity kg"], "0,8 t")
        retype(dialog.fields["usual fee"], "7,50")
        pick(dialog.discounts, "No")
        press(dialog, "Continue")

    replies.then(confirm_columns)
    replies.then(set_up_fleet)
    window.files.open([text_file(tmp_path / "monday.csv", [headers, [*ORDERS[0][:-1], "1.250"]])])
    monday = window.document.day
    assert (monday.customers[0].loads, monday.vehicles[0].capacities) == ({"kg": 1.25}, {"kg": 800})
    assert window.document.path is None
    qtbot.waitUntil(memory.fleet_path().exists)

    window.files.open([text_file(tmp_path / "tuesday.csv", [headers, *ORDERS])])
    assert essentials(window.document.day) == READ
    assert memory.fleet_of(window.document.day) == memory.fleet_of(monday)
    assert window.document.day.settings.finish_in_window
    assert {each.fee for each in window.document.day.customers} == {7.5}
    assert not window.document.day.can_offer
    assert monday.settings.offer_step == window.document.day.settings.offer_step == 15


def test_remembered_terms_are_not_replaced_by_the_starting_ones(window, replies, tmp_path):
    day = small_day()
    memory.remember_fleet(replace(day, settings=replace(day.settings, buffer=25.0, offer_step=0.0)))
    replies.press("Continue")
    window.files.open([text_file(tmp_path / "tuesday.csv", [HEADER, *ORDERS])])
    settings = window.document.day.settings
    assert (settings.buffer, settings.offer_step) == (25, 0)


def test_the_preview_shows_loads_in_the_units_of_their_rows(window, replies, tmp_path):
    shown = []

    def look(dialog):
        shown.extend([dialog.table.item(3, PARSED).text(), dialog.unused.text()])
        dialog.reject()

    replies.then(look)
    rows = [["Order", "Lat", "Lon", "Weight", "Unit", "Colour"], [1, 52.1, 5.1, 2, "t", "red"]]
    window.files.open([text_file(tmp_path / "list.csv", rows)])
    assert shown == ["2000 kg", "Not used: Colour"]


def test_the_checks_jump_to_cells_that_can_be_put_right(window, replies, qtbot, tmp_path, fleet):
    swapped = [*ORDERS[0][:2], *ORDERS[0][3:1:-1], *ORDERS[0][4:]]
    rows = [HEADER, swapped, [*ORDERS[1][:-1], "heavy"], ORDERS[2], ORDERS[2]]

    def put_right(dialog):
        def choose_entry(number):
            click(dialog.list.viewport(), dialog.list.visualItemRect(dialog.list.item(number)).center())

        assert dialog.heading.text() == "3 problems stop the plan"
        assert not dialog.ok.isEnabled()
        choose_entry(1)
        assert dialog.table.currentIndex().data() == "heavy"
        dialog.table.edit(dialog.table.currentIndex())
        retype(editor := dialog.table.focusWidget(), "300")
        QTest.keyClick(editor, Qt.Key.Key_Return)
        qtbot.waitUntil(lambda: dialog.heading.text() == "2 problems stop the plan")
        press(dialog, "Swap latitude and longitude")
        press(dialog, "Plan without row 5")
        press(dialog, "Open the day")

    replies.press("Continue")
    replies.then(put_right)
    path = text_file(tmp_path / "list.csv", rows)
    window.files.open([path, fleet])
    assert essentials(window.document.day) == READ
    assert path.read_text("utf-8") == as_lines(rows)


def test_pasted_rows_of_several_days_ask_which(window, replies, fleet):
    def choose_tuesday(dialog):
        dialog.days.setCurrentRow(1)
        press(dialog, "Plan this day")

    rows = [[*HEADER, "Day"], *([*row, day] for row, day in zip(ORDERS, ["Mon", "Tue", "Tue"], strict=True))]
    QApplication.clipboard().setText(as_lines(rows, "\t"))
    replies.press("Continue")
    replies.then(choose_tuesday)
    replies.then(lambda dialog: dialog.reject())
    choose(window, "Paste rows as a new day")
    assert not window.document.is_open

    memory.remember_fleet(read_day(workbook(fleet, FLEET | {"Customers": []})))
    replies.press("Continue")
    replies.then(choose_tuesday)
    choose(window, "Paste rows as a new day")
    assert essentials(window.document.day) == READ[1:]


def test_a_file_that_cannot_be_read_leaves_the_open_day_alone(planned, replies):
    day = planned.document.day
    replies.press("OK")
    planned.files.open([FIXTURES / "spreadsheets" / "locked.xlsx"])
    assert "password" in replies.texts[0]
    assert planned.document.day is day


def test_a_workbook_that_the_last_release_had_mapped_opens_as_it_did(window, tmp_path):
    shutil.copytree(FIXTURES / "formats" / "mapping-1-hourly", data_folder() / "mappings")
    vans = [["id", "start depot", "cost per hour"], ["van", "yard", 30]]
    sheets = FLEET | {"Vehicles": vans, "Customers": [["id", "latitude", "longitude"], ["a", 52, 5]]}
    window.files.open([workbook(tmp_path / "day.xlsx", sheets)])
    (van,) = window.document.day.vehicles
    assert (van.cost_per_hour, van.wage) == (30, 0)


def test_a_first_fleet_is_remembered_once_it_is_saved(window, qtbot, tmp_path):
    document = window.document
    window.files.open_sample(samples.SMALL)
    document.edit_day(
        "Fewer vans", replace(document.day, vehicles=(replace(document.day.vehicles[0], count=1),))
    )
    assert not memory.fleet_path().exists()
    document.mark_saved(tmp_path / "mine.xlsx")
    qtbot.waitUntil(memory.fleet_path().exists)
    assert read_day(memory.fleet_path()).vehicles == document.day.vehicles


def test_a_days_fleet_replaces_the_remembered_one_only_on_command(window, replies, qtbot, tmp_path):
    def vans():
        qtbot.wait(50)
        return len(read_draft(memory.fleet_path()).day.fleet)

    document, path = window.document, tmp_path / "monday.xlsx"
    write_day(small_day(), path)
    window.files.open([path])
    document.edit_day(
        "A van less", replace(document.day, vehicles=(replace(document.day.vehicles[0], count=2),))
    )
    window.solver.started.emit()
    qtbot.waitUntil(memory.fleet_path().exists)
    assert vans() == 3
    window.solver.started.emit()
    assert window.files.save()
    assert vans() == 3
    memory.remember_import(document.day, finish_in_window=True)
    assert vans() == 3
    assert read_draft(memory.fleet_path()).day.settings.finish_in_window

    for answer, count in (("Cancel", 3), ("Remember", 2)):
        replies.press(answer)
        choose(window, "Remember this fleet…")
        assert vans() == count


def test_a_column_can_be_taken_for_a_rule_of_the_working_day(window, replies, tmp_path, fleet):
    def confirm_columns(dialog):
        box = dialog.table.choice(len(HEADER), OURS)
        assert all(
            box.findText(each) > 0 for each in ("earliest 2", "after", "ready", "priority", "stop min")
        )
        pick(box, "pickup kg")
        assert "Collected" in box.currentData(Qt.ItemDataRole.ToolTipRole)
        press(dialog, "Continue")

    replies.then(confirm_columns)
    window.files.open([text_file(tmp_path / "monday.csv", [[*HEADER, "Zq"], [*ORDERS[0], "7"]]), fleet])
    assert window.document.day.customers[0].pickups == {"kg": 7}
    assert "Pickup kg" in [each.title for each in window.desk.orders.model.fields]


def test_a_cancelled_import_keeps_what_was_typed_about_the_business(window, replies, tmp_path):
    def type_and_cancel(dialog):
        retype(dialog.depot, "52.1, 5.1")
        retype(dialog.fields["capacity kg"], "750")
        pick(dialog.discounts, "No")
        press(dialog, "Cancel")

    path = text_file(tmp_path / "monday.csv", [HEADER, *ORDERS])
    replies.press("Continue")
    replies.then(type_and_cancel)
    window.files.open([path])
    replies.press("Continue")
    replies.press("Continue")
    window.files.open([path])
    day = window.document.day
    assert (day.depots[0].latitude, day.vehicles[0].capacities) == (52.1, {"kg": 750})
    assert not day.settings.gives_discounts
