from collections.abc import Iterator

import numpy as np

from core.solve.link import Link
from core.solve.search.annealer import Annealer, nearest_neighbours
from core.solve.search.annealing import Batch


class Search:
    def __init__(self, link: Link) -> None:
        self.link = link

    def run(self, counting: bool) -> None:
        for _ in self.steps():
            if counting:
                self.link.count_iteration()
            if self.link.should_end:
                return

    def steps(self) -> Iterator[None]:
        link, problem = self.link, self.link.problem
        annealer = Annealer(
            problem, nearest_neighbours(problem), np.random.default_rng(abs(link.options.seed))
        )
        annealer.start(problem.tours(link.options.start or {}))
        first = annealer.best
        link.offer(first)
        leg = max(1e-3, sum(map(problem.tour_cost, first.tours)) / problem.size / 2)
        while True:
            for step in range(50):
                annealer.run(Batch(2000, 0, leg * 0.01 ** (step / 49), leg))
                link.offer(annealer.best)
                yield


def compile_search(link: Link) -> None:
    annealer = Annealer(link.problem, nearest_neighbours(link.problem), np.random.default_rng(0))
    annealer.start([])
    link.offer(annealer.current)
