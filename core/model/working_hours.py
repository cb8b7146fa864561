"""The six hours that a driver may usually work without a break, which a break's window does not limit."""

from collections.abc import Iterator
from dataclasses import replace

from core.model.day import Day
from core.model.messages import Message
from core.model.plan import Plan
from core.model.records import USUAL_STRETCH_HOURS
from core.model.units import MINUTES_PER_HOUR


def with_usual_stretch(day: Day, before: Day | None) -> Day:
    """A vehicle that has just been given a break gets `break after hours`. An opened day stays as it is."""
    if before is None:
        return day
    had_break = [each for each in before.vehicles if each.break_minutes]
    known = {each.id for each in had_break}
    vehicles = tuple(
        replace(each, break_after_hours=USUAL_STRETCH_HOURS)
        if each.break_minutes
        and each.break_after_hours is None
        and each.id not in known
        and not any(replace(old, id=each.id) == each for old in had_break)  # Renamed, or copied.
        else each
        for each in day.vehicles
    )
    return day if vehicles == day.vehicles else replace(day, vehicles=vehicles)


def long_stretches(day: Day, plan: Plan | None) -> Iterator[Message]:
    """A warning for each vehicle that has a break, and still works longer than usual without it."""
    for route in plan.routes if plan else ():
        if route.break_start is None:
            minutes = route.end - route.on_duty
        else:
            minutes = max(
                route.break_start - route.on_duty, route.end - route.break_start - route.break_minutes
            )
        hours = round(minutes / MINUTES_PER_HOUR, 1)
        if day.fleet[route.vehicle].break_minutes and hours > USUAL_STRETCH_HOURS:
            yield Message(
                "hours.long-stretch",
                "{vehicle} works {hours:amount} h without a break. To prevent that, set its "
                "'break after hours' to {usual:amount}.",
                vehicle=route.vehicle,
                hours=hours,
                usual=USUAL_STRETCH_HOURS,
            )
