"""The cheapest timing of a sequence, in as few passes over it as will do.

The longest day, overtime and the stretches around the break tie the end of a route to its start, and labels
that keep track of them are many. So the cheap passes go first:

1. A relaxed pass ignores those limits. If its timing keeps them, that is the answer.
2. A confined pass moves the break within that timing's hours. If that costs no more, it is the answer.
3. The full pass keeps track of the limits.

Each pass has an allowance of work, and goes on as a beam search when that is spent.
"""

import math

from core.model.exact.simplices import ON_PLANE, Work
from core.model.exact.terms import Record
from core.model.exact.timing import run_pass
from core.model.exact.traffic import drive
from core.model.exact.trips import Itinerary, earliest_end, survey


def cheapest_timing(route: Itinerary, work: Work) -> float:
    """Infinite if no timing was found. Otherwise the tally holds the timing.

    If the tally is `truncated`, a cheaper timing may exist, or one where none was found.
    """
    tally = work.tally[0]
    tally.watch_cost = True
    _search(route, work)
    # Labels that need not be cheap are far fewer, so they seldom need the beam.
    if tally.cost == math.inf and tally.truncated and any_timing(route, work) < math.inf:
        tally.watch_cost = True
        _confined_pass(route, work, tally.duty, tally.end)
        tally.truncated = True
    return tally.cost


def any_timing(route: Itinerary, work: Work) -> float:
    """As `cheapest_timing`, but for a timing at any cost."""
    work.tally[0].watch_cost = False
    _search(route, work)
    return work.tally[0].cost


def _search(route: Itinerary, work: Work) -> None:
    tally, shift = work.tally[0], route.shift
    tally.cost, tally.duty, tally.end, tally.truncated, tally.trails = math.inf, 0.0, 0.0, False, 0
    if not survey(route):
        return
    _set_implied_limits(route, tally)
    tally.watch_duty, tally.watch_break, tally.pays_overtime = False, False, False
    run_pass(route, work)
    relaxed, hours, truncated = tally.cost, tally.end - tally.duty, tally.truncated
    if relaxed == math.inf:
        return
    if hours > _longest_duty(shift) + ON_PLANE:
        tally.cost = math.inf
    elif _longest_stretch(shift, tally) > shift.stretch + ON_PLANE:
        tally.cost = math.inf
        _confined_pass(route, work, tally.duty, tally.end)
    else:
        tally.cost += shift.overtime * max(0.0, hours - shift.overtime_after)
    tally.truncated = truncated
    if tally.cost < (relaxed + tally.tie if tally.watch_cost else math.inf):
        return

    _set_implied_limits(route, tally)
    tally.watch_duty, tally.watch_break, tally.pays_overtime = True, shift.stretch < math.inf, True
    tally.watch_hours = shift.longest < math.inf or (tally.watch_cost and shift.overtime_after < math.inf)
    tally.truncated = False
    run_pass(route, work)


def _set_implied_limits(route: Itinerary, tally: Record) -> None:
    """What holds for every timing, given the route's earliest end and its latest departure."""
    shift, first = route.shift, route.legs[0]
    end = earliest_end(route) - ON_PLANE
    duty = shift.start if shift.paid_from_start else drive(route.periods, first.latest, -first.minutes_out)
    _set_break(shift, tally, duty + ON_PLANE, end)
    tally.must_rest = shift.rest > 0 and max(end - duty, first.least_left) > shift.stretch + ON_PLANE
    tally.leave_from, tally.end_by = max(shift.start, end - _longest_duty(shift)), shift.end


def _confined_pass(route: Itinerary, work: Work, duty: float, end: float) -> None:
    """A pass over the timings that lie within these hours, with a break that suits them all."""
    tally, shift = work.tally[0], route.shift
    _set_break(shift, tally, duty, end)
    tally.must_rest = end - duty > shift.stretch + ON_PLANE
    tally.leave_from, tally.end_by = duty, min(shift.end, end)
    tally.watch_duty, tally.watch_break, tally.pays_overtime = False, False, True
    run_pass(route, work)


def _set_break(shift: Record, tally: Record, duty: float, end: float) -> None:
    tally.rest_from, tally.rest_by = end - shift.rest - shift.stretch, duty + shift.stretch


def _longest_duty(shift: Record) -> float:
    return min(shift.longest, 2 * shift.stretch + shift.rest if shift.rest > 0 else shift.stretch)


def _longest_stretch(shift: Record, tally: Record) -> float:
    if tally.rested:
        return max(tally.rest_at - tally.duty, tally.end - tally.rest_at - shift.rest)
    return tally.end - tally.duty
