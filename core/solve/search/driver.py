"""`search`: ever longer coolings, with attempts to give up a vehicle and to recombine tours in between."""

import itertools
import time
from collections.abc import Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from core.solve.problem.arrays import Tour
from core.solve.problem.instance import Problem, Solution
from core.solve.protocol.context import Context
from core.solve.search.annealer import TOKEN_PER_KM, Annealer, nearest_neighbours
from core.solve.search.annealing import Batch
from core.solve.search.pool import drain
from core.solve.search.team import Team

if TYPE_CHECKING:
    from core.solve.search.recombining import Recombiner

LARGE_DAY = 300
"""Above this many customers the cores share one cooling. Below it, each has its own."""
MOST_THREADS = 8
FIRST_BATCH, MOVES_PER_BATCH = 50, 2_000
FIRST_MOVES_PER_CUSTOMER = 100
MOST_MOVES_PER_CUSTOMER = 10_000
# Temperatures, and the other sums of money below, are in legs: what a typical drive between two stops costs.
HOT, WARM, COOL, COLD = 4.0, 1.0, 0.15, 0.01
WARM_WHEN_LARGE = 2.5
"""A large day has no time to start afresh, so each of its few coolings must be able to reshape the routes."""
QUENCH_FROM = 0.9
TIME_IN_HAND, TIME_FOR_KM = 0.02, 0.25
POOLED_WITHIN = 6.0
SQUEEZE_TEMPERATURE, SQUEEZE_PENALTY, SQUEEZE_IMPATIENCE = 1.0, 4.0, 0.02


