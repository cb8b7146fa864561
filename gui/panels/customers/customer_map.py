"""The listed customers on a map. A click picks one, or places the one that is being placed."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QWidget

from core.geo.layout import project, unproject
from core.geo.route_lines import RouteLines
from core.model.distances import KM
from core.model.travel import Floats
from core.store.customers import SearchHit
from gui.drawing.backdrop import paint_backdrop, paint_margins
from gui.drawing.fans import Fans, paint_fans
from gui.drawing.roads import paint_roads
from gui.drawing.symbols import stamp
from gui.drawing.viewport import Viewport
from gui.text import tip, tr
from gui.widgets.theme import colours

_REACH_PIXELS, _MANY = 10, 300
_CLOSEST, _FANS_OPEN, _FARTHEST = 0.0001, 0.06, 100.0
"""In units of the flat map for a pixel. Further out, fans shrink with the map, or they would overlap."""


class CustomerMap(QWidget):
    picked = Signal(str)
    placed = Signal(float, float)
    """A longitude and a latitude."""
    placing_cancelled = Signal()

    def __init__(self) -> None:
        super().__init__(mouseTracking=True)
        self.setAccessibleName(tr("Map of the customers"))
        self.setMinimumSize(200, 200)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.roads, self.unit = RouteLines(), KM
        self._hits: list[SearchHit] = []
        self._points: Floats = np.empty((0, 2))
        self._rough = np.empty(0, dtype=bool)
        self._selected: list[int] = []
        self._fans = Fans.of(self._points)
        self._is_placing, self._is_fitted = False, True
        self._pressed: tuple[QPointF, Viewport] | None = None
        self._is_dragging = False
        self._view = Viewport.around(self._points, 200, 200, colours(), False)

    def show_customers(self, hits: Sequence[SearchHit], fit: bool) -> None:
        self._hits = [each for each in hits if each.latitude is not None]
        degrees = np.array([(each.longitude, each.latitude) for each in self._hits], dtype=float)
        self._points, self._selected = project(degrees.reshape(-1, 2)), []
        self._fans = Fans.of(self._points)
        self._rough = np.array([each.precision == "rough" for each in self._hits], dtype=bool)
        if fit and self._hits:
            self.fit()
        self.update()

    def select(self, accounts: Sequence[str]) -> None:
        wanted = set(accounts)
        self._selected = [number for number, each in enumerate(self._hits) if each.account in wanted]
        pixels = self._pixels()[self._selected]
        if len(pixels) == 1 and not self._view.shows(pixels, -_REACH_PIXELS).any():
            self._pan(self._view, self._view.rect.center() - QPointF(*pixels[0]))
        self.update()

    def set_placing(self, is_placing: bool) -> None:
        self._is_placing = is_placing
        self.setCursor(Qt.CursorShape.CrossCursor if is_placing else Qt.CursorShape.ArrowCursor)
        if is_placing:
            self.setFocus()

    def fit(self) -> None:
        self._view = Viewport.around(self._points, self.width(), self.height(), colours(), False)
        self._is_fitted = True
        self.update()

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        view = self._view
        if about is None:
            chosen = self._pixels()[self._selected]
            about = QPointF(*chosen[0]) if len(chosen) == 1 else view.rect.center()
        x, y = view.to_map(np.array(about.toTuple()))
        scale = min(_FARTHEST, max(_CLOSEST, view.scale / factor))
        self._view = replace(view, scale=scale, left=x - about.x() * scale, top=y + about.y() * scale)
        self._is_fitted = False
        self.update()

    def position_of(self, account: str) -> QPointF:
        return QPointF(*self._pixels()[[each.account for each in self._hits].index(account)])

    def paintEvent(self, event: QPaintEvent) -> None:
        view, pixels, small = replace(self._view, colours=colours()), self._pixels(), len(self._hits) > _MANY
        streets, names = self.roads.streets, self.roads.street_names
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_backdrop(
                painter, view, [partial(paint_roads, streets=streets, names=names)] if streets else []
            )
            if not small and view.scale <= _FANS_OPEN:
                paint_fans(painter, view, self._fans, self._points)
            for shown, colour in ((self._rough, view.colours.offer), (~self._rough, view.colours.accent)):
                stamp(
                    painter,
                    view,
                    _distinct(pixels[shown & view.shows(pixels)]),
                    "order",
                    small or view.scale > _FANS_OPEN,
                    colour,
                )
            stamp(painter, view, pixels[self._selected], "selected", small=len(self._selected) > 20)
            paint_margins(painter, view, self.roads.credit, self.unit)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._view = replace(self._view, width=self.width(), height=self.height())
        if self._is_fitted:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.003 ** event.angleDelta().y(), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._is_placing and event.key() == Qt.Key.Key_Escape:
            self.placing_cancelled.emit()
        else:
            event.ignore()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed, self._is_dragging = (event.position(), self._view), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            hit = self._hit_at(event.position())
            self.setToolTip(tip(f"{hit.name or hit.account}\n{hit.address}".strip()) if hit else "")
            return
        start, view = self._pressed
        self._is_dragging |= (event.position() - start).manhattanLength() >= QApplication.startDragDistance()
        if self._is_dragging:
            self._pan(view, event.position() - start)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        is_click, self._pressed = self._pressed and not self._is_dragging, None
        if is_click and self._is_placing:
            longitude, latitude = unproject(self._view.to_map(np.array(event.position().toTuple())))[0]
            self.placed.emit(round((longitude + 180) % 360 - 180, 6), round(latitude, 6))
        elif is_click and (hit := self._hit_at(event.position())):
            self.picked.emit(hit.account)

    def _pan(self, view: Viewport, by: QPointF) -> None:
        self._view = replace(view, left=view.left - by.x() * view.scale, top=view.top + by.y() * view.scale)
        self._is_fitted = False
        self.update()

    def _pixels(self) -> Floats:
        return self._view.from_map(self._fans.spread(self._points, min(self._view.scale, _FANS_OPEN)))

    def _hit_at(self, position: QPointF) -> SearchHit | None:
        distances = np.hypot(*(self._pixels() - np.array(position.toTuple())).T)
        return self._hits[distances.argmin()] if (distances <= _REACH_PIXELS).any() else None


def _distinct(pixels: Floats) -> Floats:
    """One of the dots that would hide each other, as there may be 20,000."""
    x, y = (pixels // 3).astype(int).T
    return pixels[np.unique(x * 100_000 + y, return_index=True)[1]]
