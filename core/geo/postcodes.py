"""Where postcodes lie: GeoNames' codes that ship with Leeway, and the full files that the user has added."""

import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

import resources
from core.folders import data_folder
from core.geo.gazetteer import Town, km_between, name_key
from core.model.travel import Floats

POSTCODES_FILE = Path(resources.__file__).with_name("postcodes.npz")
VERSION = 1
"""Of the added files."""

_DISTRICTS = {
    "GB GG IM JE": r"([A-Z]{1,2}\d[A-Z\d]?)\d[A-Z]{2}",
    "NL": r"(\d{4})[A-Z]{2}",
    "CA": r"([A-Z]\d[A-Z])\d[A-Z]\d",
    "IE": r"([A-Z]\d[\dW])[A-Z\d]{4}",
    "MT": r"([A-Z]{3})\d{4}",
    "US PR": r"(\d{5})\d{4}",
    "BR": r"(\d{5})\d{3}",
    "AR": r"[A-Z](\d{4})[A-Z]{3}",
}
_DISTRICT = {country: re.compile(form) for names, form in _DISTRICTS.items() for country in names.split()}
_SHAPES = str.maketrans("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ", "9" * 10 + "A" * 26)


@dataclass(frozen=True)
class PostalArea:
    """The places that share a postcode in one country."""

    places: list[Town]
    """Their population is unknown, and in the largest countries so are their names."""
    error_km: float
    """How far this country's rows often are from the towns that they name."""
    street: Town | None = None
    """Where the whole code is, if an added file has it."""

    @property
    def country(self) -> str:
        return self.places[0].country

    @cached_property
    def middle(self) -> Town:
        return middle_of_places(self.places)

    @cached_property
    def radius_km(self) -> float:
        return float(np.median(km_between(self.places, self.middle.point)))


class PostcodeTable:
    """One country's rows, sorted by code. Each array is read when it is first needed."""

    def __init__(self, path: Path, country: str) -> None:
        self._path, self.country = path, country

    def places(self, code: str) -> list[Town]:
        key = code.encode()
        # A longer key would make numpy copy the whole table to compare it.
        if len(key) > self.codes.itemsize:
            return []
        return [*map(self._place, range(self.codes.searchsorted(key), self.codes.searchsorted(key, "right")))]

    def named(self, name: str) -> list[Town]:
        return [*map(self._place, self._rows_by_name.get(name_key(name), ()))]

    @cached_property
    def codes(self) -> np.ndarray:
        letters = np.cumsum(self._read("codes"), axis=1, dtype=np.uint8)
        return np.ascontiguousarray(letters.T).view(f"S{len(letters)}").ravel()

    @cached_property
    def steps(self) -> tuple[np.ndarray, int]:
        """Latitudes and longitudes as whole numbers, and how many of those make a degree."""
        return np.cumsum(self._read("points"), axis=1, dtype=np.int32), int(self._read("steps"))

    @cached_property
    def _names(self) -> list[str]:
        return self._read("names").tobytes().decode().split("\n")

    @cached_property
    def _rows_by_name(self) -> dict[str, list[int]]:
        rows: dict[str, list[int]] = {}
        for row, name in enumerate(self._names):
            if name:
                rows.setdefault(name_key(name), []).append(row)
        return rows

    def _place(self, row: int) -> Town:
        points, per_degree = self.steps
        latitude, longitude = points[:, row].tolist()
        name = self._names[row] if row < len(self._names) else ""
        return Town(name, latitude / per_degree, longitude / per_degree, 0, self.country)

    def _read(self, part: str) -> np.ndarray:
        with np.load(self._path) as data:
            return np.asarray(data[f"{self.country} {part}"])


def packed(
    country: str, codes: np.ndarray, degrees: Floats, steps_per_degree: int, names: Sequence[str] = ()
) -> dict[str, Any]:
    """The arrays of a `PostcodeTable`, from rows sorted by code. Differences between rows compress best."""
    letters = codes.view(np.uint8).reshape(len(codes), -1).T
    points = np.round(degrees.T * steps_per_degree).astype(np.int32)
    return {
        f"{country} codes": np.ascontiguousarray(np.diff(letters, prepend=np.uint8(0))),
        f"{country} points": np.ascontiguousarray(np.diff(points, prepend=np.int32(0))),
        f"{country} steps": steps_per_degree,
        f"{country} names": np.frombuffer("\n".join(names).encode(), np.uint8),
    }


