"""Painting a day and its plan on the map."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from core.editing.draft import Draft
from core.geo.layout import MapLayout, project
from core.geo.route_lines import places_on
from core.geo.zones import lines_of, territory
from core.model.plan import Route
from core.model.travel import Floats
from gui.drawing.fans import Fans, paint_fans
from gui.drawing.rule_marks import first_reload, later_trip_pen, paint_pairs, paint_pickups, paint_urgent
from gui.drawing.symbols import Mark, stamp
from gui.drawing.viewport import Viewport, haloed_text, path_of, pen, polygon, set_font
from gui.widgets.theme import Colours, faded, series_colour

_PIXELS_PER_NUMBER = 2200
_PIXELS_PER_ARROW = 90
_NUMBER_DIAMETER = 15


@dataclass(frozen=True)
class Picture:
    draft: Draft
    layout: MapLayout
    traced: Mapping[str, Floats] = field(default_factory=dict)
    """Lines along the roads on the flat map, by vehicle. Other routes are drawn straight."""
    focus: Collection[str] = ()
    """The vehicles that stand out, if any."""
    territories: bool = False

    @property
    def routes(self) -> tuple[Route, ...]:
        return self.draft.plan.routes if self.draft.plan else ()

    @cached_property
    def fans(self) -> Fans:
        """A depot stays in the middle of its fan, and the stops go round it as they are driven."""
        day, visits = self.draft.day, [stop for route in self.routes for stop in route.customers]
        rank = {depot.id: -1 for depot in day.depots} | {stop: number for number, stop in enumerate(visits)}
        return Fans.of(
            self.layout.points, np.array([rank.get(each, len(visits)) for each in self.layout.index])
        )

    def layout_in(self, view: Viewport) -> MapLayout:
        """Where the places are drawn."""
        return replace(self.layout, points=self.fans.spread(self.layout.points, view.scale))

    def of_route(self, route: Route) -> "Picture":
        places = list(dict.fromkeys(place.id for place in places_on(self.draft.day, route)))
        index = {place: row for row, place in enumerate(places)}
        return replace(self, layout=replace(self.layout, index=index, points=self.layout.of(places)))

    def line(self, route: Route) -> Floats:
        line = self.traced.get(route.vehicle)
        if line is None:
            line = self.layout.of([place.id for place in places_on(self.draft.day, route)])
        return line[np.isfinite(line).all(axis=1)]

    def colour(self, route: Route, colours: Colours) -> QColor:
        return series_colour(list(self.draft.day.fleet).index(route.vehicle), colours)


def paint_plan(painter: QPainter, view: Viewport, picture: Picture) -> None:
    paint_fans(painter, view, picture.fans, picture.layout.points)
    picture = replace(picture, layout=picture.layout_in(view))
    day, layout = picture.draft.day, picture.layout
    roomy = view.shows(view.from_map(layout.points)).sum() * _PIXELS_PER_NUMBER < view.width * view.height
    names = [] if view.schematic else _paint_zones(painter, view, picture)
    ahead = [route for route in picture.routes if not picture.focus or route.vehicle in picture.focus]
    behind = [route for route in picture.routes if picture.focus and route.vehicle not in picture.focus]
    for route in picture.routes if picture.territories else ():
        _paint_territory(painter, view, picture, route)
    painter.setOpacity(0.25)
    for route in behind:
        _paint_line(painter, view, picture, route, 1.0, arrows=False)
        _paint_stops(painter, view, picture, route, numbered=False)
    painter.setOpacity(1.0)
    detailed = bool(roomy or (picture.focus and len(ahead) <= 3))
    for route in ahead:
        _paint_line(painter, view, picture, route, 2.0 if detailed else 1.0, arrows=detailed)
    plan = picture.draft.plan
    unplanned = [each for each in day.customer if each not in picture.draft.position]
    in_detail = [each for route in ahead for each in route.customers] if detailed else []
    paint_pairs(painter, view, day, layout, [*(unplanned if roomy else ()), *in_detail])
    for route in ahead:
        _paint_stops(painter, view, picture, route, numbered=detailed)
    left_out = plan.unserved if plan else ()
    marks: dict[Mark, list[str]] = {
        "order": [] if plan else list(day.customer),
        "optional": [order.customer for order in left_out if not order.required],
        "unserved": [order.customer for order in left_out if order.required],
        "depot": [depot.id for depot in day.depots],
    }
    for mark, places in marks.items():
        stamp(painter, view, view.from_map(layout.of(places)), mark, small=not roomy)
    paint_pickups(painter, view, day, layout, in_detail, small=False)
    paint_pickups(painter, view, day, layout, unplanned, small=not roomy)
    paint_urgent(painter, view, day, layout, unplanned, small=not roomy)  # Once served, it matters no more.
    set_font(painter, 12, bold=True)
    for at, name in names:
        haloed_text(painter, at, name[:40], view.colours.text, view.colours.land)


def paint_route_alone(painter: QPainter, view: Viewport, picture: Picture, route: Route) -> None:
    """`picture` is of that route alone."""
    paint_fans(painter, view, picture.fans, picture.layout.points)
    picture = replace(picture, layout=picture.layout_in(view))
    _paint_line(painter, view, picture, route, 2.0, arrows=True)
    day = picture.draft.day
    depots = [place.id for place in places_on(day, route) if place.id not in day.customer]
    stamp(painter, view, view.from_map(picture.layout.of(depots)), "depot", small=False)
    paint_pairs(painter, view, day, picture.layout, route.customers)
    _paint_stops(painter, view, picture, route, numbered=True)
    paint_pickups(painter, view, day, picture.layout, route.customers, small=False)


def _paint_zones(painter: QPainter, view: Viewport, picture: Picture) -> list[tuple[QPointF, str]]:
    """Returns the zones' names and where they go, to be painted over the routes."""
    names = []
    for zone in picture.draft.day.zones:
        rings = [view.from_map(project(ring)) for ring in lines_of(zone.outline)]
        if rings:
            painter.setPen(pen(view.colours.muted, 1.5, Qt.PenStyle.DashLine))
            painter.setBrush(faded(view.colours.accent, 0.08))
            painter.drawPath(path_of(rings))
            x, y = rings[0][rings[0][:, 1].argmin()]
            names.append((QPointF(x, y - 5), zone.name))
    return names


