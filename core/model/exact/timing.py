"""One pass over a sequence, which chooses its departure, trips, waits, break and offers together.

Labels (see `simplices`) are carried from stop to stop. `passes` sets what a pass keeps track of.
"""

import math

from core.model.exact.beam import narrow
from core.model.exact.simplices import (
    BEFORE,
    BREAK,
    DUTY,
    ON_DUTY,
    ON_PLANE,
    SINCE_BREAK,
    TIME,
    UNTIL_BREAK,
    WIDTH,
    Axis,
    Work,
    add_trail,
    cut,
    duplicate,
    extent,
    prune,
    sweep,
)
from core.model.exact.terms import Record
from core.model.exact.traffic import covered, drive, time_at
from core.model.exact.trips import Itinerary, furthest_load

CROWD = 20
"""More labels than this are pruned on arrival too, before each interval of the stop makes a copy of them."""
WORK_FOR_A_PASS, WORK_FOR_A_STOP, WORK_TO_PRUNE = 250_000, 8_000, 3_000
"""The allowance, which grows by the last two. In plain Python, a million takes about a third of a second."""


def departure_event(position: int) -> int:
    """Leaving the depot for the stop at `position`."""
    return 2 * position


def service_event(position: int) -> int:
    return 2 * position + 1


def run_pass(route: Itinerary, work: Work) -> None:
    """The cheapest timing under the tally's settings becomes the tally's, if it beats that one."""
    tally = work.tally[0]
    tally.labels, tally.overflowed = 0, False
    tally.allowance = tally.effort * WORK_FOR_A_PASS
    for position in range(route.length):
        tally.allowance = max(0, tally.allowance) + tally.effort * WORK_FOR_A_STOP
        _come_to(route, work, position)
        if tally.labels > CROWD:
            _reduce(route, work)
        _serve(route, work, position)
        _reduce(route, work)
        if tally.overflowed or not tally.labels:
            break
    if tally.labels and not tally.overflowed:
        _finish(route, work)
    tally.truncated = tally.truncated or tally.overflowed


def _reduce(route: Itinerary, work: Work) -> None:
    tally = work.tally[0]
    is_spent = tally.allowance <= 0
    tally.allowance = max(0, tally.allowance) + tally.effort * WORK_TO_PRUNE
    prune(work, 0)
    if (is_spent or tally.allowance <= 0) and tally.labels > CROWD:
        narrow(work, route.shift)


def _come_to(route: Itinerary, work: Work, position: int) -> None:
    tally, leg, labels = work.tally[0], route.legs[position], work.labels
    under_way = tally.labels
    if position == 0:
        _set_out(route, work)
    elif leg.may_reload and leg.minutes_in + leg.minutes_out < math.inf:
        for number in range(under_way):
            if labels[number].trips < route.shift.max_trips:
                _add_leg(route.shift, work, duplicate(work, number), leg.minutes_in, leg.km_in, 0.0)
        _travel(route, work, under_way)
        _add_time(work, under_way, route.shift.reload)
        prune(work, under_way)
    _begin_trips(route, work, under_way, position)

    for number in range(tally.labels):
        direct = number < under_way
        minutes, km = (leg.minutes, leg.km) if direct else (leg.minutes_out, leg.km_out)
        parking = route.jobs[leg.job].parking if minutes > 0 else 0.0
        _add_leg(route.shift, work, number, minutes, km, parking)
        label = labels[number]
        if route.shift.max_stops < math.inf and minutes > 0:
            label.stops += 1
        if label.reach < position or label.stops > route.shift.max_stops:
            label.size = 0
    _travel(route, work, 0)


