"""Orders filled from their customers, and standing orders."""

import datetime as dt
from dataclasses import replace

import pytest

from core.io.importing import Importer
from core.model.curve import Curve
from core.model.day import Day
from core.model.records import Customer as Order
from core.model.records import Settings
from core.notation.cells import CellError
from core.store.joining import filled, objections
from core.store.matching import CustomerList
from core.store.records import CLOSED, CustomerRecord
from core.store.standing_orders import dates_from, with_standing_orders
from core.store.weekdays import parse_hours, parse_weekdays, parse_weekly_hours
from tests.customer_lists import ANCHOR, BAKERY, EVERYTHING, MONDAY, PATIENT, TRAYS, filled_in, stored
from tests.sheet_files import text_file


def joined(date=MONDAY, **cells):
    order = Order(id="1", **cells)
    if (customer := EVERYTHING.find(order)) is None:
        return order, []
    return filled(order, customer, date, {}), [each.kind for each in objections(customer, order, date)]


@pytest.mark.parametrize(
    ("cells", "account"),
    [
        ({"account": "b7"}, "B7"),
        ({"account": "12"}, "0012"),
        ({"account": "012"}, None),
        ({"account": "12", "name": "Somebody else"}, None),
        ({"account": "5"}, None),
        ({"account": "05"}, "05"),
        ({"account": "A9"}, "0012"),
        ({"name": "anchor", "address": "Quay St. 4, Lincoln"}, "0012"),
        ({"name": "The Anchor", "address": "4 Quay Street", "postcode": "YO1 1AA"}, None),
        ({"name": "The Anchor", "address": "14 Quay Street"}, None),
        ({"name": "The Anchor", "address": "4 Queen Street"}, None),
        ({"name": "The Anchor", "latitude": 50.0, "longitude": 0.0}, None),
        ({"name": "Mill Bakery"}, "B7"),
        ({"name": "Chain"}, None),
        ({"name": "Chain", "town": "York"}, "005"),
        ({"address": "4 Quay Street"}, None),
    ],
)
def test_whom_an_order_joins(cells, account):
    chain = [CustomerRecord(account=a, name="Chain", town=b) for a, b in (("05", "Hull"), ("005", "York"))]
    order, listed = Order(id="1", **cells), CustomerList([ANCHOR, BAKERY, *chain])
    found = listed.find(order)
    assert (found and found.account) == account
    assert stored(listed).load_for([order]).find(order) == found


def test_an_order_gets_its_blank_cells_and_keeps_its_own():
    order, said = joined(account="12", latest=500, service=2, notes="Urgent")
    assert (order.account, order.name, order.latitude, order.needs) == (
        "0012",
        ANCHOR.name,
        53.2301,
        ANCHOR.needs,
    )
    assert (order.windows, order.service, order.notes, said) == ([(0, 500)], 2, "Urgent", [])
    day = Day(customers=(Order(id="1", account="12"),))
    assert filled_in(day, stated=["service"]).customers[0].service == 0


def test_an_order_to_another_address_gets_nothing_of_the_customers_door():
    order, _ = joined(account="0012", address="1 Show Ground")
    assert (order.latitude, order.postcode, order.latest, order.phone) == (None, "", None, ANCHOR.phone)


@pytest.mark.parametrize(
    ("days_on", "closes", "said"),
    [
        (0, 1020, []),
        (1, 600, []),
        (2, 1020, ["closed-today"]),
        (4, 1020, ["not-a-delivery-day"]),
        (None, 1020, ["no-date"]),
    ],
)
def test_the_weekday_chooses_the_hours_and_a_wrong_day_is_said(days_on, closes, said):
    order, kinds = joined(None if days_on is None else MONDAY + dt.timedelta(days_on), account="0012")
    assert (order.closes, kinds) == (closes, [f"customer.{each}" for each in said])


def test_an_unknown_account_is_named_even_where_the_name_and_address_join(tmp_path):
    stored()
    rows = [
        ["Order no", "Account", "Name", "Address"],
        ["1", "Y19", "Mill Bakery", "9 Mill Rd"],
        ["2", "Z20", "", ""],
    ]
    reading = Importer.of_files([text_file(tmp_path / "orders.csv", rows)]).draft(on_map=False)
    assert reading.day.customers[0].account == BAKERY.account
    assert any("the account Y19 is not in the list" in each.message for each in reading.warnings)
    assert [(each.row, each.kind) for each in reading.problems] == [(3, "join.unknown-account")]


