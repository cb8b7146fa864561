"""Array types and idioms that the road code shares."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]

UNITS_PER_DEGREE = 10_000_000
"""Stored points are whole numbers, longitude first, as OpenStreetMap keeps them."""


def spans(starts: Integers, stops: Integers) -> Integers:
    """`range(start, stop)` for each pair, joined end to end."""
    sizes = stops - starts
    return np.arange(sizes.sum()) + np.repeat(stops - np.cumsum(sizes), sizes)


def offsets(sizes: Integers) -> Integers:
    """Where each of some runs starts when they are laid end to end, and where the last one stops."""
    return np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64)


def neighbourly_order(points: NDArray[Any]) -> Integers:
    """An order in which any run of points lies close together."""
    from scipy.spatial import KDTree

    return KDTree(points).indices if len(points) else np.arange(0)
