"""What the pointer does on the map."""

from typing import Literal

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QToolTip

from core.editing.rows import with_place_at
from core.geo.layout import unproject
from core.geo.zones import inside
from gui.document.descriptions import describe_place
from gui.panels.map.canvas import MapCanvas
from gui.text import tip, tr

Tool = Literal["select", "lasso", "move", "zone"]


class MapTools(QObject):
    zone_drawn = Signal(object)
    cancelled = Signal()

    def __init__(self, canvas: MapCanvas) -> None:
        super().__init__(canvas)
        self.tool: Tool = "select"
        self._canvas, self._document = canvas, canvas.document
        self._pressed: QPoint | None = None
        self._last = QPoint()
        self._dragged = False
        self._gesture: Literal["pan", "lasso", "move"] = "pan"
        self._held: str | None = None
        canvas.viewport().installEventFilter(self)
        canvas.installEventFilter(self)

    def choose(self, tool: Tool) -> None:
        self.tool, self._pressed = tool, None
        self._sketch([])
        self._canvas.viewport().setCursor(
            Qt.CursorShape.ArrowCursor if tool == "select" else Qt.CursorShape.CrossCursor
        )

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QKeyEvent) and kind == QEvent.Type.KeyPress:
            return self._key(event)
        if isinstance(event, QHelpEvent):
            place = self._canvas.place_at(event.pos())
            text = describe_place(self._document.draft, place) if place else ""
            QToolTip.showText(event.globalPos(), tip(text), self._canvas)
            return True
        if not isinstance(event, QMouseEvent):
            return False
        if kind == QEvent.Type.MouseMove:
            self._move(event.position().toPoint())
        elif event.button() == Qt.MouseButton.RightButton:
            pass
        elif kind == QEvent.Type.MouseButtonPress:
            self._press(event)
        elif kind == QEvent.Type.MouseButtonRelease:
            self._release(event)
        elif self.tool == "zone":
            self._finish_zone()
        return True

    def _key(self, event: QKeyEvent) -> bool:
        if event.key() == Qt.Key.Key_Escape:
            if self.tool == "select":
                self._document.selection.select()
            self.cancelled.emit()
        elif self.tool == "zone" and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._finish_zone()
        else:
            return False
        return True

    def _press(self, event: QMouseEvent) -> None:
        self._pressed = self._last = event.position().toPoint()
        favoured = self._document.selection.customers if self.tool == "move" else ()
        self._dragged, self._held = False, self._canvas.place_at(self._pressed, favoured)
        shift = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if self.tool == "lasso" or (self.tool == "select" and shift):
            self._gesture = "lasso"
        else:
            self._gesture = "move" if self.tool == "move" and self._held else "pan"

    def _move(self, position: QPoint) -> None:
        canvas = self._canvas
        if not QApplication.mouseButtons():
            self._pressed = None
        if self._pressed is None:
            if self.tool == "zone" and canvas.sketch:
                self._sketch([*canvas.sketch[:-1], canvas.point_at(position)])
            return
        self._dragged |= (position - self._pressed).manhattanLength() > 4
        if not self._dragged:
            return
        if self._gesture == "pan":
            canvas.pan(position.x() - self._last.x(), position.y() - self._last.y())
        else:
            drawn = canvas.sketch if self._gesture == "lasso" else []
            self._sketch([*(drawn or [canvas.point_at(self._pressed)]), canvas.point_at(position)])
        self._last = position

    def _release(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            return
        self._pressed = None
        point = self._canvas.point_at(event.position().toPoint())
        adding = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        if not self._dragged and self.tool == "zone":
            # The last point of the sketch follows the pointer.
            self._sketch([*self._canvas.sketch[:-1], point, point])
        elif not self._dragged:
            self._click(adding)
        elif self._gesture == "lasso":
            self._close_lasso(adding)
        elif self._gesture == "move" and self._held:
            self._sketch([])
            self._put(self._held, *unproject(point)[0].tolist())

    def _click(self, adding: bool) -> None:
        selection = self._document.selection
        if self._held is None or self._held not in self._document.day.customer:
            selection.select(selection.customers if adding else ())
        elif adding:
            selection.toggle(self._held)
        else:
            selection.select([self._held])

    def _close_lasso(self, adding: bool) -> None:
        layout, selection = self._canvas.picture.layout_in(self._canvas.view), self._document.selection
        places = list(layout.index)
        caught = [places[row] for row in inside(np.array(self._canvas.sketch), layout.points)]
        self._sketch([])
        kept = selection.customers if adding else ()
        selection.select([*kept, *(each for each in caught if each in self._document.day.customer)])

    def _put(self, place: str, longitude: float, latitude: float) -> None:
        document = self._document
        moved = document.edit_day(
            tr("Correct a position"), with_place_at(document.day, place, longitude, latitude)
        )
        if moved and document.day.travel_source == "table":
            document.notify(tr("The position has changed. Travel times still come from your table."))

    def _finish_zone(self) -> None:
        corners = np.array(self._canvas.sketch[:-1]).reshape(-1, 2)
        self.cancelled.emit()
        self.zone_drawn.emit(unproject(corners))

    def _sketch(self, points: list[np.ndarray]) -> None:
        self._canvas.sketch = points
        self._canvas.viewport().update()
