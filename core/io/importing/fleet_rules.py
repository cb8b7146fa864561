"""Turns what the extra columns say of a vehicle into the workbook's own rules."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

from core.io.importing.casting import filling
from core.io.importing.extra_columns import PLACE, SIFTING
from core.io.importing.pairing import skill_named
from core.io.workbook.assembly import Reading
from core.io.workbook.tables import Row, Table
from core.model.messages import Message
from core.model.records import OPEN_END, USUAL_STRETCH_HOURS
from core.notation.cells import CellError, folded, yes_or_no
from core.notation.columns import DEPOTS
from core.notation.coordinates import parse_position

_BETWEEN_DRIVERS = re.compile(r"\s*[;/|&\n]\s*")


def settle_vehicles(reading: Reading, theirs: list[Row]) -> None:
    """`theirs` are the vehicles that are not from a workbook of ours."""
    reloading = {row.values["id"]: row.values.pop("reload_minutes", 0.0) for row in reading.rows["Depots"]}
    for row in reading.rows["Vehicles"]:
        values = row.values
        for name in SIFTING:
            values.pop(name, None)
        for end in ("start", "end"):
            _find_depot(reading, row, end)
        if not values.pop("returns", True):
            values["end_depot"] = OPEN_END
        if rate := values.pop("overtime_rate", None):
            wage = values.get("wage", 0.0)
            values.setdefault("overtime_per_hour", rate - wage if rate > wage else rate)
        if row in theirs and "break_earliest" in values and not {"break_latest", "break_end"} & values.keys():
            values["break_latest"] = values["break_earliest"]
        if row in theirs and values.get("count", 1) > 1 and "driver" in values:
            values["driver"] = _BETWEEN_DRIVERS.sub(", ", values["driver"])
        minutes = reloading.get(values.get("start_depot") or next(iter(reloading), ""))
        if minutes and values.get("max_trips", 1) > 1:
            values["reload_minutes"] = values.get("reload_minutes") or minutes


def limit_stretches(reading: Reading, theirs: list[Row]) -> None:
    """With a window alone, a driver who starts after it could work all day with no break."""
    rows = [
        row
        for row in theirs
        if (row.values.get("break_minutes") or "break_end" in row.values)
        and "break_after_hours" not in {*row.values, *row.unread}
    ]
    for row in rows:
        row.values["break_after_hours"] = USUAL_STRETCH_HOURS
    if rows:
        message = Message(
            "import.usual-stretch",
            "A driver with a break works at most {hours:g} hours without it. For another limit, give "
            "'break after hours'.",
            hours=USUAL_STRETCH_HOURS,
        )
        reading.warnings.append(rows[0].table.finding(message))


def settle_skills(reading: Reading, theirs: list[Row]) -> None:
    """Ticked columns become skills, and `theirs`, the orders, spell them as the fleet does."""
    for sheet, name in (("Vehicles", "skills"), ("Customers", "needs")):
        rows = [row for row in reading.rows[sheet] if row.values.pop("skill", None) is not None]
        for table in {id(row.table): row.table for row in rows}.values():
            for column in filling(table.columns, "skill"):
                ticked = {
                    n for n, cell in zip(table.row_numbers, column.cells, strict=True) if yes_or_no(cell)
                }
                for row in (row for row in rows if row.table is table and row.number in ticked):
                    row.values[name] = row.values.get(name, frozenset()) | {skill_named(column.header)}
    offered = {skill for row in reading.rows["Vehicles"] for skill in row.values.get("skills", ())}
    spelled = {_bare(skill): skill for skill in sorted(offered)}
    for row in theirs:
        if needs := row.values.get("needs"):
            row.values["needs"] = frozenset(n if n in offered else spelled.get(_bare(n), n) for n in needs)


def _find_depot(reading: Reading, row: Row, end: str) -> None:
    """A vehicle may give its depot's name for its id, or a place in place of a depot."""
    values, depots = row.values, reading.rows["Depots"]
    place: dict[str, Any] = {name: value for name in PLACE if (value := values.pop(f"{end}_{name}", None))}
    if end == "start":
        place |= {name: values.pop(name) for name in ("latitude", "longitude") if name in values}
    named = values.get(f"{end}_depot") or (place["town"] if place.keys() == {"town"} else "")
    if named:
        values[f"{end}_depot"] = named
    if named == OPEN_END or any(depot.values["id"] == named for depot in depots):
        return
    alike = (
        each for each in depots if _bare(named) in (_bare(each.values.get(key, "")) for key in ("id", "name"))
    )
    depot = next(alike, None) if _bare(named) else None
    if not place:
        with suppress(CellError):
            place = dict(zip(("latitude", "longitude"), parse_position(named), strict=True))
    if place and not depot:
        is_half = ("latitude" in place) != ("longitude" in place)  # The checks will ask for the other.
        depot = next((each for each in depots if place.items() <= each.values.items() and not is_half), None)
        if depot is None:
            place["id"] = named or f"{end} of {values['id']}"
            unread = {name.removeprefix(f"{end}_") for name in row.unread}
            depots.append(depot := Row(_as_depot_table(row.table, end), row.number, place, unread))
    if depot:
        values[f"{end}_depot"] = depot.values["id"]


def _as_depot_table(table: Table, end: str) -> Table:
    """The vehicles' table as a depot sees it, so that findings name the columns that gave the depot."""
    targets = (
        (each, DEPOTS.column(each.target.header.removeprefix(f"{end} ")))
        for each in table.columns
        if each.target and each.target.header.startswith(f"{end} ")
    )
    return replace(table, layout=DEPOTS, columns=[replace(each, target=to) for each, to in targets if to])


def _bare(name: str) -> str:
    return folded(name).replace(" ", "")
