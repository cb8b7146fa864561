"""Reading the roads and addresses of an OpenStreetMap extract."""

from array import array
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import osmium

from core.files import unreadable
from core.model.errors import Finding, InputError
from core.model.messages import Message
from core.model.travel import great_circle_km
from core.roads import Progress
from core.roads.address_book import AddressCollector
from core.roads.arrays import UNITS_PER_DEGREE
from core.roads.conditions import Tags
from core.roads.interpolation import houses_along
from core.roads.narrow_paths import ascii_name
from core.roads.profile import SIZE_KEYS, Access, Road, read_node, read_way
from core.roads.relations import Relations, is_of_use
from core.roads.restrictions import Restriction
from core.roads.van import Van

_REPORT_EVERY = 5000
_NO_LOCATION = 2**31 - 1
_SIGNATURES = {b"\x1f\x8b": "osm.gz", b"BZ": "osm.bz2"}

_Node = tuple[int, int, int]
"""An id, a longitude and a latitude."""


@dataclass
class Extract:
    roads: list[Road] = field(default_factory=list)
    ways: array = field(default_factory=lambda: array("q"))
    """The id of each road's way."""
    names: array = field(default_factory=lambda: array("i"))
    """Each road's name or number, as a text of `addresses`."""
    sizes: array = field(default_factory=lambda: array("q"))
    """How many nodes each road has."""
    nodes: array = field(default_factory=lambda: array("q"))
    """The id, longitude and latitude of each node of each road, end to end."""
    obstacles: dict[int, tuple[Access, float]] = field(default_factory=dict)
    """Barriers and traffic lights, by node id."""
    restrictions: list[Restriction] = field(default_factory=list)
    addresses: AddressCollector = field(default_factory=AddressCollector)


def read_extract(path: Path, scratch: Path, progress: Progress, van: Van) -> Extract:
    """`scratch` is a folder with room for a copy of the file."""
    try:
        with path.open("rb") as stream:
            start = stream.read(32)
        # Browsers rename downloads, so the content tells the format.
        kind = "pbf" if b"OSMHeader" in start else _SIGNATURES.get(start[:2], "osm")
        with ascii_name(path, scratch) as name:
            return _Reader(osmium.io.File(name, kind), progress, van).read()
    except BrokenPipeError:
        raise
    except OSError as error:
        problem = unreadable(error)
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        problem = Message(
            "map.not-an-extract",
            "This is not a whole OpenStreetMap extract (.osm.pbf or .osm). If its download was cut "
            "short, fetch it again. ({why})",
            why=str(error),
        )
    raise InputError([Finding(problem, file=path.name)])


