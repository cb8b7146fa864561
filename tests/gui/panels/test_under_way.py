import datetime as dt
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from PySide6.QtTest import QTest

from core.editing.locks import lock_route
from core.editing.moves import Slot
from core.io.ranked_plan import write_plan
from core.io.workbook.saved import open_day
from core.model.result import Result
from core.offers.reporting import status_in_words
from gui.document.descriptions import describe_route
from gui.document.status import status_of
from gui.panels.hours import HoursPanel
from gui.panels.offers.answering import Answering
from gui.panels.underway.panel import UnderWayPanel
from gui.widgets import dialogs
from tests.desk_days import ROUTES, small_day, with_customer
from tests.gui.driving import LEFT, choose, notice, press, retype, show


@pytest.fixture
def out(window):
    """Both vans are on the road from half past eight."""
    day = with_customer(small_day(), "B", latest=600.0, phone="030 123")
    window.document.open(day, "Monday", None, ROUTES)
    return window


def report(now, **choices):
    def answer(dialog):
        retype(dialog.fields["now"], now)
        dialog.vehicle.setCurrentIndex(dialog.vehicle.findData(choices["vehicle"]))
        if "minutes" in choices:
            dialog.minutes.setValue(choices["minutes"])
        QTest.mouseClick(dialog.ok, LEFT)

    return answer


def news(window):
    table = window.findChild(UnderWayPanel).table
    return [[item.text(column) for column in range(4)] for item in table.rows.values()]


def test_a_delay_names_whom_to_call_and_a_yes_becomes_a_promise(out, replies):
    document = out.document
    planned = document.plan.routes[0].stops[1].start
    replies.then(report("9:05", vehicle="van-1", minutes=60))
    choose(out, "A vehicle is late…")
    assert set(document.day.done) == {"A", "D"}
    assert document.plan.routes[0].stops[1].start == pytest.approx(planned + 60)
    assert news(out)[:2] == [
        ["29 min late", "B · Clinic", "030 123", "2.90 EUR off, for coming at 10:29."],
        ["Driver", "van-1", "", "Up to 60 min later."],
    ]
    assert status_of(replace(document.draft, out_of_date=False)).headline == "1 stop will be late"
    panel = show(out, out.findChild(UnderWayPanel))
    panel.table.topLevelItem(0).setSelected(True)
    assert panel.in_full.text() == "2.90 EUR off, for coming at 10:29."
    press(panel, "Customer agrees")
    assert document.day.customer["B"].agreed_extension == 29
    assert [row[0] for row in news(out)] == ["Driver", "Customer", "Customer"]
    for _ in range(2):
        document.history.undo()
    assert (document.day.now, news(out)) == (None, [])


def test_a_breakdown_is_planned_round_printed_and_saved(out, replies, qtbot, tmp_path):
    document = out.document
    replies.then(report("9:05", vehicle="van-1"))
    choose(out, "A vehicle has broken down…")
    with qtbot.waitSignal(out.solver.ended, timeout=180_000):
        press(out, "Plan the rest")
    assert document.draft.sequences == {"van-1": ("A",), "van-2": ("D", "E"), "van-3": ("B", "C")}
    assert not document.draft.violations

    def only_the_changed(dialog):
        assert dialog.vehicles == ["van-3"]
        dialog.reject()

    replies.then(only_the_changed)
    press(out, "Print changes")
    replies.pick(tmp_path / "day.xlsx")
    choose(out, "Save")
    assert open_day(tmp_path / "day.xlsx").day.progress == document.day.progress
    out.exports.handed_over.emit(["van-3"])
    assert (news(out), out.main_button.text()) == ([], "Set the clock")


def test_goods_to_be_fetched_are_named_after_their_van_and_the_maps_key_makes_room(out, replies, qtbot):
    replies.then(lambda dialog: (dialog.fetch.click(), report("9:05", vehicle="van-1")(dialog)))
    choose(out, "A vehicle has broken down…")
    assert out.document.day.customer["C from van-1"].name == "van-1"
    qtbot.waitUntil(lambda: out.map.rules_key.height() >= out.map.rules_key.sizeHint().height() > 16)


def test_fetching_goods_is_no_order_in_the_totals(out, replies, tmp_path):
    replies.then(lambda dialog: (dialog.fetch.click(), report("9:05", vehicle="van-1")(dialog)))
    choose(out, "A vehicle has broken down…")
    day, result = out.document.day, Result(plan=out.document.plan, method="search")
    assert (len(day.customers), out.desk.summary.orders.value.text()) == (8, "3 of 6")
    assert status_in_words(day, result) == "2 required orders could not be planned."
    write_plan(day, result, tmp_path / "plan.xlsx")
    figures = {label: rest for label, *rest in load_workbook(tmp_path / "plan.xlsx")["Summary"].values}
    assert (figures["Orders served"], figures["Required orders left out"][0]) == ([3, "of 6"], 2)


def test_a_done_stop_keeps_its_time_and_its_place(out, replies):
    document = out.document
    document.selection.select(["A"])
    replies.fill(now="9:30", started="9:20")
    choose(out, "Mark as done…")
    assert (document.day.done, document.day.now) == ({"A": 560, "D": 540}, 570)
    choose(out, "Take off its route")
    assert notice(out) == "A is done, and stays where it is."
    choose(out, "Mark as not done")
    assert document.plan.routes[0].stops[0].start == 570


