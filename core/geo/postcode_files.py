"""Adding GeoNames' full postcode files, which are too large to ship, to the data folder."""

import zipfile
import zlib
from array import array
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BufferedReader
from pathlib import Path
from typing import IO

import numpy as np

from core.files import make_folder, replacing, unreadable
from core.geo.postcodes import VERSION, added_folder, added_tables, is_whole_code, packed, plain_code
from core.model.errors import Finding, InputError
from core.model.messages import Message

SOURCE = "download.geonames.org/export/zip"
FULL_FILES = {"GB": "GB_full.csv.zip", "NL": "NL_full.csv.zip", "CA": "CA_full.csv.zip"}

_STEPS_PER_DEGREE = 10_000
_LONGEST_LINE = 2000
_LATITUDE, _LONGITUDE = 9, 10
_NOT_GEONAMES = Message(
    "postcodes.not-geonames",
    "This is not a row of GeoNames' postal codes, which has the latitude and longitude in columns 10 and 11.",
)


def add_postcodes(path: Path, progress: Callable[[str, float | None], None] = lambda *_: None) -> None:
    """Stores the file's codes in place of any that were added for its country."""
    country, letters, degrees, others = "", bytearray(), array("d"), 0
    for number, (its_country, code, point) in enumerate(_rows(path)):
        if number % 50_000 == 0:
            progress(Message("progress.postcodes", "Reading postcodes"), None)
        if its_country in FULL_FILES and country in ("", its_country) and is_whole_code(code, its_country):
            country = its_country
            letters += code.encode().ljust(7, b"\0")
            degrees.extend(point)
        else:
            others += 1
    # GeoNames' short file for Canada has a few whole codes too.
    if len(degrees) // 2 <= others:
        message = Message(
            "postcodes.not-full",
            "This file adds nothing to Leeway's own postcodes. The files to add are {files}, from {source}.",
            files=", ".join(FULL_FILES.values()),
            source=SOURCE,
        )
        raise InputError([Finding(message, str(path))])
    codes, rows = np.unique(np.frombuffer(letters, "S7"), return_index=True)
    arrays = packed(country, codes, np.frombuffer(degrees).reshape(-1, 2)[rows], _STEPS_PER_DEGREE)
    with replacing(make_folder(added_folder()) / f"{country}.npz") as scratch:
        np.savez_compressed(scratch, version=VERSION, **arrays)


def added_in_words() -> str:
    tables, _ = added_tables()
    if not tables:
        return Message("postcodes.none-added", "No full postcodes are added.")
    counts = ", ".join(f"{country} ({len(table.codes):,})" for country, table in tables.items())
    return Message("postcodes.added", "Full postcodes: {counts}.", counts=counts)


def unusable(path: Path) -> Finding:
    message = Message(
        "postcodes.unusable",
        "These postcodes are damaged or from a newer Leeway, and are not used. Add GeoNames' file again.",
    )
    return Finding(message, str(path))


def _rows(path: Path) -> Iterator[tuple[str, str, tuple[float, float]]]:
    """The country, the code and the position. Codes that have no position are passed over."""
    try:
        with _opened(path) as lines:
            for number, line in enumerate(iter(lambda: lines.readline(_LONGEST_LINE), b""), 1):
                cells = line.decode("latin-1").removeprefix("\xef\xbb\xbf").split("\t")
                if not line.strip() or cells[_LATITUDE : _LONGITUDE + 1] == ["", ""]:
                    continue
                try:
                    latitude, longitude = float(cells[_LATITUDE]), float(cells[_LONGITUDE])
                except (IndexError, ValueError):
                    latitude = longitude = np.nan
                if not (abs(latitude) <= 90 and abs(longitude) <= 180):
                    raise InputError([Finding(_NOT_GEONAMES, str(path), row=number)])
                if latitude or longitude:
                    yield cells[0], plain_code(cells[1]), (latitude, longitude)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        message = Message("postcodes.damaged", "The zip file is damaged or cut short. Download it again.")
        raise InputError([Finding(message, str(path))]) from error
    except OSError as error:
        raise InputError([Finding(unreadable(error), str(path))]) from error


@contextmanager
def _opened(path: Path) -> Iterator[IO[bytes]]:
    """The file itself, or the data in a zip file."""
    if path.suffix.lower() != ".zip":
        with path.open("rb") as lines:
            yield lines
        return
    with zipfile.ZipFile(path) as archive:
        members = [each for each in archive.infolist() if not each.filename.lower().endswith("readme.txt")]
        if not members:
            raise InputError([Finding(_NOT_GEONAMES, str(path))])
        with archive.open(max(members, key=lambda each: each.file_size)) as member:
            yield BufferedReader(member)  # type: ignore[type-var]
