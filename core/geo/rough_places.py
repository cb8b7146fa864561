"""Rough positions for addresses, from their postcodes and towns. A road map finds the doors."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.geo.addresses import Address
from core.geo.gazetteer import Town, gazetteer, km_between, name_key
from core.geo.postcodes import (
    PostalArea,
    added_tables,
    middle_of_places,
    postal_areas,
    postal_countries,
    villages_named,
)
from core.model.messages import Message
from core.notation.cells import quoted

Point = tuple[float, float]

FARTHEST_KM = 500.0
"""Beyond this from the rest of the day, a town of the right name is some other town."""
_SAME_TOWN_KM, _NEARBY_KM, _OUTSKIRTS_KM = 10.0, 40.0, 5.0
_ROUNDING_KM = 0.15
_MOST_COMPARED = 30


class RoughPlace(NamedTuple):
    town: Town | None
    """The town, village or postcode at which the address is put."""
    doubt: str = ""
    column: str = "town"
    """Ours that the doubt is about."""


class Locator:
    """Places the addresses of one region. The `known` points, or else the addresses, tell which region."""

    def __init__(self, addresses: Iterable[Address], known: Iterable[tuple[float | None, float | None]] = ()):
        self._added, self.unusable_files = added_tables()
        self._found: dict[Address, RoughPlace] = {}
        self._is_country_unsure = False
        points = [point for point in known if all(point)]
        if points:
            latitude, longitude = np.quantile(np.array(points, dtype=float), 0.5, axis=0, method="lower")
            self.middle: Point | None = float(latitude), float(longitude)
        else:
            distinct = list(dict.fromkeys(each.without_street() for each in addresses))
            sample = distinct[:: len(distinct) // _MOST_COMPARED + 1]
            self.middle = _closest_to_all([*filter(None, map(self._anywhere, sample))])
            if sample and not any(each.names or each.country_code for each in sample):
                having = [{area.country for area in self._areas(each, postal_countries())} for each in sample]
                self._is_country_unsure = len(set.intersection(*having)) > 1

    def locate(self, address: Address) -> RoughPlace:
        address = address.without_street()
        if address not in self._found:
            self._found[address] = self._locate(address)
        return self._found[address]

    def is_far(self, address: Address) -> bool:
        """Whether the address is known, but only far from this region."""
        town = self.locate(address).town
        towns = [town] if town else self._anywhere(address)
        return bool(towns and self.middle and km_between(towns, self.middle).min() > FARTHEST_KM)

    def _locate(self, address: Address) -> RoughPlace:
        towns = address.towns()
        # A postcode and a name that agree are right, however far away they are.
        for countries in (self._countries[:1], self._countries[1:], postal_countries()):
            if agreed := next(_agreements(address, towns, self._areas(address, countries)), None):
                return RoughPlace(agreed)
        by_name = self._by_name(address, towns)
        home = [address.country_code] if address.country_code else self._countries[:1]
        area = next(self._areas(address, [by_name.town.country] if by_name.town else home), None)
        if area and by_name.town:
            if _town_at(area, [by_name.town]):  # A village that the rows have under the next code.
                return RoughPlace(area.street or by_name.town)
            return RoughPlace(by_name.town, _disagreement(address, area, by_name.town), "postcode")
        if area:
            spot = area.street or area.middle
            if self._is_country_unsure:
                message = Message(
                    "postcode.several",
                    "Several countries have this postcode. {country} is taken: give a town or country.",
                    country=gazetteer().country_and_continent(area.country)[0],
                )
                return RoughPlace(spot, message, "postcode")
            return RoughPlace(spot, _disagreement(address, area, None) if towns else "", "postcode")
        if by_name.town or address.town or not address.code:
            return by_name
        return self._abroad(address)

    def _by_name(self, address: Address, towns: list[Town]) -> RoughPlace:
        town, has_rival = self._nearest(towns)
        if self.middle and not (town and km_between([town], self.middle)[0] <= _NEARBY_KM):
            villages = self._villages(address)
            if town is None:
                town, has_rival = self._nearest(villages)
            elif close := [each for each in villages if km_between([each], self.middle)[0] <= _NEARBY_KM]:
                town, _ = self._nearest(towns + close)
                has_rival |= town in close
        if town and has_rival:
            message = Message(
                "town.several",
                "Several towns nearby are called {name}. The one at {where} is taken.",
                name=town.name,
                where=f"{town.latitude:.3f}, {town.longitude:.3f}",
            )
            return RoughPlace(town, message)
        if town or not address.town:
            return RoughPlace(town)
        unknown = Message(
            "town.unknown", "No town {town} is known in this region.", town=quoted(address.town)
        )
        return RoughPlace(None, unknown)

    def _abroad(self, address: Address) -> RoughPlace:
        """A postcode with no town, which the day's own country does not have."""
        spot, _ = self._nearest(
            [each.street or each.middle for each in self._areas(address, self._countries)]
        )
        if spot is None:
            message = Message(
                "postcode.unknown", "No postcode {code} is known in this region.", code=quoted(address.code)
            )
        else:
            message = Message(
                "postcode.abroad",
                "The postcode {code} is taken for that of {town}, in another country.",
                code=quoted(address.code),
                town=spot.name or gazetteer().nearest(spot.point).name,
            )
        return RoughPlace(spot, message, "postcode")

    def _villages(self, address: Address) -> list[Town]:
        countries = [address.country_code] if address.country_code else self._countries[:1]
        found = (villages_named(name, country) for name in address.names for country in countries)
        return next(filter(None, found), [])

    def _areas(self, address: Address, countries: Sequence[str]) -> Iterator[PostalArea]:
        named = address.country_code
        return postal_areas(address.code, [each for each in countries if named in ("", each)], self._added)

    def _anywhere(self, address: Address) -> list[Town]:
        """What the address may mean, while nothing is known of the region."""
        towns = address.towns()
        likely = self._areas(address, list(dict.fromkeys(town.country for town in towns)))
        if agreed := list(_agreements(address, towns, likely)):
            return agreed
        areas = list(self._areas(address, postal_countries()))
        return list(_agreements(address, towns, areas)) or towns or [area.middle for area in areas]

    def _nearest(self, towns: list[Town]) -> tuple[Town | None, bool]:
        """The likeliest town, and whether another is about as likely."""
        if not towns or self.middle is None:
            return None, False
        distances = km_between(towns, self.middle)
        reach = min(FARTHEST_KM, 2 * distances.min() + _NEARBY_KM)
        near = [town for town, km in zip(towns, distances, strict=True) if km <= reach]
        if not near:
            return None, False
        best = near[0] if near[0].population else towns[int(distances.argmin())]
        apart = km_between(near, best.point) > _SAME_TOWN_KM
        return best, any(
            far and 20 * town.population >= best.population for town, far in zip(near, apart, strict=True)
        )

    @cached_property
    def _countries(self) -> list[str]:
        """The day's own country, and then its neighbours."""
        return gazetteer().countries_near(self.middle, FARTHEST_KM) if self.middle else []


