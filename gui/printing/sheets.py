"""A sheet for each driver, on paper or as a PDF: a small map, the stops, their codes and the loading list."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import segno
from PySide6.QtCore import QEventLoop, QMarginsF, QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QFont,
    QImage,
    QPagedPaintDevice,
    QPageLayout,
    QPainter,
    QPdfWriter,
    QTextDocument,
)

from core.editing.draft import Draft
from core.files import replacing
from core.geo.layout import MapLayout, lay_out, project
from core.geo.route_lines import RouteLines
from core.io.export.itinerary import date_of, heading_of, itinerary, loading_lists
from core.io.export.links import legs_of
from core.io.export.markup import escaped
from core.model.distances import unit_of
from core.model.errors import OutputError
from core.model.plan import Route
from core.notation.phrases import travel_in_words
from gui.document.descriptions import describe_route
from gui.drawing.backdrop import paint_backdrop, paint_margins
from gui.drawing.marks import Picture, paint_route_alone
from gui.drawing.roads import paint_roads
from gui.drawing.viewport import Viewport
from gui.printing.tables import Row, code_rows, loading_rows, stop_rows, tables_of
from gui.text import tr
from gui.widgets.theme import LIGHT

_PAGE_WIDTH = 700
"""Sheets are laid out this many units wide, and scaled to the paper."""
_MAP_HEIGHT, _MAP_SHARPNESS = 230, 2
_FOOTER = 22
_MOST_ROWS = 64
"""More than a page holds."""
_STYLE = f"th {{ color: {LIGHT.muted}; }} .ruled td, th {{ border-bottom: 1px solid #c8ccd2; }}"
_PIXELS_A_SQUARE = 8
"""Of a code. A printer's driver would blur single pixels as it enlarges them."""


def write_pdf(path: Path, title: str, draft: Draft, routes: Sequence[Route], route_lines: RouteLines) -> None:
    with replacing(path) as scratch:
        writer = QPdfWriter(str(scratch))
        writer.setTitle(title)
        writer.setCreator("Leeway")
        paint_sheets(writer, title, draft, routes, route_lines)
        del writer
        # Qt does not report a full disk.
        if b"%%EOF" not in scratch.read_bytes()[-32:]:
            raise OutputError(tr("{path} was not written. The disk may be full.").format(path=path))


def paint_sheets(
    paper: QPagedPaintDevice, title: str, draft: Draft, routes: Sequence[Route], route_lines: RouteLines
) -> None:
    """Each driver starts on a new page. It uses no widget, so any thread may call it."""
    QEventLoop()  # Gives this thread an event dispatcher, as laying out a long text starts a timer.
    paper.setPageMargins(QMarginsF(14, 12, 14, 10), QPageLayout.Unit.Millimeter)
    painter, layout = QPainter(), lay_out(draft.day)
    if not painter.begin(paper):
        raise OutputError(tr("The printer or the file could not be opened."))
    zoom = paper.width() / _PAGE_WIDTH
    body = QSizeF(_PAGE_WIDTH, paper.height() / zoom - _FOOTER)
    with painter:
        painter.scale(zoom, zoom)
        for route in routes:
            parts = _parts(draft, route, _small_map(draft, route, layout, route_lines), body)
            pages = [(part, page) for part in parts for page in range(part.pageCount())]
            for number, (part, page) in enumerate(pages, 1):
                if number > 1 or route is not routes[0]:
                    paper.newPage()
                count = tr("page {n} of {all}").format(n=number, all=len(pages))
                footer = (title[:40], date_of(draft.day), heading_of(draft.day, route.vehicle), count)
                _paint_page(painter, part, page, " · ".join(filter(None, footer)))


def _paint_page(painter: QPainter, sheet: QTextDocument, page: int, footer: str) -> None:
    height = sheet.pageSize().height()
    context = sheet.documentLayout().PaintContext()
    context.clip = QRectF(0, page * height, _PAGE_WIDTH, height)
    context.palette.setColor(context.palette.ColorRole.Text, QColor("black"))
    painter.save()
    painter.translate(0, -page * height)
    painter.setClipRect(context.clip)
    sheet.documentLayout().draw(painter, context)
    painter.restore()
    painter.setFont(_font(10))
    painter.setPen(QColor(LIGHT.muted))
    painter.drawText(QRectF(0, height, _PAGE_WIDTH, _FOOTER), Qt.AlignmentFlag.AlignCenter, footer)