def _set_out(route: Itinerary, work: Work) -> None:
    """Every departure up to the one after which nothing is gained, with the break owed and with it not."""
    shift, label, legs = route.shift, work.labels[0], route.legs
    last = max(shift.start, shift.rest_from, route.periods[len(route.periods) - 1].start)
    for position in range(route.length):
        job = route.jobs[legs[position].job]
        last = max(last, job.ready)
        for interval in range(job.first_interval, job.end_interval):
            if route.intervals[interval].worth_waiting:
                last = max(
                    last, route.intervals[interval].opens - (legs[0].least_left - legs[position].least_left)
                )
    work.tally[0].labels = 1
    label.size, label.trips, label.reach, label.stops, label.km = 2, 0, 0, 0.0, 0.0
    label.owed, label.rested, label.resting, label.pause = shift.rest_by < math.inf, False, False, 0.0
    first = work.tally[0].leave_from
    _leave_between(shift, work, 0, first, max(first, last))
    if label.owed:
        excused, first = duplicate(work, 0), max(first, shift.rest_from + shift.rest)
        work.labels[excused].owed = False
        _leave_between(shift, work, excused, first, max(first, last))


def _leave_between(shift: Record, work: Work, number: int, first: float, last: float) -> None:
    for index in range(2):
        corner = work.corners[number * WIDTH + index]
        corner.time, corner.rest_at, corner.trail = last if index else first, 0.0, -1
        corner.duty = shift.start if shift.paid_from_start else corner.time
        corner.cost = shift.fixed - shift.wage * corner.duty


def _begin_trips(route: Itinerary, work: Work, first: int, position: int) -> None:
    """The labels from `first` on are at the depot. Each leaves once for every time that goods get ready."""
    tally, at_depot, ready = work.tally[0], work.tally[0].labels, 0.0
    furthest = furthest_load(route, position) if at_depot > first else -1
    for reach in range(position, furthest + 1):
        ready = max(ready, route.jobs[route.legs[reach].job].ready)
        if reach < furthest and route.jobs[route.legs[reach + 1].job].ready <= ready:
            continue
        leaving = tally.labels
        for number in range(first, at_depot):
            label = work.labels[number]
            if label.size and (reach == route.length - 1 or label.trips + 1 < route.shift.max_trips):
                label = work.labels[duplicate(work, number)]
                label.trips, label.reach = label.trips + 1, reach
        if position:
            _wait_until(work, leaving, ready)
        else:
            cut(work, leaving, BEFORE, -ready, True)
        _mark(work, leaving, departure_event(position))
    for number in range(first, at_depot):
        work.labels[number].size = 0


def _add_leg(shift: Record, work: Work, number: int, minutes: float, km: float, parking: float) -> None:
    label = work.labels[number]
    label.minutes, label.parking = minutes, parking
    label.km += km if shift.max_km < math.inf else 0.0
    if minutes == math.inf or label.km > shift.max_km:
        label.size = 0
    for index in range(number * WIDTH, number * WIDTH + label.size):
        work.corners[index].cost += shift.per_minute * minutes + shift.per_km * km


def _travel(route: Itinerary, work: Work, first: int) -> None:
    """Each label drives its leg and parks, with and without taking the break on the way."""
    tally, shift, driving = work.tally[0], route.shift, work.tally[0].labels
    if shift.rest_by < math.inf:
        _begin_breaks(route, work, first, driving, True)
    if shift.rest > 0 and (tally.watch_break or tally.must_rest):
        _begin_breaks(route, work, first, driving, False)
    if len(route.periods) > 1:
        _drive_in_traffic(route, work, first, driving)
    for number in range(first, tally.labels):
        label = work.labels[number]
        minutes = label.parking + label.pause + (label.minutes if len(route.periods) == 1 else 0.0)
        for index in range(number * WIDTH, number * WIDTH + label.size):
            work.corners[index].time += minutes
    cut(work, driving, SINCE_BREAK, shift.rest, False)
    for number in range(driving, tally.labels):
        label = work.labels[number]
        for index in range(number * WIDTH, number * WIDTH + (label.size if label.resting else 0)):
            work.corners[index].time = max(work.corners[index].time, work.corners[index].rest_at + shift.rest)
        label.resting, label.pause = False, 0.0


