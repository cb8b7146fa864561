"""Reports, replanning, undoing, saving and reopening, in a seeded order."""

import random

import pytest
from PySide6.QtWidgets import QWidget

from core.editing import under_way
from core.io.export.plan_json import plan_as_dict
from core.io.workbook.files import write_day
from core.io.workbook.saved import open_day
from core.io.workbook.standing import standing_of
from gui.document.document import Document
from tests.days_under_way import planned, replanned
from tests.reported_days import assert_no_van_jumps, assert_past_is_kept, next_report, some_day


def reported(draft, report):
    if report.kind == "done":
        return under_way.hear_from_drivers(draft, {report.who: report.minutes}, report.now)
    draft = under_way.all_done_up_to(draft, report.now)
    match report.kind:
        case "late":
            return under_way.hold_up(draft, report.who, report.minutes)
        case "broken" | "fetch":
            return under_way.break_down(draft, report.who, fetch=report.kind == "fetch")
        case "cancel":
            return under_way.cancel(draft, [report.who])
    return draft


def facts(document):
    """What a plan says, apart from how it was found."""
    routes = document.plan.driven
    times = [time for route in routes for time in (route.end, route.km, *(s.start for s in route.stops))]
    return [document.day.now, document.plan.cost, *times]


@pytest.mark.parametrize("seed", range(24))
def test_the_past_never_changes_and_goods_never_jump(seed, qtbot, tmp_path):
    qtbot.addWidget(window := QWidget())
    document, day, dice = Document(window), some_day(seed), random.Random(seed)
    document.open(day, "Monday")
    document.edit("Solve", planned(document.day, offers=dice.random() < 0.5 or bool(day.locks.routes)))
    for _ in range(5):
        before = plan_as_dict(document.day, document.result)
        report = next_report(before, dice)
        document.edit("Report", reported(document.draft, report))
        if dice.random() < 0.8 or document.draft.violations:
            document.edit("Solve", replanned(document.draft))
        known = facts(document)
        if dice.random() < 0.3:
            document.history.undo()
            document.history.redo()
        if dice.random() < 0.5:
            write_day(
                document.day, tmp_path / "day.xlsx", document.draft.sequences, standing_of(document.draft)
            )
            saved = open_day(tmp_path / "day.xlsx")
            document.open(saved.day, "Monday", None, saved.plan, saved.standing)
        assert facts(document) == pytest.approx(known)
        after = plan_as_dict(document.day, document.result)
        assert_past_is_kept(day, before, report, after)
        if report.kind != "done":
            assert_no_van_jumps(day, before, report.now, after)
