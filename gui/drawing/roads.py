"""Roads under the routes."""

from collections.abc import Callable

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF
from PySide6.QtGui import QColor, QPainter

from core.model.travel import Floats
from gui.drawing.street_names import paint_street_names
from gui.drawing.viewport import Viewport, pen

Streets = Callable[[tuple[float, float, float, float], int], list[Floats]]
"""As `EdgeIndex.streets`."""
StreetNames = Callable[[tuple[float, float, float, float]], list[tuple[str, Floats]]]
"""As `RoadMap.street_names`."""

_MOST_POINTS = 15_000
_WIDTHS = (4.5, 4.0, 3.2, 2.4, 1.0)
"""In pixels, for each tier of road, close up."""
_CLOSE_UP_KM = 0.004
"""Per pixel."""
_NAMED_KM = 0.005
"""Per pixel. Further out, few streets are as long as their names."""


def paint_roads(
    painter: QPainter, view: Viewport, streets: Streets, names: StreetNames | None = None
) -> None:
    boldness = min(1.0, (_CLOSE_UP_KM / view.km_per_pixel) ** 0.5)
    tiers = streets(view.bounds, _MOST_POINTS)
    for tier, points in reversed(list(enumerate(tiers))):
        pixels = view.pixels(points)
        segments = np.hstack([pixels[:-1], pixels[1:]])
        low, high = np.minimum(pixels[:-1], pixels[1:]), np.maximum(pixels[:-1], pixels[1:])
        segments = segments[((high >= 0) & (low <= (view.width, view.height))).all(axis=1)]
        if not len(segments):
            continue
        colour = QColor(view.colours.road)
        emphasis = 100 + 6 * max(0, 3 - tier)
        colour = colour.lighter(2 * emphasis - 100) if view.colours.dark else colour.darker(emphasis)
        # Qt draws hairlines many times faster than wide lines, and a crowded map needs no more.
        width = _WIDTHS[tier] * boldness if len(segments) < _MOST_POINTS / 4 else 1.0
        painter.setPen(pen(colour, max(1.0, width)))
        lines = PrimitiveArray(QLineF, 4)
        lines.resize(len(segments))
        lines.ndarray()[:] = segments
        painter.drawLines(*lines.drawargs())
    if names and view.km_per_pixel <= _NAMED_KM:
        paint_street_names(painter, view, names(view.bounds))
