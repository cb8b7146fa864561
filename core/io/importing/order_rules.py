"""Turns what the extra columns say of an order into the workbook's own rules."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

from core.io.importing.casting import filling
from core.io.importing.extra_columns import PLACE, SIFTING
from core.io.workbook.assembly import Reading
from core.io.workbook.clock_times import Window, put_windows, take_windows
from core.io.workbook.tables import Row, Table
from core.model.messages import Message, plural
from core.model.records import Settings, Vehicle
from core.model.units import MINUTES_PER_DAY
from core.notation.cells import as_text, folded, quoted
from core.notation.columns import CUSTOMERS

_SPENT = (*SIFTING, "method", "item_count", "weight_each", "volume_each")
OPENING_HOURS = (("opens", "closes"), ("opens_2", "closes_2"))
_AS_WINDOWS = {"opens": "earliest", "closes": "latest", "opening hours": "window"}


def settle_items(orders: list[Row]) -> None:
    """What may differ between the rows of one order, and so comes before they are joined."""
    for row in orders:
        values = row.values
        for name in _SPENT:
            values.pop(name, None)
        if values.pop("optional", False):
            values["required"] = False
        if person := " ".join(filter(None, (values.pop("first_name", ""), values.pop("last_name", "")))):
            values["name"] = values.get("name") or person
        _widen_appointment(values)
        if values.get("type") == "pickup":
            values["pickups"] = values.pop("loads", {}) | {
                k: v for k, v in values.get("pickups", {}).items() if v
            }


def settle_opening_hours(reading: Reading, orders: list[Row], settings: Settings) -> None:
    """A discount moves a promised window, but never past the hour at which the door closes."""
    tables = {id(row.table): row.table for row in orders}.values()
    hours_columns = [
        (table, filling(table.columns, *OPENING_HOURS[0], *OPENING_HOURS[1])) for table in tables
    ]
    for row in orders if any(columns for _, columns in hours_columns) else ():
        if hours := take_windows(row.values, OPENING_HOURS):
            _keep_within(reading, row, hours, settings)
    for table, columns in hours_columns:
        if columns and not table.source_of("earliest") and not table.source_of("latest"):
            for column in columns:  # So that later findings name the user's column.
                assert column.target
                header, second = column.target.header.removesuffix(" 2"), column.target.header.endswith(" 2")
                column.target = CUSTOMERS[_AS_WINDOWS[header] + " 2" * second]
            message = Message(
                "import.opening-hours",
                "These are taken for opening hours, so no discount is offered to move them. If they are "
                "promised windows, map the column to '{window}'.",
                window=columns[0].target and columns[0].target.header,
            )
            reading.warnings.append(table.finding(message, None, columns[0].header))


def split_off_pickups(reading: Reading) -> None:
    """A row that names where its goods are collected is two stops of one trip."""
    rows: list[Row] = []
    pickups: list[Row] = []
    for row in reading.rows["Customers"]:
        names = [name for name in row.values if "pickup_" in name]
        there = {name.replace("pickup_", ""): row.values.pop(name) for name in names}
        if any(there.get(name) for name in PLACE):
            name = f"{row.values['id']} pickup"
            there |= {"id": name, "pickups": dict(row.values.get("loads", {}))}
            shared = ("service", "priority", "required", "needs", "barred_vehicles", "assigned")
            there = {each: row.values[each] for each in shared if each in row.values} | there
            row.values["after"] = name
            pickups.append(Row(_as_pickup_table(row, pickups), row.number, there, row.unread))
            rows.append(pickups[-1])
        rows.append(row)
    reading.rows["Customers"] = rows
    if pickups:
        message = plural(
            "import.pairs",
            "The goods are collected at the pickup place and taken to the delivery place: {n} order.",
            "The goods are collected at the pickup place and taken to the delivery place: {n} orders.",
            n=len(pickups),
        )
        reading.warnings.append(pickups[0].table.finding(message))


def lock_to_vehicles(reading: Reading) -> None:
    assigned = [(row, row.values.pop("assigned", "")) for row in reading.rows["Customers"]]
    assigned = [(row, name) for row, name in assigned if folded(name)]
    known = _vehicles_by_any_name(reading.rows["Vehicles"]) if assigned else {}
    everyone = set().union(*known.values())
    strangers: dict[str, Row] = {}
    for row, name in assigned:
        meant = known.get(folded(name).replace(" ", ""), set())
        if len(meant) == 1:
            lock = {"vehicle": min(meant), "customer": row.values["id"]}
            reading.rows["Locks"].append(Row(row.table, row.number, lock))
        elif meant:
            row.values["barred_vehicles"] = row.values.get("barred_vehicles", frozenset()) | (
                everyone - meant
            )
        else:
            strangers.setdefault(name, row)
    for name, row in strangers.items():
        message = Message(
            "import.unknown-assignee",
            "The fleet has no {name}, so any vehicle may take the orders that are assigned to it.",
            name=quoted(name),
        )
        reading.warnings.append(
            row.table.finding(message, row.number, filling(row.table.columns, "assigned")[0].header)
        )


def _widen_appointment(values: dict[str, Any]) -> None:
    """One time with a length or a tolerance is a window. A window with two ends is taken as it is."""
    length, tolerance = values.pop("window_length", 0.0), values.pop("window_tolerance", 0.0)
    earliest, latest = values.get("earliest"), values.get("latest")
    if earliest is None or latest not in (None, earliest):
        return
    if length:
        values["latest"] = earliest + length
    elif tolerance and latest is not None:
        values.update(earliest=max(0.0, earliest - tolerance), latest=latest + tolerance)


def _keep_within(reading: Reading, row: Row, hours: list[Window], settings: Settings) -> None:
    values: dict[str, Any] = row.values
    later = earlier = 0.0
    if promised := take_windows(values):
        spans = [(opens, closes + MINUTES_PER_DAY * (closes < opens)) for opens, closes in map(_span, hours)]
        both = sorted(
            (max(opens, since), min(closes, until), opens, closes)
            for opens, closes in spans
            for since, until in map(_span, promised)
            if max(opens, since) <= min(closes, until)
        )
        hours = [
            (since or None, None if until == math.inf else until) for since, until, *_ in both
        ] or promised
        if both:
            earlier, later = both[0][0] - both[0][2], both[-1][3] - both[-1][1]
        else:
            message = Message(
                "import.outside-hours", "The window lies outside the opening hours, and is kept."
            )
            reading.warnings.append(row.finding(message, "latest"))
    reading.problems += put_windows(row, hours)
    if later < settings.default_max_extension:
        values.setdefault("max_extension", later)
    if earlier < settings.default_max_advance:
        values.setdefault("max_advance", earlier)


def _span(window: Window) -> tuple[float, float]:
    return window[0] or 0.0, math.inf if window[1] is None else window[1]


def _as_pickup_table(row: Row, pickups: list[Row]) -> Table:
    """The row's table as the pickup sees it, so that findings name the pickup's own columns."""
    if pickups and pickups[-1].table.row_numbers is row.table.row_numbers:
        return pickups[-1].table
    columns = [
        replace(each, target=CUSTOMERS[each.target.header.removeprefix("pickup ")])
        for each in row.table.columns
        if each.target and each.target.field.startswith("pickup_")
    ]
    return replace(row.table, columns=[*columns, *row.table.columns])


def _vehicles_by_any_name(rows: list[Row]) -> dict[str, set[str]]:
    """An order may name a vehicle by its id, its driver, or any other text in its row."""
    by_id: dict[str, set[str]] = {}
    others: dict[str, set[str]] = defaultdict(set)
    for row in rows:
        vehicle = Vehicle(
            start_depot="", **{key: row.values[key] for key in ("id", "count", "driver") if key in row.values}
        )
        names = vehicle.names
        by_id |= {row.values["id"]: set(names)} | {name: {name} for name in names}
        place = row.table.row_numbers.index(row.number)
        for column in row.table.columns:
            if not column.target:
                others[as_text(column.cells[place])].update(names)
        for name, driver in vehicle.drivers.items():
            others[driver].add(name)
    return {folded(name).replace(" ", ""): meant for name, meant in (others | by_id).items()}
