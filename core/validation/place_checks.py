"""Checks of where the depots and customers lie."""

from collections.abc import Iterator, Sequence

import numpy as np

from core.model.day import Day
from core.model.distances import unit_of
from core.model.errors import Finding
from core.model.messages import Message
from core.model.records import Place
from core.model.travel import Floats, great_circle_km

FAR_KM = 300.0
FAR_FACTOR = 5.0


def at(sheet: str, index: int, column: str, message: str) -> Finding:
    """A finding in the row that the record at `index` has in the day workbook."""
    return Finding(message, sheet=sheet, row=index + 2, column=column)


def numbered_places(day: Day) -> Iterator[tuple[str, int, Place]]:
    """Each place with its sheet and row."""
    yield from (("Depots", row, depot) for row, depot in enumerate(day.depots, 2))
    yield from (("Customers", row, customer) for row, customer in enumerate(day.customers, 2))


def position_problems(day: Day) -> Iterator[Finding]:
    for sheet, row, place in numbered_places(day):
        if (place.latitude is None) != (place.longitude is None):
            missing = "latitude" if place.latitude is None else "longitude"
            message = Message("position.half", "The {column} is missing.", column=missing)
            yield Finding(message, "", sheet, row, missing)
        elif place.latitude is None and not _has_table(day):
            message = Message(
                "position.none", "{id} has no coordinates, and the day has no travel table.", id=place.id
            )
            yield Finding(message, "", sheet, row, "latitude")
    yield from _misplaced(day, only_impossible=_has_table(day))


def position_doubts(day: Day) -> Iterator[Finding]:
    if _has_table(day):
        impossible = set(_misplaced(day, only_impossible=True))
        yield from (finding for finding in _misplaced(day, False) if finding not in impossible)
    swapped = swapped_places(day)
    placed = [each for each in numbered_places(day) if _is_placed(each[2]) and each[2].id not in swapped]
    if len(placed) < 3:
        return
    points = _points([place for _, _, place in placed])
    distances = _km_from(points, np.median(points, axis=0))
    usual = np.quantile(distances, 0.75, method="lower")
    for number in np.flatnonzero(distances > max(FAR_KM / 2, FAR_FACTOR * usual)):
        sheet, row, place = placed[number]
        message = Message(
            "position.far",
            "{id} lies far from all the others: {distance} from their middle.",
            id=place.id,
            distance=unit_of(day).distance(distances[number]),
        )
        yield Finding(message, "", sheet, row, "latitude")


def swapped_places(day: Day) -> set[str]:
    """The ids of the places that lie far from the rest, and would lie among them the other way round."""
    depots, customers = (
        [each for each in group if _is_placed(each)] for group in (day.depots, day.customers)
    )
    swapped = {
        place.id
        for place in (*depots, *customers)
        if abs(place.latitude or 0) > 90 >= abs(place.longitude or 0)
    }
    trusted = [each for each in depots if each.id not in swapped] or [
        each for each in customers if each.id not in swapped
    ]
    if not trusted or not customers:
        return swapped
    points, middle = _points(customers), np.median(_points(trusted), axis=0)
    as_given, turned = _km_from(points, middle), _km_from(points[:, ::-1], middle)
    suspects = np.flatnonzero((as_given > FAR_KM) & (turned * FAR_FACTOR < as_given))
    return swapped | {customers[number].id for number in suspects}


def _misplaced(day: Day, only_impossible: bool) -> Iterator[Finding]:
    swapped = swapped_places(day)
    placed = [customer for customer in day.customers if _is_placed(customer)]
    all_swapped = len(placed) > 1 and all(customer.id in swapped for customer in placed)
    if all_swapped and not only_impossible:
        message = Message(
            "position.all-swapped",
            "Latitude and longitude look swapped, on every row here or else in the depot's.",
        )
        yield Finding(message, sheet="Customers", column="latitude")
    for sheet, row, place in numbered_places(day):
        impossible = abs(place.latitude or 0) > 90 or abs(place.longitude or 0) > 180
        if (only_impossible and not impossible) or (
            all_swapped and sheet != "Depots" and not only_impossible
        ):
            continue
        if place.id in swapped:
            message = Message(
                "position.swapped", "Latitude and longitude look swapped for {id}.", id=place.id
            )
            yield Finding(message, "", sheet, row, "latitude")
        elif impossible:
            message = Message("position.impossible", "A latitude lies between -90 and 90.")
            yield Finding(message, "", sheet, row, "latitude")
        elif place.latitude == 0 and place.longitude == 0:
            message = Message(
                "position.zero",
                "{id} lies at 0, 0, in the ocean. Its coordinates are probably missing.",
                id=place.id,
            )
            yield Finding(message, "", sheet, row, "latitude")


def _has_table(day: Day) -> bool:
    return day.minutes_table is not None or day.km_table is not None


def _is_placed(place: Place) -> bool:
    return (
        place.latitude is not None and place.longitude is not None and bool(place.latitude or place.longitude)
    )


def _points(places: Sequence[Place]) -> Floats:
    return np.array([(place.latitude, place.longitude) for place in places], dtype=float)


def _km_from(points: Floats, middle: Floats) -> Floats:
    return great_circle_km(points[:, 0], points[:, 1], middle[:1], middle[1:])
