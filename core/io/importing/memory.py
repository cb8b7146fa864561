"""What is kept from one day to the next: the fleet, and the mapping for each set of headers."""

import hashlib
import json
from dataclasses import replace
from pathlib import Path

from core.files import make_folder, replacing
from core.folders import data_folder
from core.io.formats import read_grids
from core.io.formats.grids import Grid
from core.io.importing.extra_columns import SIFTING, extra_columns
from core.io.importing.headers import best_match
from core.io.importing.list_layout import CUSTOMER_TABLE, IMPORTED
from core.io.importing.mapping import UNUSED, instruction_for
from core.io.importing.sources import Source, header_key
from core.io.workbook.files import read_draft, write_day
from core.io.workbook.tables import SourceColumn
from core.io.workbook.versions import version_of
from core.model.day import Day
from core.model.errors import Finding, InputError
from core.model.messages import Message
from core.notation.columns import Column, Layout
from core.validation.checks import unfinished_rules

MAPPING_VERSION = 3
"""Version 2 added the rules of the working day and fills, and 3 `customer`, `value` and customer lists.

A mapping is written in the lowest version that holds it.
"""
FLEET_NAME = "the remembered fleet"


def fleet_path() -> Path:
    return data_folder() / "fleet.xlsx"


def fleet_of(day: Day) -> Day:
    """All of the day that is not about its orders."""
    return Day(
        vehicles=day.vehicles,
        depots=day.depots,
        curves=day.curves,
        settings=replace(day.settings, date=None, now=None, out_of_service=frozenset()),
        zones=day.zones,
        traffic=day.traffic,
    )


def can_be_remembered(day: Day) -> bool:
    """Whether its fleet can stand without today's travel tables, and has no rule half typed."""
    is_placed = all(depot.latitude is not None for depot in day.depots)
    return bool(day.vehicles and day.depots) and is_placed and not unfinished_rules(fleet_of(day))


def remember_fleet(day: Day) -> None:
    """Keeps the fleet, if it can be, in place of the one before. Raises OutputError."""
    if can_be_remembered(day):
        write_day(fleet_of(day), _with_folder(fleet_path()))


def remember_import(day: Day, finish_in_window: bool | None) -> None:
    """Keeps a first fleet. Of a later import, only what was said of the windows. Raises OutputError."""
    try:
        kept = read_draft(fleet_path()).accepted() if fleet_path().exists() else None
    except InputError as error:
        if error.kind == "workbook.newer":
            return
        kept = None
    if kept is None or not can_be_remembered(kept):
        remember_fleet(day)
    elif finish_in_window not in (None, kept.settings.finish_in_window):
        remember_fleet(
            replace(kept, settings=replace(kept.settings, finish_in_window=bool(finish_in_window)))
        )


def remembered_fleet() -> list[Grid]:
    """Its sheets, or none if nothing is remembered. Raises InputError if it is damaged or too new."""
    if not fleet_path().exists():
        return []
    read_draft(fleet_path()).accepted()
    return read_grids(fleet_path(), FLEET_NAME)


def remember_mapping(source: Source) -> None:
    """Raises OutputError."""
    versions = [_version(source, column) for column in source.columns]
    versions += [version_of(source.layout, each) for each in _filled_columns(source) if source.layout]
    content = {
        "version": max([2 if source.fills else 1, *versions]),
        "holds": source.layout.name if source.layout else None,
        "columns": {header_key(column.header): instruction_for(column) for column in source.columns},
        "readings": _readings(source),
        "told": sorted(source.told),
        "fills": source.fills,
    }
    with replacing(_with_folder(_mapping_path(source))) as scratch:
        scratch.write_text(json.dumps(content, indent=1) + "\n", encoding="ascii")


def has_mapping(source: Source) -> bool:
    return _mapping_path(source).is_file()


def recall_mapping(source: Source, instructions: dict[str, str]) -> list[Finding]:
    """Maps the source as its headers were last time, but for `instructions`. Returns any warning."""
    path, guessed = _mapping_path(source), source.layout
    try:
        saved = json.loads(path.read_text(encoding="utf-8"))
        if saved["version"] > MAPPING_VERSION:
            message = Message(
                "mapping.newer",
                "The saved mapping {path} is from a newer Leeway, and is not used.",
                path=path,
            )
            return [source.finding(message)]
        usual = {header: list(map(str, readings)) for header, readings in saved["readings"].items()}
        layout, columns = saved["holds"] and IMPORTED[saved["holds"]], saved["columns"]
        told = {*saved["told"], *instructions} if "told" in saved else _chosen(source, layout, columns)
        # A column that nobody chose to leave unused is looked at afresh: it may have been empty.
        kept = {header: each for header, each in columns.items() if header in told or each != UNUSED}
        source.take_as(layout, kept | instructions)
        fills = {str(name): str(text) for name, text in saved.get("fills", {}).items()}
    except (FileNotFoundError, NotADirectoryError):
        return []
    except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError, InputError):
        source.take_as(guessed, instructions)
        message = Message(
            "mapping.damaged", "The saved mapping {path} is damaged, and is not used.", path=path
        )
        return [source.finding(message)]
    source.usual_readings, source.fills, source.is_confirmed = usual, fills, True
    return []


def _chosen(source: Source, layout: Layout | None, columns: dict[str, str]) -> set[str]:
    """Version 1 does not say what its user chose. It could not be a status, which it did not know."""
    found = {
        header_key(each.header): layout and best_match(layout, each.header, each.cells)
        for each in source.columns
    }
    return {
        header for header in columns if not ((match := found.get(header)) and match.column.field in SIFTING)
    }


def _version(source: Source, column: SourceColumn) -> int:
    if source.layout is CUSTOMER_TABLE:
        return 3
    if not (source.layout and column.target):
        return 1
    is_later = column.target in extra_columns(source.layout) or column.notation.zone or column.notation.sense
    return max(2 if is_later else 1, version_of(source.layout, column.target))


def _filled_columns(source: Source) -> list[Column]:
    return [column for name in source.fills if source.layout and (column := source.layout.column(name))]


def _readings(source: Source) -> dict[str, list[str]]:
    """What today's cells prove, for a day on which the cells alone do not tell."""
    proven = {
        header_key(each.header): source.readings(n) for n, each in enumerate(source.columns) if each.target
    }
    return source.usual_readings | {header: readings for header, readings in proven.items() if readings}


def _mapping_path(source: Source) -> Path:
    headers = sorted(header_key(column.header) for column in source.columns)
    return (
        data_folder() / "mappings" / f"{hashlib.sha256(json.dumps(headers).encode()).hexdigest()[:16]}.json"
    )


def _with_folder(path: Path) -> Path:
    return make_folder(path.parent) / path.name