def test_a_stop_marked_done_on_another_day_is_taken_to_be_on_time(window, replies):
    day, document = small_day(), window.document
    day = replace(day, settings=replace(day.settings, date=dt.date(2020, 1, 6)))
    document.open(day, "Monday", None, ROUTES)
    planned = document.plan.routes[0].stops[0].start
    assert planned > min(route.departure for route in document.plan.routes) + 5
    document.selection.select(["A"])
    replies.fill()
    choose(window, "Mark as done…")
    assert document.day.done == {"A": pytest.approx(planned, abs=0.5)}


def test_an_order_too_large_is_split_in_a_click(window):
    window.document.open(with_customer(small_day(), "F", loads={"kg": 900.0}), "Monday", None, ROUTES)
    press(show(window, window.desk.unserved), "Split the order")
    parts = window.document.day.customers[5:]
    assert [(each.id, each.loads["kg"]) for each in parts] == [("F/1", 400), ("F/2", 400), ("F/3", 100)]


@pytest.fixture
def panel(window):
    """The Hours tab of a day with one long route and one short."""
    day = small_day()
    day = replace(day, customers=tuple(replace(each, earliest=None, latest=None) for each in day.customers))
    window.document.open(day, "Monday", None, {"van-1": ("A", "B", "C", "E"), "van-2": ("D",)})
    return show(window, window.findChild(HoursPanel))


def test_evening_out_asks_before_it_undoes_a_move_by_hand(window, panel, replies):
    window.editor.move(["A"], Slot("van-1"))
    moved = window.document.draft.sequences
    replies.press("Keep my changes")
    press(panel, "Even out")
    assert window.document.draft.sequences == moved


def test_evening_out_again_keeps_a_lock_made_since(window, panel):
    press(panel, "Even out")
    evened = window.document.draft
    window.document.edit("Lock", lock_route(evened, "van-2"))
    press(panel, "Even out")
    assert (window.document.draft.sequences, window.document.draft.violations) == (evened.sequences, ())


def test_evening_out_says_what_it_costs(window, panel):
    before = window.document.plan
    press(panel, "Even out")
    after = window.document.plan
    assert max(route.work for route in after.routes) < max(route.work for route in before.routes)
    assert f"{abs(after.cost - before.cost):.2f} EUR" in panel.verdict.text()
    assert window.document.day.settings.balance_percent == 5


def test_a_report_from_one_van_makes_no_other_late(out, replies):
    document = out.document
    planned = {stop.customer: stop.start for route in document.plan.routes for stop in route.stops}
    document.selection.select(["B"])
    replies.fill(now="9:40", started="9:35")
    choose(out, "Mark as done…")
    due = {each for each, start in planned.items() if start < 580}
    assert (set(document.day.done), document.day.assumed) == (due, due - {"B"})
    assert all(document.day.done[each] == planned[each] for each in document.day.assumed)
    assert not [row for row in news(out) if "late" in row[0]]


def test_undo_and_redo_keep_that_sheets_were_handed_over(out):
    document = out.document
    out.editor.move(["C"], Slot("van-2", 0))
    out.exports._note_hand_over(list(document.plan.routes))
    given = document.draft.sequences
    document.history.undo()
    assert document.draft.handling.drivers_have(given)
    assert not document.draft.handling.drivers_have(document.draft.sequences)
    document.history.redo()
    assert document.draft.handling.drivers_have(document.draft.sequences)


def test_undo_and_redo_keep_that_offers_were_sent(window, monkeypatch, tmp_path):
    document = window.document
    document.open(with_customer(small_day(), "B", latest=560.0), "Monday", None, ROUTES)
    window.editor.move(["F"], Slot("van-1", 3))
    monkeypatch.setattr(dialogs, "save_path", lambda *_: tmp_path / "offers.xlsx")
    window.findChild(Answering).export_list()
    sent = {each.customer for each in document.advice.offers}
    for step in (document.history.undo, document.history.redo):
        step()
        assert document.advice.sent and document.draft.handling.offers_out
        assert "B" in sent <= {each.customer for each in document.advice.offers}


def test_undo_and_redo_keep_what_the_drivers_were_given_under_way(out, replies):
    document = out.document
    for minutes in (30, 30):
        replies.then(report("9:05", vehicle="van-1", minutes=minutes))
        choose(out, "A vehicle is late…")
    out.exports._note_hand_over(list(document.plan.routes))
    assert not [row for row in news(out) if row[0] == "Driver"]
    document.history.undo()
    assert ["Driver", "van-1", "", "Up to 30 min earlier."] in news(out)
    document.history.redo()
    assert not [row for row in news(out) if row[0] == "Driver"]


def test_a_van_that_lost_its_only_stop_is_still_shown_on_the_road(window, replies):
    window.document.open(small_day(), "Monday", None, {"van-1": ("A", "B"), "van-2": ("D",)})
    replies.fill(now="8:55")
    choose(window, "Set the clock…")
    window.document.selection.select(["D"])
    choose(window, "Cancel the order")
    view = show(window, window.desk.timeline).view
    assert (view.vehicles, window.desk.summary.vehicles.value.text()) == (
        ["van-1", "van-2", "van-3"],
        "2 of 3",
    )
    assert "0 stops" in describe_route(window.document.draft, "van-2")
    view.grab()


def test_a_stop_that_is_marked_done_hours_early_is_queried_once(window, replies):
    def insist(dialog):
        retype(dialog.fields["now"], "9:10")
        QTest.mouseClick(dialog.ok, LEFT)
        assert "earlier than planned" in dialog.problem.text() and not window.document.day.done
        QTest.mouseClick(dialog.ok, LEFT)

    window.document.open(
        with_customer(small_day(), "C", earliest=800.0, latest=860.0), "Monday", None, ROUTES
    )
    window.document.selection.select(["C"])
    replies.then(insist)
    choose(window, "Mark as done…")
    assert window.document.day.done["C"] == 550
