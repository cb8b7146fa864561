"""Links that a phone follows: to Google Maps."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple
from urllib.parse import quote

from core.io.export.handover import address_of
from core.io.export.itinerary import Entry
from core.model.messages import tr
from core.model.records import Place

MOST_PLACES = 4
"""A destination and three waypoints, the limit where a link opens in a phone's browser. Further ones may be
dropped without a word: developers.google.com/maps/documentation/urls/get-started."""
_MOST_CHARACTERS = 450
"""For one place, escaped. A whole link may have 2,048."""


class Leg(NamedTuple):
    caption: str
    link: str


def navigation_link(place: Place | None) -> str:
    target = _target(place)
    return target and _directions([target])


def legs_of(entries: Iterable[Entry]) -> Iterator[Leg]:
    """The route in pieces that fit a link. Each starts from wherever the phone is.

    A stop that cannot be found ends a piece, so that no link leads past it.
    """
    visits = (entry for entry in entries if entry.place)
    doors = [(target, list(same)) for target, same in groupby(visits, lambda entry: _target(entry.place))]
    for is_known, run in groupby(doors, lambda door: bool(door[0])):
        known = list(run) if is_known else []
        for first in range(0, len(known), MOST_PLACES):
            targets, at_doors = zip(*known[first : first + MOST_PLACES], strict=True)
            yield Leg(_caption([entry for door in at_doors for entry in door]), _directions(targets))


def rough_position_note(place: Place | None) -> str:
    """Tells the driver what the link goes by, if that is not the door's own position."""
    if place is None or not place.approximate or not _target(place):
        return ""
    if _target(place) == _address(place):
        return tr("The position is only rough, so Navigate goes by the address.")
    return tr("The position is only rough, so Navigate leads to the area, not to the door.")


def _target(place: Place | None) -> str:
    """An address leads nearer to the door than the middle of its town does."""
    if place is None:
        return ""
    address = _address(place)
    if place.latitude is None or place.longitude is None:
        return address
    if place.approximate and address and (place.address or (place.postcode and place.town)):
        return address
    return f"{place.latitude:.5f}%2C{place.longitude:.5f}"


def _address(place: Place) -> str:
    address = quote(" ".join(address_of(place).replace("|", " ").split()), safe="", errors="ignore")
    return address if len(address) <= _MOST_CHARACTERS else ""


def _directions(targets: Sequence[str]) -> str:
    *waypoints, destination = targets
    link = f"https://www.google.com/maps/dir/?api=1&travelmode=driving&destination={destination}"
    return f"{link}&waypoints={'%7C'.join(waypoints)}" if waypoints else link


def _caption(entries: Sequence[Entry]) -> str:
    numbers = [entry.number for entry in entries if entry.number]
    if not numbers:
        return tr("To the depot")
    words = tr("Stops {first}–{last}") if len(numbers) > 1 else tr("Stop {first}")
    stops = words.format(first=numbers[0], last=numbers[-1])
    return stops if len(numbers) == len(entries) else tr("{stops}, and depot").format(stops=stops)
