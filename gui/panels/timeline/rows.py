"""Painting one vehicle's row of the timeline."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from itertools import groupby, pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from core.model.activities import Activity, activities_of
from core.model.day import Day
from core.model.plan import Route, Stop
from core.model.stop_checking import SLACK
from core.model.units import clock
from core.notation.windows import windows_under
from core.offers.terms import offer_at
from gui.document.descriptions import town_of
from gui.drawing.viewport import pen, set_font
from gui.panels.timeline.bars import paint_bar
from gui.widgets.theme import colours, faded

ROW_HEIGHT = 46
BAR_TOP, BAR_HEIGHT = 14, 17
NARROWEST_STOP = 5
_LANE_TOP, _LANE_PITCH, _LANES = 33, 4, 3
_BLOCKS = ("break", "reload")
_FAR = 10_000.0


@dataclass(frozen=True)
class Scale:
    """`origin` is the time at x = 0."""

    origin: float
    pixels_per_minute: float

    def x(self, time: float) -> float:
        return max(-_FAR, min(_FAR, (time - self.origin) * self.pixels_per_minute))

    def time(self, x: float) -> float:
        return self.origin + x / self.pixels_per_minute

    def span(self, start: float, end: float, top: float, height: float, least: float = 0.0) -> QRectF:
        return QRectF(self.x(start), top, max(least, self.x(end) - self.x(start)), height)

    def bar(self, activity: Activity) -> QRectF:
        least = NARROWEST_STOP if activity.kind in _BLOCKS else 0
        return self.span(activity.start, activity.end, BAR_TOP, BAR_HEIGHT, least)

    def block(self, stop: Stop) -> QRectF:
        return self.span(stop.start, stop.departure, BAR_TOP, BAR_HEIGHT, NARROWEST_STOP)


def paint_shift(painter: QPainter, scale: Scale, shift: tuple[float, float]) -> None:
    for start, end in ((-_FAR, shift[0]), (shift[1], float("inf"))):
        painter.fillRect(scale.span(start, end, 0, ROW_HEIGHT), faded(colours().muted, 0.1))


def paint_now(painter: QPainter, area: QRectF, scale: Scale, now: float, ruler: int) -> None:
    """A line through all rows, with the time at its head."""
    scheme, x, text = colours(), round(scale.x(now)), clock(now)
    set_font(painter, 11, bold=True)
    half = painter.fontMetrics().horizontalAdvance(text) / 2 + 5
    flag = QRectF(x - half, 3, 2 * half, ruler - 5)
    for part in (QRectF(x - 1, ruler - 2, 2, area.height()), flag):
        painter.fillRect(part, QColor(scheme.accent))
    painter.setPen(QColor(scheme.on_accent))
    painter.drawText(flag, Qt.AlignmentFlag.AlignCenter, text)


def activity_at(scale: Scale, route: Route, x: float) -> Activity | None:
    """A break or a reload is found even where it is too short to see."""
    found = [each for each in activities_of(route) if (bar := scale.bar(each)).left() <= x <= bar.right()]
    return max(found, key=lambda each: each.kind in _BLOCKS, default=None)


def paint_route(
    painter: QPainter,
    scale: Scale,
    day: Day,
    route: Route,
    colour: QColor,
    chosen: Collection[str],
    broken: Collection[str],
) -> None:
    scheme = colours()
    _paint_between_stops(painter, scale, route, colour)
    _paint_towns(painter, scale, day, route)
    partners = {each for customer in chosen for each in day.chain(customer)} if day.drop_of else set()
    set_font(painter, 10, bold=True)
    shown = painter.clipBoundingRect()
    # The windows that matter go on top.
    for number, stop in sorted(
        enumerate(route.stops),
        key=lambda each: (each[1].customer in chosen, each[1].extension + each[1].advance > 0),
    ):
        _paint_windows(painter, scale, day, stop, number, colour, stop.customer in chosen)
    for number, stop in enumerate(route.stops):
        block = scale.block(stop)
        if block.right() < shown.left() or block.left() > shown.right():
            continue
        late = day.lateness(day.customer[stop.customer], stop.start) if day.is_under_way else 0.0
        is_late = late > SLACK and not stop.done
        ink = QColor(scheme.danger) if is_late or stop.customer in broken else colour
        painter.fillRect(block.adjusted(0, 0, -1, 0), QColor(scheme.faint) if stop.done else ink)
        if is_late:
            paint_bar(painter, "late", scale.span(stop.start - late, stop.start, _LANE_TOP, 4, 3), ink)
        if offer_at(day, stop).minutes:
            painter.fillRect(
                QRectF(block.left(), block.top() - 3, block.width() - 1, 3), QColor(scheme.offer)
            )
        if stop.customer in day.locked_vehicle:
            painter.fillRect(
                QRectF(block.left(), block.bottom() - 3, block.width() - 1, 3), QColor(scheme.text)
            )
        if block.width() >= (9 if number < 9 else 15):
            painter.setPen(QColor(scheme.text if stop.done else scheme.surface))
            painter.drawText(block.adjusted(0, 0, -1, 0), Qt.AlignmentFlag.AlignCenter, str(number + 1))
        if stop.customer in chosen or stop.customer in partners:
            style = Qt.PenStyle.SolidLine if stop.customer in chosen else Qt.PenStyle.DotLine
            painter.setPen(pen(scheme.text, 2, style))
            painter.drawRect(block.adjusted(-1, -1, 0, 1))


def _paint_towns(painter: QPainter, scale: Scale, day: Day, route: Route) -> None:
    """Over the first of each run of stops in one town, as far as there is room."""
    runs = groupby(route.stops, key=lambda stop: town_of(day.customer[stop.customer]))
    starts = [(town, scale.x(next(stops).start)) for town, stops in runs]
    set_font(painter, 10)
    painter.setPen(QColor(colours().muted))
    for (town, left), (_, right) in pairwise([*starts, ("", _FAR)]):
        left = max(left, painter.clipBoundingRect().left() + 2)
        text = painter.fontMetrics().elidedText(town, Qt.TextElideMode.ElideRight, int(right - left - 4))
        if text == town or len(text) > 3:
            painter.drawText(QPointF(left, BAR_TOP - 4), text)


def _paint_between_stops(painter: QPainter, scale: Scale, route: Route, colour: QColor) -> None:
    if route.overtime:
        paint_bar(
            painter, "overtime", scale.span(route.end - route.overtime, route.end, 0, ROW_HEIGHT - 1), colour
        )
    if route.on_duty < route.departure:
        paint_bar(painter, "standby", scale.span(route.on_duty, route.departure, BAR_TOP, BAR_HEIGHT), colour)
    for activity in sorted(activities_of(route), key=lambda each: each.kind in _BLOCKS):
        if activity.kind != "service":
            paint_bar(painter, activity.kind, scale.bar(activity), colour)


def _paint_windows(
    painter: QPainter, scale: Scale, day: Day, stop: Stop, number: int, colour: QColor, chosen: bool
) -> None:
    """Thin lines under the bar, in one of a few lanes so that neighbours' windows stay apart."""
    customer, offer = day.customer[stop.customer], offer_at(day, stop)
    if customer.windows == [(0, math.inf)]:
        return
    top = _LANE_TOP + _LANE_PITCH * (number % _LANES)
    amber, grey = (
        QColor(colours().offer),
        QColor(colours().muted if chosen or offer.minutes else colours().faint),
    )
    parts = [(scale.span(*window, top, 2, least=2), grey, faded(colour, 0.16)) for window in customer.windows]
    if offer.minutes:
        moved = windows_under(customer, offer)
        bought = (moved[0][0], customer.opens) if offer.advance else (customer.closes, moved[-1][1])
        parts.append((scale.span(*bought, top - 1, 4, least=3), amber, faded(amber, 0.3)))
    for part, _, tint in parts if chosen else ():
        painter.fillRect(QRectF(part.left(), 0, part.width(), ROW_HEIGHT), tint)
    for part, ink, _ in parts:
        painter.fillRect(part, ink)
    painter.setPen(pen(amber if offer.minutes else grey))
    tie = int(scale.x(stop.start))
    painter.drawLine(QLineF(tie, BAR_TOP + BAR_HEIGHT, tie, top))
