"""One number that ranks a way through the roads and also tells its time and length.

A weight is a whole number in three fields: entries into roads for local access, tenths of a second, and
metres. Adding weights adds each field, exactly, within a float's 53 bits. So one run of Dijkstra's algorithm
finds the fastest way that takes no private short cut, and gives that way's length with it.
"""

import numpy as np
from numpy.typing import ArrayLike

from core.model.travel import Floats

_TICKS_PER_SECOND = 10
_TICK = 2.0**23  # Room for 8,388 km.
_ENTRY = _TICK * 2.0**22  # Room for 116 hours.


def pack(entries: ArrayLike, seconds: Floats, metres: Floats) -> Floats:
    return np.multiply(entries, _ENTRY) + np.rint(seconds * _TICKS_PER_SECOND) * _TICK + np.rint(metres)


def unpack(weights: Floats) -> tuple[Floats, Floats]:
    """Seconds and metres. Both are infinite where the weight is."""
    closed = np.isinf(weights)
    ticks, metres = np.divmod(np.where(closed, 0.0, weights) % _ENTRY, _TICK)
    return np.where(closed, np.inf, ticks / _TICKS_PER_SECOND), np.where(closed, np.inf, metres)


def part(weights: Floats, share: Floats, *, entering: bool) -> Floats:
    """The weight of a share of each edge. Only a van that comes from the edge's start makes its entry."""
    closed = np.isinf(weights)
    whole = np.where(closed, 0.0, weights)
    seconds, metres = unpack(whole)
    return np.where(closed, np.inf, pack(whole // _ENTRY * entering, seconds * share, metres * share))
