"""The exact view as Python calls it: from a day and some ids to the times of a route."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from types import SimpleNamespace
from typing import NamedTuple

from core.model.day import Day
from core.model.exact import trips
from core.model.exact.passes import any_timing, cheapest_timing
from core.model.exact.simplices import SAME, Work
from core.model.exact.terms import NOBODY, Interval, job_of, loads_of, periods_of, shift_of
from core.model.exact.timing import departure_event, service_event
from core.model.units import LOAD_TOLERANCE

# Tokens settle ties: an early start beats a late one, a short day a long one, and no offer a free one.
TOKEN_HASTE, TOKEN_WAGE, TOKEN_OFFER = 1e-8, 1e-6, 1e-4
AMPLE_MINUTES = 60.0
LATENESS_PER_MINUTE = 1e3
MOST_LABELS = 20_000
SMALL_DAY, MOST_EFFORT = 14, 20
"""A day with fewer orders has far fewer routes to time, so each gets a multiple of the allowance of work."""


class Schedule(NamedTuple):
    starts: list[float]
    departures: dict[int, float]
    """From the depot, by the position of each trip's first stop."""
    break_start: float | None
    end: float
    resumes: tuple[int, float, float] | None = None
    """On a day under way: the next stop's position, when the vehicle goes on, and the minutes left to it."""
    is_cheapest: bool = True
    """False if the work ran out before every cheaper timing was ruled out."""


def minutes_to_spare(day: Day, in_hand: Sequence[float]) -> list[float]:
    """How much later than at the earliest each stop may start, so that the driver need not wait so long.

    Never so late that a stop has less in hand than the route's tightest one, or less than an hour.
    """
    kept = max(min(in_hand), AMPLE_MINUTES, day.settings.buffer)
    return [math.inf if each == math.inf else max(0.0, each - kept) for each in in_hand]


def cheapest_schedule(day: Day, name: str, customers: Sequence[str]) -> Schedule | None:
    """None if no timing was found for `name` to serve these orders in turn. It ignores who may serve whom."""
    return _with_most_in_hand(day, customers, _itinerary(day, name, customers))


def has_schedule(day: Day, name: str, customers: Sequence[str]) -> bool | None:
    """Whether any timing keeps the rules. None if the work ran out before that was known."""
    work = _new_work(day, tie=0.0)
    if any_timing(_itinerary(day, name, customers), work) < math.inf:
        return True
    return None if work.tally[0].truncated else False


def nearest_schedule(day: Day, name: str, customers: Sequence[str]) -> Schedule:
    """The cheapest schedule or, if there is none, one that breaks few rules, so that it can be shown."""
    routes = _ever_looser(_itinerary(day, name, customers))
    return next(filter(None, (_with_most_in_hand(day, customers, route) for route in routes)))


def _with_most_in_hand(day: Day, ids: Sequence[str], route: trips.Itinerary) -> Schedule | None:
    """Of the cheapest timings, the earliest. Unpaid waiting is then cut where there is time to spare."""
    hasty = [
        each._replace(price=each.price + TOKEN_HASTE * each.opens, per_minute=each.per_minute + TOKEN_HASTE)
        for each in route.intervals
    ]
    earliest = _solve(day, route._replace(intervals=hasty))
    if earliest is None or route.shift.wage or route.shift.paid_from_start:
        return earliest
    calls = zip(map(day.customer.__getitem__, ids), earliest.starts, strict=True)
    spare = minutes_to_spare(day, [day.end_in_sight(c, at, day.offer_for(c, at)) - at for c, at in calls])
    intervals = [
        each._replace(closes=min(each.closes, max(each.opens, start + more)))
        for job, start, more in zip(route.jobs, earliest.starts, spare, strict=True)
        for each in hasty[job.first_interval : job.end_interval]
    ]
    shift = route.shift._replace(wage=TOKEN_WAGE, end=min(route.shift.end, earliest.end))
    later = _solve(day, route._replace(shift=shift, intervals=intervals))
    # A beam may settle for a dearer timing, and shorter waits are not worth that.
    return later._replace(is_cheapest=earliest.is_cheapest) if later and later.is_cheapest else earliest


