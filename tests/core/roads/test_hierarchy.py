"""The tables against plain shortest-path runs that share none of their code."""

import math

import numpy as np
import pytest
from pytest import approx

from core.model.travel import great_circle_km
from core.roads import hierarchy
from tests.benchmarks.road_grid import write_grid
from tests.plain_router import PlainRouter
from tests.small_maps import Sketch, helsinki, opened


def assert_agreement(extract, folder, count=40, least=25):
    road_map, plain = opened(extract, folder), PlainRouter(extract)
    points = plain.points
    sample = np.random.default_rng(1).permutation(plain.ordinary)[:count].tolist()
    gaps = road_map.snap([points[node] for node in sample]).metres
    sample = [node for node, gap in zip(sample, gaps, strict=True) if gap < 0.01]
    runs = {node: plain.search(node) for node in sample}
    nodes = max(([b for b in sample if b in runs[a] and a in runs[b]] for a in sample), key=len)
    assert len(nodes) > least
    expected = np.array([[runs[a][b] for b in nodes] for a in nodes])
    minutes, km = road_map.tables([points[node] for node in nodes])
    assert 60 * minutes == approx(expected[..., 1], abs=1.0)
    # Two ways within a rounding of each other's time may differ in length.
    assert np.mean(abs(1000 * km - expected[..., 2]) < 10) > 0.97

    for leg, line in zip(range(len(nodes) - 1), road_map.legs([points[node] for node in nodes]), strict=True):
        east, north = line.T
        length = great_circle_km(north[:-1], east[:-1], north[1:], east[1:]).sum()
        assert math.isclose(length, km[leg, leg + 1], abs_tol=0.01)
        assert plain.is_lawful(line)


def tangle(seed):
    """A small town of uneven blocks, with far more restrictions than any real one."""
    random, sketch, streets = np.random.default_rng(seed), Sketch(), []
    corners = {
        (i, j): tuple(150 * np.array([i, j]) + random.uniform(-65, 65, 2)) for i, j in np.ndindex(5, 5)
    }
    for (i, j), corner in corners.items():
        for other in filter(None, (corners.get((i + 1, j)), corners.get((i, j + 1)))):
            if random.random() < 0.85:
                ends = (corner, other) if random.random() < 0.5 else (other, corner)
                tags = {
                    "oneway": "yes" if random.random() < 0.15 else None,
                    "access": "private" if random.random() < 0.04 else None,
                    "highway": str(random.choice(["residential", "primary"])),
                }
                sketch.way(ends[0], tuple(np.mean(ends, axis=0) + 5), ends[1], **tags)
                streets.append(ends)
    for _ in range(random.integers(5, 30)):
        ways = [int(random.integers(len(streets)))]
        passed = list(streets[ways[0]][:: random.choice([1, -1])])
        for _ in range(random.choice([1, 1, 2, 3])):
            here = [way for way, ends in enumerate(streets) if passed[-1] in ends]
            ways.append(int(random.choice(here)))
            passed.append(next(end for end in streets[ways[-1]] if end != passed[-1]))
        if len(ways) == 2 or len(set(passed)) == len(passed):
            kind = "only_straight_on" if random.random() < 0.25 else "no_left_turn"
            sketch.restrict(kind, ways[0] + 1, [way + 1 for way in ways[1:-1]] or passed[1], ways[-1] + 1)
    return sketch


@pytest.mark.parametrize("seed", range(12))
def test_towns_full_of_turn_restrictions(tmp_path, seed):
    assert_agreement(tangle(seed).write(tmp_path / "town.osm"), tmp_path, count=45, least=5)


def test_helsinki(tmp_path):
    assert_agreement(helsinki(), tmp_path)


@pytest.mark.parametrize(("seed", "densest_core"), [(0, 40), (1, 5), (2, 1)])
def test_grids_however_far_they_are_contracted(tmp_path, monkeypatch, seed, densest_core):
    monkeypatch.setattr(hierarchy, "_DENSEST_CORE", densest_core)
    write_grid(tmp_path / "grid.osm.pbf", 24, seed)
    assert_agreement(tmp_path / "grid.osm.pbf", tmp_path)
