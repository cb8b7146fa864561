"""Fastest ways between stops, by scipy's Dijkstra on the part of the hierarchy that they can use."""

from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from core.model.travel import Floats
from core.roads import Progress, silent, weights
from core.roads.arrays import Integers, offsets
from core.roads.atlas import Atlas, Snaps
from core.roads.hierarchy import Arcs, Hierarchy, join, lightest
from core.roads.network import Network

_ARCS_PER_CALL = 500_000
"""Searches run in batches of about this much work, between which the window can breathe."""
_SAME_SPOT = 1e-9


class Search:
    """The ways from some stops to others. Each stop is a vertex of its own, in the middle of its edge."""

    def __init__(self, network: Network, hierarchy: Hierarchy, origins: Snaps, destinations: Snaps) -> None:
        self._network, self._hierarchy = network, hierarchy
        self._origins, self._destinations = origins, destinations
        first = len(hierarchy.up.first) - 1
        leaving = self._links(origins, first, arriving=False)
        arriving = self._links(destinations, first + len(origins.edge), arriving=True)
        climbing = join(leaving, hierarchy.up.above(leaving.head))
        descending = join(arriving, hierarchy.down.above(arriving.head)).reversed()
        stops = first + np.arange(len(origins.edge) + len(destinations.edge))
        self._arcs = arcs = lightest(join(climbing, descending, self._within_edges(first)))
        self._vertices = np.unique(np.concatenate([arcs.tail, arcs.head, stops]))
        size = len(self._vertices)
        tails, heads = np.searchsorted(self._vertices, [arcs.tail, arcs.head]).astype(np.int32)
        rows = offsets(np.bincount(tails, minlength=size)).astype(np.int32)
        self._graph = csr_array((arcs.weight, heads, rows), shape=(size, size))
        self._sources, self._sinks = np.split(np.arange(size - len(stops), size), [len(origins.edge)])

    def table(self, progress: Progress = silent) -> Floats:
        """The weight from each origin to each destination, searched from whichever are fewer."""
        if len(self._sinks) < len(self._sources):
            return _distances(self._graph.T.tocsr(), self._sinks, self._sources, progress).T
        return _distances(self._graph, self._sources, self._sinks, progress)

    def line(self, atlas: Atlas, origin: int, destination: int) -> Floats | None:
        """The points of the fastest way, or None if there is none."""
        _, before = dijkstra(self._graph, indices=self._sources[origin], return_predecessors=True)
        path = [self._sinks[destination]]
        while before[path[-1]] >= 0:
            path.append(before[path[-1]])
        if len(path) == 1:
            return None
        arcs = self._arcs.take(np.array([self._arc(*step) for step in pairwise(path[::-1])]))
        start, finish = self._origins.take(np.array(origin)), self._destinations.take(np.array(destination))
        if len(path) == 2:
            return atlas.stretch(int(start.edge), float(start.share), float(finish.share))
        pieces = [atlas.stretch(int(start.edge), float(start.share), arcs.via[0])]
        for tail, head, via in np.column_stack([arcs.tail, arcs.head, arcs.via])[1:-1].tolist():
            for edge, backward in self._hierarchy.expand(tail, head, via):
                pieces.append(self._network.shape(edge)[:: -1 if backward else 1][1:])
        pieces.append(atlas.stretch(int(finish.edge), arcs.via[-1], float(finish.share))[1:])
        return np.concatenate(pieces)

    def _arc(self, tail: int, head: int) -> int:
        start, stop = self._graph.indptr[tail : tail + 2]
        return start + np.searchsorted(self._graph.indices[start:stop], head)

    def _links(self, stops: Snaps, first: int, *, arriving: bool) -> Arcs:
        """Arcs from each stop to both ends of its edge. `via` says which end: 0 the start, 1 the finish."""
        placed = (stops.edge >= 0).nonzero()[0]
        edge, share = stops.edge[placed], stops.share[placed]
        links = []
        for end, distance in enumerate((share, 1 - share)):
            direction = end if arriving else 1 - end
            weight = weights.part(self._network.weights[edge, direction], distance, entering=arriving)
            if not arriving:
                weight += self._network.hold_ups[self._network.ends[edge, end]]
            # A stop right on a junction may use all of its roads, whichever of them it was snapped to.
            weight[distance < _SAME_SPOT] = 0.0
            links.append(Arcs(first + placed, self._network.ends[edge, end], weight, np.full(len(edge), end)))
        return join(*links)

    def _within_edges(self, first: int) -> Arcs:
        """Arcs between stops on the same edge, where the van passes no junction."""
        origins, destinations = self._origins, self._destinations
        origin, destination = (
            (origins.edge[:, None] == destinations.edge) & (destinations.edge >= 0)
        ).nonzero()
        ahead = destinations.share[destination] - origins.share[origin]
        whole = self._network.weights[origins.edge[origin], (ahead < 0).astype(int)]
        weight = np.where(abs(ahead) < _SAME_SPOT, 0.0, weights.part(whole, abs(ahead), entering=False))
        return Arcs(first + origin, first + len(origins.edge) + destination, weight, np.zeros_like(origin))


def _distances(graph: csr_array, sources: Integers, sinks: Integers, progress: Progress) -> Floats:
    table = np.empty((len(sources), len(sinks)))
    batch = 1 + _ARCS_PER_CALL // (graph.nnz + graph.shape[0] + 1)
    for start in range(0, len(sources), batch):
        progress("Working out road times", start / len(sources))
        table[start : start + batch] = dijkstra(graph, indices=sources[start : start + batch])[:, sinks]
    return table
