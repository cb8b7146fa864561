"""The times of a route on a day under way: its past as it was, and the rest from where the vehicle stands."""

import math
from collections.abc import Sequence
from dataclasses import replace

from core.model.day import Day
from core.model.exact.forward import earliest_schedule
from core.model.exact.schedule import Schedule, nearest_schedule
from core.model.progress import Leg
from core.model.underway.rest import anchor_of, rest_of
from core.model.underway.whereabouts import Whereabouts, is_loaded_at_depot, ways_from, whereabouts

LATE_RATE = 1e3
"""Per hour. No wage is worth a broken promise, so a stop is late only where it has to be."""


def with_past(day: Day, name: str, ids: Sequence[str]) -> tuple[str, ...]:
    """The vehicle's own done stops, and then those of `ids` that are not done."""
    done = (call.customer for call in day.progress_of(name).done)
    return (*done, *(each for each in ids if each not in day.done))


def schedule_under_way(day: Day, name: str, ids: Sequence[str]) -> Schedule:
    """`ids` are as `with_past` gives them."""
    progress = day.progress_of(name)
    ahead = [each for each in ids if each not in day.done]
    where = whereabouts(day, name, going_on=bool(ahead))
    rest = _rest(day, name, where, ahead)
    timer = nearest_schedule if rest.has_route_rules else earliest_schedule
    if where is None:
        return timer(rest, name, ahead)

    later, done = timer(rest, name, [anchor_of(name), *ahead]), progress.done
    departures, position = {}, 0
    for trip in where.trips:
        departures[position] = trip.departure
        position += len(trip.done)
    departures |= {len(done) + place - 1: time for place, time in later.departures.items() if place}
    [leg] = (
        rest.travel.along([anchor_of(name), ahead[0]])[0] if ahead and 1 not in later.departures else [0.0]
    )
    return Schedule(
        starts=[*(call.start for call in done), *later.starts[1:]],
        departures=departures,
        break_start=later.break_start if progress.break_start is None else progress.break_start,
        end=later.end,
        resumes=(len(done), where.free_at, leg) if leg else None,
    )


def driving_in_all(day: Day, name: str, ids: Sequence[str], schedule: Schedule) -> Leg:
    """Of a vehicle that is out: up to where it stands, with its detours, and on from there."""
    vehicle, progress, where = day.fleet[name], day.progress_of(name), whereabouts(day, name)
    assert where
    path = []
    for position in range(len(progress.done), len(ids)):
        reloads = schedule.departures.get(position) not in (None, *progress.departures)
        path += [vehicle.start_depot] * reloads + [ids[position]]
    path += [vehicle.last_depot] if vehicle.last_depot else []
    minutes, km = ways_from(day, where, path[:1]).tolist()
    more_minutes, more_km = day.travel.along(path)
    return where.driven.plus(Leg(sum(filter(math.isfinite, minutes + more_minutes)), sum(km + more_km)))


def _rest(day: Day, name: str, where: Whereabouts | None, ahead: list[str]) -> Day:
    """A route that needs a trip too many gets it, so that it can be shown with the rule that it breaks."""
    vehicle, progress, orders = day.fleet[name], day.progress_of(name), [day.customer[each] for each in ahead]
    reloads = where and any(
        where.is_back or (is_loaded_at_depot(day, each) and each.id not in progress.loaded) for each in orders
    )
    if where and reloads and not where.trips_left:
        where = replace(where, trips_left=1)
    rest = rest_of(day, {name: where}, orders, LATE_RATE, {})
    if where is None and vehicle.paid_from_shift_start and rest.has_route_rules:
        # It is on duty while it is held up, so the goods wait and the shift stays.
        leaves = max(day.now or 0.0, progress.held_until)
        return replace(
            rest,
            vehicles=(replace(rest.vehicles[0], shift_start=day.shift(vehicle)[0]),),
            customers=tuple(replace(each, ready=max(each.ready or 0.0, leaves)) for each in rest.customers),
        )
    return rest