def postal_areas(
    postcode: str, countries: Sequence[str], added: Mapping[str, PostcodeTable]
) -> Iterator[PostalArea]:
    """What the code means in each of the countries that has it."""
    code = plain_code(postcode)
    for country in countries if code else ():
        shapes, error_km = _index().get(country, ((), 0.0))
        forms = (form for form in _forms(code, country) if shape_of(form) in shapes)
        places = next(filter(None, (shipped(country).places(form) for form in forms)), [])
        streets = added[country].places(code) if country in added else []
        if places or streets:
            yield PostalArea(places or streets, error_km, next(iter(streets), None))


def postal_countries() -> list[str]:
    return list(_index())


@cache
def shipped(country: str) -> PostcodeTable:
    return PostcodeTable(POSTCODES_FILE, country)


def villages_named(name: str, country: str) -> list[Town]:
    """Postal places include many that are too small for the gazetteer."""
    return shipped(country).named(name) if country in _index() else []


def plain_code(postcode: str) -> str:
    """Capitals and digits only, without a country's prefix (`D-10997`) or `CEDEX`."""
    return re.sub(r"^[A-Z]{1,3} ?-(?= ?\d{3})|CEDEX.*|[^A-Z\d]", "", postcode.strip().upper(), flags=re.ASCII)


def is_whole_code(code: str, country: str) -> bool:
    """Whether it is one that the shipped rows know only by its district."""
    return country in _DISTRICT and bool(_DISTRICT[country].fullmatch(code))


def shape_of(code: str) -> str:
    return code.translate(_SHAPES)


def middle_of_places(places: Sequence[Town]) -> Town:
    """The place nearest to the median, which unlike the mean is never in a lake."""
    if len(places) == 1:
        return places[0]
    latitude, longitude = np.median([place.point for place in places], axis=0)
    return places[int(km_between(places, (latitude, longitude)).argmin())]


def added_folder() -> Path:
    return data_folder() / "postcodes"


def added_tables() -> tuple[dict[str, PostcodeTable], list[Path]]:
    """The added files by country, and those that are damaged or from a newer Leeway."""
    tables, unusable = {}, []
    for path in sorted(added_folder().glob("[A-Z][A-Z].npz")):
        with suppress(OSError):
            if table := _open_added(path, path.stat().st_mtime_ns):
                tables[path.stem] = table
                continue
        unusable.append(path)
    return tables, unusable


@lru_cache(maxsize=4)
def _open_added(path: Path, changed: int) -> PostcodeTable | None:
    with suppress(ValueError, KeyError, EOFError, zipfile.BadZipFile, zlib.error):
        # Given a path, numpy leaves a damaged file open.
        with path.open("rb") as file, np.load(file) as data:
            if data["version"] > VERSION:
                return None
        table = PostcodeTable(path, path.stem)
        if len(table.codes) == table.steps[0].shape[1]:
            return table
    return None


def _forms(code: str, country: str) -> Iterator[str]:
    """How the country's rows may have the code, the most exact first."""
    yield code
    yield code.removeprefix(country)
    if country in _DISTRICT and (whole := _DISTRICT[country].fullmatch(code)):
        code = whole[1]
        yield from (code, f"{code}000")
    if country == "GB" and code[-1].isalpha():
        yield code[:-1]  # London's W1D is part of W1.
    if code.isdigit():
        yield from (f"0{code}", f"00{code}")  # A spreadsheet drops leading zeros.


@cache
def _index() -> dict[str, tuple[list[str], float]]:
    """By country: the shapes of its codes, which spare reading most tables, and `PostalArea.error_km`."""
    with np.load(POSTCODES_FILE) as data:
        lines = [line.split() for line in data["index"].tolist()]
    return {country: (shapes, float(error_km)) for country, error_km, *shapes in lines}
