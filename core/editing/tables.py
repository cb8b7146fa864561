"""Keeping a day's travel tables in step with its places."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from core.model.day import Day
from core.model.errors import InputError
from core.model.messages import Message
from core.model.records import Place
from core.model.travel import TravelTable, great_circle_km
from core.model.units import MINUTES_PER_HOUR


def covering_all_places(day: Day) -> Day:
    """A place missing from the tables gets the nearest listed place's legs, plus an estimate from there."""
    minutes_per_km = MINUTES_PER_HOUR / day.settings.speed_kmh
    minutes, km = _covering(day, day.minutes_table, minutes_per_km), _covering(day, day.km_table, 1.0)
    if minutes is day.minutes_table and km is day.km_table:
        return day
    return replace(day, minutes_table=minutes, km_table=km)


def with_twin(day: Day, place: str, twin_of: str) -> Day:
    """List `place` in the tables with the legs of `twin_of`."""
    return _each_table(day, lambda table: _extended(table, place, twin_of, 0.0))


def with_renamed(day: Day, names: Mapping[str, str]) -> Day:
    def renamed(table: TravelTable) -> TravelTable:
        return TravelTable(tuple(names.get(each, each) for each in table.ids), table.values)

    return without_lost_places(_each_table(day, renamed))


def without_lost_places(day: Day) -> Day:
    def trimmed(table: TravelTable) -> TravelTable:
        kept = [row for row, place in enumerate(table.ids) if place in day.place]
        if len(kept) == len(table.ids):
            return table
        return TravelTable(tuple(table.ids[row] for row in kept), table.values[np.ix_(kept, kept)])

    return _each_table(day, trimmed)


def _each_table(day: Day, change: Callable[[TravelTable], TravelTable]) -> Day:
    minutes, km = (table and change(table) for table in (day.minutes_table, day.km_table))
    return replace(day, minutes_table=minutes, km_table=km)


def _covering(day: Day, table: TravelTable | None, per_km: float) -> TravelTable | None:
    if table is None:
        return None
    for place in day.place.values():
        if place.id not in table.index:
            neighbour, km = _nearest_listed(day, table, place)
            is_rough = place.approximate or day.place[neighbour].approximate
            km = max(km * day.settings.detour_factor, day.settings.rough_leg_km * is_rough)
            table = _extended(table, place.id, neighbour, km * per_km)
    return table


def _nearest_listed(day: Day, table: TravelTable, place: Place) -> tuple[str, float]:
    listed = [each for each in day.place.values() if each.id in table.index and each.latitude is not None]
    if place.latitude is None or not listed:
        raise InputError(
            Message(
                "edit.not-in-table",
                "{id} is not in the travel table, and no coordinates tell where it is.",
                id=place.id,
            )
        )
    north, east = np.array([(each.latitude, each.longitude) for each in listed], dtype=float).T
    km = great_circle_km(north, east, np.array(place.latitude), np.array(place.longitude))
    return listed[km.argmin()].id, float(km.min())


def _extended(table: TravelTable, place: str, neighbour: str, extra: float) -> TravelTable:
    rows = [row for row, each in enumerate(table.ids) if each != place]
    ids = (*(table.ids[row] for row in rows), place)
    rows.append(table.index[neighbour])
    values = table.values[np.ix_(rows, rows)]
    values[-1, :] += extra
    values[:, -1] += extra
    values[-1, -1] = 0.0
    return TravelTable(ids, values)
