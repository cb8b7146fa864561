"""Corrections to a day's orders that can be kept for their customers."""

from dataclasses import replace
from typing import Any, Literal, NamedTuple

from core.model.day import Day
from core.model.messages import Message
from core.model.records import Customer as Order
from core.store.joining import goes_to_the_door, hours_of
from core.store.matching import CustomerList
from core.store.records import ANY_TIME, WEEKDAY_HOURS_FIELDS, CustomerRecord
from core.store.updating import Change, Update, plan_update_from_day

Kind = Literal["position", "hours", "service"]
_KINDS: tuple[Kind, ...] = ("position", "hours", "service")


class Correction(NamedTuple):
    order: str
    kind: Kind
    value: Any

    def holds_in(self, day: Day) -> bool:
        return self.order in day.customer and _value(day.customer[self.order], self.kind) == self.value


def corrections_between(before: Day, after: Day) -> list[Correction]:
    """Of orders that name a customer. A move counts only if it is the one move, as a hand makes it."""
    found = []
    for order in after.customers:
        old = before.customer.get(order.id, order)
        if old is not order and (order.account or order.name or order.address):
            found += [
                Correction(order.id, kind, value)
                for kind in _KINDS
                if (value := _value(order, kind)) is not None and value != _value(old, kind)
            ]
    moves = [each for each in found if each.kind == "position"]
    return found if len(moves) == 1 else [each for each in found if each.kind != "position"]


def plan_keeping(
    listed: CustomerList,
    day: Day,
    corrections: list[Correction],
    weekday_only: bool = False,
    adding: bool = True,
) -> Update:
    """With `adding`, a customer who is not listed yet is added from the order."""
    update = Update()
    if adding:
        orders = [day.customer[each.order] for each in corrections]
        update = plan_update_from_day(listed, day, [each for each in orders if not listed.find(each)])
    changes = {change.after.account: change for change in update.changes}
    everyone = CustomerList(
        [
            *(each for each in listed.customers if each.account not in changes),
            *(each.after for each in update.changes),
        ]
    )
    for correction in corrections:
        order = day.customer[correction.order]
        if (customer := everyone.find(order)) is None:
            continue
        if not goes_to_the_door(order, customer):
            message = Message(
                "customer.other-door",
                "{order} goes to another address than that of {who}, so nothing is kept.",
                order=order.id,
                who=customer.title,
            )
            update.notices.append(message)
            continue
        before, after = changes.get(customer.account, Change(customer, customer))
        values = _fields(correction, after, day, weekday_only)
        if before is None and weekday_only and "hours" not in values:
            values["hours"] = None
        changes[customer.account] = Change(before, replace(after, **values))
    update.changes = [change for change in changes.values() if change.before != change.after]
    return update


def _value(order: Order, kind: Kind) -> Any:
    if kind == "position":
        is_door = order.latitude is not None and order.longitude is not None and not order.approximate
        return (order.latitude, order.longitude) if is_door else None
    return (hours_of(order) or ANY_TIME) if kind == "hours" else (order.service, order.stop_minutes)


def _fields(correction: Correction, customer: CustomerRecord, day: Day, weekday_only: bool) -> dict[str, Any]:
    if correction.kind == "position":
        return {"latitude": correction.value[0], "longitude": correction.value[1], "precision": "corrected"}
    if correction.kind == "service":
        return {"service": correction.value[0], "stop_minutes": correction.value[1] or None}
    weekday = day.settings.date and WEEKDAY_HOURS_FIELDS[day.settings.date.weekday()]
    # Hours that the weekday has of its own would hide a change to the usual ones.
    return {
        weekday if weekday and (weekday_only or not customer.is_blank(weekday)) else "hours": correction.value
    }
