"""What lies under the routes and round them: land, towns, the user's shapes, the scale and the credits."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter

from core.geo import outline
from core.geo.gazetteer import gazetteer
from core.model.distances import Unit, round_down
from core.model.travel import Floats
from core.model.units import amount
from gui.drawing.marks import Picture
from gui.drawing.town_names import paint_town_names
from gui.drawing.viewport import Layer, Viewport, haloed_text, path_of, pen, polygon, set_font
from gui.text import tr
from gui.widgets.theme import faded

_FINEST_OUTLINE_KM = 0.02
"""Per pixel. Any closer, and the outline would put streets in the sea."""


def load_backdrop() -> None:
    """Read the bundled data. Done ahead in another thread, this keeps the first painting quick."""
    gazetteer()
    outline.load("land")
    outline.load("borders")


def paint_backdrop(
    painter: QPainter, view: Viewport, layers: Sequence[Layer], picture: Picture | None = None
) -> None:
    painter.fillRect(view.rect, QColor(view.colours.land))
    if view.schematic:
        return
    towns: Layer = partial(paint_town_names, picture=picture)
    for layer in (_paint_outline, *layers, towns):
        painter.save()
        layer(painter, view)
        painter.restore()


def paint_shapes(painter: QPainter, view: Viewport, lines: Sequence[Floats]) -> None:
    """The user's own lines and points, given on the flat map."""
    painter.setPen(pen(faded(view.colours.muted, 0.8)))
    for line in lines:
        pixels = view.from_map(line)
        if len(pixels) == 1:
            painter.drawEllipse(QPointF(*pixels[0]), 2.5, 2.5)
        else:
            painter.drawPolyline(polygon(pixels))


def paint_margins(painter: QPainter, view: Viewport, credit: str, unit: Unit) -> None:
    colours = view.colours
    per_pixel = view.scale if view.schematic else view.km_per_pixel
    if view.schematic:
        length = round_down(100 * per_pixel)
        text = tr("about {minutes} min").format(minutes=amount(length))
    else:
        length, words = unit.scale_bar(100 * per_pixel)
        text = tr(words)
    left, right, y = 12, 12 + length / per_pixel, view.height - 10
    painter.setPen(pen(colours.muted, 1.4))
    painter.drawPolyline(polygon(np.array([(left, y - 5), (left, y), (right, y), (right, y - 5)])))
    set_font(painter, 11)
    haloed_text(painter, QPointF(left + 5, y - 5), text, colours.muted, colours.land)
    if not view.schematic:
        set_font(painter, 9)
        text = " · ".join(filter(None, (credit, outline.CREDIT, "GeoNames")))
        at = QPointF(view.width - painter.fontMetrics().horizontalAdvance(text) - 6, view.height - 5)
        haloed_text(painter, at, text, colours.muted, colours.land)


def _paint_outline(painter: QPainter, view: Viewport) -> None:
    if view.km_per_pixel < _FINEST_OUTLINE_KM:
        return
    west, _, east, _ = view.bounds
    detail = 1.5 * (east - west) / view.width
    painter.fillRect(view.rect, QColor(view.colours.water))
    land = path_of(map(view.pixels, outline.outline("land", view.bounds, detail)))
    painter.fillPath(land, QColor(view.colours.land))
    painter.setPen(pen(view.colours.frontier))
    for border in outline.outline("borders", view.bounds, detail):
        painter.drawPolyline(polygon(view.pixels(border)))
