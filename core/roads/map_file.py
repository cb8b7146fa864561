"""The prepared map on disk: a zip of a JSON header and NumPy arrays, each with its checksum."""

import io
import json
import zipfile
import zlib
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from core.files import replacing
from core.model.errors import Finding, InputError
from core.model.messages import Message, joined
from core.roads import CREDIT
from core.roads.address_book import AddressBook
from core.roads.graph import RoadGraph
from core.roads.hierarchy import Hierarchy, Ladder
from core.roads.turns import Turns
from core.roads.van import Van

VERSION = 3
"""Version 1 has no turn restrictions, and was read from fewer tags. Version 2 has no names on its roads.
Both are for the usual van."""
_FORMAT = "Leeway road map"
_DAMAGE = (OSError, EOFError, ValueError, KeyError, TypeError, RuntimeError, zipfile.BadZipFile, zlib.error)
_BOOK_ARRAYS = ("entries", "towns", "aliases")
_NETWORK_ARRAYS = tuple(name for name in RoadGraph._fields if name != "turns")


class PreparedMap(NamedTuple):
    name: str
    network: RoadGraph
    hierarchy: Hierarchy
    addresses: AddressBook
    van: Van


def write_map(prepared: PreparedMap, path: Path) -> None:
    header = {"format": _FORMAT, "version": VERSION, "name": prepared.name, "credit": CREDIT}
    groups: dict[str, dict[str, Any]] = {
        "network": {name: getattr(prepared.network, name) for name in _NETWORK_ARRAYS},
        "turns": prepared.network.turns._asdict(),
        "up": prepared.hierarchy.up._asdict(),
        "down": prepared.hierarchy.down._asdict(),
        "addresses": {name: getattr(prepared.addresses, name) for name in _BOOK_ARRAYS},
    }
    with replacing(path) as scratch, zipfile.ZipFile(scratch, "w") as archive:
        archive.writestr("header.json", json.dumps({**header, "van": asdict(prepared.van)}))
        archive.writestr("addresses/texts.json", json.dumps(prepared.addresses.texts))
        for group, arrays in groups.items():
            for name, array in arrays.items():
                with archive.open(f"{group}/{name}.npy", "w", force_zip64=True) as member:
                    np.save(member, array, allow_pickle=False)


def read_map(path: Path) -> PreparedMap:
    try:
        with zipfile.ZipFile(path) as archive:
            header = json.loads(archive.read("header.json"))
            if header["version"] <= VERSION:
                return _read(archive, str(header["name"]), header["version"], Van.from_json(header))
        problem = Message("map.newer", "This road map was prepared by a newer Leeway.")
    except FileNotFoundError:
        problem = Message("map.gone", "This road map is no longer there.")
    except _DAMAGE:
        problem = Message("map.damaged", "This road map is damaged.")
    message = Message("map.choose-again", "Choose its OpenStreetMap extract again.")
    raise InputError([Finding(joined(problem, message), file=path.name)])


def version_of(path: Path) -> int:
    """Only the header is read. A damaged map counts as current, and `read_map` reports it."""
    try:
        return int(_header(path)["version"])
    except _DAMAGE:
        return VERSION


def van_of(path: Path) -> Van | None:
    """Only the header is read. None for a damaged map."""
    try:
        return Van.from_json(_header(path))
    except _DAMAGE:
        return None


def _header(path: Path) -> dict[str, Any]:
    with zipfile.ZipFile(path) as archive:
        return dict(json.loads(archive.read("header.json")))


def _read(archive: zipfile.ZipFile, name: str, version: int, van: Van) -> PreparedMap:
    def arrays(group: str, names: tuple[str, ...]) -> list[Any]:
        # Reading a member whole has its checksum verified before any of it is trusted.
        return [
            np.load(io.BytesIO(archive.read(f"{group}/{each}.npy")), allow_pickle=False) for each in names
        ]

    hierarchy = Hierarchy(Ladder(*arrays("up", Ladder._fields)), Ladder(*arrays("down", Ladder._fields)))
    addresses = AddressBook(
        json.loads(archive.read("addresses/texts.json")), *arrays("addresses", _BOOK_ARRAYS)
    )
    turns = Turns(*arrays("turns", Turns._fields)) if version > 1 else Turns.none()
    stored = tuple(each for each in _NETWORK_ARRAYS if each != "name" or version > 2)
    columns = dict(zip(stored, arrays("network", stored), strict=True))
    columns.setdefault("name", np.zeros(len(columns["tier"]), np.int32))
    network = RoadGraph(**columns, turns=turns)
    return PreparedMap(name, network, hierarchy, addresses, van)
