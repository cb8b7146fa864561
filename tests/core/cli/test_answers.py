"""`leeway solve` when customers may say no, and once they have answered."""

import datetime as dt
from pathlib import Path

import openpyxl
import pytest

from core.io.workbook.files import read_day
from core.model.tariff import Offer
from core.offers.answers import Reply
from core.offers.history import History
from tests.core.cli.test_solve_command import LATE_DAY, leeway_solve  # noqa: F401 (a fixture)
from tests.sheet_files import text_file, workbook

pytestmark = pytest.mark.usefixtures("kept_solver_processes")

# ruff: noqa: F811

CUSTOMERS = [
    ["id", "name", "address", "earliest", "latest", "load kg", "fee", "rate per hour", "max extension min"],
    ["a", "Anna", "1 High Street", "09:00", "09:00", 1, 10, 60, 0],
    ["b", "Bert", "2 High Street", "09:00", "09:00", 1, 10, 6, 60],
]
SETTINGS = [["setting", "value"], ["default accept percent", 50], ["cost per offer", 1]]
DAY = LATE_DAY | {"Customers": CUSTOMERS, "Settings": SETTINGS}
"""With b's yes the day costs 62 and the call. With a no it costs 120 and the call."""


def test_offers_go_out_and_their_answers_come_back(leeway_solve):
    day = workbook(Path("day.xlsx"), DAY)
    _, plan, said = leeway_solve(day, "-o", "plan.xlsx")
    assert plan["offers"] == [{"customer": "b", "extension": 20, "advance": 0, "discount": 2}]
    assert (plan["cost"], plan["expected_cost"]) == pytest.approx((63, (63 + 121) / 2))
    assert "Best possible plan if all accept" in said and "Expect to save 28.00" in said

    book = openpyxl.load_workbook("plan.xlsx")
    assert {row[0]: row[1] for row in book["Summary"].values}["Saved by offers"] == pytest.approx(28)
    book["Offers"].cell(2, next(book["Offers"].values).index("answer") + 1, "accepted")
    book.save("answers.xlsx")
    _, final, said = leeway_solve(day, "--answers", "answers.xlsx", "--no-offers", "--time-limit", 20)
    assert "1 accepted, 0 declined" in said
    assert (final["offers"], final["expected_cost"]) == ([], None)
    assert (final["cost"], final["final_saving"]) == pytest.approx((63, 57))
    assert len(History().answers_of(read_day(day))["b"]) == 1


def test_past_answers_give_a_customer_their_chance(leeway_solve):
    day = workbook(Path("day.xlsx"), DAY)
    History().record(read_day(day), [Reply("b", "declined", Offer.paying(2, 20))], dt.date(2026, 3, 2))
    _, plan, _ = leeway_solve(day, "--past-chances")
    assert plan["expected_cost"] == pytest.approx(0.33 * 63 + 0.67 * 121)


def test_a_damaged_store_is_reported_and_the_day_is_planned(leeway_solve):
    History().database.path.write_text("no database" * 20)
    status, plan, said = leeway_solve(workbook(Path("day.xlsx"), DAY), "--past-chances")
    assert (status, plan["cost"]) == (0, pytest.approx(63)) and "is damaged" in said


def test_a_faulty_list_of_answers_changes_nothing(leeway_solve):
    day = workbook(Path("day.xlsx"), DAY)
    answers = text_file(Path("answers.csv"), [["id", "answer"], ["b", "declined"], ["z", "declined"]])
    status, plan, said = leeway_solve(day, "--answers", answers)
    assert (status, plan) == (2, None)
    assert "answers.csv" in said and "row 3" in said
    assert not History().answers_of(read_day(day))


def test_a_day_on_which_no_call_pays_says_so(leeway_solve):
    dear_calls = DAY | {"Settings": [*SETTINGS[:2], ["cost per offer", 40]]}
    _, plan, said = leeway_solve(workbook(Path("day.xlsx"), dear_calls))
    assert plan["offers"] == [] and "No offer is worth making." in said
    assert plan["expected_cost"] == pytest.approx(120)
