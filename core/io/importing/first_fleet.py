"""A fleet from a few answers, as sheets that are read like any others."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from core.io.formats.grids import Grid
from core.io.importing.typed_places import placed_by_text
from core.model.day import Day
from core.model.messages import Message
from core.model.records import USUAL_STRETCH_HOURS, Depot
from core.notation.cells import CellError, quoted, trimmed
from core.notation.columns import DEPOTS, SETTINGS, VEHICLES, Column
from core.notation.coordinates import parse_position
from core.roads.days import locate


@dataclass
class FirstFleet:
    day: Day
    """The day so far."""
    answers: Mapping[Column, str]
    """Text for columns of the vehicles and for settings."""
    depot: Depot | None = None

    def grids(self, name: str) -> list[Grid]:
        def grid(sheet: str, *rows: Iterable[str]) -> Grid:
            return Grid(name, sheet, {number: [*row] for number, row in enumerate(rows, 1)})

        grids = []
        if depot := self.depot:
            texts = {column.header: column.format(column.get(depot)) for column in DEPOTS.columns}
            grids.append(grid(DEPOTS.name, texts, texts.values()))
        if vehicle := {
            each.header: text for each, text in self.answers.items() if each not in SETTINGS.columns
        }:
            if VEHICLES["break min"].parse(vehicle.get("break min", "")):
                vehicle["break after hours"] = vehicle.get("break after hours") or f"{USUAL_STRETCH_HOURS:g}"
            start = (depot or self.day.depots[0]).id
            grids.append(
                grid(VEHICLES.name, ["id", "start depot", *vehicle], ["van", start, *vehicle.values()])
            )
        # This sheet takes the place of any before it, so it repeats what that one said.
        known = {
            each: each.format(value)
            for each in SETTINGS.columns
            if (value := each.get(self.day.settings)) != each.blank
        }
        settings = {
            each.header: text
            for each, text in (known | dict(self.answers)).items()
            if each in SETTINGS.columns
        }
        if settings:
            grids.append(grid(SETTINGS.name, ["setting", "value"], *settings.items()))
        return grids


def locate_depot(text: str, day: Day) -> Depot:
    """From coordinates, an address or a town. Raises CellError."""
    text = trimmed(text)
    name = next(filter(None, (vehicle.start_depot for vehicle in day.vehicles)), "depot")
    if not text:
        raise CellError(Message("depot.not-given", "Say where the vehicles start from."))
    try:
        latitude, longitude = parse_position(text)
    except CellError:
        pass
    else:
        return Depot(id=name, latitude=latitude, longitude=longitude)
    (depot,) = locate([placed_by_text(Depot(id=name), text, day.customers)])
    if depot.latitude is None:
        message = Message(
            "depot.no-town",
            "No town is known in {cell}. Give a town nearby, or coordinates.",
            cell=quoted(text),
        )
        raise CellError(message)
    return depot
