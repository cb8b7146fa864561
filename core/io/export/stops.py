"""The sheets with a row for each order: Routes, Discounts and Unserved."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from core.io.export.order_facts import goods, load_header, moved_ends, pickup_header, promise, unused_headers
from core.io.formats.writing import MONEY_FORMAT, TENTHS_FORMAT, TIME_FORMAT, Sheet, Styled
from core.model.cargo import cargo_by_trip
from core.model.day import Day
from core.model.distances import UNITS, unit_of
from core.model.messages import tr
from core.model.plan import Plan, Route, Stop
from core.model.records import Customer
from core.offers.terms import offer_at

DETAILS = ["account", "value", "address", "postcode", "town", "phone", "email", "notes"]
"""Left out where no order has them. The header `customer` is taken here, by the order's id."""
VISIT = ["vehicle", "stop", "customer", "name", "trip", "arrival", "start", "departure"]
PROMISE = ["earliest", "promised latest", "windows", "new earliest", "new latest"]
LEG = ["driving min", "parking min", "waiting min"]
OFFER = [
    "extension min",
    "advance min",
    "rate per hour",
    "discount",
    "fee before",
    "fee after",
    "customer's net gain",
    "offer",
    "counted in the cost",
]
FORMATS = {
    **dict.fromkeys(("arrival", "start", "departure", "earliest", "latest"), TIME_FORMAT),
    **dict.fromkeys(("promised latest", "new earliest", "new latest", "ready"), TIME_FORMAT),
    **dict.fromkeys(
        ("on duty from", "end", "time on duty", "break start", "driving and service"), TIME_FORMAT
    ),
    **dict.fromkeys(("parking min", "advance min", "overtime min"), TENTHS_FORMAT),
    **dict.fromkeys(("wages", "overtime pay"), MONEY_FORMAT),
    **dict.fromkeys(("driving min", "waiting min", *UNITS, "extension min", "in hand min"), TENTHS_FORMAT),
    **dict.fromkeys(("rate per hour", "discount", "fee", "fee before", "fee after", "value"), MONEY_FORMAT),
    **dict.fromkeys(("customer's net gain", "counted in the cost"), MONEY_FORMAT),
    "stop": "0_)",
}
"""The number format of a column, by its header."""
TIME_LISTS = ("windows", "trip departures")
"""Text, but aligned as the times beside it are."""


def stop_frame(day: Day, plan: Plan) -> pd.DataFrame:
    """A row for each stop, with everything that any sheet says about it."""
    loads = [header(unit) for unit in day.load_units for header in (load_header, pickup_header, _on_board)]
    headers = [
        *VISIT,
        *PROMISE,
        *LEG,
        unit_of(day).name,
        *loads,
        "after",
        "ready",
        "priority",
        *OFFER,
        *DETAILS,
        "position",
    ]
    headers[len(VISIT) : len(VISIT)] = ["done", "late min"] * day.is_under_way
    return _frame(day, [row for route in plan.routes for row in _stop_rows(day, route)], headers)


def add_routes(book: Workbook, stops: pd.DataFrame) -> None:
    terms = ("extension min", "advance min", "discount")
    routes = stops.drop(columns=[header for header in OFFER if header not in terms])
    add_frame(book, "Routes", without_empty(routes, [*DETAILS, "position"]), repeated=3)


def add_discounts(book: Workbook, stops: pd.DataFrame) -> None:
    headers = ["customer", "name", "vehicle", *PROMISE, "start", *OFFER, "phone", "email"]
    offers = stops.loc[stops["offer"] != "", [header for header in headers if header in stops]]
    add_frame(book, "Discounts", without_empty(offers, DETAILS))


def add_unserved(book: Workbook, day: Day, plan: Plan) -> None:
    headers = ["customer", "name", "required", "priority", "reason", "earliest", "latest", "windows", "fee"]
    rows = [
        {
            **_details(customer),
            "required": "yes" if order.required else "no",
            "reason": Styled(tr(order.reason), look="wrapped"),
            "latest": promise(customer)["promised latest"],
            "fee": customer.fee,
        }
        for order in sorted(plan.unserved, key=lambda order: order.rank)
        for customer in [day.customer[order.customer]]
    ]
    add_frame(book, "Unserved", without_empty(_frame(day, rows, [*headers, *DETAILS]), DETAILS))


def add_frame(book: Workbook, title: str, frame: pd.DataFrame, repeated: int = 1) -> None:
    """The first `repeated` columns stay in sight, on the screen and on every page."""
    sheet = Sheet(book, title)
    sheet.fit_to_page()
    sheet.table(list(frame.columns), styled_rows(frame), f"{get_column_letter(repeated + 1)}2", narrow=True)
    sheet.run_on_across_pages(repeated)


def styled_rows(frame: pd.DataFrame) -> Iterator[list[Any]]:
    styles = [(FORMATS.get(header, ""), "right" if header in TIME_LISTS else "") for header in frame.columns]
    for row in frame.itertuples(index=False, name=None):
        yield [
            Styled(value, *style) if any(style) else value for value, style in zip(row, styles, strict=True)
        ]


def without_empty(frame: pd.DataFrame, optional: list[str]) -> pd.DataFrame:
    return frame.drop(columns=[header for header in optional if header in frame and not frame[header].any()])


def _frame(day: Day, rows: list[dict[str, Any]], headers: list[str]) -> pd.DataFrame:
    unused = unused_headers(day)
    return pd.DataFrame(rows, columns=[header for header in headers if header not in unused], dtype=object)


def _on_board(unit: str) -> str:
    """As the vehicle arrives, so that a trip's first stop shows what to load."""
    return f"load on board {unit}".strip()


def _stop_rows(day: Day, route: Route) -> Iterator[dict[str, Any]]:
    arriving = (cargo for trip in cargo_by_trip(day, route) for cargo in trip.arriving)
    for number, (stop, cargo) in enumerate(zip(route.stops, arriving, strict=True), 1):
        customer = day.customer[stop.customer]
        yield {
            **_details(customer),
            **goods(day, customer),
            **_offer(day, customer, stop),
            **{_on_board(unit): load for unit, load in cargo.items()},
            "vehicle": route.vehicle,
            "stop": number,
            "trip": stop.trip,
            "arrival": stop.arrival,
            "start": stop.start,
            "departure": stop.departure,
            "done": "yes" if stop.done else "",
            "late min": round(day.lateness(customer, stop.start)) or None,
            "driving min": stop.driving,
            "parking min": stop.parking,
            "waiting min": stop.waiting,
            unit_of(day).name: unit_of(day).number(stop.km),
            "position": "approximate" if customer.approximate else "",
        }


def _details(customer: Customer) -> dict[str, Any]:
    cells = {header: getattr(customer, header) for header in (*DETAILS, "name", "ready", "priority")}
    return {"customer": customer.id, **promise(customer), **cells}


def _offer(day: Day, customer: Customer, stop: Stop) -> dict[str, Any]:
    extension, rate, discount, advance = offer = offer_at(day, stop)
    if not (offer.minutes or discount):
        return {"offer": ""}
    return {
        "offer": "accepted" if stop.agreed else "to make",
        **moved_ends(customer, offer),
        "extension min": extension or None,
        "advance min": advance or None,
        "rate per hour": rate,
        "discount": discount,
        "fee before": customer.fee or None,
        "fee after": customer.fee - discount if customer.fee else None,
        "customer's net gain": round(discount - day.curve_of(customer).inconvenience(offer.minutes), 9),
        "counted in the cost": stop.discount,
    }
