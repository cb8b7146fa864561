"""What a dispatcher reports of a day under way. None of it plans anything."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import takewhile

from core.editing.draft import Draft
from core.editing.locks import without_dangling_locks
from core.editing.rows import free_name, without_rows
from core.editing.tables import with_twin
from core.model.day import Day
from core.model.errors import InputError
from core.model.messages import Message
from core.model.plan import Plan, Route, Stop
from core.model.records import Customer, Locks
from core.model.stop_checking import SLACK
from core.model.underway.catching_up import calls_of, caught_up, with_assumed
from core.model.underway.tally import fetched_from, transfer_id
from core.model.underway.whereabouts import sent_to, whereabouts
from core.model.units import TIME_TOLERANCE

MOST_MINUTES_TO_TRANSFER = 5.0
"""Moving an order's goods from van to van takes as long as delivering them, up to this."""


def at_time(draft: Draft, now: float) -> Draft:
    """The clock set to `now`. The day is then under way."""
    if (last := max(draft.day.done.values(), default=0.0)) > now + 1:
        raise _clock_behind(last, now)
    return _caught_up(draft, now, draft.day.done, draft.day.assumed)


def all_done_up_to(draft: Draft, now: float, but: Collection[str] = ()) -> Draft:
    """Every stop planned before `now` is assumed to be done, except on the vehicles in `but`."""
    day = draft.day
    if max(day.done.values(), default=0.0) > now + 1:
        return at_time(draft, now)
    done = dict(day.done)
    for route in _plan(draft).routes:
        done |= {} if route.vehicle in but else _on_plan(day, route, now)
    return _caught_up(draft, now, done, day.assumed | (done.keys() - day.done.keys()))


def mark_done(draft: Draft, starts: Mapping[str, float], now: float = 0.0) -> Draft:
    """The clock moves on to `now`, or to the last of `starts`, if it is behind. No other stop is done."""
    _refuse_unplanned(draft, starts)
    day = draft.day
    return _caught_up(draft, max(now, day.now or 0.0), {**day.done, **starts}, day.assumed - starts.keys())


def hear_from_drivers(
    draft: Draft, starts: Mapping[str, float], now: float, due_by: float = math.inf
) -> Draft:
    """A vehicle with one of these stops has got that far and no further. One with no news is on plan.

    The stops before a reported one are done too, if they were planned before `due_by`.
    """
    _refuse_unplanned(draft, starts)
    day = draft.day
    reported = {each: start for each, start in day.done.items() if each not in day.assumed} | dict(starts)
    assumed: dict[str, float] = {}
    for route in _plan(draft).routes:
        if starts.keys() & route.customers:
            due = {stop.customer for stop in route.stops if stop.done or stop.start < due_by}
            # What was recorded before the first of these reports is not in question.
            first = min(starts[each] for each in route.customers if each in starts)
            earlier = takewhile(lambda stop: stop.customer not in starts, route.stops)
            kept = {each.customer: each.start for each in earlier if each.done and each.departure <= first}
            before = kept | _starts_before(route, kept | reported)
            assumed |= {each: time for each, time in before.items() if each in due}
        else:
            assumed |= _on_plan(day, route, now)
    if (last := max((assumed | reported).values())) > now + 1:
        raise _clock_behind(last, now)
    after = _caught_up(draft, now, assumed | reported, assumed.keys() - reported.keys())
    return replace(after, out_of_date=True) if _late_ahead(after) - _late_ahead(draft) else after


def _late_ahead(draft: Draft) -> set[str]:
    day, ahead = draft.day, (stop for route in _plan(draft).routes for stop in route.stops if not stop.done)
    return {stop.customer for stop in ahead if day.lateness(day.customer[stop.customer], stop.start) > SLACK}


def _on_plan(day: Day, route: Route, now: float) -> dict[str, float]:
    """The starts of the stops that are done by `now`, if the vehicle keeps to its route."""
    until = 0.0 if route.vehicle in day.out_of_service else now
    return {stop.customer: stop.start for stop in route.stops if stop.done or stop.start < until}


