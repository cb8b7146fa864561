"""The world's coasts and borders, from Natural Earth."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import pairwise
from typing import Literal

import numpy as np

from core.model.travel import Floats

CREDIT = "Natural Earth"
STEPS_PER_DEGREE = 500

Bounds = tuple[float, float, float, float]
"""West, south, east and north, in degrees."""


@dataclass(frozen=True)
class _Lines:
    lines: list[Floats]
    low: Floats
    high: Floats


def outline(kind: Literal["land", "borders"], bounds: Bounds, detail: float) -> list[Floats]:
    """The lines that reach into `bounds`, without what is smaller than `detail` degrees.

    `land` is rings to fill by the even-odd rule. What lies outside the bounds is flattened onto their edge.
    """
    world = load(kind)
    low, high = np.array(bounds[:2]) - 4 * detail, np.array(bounds[2:]) + 4 * detail
    wanted = (world.high >= low).all(axis=1) & (world.low <= high).all(axis=1)
    wanted &= (world.high - world.low).max(axis=1) > 2 * detail
    return [
        _thinned(np.clip(world.lines[each], low, high), low, high, detail) for each in wanted.nonzero()[0]
    ]


def _thinned(line: Floats, low: Floats, high: Floats, detail: float) -> Floats:
    edges = (line <= low) @ [1, 2] + (line >= high) @ [4, 8]
    crossing = np.diff(edges) != 0
    keep = np.ones(len(line), dtype=bool)
    cells = np.floor(line / detail) @ [1, 1e7]
    keep[1:-1] = crossing[:-1] | crossing[1:] | ((edges[1:-1] == 0) & (np.diff(cells)[:-1] != 0))
    return line[keep]


@cache
def load(kind: str) -> _Lines:
    with (files("resources") / "outline.npz").open("rb") as file, np.load(file) as stored:
        points = np.cumsum(stored[f"{kind}_steps"], axis=1).T / STEPS_PER_DEGREE
        starts = stored[f"{kind}_starts"]
    return _Lines(
        [points[a:b] for a, b in pairwise([*starts.tolist(), None])],
        np.minimum.reduceat(points, starts),
        np.maximum.reduceat(points, starts),
    )
