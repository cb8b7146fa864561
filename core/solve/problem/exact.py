"""The exact view, compiled: the very code of `core.model.exact`, on the problem's arrays."""

import threading
from typing import NamedTuple

import numpy as np

from core.model.exact import beam, passes, simplices, timing, trips
from core.model.exact.passes import cheapest_timing
from core.model.exact.schedule import event_times
from core.model.exact.simplices import WIDTH, Corner, Label, Place, Tally, Trail, Work
from core.model.exact.timing import departure_event, service_event
from core.model.exact.trips import Itinerary, Leg
from core.solve.problem.arrays import KM, MINUTES, NO_WAY, Array, Network, Tour, record, record_like
from core.solve.problem.compiled import compile_with_kernels, helper, kernel

compile_with_kernels(beam, passes, simplices, timing, trips)

MOST_LABELS, MOST_TRAILS = 20_000, 1_000_000
EFFORT, TIE = 20, 1e-7
MOST_REMEMBERED = 200_000

PATH = record(node="i8", reloads="?")
"""A stop, and whether the vehicle goes back to reload ahead of it."""


class Workspace(NamedTuple):
    """The arrays take memory only as they fill."""

    path: Array
    legs: Array
    work: Work


def new_workspace(size: int) -> Workspace:
    tally = np.zeros(1, record_like(Tally))
    tally["most_labels"], tally["most_trails"] = MOST_LABELS, MOST_TRAILS
    tally["effort"], tally["tie"] = EFFORT, TIE
    sizes = ((Label, MOST_LABELS), (Corner, MOST_LABELS * WIDTH), (Trail, MOST_TRAILS), (Place, beam.PLACES))
    work = Work(tally, *(np.zeros(count, record_like(fields)) for fields, count in sizes))
    return Workspace(np.zeros(size + 1, PATH), np.zeros(size + 1, record_like(Leg)), work)


@helper
def exact_cost(network: Network, space: Workspace, type_: int, length: int) -> float:
    """Of the path's first `length` stops, whose reloads it sets. Infinite if no timing was found."""
    rules, vehicle, travel = network.rules, network.types[type_], network.travel
    before = vehicle.start
    for position in range(length + 1):
        leg, node = space.legs[position], space.path[position].node if position < length else vehicle.end
        leg.job = node
        leg.minutes, leg.km = _way(travel, before, node)
        leg.minutes_in, leg.km_in = _way(travel, before, vehicle.start)
        leg.minutes_out, leg.km_out = _way(travel, vehicle.start, node)
        before = node
    route = Itinerary(
        rules.shifts[type_],
        rules.capacities[type_],
        length,
        space.legs,
        rules.jobs,
        rules.intervals,
        rules.loads,
        rules.changes,
        rules.periods,
    )
    cost, work = cheapest_timing(route, space.work), space.work
    if cost < np.inf:
        index, position = work.tally[0].trail, length - 1
        for stop in space.path[:length]:
            stop.reloads = False
        while index >= 0 and position > 0:
            event = work.trails[index].event
            while 0 <= event < departure_event(position):
                position -= 1
            if position and event == departure_event(position):
                space.path[position].reloads = True
            index = work.trails[index].parent
    return cost


@helper
def _way(travel: Array, tail: int, head: int) -> tuple[float, float]:
    minutes = travel[tail, head, MINUTES]
    return minutes if minutes < NO_WAY else np.inf, travel[tail, head, KM]


@kernel
def price_paths(network: Network, space: Workspace, types: Array, paths: Array, costs: Array) -> bool:
    """Each row of `paths` is padded with the number of customers. Returns whether every cost is the least."""
    size, least = len(network.sites), True
    for row in range(len(costs)):
        length, allowed = 0, True
        while length < min(size, paths.shape[1]) and paths[row, length] < size:
            space.path[length].node = paths[row, length]
            allowed &= network.allowed[types[row], paths[row, length]]
            length += 1
        costs[row] = exact_cost(network, space, types[row], length) if allowed else np.inf
        least &= not (allowed and space.work.tally[0].truncated)
    return least


class ExactCosts(threading.local):
    """Each thread has its own workspace and memory."""

    def __init__(self, network: Network) -> None:
        self._network, self._space = network, new_workspace(len(network.sites))
        self.known: dict[Tour, float] = {}

    def of_paths(self, types: Array, paths: Array) -> tuple[Array, bool]:
        costs = np.empty(len(types))
        types, paths = np.ascontiguousarray(types, np.int64), np.ascontiguousarray(paths, np.int16)
        return costs, price_paths(self._network, self._space, types, paths, costs)

    def of_tour(self, tour: Tour) -> float:
        if (cost := self.known.get(tour)) is None:
            if len(self.known) > MOST_REMEMBERED:
                self.known.clear()
            cost = self.known[tour] = float(self.of_paths([tour.type], [tour.stops])[0][0])
        return cost

    def starts(self, tour: Tour) -> Array:
        """When each service starts in the cheapest timing of a tour that has one."""
        self.of_paths([tour.type], [tour.stops])
        work = self._space.work
        times = event_times(work._replace(trails=work.trails.view(np.recarray)), work.tally["trail"][0])
        return np.array([times[service_event(position)] for position in range(len(tour.stops))])
