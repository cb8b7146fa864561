"""The tables against plain shortest-path runs that share none of their code."""

import heapq
import math
from collections import defaultdict
from itertools import pairwise

import numpy as np
import osmium
import pytest
from pytest import approx

from core.model.travel import great_circle_km
from core.roads import hierarchy
from core.roads.profile import Access, read_node, read_way
from tests.benchmarks.road_grid import write_grid
from tests.small_maps import helsinki, opened


def plain_graph(extract):
    """Arcs between consecutive nodes, as (entries to local roads, seconds, metres)."""
    points, passing, steps = {}, {}, []
    for item in osmium.FileProcessor(extract):
        if item.is_node():
            points[item.id], passing[item.id] = (item.lon, item.lat), read_node(dict(item.tags))
        elif item.is_way() and (road := read_way(dict(item.tags))):
            for a, b in pairwise(node.ref for node in item.nodes):
                if a in points and b in points:
                    steps += [(a, b, road.forward_kmh, road), (b, a, road.backward_kmh, road)]
    public = {a for a, _, _, road in steps if not road.local}
    arcs = defaultdict(list)
    for a, b, kmh, road in steps:
        if kmh and passing[b][0] != Access.CLOSED:
            metres = osmium.geom.haversine_distance(
                *(osmium.geom.Coordinates(*points[end]) for end in (a, b))
            )
            entry = (road.local and a in public) or passing[b][0] == Access.LOCAL
            arcs[a].append((b, (entry, metres / kmh * 3.6 + passing[b][1], metres)))
    ordinary = {
        a for a, _, _, road in steps if road.has_doors and not road.local and passing[a] == (Access.OPEN, 0)
    }
    return points, arcs, sorted(ordinary)


def plain_search(arcs, start):
    settled, waiting = {}, [((0, 0.0, 0.0), start)]
    while waiting:
        cost, node = heapq.heappop(waiting)
        if node not in settled:
            settled[node] = cost
            for onward, step in arcs[node]:
                heapq.heappush(waiting, (tuple(map(sum, zip(cost, step, strict=True))), onward))
    return settled


def assert_agreement(extract, folder):
    road_map = opened(extract, folder)
    points, arcs, ordinary = plain_graph(extract)
    sample = np.random.default_rng(1).choice(ordinary, 40, replace=False).tolist()
    runs = {node: plain_search(arcs, node) for node in sample}
    nodes = max(([b for b in sample if b in runs[a] and a in runs[b]] for a in sample), key=len)
    assert len(nodes) > 25
    expected = np.array([[runs[a][b] for b in nodes] for a in nodes])
    minutes, km = road_map.tables([points[node] for node in nodes])
    assert 60 * minutes == approx(expected[..., 1], abs=1.0)
    # Two ways within a rounding of each other's time may differ in length.
    assert np.mean(abs(1000 * km - expected[..., 2]) < 10) > 0.97

    for leg, line in enumerate(road_map.legs([points[node] for node in nodes])):
        east, north = line.T
        length = great_circle_km(north[:-1], east[:-1], north[1:], east[1:]).sum()
        assert math.isclose(length, km[leg, leg + 1], abs_tol=0.01)


def test_helsinki(tmp_path):
    assert_agreement(helsinki(), tmp_path)


@pytest.mark.parametrize(("seed", "densest_core"), [(0, 40), (1, 5), (2, 1)])
def test_grids_however_far_they_are_contracted(tmp_path, monkeypatch, seed, densest_core):
    monkeypatch.setattr(hierarchy, "_DENSEST_CORE", densest_core)
    write_grid(tmp_path / "grid.osm.pbf", 24, seed)
    assert_agreement(tmp_path / "grid.osm.pbf", tmp_path)