def test_the_day_holds_the_curve_under_a_name_of_its_own():
    orders = (Order(id="1", account="0012"), Order(id="2", account="A9"), Order(id="3", account="A9", rate=1))
    day = filled_in(Day(customers=orders, curves={"patient": Curve.straight(99)}))
    assert [day.curve_of(each) for each in day.customers] == [PATIENT.curve, PATIENT.curve, Curve.straight(1)]
    assert day.curves == {"patient": Curve.straight(99), "patient (2)": PATIENT.curve}


def test_two_orders_for_one_customer_are_one_door_and_a_neighbour_is_not():
    listed = CustomerList([replace(BAKERY, address=""), replace(BAKERY, account="N", address="")])
    orders = tuple(Order(id=code, account=code) for code in ("B7", "b7", "N"))
    day = filled_in(Day(customers=orders, settings=Settings(rough_leg_km=1.5)), listed)
    assert day.travel.along(["B7", "b7", "N"])[1] == [0, 1.5]


@pytest.mark.parametrize(
    ("first", "dates"),
    [(1, "03-01 03-04 03-15 03-18 03-29"), (2, "03-04 03-15 03-18 03-29"), (5, "03-08 03-11 03-22 03-25")],
)
def test_every_second_week_counts_from_the_first_delivery(first, dates):
    standing = replace(TRAYS, first_date=dt.date(2027, 3, first), last_date=dt.date(2027, 3, 29))
    assert [f"{each:%m-%d}" for each in dates_from(standing, dt.date(2027, 1, 1))] == dates.split()


def test_a_standing_order_appears_once_on_its_days_unless_skipped():
    store = stored()

    def orders(day, date):
        return with_standing_orders(day, store.load_for(day.customers, standing=True), date).day.customers

    (order,) = orders(Day(), MONDAY)
    assert (order.name, order.loads, order.windows, order.approximate) == (
        BAKERY.name,
        {"trays": 12},
        [(360, 420)],
        True,
    )
    assert orders(Day(customers=(order,)), MONDAY) == (order,)
    store.skip(order.id, MONDAY)
    assert [len(orders(Day(), MONDAY + dt.timedelta(days))) for days in (0, 1, 3, 7)] == [0, 0, 1, 0]


def test_a_standing_order_gives_way_to_an_order_of_that_customer_only():
    listed = CustomerList(
        [ANCHOR, BAKERY], [TRAYS, replace(TRAYS, id="S-2"), replace(TRAYS, id="S-3", account="0012")]
    )
    alone = with_standing_orders(Day(), listed, MONDAY).day.customers
    imported = Order(id="1", name="Mill Bakery", address="9 Mill Road")
    for present in ((), alone):
        result = with_standing_orders(Day(customers=(imported, *present)), listed, MONDAY)
        assert list(result.day.customer) == ["1", "S-3"]
        assert [each.order for each in result.notices] == ["S-1", "S-2"]


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Mon/Wed/Fri", "024"),
        ("Mon-Wed-Fri", "024"),
        ("Monday and Thurs.", "03"),
        ("Mon - Thu, Sat", "01235"),
        ("Sat to Mon", "056"),
        ("Mo, Di, Do", "013"),
        ("du lundi au mercredi", "012"),
        ("ma t/m wo", "012"),
        ("Any", "0123456"),
    ],
)
def test_weekdays(text, days):
    assert parse_weekdays(text) == set(map(int, days))


@pytest.mark.parametrize("text", ["not Mon", "T", "Mon-", "Mon am", "1,3"])
def test_what_is_not_clearly_weekdays_is_refused(text):
    with pytest.raises(CellError):
        parse_weekdays(text)


@pytest.mark.parametrize("text", ["22:00-02:00", "8-12, 11-14", "Mon-Fri 9-17", "soon", "1-2, 3-4, 5-6, 7-8"])
def test_what_is_not_one_days_hours_is_refused(text):
    with pytest.raises(CellError):
        parse_hours(text)


def test_hours_for_a_week_in_one_cell():
    week = parse_weekly_hours("Mon-Fri 8-12, 14:00 to 17:00; Sat: 9am-1pm, Wed closed")
    usual = ((480, 720), (840, 1020))
    assert list(week.values()) == [usual, usual, CLOSED, usual, usual, ((540, 780),), CLOSED]
    assert parse_weekly_hours("from 9:00") == {"hours": ((540, None),)}
