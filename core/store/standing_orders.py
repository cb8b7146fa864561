"""Which standing orders fall on a date, and the orders that they become."""

import datetime as dt
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from core.model.day import Day
from core.model.errors import InputError
from core.model.messages import Message
from core.model.records import Customer as Order
from core.store.joining import filled, objections, window_fields
from core.store.matching import CustomerList
from core.store.records import CLOSED, CustomerRecord, StandingOrder

_DAYS_AHEAD = 3 * 366


class Notice(NamedTuple):
    """Something that the user must be told about one order."""

    order: str
    message: Message


class Joined(NamedTuple):
    day: Day
    customers: Mapping[str, CustomerRecord]
    """Of the orders that were added, by order id."""
    notices: tuple[Notice, ...]


def check_standing_order(standing: StandingOrder) -> None:
    if not standing.days:
        raise InputError(Message("standing-order.no-days", "A standing order needs a day of the week."))
    if standing.every_weeks > 1 and standing.first_date is None:
        raise InputError(
            Message("standing-order.no-first-date", "Give a first date, from which the weeks are counted.")
        )
    if standing.first_date and standing.last_date and standing.last_date < standing.first_date:
        raise InputError(Message("standing-order.ends-first", "The last date is before the first."))
    if standing.hours == CLOSED:
        raise InputError(
            Message("standing-order.closed", "Give the hours as a time window, or leave them out.")
        )


def falls_on(standing: StandingOrder, date: dt.date) -> bool:
    """Whether that is one of its dates, skipped or not."""
    first, last = standing.first_date, standing.last_date
    if date.weekday() not in standing.days or not (first or date) <= date <= (last or date):
        return False
    if first is None:
        return True
    first_monday = first.toordinal() - first.weekday() + 7 * (first.weekday() > max(standing.days))
    return (date.toordinal() - first_monday) // 7 % standing.every_weeks == 0


def dates_from(standing: StandingOrder, start: dt.date) -> Iterator[dt.date]:
    """Its next dates, skipped ones too."""
    first = max(start, standing.first_date or start).toordinal()
    dates = map(dt.date.fromordinal, range(first, min(first + _DAYS_AHEAD, dt.date.max.toordinal())))
    return (date for date in dates if falls_on(standing, date))


def with_standing_orders(day: Day, customers: CustomerList, date: dt.date) -> Joined:
    """The day with those that are due, filled in. They give way to any other order for their customer.

    Those that the day has already stay as they are, unless they now give way and the day is not under way.
    `customers` of the result holds the orders that were added.
    """
    standing_ids = {each.id for each in customers.standing_orders}
    others = (customers.find(order) for order in day.customers if order.id not in standing_ids)
    have_ordered = {customer.account for customer in others if customer}
    curves, added, found, replaced, notices = dict(day.curves), [], {}, set(), list[Notice]()
    for standing in customers.standing_orders:
        customer = customers.by_account(standing.account)
        if customer is None or not falls_on(standing, date) or date in standing.skipped:
            continue
        if customer.account in have_ordered:
            if standing.id not in day.customer or not day.is_under_way:
                replaced.add(standing.id)
                notices.append(Notice(standing.id, _gives_way(customer.title)))
        elif standing.id not in day.customer:
            order = Order(
                id=standing.id,
                loads=dict(standing.loads),
                value=standing.value,
                fee=day.settings.usual_fee or 0.0,
                notes=" · ".join(filter(None, (standing.notes, customer.notes))),
                **window_fields(standing.hours or ()),
            )
            notices += (Notice(order.id, each) for each in objections(customer, order, date))
            added.append(filled(order, customer, date, curves, stated=["earliest"] if standing.hours else []))
            found[order.id] = customer
    orders = (*(order for order in day.customers if order.id not in replaced), *added)
    return Joined(replace(day, customers=orders, curves=curves), found, notices=tuple(notices))


def _gives_way(who: str) -> Message:
    return Message(
        "standing-order.gives-way", "{who} has an order, which replaces the standing one.", who=who
    )
