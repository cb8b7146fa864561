"""The rules of the working day, and the cells that state each. The window and the reasons go by this."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import MISSING, fields
from enum import StrEnum
from typing import Any, Literal, NamedTuple, get_args

from core.model.messages import Message


class Rule(StrEnum):
    """Each goes by the column or sheet that switches it on."""

    WINDOWS = "earliest 2"
    ADVANCES = "max advance min"
    PICKUPS = "pickup"
    PAIRS = "after"
    READY = "ready"
    DOORS = "stop min"
    PRIORITY = "priority"
    WAGES = "cost per hour"
    OVERTIME = "overtime per hour"
    MAX_HOURS = "max hours"
    MAX_STOPS = "max stops"
    MAX_KM = "max km"
    BREAK = "break min"
    TRIPS = "max trips"
    DEPOT_HOURS = "opens"
    TRAFFIC = "Traffic"


ROUTE_RULES = frozenset(Rule) - {Rule.PRIORITY, Rule.DEPOT_HOURS}
"""Without these, each service starts as early as it can, and one forward pass times a route."""


Sheet = Literal["customers", "vehicles", "depots", "traffic"]


class Definition(NamedTuple):
    title: Message
    meaning: Message
    sheet: Sheet
    fields: tuple[str, ...]
    """Of that sheet's records."""
    settings: tuple[str, ...] = ()
    has_effect: Callable[[Any], object] | None = None
    """Of a record or, without this, of any with one of the fields filled."""
    needs: Rule | None = None
    may_block: bool = False
    """It can keep a vehicle from an order that is alone on the route, and is then named as the reason."""

    def is_stated_by(self, records: Sequence[Any]) -> bool:
        return any(map(self.has_effect, records)) if self.has_effect else any_filled(records, self.fields)


RULES = {
    Rule.WINDOWS: Definition(
        Message("rule.windows", "Several windows"),
        Message("rule.windows.meaning", "Up to three for an order, such as round a closed lunch hour."),
        "customers",
        ("earliest_2", "latest_2", "earliest_3", "latest_3"),
        has_effect=lambda order: len(order.windows) > 1,
        may_block=True,
    ),
    Rule.ADVANCES: Definition(
        Message("rule.advances", "Offers to come earlier"),
        Message("rule.advances.meaning", "A discount may also open the first window sooner."),
        "customers",
        ("max_advance", "agreed_advance"),
        has_effect=lambda _: False,  # That follows from the tariffs: see `Day.rules`.
        settings=("default_max_advance",),
    ),
    Rule.PICKUPS: Definition(
        Message("rule.pickups", "Pickups"),
        Message("rule.pickups.meaning", "Goods are collected, and take room for the rest of the trip."),
        "customers",
        ("pickups",),
        has_effect=lambda order: any(order.pickups.values()),
    ),
    Rule.PAIRS: Definition(
        Message("rule.pairs", "Pairs"),
        Message("rule.pairs.meaning", "Goods go from one order to another on the same trip."),
        "customers",
        ("after",),
        needs=Rule.PICKUPS,
    ),
    Rule.READY: Definition(
        Message("rule.ready", "Goods ready later"),
        Message("rule.ready.meaning", "An order's trip cannot leave until then."),
        "customers",
        ("ready",),
        has_effect=lambda order: order.ready,
        may_block=True,
    ),
    Rule.DOORS: Definition(
        Message("rule.doors", "Time to park"),
        Message("rule.doors.meaning", "Once for all the orders at one door."),
        "customers",
        ("stop_minutes",),
        may_block=True,
    ),
    Rule.PRIORITY: Definition(
        Message("rule.priority", "Priority"),
        Message("rule.priority.meaning", "Which orders to keep when not all fit."),
        "customers",
        ("priority",),
        has_effect=lambda order: order.priority in ("high", "low"),
    ),
    Rule.WAGES: Definition(
        Message("rule.wages", "Wages"),
        Message("rule.wages.meaning", "Every hour on duty is paid, waiting too."),
        "vehicles",
        ("wage", "paid_from_shift_start"),
        has_effect=lambda van: van.wage,
    ),
    Rule.OVERTIME: Definition(
        Message("rule.overtime", "Overtime"),
        Message("rule.overtime.meaning", "A surcharge after so many hours."),
        "vehicles",
        ("overtime_after_hours", "overtime_per_hour"),
        has_effect=lambda van: van.overtime_per_hour and van.overtime_after_hours is not None,
    ),
    Rule.MAX_HOURS: Definition(
        Message("rule.max-hours", "Longest day"),
        Message("rule.max-hours.meaning", "The most hours on duty."),
        "vehicles",
        ("max_hours",),
        may_block=True,
    ),
    Rule.MAX_STOPS: Definition(
        Message("rule.max-stops", "Most stops"),
        Message("rule.max-stops.meaning", "Doors visited in a day."),
        "vehicles",
        ("max_stops",),
        may_block=True,
    ),
    Rule.MAX_KM: Definition(
        Message("rule.max-km", "Longest distance"),
        Message("rule.max-km.meaning", "A vehicle's range for the day."),
        "vehicles",
        ("max_km",),
        may_block=True,
    ),
    Rule.BREAK: Definition(
        Message("rule.break", "Break"),
        Message("rule.break.meaning", "At a time of day, or after so many hours."),
        "vehicles",
        ("break_minutes", "break_earliest", "break_latest", "break_after_hours"),
        has_effect=lambda van: van.break_minutes or van.break_after_hours is not None,
        may_block=True,
    ),
    Rule.TRIPS: Definition(
        Message("rule.trips", "Several trips"),
        Message("rule.trips.meaning", "A vehicle comes back to reload."),
        "vehicles",
        ("max_trips", "reload_minutes"),
        has_effect=lambda van: van.max_trips > 1,
    ),
    Rule.DEPOT_HOURS: Definition(
        Message("rule.depot-hours", "Depot hours"),
        Message("rule.depot-hours.meaning", "When vehicles may leave and return."),
        "depots",
        ("opens", "closes"),
        may_block=True,
    ),
    Rule.TRAFFIC: Definition(
        Message("rule.traffic", "Traffic"),
        Message("rule.traffic.meaning", "Slower driving in the rush hours."),
        "traffic",
        ("start", "speed_percent"),
        has_effect=lambda row: row.speed_percent != 100,
        may_block=True,
    ),
}


def stated_rules(*sheets: Sequence[Any]) -> Iterator[Rule]:
    """By the records of the customers, the vehicles, the depots and the traffic."""
    records = dict(zip(get_args(Sheet), sheets, strict=True))
    return (rule for rule, each in RULES.items() if each.is_stated_by(records[each.sheet]))


def any_filled(records: Sequence[Any], names: tuple[str, ...]) -> bool:
    empty = blanks(type(records[0]), names) if records else {}
    return any(getattr(record, name) != blank for name, blank in empty.items() for record in records)


def blanks(kind: type, names: tuple[str, ...]) -> dict[str, Any]:
    """What these fields of a kind of record hold when their cells are empty."""
    return {
        each.name: each.default if each.default_factory is MISSING else each.default_factory()
        for each in fields(kind)
        if each.name in names
    }
