"""The rest of a day: solve it as an ordinary day, keep the changes that pay, and join it to the past."""

import time
from collections.abc import Callable
from dataclasses import replace
from itertools import combinations

from core.model.checking import check_plan
from core.model.day import Day
from core.model.errors import SolverError
from core.model.evaluation import empty_routes, evaluate_plan, evaluate_route, lawful_route, routes_in
from core.model.messages import Message
from core.model.plan import Plan, Sequences
from core.model.result import Result
from core.model.trading import trading_groups
from core.model.units import KM_TOLERANCE
from core.solve.options import PAPERS_METHODS, Options
from core.solve.underway.steering import Steering

Progress = Callable[[Result], None] | None
Solve = Callable[[Day, Options, Progress, Callable[[], bool]], Result]

LEAST_SECONDS, SECONDS_PER_ORDER = 1.0, 0.004
"""Drivers are waiting, and the search starts from a good plan."""
MOST_KM_ROUNDS = 3


def plan_the_rest(
    solve: Solve, day: Day, options: Options, progress: Progress, stop: Callable[[], bool]
) -> Result:
    """It claims no bound, as it weighs lateness and changes as well as cost."""
    started = time.monotonic()
    steering = Steering(day, options.start or {name: each.ahead for name, each in day.progress.items()})
    report = progress and (lambda so_far: progress(_without_plan(so_far, options)))
    found = _solved_within_km(solve, steering, options, report, stop)
    result = replace(_without_plan(found, options), ending=found.ending)
    if found.plan or found.ending == "time limit":  # The routes that the drivers have are a plan too.
        routes = _real_routes(day, found.plan) if found.plan else steering.known
        plan = evaluate_plan(day, _worth_changing(steering, routes))
        if violations := check_plan(day, plan):
            message = Message(
                "solver.bad-rest",
                "The plan for the rest of the day fails the recheck. {violation}",
                violation=violations[0].message,
            )
            raise SolverError(message)
        result = replace(result, plan=plan)
    return replace(result, seconds=time.monotonic() - started)


def _without_plan(result: Result, options: Options) -> Result:
    """Nothing that was found out about the stand-in day is true of the real one."""
    return Result(
        plan=None,
        method=options.method,
        iterations=result.iterations,
        seconds=result.seconds,
        ending=result.ending,
        message=result.message,
    )


def _real_routes(day: Day, plan: Plan) -> Sequences:
    return {
        name: tuple(each for each in stops if each in day.customer) for name, stops in plan.sequences.items()
    }


def _solved_within_km(
    solve: Solve, steering: Steering, options: Options, progress: Progress, stop: Callable[[], bool]
) -> Result:
    """The solver prices changes as km, so it is given a vehicle's `max km` only once a plan has passed it."""
    day, deadline = steering.day, time.monotonic() + options.time_limit
    options = replace(options, start=steering.start, baseline=False, offers=True)
    limits = {name: each.max_km for name, each in day.fleet.items() if each.max_km is not None}
    first = replace(options, time_limit=options.time_limit / (MOST_KM_ROUNDS if limits else 1))
    result, limited = _solved(solve, steering.rest(()), first, progress, stop), set[str]()
    for rounds_left in range(MOST_KM_ROUNDS - 1, 0, -1):
        routes = _real_routes(day, result.plan) if result.plan else {}
        over = {
            name
            for name in limits.keys() - limited
            if routes.get(name) and evaluate_route(day, name, routes[name]).km > limits[name] + KM_TOLERANCE
        }
        if not over or stop():
            break
        limited |= over if rounds_left > 1 else limits.keys() & steering.start.keys()
        seconds = max(LEAST_SECONDS, (deadline - time.monotonic()) / rounds_left)
        again = _solved(solve, steering.rest(limited), replace(options, time_limit=seconds), progress, stop)
        result = again if again.plan else result
    return result


def _solved(
    solve: Solve, rest: Day, options: Options, progress: Progress, stop: Callable[[], bool]
) -> Result:
    if not rest.customers:
        return Result(plan=evaluate_plan(rest, {}), method=options.method)
    if options.method in PAPERS_METHODS:
        return solve(rest, options, progress, stop)
    # With no bound to prove, the other methods come down to their search.
    options = replace(options, method="search")
    seconds = (
        options.time_limit
        if options.max_iterations
        else LEAST_SECONDS + SECONDS_PER_ORDER * len(rest.customers)
    )
    result = solve(rest, replace(options, time_limit=min(seconds, options.time_limit)), progress, stop)
    # On a busy computer, the first try may end before the search has begun.
    while not (result.plan and result.iterations) and seconds < options.time_limit and not stop():
        seconds *= 3
        again = solve(rest, replace(options, time_limit=min(seconds, options.time_limit)), progress, stop)
        result = again if again.plan else result
    return result


def _worth_changing(steering: Steering, found: Sequences) -> Sequences:
    """Each group of vehicles that trade stops follows the new plan only if it gains by that."""
    day, chosen = steering.day, dict[str, tuple[str, ...]]()

    def score(routes: Sequences) -> tuple[list[int], float]:
        ahead = [each for stops in routes.values() for each in stops]
        timed = [evaluate_route(day, name, ids) for name, ids in routes_in(day, routes) if name in routes]
        timed += empty_routes(day, routes.keys() - {route.vehicle for route in timed})
        on_board = sum(each in day.progress_of(name).loaded for name in routes for each in routes[name])
        served = on_board, *day.left_out_by_rank(ahead)
        return [-count for count in served], round(sum(map(steering.weight, timed)), 6)

    for group in trading_groups(steering.known, found):
        old, new = ({name: tuple(each.get(name, ())) for name in group} for each in (steering.known, found))
        if all(not stops or lawful_route(day, name, stops) for name, stops in old.items()) and old == new:
            chosen |= old
        else:
            plans = (old, new) if (back := _swapped_back(old, new)) == new else (old, back, new)
            mended = ({name: steering.lawful(name, stops) for name, stops in each.items()} for each in plans)
            chosen = chosen | min(mended, key=score)
    return chosen


def _swapped_back(old: Sequences, new: dict[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
    """Two vehicles exchange their new routes wherever that leaves more stops with the drivers who had them.

    The search seldom finds this move, since it takes every stop of both routes at once.
    """
    had, routes = {name: set(stops) for name, stops in old.items()}, dict(new)

    def kept(name: str, route_of: str) -> int:
        return len(had[name].intersection(routes[route_of]))

    for one, other in combinations(sorted(routes), 2):
        if kept(one, other) + kept(other, one) > kept(one, one) + kept(other, other):
            routes[one], routes[other] = routes[other], routes[one]
    return routes
