"""The addresses, streets and towns of an extract, as the map spells them."""

import re
from array import array
from typing import NamedTuple

import numpy as np

from core.roads.arrays import Integers
from core.roads.conditions import Tags

TOWN_RADIUS_METRES = {
    **{"city": 12_000, "municipality": 8_000, "town": 6_000, "borough": 5_000, "village": 3_000},
    **{"suburb": 3_000, "quarter": 2_000, "hamlet": 1_500},
}
"""A map gives a town as a point. An address with no town of its own counts as in it up to this far out."""

_OTHER_NAME = re.compile(r"name:[a-z]{2,3}|(alt|official|short)_name")


class AddressBook(NamedTuple):
    """Every text is an index into `texts`, where 0 is the empty text."""

    texts: list[str]
    entries: Integers
    """Street, house number, postcode, town, longitude and latitude, sorted by street.

    An entry with no house number marks a piece of the street itself.
    """
    towns: Integers
    """Name, radius in metres, longitude and latitude."""
    aliases: Integers
    """Another name, such as that in a second language, and the name that it stands for."""


class AddressCollector:
    def __init__(self) -> None:
        self._texts = {"": 0}
        self._entries, self._towns = array("i"), array("i")
        self._aliases: set[tuple[int, int]] = set()

    def add(self, tags: Tags, east: int, north: int) -> None:
        street = tags.get("addr:street") or tags.get("addr:place")
        if street and "addr:housenumber" in tags:
            place = (tags.get("addr:postcode", ""), tags.get("addr:city", ""))
            self._entries.extend([*map(self.index, (street, tags["addr:housenumber"], *place)), east, north])
        if tags.get("place") in TOWN_RADIUS_METRES and "name" in tags:
            self._towns.extend([self._named(tags), TOWN_RADIUS_METRES[tags["place"]], east, north])

    def add_street(self, tags: Tags, east: int, north: int) -> None:
        if "name" in tags and tags["highway"] not in ("platform", "bus_stop", "proposed"):
            self._entries.extend([self._named(tags), 0, 0, 0, east, north])

    def finish(self) -> AddressBook:
        entries = np.array(self._entries, dtype=np.int32).reshape(-1, 6)
        return AddressBook(
            list(self._texts),
            entries[np.argsort(entries[:, 0], kind="stable")],
            np.array(self._towns, dtype=np.int32).reshape(-1, 4),
            np.array(sorted(self._aliases), dtype=np.int32).reshape(-1, 2),
        )

    def index(self, text: str) -> int:
        return self._texts.setdefault(text, len(self._texts))

    def _named(self, tags: Tags) -> int:
        name = self.index(tags["name"])
        for key, value in tags.items():
            if _OTHER_NAME.fullmatch(key):
                self._aliases.update((self.index(alias), name) for alias in value.split(";"))
        return name
