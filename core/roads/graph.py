"""The roads as a graph: an edge for each stretch between junctions, with its shape."""

from collections import defaultdict
from enum import IntEnum
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from core.model.travel import Floats, great_circle_km
from core.roads import Progress, silent, weights
from core.roads.arrays import UNITS_PER_DEGREE, Flags, Integers, neighbourly_order, offsets, spans
from core.roads.profile import Access, Road
from core.roads.restrictions import Piece, runs_of
from core.roads.turns import TurnBuilder, Turns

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


class RoadGraph(NamedTuple):
    """Arrays by edge, apart from the last three. Neighbouring edges of one tier are stored together."""

    ends: Integers
    """The vertices at the start and the finish."""
    weights: Floats
    """Forward and backward; infinite against a one-way street."""
    tier: Integers
    stopping: Integers
    name: Integers
    """A text of the address book."""
    first_point: Integers
    points: Integers
    hold_ups: Floats
    """The weight of passing each junction: its traffic lights or its private gate."""
    turns: Turns

    @property
    def vertex_count(self) -> int:
        """The junctions, and then their copies for turn restrictions."""
        return len(self.hold_ups) + len(self.turns.junction)

    def costs(self) -> Floats:
        """The weight of each directed edge, with the hold-up at its end."""
        return (self.weights + self.hold_ups[self.ends[:, ::-1]]).ravel()

    def moves(self) -> tuple[Integers, Integers, Floats, Integers]:
        """The tail, head, weight and directed edge of each step from a vertex to the next."""
        costs, heads = self.costs(), self.ends[:, ::-1].flatten()
        heads[self.turns.arrivals[:, 0]] = self.turns.arrivals[:, 1]
        directed, copies, onward = self.turns.moves.T
        return (
            np.concatenate([self.ends.ravel(), copies]),
            np.concatenate([heads, onward]),
            np.concatenate([costs, costs[directed] + self.turns.turning]),
            np.concatenate([np.arange(len(costs), dtype=np.int32), directed]),
        )

    def shape(self, edge: int) -> Floats:
        return self.points[self.first_point[edge] : self.first_point[edge + 1]] / UNITS_PER_DEGREE

    def shapes(self, edges: Integers) -> tuple[Floats, Integers]:
        """The points of `edges` in degrees, end to end, and how many each edge has."""
        starts, stops = self.first_point[edges], self.first_point[edges + 1]
        return self.points[spans(starts, stops)] / UNITS_PER_DEGREE, stops - starts


def build_network(extract: "Extract", progress: Progress = silent) -> RoadGraph:
    network, pieces, metres = _join_roads(extract)
    builder = TurnBuilder(network.ends, network.costs(), *runs_of(extract.restrictions, pieces))
    network = network._replace(turns=builder.build(progress))
    return network._replace(stopping=np.minimum(network.stopping, _stopping_by_connection(network, metres)))


def _join_roads(extract: "Extract") -> tuple[RoadGraph, dict[int, list[Piece]], Floats]:
    """The network with every turn allowed, the ways that restrictions name, and each edge's metres."""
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

    stopping = np.where(road["has_doors"], Stopping.FREELY, Stopping.LAST_RESORT).astype(np.int8)
    stopping[road["ferry"] > 0] = Stopping.NEVER
    starts, stops = cuts[:, 0], cuts[:, 1] + 1
    tier = road["tier"].astype(np.int8)
    shapes = offsets(stops - starts).astype(np.int32), points[spans(starts, stops)]
    pieces = _pieces(extract, np.frombuffer(extract.ways, dtype=np.int64)[way], ids[cuts], edge_weights)
    names = np.frombuffer(extract.names, dtype=np.int32)[way]
    network = RoadGraph(ends, edge_weights, tier, stopping, names, *shapes, hold_ups, Turns.none())
    return network, pieces, metres


def _pieces(
    extract: "Extract", ways: Integers, nodes: Integers, edge_weights: Floats
) -> dict[int, list[Piece]]:
    named = np.isin(ways, [way for restriction in extract.restrictions for way in restriction.ways])
    edge, backward = (named[:, None] & np.isfinite(edge_weights)).nonzero()
    columns = 2 * edge + backward, ways[edge], nodes[edge, backward], nodes[edge, 1 - backward]
    pieces = defaultdict(list)
    for piece in map(Piece._make, np.column_stack(columns).tolist()):
        pieces[piece.way].append(piece)
    return pieces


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
    share = (metres / np.maximum(way_metres, 1.0))[:, None]
    timetabled, waiting = road["crossing_seconds"][:, None] * share, road["waiting_seconds"][:, None] * share
    return np.where(kmh > 0, np.where(timetabled > 0, timetabled, driven) + waiting, np.inf)


def _enters_local_road(ends: Integers, local: Flags) -> Flags:
    public = np.zeros(ends.max() + 1, dtype=bool)
    public[ends[~local]] = True
    return local[:, None] & public[ends]


def _stopping_by_connection(network: RoadGraph, metres: Floats) -> Integers:
    tails, heads, costs, directed = network.moves()
    usable = np.isfinite(costs)
    tails, heads, edges = tails[usable], heads[usable], directed[usable] // 2
    graph = coo_array((costs[usable], (tails, heads)), shape=(network.vertex_count,) * 2)
    part = connected_components(graph, connection="strong")[1]
    inside = part[tails] == part[heads]
    parts, edges = part[tails[inside]], edges[inside]
    # An edge is in several moves, and its length counts once.
    part_metres = np.bincount(parts, weights=metres[edges] / np.bincount(edges)[edges])
    connected = np.full(len(metres), -1.0)
    np.maximum.at(connected, edges, part_metres[parts])
    stopping = np.full(len(metres), Stopping.NEVER, dtype=np.int8)
    stopping[connected >= FRAGMENT_METRES] = Stopping.LAST_RESORT
    stopping[connected >= np.clip(connected.max(), 0, REGION_METRES)] = Stopping.FREELY
    return stopping
