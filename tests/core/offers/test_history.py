import datetime as dt
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from core.folders import data_folder
from core.model.tariff import Offer
from core.offers.answers import Reply
from core.offers.history import History, PastAnswer
from core.offers.suggestions import suggest_chances, suggest_rates
from core.store.customers import CustomerStore
from core.store.updating import record_of
from tests.offer_days import two_pairs

FIXTURE = Path(__file__).parents[2] / "fixtures/formats/offers-1/answers.sqlite"
DAY, MONDAY = two_pairs(), dt.date(2026, 3, 2)
YES = Reply("B", "accepted", Offer(20, 6, 2))


def with_bakery(**changes):
    return replace(DAY, customers=(replace(DAY.customer["B"], **changes),))


@pytest.mark.parametrize(("default", "chances"), [(50, {"B": 80, "D": 33}), (100, {"B": 87, "D": 44})])
def test_a_chance_is_the_share_of_yes_drawn_towards_the_usual(default, chances):
    yes, no = (PastAnswer(MONDAY, accepted, YES.offer) for accepted in (True, False))
    assert suggest_chances(two_pairs(default_accept_percent=default), {"B": [yes] * 3, "D": [no]}) == chances


def test_the_first_format_opens():
    history = History()
    shutil.copy(FIXTURE, data_folder())
    assert history.answers_of(DAY) == {
        "B": [PastAnswer(dt.date(2026, 3, 3), False, Offer(30, 4, 2)), PastAnswer(MONDAY, True, YES.offer)]
    }


def test_a_customer_is_known_by_name_and_place_and_not_by_order_number():
    history = History()
    history.record(DAY, [YES], MONDAY)
    assert list(history.answers_of(with_bakery(id="order 77", name="BAKERY "))) == ["order 77"]
    assert not history.answers_of(with_bakery(name="Butcher"))
    assert not history.answers_of(with_bakery(town="Elsewhere"))
    assert not history.answers_of(replace(DAY, settings=replace(DAY.settings, currency="JPY")))


def test_a_corrected_answer_replaces_the_first_and_a_cleared_one_goes():
    history = History()
    history.record(DAY, [YES, replace(YES, answer="declined")], MONDAY)
    assert history.answers_of(DAY) == {"B": [PastAnswer(MONDAY, False, YES.offer)]}
    history.record(DAY, [Reply("B", "")], MONDAY)
    assert history.answers_of(DAY) == {}


def test_an_account_keeps_its_answers_through_a_new_name_and_shares_them_with_no_other():
    history = History()
    history.record(with_bakery(account="7"), [YES], MONDAY)
    assert list(history.answers_of(with_bakery(account="7", name="Bread & Co"))) == ["B"]
    assert list(history.answers_of(with_bakery())) == ["B"]
    assert not history.answers_of(with_bakery(account="8"))


@pytest.mark.parametrize("version", [1, 2])
def test_an_earlier_file_is_read_in_place_and_moves_into_the_store_with_the_first_change(version):
    old = Path(shutil.copy(FIXTURE.parents[1] / f"offers-{version}/answers.sqlite", data_folder()))
    before = History().answers_of(DAY)
    assert sum(map(len, before.values())) == 2 and list(data_folder().iterdir()) == [old]
    store = CustomerStore()
    bakery = store.save(None, record_of(DAY.customer["B"], DAY))
    assert not old.exists() and History().answers_of(DAY) == before
    store.save(bakery, replace(bakery, name="Bread & Co", address="1 New Road"))
    assert History().answers_of(with_bakery(account=bakery.account, name="")) == {"B": before["B"]}


def test_an_earlier_file_that_could_not_be_removed_brings_back_no_deleted_answer():
    shutil.copy(FIXTURE, data_folder())
    store = CustomerStore()
    store.delete([store.save(None, record_of(DAY.customer["B"], DAY)).account])
    shutil.copy(FIXTURE, data_folder())
    assert History().answers_of(DAY) == {}


@pytest.mark.parametrize("fault", ["other", "cut", "newer"])
def test_an_earlier_file_that_cannot_be_read_is_reported_and_left(fault):
    history, sound = History(), FIXTURE.read_bytes()
    content = {"other": b"not a database" * 20, "cut": sound[:5000], "newer": sound[:63] + b"c" + sound[64:]}
    history.database.old_answers.write_bytes(content[fault])
    history.record(DAY, [YES], MONDAY)
    assert history.answers_of(DAY) == {"B": [PastAnswer(MONDAY, True, YES.offer)]}
    assert history.database.old_answers.read_bytes() == content[fault]
    assert (
        history.database.old_answers_problem().kind == f"store.{'newer' if fault == 'newer' else 'damaged'}"
    )


def suggested(*answers, day=DAY):
    past = [PastAnswer(MONDAY, accepted, Offer.paying(rate, 60)) for accepted, rate in answers]
    return suggest_rates(day, {"B": past})


@pytest.mark.parametrize(
    ("newest_first", "rate", "reason"),
    [
        ([(True, 8), (True, 5), (False, 4)], 5, "Accepted 5.00 an hour, declined 4.00."),
        ([(False, 4), (False, 8)], 10, "Declined up to 8.00 an hour. This is a quarter more."),
        ([(True, 4), (False, 8)], 4, "Accepted 4.00 an hour. It goes against 1 of 2 answers."),
        (
            [(False, 8), (True, 4)],
            10,
            "Declined up to 8.00 an hour. This is a quarter more. It goes against 1 of 2 answers.",
        ),
    ],
)
def test_the_suggested_rate_parts_yes_from_no(newest_first, rate, reason):
    [suggestion] = suggested(*newest_first)
    assert (suggestion.rate, suggestion.reason, suggestion.current_rate) == (rate, reason, 6)


def test_the_margin_is_not_counted_twice():
    assert suggested((True, 5), day=two_pairs(margin_percent=25))[0].rate == 4


def test_answers_to_free_extensions_suggest_nothing():
    assert suggested((True, 0)) == []


def test_a_file_adds_only_the_answers_that_are_new():
    history, tuesday = History(), MONDAY + dt.timedelta(1)
    history.record(DAY, [YES], MONDAY)
    history.adopt(DAY, [YES, Reply("D", "declined")], tuesday)
    history.adopt(DAY, [replace(YES, answer="declined")], MONDAY)
    assert history.answers_of(DAY) == {"B": [PastAnswer(MONDAY, True, YES.offer)]}
    history.adopt(DAY, [replace(YES, offer=Offer(30, 6, 3))], tuesday)
    assert [each.date for each in history.answers_of(DAY)["B"]] == [tuesday, MONDAY]