def _parts(draft: Draft, route: Route, picture: QImage, size: QSizeF) -> Iterator[QTextDocument]:
    """A page each, as Qt would cut a stop in two. Only a row that is longer than a page runs on."""
    day, heading = draft.day, _heading(draft, route)
    entries = list(itinerary(day, route))
    legs = list(legs_of(entries))
    images = {"map": picture, **{f"code-{number}": _code(leg.link) for number, leg in enumerate(legs)}}
    rows = [*stop_rows(entries), *code_rows(legs)]
    lists = [list(loading_rows(each, route.vehicle)) for each in loading_lists(day, route)]

    def page_of(rows: Sequence[Row]) -> QTextDocument:
        sheet = QTextDocument(
            defaultFont=_font(12), defaultStyleSheet=_STYLE, documentMargin=0, useDesignMetrics=True
        )
        for name, image in images.items():
            sheet.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
        sheet.setHtml(heading + tables_of(rows))
        sheet.setPageSize(size)
        return sheet

    def fits(rows: Sequence[Row]) -> bool:
        return len(rows) <= _MOST_ROWS and page_of(rows).pageCount() == 1

    while rows:
        if fits(rows):
            # A loading list that does not fit whole starts a page of its own.
            while lists and fits(rows + lists[0]):
                rows += lists.pop(0)
            count = len(rows)
        else:
            count = max(1, bisect_right(range(1, len(rows)), False, key=lambda tried: not fits(rows[:tried])))
        yield page_of(rows[:count])
        heading, rows = "", rows[count:] or (lists.pop(0) if lists else [])


def _heading(draft: Draft, route: Route) -> str:
    day = draft.day
    _, *outline = describe_route(draft, route.vehicle).splitlines()
    return (
        "<table width='100%' style='font-weight:600'><tr>"
        f"<td style='font-size:22px'>{escaped(heading_of(day, route.vehicle))}</td>"
        f"<td style='font-size:16px' align=right valign=bottom>{escaped(date_of(day))}</td>"
        "</tr></table>"
        f"<p style='margin:4px 0 8px'>{'<br>'.join(map(escaped, outline))}</p>"
        f"<p style='margin:0'><img src='map' width={_PAGE_WIDTH} height={_MAP_HEIGHT}></p>"
        f"<p style='margin:0; color:{LIGHT.muted}; font-size:10px'>{escaped(tr(travel_in_words(day)))}</p>"
    )


def _code(link: str) -> QImage:
    rows = [bytes(0 if dark else 255 for dark in row) for row in segno.make_qr(link, error="m").matrix_iter()]
    side, pixels = len(rows), b"".join(rows)
    image = QImage(pixels, side, side, side, QImage.Format.Format_Grayscale8)
    return image.scaledToWidth(side * _PIXELS_A_SQUARE).convertToFormat(QImage.Format.Format_Mono)


def _small_map(draft: Draft, route: Route, layout: MapLayout, route_lines: RouteLines) -> QImage:
    traced = (
        {}
        if route_lines.is_straight or layout.schematic
        else {route.vehicle: project(route_lines.line(draft.day, route))}
    )
    picture = Picture(draft, layout, traced).of_route(route)
    margin = 20 + picture.fans.margin
    view = Viewport.around(picture.line(route), _PAGE_WIDTH, _MAP_HEIGHT, LIGHT, layout.schematic, margin)
    image = QImage(_PAGE_WIDTH * _MAP_SHARPNESS, _MAP_HEIGHT * _MAP_SHARPNESS, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(_MAP_SHARPNESS, _MAP_SHARPNESS)
        paint_backdrop(
            painter,
            view,
            [partial(paint_roads, streets=route_lines.streets, names=route_lines.street_names)]
            if route_lines.streets
            else [],
            picture,
        )
        paint_route_alone(painter, view, picture, route)
        paint_margins(painter, view, route_lines.credit, unit_of(draft.day))
    return image


def _font(pixels: int) -> QFont:
    font = QFont()
    font.setPixelSize(pixels)
    return font
