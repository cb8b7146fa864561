"""The sheets of a day workbook, as they are written."""

import datetime as dt
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from openpyxl import Workbook

from core.io.formats.writing import EXACT_TIME_FORMAT, LONGEST_TEXT, TEXT_FORMAT, TIME_FORMAT, Sheet, Styled
from core.io.workbook import skipped_sheet
from core.io.workbook.progress_sheet import fact_rows
from core.io.workbook.standing_sheet import STANDING, standing_rows
from core.io.workbook.travel_tables import travel_rows
from core.io.workbook.versions import version_for, version_of
from core.model.day import Day
from core.model.plan import Sequences
from core.model.records import Zone
from core.notation import columns
from core.notation.columns import Column, Layout


def add_day(book: Workbook, day: Day, plan: Sequences | None, standing: str = "") -> None:
    capacity_units = dict.fromkeys(unit for vehicle in day.vehicles for unit in vehicle.capacities)
    _add_records(book, columns.CUSTOMERS, day.customers, list(day.load_units or capacity_units or ["kg"]))
    _add_records(book, columns.VEHICLES, day.vehicles, list(capacity_units or day.load_units or ["kg"]))
    _add_records(book, columns.DEPOTS, day.depots, [])
    _add_curves(book, day)
    if day.traffic:
        _add_records(book, columns.TRAFFIC, day.traffic, [])
    _add_rows(book, columns.SETTING_ROWS, list(_setting_rows(day)))
    for name, table in ((columns.TRAVEL_MINUTES, day.minutes_table), (columns.TRAVEL_KM, day.km_table)):
        if table is not None:
            Sheet(book, name).bulk_table(["from / to", *table.ids], travel_rows(table))
    if day.skipped:
        lines = skipped_sheet.skipped_lines(day.skipped)
        Sheet(book, skipped_sheet.SKIPPED).table(skipped_sheet.HEADERS, lines)
    if day.zones:
        _add_rows(book, columns.ZONES, [row for zone in day.zones for row in _zone_rows(zone)])
    locks = [(name, customer, "no") for customer, name in day.locks.stops.items()]
    locks += [(name, stop, "yes") for name, route in day.locks.routes.items() for stop in route or ("",)]
    if locks:
        _add_rows(book, columns.LOCKS, locks)
    if plan is not None:
        done = {each: _content(columns.PLAN["done"], start) for each, start in day.done.items()}
        _add_rows(book, columns.PLAN, [(name, s, done.get(s)) for name, route in plan.items() for s in route])
    if day.is_under_way:
        _add_versioned_rows(book, day, columns.UNDER_WAY, fact_rows(day))
    if standing:
        sheet = Sheet(book, STANDING)
        sheet.worksheet.sheet_state = "hidden"
        for text in standing_rows(standing):
            sheet.append([text])


def _add_records(book: Workbook, layout: Layout, records: Sequence[object], units: list[str]) -> None:
    """Columns that no record uses are left out, unless the sheet is still to be filled in."""
    every = layout.expanded(units)
    used = [
        column
        for column in every
        if not records or any(column.get(record) != column.blank for record in records)
    ]
    sheet = Sheet(book, layout.name)
    sheet.table(
        [column.header for column in used],
        ([_content(column, column.get(record)) for column in used] for record in records),
        freeze="B2",
    )


def _add_curves(book: Workbook, day: Day) -> None:
    rows = (
        (name, *segment, "yes" if curve.smooth else None)
        for name, curve in day.curves.items()
        for segment in curve.segments
    )
    _add_versioned_rows(book, day, columns.CURVES, rows)


def _add_versioned_rows(book: Workbook, day: Day, layout: Layout, rows: Iterable[Sequence[Any]]) -> None:
    """Without the last columns, if they are of a later version than the day needs."""
    version = version_for(day)
    headers = [each.header for each in layout.columns if version_of(layout, each) <= version]
    Sheet(book, layout.name).table(headers, (row[: len(headers)] for row in rows))


def _add_rows(book: Workbook, layout: Layout, rows: Sequence[Sequence[Any]]) -> None:
    Sheet(book, layout.name).table([column.header for column in layout.columns], rows)


def _content(column: Column, value: Any) -> Any:
    if value is None or value == math.inf:
        return None
    if column.kind is columns.TIME:
        return Styled(value, EXACT_TIME_FORMAT if round(value * 60) % 60 else TIME_FORMAT)
    if isinstance(value, bool | str | frozenset | dt.date):
        text = column.format(value)
        return Styled(text, TEXT_FORMAT) if text else None
    return value


def _setting_rows(day: Day) -> Iterator[list[Any]]:
    version = version_for(day)
    known = [each for each in columns.SETTINGS.columns if version_of(columns.SETTINGS, each) <= version]
    values = [(column, column.get(day.settings)) for column in known]
    if day.road_map:
        values.append((columns.ROAD_MAP, day.road_map))
    for column, value in (*values, (columns.FORMAT, version)):
        if (content := _content(column, value)) is not None:
            yield [column.header, content, column.help]


def _zone_rows(zone: Zone) -> Iterator[list[Any]]:
    """A cell holds only so much text, so a long outline runs on in the rows below."""
    lead = [_content(column, column.get(zone)) for column in columns.ZONES.columns[:-1]]
    rest = zone.outline
    while rest:
        cut = LONGEST_TEXT
        while cut > 1 and " " in rest[cut - 1 : cut + 1]:  # Reading trims the ends of a cell.
            cut -= 1
        yield [*lead, rest[:cut]]
        lead, rest = [None] * len(lead), rest[cut:]