def _begin_breaks(route: Itinerary, work: Work, first: int, end: int, in_window: bool) -> None:
    tally, shift, resting = work.tally[0], route.shift, work.tally[0].labels
    earliest = max(tally.rest_from, shift.rest_from if in_window else 0.0)
    latest = min(tally.rest_by, shift.rest_by if in_window else math.inf)
    for number in range(first, end if earliest <= latest + ON_PLANE else first):
        label = work.labels[number]
        if label.size and not label.rested and (label.owed or not in_window):
            label = work.labels[duplicate(work, number)]
            label.owed, label.rested = label.owed and not in_window, True
            label.resting, label.pause = True, shift.rest
    cut(work, resting, TIME, latest, True)
    cut(work, resting, TIME, earliest, False)
    for number in range(resting, tally.labels):
        for index in range(number * WIDTH, number * WIDTH + work.labels[number].size):
            work.corners[index].rest_at = max(work.corners[index].time, earliest)
        until = min(latest, _last_useful_break(route, work, number))
        if until > extent(work, number, number + 1, BREAK)[0]:
            sweep(work, number, BREAK, until)
    if tally.watch_break:
        cut(work, resting, UNTIL_BREAK, shift.stretch, True)


def _last_useful_break(route: Itinerary, work: Work, number: int) -> float:
    """A later break can only help to shorten the stretch after it, or to sit out slow traffic."""
    if work.tally[0].watch_break:
        return extent(work, number, number + 1, DUTY)[1] + route.shift.stretch
    soonest, latest = extent(work, number, number + 1, TIME)
    if work.labels[number].size:
        arrival = drive(route.periods, latest, work.labels[number].minutes)
        for period in route.periods:
            if soonest < period.start < arrival + route.shift.rest:
                return arrival
    return -math.inf


def _drive_in_traffic(route: Itinerary, work: Work, first: int, resting: int) -> None:
    """Times are turned into the table's minutes covered since midnight, where driving is a plain sum."""
    tally, periods, rest, corners = work.tally[0], route.periods, route.shift.rest, work.corners
    span = extent(work, resting, tally.labels, BREAK)
    for period in periods:
        _split_within(work, resting, BREAK, period.start, span)
        _split_within(work, resting, BREAK, period.start - rest, span)
    span = extent(work, first, tally.labels, TIME)
    for period in periods:
        _split_within(work, first, TIME, period.start, span)
    for number in range(first, tally.labels):
        for index in range(number * WIDTH, number * WIDTH + work.labels[number].size):
            corners[index].time = covered(periods, corners[index].time) + work.labels[number].minutes
            if work.labels[number].resting:
                corners[index].rest_at = covered(periods, corners[index].rest_at)
    cut(work, resting, SINCE_BREAK, 0.0, False)
    for number in range(resting, tally.labels):
        label = work.labels[number]
        on_the_road = extent(work, number, number + 1, SINCE_BREAK)[1] > ON_PLANE
        for index in range(number * WIDTH, number * WIDTH + (label.size if label.resting else 0)):
            corner, began = corners[index], time_at(periods, corners[index].rest_at)
            corner.time += covered(periods, began + rest) - corner.rest_at if on_the_road else 0.0
            corner.rest_at = began
        label.pause = 0.0 if on_the_road else label.pause
    span = extent(work, first, tally.labels, TIME)
    for period in periods:
        _split_within(work, first, TIME, period.covered, span)
    for number in range(first, tally.labels):
        for index in range(number * WIDTH, number * WIDTH + work.labels[number].size):
            corners[index].time = time_at(periods, corners[index].time)


def _split_within(work: Work, first: int, axis: Axis, level: float, span: tuple[float, float]) -> None:
    if span[0] < level < span[1]:
        cut(work, first, axis, level, False)


def _serve(route: Itinerary, work: Work, position: int) -> None:
    tally, leg = work.tally[0], route.legs[position]
    job = route.jobs[leg.job]
    last_start = min(leg.latest, tally.end_by - leg.least_left)
    cut(work, 0, TIME, last_start, True)
    arrived = tally.labels
    for number in range(arrived):
        soonest, latest = extent(work, number, number + 1, TIME)
        hopeful = work.labels[number].size > 0 and _can_keep_the_break(route, work, number, leg)
        for index in range(job.first_interval, job.end_interval if hopeful else 0):
            interval = route.intervals[index]
            if soonest - ON_PLANE <= interval.closes and interval.opens <= last_start + ON_PLANE:  # noqa: SIM102
                if interval.worth_waiting or interval.opens < latest:
                    _start_in(work, duplicate(work, number), interval)
        work.labels[number].size = 0
    if tally.watch_duty:
        cut(work, arrived, ON_DUTY, route.shift.longest - leg.least_left, True)
    _mark(work, arrived, service_event(position))
    _add_time(work, arrived, job.service)


