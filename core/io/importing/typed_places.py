"""Rough positions for places that were typed in with an address and no coordinates."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import product

from core.model.day import Day
from core.model.records import Place
from core.roads.placing import AnyPlace, with_places

ROUGH_LEG_KM = 1.5


def placed_roughly(places: Sequence[AnyPlace], beside: Iterable[Place] = ()) -> list[tuple[AnyPlace, str]]:
    """Each place at its postcode or town, if that is known, and any doubt about it in words.

    The positions of the places `beside` them tell towns of one name apart.
    """
    from core.geo.addresses import Address  # Slow to load, and seldom needed.
    from core.geo.rough_places import Locator

    addresses = [Address.of(each) for each in places]
    locator = Locator(addresses, [(each.latitude, each.longitude) for each in beside])
    found = []
    for place, (town, doubt, _) in zip(places, map(locator.locate, addresses), strict=True):
        if town:
            place = replace(place, latitude=town.latitude, longitude=town.longitude, approximate=True)
        found.append((place, doubt))
    return found


def placed_by_text(place: AnyPlace, text: str, beside: Iterable[Place]) -> AnyPlace:
    """The place at what was typed on one line: an address, a town or a postcode."""
    from core.geo.addresses import POSTCODE, Address
    from core.geo.rough_places import Locator

    has_number = any(map(str.isdigit, POSTCODE.sub("", text)))
    readings = [Address(address=text), Address(town=text)][:: 1 if has_number else -1]
    # The other places' coordinates may be swapped, which the checks will then say.
    for known, reading in product(([(each.latitude, each.longitude) for each in beside], []), readings):
        if town := Locator([reading], known).locate(reading).town:
            return replace(
                place,
                address=text if reading.address or "," in text else "",
                postcode=reading.code,
                town=town.name,
                latitude=town.latitude,
                longitude=town.longitude,
                approximate=True,
            )
    return replace(place, address=text)


def placed_by_town(day: Day, before: Day | None = None) -> Day:
    """The day after an edit of `before`. A place in the travel table needs no position, and gets none."""
    listed = day.minutes_table.index if day.minutes_table else {}
    earlier = before or day
    waiting = {
        name: place
        for name, place in day.place.items()
        if name not in listed and _needs_position(place, earlier.place.get(name, place))
    }
    if waiting:
        others = [place for name, place in day.place.items() if name not in waiting]
        day = with_places(day, [place for place, _ in placed_roughly([*waiting.values()], others)])
    return day if _has_rough_place(earlier) else with_rough_legs(day)


def placed_again(day: Day) -> Day:
    """The day once finer postcodes have been added. Positions that a travel table rests on stay."""
    rough = [place for place in day.place.values() if place.approximate and place.postcode]
    if day.minutes_table or day.km_table or not rough:
        return day
    return with_places(
        day, [place for place, doubt in placed_roughly(rough, day.place.values()) if not doubt]
    )


def with_rough_legs(day: Day) -> Day:
    """Two addresses in one town are not one door."""
    if day.settings.rough_leg_km or not _has_rough_place(day):
        return day
    return replace(day, settings=replace(day.settings, rough_leg_km=ROUGH_LEG_KM))


def _has_rough_place(day: Day) -> bool:
    return any(place.approximate for place in day.place.values())


def _needs_position(place: Place, old: Place) -> bool:
    """It has none, or a rough one from words that have been retyped."""
    words = place.address, place.postcode, place.town
    if place.latitude is None and place.longitude is None:
        return any(words)
    is_unmoved = (place.latitude, place.longitude) == (old.latitude, old.longitude)
    return place.approximate and is_unmoved and words != (old.address, old.postcode, old.town)
