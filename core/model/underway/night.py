"""Which day a typed time of day means, where the work runs past midnight."""

import math

from core.model.day import Day
from core.model.units import MINUTES_PER_DAY

OPEN_SHIFT_MINUTES = 10 * 60
"""How long a shift with no end is taken to last."""


def time_now(day: Day, typed: float) -> float:
    """`typed`, or that time of the next day if that is nearer to the hours that are still to work."""
    first, last = _working_hours(day)
    if day.now is not None:
        first, last = day.now, max(last, day.now)
    elif last <= MINUTES_PER_DAY:
        return typed
    next_day = typed + MINUTES_PER_DAY
    return next_day if typed < first and next_day - last < first - typed else typed


def time_before(typed: float, now: float) -> float:
    """For what has happened: the last time up to `now` at which a clock showed `typed`."""
    return typed + MINUTES_PER_DAY if typed + MINUTES_PER_DAY <= now else typed


def _working_hours(day: Day) -> tuple[float, float]:
    shifts = [day.shift(vehicle) for vehicle in day.vehicles]
    starts = min((start for start, _ in shifts), default=0.0)
    first = max(starts, min((order.opens for order in day.customers), default=0.0))
    ends = [end if end < math.inf else start + OPEN_SHIFT_MINUTES for start, end in shifts]
    if any(end == math.inf for _, end in shifts):
        ends += [time for order in day.customers for time in order.windows[-1] if time < math.inf]
    return first, max([first, *ends])
