"""A generated road network in which every node is a junction, which is harder than any real map."""

import numpy as np
import osmium
from osmium.osm.mutable import Node, Way

WEST, SOUTH = 4.0, 50.0
STEP_EAST, STEP_NORTH = 0.0014, 0.0009
BLOCKS_PER_WAY = 5


def write_grid(path, side, seed=0):
    """Streets 100 m apart, some missing and some one-way, with larger roads at intervals."""
    random = np.random.default_rng(seed)
    ids = 1 + np.arange(side * side).reshape(side, side)
    row, column = np.indices((side, side)) + random.uniform(-0.3, 0.3, (2, side, side))
    places = zip(
        (WEST + column.ravel() * STEP_EAST).tolist(), (SOUTH + row.ravel() * STEP_NORTH).tolist(), strict=True
    )
    with osmium.SimpleWriter(path, overwrite=True) as writer:
        for number, location in enumerate(places, 1):
            writer.add_node(Node(id=number, location=location))
        for number, (nodes, tags) in enumerate(_ways(ids, random), 1):
            writer.add_way(Way(id=number, nodes=nodes, tags=tags))


def random_stops(count, side, seed=0):
    corner = np.array([STEP_EAST, STEP_NORTH]) * (side - 1)
    return np.array([WEST, SOUTH]) + np.random.default_rng(seed).random((count, 2)) * corner


def _ways(ids, random):
    classes = ((200, "trunk"), (50, "primary"), (10, "tertiary"), (1, "residential"))
    for lines in (ids, ids.T):
        for number, line in enumerate(lines):
            highway = next(name for interval, name in classes if number % interval == 0)
            for start in range(0, len(line) - 1, BLOCKS_PER_WAY):
                tags = {"highway": highway, "maxspeed": str(random.choice([30, 50, 70, 90]))}
                luck = random.random() if highway == "residential" else 1
                if luck < 0.25:
                    tags["oneway"] = "yes" if luck < 0.175 else "-1"
                if luck > 0.1:
                    yield line[start : start + BLOCKS_PER_WAY + 1].tolist(), tags
