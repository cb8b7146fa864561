"""`milp`: the STVRP, handed whole to CBC."""

import mip

from core.solve.cbc import SOLVED, bound_of
from core.solve.link import Link
from core.solve.stvrp import build_stvrp, routing_of, tours_of

FIRST_LOOK_SECONDS = 2.0


def solve_milp(link: Link) -> None:
    """CBC is silent until it returns, so a short first run gives Stop and the plot something to keep."""
    problem = link.problem
    routing = routing_of(problem)
    model, x = build_stvrp(problem, routing)
    model.seed = abs(link.options.seed) % 2**31
    if model.optimize(relax=True) == mip.OptimizationStatus.OPTIMAL:
        link.prove(model.objective_value + routing.constant, problem.miss_penalty)

    first_look = not link.repeatable
    while not link.should_end:
        # CBC overruns its limit, and whatever it has not returned by the deadline is lost.
        seconds = 0.9 * link.seconds_left
        model.max_mip_gap_abs = link.tolerance / 2
        status = model.optimize(max_seconds=min(seconds, FIRST_LOOK_SECONDS) if first_look else seconds)
        if status in SOLVED:
            link.offer(problem.solution(tours_of(routing, [driven.x for driven in x])))
        link.prove(bound_of(model, status) + routing.constant, problem.miss_penalty)
        link.count_iteration()
        if status == mip.OptimizationStatus.OPTIMAL or not first_look:
            return
        if status in SOLVED:
            model.start = [(each, round(each.x)) for each in model.vars if each.var_type != mip.CONTINUOUS]
        first_look = False
