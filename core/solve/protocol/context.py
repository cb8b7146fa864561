"""What a method knows of the world: its time, the best plan so far, and where to report."""

import math
import sys
import threading
import time
from collections import deque
from collections.abc import Callable

from core.model.plan import Sequences
from core.model.units import MONEY_TOLERANCE, is_better
from core.solve.options import Options
from core.solve.problem.arrays import Tour
from core.solve.problem.instance import Problem, Solution
from core.solve.protocol.messages import Bound, Found, Iterated, Matured, Promising, Report


class Context:
    """Safe to share between threads."""

    def __init__(self, problem: Problem, options: Options, send: Callable[[Report], None]) -> None:
        self.problem, self.options = problem, options
        self.deadline = time.monotonic() + options.time_limit
        self.cores = 1
        self.iteration = 0
        self.best: Solution | None = None
        self.proven = False
        self.received: deque[dict[Tour, float]] = deque(maxlen=200)
        self.seed: Sequences | None = None
        """The latest routes from the day with offers, until the search takes them."""
        self._km = math.inf
        self._bound = Bound(-math.inf, math.inf)
        self._send = send
        self._lock = threading.Lock()

    @property
    def repeatable(self) -> bool:
        """Work must be measured out by count, never by the clock."""
        return self.options.max_iterations is not None

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    @property
    def should_end(self) -> bool:
        out_of_iterations = self.iteration >= (self.options.max_iterations or math.inf)
        return self.proven or out_of_iterations or self.seconds_left <= 0

    @property
    def tolerance(self) -> float:
        """The gap at which the best plan counts as proven, less a little for rounding."""
        return 0.99 * self.options.tolerance * max(1.0, abs(self.best.cost) if self.best else 1.0)

    @property
    def gap(self) -> float:
        return self.best.cost - self._bound.value if self.best else math.inf

    def offer(self, solution: Solution, report: bool = True) -> bool:
        """Keep and report `solution` if it is the best so far."""
        with self._lock:
            best = self.best
            if solution.missed > (best.missed if best else sys.float_info.max):
                return False
            to_beat = best.cost if best and solution.missed == best.missed else math.inf
            if solution.cost > to_beat + MONEY_TOLERANCE or (best and solution.tours == best.tours):
                return False
            if not is_better(solution.cost, km := self.problem.km(solution.tours), to_beat, self._km):
                return False
            self.best, self._km = solution, km
            if report:
                self._send(Found(solution, self.problem.sequences(solution.tours, self.options.start), km))
            return True

    def prove(self, penalised_bound: float, miss_penalty: float) -> None:
        """Report a bound on cost + `miss_penalty` × missed as a bound on cost. Any penalty will do."""
        missed = self.best.missed if self.best else 0.0
        bound = Bound(penalised_bound - miss_penalty * missed, missed)
        if math.isfinite(bound.value) and (bound.value > self._bound.value or missed != self._bound.missed):
            self._bound = bound
            self._send(bound)
        # With orders left out, only the full penalty shows that no plan serves more of them.
        if (
            self.best
            and self.best.missed == missed
            and (not missed or miss_penalty >= self.problem.miss_penalty)
        ):
            self.proven |= self.best.cost - bound.value <= self.tolerance

    def share(self, tours: dict[Tour, float]) -> None:
        self._send(Promising(tours))

    def mature(self) -> None:
        self._send(Matured())

    def count_iteration(self, relaxed: bool = False) -> None:
        with self._lock:
            self.iteration += 1
            self._send(Iterated(self.iteration, relaxed))
