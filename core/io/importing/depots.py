"""Depots that other people's files hide among the orders, number like the orders, or leave out."""

import re
from collections.abc import Callable, Sequence
from dataclasses import fields

from core.io.importing.memory import FLEET_NAME
from core.io.workbook.assembly import Reading
from core.io.workbook.tables import Row, Table
from core.model.messages import Message
from core.model.records import Depot
from core.notation.columns import DEPOTS
from core.notation.vocabulary import cell_is

NO_START = Message("import.no-start", "Nothing says where the vehicles start from.")

_OF_A_DEPOT = {"state", "country", "house_number", *(each.name for each in fields(Depot))}
_DEPOT_HOURS = {"earliest": "opens", "latest": "closes"}
_ZERO = re.compile(r"[^\W\d]{0,4}[-_ ]?0+")
DEPOT_ROW = Message("import.depot-row", "This row is taken for a depot.")


def split_off_depots(reading: Reading, orders: list[Row]) -> None:
    """Many templates list the depot among the orders."""
    is_needed = not reading.rows["Depots"]
    found = [row for row in orders if not _has_goods(row) and _is_called_depot(row)] or _row_zero(orders)
    for row in found:
        reading.rows["Customers"].remove(row)
        values = {_DEPOT_HOURS.get(field, field): value for field, value in row.values.items()}
        row.values = {field: value for field, value in values.items() if field in _OF_A_DEPOT}
        is_copy = row is not found[0] and _point(row) == _point(found[0]) != (None, None)
        if is_needed:
            reading.rows["Depots"] += [] if is_copy else [row]
            message = DEPOT_ROW
        else:
            message = Message(
                "import.spare-depot-row",
                "This row is taken for a depot, and passed over because the fleet has its own.",
            )
        reading.warnings.append(row.finding(message, "id"))


def supply_depot(reading: Reading, latitude: float, longitude: float) -> None:
    """For vehicles that have none. It goes before a remembered depot that no vehicle names."""
    vehicles, depots = reading.rows["Vehicles"], reading.rows["Depots"]
    named = next(filter(None, (row.values.get("start_depot") for row in vehicles)), "")
    if not depots or (not named and all(row.table.file == FLEET_NAME for row in depots)):
        values = {"id": named or "depot", "latitude": latitude, "longitude": longitude}
        depots[:] = [Row(Table(DEPOTS, "", "", 1, [2], []), 2, values)]


def rename_depots(reading: Reading, is_theirs: Callable[[Row], bool]) -> None:
    """Orders and depots are often both numbered from 1. A travel table could not tell them apart."""
    orders = {row.values["id"]: row for row in reading.rows["Customers"]}
    taken = {*orders, *(row.values["id"] for row in reading.rows["Depots"])}
    for row in reading.rows["Depots"] if not reading.travel_grids else ():
        order = orders.get(old := row.values["id"])
        if order is None or not (is_theirs(row) or is_theirs(order) or row.table.file != order.table.file):
            continue
        new = old
        while new in taken:
            new = f"depot {new}"
        row.values["id"] = new
        taken.add(new)
        for vehicle in reading.rows["Vehicles"]:
            ends = [end for end in ("start_depot", "end_depot") if vehicle.values.get(end) == old]
            vehicle.values.update(dict.fromkeys(ends, new))
        message = Message(
            "import.depot-renamed",
            "An order has the id {old} too, so this depot is '{new}'.",
            old=old,
            new=new,
        )
        reading.warnings.append(row.finding(message, "id"))


def condense_starts(reading: Reading) -> None:
    """With no depot at all, one finding stands for those of all the vehicles."""
    lacking = [each for each in reading.problems if each.kind == "vehicle.no-depot"]
    if lacking and not reading.rows["Depots"]:
        others = [each for each in reading.problems if each.kind != "vehicle.no-depot"]
        reading.problems = [reading.rows["Vehicles"][0].table.finding(NO_START), *others]


def _is_called_depot(row: Row) -> bool:
    return any("depot" in cell_is(row.values.get(field, "")) for field in ("id", "name", "type"))


def _row_zero(orders: Sequence[Row]) -> list[Row]:
    """A first row with two of these marks: the number 0, no goods, and no time at the stop.

    A last row with no goods at the same point is the depot again.
    """
    if len(orders) < 3 or _has_goods(first := orders[0]):
        return []
    last = orders[-1]
    is_repeated = not _has_goods(last) and _point(last) == _point(first) != (None, None)
    others = orders[1 : len(orders) - is_repeated]
    loaded, timed = ([test(row) for row in others] for test in (_has_goods, _takes_time))
    is_untimed = not _takes_time(first)
    if _ZERO.fullmatch(first.values["id"]):
        is_depot = any(loaded) or (is_untimed and any(timed))
    else:  # Only figures count here: blank cells may be an order that nobody has weighed yet.
        is_depot = bool(first.values.get("loads")) and all(loaded) and is_untimed and all(timed)
    return [first, last][: 1 + is_repeated] if is_depot else []


def _has_goods(row: Row) -> bool:
    return any(amount for field in ("loads", "pickups") for amount in row.values.get(field, {}).values())


def _takes_time(row: Row) -> bool:
    return bool(row.values.get("service") or row.values.get("stop_minutes"))


def _point(row: Row) -> tuple[float | None, float | None]:
    return row.values.get("latitude"), row.values.get("longitude")
