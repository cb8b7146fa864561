"""Travel between places: from tables where the day has them, and estimated where it has not."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.model.records import Place, Settings
from core.model.units import MINUTES_PER_HOUR

EARTH_RADIUS_KM = 6371.0088

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


def great_circle_km(latitude: Floats, longitude: Floats, to_latitude: Floats, to_longitude: Floats) -> Floats:
    north, to_north = np.radians(latitude), np.radians(to_latitude)
    across = np.sin(np.radians(to_longitude - longitude) / 2) ** 2
    haversine = np.sin((to_north - north) / 2) ** 2 + np.cos(north) * np.cos(to_north) * across
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0)))


@dataclass(frozen=True, eq=False)
class TravelTable:
    """A square table, from row to column. Infinity means that there is no way."""

    ids: tuple[str, ...]
    values: Floats

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, TravelTable)
            and self.ids == other.ids
            and np.array_equal(self.values, other.values)
        )

    @cached_property
    def index(self) -> dict[str, int]:
        return {place: row for row, place in enumerate(self.ids)}


class Travel:
    """Legs between a day's places. Nothing is computed ahead, so a large day stays light."""

    def __init__(
        self,
        places: Sequence[Place],
        minutes_table: TravelTable | None,
        km_table: TravelTable | None,
        settings: Settings,
    ) -> None:
        self._index = {place.id: number for number, place in enumerate(places)}
        points = [(place.latitude, place.longitude) for place in places]
        self._latitude, self._longitude = np.array(points, dtype=float).reshape(-1, 2).T
        self._minutes_table, self._km_table = minutes_table, km_table
        self._speed_kmh, self._detour_factor = settings.speed_kmh, settings.detour_factor
        self._rough_leg_km = settings.rough_leg_km if any(place.approximate for place in places) else 0.0
        if self._rough_leg_km:
            self._approximate = np.array([place.approximate for place in places])
            self._address = _group_numbers([place.address for place in places])
            self._account = _group_numbers([getattr(place, "account", "") for place in places])

    def along(self, path: Sequence[str]) -> tuple[list[float], list[float]]:
        """The minutes and km of each leg of `path`."""
        minutes, km = self._legs(path[:-1], path[1:], (-1,))
        return minutes.tolist(), km.tolist()

    def between(self, origins: Sequence[str], destinations: Sequence[str]) -> tuple[Floats, Floats]:
        """Tables of minutes and km, a row for each origin."""
        return self._legs(origins, destinations, (-1, 1))

    def at_one_door(self, places: Sequence[str]) -> Iterator[tuple[str, str]]:
        """The pairs of places with no travel time between them, either way."""
        if table := self._minutes_table or self._km_table:
            known = set(places)
            for row, column in np.argwhere((table.values == 0) & (table.values.T == 0)).tolist():
                if row != column and {table.ids[row], table.ids[column]} <= known:
                    yield table.ids[row], table.ids[column]
            return
        doors = defaultdict(list)
        for place in places:
            doors[self._latitude[self._index[place]], self._longitude[self._index[place]]].append(place)
        for door in doors.values():
            if len(door) > 1:
                km = self.between(door, door)[1]
                yield from ((door[a], door[b]) for a, b in np.argwhere(km == 0).tolist() if a != b)

    def _legs(
        self, origins: Sequence[str], destinations: Sequence[str], origin_shape: tuple[int, ...]
    ) -> tuple[Floats, Floats]:
        def ends(index: dict[str, int]) -> tuple[Indices, Indices]:
            rows = np.array([index[place] for place in origins], dtype=np.intp)
            columns = np.array([index[place] for place in destinations], dtype=np.intp)
            return rows.reshape(origin_shape), columns

        if self._km_table:
            km = self._km_table.values[ends(self._km_table.index)]
        else:
            a, b = ends(self._index)
            direct = great_circle_km(
                self._latitude[a], self._longitude[a], self._latitude[b], self._longitude[b]
            )
            km = np.nan_to_num(direct) * self._detour_factor
            if self._rough_leg_km:
                one_door = (km == 0) & (
                    (self._address[a] == self._address[b]) | (self._account[a] == self._account[b])
                )
                is_rough = (self._approximate[a] | self._approximate[b]) & ~one_door & ~np.isnan(direct)
                km = np.where(is_rough, np.maximum(km, self._rough_leg_km), km)
        if self._minutes_table:
            minutes = self._minutes_table.values[ends(self._minutes_table.index)]
        else:
            minutes = km / self._speed_kmh * MINUTES_PER_HOUR
        # A leg with no way is marked by its minutes alone, so that costs per km stay finite.
        no_way = np.isinf(km)
        return np.where(no_way, np.inf, minutes), np.where(no_way, 0.0, km)


def _group_numbers(texts: Sequence[str]) -> Indices:
    """A number for each text. Equal texts share theirs, and a blank one shares it with no other."""
    first: dict[str, int] = {}
    return np.array([first.setdefault(text, n) if text else n for n, text in enumerate(texts)], dtype=np.intp)
