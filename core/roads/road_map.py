"""A prepared map in use. It remembers what it has worked out, so a changed day costs only its changes."""

import threading
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from core.model.travel import Floats
from core.roads import Progress, silent, weights
from core.roads.edge_index import Box, EdgeIndex, Snaps
from core.roads.map_file import PreparedMap
from core.roads.routing import Search
from core.roads.van import with_van

if TYPE_CHECKING:
    from core.roads.lookup import AddressFinder

Point = tuple[float, float]
"""Longitude and latitude."""

FAR_METRES = 150.0
"""A stop further than this from its road is worth a look."""

_SPARE_POINTS = 200
"""Points that are kept beyond those last asked for, so that undoing an edit costs nothing."""
_MOST_LEGS = 20_000


class RoadMap:
    def __init__(self, prepared: PreparedMap) -> None:
        self.name = prepared.name
        self.title = with_van(prepared.name, prepared.van)
        self.edge_index = EdgeIndex(prepared.network)
        self._prepared = prepared
        self._lock = threading.Lock()
        self._rows: dict[Point, int] = {}
        self._table = np.empty((0, 0))
        self._snaps: dict[Point, tuple[int, float, float]] = {}
        self._legs: dict[tuple[Point, Point], Floats] = {}

    @cached_property
    def addresses(self) -> "AddressFinder":
        from core.roads.lookup import AddressFinder

        return AddressFinder(self._prepared.addresses)

    def covers(self, point: Point) -> bool:
        west, south, east, north = self.edge_index.box
        return west <= point[0] <= east and south <= point[1] <= north

    def street_names(self, box: Box) -> list[tuple[str, Floats]]:
        """Each with a stretch of its road, main roads first."""
        texts = self._prepared.addresses.texts
        return [(texts[name], line) for name, line in self.edge_index.named_lines(box)]

    def snap(self, points: Sequence[Point]) -> Snaps:
        """A point beyond the map's edge gets a road only if it is right beside one."""
        if new := [point for point in dict.fromkeys(points) if point not in self._snaps]:
            for point, edge, share, metres in zip(new, *self.edge_index.snap(np.array(new)), strict=True):
                outside = metres > FAR_METRES and not self.covers(point)
                self._snaps[point] = (-1, 0.0, np.inf) if outside else (edge, share, metres)
        edge, share, metres = np.array([self._snaps[point] for point in points]).reshape(-1, 3).T
        return Snaps(edge.astype(int), share, metres)

    def count_new(self, points: Sequence[Point]) -> int:
        """How many rows and columns `tables` would have to work out."""
        return len(set(points) - self._rows.keys())

    def tables(self, points: Sequence[Point], progress: Progress = silent) -> tuple[Floats, Floats]:
        """Minutes and km by the fastest way, from row to column. Infinity means that there is none."""
        with self._lock:
            if self.count_new(points):
                self._extend(list(dict.fromkeys(points)), progress)
            rows = np.array([self._rows[point] for point in points], dtype=int)
            seconds, metres = weights.unpack(self._table[np.ix_(rows, rows)])
        np.fill_diagonal(seconds, 0.0)
        np.fill_diagonal(metres, 0.0)
        return seconds / 60, metres / 1000

    def legs(self, path: Sequence[Point]) -> list[Floats]:
        """The points of each leg, from door to door. A leg with no way is a straight line."""
        known = {leg: self._legs.get(leg) for leg in pairwise(path)}
        if len(self._legs) > _MOST_LEGS:
            self._legs = {}
        if new := [leg for leg, line in known.items() if line is None]:
            search = self._search([start for start, _ in new], [finish for _, finish in new])
            for number, leg in enumerate(new):
                road = search.line(self.edge_index, number, number)
                known[leg] = self._legs[leg] = (
                    np.array(leg) if road is None else np.vstack([leg[0], road, leg[1]])
                )
        return [np.asarray(known[leg]) for leg in pairwise(path)]

    def _extend(self, wanted: list[Point], progress: Progress) -> None:
        new = [point for point in wanted if point not in self._rows]
        old = [point for point in wanted if point in self._rows]
        if len(new) < len(old) and len(self._rows) <= len(old) + _SPARE_POINTS:
            old = list(self._rows)
        kept = np.array([self._rows[point] for point in old], dtype=int)
        table = np.empty((len(old) + len(new),) * 2)
        table[: len(old), : len(old)] = self._table[np.ix_(kept, kept)]
        table[len(old) :] = self._search(new, old + new).table(progress)
        if old:
            table[: len(old), len(old) :] = self._search(old, new).table(progress)
        self._rows, self._table = {point: row for row, point in enumerate(old + new)}, table

    def _search(self, origins: Sequence[Point], destinations: Sequence[Point]) -> Search:
        return Search(
            self._prepared.network, self._prepared.hierarchy, self.snap(origins), self.snap(destinations)
        )
