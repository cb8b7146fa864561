"""`leeway roads`: a day with its addresses found and its travel tables filled in from the roads."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from core.cli.console import ExitStatus, ProgressLine, say, show, warn
from core.cli.files import check_outputs, workbook_path
from core.limits import MAX_SAVED_ROAD_PLACES
from core.model.errors import Finding, InputError
from core.roads import Progress, days, library
from core.roads.findings import findings
from core.roads.placing import with_addresses_found
from core.roads.reading import at_their_source
from core.sheets.wording import counted, travel_in_words
from core.sheets.workbook import read_draft, write_day

if TYPE_CHECKING:
    from core.model.day import Day
    from core.roads.road_map import RoadMap


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("day", type=Path, metavar="DAY.xlsx", help="a day workbook, with coordinates or addresses")
    add(
        "--osm",
        type=Path,
        metavar="EXTRACT",
        help="an OpenStreetMap extract (.osm.pbf or .osm), as from download.geofabrik.de; "
        "default: the map chosen in the window",
    )
    add("-o", "--output", type=workbook_path, required=True, metavar="DAY2.xlsx", help="the day to write")
    add(
        "--speed-factor",
        type=float,
        metavar="FACTOR",
        help="multiplies every speed; default: 1, or without --osm the window's",
    )


def run(arguments: argparse.Namespace) -> int:
    check_outputs([arguments.output], list(filter(None, [arguments.day, arguments.osm])))
    choice = library.Choice() if arguments.osm else library.choice()
    if arguments.speed_factor is not None:
        choice = replace(choice, speed_factor=arguments.speed_factor)
    draft = read_draft(arguments.day)
    had_own_table = days.has_own_table(draft.accepted())  # Refuse bad cells before minutes of preparing.
    if len(draft.day.place) > MAX_SAVED_ROAD_PLACES:
        message = f"A workbook holds road times for at most {MAX_SAVED_ROAD_PLACES:,} places."
        raise InputError([Finding(f"{message} Choose the map in the window instead.", arguments.day.name)])
    with ProgressLine() as line:

        def progress(stage: str, share: float | None) -> None:
            line.update(stage if share is None else f"{stage}: {share:.0%}")

        road_map = _road_map(arguments.osm, progress)
        day = with_addresses_found(draft.day, road_map, progress)
        if day.depots and not days.has_depot_on(day, road_map):
            raise InputError([Finding(_off_the_map(day, road_map), arguments.day.name, "Depots")])
        draft.day = day = days.with_road_times(day, road_map, choice.speed_factor, progress)
    draft.check()
    doubts = at_their_source(draft, findings(day, road_map))
    warn([*draft.warnings, *doubts])
    write_day(draft.accepted(), arguments.output, draft.plan)
    if had_own_table:
        say(f"In {arguments.output}, road times take the place of the day's own travel tables.")
    show(f"Wrote {arguments.output}: {counted(len(day.place), 'place')}, {len(doubts):,} to check.")
    show(travel_in_words(day))
    return ExitStatus.DONE


def _road_map(extract: Path | None, progress: Progress) -> "RoadMap":
    if extract:
        return library.open_map(library.add_extract(extract, progress))
    if road_map := library.chosen_map():
        return road_map
    raise InputError(library.problem() or "No road map is chosen. Name an OpenStreetMap extract with --osm.")


def _off_the_map(day: "Day", road_map: "RoadMap") -> str:
    if all(depot.latitude is None for depot in day.depots):
        return f"No depot has coordinates, or an address that the map {road_map.name} knows."
    west, south, east, north = road_map.atlas.box
    return (
        f"No depot lies near a road of the map {road_map.name}, "
        f"which covers latitudes {south:.3f} to {north:.3f} and longitudes {west:.3f} to {east:.3f}."
    )
