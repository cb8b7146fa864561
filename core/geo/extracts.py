"""Which OpenStreetMap extract to download for a day. Leeway only names it, and never uses the network."""

import math
import tomllib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import numpy as np

import resources
from core.geo.gazetteer import Town, gazetteer
from core.model.messages import Message, joined
from core.model.records import Place

_CONTINENTS = {
    **{"AF": "Africa", "AN": "Antarctica", "AS": "Asia", "EU": "Europe", "NA": "Central America"},
    **{"OC": "Australia and Oceania", "SA": "South America"},
}
_NORTH_AMERICA = {"CA", "GL", "MX", "US"}
_MARGIN_DEGREES = 0.1
"""The roads between two stops may run outside the box round them."""


def download_in_words(places: Iterable[Place]) -> str:
    """Blank if no place has a position."""
    points = np.array([(each.latitude, each.longitude) for each in places], dtype=float).reshape(-1, 2)
    points = points[(np.abs(points) <= (90, 180)).all(axis=1)]
    if not len(points):
        return ""
    south, west = (math.floor(10 * (each - _MARGIN_DEGREES)) / 10 for each in points.min(axis=0))
    north, east = (math.ceil(10 * (each + _MARGIN_DEGREES)) / 10 for each in points.max(axis=0))
    box = {"south": south, "north": north, "west": west, "east": east}
    if not (extract := _extract_for(points)):
        return Message(
            "extract.area",
            "This day crosses a border. At extract.bbbike.org, draw latitudes {south} to {north} and "
            "longitudes {west} to {east}, in the format PBF.",
            **box,
        )
    return joined(
        Message(
            "extract.region",
            "For this day, download the .osm.pbf file of {extract} from download.geofabrik.de.",
            extract=extract,
        ),
        Message(
            "extract.smaller",
            "If that is over 500 MB, draw latitudes {south} to {north} and longitudes {west} to {east} "
            "at extract.bbbike.org instead.",
            **box,
        ),
    )


def _extract_for(points: np.ndarray) -> str:
    """The smallest that holds the outermost points in eight directions. Blank across a border."""
    reach = points @ np.array([(1, 0), (0, 1), (1, 1), (1, -1)]).T
    outermost = points[np.unique([reach.argmin(axis=0), reach.argmax(axis=0)])]
    paths = [_path_to(gazetteer().nearest((north, east))) for north, east in outermost]
    countries, regions = ({path[level] for path in paths} for level in (0, 1))
    if len(countries) > 1:
        return ""
    return " > ".join(filter(None, [*countries, *(regions if len(regions) == 1 else ())]))


def _path_to(town: Town) -> tuple[str, str]:
    """The links to follow to the town's country, and from there to its region if that has an extract."""
    name, continent = gazetteer().country_and_continent(town.country)
    continent = "North America" if town.country in _NORTH_AMERICA else _CONTINENTS[continent]
    listed = _listed()["countries"]
    country = listed.get(f"{town.country}.{town.region}") or listed.get(town.country, f"{continent} > {name}")
    if town.state:
        return country, gazetteer().state_name(town.state)
    return country, _listed()["regions"].get(town.country, {}).get(town.region, "")


@cache
def _listed() -> dict[str, dict]:
    return tomllib.loads(Path(resources.__file__).with_name("extracts.toml").read_text("utf-8"))
