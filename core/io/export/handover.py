"""A plan as CSV, GPX and GeoJSON. Each file is written whole or not at all."""

import json
import math
from collections.abc import Callable, Iterator
from itertools import count
from pathlib import Path
from typing import Any
from xml.etree import ElementTree as xml

from core.files import replacing
from core.geo.route_lines import RouteLines, places_on
from core.io.export.credits import road_credit
from core.io.export.order_facts import goods, moved_ends, promise, unused_headers
from core.io.formats.csv_files import DECIMAL_POINT, Dialect, write_rows
from core.model.day import Day
from core.model.errors import InputError
from core.model.messages import Message, tr
from core.model.plan import Plan, Route, Stop
from core.model.records import Customer, Place
from core.model.rules import Rule
from core.model.units import TIME_TOLERANCE, clock, whole_minute
from core.offers.terms import offer_at

Format = Callable[[Day, Plan, Path, RouteLines], None]

_TIMES = {"arrival", "start", "departure", "trip departure", "break start", "ready"}
_TIMES |= {"earliest", "promised latest", "new earliest", "new latest"}
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_csv(day: Day, plan: Plan, path: Path, _: RouteLines, dialect: Dialect = DECIMAL_POINT) -> None:
    """A row for each order, the unserved ones last."""
    rows = [
        {**facts, "latitude": customer.latitude, "longitude": customer.longitude}
        for customer, facts in _orders(day, plan)
    ]
    if credit := road_credit(day):
        rows = [row | {"attribution": credit} for row in rows]
    headers = dict.fromkeys(header for row in rows for header in row)
    cells = ([inert(row.get(header)) for header in headers] for row in rows)
    write_rows(path, [headers, *cells], dialect)


def write_gpx(day: Day, plan: Plan, path: Path, route_lines: RouteLines) -> None:
    """A route for each vehicle, for a navigator to follow, and a track too if the roads are known."""
    _need_positions([place for route in plan.routes for place in places_on(day, route)])
    root = xml.Element("gpx", version="1.1", creator="Leeway", xmlns="http://www.topografix.com/GPX/1/1")
    if credit := route_lines.credit or road_credit(day):
        _texts(xml.SubElement(root, "metadata"), desc=credit)
    for route in plan.routes:
        element = _texts(xml.SubElement(root, "rte"), name=route.vehicle)
        labels = _labels(day, route)
        for place in places_on(day, route):
            point = xml.SubElement(
                element, "rtept", lat=f"{place.latitude:.6f}", lon=f"{place.longitude:.6f}"
            )
            prefix, time, remarks = next(labels, ("", "", []))
            description = ", ".join(filter(None, (time, address_of(place), *remarks)))
            _texts(point, name=f"{prefix}{place.name or place.id}", desc=description)
    for route in () if route_lines.is_straight else plan.routes:
        segment = xml.SubElement(_texts(xml.SubElement(root, "trk"), name=route.vehicle), "trkseg")
        for east, north in route_lines.line(day, route):
            xml.SubElement(segment, "trkpt", lat=f"{north:.6f}", lon=f"{east:.6f}")
    xml.indent(root)
    with replacing(path) as scratch:
        xml.ElementTree(root).write(scratch, "utf-8", xml_declaration=True)


def write_geojson(day: Day, plan: Plan, path: Path, route_lines: RouteLines) -> None:
    """A line for each route, and a point for each order and depot."""
    _need_positions([place for route in plan.routes for place in places_on(day, route)])
    features = [_line(day, route, route_lines) for route in plan.routes]
    features += [_point(customer, {"kind": "order", **facts}) for customer, facts in _orders(day, plan)]
    features += [_point(each, {"kind": "depot", "id": each.id, "name": each.name}) for each in day.depots]
    credit = {"attribution": text} if (text := route_lines.credit or road_credit(day)) else {}
    with replacing(path) as scratch:
        scratch.write_text(json.dumps({"type": "FeatureCollection", **credit, "features": features}), "utf-8")


def address_of(place: Place) -> str:
    return ", ".join(filter(None, (place.address, f"{place.postcode} {place.town}".strip())))


