"""The Convergence sheet: the bounds as they closed, with a native chart."""

from openpyxl import Workbook
from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties

from core.io.formats.writing import MONEY_FORMAT, Sheet, Styled
from core.model.day import Day
from core.model.result import Result
from core.notation.phrases import rough_count
from core.offers.claims import quoted_bound

HEADERS = ("iteration", "seconds", "lower bound", "best plan", "phase")
COLOURS = {"lower bound": "D55E00", "best plan": "0072B2"}
LINE_WIDTH_EMU = 22_000


def add_convergence(book: Workbook, day: Day, result: Result) -> None:
    sheet = Sheet(book, "Convergence")
    sheet.fit_to_page()
    bound_format = "#,##0" if rough_count(day) else MONEY_FORMAT
    rows = [
        [
            point.iteration,
            Styled(point.seconds, "0.00"),
            Styled(point.lower and quoted_bound(day, point.lower), bound_format),
            Styled(point.upper, MONEY_FORMAT),
            "relaxed" if point.relaxed else "",
        ]
        for point in result.history
    ]
    sheet.table(HEADERS, rows)
    if rows:
        sheet.worksheet.add_chart(_chart(sheet, last_row=len(rows) + 1), "G2")


def _chart(sheet: Sheet, last_row: int) -> ScatterChart:
    def cells(header: str, first_row: int) -> Reference:
        return Reference(sheet.worksheet, HEADERS.index(header) + 1, first_row, max_row=last_row)

    chart = ScatterChart(scatterStyle="lineMarker")
    chart.title, chart.x_axis.title, chart.y_axis.title = "The bounds closing", "seconds", "cost"
    for titled in (chart, chart.x_axis, chart.y_axis):
        titled.title.overlay = False
    for axis in (chart.x_axis, chart.y_axis):
        axis.delete, axis.number_format, axis.tickLblPos = False, "General", "low"
        axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E0E0E0"))
    chart.width, chart.height, chart.legend.position = 20, 11, "b"
    for header, colour in COLOURS.items():
        series = Series(cells(header, 1), cells("seconds", 2), title_from_data=True)
        series.smooth = False
        series.graphicalProperties.line = LineProperties(solidFill=colour, w=LINE_WIDTH_EMU)
        series.marker.symbol, series.marker.size = "circle", 3
        series.marker.graphicalProperties = GraphicalProperties(solidFill=colour)
        chart.series.append(series)
    return chart
