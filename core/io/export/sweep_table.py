"""A sweep as a table, which the command, the panel and the workbook share."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from core.io.export.credits import road_credit
from core.model.day import Day
from core.model.distances import unit_of
from core.offers.sweep import PARAMETERS, SweepPoint

COLUMNS = {
    "cost": "money",
    "saving": "money",
    "fee saving": "share",
    "discounts": "money",
    "offers": "count",
    "routes": "count",
    "distance": "count",
    "left out": "count",
    "status": "word",
}
"""What kind of figure stands under each header. `left out` counts required orders."""
CHARTED = ("cost", "saving", "fee saving")

_TEXT_FORMATS = {"value": "g", "money": "z,.2f", "share": ".1%", "count": ",.0f", "word": ""}
_CELL_FORMATS = {"money": "#,##0.00", "share": "0.0%", "count": "#,##0"}
_CHART_COLUMNS, _CHART_CM = "ADH", (9.0, 7.0)


class Cell(NamedTuple):
    value: float | str | None
    kind: str

    @property
    def text(self) -> str:
        return "–" if self.value is None else format(self.value, _TEXT_FORMATS[self.kind])


def headers(day: Day, parameter: str) -> list[str]:
    return [
        PARAMETERS[parameter].label,
        *(unit_of(day).name if name == "distance" else name for name in COLUMNS),
    ]


def sweep_rows(day: Day, points: Iterable[SweepPoint]) -> Iterator[list[Cell]]:
    """From the lowest value to the highest."""
    for point in sorted(points, key=lambda point: point.value):
        figures = figures_of(day, point)
        yield [Cell(point.value, "value"), *(Cell(figures.get(name), kind) for name, kind in COLUMNS.items())]


def figures_of(day: Day, point: SweepPoint) -> dict[str, Any]:
    plan, status = point.result.plan, {"status": point.result.status}
    if plan is None:
        return status
    return status | {
        "cost": plan.cost,
        "saving": point.saving,
        "fee saving": point.fee_saving,
        "discounts": plan.costs.discounts,
        "offers": len(plan.offers),
        "routes": len(plan.routes),
        "distance": unit_of(day).number(plan.km),
        "left out": plan.required_left_out,
    }


def write_sweep(day: Day, parameter: str, points: Sequence[SweepPoint], path: Path) -> None:
    from core.io.formats.writing import Sheet, Styled, new_workbook  # openpyxl is slow to load.

    titles = headers(day, parameter)
    with new_workbook(path) as book:
        sheet = Sheet(book, "Sweep")
        sheet.fit_to_page()
        rows = sweep_rows(day, points)
        sheet.table(
            titles, ([Styled(value, _CELL_FORMATS.get(kind, "")) for value, kind in row] for row in rows)
        )
        if credit := road_credit(day):
            sheet.append([])
            sheet.append([credit])
        for name, column in zip(CHARTED, _CHART_COLUMNS, strict=True):
            chart = _chart(sheet.worksheet, titles.index(name) + 1, len(points))
            unit = day.settings.currency if COLUMNS[name] == "money" else ""
            chart.x_axis.title, chart.y_axis.title = titles[0], f"{name}, {unit}" if unit else name
            sheet.worksheet.add_chart(chart, f"{column}{len(points) + 5}")


def _chart(worksheet: Any, column: int, rows: int) -> Any:
    from openpyxl.chart import Reference, ScatterChart, Series

    series = Series(*(Reference(worksheet, number, 2, number, rows + 1) for number in (column, 1)))
    series.smooth, series.marker.symbol = False, "circle"
    series.graphicalProperties.line.solidFill = series.marker.graphicalProperties.solidFill = "1F4E79"
    chart = ScatterChart()
    chart.series.append(series)
    chart.legend, (chart.width, chart.height) = None, _CHART_CM
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.x_axis.majorGridlines, chart.x_axis.tickLblPos = None, "low"
    return chart
