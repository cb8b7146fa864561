"""Filling the blank cells of orders from their customers. What an order states always wins."""

import datetime as dt
from collections.abc import Collection
from itertools import count
from typing import Any

from core.model.curve import Curve
from core.model.messages import Message
from core.model.records import Customer as Order
from core.store.matching import is_same_place, known_as
from core.store.records import (
    ADDRESS_FIELDS,
    CLOSED,
    PRICE_FIELDS,
    WEEKDAY_HOURS_FIELDS,
    CustomerRecord,
    Hours,
    NamedCurve,
)
from core.store.weekdays import format_weekdays, weekday_name

WINDOW_FIELDS = ("earliest", "latest", "earliest_2", "latest_2", "earliest_3", "latest_3")
_OF_THE_FIRM = ("name", "phone", "email", "max_extension")
_OF_THE_DOOR = (*ADDRESS_FIELDS, "notes", "service", "stop_minutes", "needs")
_POINT = ("latitude", "longitude")
_BLANKS = {
    name: getattr(Order(id=""), name)
    for name in (*_OF_THE_FIRM, *_OF_THE_DOOR, *_POINT, *PRICE_FIELDS, *WINDOW_FIELDS)
}


def filled(
    order: Order,
    customer: CustomerRecord,
    date: dt.date | None,
    curves: dict[str, Curve],
    stated: Collection[str] = (),
) -> Order:
    """Adds the customer's curve to `curves`, if the order takes it."""
    values = supplied(customer, order, date, stated)
    if "curve" in values:
        values["curve"] = _add_curve(curves, values["curve"])
    return Order(**vars(order) | values)  # Twice as fast as `replace`, and there may be 5,000.


def supplied(
    customer: CustomerRecord, order: Order, date: dt.date | None, stated: Collection[str] = ()
) -> dict[str, Any]:
    """The customer's values for the order's blank fields, with `curve` as a `NamedCurve`.

    `stated` names fields that only look blank, as a service of 0 or a window of `any time` does.
    The account becomes the list's own spelling, so that two orders for one customer are one door.
    An order to another address gets nothing that belongs to the customer's door.
    """

    blank = {name for name, nothing in _BLANKS.items() if getattr(order, name) == nothing}.difference(stated)
    at_the_door = goes_to_the_door(order, customer)
    values = {
        name: getattr(customer, name)
        for name in (*_OF_THE_FIRM, *(_OF_THE_DOOR if at_the_door else ()))
        if name in blank and not customer.is_blank(name)
    }
    if customer.account:
        values["account"] = customer.account
    if blank.issuperset(PRICE_FIELDS):
        if customer.rate is not None:
            values["rate"] = customer.rate
        elif customer.curve:
            values["curve"] = customer.curve
    if at_the_door and customer.latitude is not None and blank.issuperset(_POINT):
        values |= customer.values(_POINT) | {"approximate": customer.precision == "rough"}
    if at_the_door and blank.issuperset(WINDOW_FIELDS):
        values |= window_fields(customer.hours_on(date) or customer.hours or ())
    return values


def objections(customer: CustomerRecord, order: Order, date: dt.date | None) -> list[Message]:
    """Why the customer may not expect the order on that date. It is planned all the same."""
    if not goes_to_the_door(order, customer):
        return []
    fields = {"order": order.id, "who": customer.title}
    if customer.hours_on(date) == CLOSED:
        if date is None:
            return [Message("customer.closed", "{order}: the list says that {who} is closed.", **fields)]
        weekday = weekday_name(date.weekday())
        return [Message("customer.closed-today", "{order}: {who} is closed on {day}.", day=weekday, **fields)]
    if date is None:
        if hours_of(order) or all(map(customer.is_blank, WEEKDAY_HOURS_FIELDS)):
            return []
        message = Message(
            "customer.no-date",
            "{order}: the hours of {who} depend on the weekday, and the day has no date.",
            **fields,
        )
        return [message]
    if customer.delivery_days and date.weekday() not in customer.delivery_days:
        message = Message(
            "customer.not-a-delivery-day",
            "{order}: {day} is not a delivery day of {who} ({days}).",
            day=weekday_name(date.weekday()),
            days=format_weekdays(customer.delivery_days),
            **fields,
        )
        return [message]
    return []


def window_fields(hours: Hours) -> dict[str, Any]:
    return dict(zip(WINDOW_FIELDS, sum(hours, ()), strict=False))


def hours_of(order: Order) -> Hours | None:
    ends = [getattr(order, name) for name in WINDOW_FIELDS]
    windows = (each for each in zip(ends[::2], ends[1::2], strict=True) if each != (None, None))
    return tuple(sorted(windows, key=lambda window: window[0] or 0.0)) or None


def goes_to_the_door(order: Order, customer: CustomerRecord) -> bool:
    """An order's own position does not make another door of it: someone may have moved the pin."""
    if not (order.address or order.postcode or order.town):
        return True
    return any(is_same_place(order, known) for known in (customer.alias, *known_as(customer)[1:]))


def _add_curve(curves: dict[str, Curve], new: NamedCurve) -> str:
    """The name that it gets, which is numbered if the day has another curve of that name."""
    names = (new.name if number == 1 else f"{new.name} ({number})" for number in count(1))
    return next(name for name in names if curves.setdefault(name, new.curve) == new.curve)


def joined_by_name(order: Order, customer: CustomerRecord) -> Message:
    return Message(
        "customer.joined-by-name",
        "{order}: the account {account} is not in the list. {known} has that name and address, and is used.",
        order=order.id,
        account=order.account,
        known=customer.account,
    )