def _paint_territory(painter: QPainter, view: Viewport, picture: Picture, route: Route) -> None:
    pixels = view.from_map(picture.layout.of(route.customers))
    colour = picture.colour(route, view.colours)
    painter.setPen(pen(faded(colour, 0.4)))
    painter.setBrush(faded(colour, 0.13))
    painter.drawPolygon(polygon(territory(pixels[np.isfinite(pixels).all(axis=1)], 13)))


def _paint_line(
    painter: QPainter, view: Viewport, picture: Picture, route: Route, width: float, arrows: bool
) -> None:
    line = picture.line(route)
    if len(line) < 2:
        return
    turn = first_reload(line) if route.reloads else len(line) - 1
    first, later = (_thinned(view.from_map(part)) for part in (line[: turn + 1], line[turn:]))
    colour = picture.colour(route, view.colours)
    painter.setPen(pen(colour, width))
    # Qt strokes separate segments many times faster than one line that crosses itself.
    painter.drawLines(polygon(np.repeat(first, 2, axis=0)[1:-1]).toList())
    painter.setPen(later_trip_pen(colour, width))
    if len(later) > 1:
        painter.drawPolyline(polygon(later))
    pixels = np.concatenate([first, later[1:]])
    if arrows:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        for arrow in _arrows(view, pixels, straight=route.vehicle not in picture.traced):
            painter.drawPolygon(polygon(arrow))


def _thinned(pixels: Floats) -> Floats:
    """Without the points that lie too close to the one before to be seen."""
    if len(pixels) < 2:
        return pixels
    moved = np.abs(np.diff(np.floor(pixels / 2), axis=0)).sum(axis=1) > 0
    return pixels[np.concatenate([[True], moved[:-1], [True]])]


def _arrows(view: Viewport, pixels: Floats, straight: bool) -> Floats:
    """Triangles that point along a line: one on each straight leg with room, or evenly along a road."""
    steps = np.diff(pixels, axis=0)
    lengths = np.hypot(*steps.T)
    ends = np.cumsum(lengths)
    if straight:
        along = (ends - lengths / 2)[lengths > 34]
    else:
        along = np.arange(_PIXELS_PER_ARROW / 2, ends[-1], _PIXELS_PER_ARROW)
    leg = np.searchsorted(ends, along)
    forward = steps[leg] / lengths[leg, None]
    at = pixels[leg + 1] - forward * (ends[leg] - along)[:, None]
    across = forward[:, ::-1] * (4, -4)
    return np.stack([at + 5 * forward, at - 4 * forward + across, at - 4 * forward - across], 1)[
        view.shows(at)
    ]


def _paint_stops(painter: QPainter, view: Viewport, picture: Picture, route: Route, numbered: bool) -> None:
    pixels = view.from_map(picture.layout.of(route.customers))
    colour = picture.colour(route, view.colours).name()
    offered = np.array([stop.extension + stop.advance > 0 for stop in route.stops])
    large = _with_room(view, pixels, offered) if numbered else np.zeros(len(pixels), dtype=bool)
    for rows, small in ((~large, True), (large, False)):
        stamp(painter, view, pixels[rows & offered], "offer", small)
        stamp(painter, view, pixels[rows], "stop", small, colour)
    if large.any():
        set_font(painter, 10, bold=True)
        painter.setPen(QColor(view.colours.surface))
    for row in np.flatnonzero(large).tolist():
        x, y = pixels[row].round()
        painter.drawText(QRectF(x - 10, y - 8, 20, 16), Qt.AlignmentFlag.AlignCenter, str(row + 1))


def _with_room(view: Viewport, pixels: Floats, favoured: np.ndarray) -> np.ndarray:
    """The stops whose numbers can be shown without covering each other. The rest wait for a closer view."""
    chosen, waiting = np.zeros(len(pixels), dtype=bool), view.shows(pixels)
    for row in np.argsort(~favoured, kind="stable"):
        if waiting[row]:
            chosen[row] = True
            waiting &= np.hypot(*(pixels - pixels[row]).T) >= _NUMBER_DIAMETER
    return chosen
