"""Where a vehicle that has left stands, and what it has used up."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from core.model.day import Day
from core.model.exact.terms import periods_of
from core.model.exact.traffic import covered, drive
from core.model.progress import Leg, Progress, Trip, Turn
from core.model.records import Customer
from core.model.travel import Floats
from core.model.units import TIME_TOLERANCE


@dataclass(frozen=True, kw_only=True)
class Whereabouts:
    """At `free_at`, the vehicle has driven `share` of the way from its last turn to `heading`."""

    trips: tuple[Trip, ...]
    trips_left: int
    """How many more it may begin."""
    place: str
    """Its last stop, or the depot that it has just left."""
    free_at: float
    heading: str
    turn: Turn
    """With nothing behind it, if the vehicle has not turned since `place`."""
    share: float
    is_back: bool
    """It has reached a depot, so only a new trip takes it to an order."""
    driven: Leg
    """All day, up to where it stands."""
    doors: int

    @property
    def since_place(self) -> Leg:
        return self.turn.behind.plus(self.turn.ahead, self.share)


def is_loaded_at_depot(day: Day, customer: Customer) -> bool:
    """All but collections and their drops, which a vehicle can take on while it is out."""
    collects = any(customer.pickups.values()) or customer.id in day.drop_of
    only_collects = collects and not any(customer.loads.values())
    return bool(customer.ready) or not (customer.after or only_collects)


def end_of(day: Day, name: str, trip: Trip) -> tuple[str, float]:
    """The last place that the trip is known to have left, and when."""
    if not trip.done:
        return day.fleet[name].start_depot, trip.departure
    customer, start = trip.done[-1]
    return customer, start + day.customer[customer].service


def leg_between(day: Day, origin: str, destination: str) -> Leg:
    """Nothing where there is no way, so that a plan can still be shown with the rule that it breaks."""
    [minutes], [km] = day.travel.along([origin, destination or origin])
    return Leg(minutes if math.isfinite(minutes) else 0.0, km)


def whereabouts(day: Day, name: str, going_on: bool = True) -> Whereabouts | None:
    """None if it has not left. Unless it is `going_on` to more stops, its day ends when it gets home."""
    progress, vehicle, now = day.progress_of(name), day.fleet[name], day.now or 0.0
    if not (trips := progress.trips):
        return None
    place, left = end_of(day, name, trips[-1])
    heading, since = progress.heading if progress.heading in day.place else "", max(progress.since, left)
    turn = progress.turn or Turn(ahead=leg_between(day, place, heading))
    turn = turn if heading else Turn(turn.behind)
    rest = (0.0, 0.0)
    if progress.break_start is not None and progress.break_start >= left - TIME_TOLERANCE:
        rest = progress.break_start, progress.break_start + vehicle.break_minutes

    periods, leg = periods_of(day), turn.ahead.minutes
    arrival = drive(periods, since, leg)
    if rest[0] < arrival and rest[1] > since:
        arrival = drive(
            periods, since, leg + covered(periods, rest[1]) - covered(periods, max(since, rest[0]))
        )

    free_at = max(now, since, rest[1], progress.held_until)
    has_arrived, at_a_door = arrival <= free_at, heading in day.customer
    minutes_left = max(0.0, covered(periods, arrival) - covered(periods, free_at))
    if name in day.out_of_service:
        free_at = max(left, rest[1], min(now, math.inf if at_a_door else arrival))
    elif not going_on and heading == (vehicle.last_depot or ""):
        free_at = min(free_at, max(arrival, rest[1]))
    elif has_arrived and at_a_door and leg > 0:
        parked = arrival + day.parking(day.customer[heading])
        free_at = max(free_at, parked + (rest[1] - rest[0] if arrival <= rest[0] < parked else 0.0))
    elif has_arrived and progress.ahead and not at_a_door:
        free_at = max(arrival, rest[1], progress.held_until, now - vehicle.reload_minutes)

    path = list(chain.from_iterable((vehicle.start_depot, *(c.customer for c in t.done)) for t in trips))
    minutes, km = day.travel.along(path)
    doors = sum(there in day.customer and each > 0 for there, each in zip(path[1:], minutes, strict=True))
    share = 1 - min(1.0, minutes_left / leg) if leg else float(has_arrived)
    to_place = Leg(sum(filter(math.isfinite, minutes)), sum(km)).plus(progress.detour)
    return Whereabouts(
        trips=trips,
        trips_left=max(0, vehicle.max_trips - len(progress.departures)),
        place=place,
        free_at=free_at,
        heading=heading,
        turn=turn,
        share=share,
        is_back=has_arrived and bool(heading) and not at_a_door,
        driven=to_place.plus(turn.behind).plus(turn.ahead, share),
        doors=doors + (has_arrived and at_a_door and leg > 0),
    )


def ways_from(day: Day, where: Whereabouts, places: Sequence[str]) -> Floats:
    """A row of minutes and a row of km, from where the vehicle stands to each of `places`.

    The table has no row for a point on a leg, so the rows of the leg's two ends are interpolated.
    """
    from_place, from_heading = np.stack(
        day.travel.between([where.place, where.heading or where.place], places), axis=1
    )
    behind, ahead, driven = (np.array(each)[:, None] for each in (*where.turn, where.since_place))
    ways = turning_back = driven + from_place
    if where.heading:
        from_turn = np.minimum(behind + from_place, ahead + from_heading) if behind.any() else from_place
        has_road = np.isfinite(from_place[0] + from_heading[0])
        mixed = (1 - where.share) * np.nan_to_num(from_turn) + where.share * np.nan_to_num(from_heading)
        # A detour is never a shortcut, even where the table breaks the triangle inequality.
        ways = np.where(has_road, np.clip(mixed, from_place - driven, turning_back), turning_back)
        ways[:, np.array(places) == where.heading] = (1 - where.share) * ahead
    return ways


def sent_to(day: Day, name: str, heading: str) -> Progress:
    """The vehicle's progress once it has turned towards `heading`. With none, it stays where it is."""
    progress = day.progress_of(name)
    if heading == progress.heading or (where := whereabouts(day, name)) is None:
        return progress
    ahead = Leg(*ways_from(day, where, [heading])[:, 0].tolist()) if heading else Leg()
    turn = Turn(where.since_place, ahead) if any(where.since_place) and ahead.minutes < math.inf else None
    return replace(progress, heading=heading, since=where.free_at, turn=turn)