class Search:
    def __init__(self, context: Context) -> None:
        self._context, self._problem = context, context.problem
        self._neighbours = nearest_neighbours(context.problem)
        self._moves_to_mature = FIRST_MOVES_PER_CUSTOMER * context.problem.size
        self._large = context.problem.size > LARGE_DAY

    def run(self, counting: bool) -> None:
        """Search until the end, on as many threads as `context.cores` allows from moment to moment."""
        context, others = self._context, list[Future[None]]()
        with ThreadPoolExecutor(MOST_THREADS) as threads:
            for _ in self.steps():
                if counting:
                    context.count_iteration()
                if context.should_end:
                    break
                if len(others) + 1 < min(context.cores, MOST_THREADS) and not (
                    self._large or context.repeatable
                ):
                    others.append(threads.submit(self._assist, len(others) + 1))
        for other in others:
            other.result()

    def steps(self, thread: int = 0) -> Iterator[None]:
        """Yields after each batch of moves, for ever."""
        context, problem = self._context, self._problem
        annealer = Annealer(
            problem, self._neighbours, np.random.default_rng([abs(context.options.seed), thread])
        )
        annealer.start(problem.tours(context.options.start or {}))
        context.offer(annealer.best)
        yield
        cooler = Team(annealer, self._neighbours) if self._large else annealer
        moves = FIRST_MOVES_PER_CUSTOMER * problem.size
        warm = WARM_WHEN_LARGE if self._large else WARM
        cooler.start(annealer.best.tours)
        yield from self._improve(cooler, moves, warm)
        moves *= 4 if self._large else 6
        for episode in itertools.count(thread):
            if seeded := (yield from self._follow_seed(annealer, moves // 8, afresh=episode % 3 == 1)):
                cooler.start(seeded.tours, max_tours=len(seeded.tours) if self._can_cap(seeded) else None)
                yield from self._improve(cooler, moves, warm)
            elif episode % 3 == 2 and not self._large:
                cooler.start([])
                yield from self._improve(cooler, moves // 2, HOT)
            else:
                squeezing = episode % 3 == 0 or problem.network.types["fixed"].any()
                start = (squeezing and (yield from self._squeeze(annealer, moves // 8))) or self._best
                capped = squeezing and self._can_cap(start)
                cooler.start(start.tours, max_tours=len(start.tours) if capped else None)
                yield from self._improve(cooler, moves, warm)
            if not self._large:
                self._recombiner.add(drain(annealer.pool))
            moves = min(int(moves * (4 if self._large else 1.15)), MOST_MOVES_PER_CUSTOMER * problem.size)

    def shorten(self) -> None:
        """Look for fewer km at the cost of the best plan, in ever longer coolings until two find none."""
        context, problem = self._context, self._problem
        annealer = Annealer(problem, self._neighbours, np.random.default_rng(abs(context.options.seed)))
        moves, in_vain = FIRST_MOVES_PER_CUSTOMER * problem.size, 0
        while in_vain < 2 and context.seconds_left > 0:
            before = context.best
            for _ in self._cool_for_km(annealer, moves):
                if context.seconds_left <= 0:
                    return
            moves, in_vain = 2 * moves, in_vain + 1 if context.best is before else 0

    @property
    def _best(self) -> Solution:
        assert self._context.best
        return self._context.best

    @cached_property
    def _recombiner(self) -> "Recombiner":
        from core.solve.search.recombining import Recombiner  # Slow to load, so not before the first plans.

        return Recombiner(self._context)

    def _assist(self, thread: int) -> None:
        for _ in self.steps(thread):
            if self._context.should_end:
                return

    def _leg_cost(self) -> float:
        tours, fixed = self._best.tours, self._problem.network.types["fixed"]
        variable = sum(self._problem.tour_cost(tour) - fixed[tour.type] for tour in tours)
        if rules := self._problem.rules:
            variable -= sum(
                rules.shifts["wage"][type_] * rules.jobs["service"][list(stops)].sum()
                for type_, stops in tours
            )
        legs = sum(len(tour.stops) + 1 for tour in tours)
        return (
            float(variable / legs)
            if variable > 1e-9
            else self._problem.miss_penalty / (10 * self._problem.size)
        )

    def _improve(self, cooler: Annealer | Team, moves: int, hottest: float) -> Iterator[None]:
        if self._problem.has_free_km:
            yield from self._cool(cooler, moves, hottest, self._leg_cost(), TIME_FOR_KM)
            yield from self._cool_for_km(cooler, moves // 2)
        else:
            yield from self._cool(cooler, moves, hottest, self._leg_cost(), TIME_IN_HAND)

    def _cool_for_km(self, cooler: Annealer | Team, moves: int) -> Iterator[None]:
        """So cold that only moves which cost nothing are taken."""
        tours = self._best.tours
        leg_km = self._problem.km(tours) / max(1, sum(len(tour.stops) + 1 for tour in tours))
        cooler.start(tours)
        yield from self._cool(cooler, moves, WARM, TOKEN_PER_KM * leg_km, TIME_IN_HAND)

    def _cool(
        self, cooler: Annealer | Team, moves: int, hottest: float, leg: float, time_kept: float
    ) -> Iterator[None]:
        """The last cooling is hurried or drawn out, to end cold with `time_kept` of the limit left."""
        context, problem = self._context, self._problem
        usual = 10 * problem.size if self._large else min(MOVES_PER_BATCH, moves // 20)
        started, done, progress, best = time.monotonic(), 0, 0.0, self._best
        while progress < 1:
            # On long routes with rules a move is slow, and the first plans must not wait for a whole batch.
            is_starting = (
                self._moves_to_mature > 0 and problem.rules and not (self._large or context.repeatable)
            )
            batch = min(usual, FIRST_BATCH + done) if is_starting else usual
            if isinstance(cooler, Team) and not context.repeatable:
                cooler.cores = context.cores
            pool_below = best.cost - problem.constant + POOLED_WITHIN * leg
            temperature = leg * float(
                np.exp(np.interp(progress, [0, QUENCH_FROM, 1], np.log([hottest, COOL, COLD])))
            )
            cooler.run(Batch(batch, temperature, leg, pool_below=-np.inf if self._large else pool_below))
            context.offer(best := cooler.best)
            if 0 < self._moves_to_mature <= batch:
                context.mature()
            self._moves_to_mature -= batch
            yield
            done += batch
            to_do = (1 - progress) * moves
            if not context.repeatable:
                reserve = time_kept * context.options.time_limit
                time_for = done / max(time.monotonic() - started, 1e-6) * (context.seconds_left - reserve)
                to_do = time_for if time_for < (3 if self._large else 1.5) * to_do else to_do
            progress = 1.0 if to_do <= batch else progress + (1 - progress) * batch / to_do

    def _can_cap(self, plan: Solution) -> bool:
        """Heat would soon bring back a vehicle that took much work to give up."""
        return bool(self._problem.network.sites["priority"].all()) and not (plan.missed or self._large)

    def _follow_seed(
        self, annealer: Annealer, moves: int, afresh: bool
    ) -> Generator[None, None, Solution | None]:
        """The routes of the plan with offers, repaired on as many vehicles, if they are worth a cooling.

        Otherwise a vehicle that the other search was lucky to spare would be put down to the offers.
        """
        context, best = self._context, self._best
        seed, context.seed = context.seed, None
        if not (tours := self._problem.tours(seed or {})):
            return None
        if len(tours) < len(best.tours) and not best.missed:
            return (yield from self._fit(annealer, tours, moves))
        annealer.start(tours)
        is_best = context.offer(repaired := annealer.best)
        return repaired if is_best or (afresh and not self._large) else None

    def _squeeze(self, annealer: Annealer, moves: int) -> Generator[None, None, Solution | None]:
        """Try to fit the required orders on a vehicle fewer or, if some are left out, more of them in."""
        best = self._best
        tours = list(best.tours)
        if not best.missed:
            if not self._could_spare_a_vehicle(best):
                return None
            tours.remove(min(tours, key=lambda tour: len(tour.stops) * annealer.random.uniform(0.5, 1)))
        return (yield from self._fit(annealer, tours, moves))

    def _fit(
        self, annealer: Annealer, tours: list[Tour], moves: int
    ) -> Generator[None, None, Solution | None]:
        """Find places on `tours` for the required orders. Returns the plan, if that works.

        An order left out costs little at first and more with each move, so that the awkward ones get their
        places and easier ones wait instead.
        """
        best, leg = self._best, self._leg_cost()
        annealer.start(
            tours, max_tours=None if best.missed else len(tours), drop_penalty=SQUEEZE_PENALTY * leg
        )
        batch = min(MOVES_PER_BATCH, moves)
        for _ in range(moves // batch):
            annealer.run(Batch(batch, SQUEEZE_TEMPERATURE * leg, leg, impatience=SQUEEZE_IMPATIENCE * leg))
            yield
            if not annealer.best_missed or annealer.best_missed < best.missed:
                self._context.offer(annealer.best)
                return annealer.best
            if (
                not self._context.repeatable
                and self._context.seconds_left < 0.2 * self._context.options.time_limit
            ):
                break
        return None

    def _could_spare_a_vehicle(self, plan: Solution) -> bool:
        network, types = self._problem.network, [tour.type for tour in plan.tours]
        required = network.sites["priority"] > 0
        if len(types) < 2 or not required.any():
            return False
        room = network.capacities[types].sum(axis=0) - network.capacities[types].min(axis=0)
        return bool((network.loads[required].sum(axis=0) <= room).all())


def compile_search(problem: Problem) -> None:
    annealer = Annealer(problem, nearest_neighbours(problem), np.random.default_rng(0))
    annealer.start([])
    _ = annealer.current_tours  # Read by a kernel of its own.
