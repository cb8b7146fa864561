"""Why an order is left out of a day under way."""

from core.model.day import Day
from core.model.messages import Message
from core.model.records import Customer
from core.model.underway.whereabouts import is_loaded_at_depot

_OF_THIS_PLAN = {"unserved.not-placed", "unserved.fleet-full", "unserved.outranked", "unserved.optional"}


def reason_under_way(day: Day, customer: Customer, at_dawn: Message) -> Message:
    """`at_dawn` is the reason on a day that has not begun."""
    if name := day.stranded.get(customer.id):
        return Message(
            "unserved.stranded",
            "Its goods were collected by {vehicle}, which is out of service. Have them fetched from it.",
            vehicle=name,
        )
    if name := day.carrier.get(customer.id):
        return Message(
            "unserved.on-board",
            "Its goods are with {vehicle}, and this plan has no time for it within that vehicle's shift "
            "and limits.",
            vehicle=name,
        )
    if at_dawn.kind not in _OF_THIS_PLAN or (at_dawn.kind == "unserved.optional" and not customer.required):
        return at_dawn
    if is_loaded_at_depot(day, customer) and _all_on_last_trips(day):
        return Message(
            "unserved.no-trip-left",
            "Its goods are at the depot, and every vehicle has left on its last trip. "
            "Raise 'max trips' so that one can come back for them, or add a vehicle.",
        )
    return Message(
        "unserved.from-now",
        "From {now:clock} on, no vehicle was found with the time, the room and a trip to spare for it.",
        now=day.now,
    )


def _all_on_last_trips(day: Day) -> bool:
    working = day.fleet.keys() - day.out_of_service
    return {len(day.progress_of(name).departures) >= day.fleet[name].max_trips for name in working} == {True}
