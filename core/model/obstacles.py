"""Which rules of the working day keep a vehicle from an order: the exact view is asked with some lifted."""

from collections.abc import Sequence
from dataclasses import replace

from core.model.day import Day
from core.model.distances import unit_of
from core.model.exact.schedule import has_schedule
from core.model.messages import Message
from core.model.records import Customer, Vehicle
from core.model.rules import RULES, Rule
from core.model.switching import without_rules

_BLAMED_LAST = (Rule.DOORS, Rule.TRAFFIC, Rule.WINDOWS, Rule.DEPOT_HOURS)
_BLOCKING = tuple(dict.fromkeys([*_BLAMED_LAST, *(rule for rule, each in RULES.items() if each.may_block)]))
"""Where lifting either of two rules would do, the later one here is blamed."""
MOST_UNSETTLED = 10
"""Each such timing has used up its allowance of work, and a plan may leave out thousands of orders."""


def _lift(day: Day, rule: Rule) -> Day:
    """Emptying a rule's cells would take away a further window, a further trip, or a fast hour."""
    if rule is Rule.TRIPS:
        fleet = (replace(each, max_trips=each.max_trips + 1) for each in day.vehicles)
        return replace(day, vehicles=tuple(fleet))
    if rule is Rule.TRAFFIC:
        paces = (replace(row, speed_percent=max(100.0, row.speed_percent)) for row in day.traffic)
        return replace(day, traffic=tuple(paces))
    if rule is Rule.WINDOWS:
        joined = (replace(each, earliest=each.opens, latest=each.closes) for each in day.customers)
        day = replace(day, customers=tuple(joined))
    return without_rules(day, [rule])


def _unpaid(day: Day) -> Day:
    """`paid from shift start` stays, as the longest day counts from there."""
    return replace(
        day, vehicles=tuple(replace(each, wage=0.0, overtime_per_hour=0.0) for each in day.vehicles)
    )


class Obstacles:
    """Whether a vehicle could serve some orders in turn, and what keeps it from doing so."""

    def __init__(self, day: Day) -> None:
        self._day = day
        self.stated = tuple(rule for rule in _BLOCKING if rule in day.rules)
        self._days: dict[tuple[Rule, ...], Day] = {}
        self._unsettled: set[object] = set()

    def allows(self, name: str, orders: Sequence[str], lifted: tuple[Rule, ...] = ()) -> bool | None:
        """None where that could not be settled. Only False shows that the vehicle cannot."""
        # Vehicles that differ only in their names and prices get one answer.
        key = _limits(self._day.fleet[name]), tuple(orders), lifted
        known, unsettled = self._day.known_lone_routes, self._unsettled
        if key not in known and key not in unsettled and len(unsettled) < MOST_UNSETTLED:
            if (answer := has_schedule(self._lifted(lifted), name, orders)) is None:
                unsettled.add(key)
            else:
                known[key] = answer
        return known.get(key)

    def to_lift(self, name: str, orders: Sequence[str], among: tuple[Rule, ...]) -> tuple[Rule, ...]:
        """Rules whose lifting lets the vehicle serve the orders, none of them spare, if any are found."""
        needed = among
        if not needed or not self.allows(name, orders, needed):
            return ()
        for rule in among:
            fewer = tuple(each for each in needed if each != rule)
            if (allowed := self.allows(name, orders, fewer)) is None:
                return ()
            needed = fewer if allowed else needed
        return needed

    def _lifted(self, rules: tuple[Rule, ...]) -> Day:
        if rules not in self._days:
            # Pay blocks nothing, and a timing is found sooner without it.
            self._days[rules] = _lift(self._lifted(rules[1:]), rules[0]) if rules else _unpaid(self._day)
        return self._days[rules]


_NO_LIMITS = {"id", "count", "skills", "fixed_cost", "idle_cost", "cost_per_hour", "cost_per_km", "wage"}


def _limits(vehicle: Vehicle) -> str:
    return repr([value for field, value in vars(vehicle).items() if field not in _NO_LIMITS])


def rule_in_words(day: Day, rule: Rule, vehicle: Vehicle, orders: Sequence[Customer]) -> Message:
    """Ends the sentence "The vehicle cannot serve it because of …"."""
    match rule:
        case Rule.BREAK:
            return _break_in_words(vehicle)
        case Rule.READY:
            ready = max(each.ready or 0.0 for each in orders)
            return Message("blocked.ready", "goods that are not ready until {time:clock}", time=ready)
        case Rule.DOORS:
            minutes = sum(map(day.parking, orders))
            return Message("blocked.doors", "the {minutes:amount} min to park", minutes=minutes)
        case Rule.DEPOT_HOURS:
            return _depot_hours_in_words(day, vehicle)
        case Rule.WINDOWS:
            return Message("blocked.windows", "the wait for the order's next window")
        case Rule.TRAFFIC:
            return Message("blocked.traffic", "slow traffic")
    sheet, field = RULES[rule].sheet, RULES[rule].fields[0]
    limit = getattr(vehicle if sheet == "vehicles" else orders[0], field)
    column: str = rule.value
    if rule is Rule.MAX_KM:
        column, limit = f"max {unit_of(day).name}", unit_of(day).number(limit)
    return Message("blocked.limit", "its {column} of {limit:amount}", column=column, limit=limit)


def _break_in_words(vehicle: Vehicle) -> Message:
    stretch = Message(
        "blocked.stretch", "its limit of {hours:amount} h without a break", hours=vehicle.longest_stretch / 60
    )
    if vehicle.break_latest is None or not vehicle.break_minutes:
        return stretch
    window = Message(
        "blocked.break",
        "its break of {minutes:amount} min, which must start between {earliest:clock} and {latest:clock}",
        minutes=vehicle.break_minutes,
        earliest=vehicle.break_earliest or 0.0,
        latest=vehicle.break_latest,
    )
    if vehicle.break_after_hours is None:
        return window
    return Message("blocked.break-and-stretch", "{window}, with {stretch}", window=window, stretch=stretch)


def _depot_hours_in_words(day: Day, vehicle: Vehicle) -> Message:
    opens, closes = day.shift(vehicle)
    if closes == vehicle.shift_end:
        return Message("blocked.depot-opens", "its depot, which opens at {time:clock}", time=opens)
    if opens == vehicle.shift_start:
        return Message("blocked.depot-closes", "its depot, which closes at {time:clock}", time=closes)
    return Message(
        "blocked.depot-hours",
        "its depot's hours, {opens:clock} to {closes:clock}",
        opens=opens,
        closes=closes,
    )
