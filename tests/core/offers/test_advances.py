"""Offers for an earlier time, and priorities, from the plan to the answer and back."""

import csv
import datetime as dt
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from core.folders import data_folder
from core.io.export.mail_merge import write_mail_merge
from core.io.importing.answer_files import read_answers
from core.model.advice import RankedOffer
from core.model.checking import check_plan
from core.model.errors import InputError
from core.model.evaluation import evaluate_plan
from core.model.tariff import Offer
from core.notation.windows import windows_in_words
from core.offers.answers import Reply, open_offers, replies_to, standing_offers, with_replies
from core.offers.gains import gains_of
from core.offers.history import History, PastAnswer
from core.offers.outcome import seconds_to_compare
from core.offers.stability import Stability
from core.offers.sweep import with_max_advance
from core.offers.wording import Wording, load_wording
from tests.offer_days import on_a_street, order, planned, two_pairs

FORMATS = Path(__file__).parents[2] / "fixtures/formats"
MONDAY = dt.date(2026, 3, 2)
EARLY = order("A", 900, earliest_2=600, latest_2=600, max_advance=30, max_extension=0)
DAY = on_a_street([(EARLY, 10), (order("B", 600, max_extension=0), 22.2)], vans=1)
ROUTES = {"van": ("A", "B")}
PLAN = evaluate_plan(DAY, ROUTES)
TO_A = Offer.paying(1.3, 0, 13)


def test_an_advance_is_rounded_up_and_opens_the_first_window():
    assert open_offers(DAY, PLAN) == {"A": TO_A}
    assert windows_in_words(EARLY, TO_A) == "09:47–10:00, 15:00–15:00"
    assert windows_in_words(EARLY, Offer(5)) == "10:00–10:00, 15:00–15:05"
    assert "from 09:47 instead of 10:00? If so, we will take 1.30" in Wording().sentence(DAY, EARLY, TO_A)
    assert gains_of(DAY, planned(DAY, ROUTES)).net_gain == 0


def test_an_accepted_advance_stands_and_settles_the_day():
    day = with_replies(DAY, replies_to(DAY, PLAN, ["A"], "accepted"))
    plan = evaluate_plan(day, ROUTES)
    assert (standing_offers(day, plan), open_offers(day, plan)) == ({"A": TO_A}, {})
    assert not check_plan(day, plan)
    assert seconds_to_compare(day, 30) == 10
    assert (
        seconds_to_compare(
            with_max_advance(
                replace(day, customers=(day.customers[0], replace(day.customers[1], max_advance=5))), 9
            ),
            30,
        )
        == 0
    )
    assert with_replies(day, [Reply("A", "")]) == DAY


def test_an_answer_binds_to_the_advance_that_was_sent(tmp_path):
    write_mail_merge(DAY, [RankedOffer(customer="A", offer=TO_A)], Wording(), path := tmp_path / "offers.csv")
    (row,) = csv.DictReader(path.read_text("utf-8-sig").splitlines())
    assert (row["new earliest"], row["minutes"]) == ("09:47", "13")
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([row, (row | {"answer": "yes"}).values()])
    assert read_answers(path, DAY, plan=None).replies == [Reply("A", "accepted", TO_A)]


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        (",,", TO_A),
        (",13,", TO_A),
        (",20,3", Offer.paying(3, 0, 20)),
        ("13,,", "agreed discount"),
        ("5,5,1", "agreed advance min"),
    ],
)
def test_typed_terms_are_taken_or_refused_with_their_column(tmp_path, terms, expected):
    headers = "id,answer,agreed extension min,agreed advance min,agreed discount"
    (path := tmp_path / "answers.csv").write_text(f"{headers}\nA,yes,{terms}\n")
    if isinstance(expected, Offer):
        assert read_answers(path, DAY, PLAN).replies == [Reply("A", "accepted", expected)]
    else:
        with pytest.raises(InputError, match=f"row 2, column '{expected}'"):
            read_answers(path, DAY, PLAN)


def test_the_first_history_is_read_as_it_is_and_upgraded_to_take_an_advance():
    history, day, first = History(), two_pairs(), FORMATS / "offers-1/answers.sqlite"
    old = Path(shutil.copy(first, data_folder()))
    before = history.answers_of(day)
    assert old.read_bytes() == first.read_bytes()
    for _ in range(2):
        history.adopt(day, [Reply("D", "accepted", TO_A)], MONDAY)
    assert history.answers_of(day) == before | {"D": [PastAnswer(MONDAY, True, TO_A)]}


def test_the_second_formats_open():
    shutil.copytree(FORMATS / "offers-2", data_folder(), dirs_exist_ok=True)
    assert History().answers_of(two_pairs()) == {
        "B": [PastAnswer(MONDAY, True, Offer(20, 6, 2))],
        "D": [PastAnswer(MONDAY, False, Offer.paying(1, 0, 10))],
    }
    assert load_wording().sentence(DAY, EARLY, Offer(advance=5)) == "Dès 09:55 ?"


def test_a_new_advance_counts_as_a_change():
    assert Stability(DAY, evaluate_plan(DAY, {"van": ("B", "A")})).changes(PLAN) == 1
    assert Stability(DAY, PLAN).changes(PLAN) == 0


def test_one_urgent_order_goes_before_two_others_however_steady():
    day = on_a_street([(order("A", 600), 1), (order("B", 600), 1), (order("U", 600, priority="high"), 90)], 1)
    steady, urgent = evaluate_plan(day, {"van": ("A", "B")}), evaluate_plan(day, {"van": ("U",)})
    assert Stability(day, steady).blend(steady, urgent) == urgent
    assert Stability(day, urgent).blend(urgent, steady) == urgent
    assert planned(day, urgent.sequences, baseline=steady.sequences).baseline_cost is None
