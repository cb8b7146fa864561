"""Getting a solver process ready, from the inside."""

import gc
from importlib import import_module
from pkgutil import resolve_name

from core.model.day import Day
from core.model.records import Customer, Depot, Vehicle
from core.solve.problem.arrays import Tour
from core.solve.problem.building import build_problem
from core.solve.problem.instance import Problem
from core.solve.protocol.messages import Load
from core.solve.runtime.cache_upkeep import mark_compiled


def load(wanted: Load) -> None:
    gc.disable()  # Loading and compiling make objects by the hundred thousand, and keep most of them.
    for module in wanted.modules:
        import_module(module)
    for kernels in wanted.kernels:
        resolve_name(kernels.exercise)(_tiny_problem(kernels.ruled))
        mark_compiled(kernels.name)
    gc.freeze()
    gc.enable()


def price_a_tour(problem: Problem) -> None:
    problem.tour_cost(Tour(0, (0,)))


def _tiny_problem(ruled: bool) -> Problem:
    day = Day(
        customers=tuple(Customer(id=f"c{n}", latitude=n / 50, longitude=0.0, latest=30.0) for n in range(3)),
        vehicles=(Vehicle(id="v", start_depot="d", count=2, cost_per_km=1.0, wage=float(ruled)),),
        depots=(Depot(id="d", latitude=0.0, longitude=0.1),),
    )
    return build_problem(day)
