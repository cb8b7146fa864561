import datetime as dt
import os
from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from core.editing.draft import Draft
from core.io.workbook.files import write_day
from core.model.tariff import Offer
from core.offers.answers import Reply, with_replies
from core.offers.history import History, PastAnswer
from core.offers.wording import load_wording
from gui.panels.offers.panel import OffersPanel
from gui.widgets import dialogs
from tests.gui.driving import choose, keys, notice, press, retype, show
from tests.offer_days import OWN_VANS, on_a_street, order, planned, two_pairs

COMPILING_MS = 180_000


@pytest.fixture
def panel(window, qtbot):
    day = two_pairs()
    window.document.open(day, "Monday")
    window.document.edit("Solve", Draft.solved(day, planned(day, baseline=OWN_VANS)))
    panel = show(window, window.findChild(OffersPanel))
    qtbot.waitUntil(lambda: rows(panel)[0][5] != "…", timeout=COMPILING_MS)
    window.document.selection.select(["D"])
    panel.table.setFocus()
    return panel


def rows(panel):
    return [[item.text(column) for column in range(item.columnCount())] for item in panel.table.rows.values()]


def answers(window):
    return {
        each.id: (each.answer, each.agreed_discount) for each in window.document.day.customers if each.answer
    }


def test_the_tab_shows_the_gains_and_whom_to_call_first(panel):
    assert panel.gains.ours.text() == "You save 317.00 EUR"
    assert panel.gains.our_detail.text().startswith(
        "2 vehicles fewer, 220 km less. With no new offers: 660.00 EUR (proven). Customers get 3.00 EUR off"
    )
    assert rows(panel) == [
        ["D · Dairy", "", "10:00–10:00", "10:00–10:10", "1.00", "+249.00", "250.00", ""],
        ["B · Bakery", "+32 2 555", "10:00–10:00", "10:00–10:20", "2.00", "+68.00", "70.00", ""],
    ]


def test_answers_are_key_presses_and_undo_takes_them_out_of_the_history_too(window, panel):
    keys(window, "N")
    assert [row[5:] for row in rows(panel)] == [["+68.00", "70.00", ""], ["", "", "declined"]]
    keys(window, "Y")
    assert answers(window) == {"B": ("accepted", 2), "D": ("declined", 0)}
    assert list(History().answers_of(two_pairs())) == ["B", "D"]
    window.document.history.undo()
    assert list(answers(window)) == list(History().answers_of(two_pairs())) == ["D"]


def test_a_solve_that_makes_offers_brings_their_tab_forward(window, qtbot):
    window.document.open(two_pairs(), "Monday")
    with qtbot.waitSignal(window.solver.ended, timeout=COMPILING_MS):
        window.solver.start(method="milp")
    assert window.findChild(OffersPanel).isVisible()

    with qtbot.waitSignal(window.solver.ended, timeout=COMPILING_MS):
        window.solver.start(method="milp", start=None)
        assert window.desk.convergence.isVisible()
        window.desk.convergence.overlay.setChecked(True)
    assert window.desk.convergence.isVisible()


def test_calling_is_advised_only_once_the_list_is_in_order(window, panel):
    window.document.selection.select()
    assert panel.message.text().startswith("Call from the top down")
    window.document.begin_solve()
    assert panel.message.text() == "The offers may change until the solve ends."
    window.document.end_solve(None)
    window.document.edit("Solve", Draft.solved(day := two_pairs(), planned(day, baseline=OWN_VANS)))
    panel.refresh()
    assert panel.message.text() == "Working out whom to call next…"


def test_other_terms_can_be_agreed(window, panel, replies):
    def haggle(dialog):
        dialog.discount.setValue(4.5)
        press(dialog, "OK")

    replies.then(haggle)
    keys(window, "T")
    assert answers(window) == {"D": ("accepted", 4.5)}


def test_finalising_asks_first_and_keeps_the_accepted_offer_only(window, panel, replies, qtbot):
    keys(window, "Y")
    window.solver.options = replace(window.solver.options, method="milp")
    replies.press("Finalise")
    with qtbot.waitSignal(window.solver.ended, timeout=COMPILING_MS):
        choose(window, "Finalise")
    assert replies.texts[0].startswith("1 offer has no answer.")
    assert [(stop.customer, stop.agreed) for stop in window.document.plan.offers] == [("D", True)]
    assert panel.gains.ours.text() == "The accepted offers save 249.00 EUR"
    assert "With no offers at all: 660.00 EUR (proven)." in panel.gains.our_detail.text()
    window.document.selection.select([])
    assert not panel.message.text()


def test_answers_in_an_opened_workbook_are_kept_once_under_its_date(window, tmp_path):
    day = with_replies(two_pairs(), [Reply("B", "accepted", Offer(20, 6, 2)), Reply("D", "declined")])
    write_day(day, path := tmp_path / "day.xlsx", planned(two_pairs()).plan.sequences)
    for date in (2, 3):
        os.utime(path, (stamp := dt.datetime(2026, 3, date, 12).timestamp(), stamp))
        window.files.open([path])
        assert History().answers_of(day) == {
            "B": [PastAnswer(dt.date(2026, 3, 2), True, Offer(20, 6, 2))],
            "D": [PastAnswer(dt.date(2026, 3, 2), False, Offer(10, 6, 1))],
        }


