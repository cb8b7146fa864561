"""Spreading the places that share one point, so that each can be seen and picked."""

import math
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from core.model.travel import Floats
from gui.drawing.viewport import Viewport, pen
from gui.widgets.theme import faded

_STEP_PIXELS = 18.0
_WIDEST_PIXELS, _WIDEST_KM = 50.0, 2.0
"""A fan is squeezed to the larger of these radii, so that it hides no other town."""
_MANY_POINTS = 300


@dataclass(frozen=True, eq=False)
class Fans:
    """The arrays have a row for each point."""

    offsets: Floats
    """From the true position, in steps between neighbours."""
    radii: Floats
    """Of the point's fan, in steps. It is 0 for a point that stands alone."""

    @classmethod
    def of(cls, points: Floats, ranks: np.ndarray | None = None) -> "Fans":
        """Stacked points go round in order of rank. The first stays in the middle if its rank is negative."""
        ranks = np.arange(len(points)) if ranks is None else ranks
        stacks: dict[tuple[float, float], list[int]] = {}
        for row in np.argsort(ranks, kind="stable").tolist():
            stacks.setdefault(tuple(points[row].tolist()), []).append(row)
        offsets, radii = np.zeros((len(points), 2)), np.zeros(len(points))
        for rows in stacks.values():
            if len(rows) > 1:
                has_middle = bool(ranks[rows[0]] < 0)
                offsets[rows[has_middle:]] = _rings(len(rows) - has_middle, has_middle)
                radii[rows] = np.hypot(*offsets[rows[-1]])
        return cls(offsets, radii)

    @property
    def margin(self) -> int:
        """The pixels that a view of all the points needs round them, for their fans."""
        return round(min(self._widest_pixels, _STEP_PIXELS * self.radii.max(initial=0)))

    @property
    def _widest_pixels(self) -> float:
        return _WIDEST_PIXELS if len(self.radii) <= _MANY_POINTS else _WIDEST_PIXELS / 3

    def step_pixels(self, scale: float) -> Floats:
        widest = max(self._widest_pixels, _WIDEST_KM / scale)
        return np.minimum(_STEP_PIXELS, widest / np.maximum(self.radii, 1.0))

    def spread(self, points: Floats, scale: float) -> Floats:
        """Where the points of the flat map are drawn, at `scale` of its units to a pixel."""
        return points + self.offsets * (scale * self.step_pixels(scale))[:, None]


def paint_fans(painter: QPainter, view: Viewport, fans: Fans, points: Floats) -> None:
    """A disc round the true position, under the marks of each fan."""
    radii = fans.radii * fans.step_pixels(view.scale) + _STEP_PIXELS / 2 + 2
    discs = np.column_stack([view.from_map(points), radii])[fans.radii > 0]
    painter.setPen(pen(faded(view.colours.muted, 0.35)))
    painter.setBrush(faded(view.colours.muted, 0.1))
    for x, y, radius in np.unique(discs[view.shows(discs[:, :2], 200)], axis=0).tolist():
        painter.drawEllipse(QPointF(x, y), radius, radius)


def _rings(count: int, has_middle: bool) -> Floats:
    """Clockwise from the top, at least a step apart."""
    if count <= 9:
        radius = max(1.1 if has_middle else 0.0, 0.5 / math.sin(math.pi / max(count, 2)))
        return _ring(count, radius)
    rings: list[Floats] = []
    while count:
        size = min(count, 6 * (len(rings) + 1))
        rings.append(_ring(size, len(rings) + 1))
        count -= size
    return np.concatenate(rings)


def _ring(count: int, radius: float) -> Floats:
    turns = 2 * np.pi * np.arange(count) / count
    return radius * np.column_stack([np.sin(turns), np.cos(turns)])