def _can_keep_the_break(route: Itinerary, work: Work, number: int, leg: Record) -> bool:
    """False only if no timing of the label, which has just driven `leg`, can keep the break's rules."""
    tally, label, shift = work.tally[0], work.labels[number], route.shift
    if shift.rest == 0:
        return True
    soonest = extent(work, number, number + 1, TIME)[0] - ON_PLANE
    if label.owed and soonest + (leg.least_left if label.rested else 0.0) > shift.rest_by:
        return False
    if not label.rested and tally.must_rest and soonest > tally.rest_by:
        return False
    if not tally.watch_break:
        return True
    if label.rested:
        worked = extent(work, number, number + 1, SINCE_BREAK)[0] - shift.rest + leg.least_left
    else:
        worked = extent(work, number, number + 1, ON_DUTY)[0]
    return worked <= shift.stretch + ON_PLANE


def _start_in(work: Work, first: int, interval: Record) -> None:
    cut(work, first, TIME, interval.closes, True)
    if interval.worth_waiting:
        _wait_until(work, first, interval.opens)
    else:
        cut(work, first, BEFORE, -interval.opens, True)
    pays_to_wait = interval.per_minute < 0 and work.tally[0].watch_cost
    for number in range(first, work.tally[0].labels if pays_to_wait else first):
        sweep(work, number, TIME, interval.closes)
    for number in range(first, work.tally[0].labels):
        for index in range(number * WIDTH, number * WIDTH + work.labels[number].size):
            corner = work.corners[index]
            corner.cost += interval.price + interval.per_minute * (corner.time - interval.opens)


def _finish(route: Itinerary, work: Work) -> None:
    tally, shift, leg = work.tally[0], route.shift, route.legs[route.length]
    if shift.returns:
        for number in range(tally.labels):
            _add_leg(shift, work, number, leg.minutes, leg.km, 0.0)
        _travel(route, work, 0)
    ended = tally.labels
    for number in range(ended):
        if tally.must_rest and not work.labels[number].rested:
            continue
        tally.labels = ended
        label, first = work.labels[number], duplicate(work, number)
        cut(work, first, TIME, min(tally.end_by, shift.rest_by) if label.owed else tally.end_by, True)
        if tally.watch_duty:
            cut(
                work,
                first,
                ON_DUTY,
                shift.longest if label.rested else min(shift.longest, shift.stretch),
                True,
            )
            cut(work, first, SINCE_BREAK, shift.rest + shift.stretch if label.rested else math.inf, True)
            cut(work, first, ON_DUTY, shift.overtime_after, False)
        for piece in range(first, tally.labels):
            for index in range(piece * WIDTH, piece * WIDTH + work.labels[piece].size):
                corner = work.corners[index]
                cost = corner.cost + shift.wage * corner.time
                if tally.pays_overtime:
                    cost += shift.overtime * max(0.0, corner.time - corner.duty - shift.overtime_after)
                if cost < tally.cost and not tally.overflowed:
                    tally.cost, tally.duty, tally.end, tally.trail = (
                        cost,
                        corner.duty,
                        corner.time,
                        corner.trail,
                    )
                    tally.rested, tally.rest_at = label.rested, corner.rest_at


def _wait_until(work: Work, first: int, time: float) -> None:
    cut(work, first, TIME, time, False)
    for number in range(first, work.tally[0].labels):
        for index in range(number * WIDTH, number * WIDTH + work.labels[number].size):
            work.corners[index].time = max(work.corners[index].time, time)


def _add_time(work: Work, first: int, minutes: float) -> None:
    for number in range(first, work.tally[0].labels):
        for index in range(number * WIDTH, number * WIDTH + work.labels[number].size):
            work.corners[index].time += minutes


def _mark(work: Work, first: int, event: int) -> None:
    for number in range(first, work.tally[0].labels):
        for index in range(number * WIDTH, number * WIDTH + work.labels[number].size):
            corner = work.corners[index]
            corner.trail = add_trail(work, corner.trail, -1, 0.0, event, corner.time)
