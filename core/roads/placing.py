"""Giving coordinates to the places of a day that have only an address."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeVar

from core.model.day import Day
from core.model.messages import Message
from core.model.records import Place
from core.roads import Progress, silent
from core.roads.corrections import Corrections

if TYPE_CHECKING:
    from core.roads.lookup import Match
    from core.roads.road_map import RoadMap

AnyPlace = TypeVar("AnyPlace", bound=Place)

NOT_FOUND = Message("address.not-found", "The map has no street of this name.")


@dataclass(frozen=True)
class Placement:
    """A place, and where its address may be."""

    place: Place
    matches: tuple["Match", ...]

    @property
    def current(self) -> "Match | None":
        """The match that the place stands on, if its coordinates came from one."""
        return next((match for match in self.matches if stands_on(self.place, match)), None)

    @property
    def doubt(self) -> str:
        if not is_unsure(self.place):
            return ""
        match = self.current or next(iter(self.matches), None)
        return match.doubt if match else NOT_FOUND


def is_unsure(place: Place) -> bool:
    return bool(place.address) and (place.latitude is None or place.approximate)


def stands_on(place: Place, match: "Match") -> bool:
    return (place.longitude, place.latitude) == (match.longitude, match.latitude)


def look_up(places: Sequence[Place], road_map: "RoadMap", progress: Progress = silent) -> list[Placement]:
    from core.roads.lookup import Match

    corrections, placements = Corrections(), []
    for number, place in enumerate(places):
        progress(Message("progress.addresses", "Looking up addresses"), number / len(places))
        matches = road_map.addresses.find(place.address, place.postcode, place.town) if place.address else ()
        if (known := corrections.get(place)) and known.longitude is not None and known.latitude is not None:
            label = next(
                (match.label for match in matches if stands_on(known, match)),
                Message("address.corrected", "Where you put it"),
            )
            others = [match for match in matches if not stands_on(known, match)]
            matches = (Match(known.longitude, known.latitude, label, "corrected"), *others)
        placements.append(Placement(place, matches))
    return placements


def located(places: Sequence[AnyPlace], road_map: "RoadMap", progress: Progress = silent) -> list[AnyPlace]:
    """The places with their best matches. A doubtful match is used too, but marked as approximate."""
    result = list(places)
    unsure = [number for number, place in enumerate(places) if is_unsure(place)]
    for number, found in zip(unsure, look_up([places[n] for n in unsure], road_map, progress), strict=True):
        place, best = places[number], next(iter(found.matches), None)
        # A street of the same name in some other town is a worse guess than the town that was written.
        if best and not (best.elsewhere and place.latitude is not None):
            result[number] = replace(
                place, longitude=best.longitude, latitude=best.latitude, approximate=bool(best.doubt)
            )
    return result


def with_addresses_found(day: Day, road_map: "RoadMap", progress: Progress = silent) -> Day:
    return with_places(day, located(list(day.place.values()), road_map, progress))


def with_places(day: Day, places: Sequence[Place]) -> Day:
    """The day with `places` instead of those of the same ids."""
    new: dict = {place.id: place for place in places if place != day.place[place.id]}
    if not new:
        return day
    return replace(
        day,
        customers=tuple(new.get(each.id, each) for each in day.customers),
        depots=tuple(new.get(each.id, each) for each in day.depots),
    )


def remember_move(day: Day, before: Day) -> None:
    """Moving one stop by hand corrects its address for later days too."""
    moved = [
        place
        for place in day.place.values()
        if (old := before.place.get(place.id, place)).address == place.address
        and (old.latitude, old.longitude) != (place.latitude, place.longitude)
    ]
    if len(moved) == 1 and moved[0].address and moved[0].longitude is not None and not is_unsure(moved[0]):
        Corrections().remember(moved)


def without_stale_points(day: Day, before: Day) -> Day:
    """A place whose address was retyped, and nothing else, waits to be looked up again."""

    def retyped(place: Place) -> bool:
        old = before.place.get(place.id, place)
        same_point = (old.latitude, old.longitude) == (place.latitude, place.longitude)
        return same_point and bool(old.address and place.address) and old.address != place.address

    return with_places(day, [replace(each, approximate=True) for each in day.place.values() if retyped(each)])
