"""What a route is made of, and which runs of its stops can be one trip."""

import math
from typing import NamedTuple

from core.model.exact.terms import NOBODY, Record, Records
from core.model.exact.traffic import drive


class Leg(NamedTuple):
    """The way to a stop, or to the end. The last three fields are worked out by `survey`."""

    job: int
    minutes: float
    km: float
    minutes_in: float
    """From the stop before to the depot, for a reload."""
    km_in: float
    minutes_out: float
    km_out: float
    may_reload: bool
    """No goods of a pair are on board."""
    latest: float
    """No later start of service can lead to the end of the route."""
    least_left: float
    """No fewer minutes pass from that start to the end."""


class Itinerary(NamedTuple):
    """A vehicle and `length` stops in order."""

    shift: Record
    capacity: Records
    length: int
    legs: Records
    jobs: Records
    intervals: Records
    loads: Records
    """[job][unit]"""
    changes: Records
    periods: Records


def survey(route: Itinerary) -> bool:
    """Returns whether every pair is whole and in order."""
    legs, shift, on_board, trip_start = route.legs, route.shift, 0, 0
    for position in range(route.length):
        job = route.jobs[legs[position].job]
        legs[position].may_reload = on_board == 0
        trip_start = trip_start if on_board else position
        if job.source != NOBODY:
            earlier = position - 1
            while earlier >= trip_start and legs[earlier].job != job.source:
                earlier -= 1
            if earlier < trip_start:
                return False
        on_board += int(job.drop != NOBODY) - int(job.source != NOBODY)

    fastest = 0.0
    for period in route.periods:
        fastest = max(fastest, period.pace)
    legs[route.length].latest, legs[route.length].least_left = shift.end, 0.0
    for position in range(route.length - 1, -1, -1):
        leg, after = legs[position], legs[position + 1]
        job, minutes = route.jobs[leg.job], _least_minutes(route, position + 1)
        if job.first_interval == job.end_interval or minutes == math.inf:
            return False
        leg.least_left = job.service + minutes / fastest + after.least_left
        leaves_by = drive(route.periods, after.latest, -minutes)
        leg.latest = min(route.intervals[job.end_interval - 1].closes, leaves_by - job.service)
    return on_board == 0 and legs[0].minutes_out < math.inf


def earliest_end(route: Itinerary) -> float:
    """No timing of a route that has passed `survey` ends sooner."""
    time = route.shift.start
    for position in range(route.length):
        job = route.jobs[route.legs[position].job]
        time = drive(route.periods, time, _least_minutes(route, position))
        time = max(time, route.intervals[job.first_interval].opens) + job.service
    return drive(route.periods, time, route.legs[route.length].minutes)


def _least_minutes(route: Itinerary, position: int) -> float:
    """A table may make the way by the depot the shorter one."""
    leg = route.legs[position]
    if route.shift.max_trips > 1 and 0 < position < route.length:
        return min(leg.minutes, leg.minutes_in + leg.minutes_out)
    return leg.minutes


def furthest_load(route: Itinerary, first: int) -> int:
    """The last stop of the longest trip from `first` whose load fits all the way."""
    last = route.length - 1
    for unit in range(len(route.capacity)):
        peak, at_end = 0.0, 0.0
        for position in range(first, last + 1):
            job = route.legs[position].job
            at_end += route.loads[job][unit] + route.changes[job][unit]
            peak = max(peak + route.loads[job][unit], at_end)
            if peak > route.capacity[unit]:
                last = position - 1
                break
    return last
