"""The timeline's scrolling surface."""

import math

from PySide6.QtCore import QEvent, QPoint, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from core.editing.moves import Slot
from core.model.plan import Route
from core.model.units import clock
from gui.document.descriptions import describe_activity, describe_place, describe_route, drivers_of
from gui.document.document import Document
from gui.drawing.viewport import set_font
from gui.panels.timeline.rows import (
    BAR_HEIGHT,
    BAR_TOP,
    ROW_HEIGHT,
    Scale,
    activity_at,
    paint_now,
    paint_route,
    paint_shift,
)
from gui.text import tip, tr
from gui.widgets.icons import icon
from gui.widgets.theme import colours, faded, series_colour

_RULER = 22
_TICK_MINUTES = (5, 10, 15, 30, 60, 120, 240, 480, 1440)
_MOST_ZOOM = 40.0
_STEPS = {Qt.Key.Key_Left: (0, -1), Qt.Key.Key_Right: (0, 1), Qt.Key.Key_Up: (-1, 0), Qt.Key.Key_Down: (1, 0)}


class TimelineView(QAbstractScrollArea):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setAccessibleName(tr("Timeline"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.document = document
        self.vehicles: list[str] = []
        """The rows: the vehicles that go out, then one idle vehicle of each kind to drop stops on."""
        self._routes: dict[str, Route] = {}
        self._drivers: dict[str, str] = {}
        self._hours = (0.0, 1.0)
        self._zoom = 1.0
        self._gutter = 90
        self._slot: Slot | None = None
        self.verticalScrollBar().setSingleStep(ROW_HEIGHT // 2)
        self.horizontalScrollBar().setSingleStep(30)
        document.selection.changed.connect(self._follow_selection)
        document.opened.connect(self._forget_day)

    @property
    def scale(self) -> Scale:
        first, last = self._hours
        pace = max(1, self.viewport().width() - self._gutter) * self._zoom / (last - first)
        return Scale(first + (self.horizontalScrollBar().value() - self._gutter) / pace, pace)

    def refresh(self) -> None:
        day, plan = self.document.day, self.document.plan
        self._routes = {route.vehicle: route for route in plan.driven} if plan else {}
        idle = (
            name
            for name in reversed(day.fleet)
            if name not in self._routes and name not in day.out_of_service
        )
        spare = {day.fleet[name].id: name for name in idle}
        self.vehicles = [*self._routes, *reversed(spare.values())]
        first = min((route.on_duty for route in self._routes.values()), default=480.0)
        last = max((route.end for route in self._routes.values()), default=1020.0)
        if day.now is not None:
            first, last = min(first, day.now), max(last, day.now)
        self._hours = (first - 10, max(last, first + 60) + 15)
        self._drivers = drivers_of(day)
        titles = [*self.vehicles, *map(self._drivers.__getitem__, self.vehicles)]
        widest = max(map(self.fontMetrics().horizontalAdvance, titles), default=0)
        self._gutter = min(170, widest + 46)
        self._fit_scroll_bars()

    def zoom(self, factor: float, about: float | None = None) -> None:
        about = (self.viewport().width() + self._gutter) / 2 if about is None else about
        time = self.scale.time(about)
        self._zoom = min(_MOST_ZOOM, max(1.0, self._zoom * factor))
        self._fit_scroll_bars()
        bar, scale = self.horizontalScrollBar(), self.scale
        bar.setValue(round(bar.value() + (time - scale.time(about)) * scale.pixels_per_minute))

    def fit(self) -> None:
        self.zoom(1 / _MOST_ZOOM)

    def vehicle_at(self, position: QPoint) -> str | None:
        row = (position.y() - _RULER + self.verticalScrollBar().value()) // ROW_HEIGHT
        return self.vehicles[row] if position.y() >= _RULER and row < len(self.vehicles) else None

    def customer_at(self, position: QPoint) -> str | None:
        route, scale, x = self._routes.get(self.vehicle_at(position) or ""), self.scale, position.x()
        if route is None or x < self._gutter:
            return None
        blocks = [(scale.block(stop), stop.customer) for stop in route.stops]
        near = [
            (abs(block.center().x() - x), who)
            for block, who in blocks
            if block.left() - 3 <= x <= block.right() + 3
        ]
        return min(near)[1] if near else None

    def position_of(self, customer: str) -> QPoint:
        vehicle, number = self.document.draft.position[customer]
        return self.scale.block(self._routes[vehicle].stops[number]).center().toPoint() + QPoint(
            0, self.top_of(vehicle)
        )

    def top_of(self, vehicle: str) -> int:
        return _RULER + self.vehicles.index(vehicle) * ROW_HEIGHT - self.verticalScrollBar().value()

    def slot_at(self, position: QPoint) -> Slot | None:
        bar = self.verticalScrollBar()
        if position.y() < _RULER or position.y() > self.viewport().height() - 10:
            bar.setValue(bar.value() + (-8 if position.y() < _RULER else 8))
        if (vehicle := self.vehicle_at(position)) is None:
            return None
        stops, scale = self._routes[vehicle].stops if vehicle in self._routes else (), self.scale
        return Slot(
            vehicle,
            next((each.customer for each in stops if scale.block(each).center().x() > position.x()), None),
        )

    def show_slot(self, slot: Slot | None) -> None:
        if slot != self._slot:
            self._slot = slot
            self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        area, scale = QRectF(self.viewport().rect()), self.scale
        with QPainter(self.viewport()) as painter:
            painter.fillRect(area, QColor(colours().surface))
            self._paint_ruler(painter, area, scale)
            first = self.verticalScrollBar().value() // ROW_HEIGHT
            for name in self.vehicles[first : first + int(area.height()) // ROW_HEIGHT + 2]:
                painter.save()
                painter.setClipRect(area.adjusted(0, _RULER, 0, 0))
                painter.translate(0, self.top_of(name))
                self._paint_row(painter, area.width(), scale, name)
                painter.restore()
            if (now := self.document.day.now) is not None and scale.x(now) >= self._gutter:
                paint_now(painter, area, scale, now, _RULER)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_scroll_bars()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(1.25 ** (event.angleDelta().y() / 120), event.position().x())
        else:
            super().wheelEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        position, selection = event.position().toPoint(), self.document.selection
        customer = self.customer_at(position)
        if event.button() != Qt.MouseButton.LeftButton:
            return
        if customer and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            selection.toggle(customer)
        else:
            selection.select([customer] if customer else [], None if customer else self.vehicle_at(position))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.document.selection.select()
        elif (step := _STEPS.get(Qt.Key(event.key()))) and self.document.draft.sequences:
            self._step(*step)
        elif event.text() in ("+", "=", "-"):
            self.zoom(1 / 1.5 if event.text() == "-" else 1.5)
        else:
            super().keyPressEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().viewportEvent(event)
        QToolTip.showText(event.globalPos(), tip(self._describe(event.pos())), self)
        return True

    def _describe(self, position: QPoint) -> str:
        draft, vehicle = self.document.draft, self.vehicle_at(position)
        route, x = self._routes.get(vehicle or ""), position.x()
        activity = activity_at(self.scale, route, x) if route and x >= self._gutter else None
        on_a_pause = activity and activity.kind in ("break", "reload")
        if not on_a_pause and (customer := self.customer_at(position)):
            return describe_place(draft, customer)
        lines = (activity and describe_activity(activity), vehicle and describe_route(draft, vehicle))
        return "\n".join(filter(None, lines))

    def _step(self, down: int, right: int) -> None:
        draft, names = self.document.draft, list(self.document.draft.sequences)
        at = next(
            (draft.position[each] for each in self.document.selection.customers if each in draft.position),
            None,
        )
        row, place = (names.index(at[0]) + down, at[1] + right) if at else (0, 0)
        stops = self._routes[names[max(0, min(row, len(names) - 1))]].customers
        self.document.selection.select([stops[max(0, min(place, len(stops) - 1))]])

    def _forget_day(self) -> None:
        self._zoom = 1.0
        self.refresh()

    def _fit_scroll_bars(self) -> None:
        width, height = self.viewport().width() - self._gutter, self.viewport().height() - _RULER
        for bar, page, whole in (
            (self.horizontalScrollBar(), width, round(width * self._zoom)),
            (self.verticalScrollBar(), height, len(self.vehicles) * ROW_HEIGHT),
        ):
            bar.setPageStep(page)
            bar.setRange(0, max(0, whole - page))
        self.viewport().update()

    def _follow_selection(self) -> None:
        self.viewport().update()
        selection, position = self.document.selection, self.document.draft.position
        stops = [each for each in selection.customers if each in position]
        vehicle = position[stops[0]][0] if len(stops) == 1 else selection.vehicle
        if not self.isVisible() or vehicle is None or vehicle not in self.vehicles:
            return
        down, across, top = self.verticalScrollBar(), self.horizontalScrollBar(), self.top_of(vehicle)
        down.setValue(
            down.value() + min(0, top - _RULER) + max(0, top + ROW_HEIGHT - self.viewport().height())
        )
        if (
            len(stops) == 1
            and not self._gutter < (x := self.position_of(stops[0]).x()) < self.viewport().width()
        ):
            across.setValue(across.value() + x - self.viewport().width() // 2)

    def _paint_ruler(self, painter: QPainter, area: QRectF, scale: Scale) -> None:
        room = 58 if self._hours[1] < 1440 else 84
        step = next((each for each in _TICK_MINUTES if each * scale.pixels_per_minute >= room), None)
        step = step or math.ceil(room / scale.pixels_per_minute)
        painter.save()
        set_font(painter, 11)
        for time in range(
            math.ceil(scale.time(self._gutter) / step) * step, math.ceil(scale.time(area.width())), step
        ):
            x = round(scale.x(time))
            painter.fillRect(QRectF(x, _RULER, 1, area.height()), faded(colours().border, 0.6))
            painter.setPen(QColor(colours().muted))
            if x + room / 3 < area.width():
                painter.drawText(QRectF(x - 45, 0, 90, _RULER), Qt.AlignmentFlag.AlignCenter, clock(time))
        painter.fillRect(QRectF(0, _RULER - 1, area.width(), 1), QColor(colours().border))
        painter.restore()

    def _paint_row(self, painter: QPainter, width: float, scale: Scale, name: str) -> None:
        draft, scheme, route = self.document.draft, colours(), self._routes.get(name)
        colour = series_colour(list(draft.day.fleet).index(name))
        broken = {each.customer for each in draft.violations if each.vehicle == name}
        aimed_at = self._slot is not None and self._slot.vehicle == name
        if aimed_at or name == self.document.selection.vehicle:
            painter.fillRect(QRectF(0, 0, width, ROW_HEIGHT), faded(scheme.selection, 0.7))
        painter.fillRect(QRectF(0, ROW_HEIGHT - 1, width, 1), faded(scheme.border, 0.6))
        painter.fillRect(QRectF(8, 9, 4, ROW_HEIGHT - 19), colour if route else QColor(scheme.border))
        painter.setPen(QColor(scheme.danger if broken else scheme.text if route else scheme.muted))
        titles = list(filter(None, (name, self._drivers[name])))
        height = (ROW_HEIGHT - 13) / len(titles)
        for line, title in enumerate(titles):
            title = self.fontMetrics().elidedText(title, Qt.TextElideMode.ElideMiddle, self._gutter - 38)
            painter.drawText(
                QRectF(18, 6 + line * height, self._gutter, height), Qt.AlignmentFlag.AlignVCenter, title
            )
            painter.setPen(QColor(scheme.muted))
        if name in draft.day.locks.routes:
            icon("lock").paint(painter, self._gutter - 20, BAR_TOP + 1, 15, 15)
        lane = QRectF(self._gutter, 0, width - self._gutter, ROW_HEIGHT)
        painter.setClipRect(lane, Qt.ClipOperation.IntersectClip)
        paint_shift(painter, scale, draft.day.shift(draft.day.fleet[name]))
        if route is None:
            painter.drawText(
                lane.adjusted(10, 0, 0, 0),
                Qt.AlignmentFlag.AlignVCenter,
                tr("Stays in. Drop a stop here to send it out."),
            )
            return
        paint_route(painter, scale, draft.day, route, colour, self.document.selection.customers, broken)
        if name in draft.day.out_of_service:
            painter.setPen(QColor(scheme.danger))
            painter.setFont(self.font())
            beyond = QRectF(scale.x(route.end) + 8, BAR_TOP, width, BAR_HEIGHT)
            painter.drawText(beyond, Qt.AlignmentFlag.AlignVCenter, tr("Out of service"))
        if aimed_at and self._slot:
            ahead = [
                scale.block(each).left() - 4 for each in route.stops if each.customer == self._slot.before
            ]
            last = scale.block(route.stops[-1]).right() if route.stops else scale.x(route.end)
            x = ahead[0] if ahead else last + 2
            painter.fillRect(QRectF(x, 1, 3, ROW_HEIGHT - 3), QColor(scheme.text))