def test_a_cheaper_plan_that_was_passed_up_is_named_and_can_be_had(window, qtbot):
    places = [(order("A", 600, answer="declined"), 100), (order("B", 600), -100), (order("C", 900), 1)]
    window.document.open(on_a_street(places, vans=2), "Monday", None, {"van-1": ["A"], "van-2": ["B", "C"]})
    window.solver.options = replace(window.solver.options, method="milp")
    for command, cost in (("Plan again", 472), ("Plan afresh", 470)):
        with qtbot.waitSignal(window.solver.ended, timeout=COMPILING_MS):
            choose(window, command)
        assert window.document.plan.cost == cost
        assert ("would cost 2.00 less" in notice(window)) == (cost == 472)


def test_the_list_goes_out_and_comes_back_with_answers(window, panel, replies, tmp_path):
    path = tmp_path / "offers.xlsx"
    replies.pick(path)
    choose(window, "Offers to send…")
    book = openpyxl.load_workbook(path)
    column = [cell.value for cell in book.active[1]].index("answer") + 1
    for text, expected in (("maybe", {}), ("accepted", {"D": ("accepted", 1)})):
        book.active.cell(2, column, text)
        book.save(path)
        replies.pick(path)
        if not expected:
            replies.press("OK")
        choose(window, "Import answers…")
        assert answers(window) == expected
    assert any("row 2, column 'answer'" in text for text in replies.texts)


def test_an_edited_wording_is_checked_kept_and_used(window, panel, replies):
    def edit(dialog):
        retype(dialog.paid, "{nmae}?")
        assert not dialog.ok.isEnabled()
        retype(dialog.paid, "<b>{name}</b>: {discount}?")
        press(dialog, "OK")

    replies.then(edit)
    choose(window, "Wording of the offers…")
    keys(window, "C")
    assert panel.message.text() == QGuiApplication.clipboard().text() == "<b>Dairy</b>: 1.00 EUR?"
    assert load_wording().paid == "<b>{name}</b>: {discount}?"


def test_plain_questions_give_the_selected_order_a_curve(window, panel, replies):
    def answer(dialog):
        dialog.preset.setCurrentText("household")
        dialog.discounts[30].setValue(5)
        assert "60 minutes will cost 10.00 EUR" in dialog.remark.text()
        press(dialog, "OK")

    replies.then(answer)
    choose(window, "Customers' curves…")
    day = window.document.day
    assert [day.tariff(day.customer[each]).quote(30).discount for each in "BD"] == [3, 5]


def test_only_ticked_suggestions_change_a_rate(window, replies):
    day = two_pairs()
    past = [Reply("B", "accepted", Offer(30, 4, 2)), Reply("D", "declined", Offer(30, 8, 4))]
    History().record(day, past, dt.date(2026, 3, 2))
    window.document.open(day, "Tuesday")
    assert window.document.day == day
    assert "rates or chances of a yes for 2 customers" in notice(window)

    def tick(dialog):
        assert dialog.evidence.topLevelItem(0).text(0) == "2026-03-02"
        assert not dialog.ok.isEnabled()
        dialog.table.rows["D"].setCheckState(0, Qt.CheckState.Checked)
        press(dialog, "Use for the ticked")

    replies.then(tick)
    choose(window, "Past answers…")
    assert [each.rate for each in window.document.day.customers] == [None, None, None, 10]


def test_a_damaged_history_loses_no_answer_and_points_to_the_backups(window, panel, replies):
    History().database.path.write_text("no database" * 20)
    keys(window, "Y")
    assert answers(window) == {"D": ("accepted", 1)}
    assert "is damaged" in notice(window)
    replies.press("OK")
    choose(window, "Past answers…")
    assert "Restore a backup" in replies.texts[-1]


def test_what_if_plots_exports_stops_and_changes_nothing(
    window, panel, replies, qtbot, tmp_path, monkeypatch
):
    window.solver.options = replace(window.solver.options, method="milp")
    before = window.document.draft

    def run(dialog):
        retype(dialog.values, "0, 10")
        press(dialog, "Run")
        qtbot.waitUntil(lambda: not dialog.running, timeout=COMPILING_MS)
        assert list(dialog.plots["saving"].listDataItems()[0].getData()[1]) == [0, 249]
        monkeypatch.setattr(dialogs, "save_path", lambda *_: tmp_path / "sweep.xlsx")
        press(dialog, "Export…")
        assert openpyxl.load_workbook(tmp_path / "sweep.xlsx").active["C3"].value == 249
        press(dialog, "Run")
        press(dialog, "Stop")
        qtbot.waitUntil(lambda: not dialog.running)
        assert (dialog.points, dialog.export.isEnabled()) == ([], False)
        press(dialog, "Run")
        press(dialog, "Close")

    replies.then(run)
    choose(window, "What if…")
    assert window.document.draft is before
