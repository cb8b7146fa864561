"""A day under way in a workbook: `done` on the Plan sheet, and what follows from it on a sheet of facts.

The facts are those of the time at which the day was saved. If `now` or `done` has changed since, or there
are no facts, the plan is taken to have been followed from then on.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from core.editing.draft import Draft
from core.io.workbook.tables import Row
from core.model.day import Day
from core.model.errors import Finding
from core.model.evaluation import evaluate_plan
from core.model.messages import Message
from core.model.plan import Sequences
from core.model.progress import Call, Leg, Progress, Trip, Turn
from core.model.underway.catching_up import ONE_SECOND, caught_up, with_assumed
from core.model.underway.night import time_before, time_now
from core.notation.cells import quoted

_AS_OF, _LEFT, _DONE, _TOLD, _HEADING = "as of", "left", "done", "told", "heading"
_EMPTY_TRIP, _DETOUR, _TO_TURN, _FROM_TURN = "empty trip", "detour", "to its turn", "from its turn"
_TIMES = {"break": "break_start", "held until": "held_until"}
_SETS = ("loaded", "kept", "assumed")


class Fact(NamedTuple):
    fact: str
    vehicle: str | None
    customer: str | None = None
    minute: float | None = None
    km: float | None = None


def fact_rows(day: Day) -> Iterator[Fact]:
    """The times are plain minutes, as a cell of time would round them."""
    yield Fact(_AS_OF, None, None, day.now)
    for name, progress in day.progress.items():
        yield from (Fact(_EMPTY_TRIP, name, None, departure) for departure in progress.empty_trips)
        for trip in progress.trips:
            yield Fact(_LEFT, name, None, trip.departure)
            yield from (Fact(_DONE, name, *call) for call in trip.done)
        if progress.trips:
            yield Fact(_HEADING, name, progress.heading or None, progress.since)
        if progress.turn:
            yield Fact(_TO_TURN, name, None, *progress.turn.behind)
            yield Fact(_FROM_TURN, name, None, *progress.turn.ahead)
        if any(progress.detour):
            yield Fact(_DETOUR, name, None, *progress.detour)
        for fact, field in _TIMES.items():
            if (time := getattr(progress, field)) != getattr(Progress(), field):
                yield Fact(fact, name, None, time)
        yield from (Fact("ahead", name, each) for each in progress.ahead)
        for fact in _SETS:
            yield from (Fact(fact, name, each) for each in sorted(getattr(progress, fact)))
        yield from (Fact(_TOLD, name, *call) for call in progress.told)


def saved_progress(day: Day, facts: list[Row], problems: list[Finding]) -> tuple[float | None, Day]:
    """The time of the facts, and `day` with them. With none, or with no `now`, it had not begun."""
    as_of, progress = None, defaultdict[str, Progress](Progress)
    for row in facts:
        fact = Fact(*(row.values.get(name) for name in Fact._fields))  # type: ignore[arg-type]
        if fact.fact == _AS_OF:
            as_of = fact.minute
        elif fact.vehicle not in day.fleet or (fact.fact == _DONE and fact.customer not in day.customer):
            continue  # The Plan sheet is checked for the same.
        elif (after := _with_fact(progress[fact.vehicle], fact)) is None:
            message = Message(
                "fact.unknown",
                "{fact} makes no sense here. Delete this sheet to go by the Plan sheet alone.",
                fact=quoted(fact.fact),
            )
            problems.append(row.finding(message, "fact"))
        else:
            progress[fact.vehicle] = after
    if as_of is None or day.now is None:
        return None, day
    return as_of, replace(day, progress=dict(progress))


def _with_fact(progress: Progress, row: Fact) -> Progress | None:
    fact, who, time = row.fact, row.customer or "", row.minute
    if fact == "ahead":
        return replace(progress, ahead=(*progress.ahead, who))
    if fact in _SETS:
        return replace(progress, **{fact: getattr(progress, fact) | {who}})
    if time is None:
        return None
    leg, turn = Leg(time, row.km or 0.0), progress.turn or Turn()
    changes: dict[str, dict[str, Any]] = {
        _LEFT: {"trips": (*progress.trips, Trip(time))},
        _EMPTY_TRIP: {"empty_trips": (*progress.empty_trips, time)},
        _TOLD: {"told": (*progress.told, Call(who, time))},
        _HEADING: {"heading": who, "since": time},
        _DETOUR: {"detour": leg},
        _TO_TURN: {"turn": turn._replace(behind=leg)},
        _FROM_TURN: {"turn": turn._replace(ahead=leg)},
        **{name: {field: time} for name, field in _TIMES.items()},
    }
    if progress.trips:
        *earlier, last = progress.trips
        changes[_DONE] = {"trips": (*earlier, last._replace(done=(*last.done, Call(who, time))))}
    return replace(progress, **changes[fact]) if fact in changes else None


def with_typed_clock(day: Day, as_of: float | None) -> Day:
    """A `now` that was typed since the day was saved may mean the night after its date."""
    if day.now is None or _same_time(day.now, as_of):
        return day
    return _at(day, time_now(_at(day, as_of), day.now))


def done_times(day: Day, rows: list[Row], problems: list[Finding]) -> dict[str, float]:
    """From the rows of the Plan sheet."""
    done: dict[str, float] = {}
    for row in rows:
        who, name, time = row.values["customer"], row.values["vehicle"], row.values.get("done")
        if time is None:
            continue
        if not _same_time(time, day.done.get(who)):
            time = time_before(time, day.now) if day.now else time_now(day, time)
        if who not in day.customer or name not in day.fleet:
            column = "vehicle" if who in day.customer else "customer"
            message = Message(
                "done.stranger", "This stop is done, but the day has no {id}.", id=row.values[column]
            )
            problems.append(row.finding(message, column))
        elif sum(each.values["customer"] == who for each in rows) > 1:
            problems.append(
                row.finding(Message("done.twice", "{who} is in the plan twice.", who=who), "customer")
            )
        elif day.now is not None and time > day.now + ONE_SECOND:
            message = Message(
                "done.after-now",
                "{time:clock} is later than the setting now, {now:clock}.",
                time=time,
                now=day.now,
            )
            problems.append(row.finding(message, "done"))
        else:
            done[who] = time
    return done


def is_current(day: Day, as_of: float | None, done: Mapping[str, float]) -> bool:
    same = (_same_time(day.done.get(each), done.get(each)) for each in {*day.done, *done})
    return _same_time(as_of, day.now) and all(same)


def brought_up_to_date(
    day: Day, routes: Sequences, offers_withheld: bool, as_of: float | None, done: Mapping[str, float]
) -> Day:
    """From the facts of `as_of` to the day's `now`. Its routes are timed, so it must be sound."""
    # A vehicle that was put out of service with stops to do was running until now.
    running = {name for name, stops in routes.items() if not day.done.keys() >= {*stops}}
    settings = replace(day.settings, now=as_of, out_of_service=day.out_of_service - running)
    saved = Draft.opened(replace(day, settings=settings), routes, offers_withheld)
    after = caught_up(saved.day, saved.plan or evaluate_plan(saved.day, {}), day.now or 0.0, done)
    corrected = {each for each in day.done if not _same_time(day.done[each], done.get(each))}
    after = with_assumed(after, after.assumed - corrected)
    return replace(after, settings=replace(day.settings, now=after.now))


def _at(day: Day, now: float | None) -> Day:
    return replace(day, settings=replace(day.settings, now=now))


def _same_time(a: float | None, b: float | None) -> bool:
    return a == b or (a is not None and b is not None and abs(a - b) < ONE_SECOND)
