"""What OpenStreetMap's tags mean for a delivery van: where it may go, which way and how fast."""

from collections.abc import Iterable
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from core.roads.conditions import Tags, for_van, possible, values
from core.roads.quantities import measure, seconds, speed_limit
from core.roads.van import USUAL_VAN, Van

SHARE_OF_LIMIT = 0.8
"""Bends, junctions and other traffic keep the average speed below the limit."""
TOP_SPEED_KMH = 105.0
SIGNAL_SECONDS = 5.0
LONGEST_WAIT_SECONDS = 1800.0
"""For a ferry. A driver sets out in time for one that sails seldom."""
SIZE_KEYS = (
    *(f"max{size}" for size in USUAL_VAN.sizes),
    "maxheight:physical",
    "maxwidth:physical",
    "maxlength:physical",
)


class Access(IntEnum):
    CLOSED = 0
    LOCAL = 1
    """Only to reach a stop, never as a short cut."""
    OPEN = 2


class Tier(IntEnum):
    """How important a road looks on the map."""

    MOTORWAY = 0
    MAIN = 1
    LINK = 2
    STREET = 3
    LANE = 4


class Road(NamedTuple):
    forward_kmh: float
    """In the order of the way's nodes. 0 if closed in that direction."""
    backward_kmh: float
    tier: Tier
    local: bool = False
    has_doors: bool = True
    """Motorways and tunnels pass close to addresses that they do not serve."""
    ferry: bool = False
    crossing_seconds: float = 0.0
    """A ferry's timetabled duration, which replaces its speed."""
    waiting_seconds: float = 0.0


class RoadClass(NamedTuple):
    tier: Tier
    usual_kmh: float
    top_kmh: float
    """A lane is no faster for lying in the open country, where the limit is high."""


ROAD_CLASSES = {
    "motorway": RoadClass(Tier.MOTORWAY, 90, TOP_SPEED_KMH),
    "motorway_link": RoadClass(Tier.MOTORWAY, 45, 70),
    "trunk": RoadClass(Tier.MOTORWAY, 80, 95),
    "trunk_link": RoadClass(Tier.MOTORWAY, 40, 60),
    "primary": RoadClass(Tier.MAIN, 60, 80),
    "primary_link": RoadClass(Tier.MAIN, 30, 50),
    "secondary": RoadClass(Tier.LINK, 50, 70),
    "secondary_link": RoadClass(Tier.LINK, 25, 45),
    "tertiary": RoadClass(Tier.LINK, 40, 60),
    "tertiary_link": RoadClass(Tier.LINK, 20, 40),
    "unclassified": RoadClass(Tier.STREET, 30, 45),
    "residential": RoadClass(Tier.STREET, 25, 30),
    "road": RoadClass(Tier.STREET, 20, 30),
    "living_street": RoadClass(Tier.STREET, 10, 15),
    "service": RoadClass(Tier.LANE, 15, 20),
}
_BY_PERMISSION = {"track", "pedestrian", "footway", "path", "cycleway", "busway"}
_PERMITTED_PATH = RoadClass(Tier.LANE, 10, 10)
_FERRY_KMH = 10.0

_ACCESS = {
    **dict.fromkeys(("yes", "permissive", "designated", "public"), Access.OPEN),
    **dict.fromkeys(("destination", "delivery", "customers", "private", "permit", "residents"), Access.LOCAL),
    **dict.fromkeys(("no", "agricultural", "forestry", "military", "official", "restricted"), Access.CLOSED),
    **dict.fromkeys(("emergency", "psv", "bus", "minibus", "taxi", "share_taxi", "foot"), Access.CLOSED),
}
_PASSABLE_BARRIERS = {
    *("gate", "lift_gate", "swing_gate", "sliding_gate", "toll_booth", "border_control", "cattle_grid"),
    *("entrance", "sally_port", "height_restrictor", "arch", "no"),
}
_SURFACE_KMH = {
    **dict.fromkeys(("compacted", "fine_gravel", "paving_stones"), 60),
    **dict.fromkeys(("gravel", "unpaved", "sett", "ground", "dirt", "grass", "pebblestone"), 40),
    **dict.fromkeys(("cobblestone", "unhewn_cobblestone"), 30),
    **dict.fromkeys(("earth", "sand", "mud"), 15),
}
_ZONE_KEYS = ("maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic")
_SIDES = (":forward", ":backward")
_WAY_KEYS = (
    *("highway", "route", "ferry", "hgv", "duration", "interval", "oneway", "junction", "surface", "tunnel"),
    *("motorroad", "area", "impassable", "smoothness", "status", "service", "delivery", "max"),
    *USUAL_VAN.modes,
    "access",
    *_ZONE_KEYS,
)
"""How each key that `read_way` looks at begins."""


def read_way(tags: Tags, van: Van = USUAL_VAN) -> Road | None:
    """The way as a van sees it, or None if it is no road for one."""
    return _read_way(van, tuple(pair for pair in tags.items() if pair[0].startswith(_WAY_KEYS)))


def read_node(tags: Tags, van: Van = USUAL_VAN) -> tuple[Access, float]:
    """Whether a van may pass this point of a road, and the seconds that it loses there."""
    access = _barrier(van, tags) if tags.get("barrier", "no") != "no" else Access.OPEN
    return min(access, _room(van, tags)), SIGNAL_SECONDS if tags.get("highway") == "traffic_signals" else 0.0


