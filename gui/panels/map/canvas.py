"""The map's surface: what it shows, and which part of it."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QResizeEvent

from core.geo.layout import lay_out, project, unproject
from core.model.distances import unit_of
from core.model.travel import Floats
from gui.document.document import Document
from gui.drawing.backdrop import paint_backdrop, paint_margins
from gui.drawing.marks import Picture, paint_plan
from gui.drawing.symbols import stamp
from gui.drawing.viewport import Layer, Viewport, pen, polygon
from gui.panels.map.paintings import Painting
from gui.text import tr
from gui.widgets.tasks import in_background
from gui.widgets.theme import colours, faded

_REACH_PIXELS = 10
_MANY_PLACES = 300
_ARROWS = {
    Qt.Key.Key_Left: (1, 0),
    Qt.Key.Key_Right: (-1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}


class MapCanvas(pg.GraphicsView):
    def __init__(self, document: Document) -> None:
        self._fitted = False
        super().__init__(background=None)
        self.setAccessibleName(tr("Map"))
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setAcceptDrops(False)
        self.setMinimumSize(240, 200)
        self.box = pg.ViewBox(lockAspect=True, enableMenu=False)
        self.box.setLimits(minXRange=0.05, maxXRange=80_000)
        self.box.sigRangeChangedManually.connect(self._moved)
        self.setCentralItem(self.box)
        self.document = document
        self.layers: list[Layer] = []
        self.picture = Picture(document.draft, lay_out(document.day))
        self.sketch: list[Floats] = []
        """Points on the flat map of a lasso, a zone or a move that is under way."""
        self._backdrop = Painting(
            self.viewport(), lambda: partial(paint_backdrop, layers=self.layers, picture=self.picture)
        )
        self._plan = Painting(self.viewport(), lambda: partial(paint_plan, picture=self.picture))
        self._tracing = False
        self._fitted = True
        document.opened.connect(self._fit_next_day)
        document.selection.changed.connect(self._follow_selection)
        document.route_lines_changed.connect(self._route_lines_changed)

    @property
    def view(self) -> Viewport:
        (left, right), (_, top) = self.box.viewRange()
        width, height = max(1, self.width()), max(1, self.height())
        return Viewport(
            left, top, (right - left) / width, width, height, colours(), self.picture.layout.schematic
        )

    def refresh(self) -> None:
        draft, before = self.document.draft, self.picture
        if draft is before.draft:
            self.viewport().update()
            return
        same_day = draft.day is before.draft.day
        same = before.draft.sequences.items() & draft.sequences.items() if same_day else ()
        self._show(
            draft=draft,
            layout=before.layout if same_day else lay_out(draft.day),
            traced={vehicle: before.traced[vehicle] for vehicle, _ in same if vehicle in before.traced},
            focus=self._focus(),
        )
        if not same_day and not np.array_equal(before.layout.points, self.picture.layout.points, True):
            self.redraw()  # The towns' names keep clear of the fans.
        if self._fitted and (not same_day and before.layout.index.keys() != self.picture.layout.index.keys()):
            self.fit()
        self._trace()

    def redraw(self) -> None:
        self._backdrop.outdate()

    def show_territories(self, shown: bool) -> None:
        self._show(territories=shown)

    def fit(self) -> None:
        points, margin = self.picture.layout.points, max(40, self.picture.fans.margin + 15)
        view = Viewport.around(points, self.width(), self.height(), colours(), False, margin)
        right, bottom = view.to_map(np.array([view.width, view.height]))
        self.box.setRange(xRange=(view.left, right), yRange=(bottom, view.top), padding=0)
        self._fitted = True
        self.viewport().update()

    def zoom(self, factor: float) -> None:
        self.box.scaleBy((1 / factor, 1 / factor))
        self._moved()

    def pan(self, right: float, down: float) -> None:
        self.box.translateBy(x=-right * self.view.scale, y=down * self.view.scale)
        self._moved()

    def point_at(self, position: QPoint) -> Floats:
        return self.view.to_map(np.array([position.x(), position.y()], dtype=float))

    def degrees_at(self, position: QPoint) -> tuple[float, float] | None:
        """The longitude and the latitude, on a real map."""
        longitude, latitude = unproject(self.point_at(position))[0].round(7).tolist()
        return None if self.view.schematic else (longitude, latitude)

    def position_of(self, place: str) -> QPoint:
        return QPointF(*self.view.from_map(self._points_of([place]))[0]).toPoint()

    def place_at(self, position: QPoint, favoured: Collection[str] = ()) -> str | None:
        """One of the `favoured` is taken before any nearer place, and also from the middle of its fan."""
        view, at, index = self.view, self.point_at(position), self.picture.layout.index
        drawn, true = (
            np.hypot(*(layout.points - at).T) / view.scale
            for layout in (self.picture.layout_in(view), self.picture.layout)
        )
        rows = np.array([index[each] for each in favoured if each in index], dtype=int)
        near = rows[(drawn[rows] <= _REACH_PIXELS) | (true[rows] <= _REACH_PIXELS / 2)]
        if not len(near):
            near = np.flatnonzero(drawn <= _REACH_PIXELS)
        return list(index)[near[drawn[near].argmin()]] if len(near) else None

    def drawBackground(self, painter: QPainter, _: QRectF) -> None:
        view = self.view
        painter.save()
        painter.resetTransform()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._backdrop.draw(painter, view)
        self._plan.draw(painter, view, slow=len(self.picture.layout.index) > _MANY_PLACES)
        pixels = view.from_map(self._points_of(self.document.selection.customers))
        stamp(painter, view, pixels, "selected", small=len(pixels) > 100)
        if self.sketch:
            painter.setPen(pen(view.colours.accent, 1.5, Qt.PenStyle.DashLine))
            painter.setBrush(faded(view.colours.accent, 0.12))
            painter.drawPolygon(polygon(view.from_map(np.array(self.sketch))))
        paint_margins(painter, view, self.document.route_lines.credit, unit_of(self.document.day))
        painter.restore()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self._fitted:
            self.fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := _ARROWS.get(Qt.Key(event.key())):
            self.pan(60 * step[0], 60 * step[1])
        elif event.text() in ("+", "=", "-"):
            self.zoom(1 / 1.5 if event.text() == "-" else 1.5)
        else:
            event.ignore()

    def _show(self, **changes: object) -> None:
        self.picture = replace(self.picture, **changes)  # type: ignore[arg-type]
        self._plan.outdate()

    def _moved(self) -> None:
        self._fitted = False
        self.viewport().update()

    def _fit_next_day(self) -> None:
        self._plan.discard()
        self.refresh()
        self.fit()

    def _points_of(self, places: Sequence[str]) -> Floats:
        layout = self.picture.layout_in(self.view)
        return layout.of([place for place in places if place in layout.index])

    def _focus(self) -> frozenset[str]:
        selection, position = self.document.selection, self.document.draft.position
        vehicles = {
            selection.vehicle,
            *(position[each][0] for each in selection.customers if each in position),
        }
        return frozenset(vehicle for vehicle in self.document.draft.sequences if vehicle in vehicles)

    def _follow_selection(self) -> None:
        if (focus := self._focus()) != self.picture.focus:
            self._show(focus=focus)
        self.viewport().update()
        view = self.view
        pixels = view.from_map(self._points_of(self.document.selection.customers))
        if len(pixels) == 1 and np.isfinite(pixels).all() and not view.shows(pixels, 0).any():
            self.pan(view.width / 2 - pixels[0, 0], view.height / 2 - pixels[0, 1])

    def _route_lines_changed(self) -> None:
        self._show(traced={})
        self._trace()

    def _trace(self) -> None:
        """Follow the roads in the background. Until that is done, routes are drawn straight."""
        draft, route_lines = self.picture.draft, self.document.route_lines
        wanted = [route for route in self.picture.routes if route.vehicle not in self.picture.traced]
        if self._tracing or not wanted or route_lines.is_straight or self.document.solving:
            return

        def done(lines: dict[str, Floats]) -> None:
            self._tracing = False
            if draft is self.picture.draft and route_lines is self.document.route_lines:
                self._show(traced={**self.picture.traced, **lines})
            self._trace()

        self._tracing = True
        in_background(
            self, lambda: {each.vehicle: project(route_lines.line(draft.day, each)) for each in wanted}, done
        )
