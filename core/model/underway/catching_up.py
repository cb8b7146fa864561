"""Setting the clock: what a plan and the stops marked as done say of each vehicle at that time."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from core.model.day import Day
from core.model.exact.terms import periods_of
from core.model.exact.traffic import covered, drive
from core.model.plan import Plan, Route, Stop
from core.model.progress import Call, Progress, Trip
from core.model.underway.whereabouts import end_of, is_loaded_at_depot, leg_between, sent_to

ONE_SECOND = 1 / 60
_SLACK = 1e-4


def caught_up(day: Day, plan: Plan, now: float, done: Mapping[str, float]) -> Day:
    """`day` at `now`, after `plan` was followed so far. `done` holds all done stops, with their starts."""
    now = max([now, *done.values()])
    routes = {route.vehicle: _progress(day, route, now, done) for route in plan.driven}
    locked = {
        name: (*(call.customer for call in routes[name].done), *(each for each in stops if each not in done))
        for name, stops in day.locks.routes.items()
        if name in routes
    }
    return replace(
        day,
        settings=replace(day.settings, now=now),
        progress={**day.progress, **routes},
        locks=replace(day.locks, routes={**day.locks.routes, **locked}),
    )


def with_assumed(day: Day, customers: Collection[str]) -> Day:
    """With exactly these of the done stops marked as assumed, not reported."""
    progress = {
        name: replace(each, assumed=frozenset(who for who, _ in each.done if who in customers))
        for name, each in day.progress.items()
    }
    return replace(day, progress=progress)


def calls_of(route: Route) -> tuple[Call, ...]:
    return tuple(Call(stop.customer, stop.start) for stop in route.stops)


def turned_back(before: Day, plan: Plan, day: Day) -> Day:
    """`day` is `before` after an edit. A vehicle whose heading is gone turns towards what `plan` has next."""
    gone, progress = before.place.keys() - day.place.keys(), dict(day.progress)
    for route in plan.driven:
        name = route.vehicle
        if (
            day.progress_of(name).heading in gone
            and (heading := _next_place(before, route, gone)) not in gone
        ):
            turned = sent_to(before, name, heading)
            progress[name] = replace(progress[name], heading=heading, since=turned.since, turn=turned.turn)
    return day if progress == day.progress else replace(day, progress=progress)


def _next_place(day: Day, route: Route, gone: Collection[str] = ()) -> str:
    """Where a vehicle that is out drives next if it follows `route`, without the stops that are `gone`."""
    vehicle, trips = day.fleet[route.vehicle], day.progress_of(route.vehicle).trips
    stop = next((each for each in route.stops if not each.done and each.customer not in gone), None)
    if stop is None:
        return vehicle.last_depot or ""
    is_on_trip = trips and route.trip_departures[stop.trip - 1] == trips[-1].departure
    return stop.customer if is_on_trip else vehicle.start_depot


def _progress(day: Day, route: Route, now: float, done: Mapping[str, float]) -> Progress:
    name, vehicle = route.vehicle, day.fleet[route.vehicle]
    before = sent_to(day, name, _next_place(day, route))
    ahead = [stop for stop in route.stops if stop.customer not in done]
    numbered = _trips(day, route, now, done, ahead)
    trips, current, empty_trips = tuple(numbered.values()), max(numbered, default=0), before.empty_trips
    if (given_up := _trip_given_up(before, route)) and given_up.departure < now:
        if len(trips) < len(before.trips):
            trips, current = (*trips, given_up), 0
        else:
            empty_trips += (given_up.departure,)
    progress = Progress(
        ahead=tuple(stop.customer for stop in ahead),
        held_until=before.held_until,
        told=before.told if day.progress else calls_of(route),
    )
    if not trips:
        return progress
    if before.trips and ahead and not before.ahead:  # Loading for an added trip did not begin any earlier.
        progress = replace(progress, held_until=max(before.held_until, day.now or 0.0))

    def has_goods(customer: str) -> bool:
        order = day.customer[customer]
        return customer not in done and (is_loaded_at_depot(day, order) or order.after in done)

    loaded = {stop.customer for stop in ahead if stop.trip == current}
    if len(trips) + len(empty_trips) == len(before.departures):
        loaded |= before.loaded - set(route.customers)
    loaded |= {day.drop_of[each] for each, _ in trips[-1].done if each in day.drop_of}
    gone = {stop.customer for stop in ahead if route.trip_departures[stop.trip - 1] < now}
    kept = (gone | (before.loaded | before.kept if now >= (day.now or 0.0) else set())) - loaded

    heading = vehicle.last_depot or ""
    if ahead:
        heading = ahead[0].customer if ahead[0].trip == current else vehicle.start_depot
    return replace(
        _on_its_leg(day, name, replace(progress, trips=trips, heading=heading), before),
        empty_trips=empty_trips,
        assumed=frozenset(each for each in before.assumed if each in done),
        break_start=before.break_start
        if empty_trips and before.break_start is not None
        else _break_taken(day, route, trips, now),
        loaded=frozenset(filter(has_goods, loaded)),
        kept=frozenset(filter(has_goods, kept)),
    )


def _trip_given_up(before: Progress, route: Route) -> Trip | None:
    """The trip that the vehicle is on, if no stop of it is done and `route` has none left for it."""
    served = {route.trip_departures[stop.trip - 1] for stop in route.stops}
    return next((trip for trip in before.trips[-1:] if not trip.done and trip.departure not in served), None)


def _on_its_leg(day: Day, name: str, progress: Progress, before: Progress) -> Progress:
    """A delay and a turn belong to one leg. Once the vehicle is on another, the turn counts as a detour."""
    last = end_of(day, name, progress.trips[-1])
    last_before = end_of(day, name, before.trips[-1]) if before.trips else None
    if (last, progress.heading) == (last_before, before.heading):
        return replace(progress, since=before.since, turn=before.turn, detour=before.detour)
    detour = before.detour
    if before.turn and last_before:
        direct = leg_between(day, last_before[0], before.heading if before.heading in day.place else "")
        detour = detour.plus(before.turn.behind).plus(before.turn.ahead).plus(direct, -1.0)
    return replace(progress, since=last[1], held_until=0.0, detour=detour)


def _trips(
    day: Day, route: Route, now: float, done: Mapping[str, float], ahead: list[Stop]
) -> dict[int, Trip]:
    """Those that have left, by their numbers in the plan."""
    calls, number = dict[int, list[Call]](), 0
    for stop in sorted(
        (each for each in route.stops if each.customer in done), key=lambda s: done[s.customer]
    ):
        number, start = max(number, stop.trip), done[stop.customer]
        # A workbook keeps times to the second.
        exact = stop.start if abs(start - stop.start) < ONE_SECOND else start
        calls.setdefault(number, []).append(Call(stop.customer, exact))
    if ahead and ahead[0].trip > number and route.vehicle not in day.out_of_service:
        calls[ahead[0].trip] = []

    vehicle, periods, trips = day.fleet[route.vehicle], periods_of(day), dict[int, Trip]()
    for number, own in calls.items():
        departure, free_at = route.trip_departures[number - 1], 0.0
        if trips:
            place, free_at = end_of(day, route.vehicle, trips[max(trips)])
            [back] = day.travel.along([place, vehicle.start_depot])[0]
            departure = max(departure, drive(periods, free_at, back) + vehicle.reload_minutes - _SLACK / 10)
        if own:
            [out] = day.travel.along([vehicle.start_depot, own[0].customer])[0]
            parked = own[0].start - (day.parking(day.customer[own[0].customer]) if out > 0 else 0.0)
            if (latest := drive(periods, parked, -out)) < departure - _SLACK:
                departure = max(free_at, latest)
        if own or departure < now:
            trips[number] = Trip(departure, tuple(own))
    return trips


def _break_taken(day: Day, route: Route, trips: tuple[Trip, ...], now: float) -> float | None:
    """As planned if the done stops leave room for that, or else in the nearest gap between them that does."""
    vehicle, planned = day.fleet[route.vehicle], route.break_start
    _, free_at = end_of(day, route.vehicle, trips[-1])
    if not vehicle.break_minutes:
        return None
    if planned is not None and planned >= free_at - _SLACK:
        return planned if planned < now else None
    earliest, latest = vehicle.break_earliest or 0.0, vehicle.break_latest
    if planned is None and (latest is None or latest >= now):
        return None
    wanted, gaps = planned or earliest, list(_gaps(day, route.vehicle, trips))
    if any(first - _SLACK <= wanted <= last + _SLACK for first, last in gaps):
        return wanted
    if planned is not None:  # A vehicle that is a little early may also rest a little early.
        earliest = min([earliest, *(last for _, last in gaps if last > planned - vehicle.break_minutes)])
    gaps = [(max(first, earliest), last if latest is None else min(last, latest)) for first, last in gaps]
    starts = (min(max(wanted, first), last) for first, last in gaps if first <= last)
    return min(starts, key=lambda start: abs(start - wanted), default=None)


def _gaps(day: Day, name: str, trips: tuple[Trip, ...]) -> Iterator[tuple[float, float]]:
    """The first and last start of a break, on each past leg that had the time for one."""
    vehicle, periods = day.fleet[name], periods_of(day)
    visits: list[tuple[str, float, float]] = []
    for trip in trips:
        visits.append((vehicle.start_depot, trip.departure - vehicle.reload_minutes, trip.departure))
        visits += [(each, start, start + day.customer[each].service) for each, start in trip.done]
    for (here, _, left), (there, start, _) in pairwise(visits):
        [leg], last = day.travel.along([here, there])[0], start - vehicle.break_minutes
        parking = day.parking(day.customer[there]) if there in day.customer and leg > 0 else 0.0
        resting_last = covered(periods, last - parking) - covered(periods, left)
        resting_first = covered(periods, start - parking) - covered(periods, left + vehicle.break_minutes)
        if max(resting_first, resting_last) >= leg - _SLACK:
            yield left, last
