"""What the cells alone say about columns whose header says nothing, or that have none."""

from collections.abc import Iterator

from core.geo.gazetteer import gazetteer
from core.io.importing.casting import filling
from core.io.importing.extra_columns import PLACE
from core.io.importing.header_parts import meanings_in, says_only
from core.io.importing.looks import has_look, sample_of
from core.io.importing.mapping import assign
from core.io.importing.roles.patterns import NO_KEY
from core.io.workbook.tables import SourceColumn
from core.notation.cells import CellError
from core.notation.columns import CUSTOMERS, Layout
from core.notation.coordinates import parse_latitude, parse_longitude, parse_position

Naming = dict[SourceColumn, str]
"""Our header for each of some columns."""

_OF_A_PLACE = {"position", "site", "address", "delivery", "customer", "stop", "contact", "x", "y", "to"}
_OF_OTHER_PLACES = {"billing", "pickup", "sender", "depot", "vehicle", "driver", "actual", "weight", "volume"}
_OF_OTHER_THINGS = {"other", "item", "title", "note", "vehicle", "driver", "depot", "sender", "route", "type"}
_NOT_THE_TOWN = _OF_OTHER_PLACES | _OF_OTHER_THINGS | {"name", "forename", "surname", "contact", "customer"}
_LEADING = 3
_INHABITED_KM, _POINTS_TRIED = 30.0, 3
_BY_LOOK = {"address": "street", "town": "town", "postcode": "postcode", "email": "email", "name": "words"}


def name_by_looks(
    layout: Layout, columns: list[SourceColumn], free: list[SourceColumn], has_header: bool
) -> Naming:
    """Gives roles where the cells leave no doubt. Under an unknown header, the user is asked."""
    named: Naming = {}
    if layout.column("latitude") is None:
        return named
    unused = [each for each in free if each.target is None]
    is_about_place = [each for each in unused if not has_header or _names_a_place(each.header)]
    if not filling(columns, "latitude", "longitude") and len(ways := likely_positions(is_about_place)) == 1:
        named |= ways[0]
    for column in filling(free, "latitude"):
        is_one_cell = column.target is layout["coordinates"] and "lat" not in meanings_in(column.header)
        if is_one_cell and (ways := _inhabited(_ways_to_read([column]))) == [{column: "longitude, latitude"}]:
            named |= ways[0]
    if columns and not has_header:
        named |= by_look([each for each in unused if each not in named], columns, *_BY_LOOK)
        first = columns[0]
        if first in unused and first not in named and layout is CUSTOMERS and not filling(columns, "id"):
            named |= {first: "id"} if has_look(sample_of(first.cells), "code|whole") else {}
    elif layout is CUSTOMERS:
        named |= _destinations([each for each in free if each not in named], columns) if not named else {}
        named |= _labels([each for each in unused if each not in named], columns)
    is_placed = filling(columns, "latitude") or set(named.values()) - {"id", "name"}
    if has_header and filling(columns, "address") and not is_placed:
        unused = [each for each in unused if each not in named]
        named |= by_look([e for e in unused if not meanings_in(e.header) & _NOT_THE_TOWN], columns, "town")
    for column, header in named.items():
        assign(column, layout[header])
    return named


def _names_a_place(header: str) -> bool:
    meanings = meanings_in(header)
    return bool(meanings & {"position", "site"}) or meanings == {"delivery"}


def _destinations(free: list[SourceColumn], columns: list[SourceColumn]) -> Naming:
    """In a list with no other place, streets or towns under any kind of destination are where to go."""
    if filling(columns, *PLACE):
        return {}
    bound = [
        each
        for each in free
        if (not each.target or each.target.field in ("name", "needs"))
        and meanings_in(each.header) & {"delivery", "to", "site", "town"}
        and not meanings_in(each.header) & (_NOT_THE_TOWN - {"name"})
    ]
    return by_look(bound, columns, "address", "town")


def _labels(unused: list[SourceColumn], columns: list[SourceColumn]) -> Naming:
    """No plan depends on an id or a name, so they are taken from the first columns without a question."""
    named: Naming = {}
    for column in (each for each in columns[:_LEADING] if each in unused):
        sample, meanings = sample_of(column.cells), meanings_in(column.header)
        if len(set(column.cells) - {""}) < max(2, len(column.cells)) or meanings & _OF_OTHER_THINGS:
            continue
        if has_look(sample, "code|long") and not has_look(sample, NO_KEY) and column is columns[0]:
            named |= {} if filling(columns, "id") else {column: "id"}
        elif has_look(sample, "words") and not has_look(sample, "street|town|status|pickup"):
            is_named = filling(columns, "name", "first_name", "last_name") or "name" in named.values()
            named |= {} if is_named else {column: "name"}
    return named


def likely_positions(unused: list[SourceColumn]) -> list[Naming]:
    """The ways to read some of these as coordinates. If only one leads to where people live, that one."""
    ways = _ways_to_read([each for each in unused if says_only(each.header, _OF_A_PLACE)])
    others = _ways_to_read([each for each in unused if not meanings_in(each.header) & _OF_OTHER_PLACES])
    return _inhabited(ways) or ways or _inhabited(others)


def by_look(unused: list[SourceColumn], columns: list[SourceColumn], *headers: str) -> Naming:
    """For each of these roles that is empty, the first column that looks the part."""
    named: Naming = {}
    for header in headers:
        for column in unused if not filling(columns, header) else ():
            is_apart = header == "postcode" and not _is_beside(column, named, columns)
            if column not in named and not is_apart and has_look(sample_of(column.cells), _BY_LOOK[header]):
                named[column] = header
                break
    return named


def _is_beside(column: SourceColumn, named: Naming, columns: list[SourceColumn]) -> bool:
    """Any number of four or five digits could be a postcode, so it must stand by the town."""
    is_bare = has_look(sample_of(column.cells), "bare")
    towns = [columns.index(each) for each, header in named.items() if header == "town"]
    return not is_bare or any(abs(columns.index(column) - place) == 1 for place in towns)


def _ways_to_read(columns: list[SourceColumn]) -> list[Naming]:
    if whole := next((each for each in columns if has_look(sample_of(each.cells), "position")), None):
        ways = [{whole: "coordinates"}, {whole: "longitude, latitude"}]
        return ways[:1] if list(_points(ways[0])) == list(_points(ways[1])) else ways  # A link says which.
    halves = [each for each in columns if has_look(sample_of(each.cells), "degrees")][:2]
    orders = (("latitude", "longitude"), ("longitude", "latitude")) if len(halves) == 2 else ()
    return [dict(zip(halves, order, strict=True)) for order in orders]


def _inhabited(ways: list[Naming]) -> list[Naming]:
    return [
        way
        for way in ways
        if (points := list(_points(way))) and gazetteer().km_to_town(points) < _INHABITED_KM
    ]


def _points(way: Naming) -> Iterator[tuple[float, float]]:
    rows = (cells for cells in zip(*(column.cells for column in way), strict=True) if "" not in cells)
    for _, cells in zip(range(_POINTS_TRIED), rows, strict=False):
        named = dict(zip(way.values(), cells, strict=True))
        try:
            if "latitude" in named:
                yield parse_latitude(named["latitude"]), parse_longitude(named["longitude"])
            else:
                yield parse_position(cells[0], longitude_first="coordinates" not in named)
        except CellError:
            continue