def _ever_looser(route: trips.Itinerary) -> Iterator[trips.Itinerary]:
    yield route
    for leg in route.legs:
        leg.minutes, leg.minutes_out = (
            0.0 if math.isinf(each) else each for each in (leg.minutes, leg.minutes_out)
        )
    route = route._replace(
        shift=route.shift._replace(max_stops=math.inf, max_km=math.inf),
        jobs=[job._replace(source=NOBODY, drop=NOBODY) for job in route.jobs],
    )
    yield route
    yield (route := route._replace(capacity=[]))
    yield (route := route._replace(shift=route.shift._replace(longest=math.inf, end=math.inf)))
    jobs, intervals = [], list[Interval]()
    for job in route.jobs:
        own = route.intervals[job.first_interval : job.end_interval]
        late = Interval(
            own[-1].closes if own else 0.0, math.inf, LATENESS_PER_MINUTE, LATENESS_PER_MINUTE, not own
        )
        own += [late] if late.opens < math.inf else []
        jobs.append(job._replace(first_interval=len(intervals), end_interval=len(intervals) + len(own)))
        intervals += own
    yield (route := route._replace(jobs=jobs, intervals=intervals))
    yield (route := route._replace(shift=route.shift._replace(stretch=math.inf)))
    yield route._replace(shift=route.shift._replace(rest=0.0, rest_by=math.inf))


def _itinerary(day: Day, name: str, ids: Sequence[str]) -> trips.Itinerary:
    vehicle, customers = day.fleet[name], [day.customer[each] for each in ids]
    home, numbers, intervals = (
        vehicle.start_depot,
        {each: number for number, each in enumerate(ids)},
        list[Interval](),
    )
    jobs = [job_of(day, customer, numbers, intervals) for customer in customers]
    for job, customer in zip(jobs, customers, strict=True):
        windows = day.windows(customer)
        for index in range(job.first_interval, job.end_interval):
            if (interval := intervals[index])[:2] not in windows:
                intervals[index] = interval._replace(price=interval.price + TOKEN_OFFER)

    minutes, km = day.travel.along([home, *ids, vehicle.last_depot or ids[-1]])
    via_minutes, via_km = day.travel.along([place for each in ids for place in (home, each)])
    legs = [
        SimpleNamespace(job=n, minutes=minutes[n], km=km[n], minutes_out=0.0) for n in range(len(ids) + 1)
    ]
    for n, leg in enumerate(legs[:-1]):
        leg.minutes_in, leg.km_in = (via_minutes[2 * n - 1], via_km[2 * n - 1]) if n else (0.0, 0.0)
        leg.minutes_out, leg.km_out = via_minutes[2 * n], via_km[2 * n]
    if vehicle.last_depot is None:
        legs[-1].minutes = legs[-1].km = 0.0

    shift = shift_of(day, vehicle)
    loads, changes = zip(*(loads_of(day, customer) for customer in customers), strict=True)
    capacity = [vehicle.capacities.get(unit, math.inf) + LOAD_TOLERANCE for unit in day.load_units]
    return trips.Itinerary(shift, capacity, len(ids), legs, jobs, intervals, loads, changes, periods_of(day))


class _Record:
    """Takes any field."""


class _Records(dict[int, _Record]):
    """Like an array of records without end: assigning one copies it."""

    def __missing__(self, index: int) -> _Record:
        return self.setdefault(index, _Record())

    def __setitem__(self, index: int, record: _Record) -> None:
        self[index].__dict__.update(record.__dict__)


def _new_work(day: Day, tie: float) -> Work:
    effort = min(MOST_EFFORT, max(1, SMALL_DAY**3 // max(1, len(day.customers)) ** 3))
    tally = SimpleNamespace(most_labels=MOST_LABELS, most_trails=math.inf, effort=effort, tie=tie)
    return Work([tally], _Records(), _Records(), _Records(), _Records())


def _solve(day: Day, route: trips.Itinerary) -> Schedule | None:
    # Moving the break changes the tokens for haste by no more than this.
    work = _new_work(day, tie=SAME + TOKEN_HASTE * route.shift.rest * route.length)
    tally = work.tally[0]
    if cheapest_timing(route, work) == math.inf:
        return None
    times = event_times(work, tally.trail)
    positions = range(route.length)
    return Schedule(
        starts=[times[service_event(n)] for n in positions],
        departures={n: times[departure_event(n)] for n in positions if departure_event(n) in times},
        break_start=tally.rest_at if tally.rested else None,
        end=tally.end,
        is_cheapest=not tally.truncated,
    )


def event_times(work: Work, last: int) -> dict[int, float]:
    """A mixed corner's timing is the same mix of the timings that it was made from."""
    weights, times = defaultdict(float, {last: 1.0}), defaultdict[int, float](float)
    while (index := max(weights)) >= 0:
        trail, weight = work.trails[index], weights.pop(index)
        weights[trail.parent] += weight * (1 - trail.share)
        weights[trail.other] += weight * trail.share
        if trail.event >= 0:
            times[trail.event] += weight * trail.time
    return {event: round(time, 9) for event, time in times.items()}
