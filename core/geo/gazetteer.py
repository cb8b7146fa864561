"""The world's towns of about 1,000 people or more, offline."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

import resources
from core.model.travel import great_circle_km

CREDIT = "Towns: GeoNames (geonames.org), CC BY 4.0"
TOWNS_FILE = Path(resources.__file__).with_name("towns.npz")
STEPS_PER_DEGREE = 10_000

_SHORT_FORMS = {"saint": "st", "sint": "st", "sankt": "st", "sainte": "ste"}


class Town(NamedTuple):
    name: str
    latitude: float
    longitude: float
    population: int
    country: str
    region: str = ""
    """GeoNames' code for the state or province."""

    @property
    def state(self) -> str:
        """Only in the United States."""
        return self.region if self.country == "US" else ""

    @property
    def point(self) -> tuple[float, float]:
        return self.latitude, self.longitude

    @property
    def radius_km(self) -> float:
        """Of a disc that holds its people at a town's usual density."""
        return float(self.population**0.5 / 150)


class Gazetteer:
    """`latitude`, `longitude` and `population` are arrays, and `names` a list, in the same order."""

    def __init__(self) -> None:
        with np.load(TOWNS_FILE) as data:
            self.latitude = data["latitude"] / STEPS_PER_DEGREE
            self.longitude = data["longitude"] / STEPS_PER_DEGREE
            self.population = data["population"]
            self.country, self._region = data["country"], data["region"]
            self._is_district = data["is_district"]
            self.names = _lines(data["names"])

    def within(self, west: float, south: float, east: float, north: float, most: int = 50) -> list[Town]:
        """The largest towns in a box, largest first, without the districts that GeoNames counts as towns."""
        across = ~self._is_district & (self.longitude >= west) & (self.longitude <= east)
        inside = np.flatnonzero(across & (self.latitude >= south) & (self.latitude <= north))
        return self._towns(inside[np.argsort(-self.population[inside], kind="stable")[:most]])

    def named(self, name: str, region: str = "") -> list[Town]:
        """The towns that go by this name in any language, within `region` if that is a country or a state."""
        towns = self._towns(self._by_key.get(name_key(name), ()))
        country, state = (codes.get(name_key(region)) for codes in self._region_codes)
        within = [town for town in towns if town.country == country or town.state == state]
        # Letters like WA name states of other countries too, so only a country rules towns out.
        return within if within or (country and not state) else towns

    def km_to_town(self, points: Iterable[tuple[float, float]]) -> float:
        """How far the most remote of the points lies from any town."""
        return max(float(self._km_from(point).min()) if abs(point[0]) <= 90 else np.inf for point in points)

    def nearest(self, point: tuple[float, float]) -> Town:
        return self._towns([int(self._km_from(point).argmin())])[0]

    def countries_near(self, point: tuple[float, float], km: float) -> list[str]:
        """Those with a town within `km`, the nearest first."""
        distances = self._km_from(point)
        near = np.flatnonzero(distances <= km)
        return [
            each.decode() for each in dict.fromkeys(self.country[near[distances[near].argsort()]].tolist())
        ]

    def country_code(self, name: str) -> str:
        """Blank unless `name` can only be a country: `DE` is also Delaware."""
        country, state = (codes.get(name_key(name), "") for codes in self._region_codes)
        return "" if state else country

    def country_and_continent(self, code: str) -> tuple[str, str]:
        """The country's name, and its continent's code."""
        return self._countries[code]

    def state_name(self, code: str) -> str:
        with np.load(TOWNS_FILE) as data:
            return dict(line.split("|") for line in _lines(data["states"])).get(code, "")

    def lies_in_state(self, town: Town, state: str) -> bool:
        _, states = self._region_codes
        return town.state == states.get(name_key(state))

    def is_region(self, name: str) -> bool:
        return any(name_key(name) in codes for codes in self._region_codes)

    def _km_from(self, point: tuple[float, float]) -> np.ndarray:
        return great_circle_km(self.latitude, self.longitude, np.array(point[:1]), np.array(point[1:]))

    def _towns(self, numbers: Iterable[int]) -> list[Town]:
        return [
            Town(
                self.names[number],
                float(self.latitude[number]),
                float(self.longitude[number]),
                int(self.population[number]),
                self.country[number].decode(),
                self._region[number].decode(),
            )
            for number in numbers
        ]

    @cached_property
    def _by_key(self) -> dict[str, tuple[int, ...]]:
        index: dict[str, tuple[int, ...]] = {}
        with np.load(TOWNS_FILE) as data:
            for number, keys in enumerate(_lines(data["keys"])):
                for key in keys.split("|"):
                    index[key] = (*index[key], number) if key in index else (number,)
        index.pop("", None)
        return index

    @cached_property
    def _countries(self) -> dict[str, tuple[str, str]]:
        with np.load(TOWNS_FILE) as data:
            rows = zip(_lines(data["countries"]), data["continents"], strict=True)
        return {line[:2]: (line.split("|")[-1], continent.decode()) for line, continent in rows}

    @cached_property
    def _region_codes(self) -> list[dict[str, str]]:
        """Of the countries, and of the states."""
        with np.load(TOWNS_FILE) as data:
            return [
                {name_key(name): line[:2] for line in _lines(data[kind]) for name in line.split("|")}
                for kind in ("countries", "states")
            ]


@cache
def gazetteer() -> Gazetteer:
    return Gazetteer()


def km_between(towns: Sequence[Town], point: tuple[float, float]) -> np.ndarray:
    latitudes, longitudes = np.array([(town.latitude, town.longitude) for town in towns]).T
    return great_circle_km(latitudes, longitudes, np.array(point[:1]), np.array(point[1:]))


@lru_cache(maxsize=1 << 14)
def name_key(name: str) -> str:
    """A name without case, accents, spaces or punctuation: `Sint-Niklaas` and `St Niklaas` agree."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return "".join(_SHORT_FORMS.get(word, word) for word in re.findall(r"[^\W_]+", bare))


def _lines(packed: np.ndarray) -> list[str]:
    return packed.tobytes().decode().split("\n")