def _agreements(address: Address, towns: list[Town], areas: Iterable[PostalArea]) -> Iterator[Town]:
    """The best position in each area that has a place of the address's, or lies at one of its towns."""
    for area in areas:
        village, town = _village_in(area, address.names), _town_at(area, towns)
        if area.street and (village or town):
            yield area.street
        elif village:
            # The rows are rounded, and a town must have one position however it was found.
            is_town = town and km_between([town], village.point)[0] < _ROUNDING_KM
            yield town if town and is_town else village
        elif town:
            yield town if _is_more_exact(town, area) else area.middle._replace(name=town.name)


def _village_in(area: PostalArea, names: list[str]) -> Town | None:
    """Of a village and its post town, the village."""
    keys = [*map(name_key, names)]
    named = [place for place in area.places if place.name and name_key(place.name) in keys]
    if not named:
        return None
    smallest = min(named, key=lambda place: (_population(place), keys.index(name_key(place.name))))
    return middle_of_places([place for place in named if place.name == smallest.name])


def _town_at(area: PostalArea, towns: list[Town]) -> Town | None:
    for town in towns:
        reach = _OUTSKIRTS_KM + 2.5 * town.radius_km + area.error_km
        # With one row, nothing tells how wide the area is.
        reach += _OUTSKIRTS_KM if len(area.places) == 1 else 0.0
        if town.country == area.country and km_between(area.places, town.point).min() <= reach:
            return town
    return None


def _is_more_exact(town: Town, area: PostalArea) -> bool:
    """A city is wider than any of its postcodes, and a village is only a part of its own."""
    if town.radius_km < max(area.radius_km, area.error_km):
        return True
    return town.population < max(map(_population, area.places))


def _population(place: Town) -> int:
    towns = [town for town in gazetteer().named(place.name) if town.country == place.country]
    near = (town for town in towns if km_between([town], place.point)[0] <= _SAME_TOWN_KM + town.radius_km)
    return max((town.population for town in near), default=0)


def _disagreement(address: Address, area: PostalArea, town: Town | None) -> Message:
    chief = max(area.places, key=lambda place: (_population(place), place == area.middle))
    there = chief.name or gazetteer().nearest(chief.point).name
    if town is None:
        return Message(
            "postcode.town-unknown",
            "The postcode {code} is at {there}, and no such town is near. The postcode is taken.",
            code=quoted(address.code),
            there=there,
        )
    return Message(
        "postcode.disagrees",
        "The postcode {code} is at {there}, far from {town}. The town is taken.",
        code=quoted(address.code),
        there=there,
        town=town.name,
    )


def _closest_to_all(candidates: list[list[Town]]) -> Point | None:
    """Of the places that the addresses may mean, the one with a likely place of every address nearest."""
    everywhere = [town for towns in candidates for town in towns]
    if not everywhere:
        return None

    def strain(town: Town) -> np.ndarray:
        # A town a hundred times smaller must be about three times nearer.
        return np.asarray(
            np.log(_NEARBY_KM + km_between(everywhere, town.point)) - math.log1p(town.population) / 4
        )

    totals = np.sum([np.min([*map(strain, towns)], axis=0) for towns in candidates], axis=0)
    return everywhere[int(totals.argmin())].point
