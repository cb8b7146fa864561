"""What a dispatcher should know about how a day's places lie on the map."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from core.model.day import Day
from core.model.errors import Finding
from core.model.records import Place
from core.roads.placing import is_unsure, look_up

if TYPE_CHECKING:
    from core.roads.road_map import Point, RoadMap


def point_of(place: Place) -> "Point":
    """A place with no coordinates is put off the globe, where no road is."""
    if place.longitude is None or place.latitude is None:
        return (np.inf, np.inf)
    return (place.longitude, place.latitude)


def road_problems(day: Day, road_map: "RoadMap") -> dict[str, str]:
    """What is wrong with the way to each place that has something wrong, by id."""
    from core.roads.atlas import REACH_METRES
    from core.roads.road_map import FAR_METRES

    places = list(day.place.values())
    snaps = road_map.snap([point_of(place) for place in places])
    depots, ids = [depot.id for depot in day.depots], list(day.place)
    out, back = day.travel.between(depots, ids)[0], day.travel.between(ids, depots)[0]
    connected = np.isfinite(out.min(axis=0, initial=np.inf) + back.min(axis=1, initial=np.inf))
    problems = {}
    for place, edge, metres, reached in zip(places, snaps.edge, snaps.metres, connected, strict=True):
        if place.latitude is None:
            problems[place.id] = "It has no coordinates, so no van can be sent there."
        elif edge < 0 and not road_map.covers(point_of(place)):
            problems[place.id] = f"It lies outside the map {road_map.name}, so no van can be sent there."
        elif edge < 0:
            problems[place.id] = f"No road that a van can reach passes within {REACH_METRES:,.0f} m of it."
        elif not reached:
            problems[place.id] = "No road leads there from a depot and back."
        elif metres > FAR_METRES:
            problems[place.id] = f"It is {metres:,.0f} m from the nearest road. Times count to that road."
    return problems


def findings(day: Day, road_map: "RoadMap") -> Iterator[Finding]:
    """Doubtful addresses and road problems, by their rows in the day workbook."""
    unsure = look_up([place for place in day.place.values() if is_unsure(place)], road_map)
    doubts = {
        found.place.id: f"{found.doubt} Placed at {found.current.label}." if found.current else found.doubt
        for found in unsure
        if found.doubt
    }
    problems = road_problems(day, road_map)
    for sheet, places in (("Depots", day.depots), ("Customers", day.customers)):
        for row, place in enumerate(places, 2):
            for column, messages in (("address", doubts), ("latitude", problems)):
                if place.id in messages:
                    yield Finding(f"{place.id}: {messages[place.id]}", sheet=sheet, row=row, column=column)
