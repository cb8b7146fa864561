"""Makes resources/outline.npz from Natural Earth's 1:10m countries, as the npm package world-atlas has them.

npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
python -m installer.make_outline package/countries-10m.json
"""

import json
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from core.geo.outline import STEPS_PER_DEGREE
from core.model.travel import Floats

ANTARCTIC = -60


def rings(collection: dict[str, Any]) -> Iterator[list[int]]:
    for shape in collection["geometries"]:
        for polygon in shape["arcs"] if shape["type"] == "MultiPolygon" else [shape["arcs"]]:
            yield from polygon


def flat(line: Floats) -> Iterator[Floats]:
    """The source is spherical. A line that crosses the date line is repeated on its other side."""
    line = np.column_stack([np.unwrap(line[:, 0], period=360), line[:, 1]])
    if line[:, 1].max() > ANTARCTIC:
        yield line
        if np.abs(line[:, 0]).max() > 180.01:
            yield line - [np.copysign(360, line[:, 0].mean()), 0]


def packed(kind: str, lines: list[Floats]) -> dict[str, Any]:
    lines = [each for line in lines for each in flat(line)]
    grid = np.rint(np.concatenate(lines) * STEPS_PER_DEGREE).astype(np.int32)
    return {
        f"{kind}_steps": np.ascontiguousarray(np.diff(grid, axis=0, prepend=np.int32(0)).T),
        f"{kind}_starts": np.cumsum([0, *map(len, lines[:-1])]),
    }


def main(source: Path) -> None:
    topology = json.loads(source.read_text("utf-8"))
    scale, origin = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + origin for arc in topology["arcs"]]
    land = [
        np.concatenate([arcs[arc] if arc >= 0 else arcs[~arc][::-1] for arc in ring])
        for ring in rings(topology["objects"]["land"])
    ]
    uses = Counter(max(arc, ~arc) for ring in rings(topology["objects"]["countries"]) for arc in ring)
    borders = [arcs[arc] for arc, count in uses.items() if count > 1]
    target = Path(__file__).parents[1] / "resources" / "outline.npz"
    np.savez_compressed(target, **packed("land", land), **packed("borders", borders))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
