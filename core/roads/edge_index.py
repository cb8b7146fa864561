"""Finding edges by place: the road that a stop is on, and the roads to draw."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import shapely

from core.model.travel import EARTH_RADIUS_KM, Floats
from core.roads.arrays import UNITS_PER_DEGREE, Integers, offsets, spans
from core.roads.graph import RoadGraph, Stopping
from core.roads.profile import Tier

REACH_METRES = 1000.0
"""A stop further than this from every usable road has no way to it."""
DETOUR_METRES = 250.0
"""How much further a stop looks for an ordinary road before it takes a motorway, tunnel or island."""

_BLOCK = 32
"""Edges to a box in the index. A shape is made only for the edges that a question concerns."""
_EARTH_METRES = 1000 * EARTH_RADIUS_KM

Box = tuple[float, float, float, float]
"""West, south, east and north, in degrees."""


class Snaps(NamedTuple):
    """Where each of some points meets the roads."""

    edge: Integers
    """-1 if no road is within reach."""
    share: Floats
    """How far along the edge, from 0 to 1."""
    metres: Floats
    """From the point to the road."""

    def take(self, which: Integers) -> "Snaps":
        return Snaps(self.edge[which], self.share[which], self.metres[which])


def mercator(points: Floats) -> Floats:
    """This projection keeps angles, so what is nearest on it is nearest on the ground."""
    east, north = np.radians(points).T
    return _EARTH_METRES * np.column_stack([east, np.arcsinh(np.tan(np.clip(north, -1.55, 1.55)))])


class EdgeIndex:
    def __init__(self, network: RoadGraph) -> None:
        self._network = network
        tier_starts = np.searchsorted(network.tier, list(Tier))
        self._first_edge = np.union1d(
            np.arange(0, len(network.tier), _BLOCK), [*tier_starts, len(network.tier)]
        )
        starts = network.first_point[self._first_edge[:-1]]
        low = np.minimum.reduceat(network.points, starts) / UNITS_PER_DEGREE
        high = np.maximum.reduceat(network.points, starts) / UNITS_PER_DEGREE
        self._blocks = shapely.STRtree(shapely.box(*mercator(low).T, *mercator(high).T))
        (west, south), (east, north) = low.min(axis=0).tolist(), high.max(axis=0).tolist()
        self.box: Box = (west, south, east, north)

    def snap(self, points: Floats) -> Snaps:
        """Bring each (longitude, latitude) to the nearest point of a road that a van can stop on."""
        snaps = Snaps(np.full(len(points), -1), np.zeros(len(points)), np.full(len(points), np.inf))
        # Most stops are beside a road, and a small first search spares making thousands of shapes.
        for radius in (60.0, REACH_METRES):
            waiting = (np.isfinite(points).all(axis=1) & (snaps.edge < 0)).nonzero()[0]
            for start in range(0, len(waiting), 50):
                batch = waiting[start : start + 50]
                found = self._nearest(points[batch], radius, Stopping.FREELY)
                if radius == REACH_METRES:
                    other = self._nearest(points[batch], radius, Stopping.LAST_RESORT)
                    better = other.metres + DETOUR_METRES < found.metres
                    found = Snaps._make(np.where(better, *pair) for pair in zip(other, found, strict=True))
                snaps.edge[batch], snaps.share[batch], snaps.metres[batch] = found
        return snaps

    def stretch(self, edge: int, start: float, stop: float) -> Floats:
        """The points of an edge from one share of its length to another, in either direction."""
        points = self._network.shape(edge)
        along = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(mercator(points), axis=0).T))])
        along /= along[-1] or 1.0
        between = along[(along > min(start, stop)) & (along < max(start, stop))]
        shares = [start, *(between if start <= stop else between[::-1]), stop]
        return np.column_stack([np.interp(shares, along, axis) for axis in points.T])

    def streets(self, box: Box, most_points: int = 40_000) -> list[Floats]:
        """The roads in `box`, an array for each `Tier`, with a row of NaN after each line.

        Lesser tiers stay empty when they would pass `most_points`, so detail comes with zooming in.
        """
        network = self._network
        starts, stops = self._runs_in(box)
        sizes = network.first_point[stops] - network.first_point[starts]
        drawn, total = [], 0
        for tier in Tier:
            mine = network.tier[starts] == tier
            crowded = total > 0 and total + sizes[mine].sum() > most_points
            total += sizes[mine].sum()
            edges = np.arange(0) if crowded else spans(starts[mine], stops[mine])
            drawn.append(_thinned(*network.shapes(edges), grain=(box[3] - box[1]) / 1500))
        return drawn

    def named_lines(self, box: Box) -> list[tuple[int, Floats]]:
        """The named roads about `box`, main roads first, each joined up through its junctions."""
        network, edges = self._network, spans(*self._runs_in(box))
        edges = edges[network.name[edges] > 0]
        if not len(edges):
            return []
        points, sizes = network.shapes(edges)
        lines = shapely.linestrings(points, indices=np.repeat(np.arange(len(edges)), sizes))
        by_name = defaultdict(list)
        for row in np.flatnonzero(shapely.intersects(lines, shapely.box(*box))).tolist():
            by_name[int(network.name[edges[row]])].append(lines[row])
        return [
            (name, shapely.get_coordinates(line))
            for name, pieces in by_name.items()
            for line in shapely.get_parts(shapely.line_merge(shapely.multilinestrings(pieces)))
        ]

    def _runs_in(self, box: Box) -> tuple[Integers, Integers]:
        """The starts and stops of the runs of edges that may reach into `box`."""
        blocks = np.sort(self._blocks.query(shapely.box(*mercator(np.reshape(box, (2, 2))).ravel())))
        return self._first_edge[blocks], self._first_edge[blocks + 1]

    def _nearest(self, points: Floats, radius: float, stopping: Stopping) -> Snaps:
        places = shapely.points(mercator(points))
        stretched = 1 / np.cos(np.radians(np.clip(points[:, 1], -89, 89)))
        blocks = np.unique(self._blocks.query(places, "dwithin", radius * stretched)[1])
        edges = spans(self._first_edge[blocks], self._first_edge[blocks + 1])
        edges = edges[self._network.stopping[edges] == stopping]
        if not len(edges):
            return Snaps(np.full(len(points), -1), np.zeros(len(points)), np.full(len(points), np.inf))
        shape, sizes = self._network.shapes(edges)
        lines = shapely.linestrings(mercator(shape), indices=np.repeat(np.arange(len(edges)), sizes))
        # Of equally near edges take the first, so that a stop's road does not depend on the other stops.
        place, line = shapely.STRtree(lines).query_nearest(places)
        nearest = np.full(len(points), len(lines))
        np.minimum.at(nearest, place, line)
        metres = shapely.distance(lines[nearest], places) / stretched
        along = shapely.line_locate_point(lines[nearest], places)
        share = np.clip(along / np.maximum(shapely.length(lines[nearest]), 1e-9), 0, 1)
        found = metres <= radius
        return Snaps(np.where(found, edges[nearest], -1), share, np.where(found, metres, np.inf))


def _thinned(points: Floats, sizes: Integers, grain: float) -> Floats:
    """The lines with gaps between them, less the points that fall on the same pixel as the one before."""
    if not len(points):
        return points
    bounds = offsets(sizes)
    cells = np.floor(points / max(grain, 1e-9))
    keep = np.concatenate([[True], (cells[1:] != cells[:-1]).any(axis=1)])
    keep[bounds[:-1]] = keep[bounds[1:] - 1] = True
    return np.insert(points[keep], offsets(keep)[bounds[1:]], np.nan, axis=0)
