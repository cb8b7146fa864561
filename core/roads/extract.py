"""Reading the roads and addresses of an OpenStreetMap extract."""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

import osmium

from core.model.errors import Finding, InputError
from core.roads import Progress
from core.roads.address_book import AddressCollector
from core.roads.profile import Access, Road, read_node, read_way

_REPORT_EVERY = 5000
_NO_LOCATION = 2**31 - 1
_SIGNATURES = {b"\x1f\x8b": "osm.gz", b"BZ": "osm.bz2"}

_Node = tuple[int, int, int]
"""An id, a longitude and a latitude."""


@dataclass
class Extract:
    roads: list[Road] = field(default_factory=list)
    sizes: array = field(default_factory=lambda: array("q"))
    """How many nodes each road has."""
    nodes: array = field(default_factory=lambda: array("q"))
    """The id, longitude and latitude of each node of each road, end to end."""
    obstacles: dict[int, tuple[Access, float]] = field(default_factory=dict)
    """Barriers and traffic lights, by node id."""
    addresses: AddressCollector = field(default_factory=AddressCollector)


def read_extract(path: Path, progress: Progress) -> Extract:
    try:
        return _Reader(path, progress).read()
    except BrokenPipeError:
        raise
    except OSError as error:
        problem = f"The file cannot be read. {error.strerror}."
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        problem = (
            "This is not a whole OpenStreetMap extract (.osm.pbf or .osm). "
            f"If its download was cut short, fetch it again. ({error})"
        )
    raise InputError([Finding(problem, file=path.name)])


class _Reader:
    def __init__(self, path: Path, progress: Progress) -> None:
        with path.open("rb") as stream:
            start = stream.read(32)
        # Browsers rename downloads, so the content tells the format.
        self._file = osmium.io.File(
            path, "pbf" if b"OSMHeader" in start else _SIGNATURES.get(start[:2], "osm")
        )
        self._progress = progress
        self._locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
        self._locations.ignore_errors()
        self._extract = Extract()
        self._kinds: dict[Road, Road] = {}

    def read(self) -> Extract:
        """Nodes, ways and relations get a pass each, because not every source sorts them."""
        addresses = self._extract.addresses
        wanted = osmium.filter.KeyFilter("barrier", "highway", "addr:housenumber", "place")
        for node, tags in self._objects("points", osmium.osm.NODE, self._locations, wanted):
            if (obstacle := read_node(tags)) != (Access.OPEN, 0.0):
                self._extract.obstacles[node.id] = obstacle
            if node.location.valid():
                addresses.add(tags, node.location.x, node.location.y)

        outlines = {}
        wanted = osmium.filter.KeyFilter("addr:housenumber")
        for relation, tags in self._objects("buildings", osmium.osm.RELATION, wanted):
            outer = (each.ref for each in relation.members if each.type == "w" and each.role != "inner")
            outlines[next(outer, 0)] = tags

        wanted = osmium.filter.KeyFilter("highway", "route", "addr:housenumber")
        for way, tags in self._objects("roads", osmium.osm.WAY, wanted, self._locations):
            self._add_way(way, tags)
        if outlines:
            wanted_ids = osmium.filter.IdFilter(way for way in outlines if way > 0)
            for way, _ in self._objects("buildings", osmium.osm.WAY, wanted_ids, self._locations):
                self._add_address(outlines.get(way.id, {}), self._runs(way))
        return self._extract

    def _objects(self, what: str, kind: Any, *handlers: Any) -> Iterator[tuple[Any, dict[str, str]]]:
        self._progress(f"Reading {what}", None)
        with osmium.io.Reader(self._file, kind) as reader:
            for count, item in enumerate(osmium.OsmFileIterator(reader, *handlers), 1):
                if count % _REPORT_EVERY == 0:
                    self._progress(f"Reading {what}: {count:,}", None)
                # Letting osmium's iterator run out raises in C++, which costs more than reading the tags.
                yield item, dict(islice(item.tags, len(item.tags)))

    def _add_way(self, way: Any, tags: dict[str, str]) -> None:
        road = read_way(tags)
        if not (road or "name" in tags or "addr:housenumber" in tags):
            return
        runs = self._runs(way)
        self._add_address(tags, runs)
        for run in runs:
            if road and len(run) > 1:
                self._extract.roads.append(self._kinds.setdefault(road, road))
                self._extract.sizes.append(len(run))
                self._extract.nodes.extend([number for node in run for number in node])

    def _add_address(self, tags: dict[str, str], runs: list[list[_Node]]) -> None:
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
