"""What OpenStreetMap's tags mean for a delivery van: where it may go, which way and how fast."""

import re
from collections.abc import Mapping
from enum import IntEnum
from functools import cache
from typing import NamedTuple

Tags = Mapping[str, str]

KMH_PER_MPH = 1.609344
VAN_SIZE = {"maxheight": 2.5, "maxwidth": 2.0, "maxweight": 3.5}
"""In metres and tonnes."""
SHARE_OF_LIMIT = 0.8
"""Bends, junctions and other traffic keep the average speed below the limit."""
TOP_SPEED_KMH = 105.0
SIGNAL_SECONDS = 5.0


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

# The most specific key that is present decides. `goods` is a goods vehicle of up to 3.5 t.
_VEHICLE_KEYS = ("goods", "motorcar", "motor_vehicle", "vehicle")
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
_IMPLIED_LIMITS = {
    **{"none": 140.0, "walk": 7.0, "living_street": 10.0, "bicycle_road": 30.0},
    **{"urban": 50.0, "rural": 90.0, "trunk": 110.0, "motorway": 130.0},
    **{"nsl_single": 60 * KMH_PER_MPH, "nsl_dual": 70 * KMH_PER_MPH},
    **{"at:rural": 100.0, "de:rural": 100.0, "be-vlg:rural": 70.0},
    **dict.fromkeys(("ch:rural", "dk:rural", "fr:rural", "nl:rural", "no:rural"), 80.0),
}
_SIDES = (":forward", ":backward")
_NUMBER = r"(\d+(?:[.,]\d+)?)"


def read_way(tags: Tags) -> Road | None:
    """The way as a van sees it, or None if it is no road for one."""
    if _is_blocked(tags):
        return None
    if tags.get("route") in ("ferry", "shuttle_train"):
        return _ferry(tags)
    highway = tags.get("highway", "")
    if highway in ROAD_CLASSES:
        road_class = ROAD_CLASSES[highway]
        access = [_access(tags, (*_VEHICLE_KEYS, "access"), side, Access.OPEN) for side in _SIDES]
    elif highway in _BY_PERMISSION:
        # `access=yes` on a footpath invites walkers, not vans.
        keys = (*_VEHICLE_KEYS, "access") if highway == "track" else _VEHICLE_KEYS
        road_class = _PERMITTED_PATH
        access = [min(Access.LOCAL, _access(tags, keys, side, Access.CLOSED)) for side in _SIDES]
    else:
        return None
    forward, backward = (
        _speed(tags, road_class, side) if allowed and right else 0.0
        for side, allowed, right in zip(_SIDES, _directions(tags), access, strict=True)
    )
    if not forward and not backward:
        return None
    underground = tags.get("tunnel", "no") not in ("no", "building_passage")
    fast = highway.startswith("motorway") or tags.get("motorroad") == "yes"
    return Road(forward, backward, road_class.tier, Access.LOCAL in access, not (underground or fast))


def read_node(tags: Tags) -> tuple[Access, float]:
    """Whether a van may pass this point of a road, and the seconds that it loses there."""
    barrier = tags.get("barrier", "no")
    passable = (
        barrier in _PASSABLE_BARRIERS
        or tags.get("bollard") == "rising"
        or (barrier == "kerb" and tags.get("kerb") != "raised")
    )
    access = Access.OPEN if passable else Access.CLOSED
    if barrier != "no":
        access = (
            Access.CLOSED if _is_too_small(tags) else _access(tags, (*_VEHICLE_KEYS, "access"), "", access)
        )
    return access, SIGNAL_SECONDS if tags.get("highway") == "traffic_signals" else 0.0


