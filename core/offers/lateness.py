"""The late stops of a day under way: those to call about, and those that were served late."""

import math
from dataclasses import replace
from typing import NamedTuple

from core.model.day import Day
from core.model.messages import Message
from core.model.plan import Plan, Stop
from core.model.stop_checking import SLACK
from core.model.tariff import Offer
from core.model.units import priced, whole_minute
from core.offers.answers import Reply
from core.offers.terms import offer_at


class LateStop(NamedTuple):
    customer: str
    vehicle: str
    start: float
    minutes: int
    """Past the end of the window that the customer knows, rounded as `start` is shown."""
    discount: float
    is_offer: bool
    """The plan counts on it as on any offer. If not, it is past all offers, and the discount is a gesture."""


def late_stops(day: Day, plan: Plan | None) -> list[LateStop]:
    """In the order in which their windows end, which is the order in which to call."""
    routes = plan.routes if plan and day.is_under_way else ()
    late = (_late(day, route.vehicle, stop) for route in routes for stop in route.stops if not stop.done)
    return sorted(filter(None, late), key=lambda each: each.start - each.minutes)


def served_late(day: Day, plan: Plan | None) -> list[LateStop]:
    """The done stops that started after all that their customers had agreed to."""
    routes = plan.routes if plan else ()
    late = (_late(day, route.vehicle, stop) for route in routes for stop in route.stops if stop.done)
    return list(filter(None, late))


def what_to_offer(day: Day, late: LateStop) -> Message:
    if late.discount <= 0:
        return Message("late.apology", "An apology, and the new time of {start:clock}.", start=late.start)
    return Message(
        "late.discount",
        "{discount} off, for coming at {start:clock}.",
        discount=priced(late.discount, day.settings.currency),
        start=late.start,
    )


def reply_to(day: Day, late: LateStop) -> Reply:
    """The customer's yes to the new time, with the buffer after it, on top of what was agreed before."""
    customer = day.customer[late.customer]
    needed = math.ceil(day.lateness(customer, late.start) - SLACK)
    extension, discount = needed + day.settings.buffer, late.discount
    if customer.accepted:
        extension, discount = extension + customer.agreed_extension, discount + customer.agreed_discount
    return Reply(customer.id, "accepted", Offer.paying(discount, extension))


def _late(day: Day, vehicle: str, stop: Stop) -> LateStop | None:
    customer = day.customer[stop.customer]
    if (lateness := day.lateness(customer, stop.start)) <= SLACK:
        return None
    minutes = max(1, whole_minute(lateness))
    if not stop.late:
        return LateStop(customer.id, vehicle, stop.start, minutes, offer_at(day, stop).discount, True)
    tariff = replace(day.tariff(replace(customer, answer="")), max_extension=minutes)
    gesture = min(tariff.quote(minutes).discount, tariff.largest_discount) * day.settings.gives_discounts
    return LateStop(customer.id, vehicle, stop.start, minutes, round(gesture, 2), False)
