"""The roads as a graph: an edge for each stretch between junctions, with its shape."""

from enum import IntEnum
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from core.model.travel import Floats, great_circle_km
from core.roads import weights
from core.roads.arrays import UNITS_PER_DEGREE, Flags, Integers, neighbourly_order, offsets, spans
from core.roads.profile import Access, Road

if TYPE_CHECKING:
    from core.roads.extract import Extract

FRAGMENT_METRES = 2_000
"""Connected roads shorter than this in all are a fault in the map or a closed yard."""
REGION_METRES = 50_000


class Stopping(IntEnum):
    NEVER = 0
    """Ferries, cut-off fragments, and roads that a van cannot both reach and leave."""
    LAST_RESORT = 1
    """Motorways, tunnels and small islands."""
    FREELY = 2


class Network(NamedTuple):
    """Arrays by edge, apart from the last two. Neighbouring edges of one tier are stored together."""

    ends: Integers
    """The vertices at the start and the finish."""
    weights: Floats
    """Forward and backward; infinite against a one-way street."""
    tier: Integers
    stopping: Integers
    first_point: Integers
    points: Integers
    hold_ups: Floats
    """The weight of passing each vertex: its traffic lights or its private gate."""

    @property
    def vertex_count(self) -> int:
        return len(self.hold_ups)

    def shape(self, edge: int) -> Floats:
        return self.points[self.first_point[edge] : self.first_point[edge + 1]] / UNITS_PER_DEGREE

    def shapes(self, edges: Integers) -> tuple[Floats, Integers]:
        """The points of `edges` in degrees, end to end, and how many each edge has."""
        starts, stops = self.first_point[edges], self.first_point[edges + 1]
        return self.points[spans(starts, stops)] / UNITS_PER_DEGREE, stops - starts


def build_network(extract: "Extract") -> Network:
    nodes = np.frombuffer(extract.nodes, dtype=np.int64).reshape(-1, 3)
    ids, points = nodes[:, 0], nodes[:, 1:].astype(np.int32)
    bounds = offsets(np.frombuffer(extract.sizes, dtype=np.int64))
    access, delay = _obstacles(extract, ids)

    cuts = _cut_into_edges(ids, bounds, (access != Access.OPEN) | (delay > 0))
    way = np.searchsorted(bounds, cuts[:, 0], side="right") - 1
    roads = dict(zip(Road._fields, np.array(extract.roads, dtype=np.float32).T, strict=True))
    order = neighbourly_order(points[cuts[:, 0]])
    order = order[np.argsort(roads["tier"][way[order]], kind="stable")]
    cuts, way = cuts[order], way[order]
    road = {name: column[way] for name, column in roads.items()}
    ends = _number_vertices(ids[cuts], points[cuts], access[cuts] == Access.CLOSED)

    along = _metres_along(points)
    metres = along[cuts[:, 1]] - along[cuts[:, 0]]
    way_metres = along[bounds[way + 1] - 1] - along[bounds[way]]
    seconds = _seconds(road, metres, way_metres)
    entries = _enters_local_road(ends, road["local"] > 0)
    edge_weights = np.maximum(weights.pack(entries, seconds, metres[:, None]), 1.0)
    hold_ups = np.zeros(ends.max() + 1)
    hold_ups[ends] = weights.pack(access[cuts] == Access.LOCAL, delay[cuts], np.zeros(1))

    stopping = _stopping_by_connection(ends, edge_weights, metres)
    stopping[(road["has_doors"] == 0) & (stopping == Stopping.FREELY)] = Stopping.LAST_RESORT
    stopping[road["ferry"] > 0] = Stopping.NEVER
    starts, stops = cuts[:, 0], cuts[:, 1] + 1
    tier = road["tier"].astype(np.int8)
    shapes = offsets(stops - starts), points[spans(starts, stops)]
    return Network(ends, edge_weights, tier, stopping, *shapes, hold_ups)


def _obstacles(extract: "Extract", ids: Integers) -> tuple[Integers, Floats]:
    access, delay = np.full(len(ids), Access.OPEN, dtype=np.int8), np.zeros(len(ids))
    for position in np.isin(ids, list(extract.obstacles)).nonzero()[0]:
        access[position], delay[position] = extract.obstacles[ids[position]]
    return access, delay


def _cut_into_edges(ids: Integers, bounds: Integers, obstacle: Flags) -> Integers:
    """The positions of each edge's first and last node. Roads meet only where they share a node."""
    _, which, uses = np.unique(ids, return_inverse=True, return_counts=True)
    is_last = np.zeros(len(ids), dtype=bool)
    is_last[bounds[1:] - 1] = True
    is_cut = (uses[which] > 1) | obstacle | is_last
    is_cut[bounds[:-1]] = True
    cuts = is_cut.nonzero()[0]
    return np.column_stack([cuts[:-1], cuts[1:]])[~is_last[cuts[:-1]]]


def _number_vertices(ids: Integers, points: Integers, barred: Flags) -> Integers:
    """Neighbours get close numbers. Each edge at a closed barrier gets a dead end of its own."""
    ids = ids.copy()
    ids[barred] = ids.max() + 1 + np.arange(barred.sum())
    _, first, which = np.unique(ids.ravel(), return_index=True, return_inverse=True)
    number = np.argsort(neighbourly_order(points.reshape(-1, 2)[first]))
    return number[which].reshape(-1, 2).astype(np.int32)


def _metres_along(points: Integers) -> Floats:
    east, north = points.T / UNITS_PER_DEGREE
    return np.concatenate(
        [[0.0], 1000 * np.cumsum(great_circle_km(north[:-1], east[:-1], north[1:], east[1:]))]
    )


def _seconds(road: dict[str, Floats], metres: Floats, way_metres: Floats) -> Floats:
    kmh = np.column_stack([road["forward_kmh"], road["backward_kmh"]])
    driven = 3.6 * metres[:, None] / np.where(kmh > 0, kmh, 1.0)
    timetabled = (road["crossing_seconds"] * metres / np.maximum(way_metres, 1.0))[:, None]
    return np.where(kmh > 0, np.where(timetabled > 0, timetabled, driven), np.inf)


def _enters_local_road(ends: Integers, local: Flags) -> Flags:
    public = np.zeros(ends.max() + 1, dtype=bool)
    public[ends[~local]] = True
    return local[:, None] & public[ends]


def _stopping_by_connection(ends: Integers, edge_weights: Floats, metres: Floats) -> Integers:
    usable = np.isfinite(edge_weights)
    size = int(ends.max()) + 1
    graph = coo_array((edge_weights[usable], (ends[usable], ends[:, ::-1][usable])), shape=(size, size))
    start, finish = connected_components(graph, connection="strong")[1][ends.T]
    inside = start == finish
    connected = np.bincount(start, weights=metres * inside)[start]
    stopping = np.full(len(ends), Stopping.NEVER, dtype=np.int8)
    stopping[inside & (connected >= FRAGMENT_METRES)] = Stopping.LAST_RESORT
    stopping[inside & (connected >= min(REGION_METRES, connected.max()))] = Stopping.FREELY
    return stopping