def _starts_before(route: Route, reported: Mapping[str, float]) -> dict[str, float]:
    """Of the stops before the last reported one: as planned, or in proportion where the vehicle was early."""
    starts, waiting = dict[str, float](), list[Stop]()
    since = min(route.departure, *(reported.get(each, math.inf) for each in route.customers))
    for stop in route.stops:
        if stop.customer not in reported:
            waiting.append(stop)
            continue
        start = reported[stop.customer]
        first, last = _around_break(route, since, stop.start, start)
        kept = last - first
        share = min(1.0, max(0.0, start - since - kept) / max(stop.start - since - kept, TIME_TOLERANCE))
        for each in waiting:
            rested = kept * (each.start >= last)
            starts[each.customer] = min(start, since + rested + share * (each.start - since - rested))
        since, waiting = start, []
    return starts


def _around_break(route: Route, since: float, planned: float, actual: float) -> tuple[float, float]:
    """The planned starts on either side of a break on the way to a stop. The time between them is kept.

    Both are `since` if there is no such break, or if the stop was so early that it may have been skipped.
    """
    rests = route.break_start
    if rests is None or not since <= rests < planned or planned - actual >= route.break_minutes:
        return since, since
    first = max([since, *(stop.start for stop in route.stops if stop.start <= rests)])
    last = min(stop.start for stop in route.stops if stop.start > rests)
    return (first, last) if last - first <= actual - since else (since, since)


def mark_not_done(draft: Draft, customers: Collection[str]) -> Draft:
    done = {each: start for each, start in draft.day.done.items() if each not in customers}
    return _caught_up(draft, draft.day.now or 0.0, done, draft.day.assumed)


def hold_up(draft: Draft, name: str, minutes: float) -> Draft:
    """The vehicle loses `minutes` from now on, wherever it is."""
    day, progress = _under_way(draft, name), draft.day.progress_of(name)
    if where := whereabouts(day, name):
        is_driving = progress.since <= (day.now or 0.0)
        since = (progress.since if is_driving else where.free_at) + minutes
        since = since if where.share < 1 else progress.since  # An arrival that has happened stays.
        progress = replace(progress, since=since, held_until=where.free_at + minutes)
    else:
        leaves = (route.departure for route in _plan(draft).routes if route.vehicle == name)
        earliest = max(day.now or 0.0, progress.held_until, day.shift(day.fleet[name])[0])
        progress = replace(progress, held_until=next(leaves, earliest) + minutes)
    return draft.with_day(replace(day, progress={**day.progress, name: progress}))


def break_down(draft: Draft, name: str, fetch: bool = False, place: str = "") -> Draft:
    """Its orders come afresh from a depot, unless others `fetch` its goods at `place` or at its last stop."""
    day = _under_way(draft, name)
    if (place := place or last_place(day, name)) not in day.place:
        raise InputError(Message("under-way.no-place", "There is no order or depot {id}.", id=place))
    locks = Locks(
        stops={each: vehicle for each, vehicle in day.locks.stops.items() if vehicle != name},
        routes={vehicle: stops for vehicle, stops in day.locks.routes.items() if vehicle != name},
    )
    settings = replace(day.settings, out_of_service=day.settings.out_of_service | {name})
    day = replace(day, settings=settings, locks=locks)
    day = replace(day, progress={**day.progress, name: sent_to(day, name, "")})
    for customer in to_fetch(draft, name) if fetch else ():
        day = _with_collection(day, day.customer[customer], name, place)
    if not fetch:
        afresh = {each for each in day.progress_of(name).loaded if _was_fetched_from_a_depot_load(day, each)}
        day = replace(
            day, customers=tuple(replace(c, after="") if c.id in afresh else c for c in day.customers)
        )
    return draft.with_day(day, {**draft.sequences, name: ()})


def _was_fetched_from_a_depot_load(day: Day, order: str) -> bool:
    """Whether its goods came from another broken vehicle, which had not collected them from a customer."""
    drop = day.customer[order]
    if drop.after not in day.done or not fetched_from(day, drop.after):
        return False
    served = (day.customer[who] for name in day.out_of_service for who, _ in day.progress_of(name).done)
    return not any(each.pickups == drop.loads and not fetched_from(day, each.id) for each in served)