@cache
def speed_limit(text: str) -> float | None:
    """The km/h of `50`, `30 mph`, `DE:urban` or `BE:zone30`. Of several limits, the lowest."""
    limits = []
    for part in text.lower().replace("|", ";").split(";"):
        part = part.strip()
        if number := re.fullmatch(rf"(?:[a-z-]+:(?:zone:?)?)?{_NUMBER} *(mph|km/h|kmh|kph)?", part):
            in_miles = number[2] == "mph" or part.startswith(("gb:", "uk:"))
            limits.append(_decimal(number[1]) * (KMH_PER_MPH if in_miles else 1))
        else:
            limits.append(_IMPLIED_LIMITS.get(part) or _IMPLIED_LIMITS.get(part.rpartition(":")[2], 0))
    return min(filter(None, limits), default=None)


def _is_blocked(tags: Tags) -> bool:
    return (
        "yes" in (tags.get("area"), tags.get("impassable"))
        or "impassable" in (tags.get("smoothness"), tags.get("status"))
        or tags.get("oneway") == "reversible"
        or tags.get("service") == "emergency_access"
        or _is_too_small(tags)
    )


def _is_too_small(tags: Tags) -> bool:
    # A weight limit with an exception for deliveries does not keep a van out.
    return any(
        0 < _measure(tags[key]) < size and f"{key}:conditional" not in tags
        for key, size in VAN_SIZE.items()
        if key in tags
    )


def _measure(text: str) -> float:
    """Metres or tonnes, and 0 for `none`, `default` and whatever else is no figure."""
    if imperial := re.fullmatch(r"(\d+)' *(?:(\d+)\")?", text):
        return int(imperial[1]) * 0.3048 + int(imperial[2] or 0) * 0.0254
    units = {"": 1, "m": 1, "t": 1, "ft": 0.3048, "kg": 0.001, "st": 0.9072, "lbs": 0.0004536}
    metric = re.fullmatch(rf"{_NUMBER} *([a-z]*)", text)
    return _decimal(metric[1]) * units.get(metric[2], 0) if metric else 0.0


def _decimal(text: str) -> float:
    return float(text.replace(",", "."))


def _access(tags: Tags, keys: tuple[str, ...], side: str, otherwise: Access) -> Access:
    for key in keys:
        if value := tags.get(key + side) or tags.get(key):
            known = [_ACCESS[word] for word in map(str.strip, value.split(";")) if word in _ACCESS]
            if known:
                timed = tags.get(f"{key}:conditional", "").startswith(("delivery", "destination"))
                return max(*known, Access.LOCAL if timed else Access.CLOSED)
    return otherwise


def _directions(tags: Tags) -> tuple[bool, bool]:
    keys = (*(f"oneway:{vehicle}" for vehicle in _VEHICLE_KEYS), "oneway")
    oneway = next((tags[key] for key in keys if key in tags), None)
    if oneway is None:
        implied = tags.get("junction") in ("roundabout", "circular") or tags.get("highway") == "motorway"
        return True, not implied
    return oneway not in ("-1", "reverse"), oneway not in ("yes", "1", "true")


def _speed(tags: Tags, road_class: RoadClass, side: str) -> float:
    text = tags.get("maxspeed" + side) or tags.get("maxspeed")
    limit = speed_limit(text) if text else None
    speed = min(limit * SHARE_OF_LIMIT, road_class.top_kmh) if limit else road_class.usual_kmh
    return min(speed, _SURFACE_KMH.get(tags.get("surface", ""), speed))


def _ferry(tags: Tags) -> Road | None:
    # Most ferries take only passengers, so one must say that it takes vehicles.
    if not _access(tags, _VEHICLE_KEYS, "", Access.CLOSED):
        return None
    clock = re.fullmatch(r"(?:(\d+):)?(\d+)", text := tags.get("duration", "")) or re.fullmatch(
        r"(\d+):(\d+):\d+", text
    )
    seconds = 3600 * int(clock[1] or 0) + 60 * int(clock[2]) if clock else 0
    forward, backward = (_FERRY_KMH * allowed for allowed in _directions(tags))
    return Road(forward, backward, Tier.LANE, has_doors=False, ferry=True, crossing_seconds=seconds)
