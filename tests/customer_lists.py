"""A small customer list that uses every field, and a large plain one."""

import datetime as dt
import random
from dataclasses import replace

from core.model.curve import Curve, Segment
from core.store.customers import CustomerStore
from core.store.joining import filled
from core.store.matching import CustomerList
from core.store.records import (
    ANY_TIME,
    CLOSED,
    Alias,
    CustomerRecord,
    NamedCurve,
    StandingOrder,
    StoredAnswer,
)
from core.store.updating import plan_update

MONDAY = dt.date(2027, 3, 1)
PATIENT = NamedCurve("patient", Curve((Segment(0, 1.5), Segment(30, 9)), smooth=True))
ANCHOR = CustomerRecord(
    account="0012",
    name="The Anchor",
    address="4 Quay Street",
    postcode="LN1 1AA",
    town="Lincoln",
    latitude=53.2301,
    longitude=-0.5402,
    precision="corrected",
    contact="Zoë",
    phone="01632 960001",
    email="cellar@anchor.example",
    notes="=Ring twice\nCellar hatch",
    hours=((480, 720), (840, 1020)),
    hours_tue=((None, 600),),
    hours_wed=CLOSED,
    hours_thu=((600, None),),
    hours_sat=ANY_TIME,
    delivery_days=frozenset({0, 1, 2, 3}),
    service=12.5,
    stop_minutes=3,
    needs=frozenset({"tail lift", "cold, dry"}),
    usual_vehicle="Van-2",
    max_extension=0,
    curve=PATIENT,
    aliases=(Alias("A9", "Anchor Inn", "4 Quay St", "", "Lincoln"),),
)
BAKERY = CustomerRecord(
    account="B7",
    name="Mill Bakery",
    address="9 Mill Road",
    town="Lincoln",
    latitude=53.22,
    longitude=-0.55,
    precision="rough",
    rate=4,
)
TRAYS = StandingOrder(
    id="S-1",
    account="B7",
    days=frozenset({0, 3}),
    loads={"trays": 12},
    every_weeks=2,
    first_date=MONDAY,
    last_date=dt.date(2027, 6, 30),
    skipped=frozenset({dt.date(2027, 3, 15), dt.date(2027, 3, 18)}),
    hours=((360, 420),),
    value=31.2,
    notes="Sliced",
)
ANSWERS = [
    StoredAnswer(
        "0012", "the anchor @ 4 quay street ln1 1aa lincoln", MONDAY, "007", True, 20, 0, 2.5, "GBP"
    ),
    StoredAnswer("", "a stranger @ york", MONDAY, "8", False, 0, 15, 1, "GBP"),
]
EVERYTHING = CustomerList([ANCHOR, BAKERY], [TRAYS], ANSWERS)


def stored(listed: CustomerList = EVERYTHING) -> CustomerStore:
    store = CustomerStore()
    store.apply(plan_update(store.load(), listed))
    return store


def contents(listed: CustomerList):
    return listed.customers, listed.standing_orders, listed.answers


def many_customers(count: int) -> list[CustomerRecord]:
    draw = random.Random(1)

    def word() -> str:
        return "".join(draw.choice("bdfghklmnprstw") + draw.choice("aeiou") for _ in range(3)).title()

    towns = [(word(), draw.uniform(52, 53.5), draw.uniform(-2, 0)) for _ in range(60)]
    return [
        CustomerRecord(
            account=f"{number:06}",
            name=f"{word()} {draw.choice(['Cafe', 'Hotel', 'Deli', 'Inn', 'School'])}",
            address=f"{draw.randint(1, 99)} {word()} Street",
            postcode=f"LN{draw.randint(1, 99)} {draw.randint(1, 9)}AB",
            town=(town := draw.choice(towns))[0],
            latitude=town[1] + draw.gauss(0, 0.02),
            longitude=town[2] + draw.gauss(0, 0.03),
            precision="given",
            phone=f"01632 {number:06}",
            notes=draw.choice(["", "Side door, ask for the manager"]),
            hours=((draw.randint(6, 10) * 60, draw.randint(12, 18) * 60),),
            delivery_days=frozenset(draw.sample(range(5), 3)),
            service=draw.randint(5, 15),
        )
        for number in range(count)
    ]


def filled_in(day, customers=EVERYTHING, stated=()):
    """`day` with what the listed customers supply to its orders."""
    curves, found = dict(day.curves), ((each, customers.find(each)) for each in day.customers)
    orders = (filled(order, who, day.settings.date, curves, stated) if who else order for order, who in found)
    return replace(day, customers=tuple(orders), curves=curves)
