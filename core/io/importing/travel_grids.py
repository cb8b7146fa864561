"""Travel tables as other programs write them: a row for each pair, one triangle, or seconds and metres."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, islice
from math import comb
from pathlib import PurePath
from statistics import median

import numpy as np

from core.io.formats.grids import Grid
from core.io.importing.header_parts import meanings_in, readings_of, words_of
from core.io.importing.looks import has_look, sample_of
from core.io.importing.regions import find_region
from core.io.workbook.assembly import Reading
from core.io.workbook.tables import SourceColumn
from core.io.workbook.travel_tables import MOST_FINDINGS
from core.model.errors import Finding, InputError
from core.model.messages import Message
from core.model.travel import great_circle_km
from core.notation.cells import Cell, CellError, Notation, as_text, folded, narrowed, quoted
from core.notation.column_types import is_nothing
from core.notation.columns import LAYOUTS, NO_WAY, TRAVEL_KM, TRAVEL_MINUTES
from core.notation.numbers import parse_quantity
from core.store.matching import account_key

Leg = tuple[str, str]

_UNITS = {
    TRAVEL_MINUTES: {"min": 1.0, "s": 1 / 60, "h": 60.0},
    TRAVEL_KM: {"km": 1.0, "metres": 0.001, "miles": 1.609344},
}
_IN_WORDS = {"s": Message("unit.seconds", "seconds"), "h": Message("unit.hours", "hours")}
_IN_WORDS |= {"metres": Message("unit.metres", "metres"), "miles": Message("unit.miles", "miles")}
_ORIGIN = {"from", "sender", "departure"}
_BARE = re.compile(r"[\d.,' ]+")
_OF_AN_END = {"to", "after", "delivery", "id", "code", "name", "site", "stop", "customer", "address"}
_MOST_PAIR_COLUMNS, _PLACES_COMPARED = 12, 30
_SLOWEST_KMH, _FASTEST_KMH, _LONGEST_DETOUR, _LONGEST_USUAL_LEG = 2.0, 250.0, 200.0, 600.0
"""Beyond these, as the crow flies, a table is not in minutes or km."""


def travel_tables_in(grid: Grid, is_alone: bool) -> dict[str, Grid]:
    """The square tables that a sheet holds, by our names. Raises InputError.

    The corner of each names its unit, if the sheet does. A sheet that `is_alone` can only be the orders.
    """
    if (grid.hidden and not _our_name(grid)) or grid.sheet in LAYOUTS:
        return {}
    if not is_alone and not _is_square(grid) and (tables := _from_pairs(grid)):
        return tables
    if name := _our_name(grid):
        return {name: grid}
    return {_name_of(grid, as_text(next(iter(grid.rows.values()))[0])): grid} if _is_square(grid) else {}


def settle_travel_grids(reading: Reading, grids: dict[str, Grid], is_imported: bool) -> None:
    """Replaces `grids` by whole tables in km and minutes. The km come first, as a measure for the minutes."""
    for name in (each for each in (TRAVEL_KM, TRAVEL_MINUTES) if each in grids and len(grids[each].rows) > 1):
        grid = grids[name]
        if whole := _mirrored(grid):
            message = Message(
                "table.mirrored",
                "Each way is given in one direction only, and is taken for the way back too.",
            )
            reading.warnings.append(Finding(message, grid.file, grid.sheet))
            grid = whole
        grid = _by_order(grid, reading) if is_imported else grid
        unit = _stated_unit(grid, name) or _evident_unit(reading, grid, name, grids.get(TRAVEL_KM))
        if unit in _IN_WORDS:
            message = Message("table.unit", "This table is read in {unit}.", unit=_IN_WORDS[unit])
            reading.warnings.append(Finding(message, grid.file, grid.sheet))
            grid = _converted(grid, unit, _UNITS[name][unit])
        grids[name] = grid


def _by_order(grid: Grid, reading: Reading) -> Grid:
    """A table between customers becomes one between their orders. Two orders for one are at one door."""
    (first, headers), *body = grid.rows.items()
    across = {account_key(as_text(cell)): place for place, cell in enumerate(headers) if place}
    down = {account_key(as_text(cells[0])): number for number, cells in body}
    orders = {row.values["id"]: row.values.get("account", "") for row in reading.rows["Customers"]}
    depots = [row.values["id"] for row in reading.rows["Depots"]]
    by_id, by_account = (sum(account_key(e) in down for e in each) for each in (orders, orders.values()))
    # Orders and customers may both be numbered from 1. Then a table of orders has no other rows.
    is_of_orders = by_id == by_account and down.keys() == set(map(account_key, (*orders, *depots)))
    if by_account < max(1, by_id) or is_of_orders or all(name == code for name, code in orders.items()):
        return grid
    keys = {name: account_key(code or name) for name, code in (dict.fromkeys(depots, "") | orders).items()}
    keys = {name: key for name, key in keys.items() if key in down and key in across}
    rows: dict[int, list[Cell]] = {first: [headers[0], *keys]}
    for spare, (name, key) in enumerate(keys.items(), max(grid.rows) + 1):
        cells = grid.rows[down[key]]
        legs = (0 if other == key else cells[across[other]] for other in keys.values())
        rows[spare if down[key] in rows else down[key]] = [name, *legs]
    return replace(grid, rows=dict(sorted(rows.items())), lengths={})


def _our_name(grid: Grid) -> str:
    return next((name for name in _UNITS if folded(name) == folded(grid.sheet)), "")


def _measure_in(text: str) -> str:
    meanings = meanings_in(text)
    is_time = bool(meanings & {"minute", "time", "duration"}) or _unit_in(text, TRAVEL_MINUTES) != ""
    return "" if is_time == ("distance" in meanings) else TRAVEL_MINUTES if is_time else TRAVEL_KM


def _titles(grid: Grid, header: str) -> tuple[str, ...]:
    return header, grid.sheet, PurePath(grid.file).stem


def _name_of(grid: Grid, header: str) -> str:
    if name := next(filter(None, map(_measure_in, _titles(grid, header))), ""):
        return name
    message = Message(
        "import.minutes-or-km",
        "Does this table hold minutes or km? Name its sheet or file {minutes} or {km}.",
        minutes=TRAVEL_MINUTES,
        km=TRAVEL_KM,
    )
    raise InputError([Finding(message, grid.file, grid.sheet)])


def _unit_in(text: str, name: str) -> str:
    if name == TRAVEL_MINUTES:
        named = (("minute", "min"), ("second", "s"), ("hour", "h"))
        unit = next((unit for part, unit in named if part in meanings_in(text)), "")
        return unit or {"s": "s"}.get("".join(words_of(text)[1:][-1:]), "")
    units = {unit for parts in readings_of(text) for unit in parts.units} | set(words_of(text)[1:][-1:])
    return next((unit for key, unit in (("km", "km"), ("mi", "miles"), ("m", "metres")) if key in units), "")


def _stated_unit(grid: Grid, name: str) -> str:
    corner = as_text(next(iter(grid.rows.values()))[0])
    # In our own workbook the sheet's name stands, whatever the corner says.
    titles = _titles(grid, "" if _our_name(grid) and _measure_in(corner) != name else corner)
    return next(filter(None, (_unit_in(each, name) for each in titles)), "")


def _evident_unit(reading: Reading, grid: Grid, name: str, km_grid: Grid | None) -> str:
    """What the figures must be, for the distances between the places. Adds a problem if nothing tells."""
    legs = _some_legs(grid)
    km = _straight_km(reading, list(legs)) or (_some_legs(km_grid) if km_grid and km_grid is not grid else {})
    ratios = [legs[leg] / km[leg] for leg in legs if km.get(leg)]
    usual = median(legs.values()) if legs else 0.0
    if not ratios:
        if usual > _LONGEST_USUAL_LEG:
            message = Message(
                "table.which-unit",
                "A usual way in this table is {usual:,.0f}. Put its unit into the name of the sheet or file: "
                "{units:or}.",
                usual=usual,
                units=["minutes", "seconds"] if name == TRAVEL_MINUTES else ["km", "metres"],
            )
            reading.problems.append(Finding(message, grid.file, grid.sheet))
        return ""
    if name == TRAVEL_KM:
        return "metres" if median(ratios) > _LONGEST_DETOUR else ""
    kmh = 60 / median(ratios)
    return "s" if kmh < _SLOWEST_KMH and usual >= 60 else "h" if kmh > _FASTEST_KMH else ""


def _some_legs(grid: Grid) -> dict[Leg, float]:
    """Those between the first places that are bare numbers above 0."""
    headers, *body = islice(grid.rows.values(), _PLACES_COMPARED)
    legs = {}
    for origin, *cells in body:
        for destination, cell in zip(headers[1:_PLACES_COMPARED], cells, strict=False):
            with suppress(CellError):
                number, unit = parse_quantity(cell, Notation(decimal="."))
                if number > 0 and not unit:
                    legs[as_text(origin), as_text(destination)] = number
    return legs


def _straight_km(reading: Reading, legs: Sequence[Leg]) -> dict[Leg, float]:
    rows = (row.values for sheet in ("Customers", "Depots") for row in reading.rows[sheet])
    points = {
        each["id"]: (each["latitude"], each["longitude"])
        for each in rows
        if "latitude" in each and "longitude" in each
    }
    known = [(a, b) for a, b in legs if a in points and b in points]
    if not known:
        return {}
    km = great_circle_km(*np.array([(*points[a], *points[b]) for a, b in known]).T)
    return dict(zip(known, km.tolist(), strict=True))


def _converted(grid: Grid, unit: str, factor: float) -> Grid:
    def convert(cell: Cell) -> Cell:
        if isinstance(cell, str):  # The whole table decides on its decimal mark, later.
            return f"{cell} {unit}" if _BARE.fullmatch(cell) else cell
        return cell * factor if isinstance(cell, float | int) else cell

    (first, headers), *body = grid.rows.items()
    return replace(grid, rows={first: headers} | {n: [row[0], *map(convert, row[1:])] for n, row in body})


def _is_square(grid: Grid) -> bool:
    """The same ids run along the first row and down the first column, or all but the ends of a triangle."""
    rows = list(grid.rows.values())
    if len(rows) < 3 or len(rows[0]) < 3:
        return False
    across, down = [as_text(cell) for cell in rows[0][1:]], [as_text(cells[0]) for cells in rows[1:]]
    is_triangle = across[1:] == down[:-1] or across[:-1] == down[1:]
    return is_triangle or len({*across} & {*down}) > 0.6 * len({*across, *down})


def _mirrored(grid: Grid) -> Grid | None:
    """The whole table, if no two places have a figure for both directions."""
    (first, headers), *body = grid.rows.items()
    across = [as_text(cell) for cell in headers[1:]]
    # Other programs may fill the empty half with zeros.
    empty: tuple[Cell, ...] = () if _our_name(grid) else (0, "0")
    legs: dict[Leg, Cell] = {}
    for _, (origin, *cells) in body:
        for leg, cell in zip(((as_text(origin), each) for each in across), cells, strict=True):
            if leg[0] != leg[1] and not is_nothing(cell) and (cell not in empty or leg[::-1] not in legs):
                if leg in legs or (cell not in empty and legs.get(leg[::-1], 0) not in (0, *empty)):
                    return None
                legs[leg] = cell
    if sum(cell not in (0, "0") for cell in legs.values()) < 2:
        return None
    legs |= {(b, a): cell for (a, b), cell in legs.items() if cell not in empty or (b, a) not in legs}
    numbers = {as_text(cells[0]): number for number, cells in body}
    return _square(grid, first, headers[0], legs, numbers, [*filter(None, across), *numbers])


def _square(
    grid: Grid, first: int, corner: Cell, legs: dict[Leg, Cell], numbers: dict[str, int], ids: list[str]
) -> Grid:
    """`numbers` are the rows in the file, of the places that have one."""
    ids, last = list(dict.fromkeys(ids)), max(grid.rows)
    rows: dict[int, list[Cell]] = {first: [corner, *ids]}
    for spare, origin in enumerate(ids, last + 1):
        rows[numbers.get(origin, spare)] = [origin, *(legs.get((origin, each), "") for each in ids)]
    return replace(grid, rows=dict(sorted(rows.items())), lengths={})


def _from_pairs(grid: Grid) -> dict[str, Grid]:
    """From a row for each leg, with its two ends and its time, its distance or both."""
    if not 3 <= len(next(iter(grid.rows.values()), ())) <= _MOST_PAIR_COLUMNS:
        return {}
    region = find_region(grid)
    if not (ends := _ends_of_legs(region.columns)):
        return {}
    others = [each for each in region.columns if each not in ends]
    figures = [each for each in others if has_look(sample_of(each.cells), "length|measured")]
    named = {name: each for each in reversed(figures) if (name := _measure_in(each.header))}
    if not named and len(others) == len(figures) == 1:
        named = {_name_of(grid, ""): figures[0]}
    pairs = list(zip(map(as_text, ends[0].cells), map(as_text, ends[1].cells), strict=True))
    numbers = {origin: n for (origin, _), n in reversed(list(zip(pairs, region.row_numbers, strict=True)))}
    tables = {}
    for name, column in named.items():
        faults = [*region.broken_rows.values()]
        faults += (
            Finding(message, grid.file, grid.sheet, region.row_numbers[place], column.header)
            for place, message in _leg_faults(pairs, column.cells)
        )
        if faults:
            raise InputError(faults[:MOST_FINDINGS])
        legs, ids = dict(zip(pairs, column.cells, strict=True)), [end for pair in pairs for end in pair]
        tables[name] = _square(grid, region.header_row, column.header, legs, numbers, ids)
    return tables


def _ends_of_legs(columns: list[SourceColumn]) -> tuple[SourceColumn, SourceColumn] | None:
    """The two columns that between them pair most places with most others, the origins first."""
    texts = {each: [*map(as_text, each.cells)] for each in columns if len(each.cells) > 2}
    for a, b in combinations(texts, 2):
        origins, destinations = set(texts[a]), set(texts[b])
        places = len(origins | destinations)
        starts = [bool(meanings_in(each.header) & _ORIGIN) for each in (a, b)]
        is_shared = 2 * len(origins & destinations) >= places - 1 and "" not in origins | destinations
        if places > 2 and is_shared and not has_look(sample_of(a.cells), "clock"):
            pairs = {frozenset(leg) for leg in zip(texts[a], texts[b], strict=True) if leg[0] != leg[1]}
            # Small counts in two columns pair up by chance, but then the same pairs come again and again.
            is_distinct = len(set(zip(texts[a], texts[b], strict=True))) >= 0.8 * len(a.cells)
            is_unnamed = not any(meanings_in(each.header) - _OF_AN_END for each in (a, b))
            share = 0.5 if any(starts) else 0.8
            if is_distinct and (any(starts) or is_unnamed) and len(pairs) >= share * comb(places, 2):
                return (b, a) if starts == [False, True] else (a, b)
    return None


def _leg_faults(pairs: list[Leg], cells: list[Cell]) -> Iterator[tuple[int, Message]]:
    """Found before the table is made square, while each leg still has its own row."""
    seen: dict[Leg, Cell] = {}
    for place, (leg, cell) in enumerate(zip(pairs, cells, strict=True)):
        if seen.setdefault(leg, cell) != cell:
            yield (
                place,
                Message(
                    "table.second-leg",
                    "The way from {origin} to {destination} is given twice, with different figures.",
                    origin=leg[0],
                    destination=leg[1],
                ),
            )
        elif leg[0] != leg[1] and not _is_a_leg(cell):
            yield (
                place,
                Message(
                    "table.unreadable-leg",
                    "{cell} is no time or distance. Give a number, or '{no_way}'.",
                    cell=quoted(cell),
                    no_way=NO_WAY,
                ),
            )


def _is_a_leg(cell: Cell) -> bool:
    text = narrowed(as_text(cell))
    is_no_way = text == "∞" or folded(text) in (NO_WAY, "inf", "infinity")
    return bool(_BARE.fullmatch(text)) or is_no_way or has_look((cell,), "length|measured|clock")