class _Reader:
    def __init__(self, file: osmium.io.File, progress: Progress, van: Van) -> None:
        self._file, self._progress, self._van = file, progress, van
        self._locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
        self._locations.ignore_errors()
        self._extract = Extract()
        self._kinds: dict[Road, Road] = {}
        self._relations = Relations(van)
        self._interpolations: set[int] = set()
        self._numbered: dict[int, Tags | None] = {}
        """The nodes of those ways, with their tags once these are read."""
        self._sailed: set[int] = set()

    def read(self) -> Extract:
        """Relations, nodes and ways get a pass each, because not every source sorts them."""
        self._read_relations()
        self._read_nodes()
        wanted = osmium.filter.KeyFilter("highway", "route", "addr:housenumber")
        in_ferry_route = {way for _, ways in self._relations.ferries for way in ways}
        for way, tags in self._objects("roads", osmium.osm.WAY, wanted, self._locations):
            if way.id not in in_ferry_route or "highway" in tags:
                self._add_way(way, tags)
        self._read_members(in_ferry_route)
        self._extract.restrictions = self._relations.restrictions
        return self._extract

    def _read_relations(self) -> None:
        """Interpolation ways come with them, since they too say which nodes matter."""
        ways, relations = osmium.osm.WAY, osmium.osm.RELATION
        lines = osmium.filter.KeyFilter("addr:interpolation")
        lines.enable_for(ways)
        typed = osmium.filter.KeyFilter("type", "addr:housenumber")
        typed.enable_for(relations)
        for item, tags in self._objects(
            Message("part.turns", "turns and streets"), ways | relations, lines, typed
        ):
            if item.is_way():
                self._interpolations.add(item.id)
                self._numbered.update(dict.fromkeys(node.ref for node in item.nodes))
            elif is_of_use(tags):
                self._relations.add(
                    item.id, tags, [(each.type, each.ref, each.role) for each in item.members]
                )
        for way, tags in self._ways(Message("part.streets", "streets"), self._relations.nameless):
            if "name" in tags:
                self._relations.nameless[way.id].setdefault("addr:street", tags["name"])

    def _read_nodes(self) -> None:
        wanted = osmium.filter.KeyFilter("barrier", "highway", "addr:housenumber", "place", *SIZE_KEYS)
        for node, own in self._objects(
            Message("part.points", "points"), osmium.osm.NODE, self._locations, wanted
        ):
            if (obstacle := read_node(own, self._van)) != (Access.OPEN, 0.0):
                self._extract.obstacles[node.id] = obstacle
            tags = self._relations.with_street("n", node.id, own)
            if node.location.valid():
                self._extract.addresses.add(tags, node.location.x, node.location.y)
            if node.id in self._numbered:
                self._numbered[node.id] = tags

    def _read_members(self, in_ferry_route: set[int]) -> None:
        """The ways whose tags are on a relation, and those that number houses."""
        relations, crossings = self._relations, {}
        members = relations.buildings.keys() | in_ferry_route | self._interpolations
        for way, tags in self._ways(
            Message("part.buildings", "buildings and ferries"), members, self._locations
        ):
            runs = self._runs(way)
            if way.id in relations.buildings:
                self._add_address(relations.with_street("r", *relations.buildings[way.id]), runs)
            if way.id in in_ferry_route and "highway" not in tags:
                crossings[way.id] = (tags, runs)
            if way.id in self._interpolations:
                for run in runs:
                    nodes = [(self._numbered.get(node) or {}, east, north) for node, east, north in run]
                    for house in houses_along(relations.with_street("w", way.id, tags), nodes):
                        self._extract.addresses.add(*house)
        for route, ways in relations.ferries:
            self._add_ferry(route, {way: crossings[way] for way in ways if way in crossings})

    def _add_ferry(self, route: Tags, crossings: dict[int, tuple[Tags, list[list[_Node]]]]) -> None:
        """The route's times are shared out by length, unless a way has its own."""
        km = {way: sum(map(_km, runs)) for way, (_, runs) in crossings.items()}
        for way, (tags, runs) in crossings.items():
            if way not in self._sailed and (road := read_way({**route, **tags}, self._van)):
                share = km[way] / (sum(km.values()) or 1.0)
                road = road._replace(
                    crossing_seconds=road.crossing_seconds * (1 if "duration" in tags else share),
                    waiting_seconds=road.waiting_seconds * (1 if "interval" in tags else share),
                )
                self._sailed.add(way)
                self._add_road(way, road, runs)

    def _ways(self, what: str, ids: Collection[int], *handlers: Any) -> Iterator[tuple[Any, dict[str, str]]]:
        if ids:
            # osmium's filter takes no negative ids, which only a small file from an editor has.
            wanted = [osmium.filter.IdFilter(ids)] if min(ids) >= 0 else []
            found = self._objects(what, osmium.osm.WAY, *wanted, *handlers)
            yield from ((way, tags) for way, tags in found if way.id in ids)

    def _objects(self, what: str, kind: Any, *handlers: Any) -> Iterator[tuple[Any, dict[str, str]]]:
        self._progress(Message("progress.reading", "Reading {what}", what=what), None)
        with osmium.io.Reader(self._file, kind) as reader:
            for count, item in enumerate(osmium.OsmFileIterator(reader, *handlers), 1):
                if count % _REPORT_EVERY == 0:
                    message = Message("progress.read", "Reading {what}: {count:,}", what=what, count=count)
                    self._progress(message, None)
                # Letting osmium's iterator run out raises in C++, which costs more than reading the tags.
                yield item, dict(islice(item.tags, len(item.tags)))

    def _add_way(self, way: Any, tags: dict[str, str]) -> None:
        road = read_way(tags, self._van)
        if not (road or "name" in tags or "addr:housenumber" in tags):
            return
        runs = self._runs(way)
        self._add_address(self._relations.with_street("w", way.id, tags), runs)
        if road:
            self._add_road(way.id, road, runs, tags.get("name") or tags.get("ref", ""))

    def _add_road(self, way: int, road: Road, runs: list[list[_Node]], name: str = "") -> None:
        for run in runs:
            if len(run) > 1:
                self._extract.roads.append(self._kinds.setdefault(road, road))
                self._extract.ways.append(way)
                self._extract.names.append(self._extract.addresses.index(name))
                self._extract.sizes.append(len(run))
                self._extract.nodes.extend([number for node in run for number in node])

    def _add_address(self, tags: Tags, runs: list[list[_Node]]) -> None:
        if nodes := max(runs, key=len):
            if "highway" in tags:
                self._extract.addresses.add_street(tags, *nodes[len(nodes) // 2][1:])
            _, east, north = zip(*nodes, strict=True)
            self._extract.addresses.add(tags, (min(east) + max(east)) // 2, (min(north) + max(north)) // 2)

    def _runs(self, way: Any) -> list[list[_Node]]:
        """The stretches of a way that lie in the extract. Joining them would invent a road."""
        runs: list[list[_Node]] = [[]]
        for node in way.nodes:
            number, location = node.ref, node.location
            if (east := location.x) != _NO_LOCATION:
                runs[-1].append((number, east, location.y))
            elif number < 0 and number in self._drafts:
                runs[-1].append(self._drafts[number])
            elif runs[-1]:
                runs.append([])
        return runs

    @cached_property
    def _drafts(self) -> dict[int, _Node]:
        """Nodes drawn in an editor have negative ids, which osmium's index leaves out."""
        nodes = self._objects("points", osmium.osm.NODE)
        return {node.id: (node.id, node.location.x, node.location.y) for node, _ in nodes if node.id < 0}


def _km(run: list[_Node]) -> float:
    _, east, north = np.reshape(run, (-1, 3)).T / UNITS_PER_DEGREE
    return float(great_circle_km(north[:-1], east[:-1], north[1:], east[1:]).sum())