def _labels(day: Day, route: Route) -> Iterator[tuple[str, str, list[str]]]:
    """For the start and each visit: what goes before its name, its time and remarks.

    The break is told at the point before it, so that the driver learns of it in time.
    """
    leaves = [route.departure, *(visit.departure for visit in route.visits)]
    rest_at, numbers = route.break_start, count(1)
    for visit, next_leaves in zip((None, *route.visits), (*leaves[1:], math.inf), strict=True):
        rest = []
        if rest_at is not None and rest_at + TIME_TOLERANCE < next_leaves:
            rest, rest_at = [tr("then a break at {time}").format(time=clock(rest_at))], None
        if isinstance(visit, Stop):
            yield f"{next(numbers)}. ", clock(visit.start), [day.customer[visit.customer].notes, *rest]
        else:
            yield (f"{tr('Reload')}: ", clock(visit.start), rest) if visit else ("", "", rest)


def _orders(day: Day, plan: Plan) -> Iterator[tuple[Customer, dict[str, Any]]]:
    unused = unused_headers(day)

    def in_use(facts: dict[str, Any]) -> dict[str, Any]:
        return {
            key: _time(value) if key in _TIMES else value for key, value in facts.items() if key not in unused
        }

    for route in plan.routes:
        for number, stop in enumerate(route.stops, 1):
            customer, terms = day.customer[stop.customer], offer_at(day, stop)
            facts = {
                "vehicle": route.vehicle,
                "stop": number,
                **_facts(day, customer),
                "arrival": stop.arrival,
                "start": stop.start,
                "departure": stop.departure,
                **moved_ends(customer, terms),
                "extension min": round(terms.extension, 3),
                "advance min": round(terms.advance, 3),
                "discount": round(terms.discount, 2),
                "trip": stop.trip,
                "trip departure": route.trip_departures[stop.trip - 1],
                "break start": route.break_start,
            }
            yield customer, in_use(facts)
    for order in plan.unserved:
        customer = day.customer[order.customer]
        yield customer, in_use({**_facts(day, customer), "unserved because": tr(order.reason)})


def _facts(day: Day, customer: Customer) -> dict[str, Any]:
    return {
        "customer": customer.id,
        "name": customer.name,
        "address": address_of(customer),
        "phone": customer.phone,
        "notes": customer.notes,
        **goods(day, customer),
        "ready": customer.ready,
        "priority": customer.priority,
        **promise(customer),
    }


def _time(minutes: float | None) -> str:
    """Hours run on past 24, as in the day workbook."""
    if minutes is None or not math.isfinite(minutes):
        return ""
    return "{:02}:{:02}".format(*divmod(whole_minute(minutes), 60))


def inert(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else value


def _texts(parent: xml.Element, **texts: str) -> xml.Element:
    for tag, text in texts.items():
        if text:
            xml.SubElement(parent, tag).text = "".join(each if each.isprintable() else " " for each in text)
    return parent


def _line(day: Day, route: Route, route_lines: RouteLines) -> dict[str, Any]:
    geometry = {"type": "LineString", "coordinates": route_lines.line(day, route).round(6).tolist()}
    facts = {"kind": "route", "vehicle": route.vehicle, "stops": len(route.stops)}
    times = {"departure": _time(route.departure), "end": _time(route.end)}
    if Rule.TRIPS in day.rules:
        times["trip departures"] = ", ".join(map(_time, route.trip_departures))
    if Rule.BREAK in day.rules:
        times["break start"] = _time(route.break_start)
    km = round(route.km, 1) if math.isfinite(route.km) else None
    return {"type": "Feature", "geometry": geometry, "properties": {**facts, **times, "km": km}}


def _point(place: Place, properties: dict[str, Any]) -> dict[str, Any]:
    point = {"type": "Point", "coordinates": [place.longitude, place.latitude]}
    return {
        "type": "Feature",
        "geometry": None if place.latitude is None else point,
        "properties": properties,
    }


def _need_positions(places: list[Place]) -> None:
    if lost := [place.id for place in places if place.latitude is None]:
        raise InputError(
            Message(
                "export.no-position",
                "This format needs coordinates for every stop, and {id} has none.",
                id=lost[0],
            )
        )
