"""The supervisor's record of a solve: the best rechecked plan, the best valid bound and how they moved.

Only Python's own numbers are kept, whatever a method reports: NumPy's cannot be written as JSON.
"""

import math
from dataclasses import replace
from functools import cached_property

from core.model.checking import check_plan
from core.model.day import Day
from core.model.errors import SolverError
from core.model.evaluation import evaluate_plan
from core.model.messages import Message
from core.model.plan import Plan, Sequences
from core.model.result import BoundsPoint
from core.model.units import is_better, is_proven
from core.solve.protocol.messages import Bound, Found, Iterated, Matured
from core.solve.runtime.locks import cost_in_doubt


class Incumbent:
    def __init__(self, day: Day) -> None:
        self.day = day
        self.plan: Plan | None = None
        self.history: list[BoundsPoint] = []
        self.iteration = 0
        self.mature = False
        self.lower: float | None = None
        self._upper: float | None = None
        self._km = math.inf
        self._relaxed = False
        self._unchecked: Sequences | None = None
        self._missed = math.inf if any(map(day.must_serve, day.customers)) else 0.0
        self._conditional: list[tuple[int, Bound]] = []
        self._floor = 0.0 - sum(max(0.0, each.fee) for each in day.customers)
        """No cost is negative. A bound can be far lower, by its penalty on the orders left out."""

    @cached_property
    def _cost_in_doubt(self) -> float:
        return cost_in_doubt(self.day)

    @property
    def has_plan(self) -> bool:
        return self._upper is not None

    @property
    def is_well_searched(self) -> bool:
        """Against a plan that has hardly been searched, offers would seem to save far too much."""
        if self.mature:
            return True
        return self._upper is not None and self.lower is not None and is_proven(self._upper, self.lower)

    def note(self, report: Found | Bound | Iterated | Matured, seconds: float) -> None:
        match report:
            case Found(solution, sequences, km):
                upper = math.inf if self._upper is None else self._upper
                if not _beats((solution.missed, solution.cost, km), (self._missed, upper, self._km)):
                    return
                if solution.missed < self._missed:
                    # A plan that serves fewer required orders was no upper bound after all.
                    self.history = [replace(point, upper=None) for point in self.history]
                self._missed, self._upper, self._km = solution.missed, float(solution.cost), km
                self._unchecked = sequences
            case Matured():
                self.mature = True
                return
            case Bound():
                value = max(report.value - self._cost_in_doubt, self._floor)
                self._conditional.append((len(self.history), report._replace(value=value)))
            case Iterated(iteration, relaxed):
                self.iteration, self._relaxed = int(iteration), bool(relaxed)
        self._admit_bounds()
        self.mark(seconds)

    def mark(self, seconds: float) -> None:
        """Add a point to the history. A flat stretch keeps only its two ends."""
        point = BoundsPoint(
            iteration=self.iteration,
            seconds=seconds,
            lower=self.lower,
            upper=self._upper,
            relaxed=self._relaxed,
        )
        latest = [(each.lower, each.upper, each.relaxed) for each in (*self.history[-2:], point)]
        if len(latest) == 3 and len(set(latest)) == 1:
            self.history.pop()
        self.history.append(point)

    def recheck(self) -> None:
        """Price and check the newest plan. Those that came in between are never shown, and are skipped."""
        if self._unchecked is not None:
            sequences, self._unchecked = self._unchecked, None
            self.consider(sequences)

    def consider(self, sequences: Sequences) -> None:
        plan = evaluate_plan(self.day, sequences)
        if violations := check_plan(self.day, plan):
            message = Message(
                "solver.bad-plan",
                "The solver made a plan that fails the recheck. {violation}",
                violation=violations[0].message,
            )
            raise SolverError(message)
        if self.plan is None or self.is_beaten_by(plan):
            self.plan = plan
        if self._unchecked is None:
            self._upper, self._km = self.plan.cost, self.plan.km

    def is_beaten_by(self, plan: Plan) -> bool:
        return self.plan is None or _beats(self._rank(plan), self._rank(self.plan))

    def _rank(self, plan: Plan) -> tuple[float, ...]:
        return *self.day.left_out_by_rank(each.customer for each in plan.unserved), plan.cost, plan.km

    def _admit_bounds(self) -> None:
        """A bound holds for the whole problem once some plan serves as many orders as it assumed."""
        for since, bound in self._conditional:
            if bound.missed >= self._missed:
                self.lower = _higher(self.lower, bound.value)
                self.history[since:] = [
                    replace(point, lower=_higher(point.lower, bound.value)) for point in self.history[since:]
                ]
        self._conditional = [entry for entry in self._conditional if entry[1].missed < self._missed]


def _higher(known: float | None, value: float) -> float:
    return float(value if known is None else max(known, value))


def _beats(one: tuple[float, ...], other: tuple[float, ...]) -> bool:
    """Each holds what a plan leaves out, and then its cost and km."""
    if one[:-2] != other[:-2]:
        return one < other
    return is_better(one[-2], one[-1], other[-2], other[-1])
