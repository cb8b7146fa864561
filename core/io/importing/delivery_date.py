"""The date that a list of orders is for."""

import datetime as dt
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePath

from core.io.importing.days import day_columns
from core.io.importing.sources import Source
from core.model.errors import Finding
from core.model.messages import Message
from core.notation.cells import Cell, as_text, quoted
from core.notation.dates import from_day_number, readings_of_date, split_date, weekdays_in

_DATE_IN_A_TITLE = re.compile(
    r"(?<!\d)(?:\d{4}-\d\d-\d\d|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d? \w{3,10} \d{4})(?!\d)"
)
_ROWS_COMPARED = 500


def delivery_date(
    source: Source, places: Iterable[int], month_first: bool
) -> tuple[dt.date | None, list[Finding]]:
    """From the cells of the rows at `places`, or else the titles above them, or else the file's name.

    `month_first` is the user's own habit. A date that rests on it comes with a warning.
    """
    for header, cells in _places_to_look(source, list(places)):
        dated = [cell for cell in dict.fromkeys(cells) if readings_of_date(cell)]
        if not dated:
            continue
        shown = _order_shown(source, header, dated[0])
        dates = {split_date(cell, month_first if shown is None else shown)[0] for cell in dated}
        if len(dates) > 1:
            return None, []
        date = dates.pop()
        if shown is not None or len(readings_of_date(dated[0])) == 1:
            return date, []
        message = Message(
            "import.date-by-habit",
            "{cell} is read as {date}, with the day and the month in this computer's order. If that is "
            "wrong, change the setting 'date'.",
            cell=quoted(dated[0]),
            date=str(date),
        )
        return date, [source.finding(message, None, header)]
    return None, []


def _places_to_look(source: Source, places: Sequence[int]) -> Iterator[tuple[str, list[Cell]]]:
    for column in filter(None, (source.filling("earliest"), source.filling("latest"))):
        yield column.header, [column.cells[place] for place in places]
    for column in day_columns(source):
        yield column.header, [from_day_number(column.cells[place]) for place in places]
    for titles in (_above(source), [source.grid.sheet], [source.grid.file]):
        found = (_DATE_IN_A_TITLE.findall(each) if isinstance(each, str) else [each] for each in titles)
        yield "", [date for dates in found for date in dates]


def _above(source: Source) -> list[Cell]:
    return [
        cell for number, row in source.grid.rows.items() if number < source.region.header_row for cell in row
    ]


def _order_shown(source: Source, header: str, example: Cell) -> bool | None:
    """Whether the month comes first, if the list itself tells."""
    if len(readings_of_date(example)) == 1:
        return False
    cells = {cell for each in source.columns for cell in each.cells[:_ROWS_COMPARED] if isinstance(cell, str)}
    orders = {
        int(match[2]) > 12
        for cell in cells
        if (match := re.match(r"(\d\d?)[-/.](\d\d?)[-/.]\d", cell))
        and max(int(match[1]), int(match[2])) > 12
        and readings_of_date(cell)
    }
    if len(orders) == 1:
        return orders.pop()
    titles = (example, source.grid.sheet, PurePath(source.grid.file).stem, *_above(source))
    weekdays = set().union(*(weekdays_in(as_text(each)) for each in titles))
    fits = [
        each for each in (False, True) if (day := split_date(example, each)[0]) and day.weekday() in weekdays
    ]
    if len(fits) == 1:
        return fits[0]
    if column := source.column(header) if header else None:
        dated = [cell for cell in dict.fromkeys(column.cells) if readings_of_date(cell)]
        spans = [max(days) - min(days) for each in (False, True) if (days := _dates(dated, each))]
        if len(set(spans)) == 2:  # The days of one list lie close together.
            return spans[1] < spans[0]
    return False if re.search(r"\d\.\d\d?\.", as_text(example)) else None


def _dates(cells: Sequence[Cell], month_first: bool) -> list[dt.date]:
    return [date for cell in cells if (date := split_date(cell, month_first)[0])]
