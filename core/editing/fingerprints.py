"""Digests of all that a plan's quality depends on, as a workbook stores it.

They are made of column headers and filled cells, so a new column that is left blank changes none, and nor
does a new name in the code. The order of the rows and the words that only describe a place do not count.
"""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable
from itertools import chain
from typing import Any

import numpy as np

from core.model.day import Day
from core.model.plan import Sequences
from core.model.progress import Progress
from core.model.travel import TravelTable
from core.notation import columns
from core.notation.columns import Column, Layout

DESCRIPTIVE = frozenset(
    {"name", "address", "postcode", "town", "approximate", "phone", "email", "notes", "account", "value"}
)
_IGNORED = DESCRIPTIVE | {"customer", "currency", "date", "usual fee", "distance unit", "driver name", "zone"}


def day_fingerprint(day: Day) -> str:
    sheets = {
        "Customers": sorted(_rows(columns.CUSTOMERS, day.customers)),
        "Vehicles": sorted(_rows(columns.VEHICLES, day.vehicles)),
        "Depots": sorted(_rows(columns.DEPOTS, day.depots)),
        "Traffic": sorted(_rows(columns.TRAFFIC, day.traffic)),
        "Settings": _rows(columns.SETTINGS, [day.settings]),
        "Zones": _rows(columns.ZONES, day.zones),  # Of two that overlap, the first counts.
        "Curves": {
            name: [list(map(_number, segment)) for segment in curve.segments]
            for name, curve in day.curves.items()
        },
        "Curves, smooth": sorted(name for name, curve in day.curves.items() if curve.smooth),
        "Locks": dict(day.locks.stops),
        "Locks, whole route": dict(day.locks.routes),
        "Under way": {
            name: facts
            for name, each in day.progress.items()
            if (facts := _progress(each)) != _progress(Progress())  # Such a vehicle may have no row.
        },
        "Rough legs": rough_doors(day),
        "Travel minutes": _table(day, day.minutes_table),
        "Travel km": _table(day, day.km_table),
    }
    return _digest({name: content for name, content in sheets.items() if content})


def routes_fingerprint(routes: Sequences) -> str:
    return _digest({vehicle: list(stops) for vehicle, stops in routes.items() if stops})


def rough_doors(day: Day) -> list[list[tuple[str, bool]]]:
    """With rough legs, descriptive cells decide distances. The ids at each door, and which are rough."""
    if not day.settings.rough_leg_km or day.km_table:
        return []
    doors = defaultdict[object, list[tuple[str, bool]]](list)
    for place in day.place.values():
        for column, text in (("address", place.address), ("customer", getattr(place, "account", ""))):
            door = doors[place.latitude, place.longitude, column, text or (place.id,)]
            door.append((place.id, place.approximate))
    return sorted(sorted(door) for door in doors.values() if any(is_rough for _, is_rough in door))


def _progress(progress: Progress) -> list[object]:
    """What bears on the times. What the driver has been told does not."""
    times = [progress.break_start or 0.0, progress.since, progress.held_until]
    times += [time for trip in progress.trips for time in (trip.departure, *dict(trip.done).values())]
    if progress.has_turned:
        times += [*progress.empty_trips, *progress.detour, *chain.from_iterable(progress.turn or ())]
    orders = [call.customer for call in progress.done], sorted(progress.loaded), sorted(progress.kept)
    return [list(map(_number, times)), progress.heading, *orders]


def _rows(layout: Layout, records: Iterable[object]) -> list[list[tuple[str, str]]]:
    telling = [column for column in layout.columns if column.header not in _IGNORED]
    return [
        sorted(
            (each.header, _cell(each, value))
            for column in telling
            for each in (
                [column] if column.unit is None else map(column.of_unit, getattr(record, column.field))
            )
            if (value := each.get(record)) != each.blank
        )
        for record in records
    ]


def _cell(column: Column, value: Any) -> str:
    if isinstance(value, frozenset):
        return json.dumps(sorted(value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return _number(np.round(value * 60) if column.kind is columns.TIME else value)
    return str(value).strip()


def _number(value: float) -> str:
    """Fewer digits than any spreadsheet keeps."""
    return f"{value + 0.0:.10g}"


def _table(day: Day, table: TravelTable | None) -> str:
    if table is None:
        return ""
    order = np.array([table.index[place] for place in sorted(day.place) if place in table.index], dtype=int)
    digest = hashlib.sha256()
    for row in order:
        digest.update((table.values[row, order] + 0.0).astype("<f4").tobytes())
    return digest.hexdigest()


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