@lru_cache(maxsize=20_000)
def _read_way(van: Van, pairs: tuple[tuple[str, str], ...]) -> Road | None:
    tags = dict(pairs)
    highway = tags.get("highway", "")
    ferry = tags.get("route") in ("ferry", "shuttle_train")
    if _is_blocked(tags) or not (ferry or highway in ROAD_CLASSES or highway in _BY_PERMISSION):
        return None
    access = [
        min(
            _ferry_access(van, tags, side) if ferry else _road_access(van, tags, side), _room(van, tags, side)
        )
        if allowed
        else Access.CLOSED
        for side, allowed in zip(_SIDES, _directions(van, tags), strict=True)
    ]
    if not any(access):
        return None
    local = Access.LOCAL in access
    if ferry:
        forward, backward = (_FERRY_KMH * bool(right) for right in access)
        waiting = min(seconds(tags.get("interval", "")) / 2, LONGEST_WAIT_SECONDS)
        return Road(
            forward, backward, Tier.LANE, local, False, True, seconds(tags.get("duration", "")), waiting
        )
    road_class = ROAD_CLASSES.get(highway, _PERMITTED_PATH)
    forward, backward = (
        _speed(van, tags, road_class, side) if right else 0.0
        for side, right in zip(_SIDES, access, strict=True)
    )
    underground = tags.get("tunnel", "no") not in ("no", "building_passage")
    fast = highway.startswith("motorway") or tags.get("motorroad") == "yes"
    return Road(forward, backward, road_class.tier, local, not (underground or fast))


def _is_blocked(tags: Tags) -> bool:
    return (
        "yes" in (tags.get("area"), tags.get("impassable"))
        or "impassable" in (tags.get("smoothness"), tags.get("status"))
        or tags.get("service") == "emergency_access"
    )


def _road_access(van: Van, tags: Tags, side: str) -> Access:
    if tags["highway"] in ROAD_CLASSES:
        return _access(van, tags, _access_keys(van), side, Access.OPEN)
    # `access=yes` on a footpath invites walkers, not vans. `access=delivery` can only mean vans.
    for_vans = tags["highway"] == "track" or any(
        "delivery" in value for value, _ in values(van, tags, ["access"])
    )
    return min(
        Access.LOCAL, _access(van, tags, _access_keys(van) if for_vans else van.modes, side, Access.CLOSED)
    )


def _ferry_access(van: Van, tags: Tags, side: str) -> Access:
    # Most ferries take only passengers, so one must say that it takes vehicles, or stand for a road.
    takes_vans = tags.get("ferry") in ROAD_CLASSES or tags.get("hgv") == "yes" or tags["route"] != "ferry"
    if takes_vans:
        return _access(van, tags, _access_keys(van), side, Access.OPEN)
    return _access(van, tags, van.modes, side, Access.CLOSED)


def _barrier(van: Van, tags: Tags) -> Access:
    passable = (
        tags["barrier"] in _PASSABLE_BARRIERS
        or tags.get("bollard") == "rising"
        or (tags["barrier"] == "kerb" and tags.get("kerb") != "raised")
    )
    access = _access(van, tags, _access_keys(van), "", Access.OPEN if passable else Access.CLOSED)
    if access != Access.OPEN:
        return access  # Those who live or work behind a private gate have its key.
    return _at_all_times(
        Access.CLOSED if value == "yes" else Access.OPEN for value in possible(values(van, tags, ["locked"]))
    )


def _room(van: Van, tags: Tags, side: str = "") -> Access:
    """Whether the van is within the limits of size and weight."""
    if not any(key.startswith(SIZE_KEYS) for key in tags):
        return Access.OPEN
    return min(
        _at_all_times(
            Access.CLOSED
            if 0 < measure(value) < van.sizes[key[3:].removesuffix(":physical")]
            else Access.OPEN
            for value in possible(values(van, tags, for_van(van, key), side))
        )
        for key in SIZE_KEYS
    )


def _access_keys(van: Van) -> tuple[str, ...]:
    return (*van.modes, "access")


def _access(van: Van, tags: Tags, keys: tuple[str, ...], side: str, otherwise: Access) -> Access:
    def rights(value: str) -> list[Access]:
        return [_ACCESS[word] for word in map(str.strip, value.split(";")) if word in _ACCESS]

    known = possible(found for found in values(van, tags, keys, side) if rights(found[0]))
    access = _at_all_times(max(rights(value), default=otherwise) for value in known)
    return max(access, Access.LOCAL) if "yes" in possible(values(van, tags, ["delivery"])) else access


def _at_all_times(rights: Iterable[Access]) -> Access:
    """What is open only at times is no short cut to count on, but still leads to its own stops."""
    different = set(rights)
    return different.pop() if len(different) == 1 else Access.LOCAL


def _directions(van: Van, tags: Tags) -> tuple[bool, bool]:
    implied = tags.get("junction") in ("roundabout", "circular") or tags.get("highway") == "motorway"
    ways = {
        value or ("yes" if implied else "no") for value in possible(values(van, tags, for_van(van, "oneway")))
    }
    return not ways & {"-1", "reverse", "reversible"}, not ways & {"yes", "1", "true", "reversible"}


def _speed(van: Van, tags: Tags, road_class: RoadClass, side: str) -> float:
    signed = [value for value, share in values(van, tags, for_van(van, "maxspeed"), side) if share >= 0.5]
    zones = [value for value, _ in values(van, tags, _ZONE_KEYS, side) if ":" in value]
    limit = next(filter(None, map(speed_limit, signed + zones)), None)
    speed = min(limit * SHARE_OF_LIMIT, road_class.top_kmh) if limit else road_class.usual_kmh
    return min(speed, _SURFACE_KMH.get(tags.get("surface", ""), speed))
