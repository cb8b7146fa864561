"""What a day lacks that matters to its plan, and what the user fills in for it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from core.io.importing.depots import supply_depot
from core.io.importing.joining import STANDING_NAME
from core.io.importing.memory import FLEET_NAME
from core.io.importing.sources import Source
from core.io.workbook.assembly import Reading
from core.io.workbook.tables import Row
from core.model.errors import Finding, InputError
from core.model.messages import Message, plural
from core.notation.cells import CellError, folded
from core.notation.column_types import Column, is_nothing
from core.notation.columns import CUSTOMERS, DEPOTS, VEHICLES
from core.offers.claims import has_no_prices

DEPOT_PLACE = replace(DEPOTS["coordinates"], header="depot")

_PRICES = ("cost per km", "cost per hour", "fixed cost")


@dataclass(frozen=True)
class Gap:
    source: Source
    finding: Finding
    columns: tuple[Column, ...]
    """Any of them fills the gap."""
    example: str


def gaps_in(reading: Reading, sources: Sequence[Source]) -> Iterator[Gap]:
    for source in sources:
        rows = _rows_of(reading, source) if source.grid.file != FLEET_NAME else []
        if rows and source.layout is CUSTOMERS and not source.is_ours:
            yield from _times_at_stops(source, rows)
        if rows and source.layout is VEHICLES and has_no_prices(reading.day):
            message = Message(
                "gap.no-prices", "No prices are given, so the plan cannot say what it costs or saves."
            )
            yield Gap(source, source.finding(message), tuple(map(VEHICLES.__getitem__, _PRICES)), "0.30")
        homes = zip(reading.rows["Depots"], reading.day.depots, strict=True)
        rough = [(row, depot) for row, depot in homes if depot.approximate and source.holds(row)]
        if len(rough) == 1 and source.grid.file != FLEET_NAME:
            ((row, depot),) = rough
            message = Message(
                "gap.rough-depot",
                "The depot is placed only at the middle of {town}, and routes start there.",
                town=depot.town or depot.postcode or depot.address,
            )
            example = f"{depot.latitude:.4f}, {depot.longitude:.4f}"
            yield Gap(source, row.finding(message), (DEPOT_PLACE,), example)


def fill_column(name: str) -> tuple[str, Column]:
    """The sheet and the column that `--fill` names. Raises InputError."""
    if folded(name) == DEPOT_PLACE.header:
        return DEPOTS.name, DEPOT_PLACE
    for layout in (CUSTOMERS, VEHICLES):
        if (column := layout.column(name)) and column not in layout.combined and not column.mandatory:
            return layout.name, column
    message = Message(
        "fill.no-such-column", "There is no column '{name}' of orders or vehicles to fill.", name=name
    )
    raise InputError(message)


def fill_gaps(reading: Reading, sources: Sequence[Source]) -> None:
    """Only cells that are empty are filled, and of depots only those with no exact position."""
    for source in sources:
        for name, text in source.fills.items():
            sheet, column = fill_column(name)
            try:
                value = column.parse(text)
            except CellError as error:
                reading.problems.append(Finding(error.message, column=name))
                continue
            if column is DEPOT_PLACE and text:
                supply_depot(reading, *value)
            for row in (row for row in reading.rows[sheet] if _is_filled_by(source, row)) if text else ():
                if column is DEPOT_PLACE:
                    if row.values.get("approximate") or "latitude" not in row.values:
                        row.values.update(latitude=value[0], longitude=value[1], approximate=False)
                elif column.unit is not None:
                    row.values.setdefault(column.field, {}).setdefault(column.unit, value)
                elif _is_blank(row, column):
                    row.values[column.field] = value


def _is_filled_by(source: Source, row: Row) -> bool:
    return source.holds(row) or (source.layout is CUSTOMERS and row.table.file == STANDING_NAME)


def _rows_of(reading: Reading, source: Source) -> list[Row]:
    return [row for row in reading.rows[source.layout.name] if source.holds(row)] if source.layout else []


def _times_at_stops(source: Source, rows: list[Row]) -> Iterator[Gap]:
    service = CUSTOMERS["service min"]
    blank = [row for row in rows if _is_blank(row, service) and _is_blank(row, CUSTOMERS["stop min"])]
    if len(blank) == len(rows):
        message = Message("gap.no-service", "No time at the stops is given, so the plan allows none.")
        yield Gap(source, source.finding(message), (service,), "5")
    elif blank:
        message = plural(
            "gap.blank-service",
            "No time at the stop is given for {n} order, so the plan allows it none.",
            "No time at the stop is given for {n} orders, so the plan allows them none.",
            n=len(blank),
        )
        yield Gap(source, blank[0].finding(message, service.header), (service,), "5")


def _is_blank(row: Row, column: Column) -> bool:
    if row.values.get(column.field, column.blank) != column.blank or column.field in row.unread:
        return False
    given = row.table.source_of(column.header)
    return given is None or is_nothing(row.cell_of(given))
