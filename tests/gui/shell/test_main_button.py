"""The way through a day. The solver is stood in for: these tests are of what it is asked."""

from dataclasses import replace

import pytest

from core.editing.moves import Slot
from core.io.workbook.standing import reopened, standing_of
from core.model.evaluation import evaluate_plan
from core.model.result import Baseline, Result
from core.offers.answers import replies_to, with_replies
from gui.shell import main_button
from tests.desk_days import ROUTES, small_day
from tests.gui.driving import choose, press

NO_OFFER = {"van-1": ("A", "C"), "van-2": ("D", "E"), "van-3": ("B",)}


@pytest.fixture
def asked(monkeypatch):
    """The day of each solve, and how it was to be solved."""
    asked = []

    def solver(kind):
        def solve(day, options, *_):
            asked.append((day, kind if options.offers else f"{kind}, no offers"))
            may_be_late = day.customer["B"].accepted or (
                options.offers and day.tariff(day.customer["B"]).reach
            )
            plan = evaluate_plan(day, ROUTES if may_be_late else NO_OFFER)
            baseline = Baseline(plan=evaluate_plan(day, NO_OFFER), proven=False)
            return Result(plan=plan, method="bdd", baseline=baseline)

        return solve

    monkeypatch.setattr("core.offers.planning.solve", solver("free"))
    monkeypatch.setattr("gui.document.forgone.solve", solver("free"))
    monkeypatch.setattr("core.offers.planning.replan", solver("steady"))
    return asked


def state(window):
    return window.main_button.trail.present, window.main_button.text()


def go_on(window):
    press(window.toolbar, window.main_button.text())
    window.solver.finish()
    return state(window)


def answer(window, word):
    document = window.document
    document.change_day("", with_replies(document.day, replies_to(document.day, document.plan, "B", word)))
    return state(window)


def test_one_button_leads_from_the_orders_to_the_sheets(window, asked):
    window.document.open(small_day(), "Monday")
    assert state(window) == ("Orders in", "Plan the day")
    assert go_on(window) == ("Planned", "Make the offers")
    assert go_on(window) == ("Offers out", "Finalise")
    assert window.desk.top.tabText(window.desk.top.currentIndex()).startswith("Offers")
    assert answer(window, "accepted") == ("Offers out", "Finalise")
    assert go_on(window) == ("Final", "Print the sheets")

    window.document.change_day("", replace(window.document.day, customers=window.document.day.customers[:5]))
    assert state(window) == ("Planned", "Plan again")
    assert go_on(window) == ("Final", "Print the sheets")
    assert [how for _, how in asked] == ["free", "steady, no offers", "steady, no offers"]


def test_a_refusal_is_planned_round_and_undo_goes_back_a_stage(planned, asked):
    assert answer(planned, "declined") == ("Offers out", "Plan again")
    assert go_on(planned) == ("Final", "Print the sheets")
    assert [how for _, how in asked] == ["steady"]
    planned.document.history.undo()
    assert state(planned) == ("Offers out", "Plan again")


def test_a_business_with_no_discounts_sees_one_line_about_them(window, asked, qtbot):
    day = small_day()
    window.document.open(replace(day, settings=replace(day.settings, gives_discounts=False)), "Monday")
    assert go_on(window) == ("Planned", "Print the sheets")
    desk, saving = window.desk, evaluate_plan(day, NO_OFFER).cost - evaluate_plan(day, ROUTES).cost
    qtbot.waitUntil(desk.summary.aside.isVisible)
    assert desk.summary.aside.text().endswith(f"this day would cost {saving:.2f} EUR less.")

    window.show_panel(desk.routes)
    window.show_panel(desk.orders)
    seen = [
        *(
            tabs.tabText(n)
            for tabs in (desk.top, desk.bottom)
            for n in range(tabs.count())
            if tabs.isTabVisible(n)
        ),
        *(
            each.text()
            for menu in window.menuBar().actions()
            for each in menu.menu().actions()
            if each.isVisible()
        ),
        *(field.title for table in (desk.routes, desk.orders) for field in table.model.fields),
        *window.main_button.trail.titles,
    ]
    words = ("offer", "discount", "curve", "extension", "answer", "rate", "finalise")
    assert not [text for text in seen if any(word in text.lower().replace("&", "") for word in words)]


@pytest.mark.parametrize(
    ("slot", "is_kept"),
    [
        (Slot("van-2"), lambda day: day.locks.stops == {"C": "van-2"}),
        (Slot("van-1", "A"), lambda day: day.locks.routes == {"van-1": ("C", "A", "B")}),
        (Slot(None), lambda day: day.customer["C"].barred_vehicles == {"van"}),
    ],
)
def test_planning_again_asks_before_it_undoes_a_move_by_hand(planned, asked, replies, slot, is_kept):
    planned.editor.move(["C"], slot)
    draft = planned.document.draft
    assert reopened(draft.day, draft.sequences, standing_of(draft)).handling == draft.handling
    replies.press("Cancel", "Let them go", "Keep my changes")
    for _ in range(2):
        choose(planned, "Solve")
        planned.solver.finish()
    planned.document.history.undo()
    choose(planned, "Solve")
    planned.solver.finish()
    assert [is_kept(day) for day, _ in asked] == [False, True]


def test_a_move_that_is_taken_back_is_not_asked_about(planned, asked):
    planned.editor.move(["C"], Slot("van-2"))
    planned.editor.move(["C"], Slot("van-1"))
    choose(planned, "Solve")
    planned.solver.finish()
    assert len(asked) == 1


def test_no_title_needs_more_room_than_the_toolbar_keeps_for_the_button(working):
    button = working.main_button
    for _, title, _ in main_button._STEPS.values():
        button.command.setText(title)
        assert button.sizeHint().width() <= button.minimumWidth(), title
