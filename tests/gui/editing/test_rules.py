"""Switching the rules of the working day on, filling them in, and switching them off."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from core.editing.moves import Slot
from core.model.records import Pace
from core.model.rules import RULES, Rule
from core.model.switching import rules_filled_in, without_rules
from core.notation.columns import LAYOUTS, SETTINGS
from core.solve.options import RULES_TAKEN
from gui.editing.move_preview import preview_move
from tests.desk_days import small_day, small_working_day
from tests.gui.driving import (
    LEFT,
    choose,
    column,
    headline,
    hold_and_move,
    keys,
    notice,
    press,
    show,
    type_into,
)


def titles(window, table):
    return [each.title for each in show(window, table).model.fields]


def all_titles(window):
    desk = window.desk
    tables = (desk.orders, desk.fleet, desk.depots, desk.routes, desk.unserved)
    return {title for table in tables for title in titles(window, table)}


def has_traffic_tab(window):
    return window.desk.bottom.isTabVisible(window.desk.bottom.indexOf(window.desk.traffic))


def toggle(window, replies, *rules):
    replies.then(lambda dialog: [press(dialog, each) for each in (*rules, "OK")])
    keys(window, "Ctrl+R")


def form_fields(window, replies, command):
    found = []
    replies.then(lambda dialog: (found.extend(dialog.fields), dialog.reject()))
    choose(window, command)
    return found


def test_every_rule_has_a_switch_and_its_columns():
    assert set(RULES) == set(Rule)
    for each in RULES.values():
        assert set(each.fields) <= {column.field for column in LAYOUTS[each.sheet.title()].columns}


def test_a_day_with_no_rule_shows_none(planned, replies):
    headers = {
        column.header
        for each in RULES.values()
        for column in (*LAYOUTS[each.sheet.title()].columns, *SETTINGS.columns)
        if column.field in (*each.fields, *each.settings)
    }
    others = {"pickup kg", "trip", "earlier, min", "break, reload"}
    shown = {title.lower() for title in all_titles(planned)}
    shown.update(*(form_fields(planned, replies, each) for each in ("Add order…", "Day's settings…")))
    assert "latest" in shown and not shown & (headers | others)
    assert not has_traffic_tab(planned) and not planned.map.rules_key.isVisible()
    assert len(show(planned, planned.desk.timeline).key.entries) == 5


def test_a_days_own_rules_are_shown_and_leave_with_it(working, replies):
    assert {"Earliest 2", "Pickup kg", "After", "Break min", "Opens", "Trip", "Priority"} <= all_titles(
        working
    )
    assert "Max km" not in all_titles(working) and has_traffic_tab(working)
    assert {"latest 2", "pickup kg", "after", "ready"} <= set(form_fields(working, replies, "Add order…"))
    assert "default max advance min" in form_fields(working, replies, "Day's settings…")
    working.document.open(small_day(), "Tuesday")
    assert "Break min" not in all_titles(working) and not has_traffic_tab(working)


def test_ticking_a_rule_brings_its_columns_into_view_and_changes_nothing(planned, replies):
    toggle(planned, replies, "Longest distance")
    fleet = planned.desk.fleet
    assert fleet.isVisible() and not planned.document.modified
    assert fleet.model.fields[fleet.view.currentIndex().column()].title == "Max km"
    assert fleet.view.viewport().rect().contains(fleet.view.visualRect(fleet.view.currentIndex()).center())
    assert (
        fleet.view.verticalHeader().isVisible()
        and fleet.model.headerData(0, Qt.Orientation.Vertical) == "van"
    )
    type_into(fleet, 0, "Max km", "10")
    assert "breaks 2 rules" in headline(planned)
    planned.document.history.undo()
    assert "Max km" in titles(planned, fleet)


def test_pairs_need_pickups(planned, replies):
    toggle(planned, replies, "Pairs")
    assert planned.document.rules == {Rule.PAIRS, Rule.PICKUPS}
    toggle(planned, replies, "Pickups")
    assert not planned.document.rules


def test_unticking_a_rule_empties_its_cells_until_undone(working, replies):
    toggle(working, replies, "Break", "Traffic")
    assert not {Rule.BREAK, Rule.TRAFFIC} & working.document.day.rules
    assert "Break min" not in all_titles(working) and not has_traffic_tab(working)
    working.document.history.undo()
    assert working.document.day == small_working_day() and has_traffic_tab(working)


@pytest.mark.parametrize("rule", sorted(small_working_day().rules))
def test_switching_one_rule_off_leaves_the_others(rule):
    day = small_working_day()
    assert rules_filled_in(without_rules(day, [rule])) == rules_filled_in(day) - {rule}


def test_a_pasted_column_switches_its_rule_on(planned):
    orders = show(planned, planned.desk.orders)
    QApplication.clipboard().setText("id\tpriority\nB\thigh")
    orders.paste()
    assert column(orders, "Priority")[:2] == ["", "high"]


def test_a_rule_half_typed_is_pointed_out_and_not_solved(planned, replies):
    toggle(planned, replies, "Break")
    fleet = planned.desk.fleet
    type_into(fleet, 0, "Break min", "30")
    type_into(fleet, 0, "Break earliest", "12:00")
    assert headline(planned) == "A rule is half filled in" and "break latest" in fleet.model.lines[0].problem
    replies.press("OK")
    keys(planned, "F5")
    assert "break latest" in replies.texts[-1] and not planned.solver.running
    type_into(fleet, 0, "Break latest", "13:00")
    assert headline(planned) == "Plan out of date" and not fleet.model.lines[0].problem


def test_a_pair_moves_together_and_the_preview_says_so(working):
    before, slot = working.document.plan.cost, Slot("van-3")
    text, allowed = preview_move(working.document.draft, ["E"], slot)
    working.editor.move(["E"], slot)
    assert working.document.draft.sequences["van-3"] == ("D", "E") and working.document.plan.cost == before
    assert (text, allowed) == ("E to van-3: cost +0.00 EUR\nPaired, so moving too: D", True)


def test_the_preview_catches_up_with_the_pointer_and_names_the_broken_rule(working, qtbot):
    view = working.desk.timeline.view
    ahead_of_a = view.position_of("A") - QPoint(25, 0)
    hold_and_move(view.viewport(), view.position_of("C"), view.position_of("E"), ahead_of_a)
    [bubble] = [each for each in working.findChildren(QLabel) if each.property("role") == "bubble"]
    qtbot.waitUntil(lambda: "cost" in bubble.text())
    assert bubble.text().startswith("C to van-1") and "A would start at" in bubble.text()
    assert bubble.property("invalid")
    QTest.mouseRelease(view.viewport(), LEFT, pos=ahead_of_a)
    assert working.document.draft.sequences["van-1"] == ("C", "A", "B") and "breaks" in headline(working)


def test_traffic_is_added_typed_and_pasted(planned, replies):
    toggle(planned, replies, "Traffic")
    table, document = planned.desk.traffic, planned.document
    before = document.plan.routes[0]
    replies.fill(**{"from": "07:00", "speed_percent": "50"})
    press(table, "Add")
    assert document.day.traffic == (Pace(start=420, speed_percent=50),)
    assert document.draft.out_of_date and document.plan.routes[0].end > before.end
    QApplication.clipboard().setText("from\tspeed percent\n07:00\t60\n09:00\t100")
    table.paste()
    assert column(table, "Speed percent") == ["60", "100"]
    assert column(table, "Holds") == ["until 09:00", "for the rest of the day"]
    type_into(table, 0, "Speed percent", "0")
    assert "too small" in notice(planned)


def test_a_method_says_which_rules_it_does_not_take(working, replies, qtbot):
    assert Rule.TRAFFIC not in RULES_TAKEN["milp"]

    def choose_milp(dialog):
        dialog.method.setCurrentIndex(dialog.method.findData("milp"))
        assert dialog.refusal.isVisible() and "Traffic" in dialog.refusal.text()
        press(dialog, "OK")

    replies.then(choose_milp)
    choose(working, "Advanced…")
    plan = working.document.plan
    replies.press("Cancel")
    working.solver.start()
    qtbot.waitUntil(lambda: not replies.waiting)
    assert "milp cannot plan with" in replies.texts[-1] and "Traffic" in replies.texts[-1]
    assert working.document.plan is plan


def test_a_form_with_every_rule_fits_the_screen(window, replies):
    day = small_working_day()
    first = replace(day.customers[0], loads={"kg": 1.0, "m3": 1.0, "pallets": 1.0})
    window.document.open(replace(day, customers=(first, *day.customers[1:])), "Monday")
    heights = []
    replies.then(lambda dialog: (heights.append(dialog.height()), dialog.reject()))
    choose(window, "Add order…")
    assert heights[0] < window.screen().availableSize().height()
