"""The names of towns on the map."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from core.geo.gazetteer import gazetteer, name_key
from core.model.travel import Floats
from gui.drawing.marks import Picture
from gui.drawing.viewport import Viewport, set_font
from gui.widgets.theme import faded

_PIXELS_PER_TOWN, _HEIGHT = 11_000, 14
_SUBURB_KM = 2.0
_MOST_AVOIDED = 300
"""Among more marks than this, names would find no room."""


class _Label(NamedTuple):
    name: str
    x: float
    y: float
    clearance: float
    """In pixels: the radius of the marks that stand on the town."""
    radius_km: float = 0.0

    def areas(self, width: float) -> list[QRectF]:
        """Below the town, or else to its right, to its left or above it."""
        across, down = self.clearance + width / 2 + 2, self.clearance + _HEIGHT / 2
        sides = (0, down), (across, 0), (-across, 0), (0, -down)
        return [QRectF(self.x + x - width / 2, self.y + y - _HEIGHT / 2, width, _HEIGHT) for x, y in sides]

    def is_part_of(self, town: "_Label", view: Viewport) -> bool:
        km = math.hypot(self.x - town.x, self.y - town.y) * view.km_per_pixel
        return km < town.radius_km + _SUBURB_KM


def paint_town_names(painter: QPainter, view: Viewport, picture: Picture | None) -> None:
    """The towns that the day's rough places name come first, and then the largest."""
    set_font(painter, 11)
    room = int(view.width * view.height / _PIXELS_PER_TOWN)
    # On a road map, an approximate place stands in some street, which may be far from its town's middle.
    own = _own_towns(view, picture)[:room] if picture and not picture.draft.day.road_map else []
    names = {name_key(label.name) for label in own}
    others = [label for label in _largest_towns(view, 4 * room) if name_key(label.name) not in names]
    marks = view.from_map(picture.layout_in(view).points) if picture else np.empty((0, 2))
    marks = marks[view.shows(marks)]
    taken: list[QRectF] = []
    unnamed: list[_Label] = []
    for number, label in enumerate([*own, *others]):
        is_own = number < len(own)
        areas = label.areas(painter.fontMetrics().horizontalAdvance(label.name))
        free = [area for area in areas if view.rect.contains(area) and not any(map(area.intersects, taken))]
        clear = [area for area in free if not _hides(marks, area)]
        # A name goes aside only to avoid the marks, and that of a suburb would be taken for its town's.
        is_wanted = is_own or (areas[0] in free and not any(label.is_part_of(town, view) for town in unnamed))
        if not (clear and is_wanted):
            unnamed.append(label)
            continue
        painter.setPen(faded(view.colours.text, 0.8) if is_own else faded(view.colours.muted, 0.85))
        painter.drawText(clear[0], Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, label.name)
        taken.append(clear[0].adjusted(-6, -4, 6, 4) if is_own else clear[0].adjusted(-26, -18, 26, 18))
        if len(taken) >= room:
            break


def _hides(marks: Floats, area: QRectF) -> bool:
    if len(marks) > _MOST_AVOIDED:
        return False
    apart = np.abs(marks - (area.center().x(), area.center().y()))
    return bool((apart < (area.width() / 2 + 5, area.height() / 2 + 4)).all(axis=1).any())


def _largest_towns(view: Viewport, most: int) -> list[_Label]:
    towns = gazetteer().within(*view.bounds, most=most)
    pixels = view.pixels(np.array([(town.longitude, town.latitude) for town in towns])).tolist()
    return [_Label(town.name, x, y, 8, town.radius_km) for town, (x, y) in zip(towns, pixels, strict=True)]


def _own_towns(view: Viewport, picture: Picture) -> list[_Label]:
    """Each at its largest fan. The town with most places comes first."""
    pixels, fans = view.from_map(picture.layout.points), picture.fans
    radii, shown = fans.radii * fans.step_pixels(view.scale), view.shows(pixels)
    stacks: Counter[_Label] = Counter()
    for name, row in picture.layout.index.items():
        if shown[row] and (place := picture.draft.day.place[name]).approximate and place.town:
            x, y = pixels[row].tolist()
            stacks[_Label(" ".join(place.town.split())[:40], x, y, radii[row] + 11)] += 1
    labels: dict[str, _Label] = {}
    for label, _ in stacks.most_common():
        labels.setdefault(name_key(label.name), label)
    return list(labels.values())
