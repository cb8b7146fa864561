"""Street names, written along their streets."""

import math
from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPolygonF, QTransform

from core.model.travel import Floats
from gui.drawing.viewport import Viewport, haloed_text, set_font

_STRIDE_PIXELS, _MOST_BEND_PIXELS, _REPEAT_PIXELS = 12, 4, 350
_BESIDE_PIXELS = 8
"""A name stands beside its street, where no route covers it."""
_MOST_NAMES = 150
_SAMPLES = np.linspace(-0.5, 0.5, 5)


def paint_street_names(painter: QPainter, view: Viewport, streets: Iterable[tuple[str, Floats]]) -> None:
    """Earlier streets come first where names would cross."""
    set_font(painter, 10)
    taken: list[tuple[QRectF, QPolygonF]] = []
    written: dict[str, list[Floats]] = {}
    for name, line in streets:
        width = painter.fontMetrics().horizontalAdvance(name)
        for middle, degrees in _straight_stretches(view, view.pixels(line), width)[:6]:
            if any(math.dist(middle, other) < _REPEAT_PIXELS for other in written.get(name, ())):
                continue
            frame = QTransform().translate(*middle).rotate(degrees).translate(0, -_BESIDE_PIXELS)
            area = frame.map(QPolygonF(QRectF(-width / 2 - 3, -7, width + 6, 14)))
            bounds = area.boundingRect()
            if not any(bounds.intersects(box) and area.intersects(other) for box, other in taken):
                painter.save()
                painter.setTransform(frame, True)
                haloed_text(painter, QPointF(-width / 2, 3.5), name, view.colours.muted, view.colours.land)
                painter.restore()
                taken.append((bounds, area))
                written.setdefault(name, []).append(middle)
        if len(taken) >= _MOST_NAMES:
            break


def _straight_stretches(view: Viewport, pixels: Floats, width: float) -> list[tuple[Floats, float]]:
    """The middles and upright angles of those in view that are `width` long, the most central first."""
    along = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(pixels, axis=0).T))])
    if along[-1] < width:
        return []
    at = np.arange(width / 2, along[-1] - width / 2 + 1, _STRIDE_PIXELS)[:, None] + width * _SAMPLES
    points = np.stack([np.interp(at, along, axis) for axis in pixels.T], axis=-1)
    chords, middles = points[:, -1] - points[:, 0], (points[:, -1] + points[:, 0]) / 2
    bends = np.linalg.norm(points - middles[:, None] - chords[:, None] * _SAMPLES[:, None], axis=-1).max(
        axis=1
    )
    fit = np.flatnonzero(
        (bends < _MOST_BEND_PIXELS) & view.shows(points[:, 0], -8) & view.shows(points[:, -1], -8)
    )
    degrees = (np.degrees(np.arctan2(chords[:, 1], chords[:, 0])) + 90) % 180 - 90
    outwards = fit[np.argsort(np.abs(np.arange(len(fit)) - len(fit) / 2))]
    return [(middles[row], float(degrees[row])) for row in outwards[::3]]
