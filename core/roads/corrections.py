"""Where the user has said that an address is. This outranks the map, and outlives it."""

from collections.abc import Iterable
from typing import Any

from core.model.records import Place
from core.roads import stored
from core.roads.spelling import key, words

_FILE = "corrections.json"
_FIELDS = ("address", "postcode", "town", "longitude", "latitude")


class Corrections:
    def __init__(self) -> None:
        places, self.problem = stored.read(_FILE, _parse)
        self._places = {_key(place): place for place in places or ()}

    def get(self, place: Place) -> Place | None:
        return self._places.get(_key(place))

    def remember(self, places: Iterable[Place]) -> None:
        self._places.update((_key(place), place) for place in places if place.address)
        self._save()

    def forget(self, places: Iterable[Place]) -> None:
        for place in places:
            self._places.pop(_key(place), None)
        self._save()

    def _save(self) -> None:
        # Addresses are kept as typed, so that a later release may compare them differently.
        rows = [{name: getattr(place, name) for name in _FIELDS} for place in self._places.values()]
        stored.write(_FILE, {"addresses": rows}, _parse)


def _key(place: Place) -> tuple[str, ...]:
    """Numbers are kept apart: house 1, flat 12 is not house 11, flat 2."""
    text = words(f"{place.address} {place.postcode} {place.town}")
    return key(text), *filter(str.isdecimal, text)


def _parse(content: dict[str, Any]) -> list[Place]:
    places = [Place(id="", **{name: row[name] for name in _FIELDS}) for row in content["addresses"]]
    if not all(abs(row["latitude"]) <= 90 and abs(row["longitude"]) <= 180 for row in content["addresses"]):
        raise ValueError("a place is not on the globe")
    return places
