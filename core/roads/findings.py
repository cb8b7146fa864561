"""What a dispatcher should know about how a day's places lie on the map."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from core.model.day import Day
from core.model.distances import unit_of
from core.model.errors import Finding
from core.model.messages import Message, joined
from core.model.records import Place
from core.roads.placing import Placement, is_unsure, look_up
from core.validation.place_checks import numbered_places

if TYPE_CHECKING:
    from core.roads.road_map import Point, RoadMap

GUESS = Message("road.rough-position", "The van is sent to a rough position, such as the middle of the town.")


@dataclass(frozen=True)
class Review:
    """One place, by its row in the day workbook."""

    sheet: str
    row: int
    found: Placement
    road_problem: str

    @property
    def remark(self) -> str:
        found = self.found
        is_guess = found.doubt and found.place.latitude is not None and not found.current
        return joined(found.doubt, self.road_problem or (GUESS if is_guess else ""))

    @property
    def finding(self) -> Finding:
        match = self.found.current if self.found.doubt else None
        message = Message("road.remark", "{id}: {remark}", id=self.found.place.id, remark=self.remark)
        if match:
            message = joined(message, Message("road.placed-at", "Placed at {label}.", label=match.label))
        return Finding(message, "", self.sheet, self.row, "address" if self.found.doubt else "latitude")


def is_from(day: Day, road_map: "RoadMap") -> bool:
    """Whether the day's times came from this map, at whatever speed."""
    return day.road_map == road_map.title or day.road_map.startswith(f"{road_map.title} at ")


def point_of(place: Place) -> "Point":
    """A place with no coordinates is put off the globe, where no road is."""
    if place.longitude is None or place.latitude is None:
        return (np.inf, np.inf)
    return (place.longitude, place.latitude)


def road_problems(day: Day, road_map: "RoadMap") -> dict[str, str]:
    """What is wrong with the way to each place that has something wrong, by id."""
    from core.roads.edge_index import REACH_METRES
    from core.roads.road_map import FAR_METRES

    places = list(day.place.values())
    snaps = road_map.snap([point_of(place) for place in places])
    depots, ids = [depot.id for depot in day.depots], list(day.place)
    out, back = day.travel.between(depots, ids)[0], day.travel.between(ids, depots)[0]
    connected = np.isfinite(out.min(axis=0, initial=np.inf) + back.min(axis=1, initial=np.inf))
    problems: dict[str, str] = {}
    for place, edge, metres, reached in zip(places, snaps.edge, snaps.metres, connected, strict=True):
        if place.latitude is None:
            problems[place.id] = Message(
                "road.no-coordinates", "It has no coordinates, so no van can be sent there."
            )
        elif edge < 0 and not road_map.covers(point_of(place)):
            problems[place.id] = Message(
                "road.outside-map",
                "It lies outside the map {name}, so no van can be sent there.",
                name=road_map.name,
            )
        elif edge < 0:
            problems[place.id] = Message(
                "road.none-near",
                "No road that a van can reach passes within {distance} of it.",
                distance=unit_of(day).short_distance(REACH_METRES / 1000),
            )
        elif not reached:
            problems[place.id] = Message("road.cut-off", "No road leads there from a depot and back.")
        elif metres > FAR_METRES:
            problems[place.id] = Message(
                "road.far",
                "It is {distance} from the nearest road. Times count to that road.",
                distance=unit_of(day).short_distance(metres / 1000),
            )
    return problems


def review(day: Day, road_map: "RoadMap", *, only_doubts: bool = False) -> list[Review]:
    places = list(numbered_places(day))
    problems = road_problems(day, road_map) if is_from(day, road_map) else {}
    if only_doubts:
        places = [each for each in places if is_unsure(each[2]) or each[2].id in problems]
    placements = look_up([place for _, _, place in places], road_map)
    return [
        Review(sheet, row, found, problems.get(place.id, ""))
        for (sheet, row, place), found in zip(places, placements, strict=True)
    ]


def findings(day: Day, road_map: "RoadMap") -> list[Finding]:
    return [each.finding for each in review(day, road_map, only_doubts=True) if each.remark]
