"""Where a route runs on the ground."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.model.day import Day
from core.model.plan import Route, Stop
from core.model.records import Place
from core.model.travel import Floats


def places_on(day: Day, route: Route) -> list[Place]:
    """The start depot, the customers and reloads, and the end depot if the route has one."""
    vehicle = day.fleet[route.vehicle]
    visits = (visit.customer if isinstance(visit, Stop) else vehicle.start_depot for visit in route.visits)
    path = [vehicle.start_depot, *visits, vehicle.last_depot]
    return [day.place[place] for place in path if place is not None]


def straight_line(day: Day, route: Route) -> Floats:
    points = [
        (place.longitude, place.latitude) for place in places_on(day, route) if place.latitude is not None
    ]
    return np.array(points, dtype=float).reshape(-1, 2)


@dataclass(frozen=True)
class RouteLines:
    line: Callable[[Day, Route], Floats] = straight_line
    """Rows of longitude and latitude. It may be slow, and is called from any thread."""
    credit: str = ""
    """Shown wherever the lines are."""
    streets: Callable[[tuple[float, float, float, float], int], list[Floats]] | None = None
    """The roads within some bounds, with at most so many points."""
    street_names: Callable[[tuple[float, float, float, float]], list[tuple[str, Floats]]] | None = None
    """The named stretches of road within some bounds."""

    @property
    def is_straight(self) -> bool:
        return self.line is straight_line
