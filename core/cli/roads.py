"""`leeway roads`: a day with its addresses found and its travel tables filled in from the roads."""

import argparse
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from core.cli.console import ExitStatus, ProgressLine, say, show, warn
from core.cli.files import add_day_arguments, check_outputs, read_draft_arguments, workbook_path
from core.io.importing.importer import Importer
from core.io.importing.street_addresses import at_their_source
from core.io.workbook.assembly import Reading
from core.io.workbook.files import read_draft, write_day
from core.limits import MAX_SAVED_ROAD_PLACES
from core.model.errors import Finding, InputError
from core.model.messages import Message, joined, tr_n
from core.notation.phrases import travel_in_words
from core.roads import Progress, days, library
from core.roads.findings import findings
from core.roads.placing import with_addresses_found
from core.roads.van import DAY_MINUTES, USUAL_VAN, WEEKDAYS, Van

if TYPE_CHECKING:
    from core.model.day import Day
    from core.roads.road_map import RoadMap


def configure(parser: argparse.ArgumentParser) -> None:
    add_day_arguments(parser)
    add = parser.add_argument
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
    usual = f"Default: as in the window's Day > Road map, at first {USUAL_VAN.summary}."
    add = parser.add_argument_group("the van that the map is prepared for", usual).add_argument
    add("--height", type=float, metavar="METRES", help="of the highest van")
    add("--weight", type=float, metavar="TONNES", help="of the heaviest van, fully loaded")
    add("--hours", type=_hours, metavar="HH:MM-HH:MM", help="when the vans are on the road")
    add("--days", type=_days, metavar="DAYS", help="on which they work, like Mo-Sa or Mo,We,Fr")


def run(arguments: argparse.Namespace) -> int:
    check_outputs([arguments.output], list(filter(None, [*arguments.files, arguments.osm])))
    choice = library.Choice() if arguments.osm else library.choice()
    choice = replace(choice, van=_van(arguments))
    if arguments.speed_factor is not None:
        choice = replace(choice, speed_factor=arguments.speed_factor)
    workbook = _as_workbook(arguments)  # Refuses bad cells before minutes of preparing.
    if arguments.osm:
        with _progress() as progress:
            choice = replace(choice, file=library.add_extract(arguments.osm, progress, choice.van).name)
    elif choice.van != library.choice().van and (mismatch := library.van_mismatch(choice)):
        advice = Message("flag.prepare-again", "To prepare it again, name its extract with --osm.")
        raise InputError(joined(mismatch, advice))
    with library.using(choice):
        if (road_map := library.chosen_map()) is None:
            advice = Message(
                "flag.no-map", "No road map is chosen. Name an OpenStreetMap extract with --osm."
            )
            raise InputError(library.problem() or advice)
        reading = workbook or read_draft_arguments(arguments)
        # Importing the user's own lists has given the hint already.
        if workbook and (hint := library.hint()):
            reading.warnings.append(Finding(hint))
    had_own_table, as_read = days.has_own_table(reading.day), reading.day
    _put_on(road_map, reading, choice.speed_factor, arguments.files[0].name if arguments.files else "")
    doubts = at_their_source(reading, findings(reading.day, road_map))
    if workbook:
        reading.check()
        warn([*reading.warnings, *doubts])
    elif reading.day != as_read:
        warn(doubts)
    write_day(reading.accepted(), arguments.output, reading.plan)
    if had_own_table:
        say(
            Message(
                "command.tables-replaced",
                "In {path}, road times take the place of the day's own travel tables.",
                path=str(arguments.output),
            )
        )
    words = tr_n(
        "Wrote {path}: {n} place, {doubts} to check.",
        "Wrote {path}: {n} places, {doubts} to check.",
        len(reading.day.place),
    )
    show(words.format(path=arguments.output, doubts=f"{len(doubts):,}"))
    show(travel_in_words(reading.day))
    return ExitStatus.DONE


def _van(arguments: argparse.Namespace) -> Van:
    start, end = arguments.hours or (None, None)
    given = {"height": arguments.height, "weight": arguments.weight, "start": start, "end": end}
    given["days"] = arguments.days
    return replace(library.choice().van, **{name: each for name, each in given.items() if each is not None})


def _hours(text: str) -> tuple[int, int]:
    if found := re.fullmatch(r"(\d\d?):([0-5]\d) *[-–] *(\d\d?):([0-5]\d)", text.strip()):
        start, end = 60 * int(found[1]) + int(found[2]), 60 * int(found[3]) + int(found[4])
        if start < DAY_MINUTES and end <= DAY_MINUTES:
            return start, end % DAY_MINUTES
    raise argparse.ArgumentTypeError(f"'{text}' must be like 05:00-14:00")


def _days(text: str) -> tuple[int, ...]:
    days: set[int] = set()
    for part in text.split(","):
        names = [name.strip().title() for name in part.split("-", 1)]
        if not set(names) <= set(WEEKDAYS):
            raise argparse.ArgumentTypeError(f"'{text}' must be like Mo-Sa or Mo,We,Fr")
        first, last = WEEKDAYS.index(names[0]), WEEKDAYS.index(names[-1])
        days.update((first + later) % 7 for later in range((last - first) % 7 + 1))
    return tuple(sorted(days))


def _as_workbook(arguments: argparse.Namespace) -> Reading | None:
    """None for the user's own lists. Those are checked as they are imported, which needs the map."""
    first, *others = arguments.files
    if others or arguments.map or arguments.only or first.suffix.lower() != ".xlsx":
        return None
    if not all(source.is_ours for source in Importer.of_files([first]).gathered.sources if source.layout):
        return None
    reading = read_draft(first)
    _check_size(reading.accepted(), first.name)
    return reading


def _check_size(day: "Day", file: str) -> None:
    if len(day.place) > MAX_SAVED_ROAD_PLACES:
        message = Message(
            "command.too-many-places",
            "A workbook holds road times for at most {most:,} places. Choose the map in the window instead.",
            most=MAX_SAVED_ROAD_PLACES,
        )
        raise InputError([Finding(message, file)])


def _put_on(road_map: "RoadMap", reading: Reading, speed_factor: float, file: str) -> None:
    _check_size(reading.day, file)
    with _progress() as progress:
        day = with_addresses_found(reading.day, road_map, progress)
        if day.depots and not days.has_depot_on(day, road_map):
            raise InputError([Finding(_off_the_map(day, road_map), file, "Depots")])
        reading.day = days.with_road_times(day, road_map, speed_factor, progress)


@contextmanager
def _progress() -> Iterator[Progress]:
    with ProgressLine() as line:
        yield lambda stage, share: line.update(stage if share is None else f"{stage}: {share:.0%}")


def _off_the_map(day: "Day", road_map: "RoadMap") -> str:
    if all(depot.latitude is None for depot in day.depots):
        return Message(
            "depot.not-found",
            "No depot has coordinates, or an address that the map {name} knows.",
            name=road_map.name,
        )
    west, south, east, north = road_map.edge_index.box
    return Message(
        "depot.off-the-map",
        "No depot lies near a road of the map {name}, "
        "which covers latitudes {south:.3f} to {north:.3f} and longitudes {west:.3f} to {east:.3f}.",
        name=road_map.name,
        south=south,
        north=north,
        west=west,
        east=east,
    )
