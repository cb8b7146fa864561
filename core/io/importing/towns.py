"""Places rows that have no coordinates by their postcodes and towns, and marks them as approximate."""

from collections.abc import Iterator, Mapping, Sequence

from core.geo.addresses import Address
from core.geo.postcode_files import unusable
from core.geo.rough_places import Locator
from core.io.importing.memory import FLEET_NAME
from core.io.importing.typed_places import with_rough_legs
from core.io.workbook.assembly import Reading
from core.io.workbook.tables import Row
from core.model.errors import Finding
from core.model.messages import Message, plural


def place_at_towns(reading: Reading, beside: Sequence[Row] = ()) -> dict[Row, Finding | None]:
    """Returns the rows that had no coordinates, each with any doubt about its town, for `town_warnings`."""
    rows = [*reading.rows["Depots"], *reading.rows["Customers"]]
    waiting = {
        row: Address(*(row.values.get(name, "") for name in Address._fields))
        for row in rows
        if not {"latitude", "longitude"} & {*row.values, *row.unread} and _source_column(row)
    }
    if not waiting or reading.travel_grids:
        return {}
    locator = _locator(reading, [*rows, *beside], list(waiting.values()))
    reading.warnings += map(unusable, locator.unusable_files)
    doubts: dict[Row, Finding | None] = {}
    for row, address in waiting.items():
        town, doubt, column = locator.locate(address)
        if town:
            row.values.update(latitude=town.latitude, longitude=town.longitude, approximate=True)
        column = column if row.values.get(column) else _source_column(row)
        doubts[row] = row.finding(doubt, column) if doubt else None
    return doubts


def set_rough_legs(reading: Reading, doubts: Mapping[Row, Finding | None], is_stored_day: bool) -> None:
    """A stored day keeps its meaning, unless rows of it were placed just now."""
    if doubts or not is_stored_day:
        reading.day = with_rough_legs(reading.day)


def town_warnings(reading: Reading, doubts: Mapping[Row, Finding | None]) -> Iterator[Finding]:
    """About those of the rows that a road map has not placed better since."""
    rows = [*reading.rows["Depots"], *reading.rows["Customers"]]
    places = zip(rows, [*reading.day.depots, *reading.day.customers], strict=True)
    left = [
        row for row, place in places if row in doubts and _point(row) == (place.latitude, place.longitude)
    ]
    yield from filter(None, map(doubts.get, left))
    by_table: dict[int, list[Row]] = {}
    for row in (each for each in left if "latitude" in each.values):
        by_table.setdefault(id(row.table), []).append(row)
    for placed in by_table.values():
        yield placed[0].finding(placed_roughly(len(placed)), _source_column(placed[0]))


def placed_roughly(rows: int) -> Message:
    return plural(
        "town.approximate",
        "Placed at the middle of the postcode or town, and marked as approximate: {n} row.",
        "Placed at the middle of the postcode or town, and marked as approximate: {n} rows.",
        n=rows,
    )


def _source_column(row: Row) -> str:
    return next((name for name in ("town", "address", "postcode") if row.values.get(name)), "")


def _point(row: Row) -> tuple[float | None, float | None]:
    return row.values.get("latitude"), row.values.get("longitude")


def _locator(reading: Reading, rows: list[Row], addresses: list[Address]) -> Locator:
    """A remembered depot helps to tell towns apart, unless most of today's towns are far from it."""
    locator = Locator(addresses, map(_point, rows))
    remembered = [row for row in rows if row.table.file == FLEET_NAME]
    distinct = {each.without_street() for each in addresses}
    if not remembered or 2 * sum(map(locator.is_far, distinct)) <= len(distinct):
        return locator
    todays = Locator(addresses, [_point(row) for row in rows if row not in remembered])
    if todays.middle != locator.middle:
        message = Message(
            "town.far-depot",
            "This depot is far from today's towns. If the fleet is another, give its vehicles and depots.",
        )
        reading.warnings.append(remembered[0].finding(message, "latitude"))
    return todays