def to_fetch(draft: Draft, name: str) -> list[str]:
    """The orders whose goods are on the vehicle, unless another has been given them or sent for them."""
    day, loaded = draft.day, draft.day.progress_of(name).loaded
    return [
        each.id
        for each in day.customers
        if each.id in loaded
        and draft.position.get(each.id, (name,))[0] == name
        and (not each.after or each.after in day.done)
    ]


def last_place(day: Day, name: str) -> str:
    """Where the vehicle is known to have been last."""
    trips = day.progress_of(name).trips
    return trips[-1].done[-1].customer if trips and trips[-1].done else day.fleet[name].start_depot


def cancel(draft: Draft, customers: Collection[str]) -> Draft:
    """They leave the day, each with its partners. What has been collected for one goes back to the depot."""
    day = draft.day
    for customer in customers:
        if customer not in day.customer:
            raise InputError(Message("cancel.unknown", "There is no order {who} to cancel.", who=customer))
        if customer in day.done:
            raise InputError(
                Message("cancel.done", "{who} is done, so it cannot be cancelled.", who=customer)
            )
    gone = {each for customer in customers for each in day.chain(customer)} - day.done.keys()
    rows = {row for row, each in enumerate(day.customers) if each.id in gone}
    return draft.with_day(without_dangling_locks(without_rows(day, "customers", rows)))


def drivers_told(draft: Draft, names: Collection[str], plan: Plan | None = None) -> Draft:
    """They have their routes of `plan`, or else the draft's own, so changes count from there."""
    day = draft.day
    if not day.is_under_way:
        return draft
    routes = {route.vehicle: calls_of(route) for route in (plan or _plan(draft)).routes}
    told = {
        name: replace(day.progress_of(name), told=routes.get(name, ())) for name in day.fleet if name in names
    }
    return with_news(draft, replace(day, progress={**day.progress, **told}))


def with_news(draft: Draft, day: Day) -> Draft:
    """For what calls for no new plan, such as time that passes."""
    return draft if day == draft.day else replace(draft.with_day(day), out_of_date=draft.out_of_date)


def _plan(draft: Draft) -> Plan:
    if draft.plan is None:
        raise InputError(Message("under-way.no-plan", "The day has no plan for its vehicles to follow."))
    return draft.plan


def _under_way(draft: Draft, name: str) -> Day:
    if name not in draft.day.fleet:
        raise InputError(Message("under-way.no-vehicle", "There is no vehicle {name}.", name=name))
    if not draft.day.is_under_way:
        raise InputError(Message("under-way.no-clock", "Say first what time it is now."))
    return draft.day


def _refuse_unplanned(draft: Draft, customers: Iterable[str]) -> None:
    for customer in customers:
        if customer not in draft.position:
            raise InputError(
                Message("done.no-route", "{who} is on no route, so it cannot be done.", who=customer)
            )


def _clock_behind(last: float, now: float) -> InputError:
    message = Message(
        "now.before-done",
        "A stop was done at {last:clock}, so it cannot be {now:clock} now.",
        last=last,
        now=now,
    )
    return InputError(message)


def _caught_up(draft: Draft, now: float, done: Mapping[str, float], assumed: Collection[str]) -> Draft:
    """A plan that sets out with no open offer gets none on the way: a stop that overruns is late."""
    plan = _plan(draft)
    if not draft.day.is_under_way and all(stop.agreed for stop in plan.offers):
        draft = replace(draft, rigid=draft.day.without_offers())
    return with_news(draft, with_assumed(caught_up(draft.day, plan, now, done), assumed))


def _with_collection(day: Day, drop: Customer, vehicle: str, place: str) -> Day:
    there, stem = day.place[place], transfer_id(drop.id, vehicle)
    collection = Customer(
        id=free_name(f"{stem} ", day.place, 2) if stem in day.place else stem,
        name=vehicle,
        latitude=there.latitude,
        longitude=there.longitude,
        address=there.address,
        postcode=there.postcode,
        town=there.town,
        approximate=there.approximate,
        service=min(drop.service, MOST_MINUTES_TO_TRANSFER),
        pickups=drop.loads,
        priority=drop.priority,
        required=drop.required,
    )
    paired = (
        replace(each, after=collection.id, ready=None) if each is drop else each for each in day.customers
    )
    return with_twin(replace(day, customers=(*paired, collection)), collection.id, place)
