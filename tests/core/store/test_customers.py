"""Editing, searching, updating and merging the stored list."""

from dataclasses import replace

import pytest

from core.model.day import Day
from core.model.errors import InputError
from core.model.records import Customer as Order
from core.store.duplicates import likely_duplicates
from core.store.matching import CustomerList
from core.store.records import CustomerRecord
from core.store.updating import plan_update, plan_update_from_day
from tests.customer_lists import ANCHOR, BAKERY, EVERYTHING, MONDAY, PATIENT, TRAYS, many_customers, stored


def update_with(*records, listed=(ANCHOR, BAKERY)):
    return plan_update(CustomerList(listed), CustomerList(records))


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("", ["B7", "0012"]),
        ("linc QUAY", ["0012"]),
        ("zoe", ["0012"]),
        ("ln11aa", ["0012"]),
        ("01632960001", ["0012"]),
        ("a9", ["0012"]),
        ("an", ["0012"]),
        ("a", ["0012", "B7"]),
        ("york", []),
    ],
)
def test_a_search_needs_every_word_and_puts_names_that_start_with_it_first(text, found):
    assert [hit.account for hit in stored().search(text)] == found


def test_edits_from_two_stale_views_keep_each_others_fields():
    store = stored()
    update = update_with(CustomerRecord(account="B7", latitude=1, longitude=1, email="a@b.example"))
    store.save(BAKERY, replace(BAKERY, account="B8", latitude=53.3, precision="corrected"))
    store.save(BAKERY, replace(BAKERY, phone="123", rate=None))
    store.apply(update)
    now = store.get("B7")
    assert (now.account, now.phone, now.email, now.rate) == ("B8", "123", "a@b.example", None)
    assert (now.latitude, now.longitude, now.precision) == (53.3, -0.55, "corrected")
    store.skip("S-1", MONDAY)
    store.save_standing_order(TRAYS, replace(TRAYS, notes=""))
    assert store.standing_orders_of(now) == [
        replace(TRAYS, account="B8", notes="", skipped=TRAYS.skipped | {MONDAY})
    ]


def test_a_code_belongs_to_one_customer_and_a_deleted_one_is_not_edited_back():
    store = stored()
    for before, code in ((None, "b7"), (BAKERY, "0012"), (BAKERY, "A9")):
        with pytest.raises(InputError, match="belongs to"):
            store.save(before, replace(BAKERY, account=code))
    store.delete(["B7"])
    with pytest.raises(InputError, match="not in the list"):
        store.save(BAKERY, replace(BAKERY, phone="1"))
    assert store.load().customers == [ANCHOR]


def test_blank_cells_erase_nothing_and_the_same_list_again_changes_nothing():
    update = update_with(
        CustomerRecord(account="12", phone="9"), BAKERY, CustomerRecord(account="N", name="N")
    )
    assert [each.after for each in update.changes] == [replace(ANCHOR, phone="9"), *update.added]
    assert (update.changes[0].fields, update.unchanged, len(update.added)) == (["phone"], 1, 1)
    assert plan_update(EVERYTHING, EVERYTHING).is_empty


@pytest.mark.parametrize(
    ("listed", "address", "incoming", "taken"),
    [
        ("corrected", "", "given", False),
        ("corrected", "", "corrected", False),
        ("corrected", "1 Far Lane", "given", False),
        ("given", "9 Mill Rd", "rough", False),
        ("given", "1 Far Lane", "rough", True),
        ("given", "", "given", True),
        ("rough", "", "given", True),
    ],
)
def test_which_position_an_update_keeps(listed, address, incoming, taken):
    new = CustomerRecord(
        account="B7", address=address, latitude=1, longitude=2, precision=incoming, phone="1"
    )
    update = update_with(new, listed=[replace(BAKERY, precision=listed)])
    after = update.changes[0].after
    assert (after.latitude, after.precision) == ((1, incoming) if taken else (53.22, listed))
    assert len(update.notices) == (listed == "corrected")


def test_a_new_address_does_not_keep_the_old_ones_position():
    (change,) = update_with(CustomerRecord(account="B7", address="1 Far Lane")).changes
    assert (change.after.latitude, change.after.precision) == (None, "")


def test_rows_that_repeat_or_only_look_alike():
    rows = [("12", "Other", ""), ("N", "First", ""), ("n", "Second", "5")]
    update = update_with(*(CustomerRecord(account=a, name=b, phone=c) for a, b, c in rows))
    assert [(each.account, each.name, each.phone) for each in update.added] == [rows[0], ("N", "First", "5")]
    assert [each.kind for each in update.notices] == ["customers.repeated"]


def test_a_days_customers_are_added_once_and_later_get_their_real_codes():
    deli = {"name": "Deli", "address": "2 Bank Street", "latitude": 53.0, "longitude": -0.5}
    orders = (
        Order(id="1", **deli, earliest=480, latest=540, service=5, curve="patient"),
        Order(id="2", **deli, earliest=600, latest=660, phone="77"),
        Order(id="3", account="B7", name="Bakery", phone="88", latest=400, notes="Today only"),
        Order(id="4", latitude=1, longitude=1),
    )
    day, store = Day(customers=orders, curves={"patient": PATIENT.curve}), stored()
    store.apply(update := plan_update_from_day(store.load(), day))
    (new,) = update.added
    assert new == CustomerRecord(
        account=new.account, **deli, precision="given", service=5, phone="77", curve=PATIENT
    )
    assert store.get("B7") == replace(BAKERY, phone="88")
    assert [each.kind for each in update.notices] == ["customers.nameless"]
    assert plan_update_from_day(store.load(), day).is_empty
    stored(CustomerList([CustomerRecord(account="D1", name="DELI", address="2 Bank St")]))
    assert (store.count(), store.get(new.account).account, store.get("D1").phone) == (3, "D1", "77")


def test_after_a_merge_the_old_code_and_name_join_and_everything_follows():
    store = stored()
    twin = store.save(
        None, CustomerRecord(account="T1", name="Mill Bakers", address="9 Mill Rd", notes="Gate")
    )
    store.merge("T1", "B7")
    both = store.merge("T1", "0012")
    assert store.load().customers == [both] and store.get("A9") == both
    assert (both.name, both.latitude, both.notes) == (twin.name, 53.22, f"Gate\n{ANCHOR.notes}")
    assert (len(store.standing_orders_of(both)), len(store.answers_of(both))) == (1, 1)
    for order in (Order(id="1", account="12"), Order(id="2", name="Mill Bakery", address="9 Mill Road")):
        assert store.load_for([order]).find(order) == both
    assert plan_update(store.load(), CustomerList([BAKERY])).is_empty


@pytest.mark.parametrize(
    ("changes", "kind"),
    [
        ({"name": "MILL BAKERY LTD", "address": "9 Mill Rd."}, "same"),
        ({"name": "Mill Bakrey"}, "similar"),
        ({"address": "9 Mil Road"}, "same"),
        ({"name": "J. Smith", "phone": "+44 1632 960 002"}, "phone"),
        ({"address": ""}, "name"),
        ({"address": "90 Mill Road"}, None),
        ({"town": "York"}, None),
        ({"name": "Dental Surgery"}, None),
    ],
)
def test_likely_duplicates(changes, kind):
    listed = replace(BAKERY, phone="01632 960002")
    twin = replace(BAKERY, account="X", **changes)
    found = likely_duplicates([twin, listed, ANCHOR, *many_customers(50)])
    assert [({each.keep, each.other}, each.reason.kind) for each in found] == (
        [({listed, twin}, f"duplicate.{kind}")] if kind else []
    )
