"""Days on the chosen map. With no map chosen, each of these leaves things as they are."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from core.model.day import Day
from core.model.errors import Finding
from core.model.messages import Message, joined
from core.model.travel import Floats, TravelTable
from core.notation.phrases import travel_in_words
from core.roads import Progress, library, silent
from core.roads.findings import findings, is_from, point_of
from core.roads.placing import AnyPlace, located, with_addresses_found, without_stale_points
from core.roads.van import summary_in

if TYPE_CHECKING:
    from core.roads.road_map import RoadMap


def locate(places: Sequence[AnyPlace]) -> list[AnyPlace]:
    """Look up the places that have an address and no sure coordinates."""
    road_map = library.chosen_map()
    return located(places, road_map) if road_map else list(places)


def on_chosen_map(day: Day, progress: Progress = silent) -> tuple[Day, list[Finding]]:
    """A day that was just read, with road times unless it brings tables of its own, and any warnings."""
    if has_own_table(day):
        return day, []
    road_map = library.chosen_map()
    if road_map is None:
        trouble = library.problem()
        return day, [Finding(joined(trouble, travel_in_words(day)))] if trouble else []
    day = keep_up(day, progress=progress)
    if not day.road_map:
        trouble = Message("map.no-depot", "No depot lies on the map {name}.", name=road_map.name)
        return day, [Finding(joined(trouble, travel_in_words(day)))]
    if not is_from(day, road_map):
        return day, [Finding(hint)] if (hint := saved_for_another_van(day)) else []
    return day, ([Finding(hint)] if (hint := library.hint()) else []) + findings(day, road_map)


def saved_for_another_van(day: Day) -> str:
    """A warning, if the road times that the day was saved with are not for the user's van."""
    saved, wanted = summary_in(day.road_map), library.choice().van.summary
    if not day.road_map or saved == wanted:
        return ""
    return Message(
        "map.saved-for-another-van",
        "This day's saved road times are for {saved}, not for your {wanted}. To renew them, choose "
        "Day > Use road times for this day.",
        saved=saved,
        wanted=wanted,
    )


def keep_up(day: Day, before: Day | None = None, progress: Progress = silent) -> Day:
    """The day with road times that fit its places, after opening it or after an edit of `before`.

    Only new and moved places cost any work. Times saved from another map, or at another speed, stay until a
    place is added or moved.
    """
    if has_own_table(day):
        return day
    road_map, speed_factor = library.chosen_map(), library.choice().speed_factor
    same_source = road_map is not None and day.road_map == label(road_map, speed_factor)
    if day.road_map and not same_source and _tables_fit(day, before):
        return day
    if same_source and before is not None and before.place == day.place and _tables_fit(day, before):
        return day
    if road_map is None:
        return without_road_times(day)
    if before is not None:
        day = without_stale_points(day, before)
    if before is None or before.place != day.place:
        day = with_addresses_found(day, road_map, progress)
    if not has_depot_on(day, road_map):
        return without_road_times(day)
    return with_road_times(day, road_map, speed_factor, progress)


def with_road_times(
    day: Day, road_map: "RoadMap", speed_factor: float = 1.0, progress: Progress = silent
) -> Day:
    minutes, km = road_map.tables([point_of(place) for place in day.place.values()], progress)
    ids = tuple(day.place)
    # Four decimals pass through a spreadsheet unchanged.
    tables = TravelTable(ids, (minutes / speed_factor).round(4)), TravelTable(ids, km.round(4))
    name = label(road_map, speed_factor)
    if (day.road_map, day.minutes_table, day.km_table) == (name, *tables):
        return day
    return replace(day, minutes_table=tables[0], km_table=tables[1], road_map=name)


def without_road_times(day: Day) -> Day:
    return replace(day, minutes_table=None, km_table=None, road_map="") if day.road_map else day


def has_depot_on(day: Day, road_map: "RoadMap") -> bool:
    return bool((road_map.snap([point_of(depot) for depot in day.depots]).edge >= 0).any())


def label(road_map: "RoadMap", speed_factor: float) -> str:
    return road_map.title if speed_factor == 1 else f"{road_map.title} at {speed_factor:.0%} speed"


def route_line(day: Day, path: Sequence[str]) -> list[Floats] | None:
    """Rows of longitude and latitude for each leg, or None unless the day's times are from the chosen map."""
    road_map = library.chosen_map() if day.road_map else None
    if road_map is None or not is_from(day, road_map):
        return None
    return road_map.legs(
        [point_of(day.place[place]) for place in path if day.place[place].latitude is not None]
    )


def has_own_table(day: Day) -> bool:
    return not day.road_map and bool(day.minutes_table or day.km_table)


def _tables_fit(day: Day, before: Day | None) -> bool:
    tables = (day.minutes_table, day.km_table)
    earlier = (before or day).place
    return all(table and day.place.keys() <= table.index.keys() for table in tables) and all(
        point_of(place) == point_of(earlier.get(place.id, place)) for place in day.place.values()
    )
