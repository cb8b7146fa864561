"""A printable sheet for each vehicle."""

from collections.abc import Iterator
from typing import Any

from openpyxl import Workbook

from core.io.export.handover import address_of
from core.io.export.itinerary import date_of, heading_of, loading_lists
from core.io.export.order_facts import goods, load_header, pickup_header, promise
from core.io.formats.writing import TIME_FORMAT, Sheet, Styled
from core.model.activities import activities_of
from core.model.cargo import Cargo, cargo_by_trip
from core.model.day import Day
from core.model.distances import unit_of
from core.model.messages import Message, tr, tr_n
from core.model.plan import Plan, Route, Stop
from core.model.rules import Rule
from core.model.underway.tally import fetched_from
from core.model.units import amount, clock
from core.notation.phrases import travel_in_words
from core.notation.windows import windows_in_words
from core.offers.terms import offer_at

TIMES = ("arrival", "start", "window from", "window to")
WIDEST = {"customer": 13, "windows": 13, "phone": 17}
WIDEST_TEXT = 24
"""Longer text wraps, since a wider sheet prints smaller."""

Line = dict[str, Any]


def add_driver_sheets(book: Workbook, day: Day, plan: Plan) -> None:
    lines = {route.vehicle: list(_lines(day, route)) for route in plan.routes}
    windows = ["windows"] if Rule.WINDOWS in day.rules else ["window from", "window to"]
    loads = [*map(load_header, day.load_units)]
    loads += map(pickup_header, day.load_units if Rule.PICKUPS in day.rules else ())
    headers = ["stop", "customer", "name", "address", "arrival", "start", *windows, *loads, "phone", "notes"]
    for optional in ("name", "address", *loads, "phone", "notes"):
        if not any(line.get(optional) for own in lines.values() for line in own):
            headers.remove(optional)
    for route in plan.routes:
        _add_driver_sheet(book, day, route, headers, lines[route.vehicle])


def _add_driver_sheet(book: Workbook, day: Day, route: Route, headers: list[str], lines: list[Line]) -> None:
    sheet = Sheet(book, route.vehicle)
    sheet.set_widths(_width(header, lines) for header in headers)
    sheet.fit_to_page()
    sheet.worksheet.freeze_panes, sheet.worksheet.print_title_rows = "A5", "4:4"
    sheet.append(
        [Styled(" · ".join(filter(None, (heading_of(day, route.vehicle), date_of(day)))), look="title")]
    )
    sheet.append([_outline(day, route)])
    sheet.append([])
    sheet.append(Styled(header, look="header") for header in headers)
    for line in lines:
        look = "ruled" if "stop" in line else "shaded"
        sheet.append(Styled(line.get(each), TIME_FORMAT if each in TIMES else "", look) for each in headers)
    for loading in loading_lists(day, route):
        sheet.append([])
        sheet.append([Styled(f"{loading.title}. {loading.advice}", look="bold")])
        for number, order in loading.orders:
            line = {"stop": number, "customer": order.id, "name": order.name}
            line |= {load_header(unit): load for unit, load in order.loads.items()}
            sheet.append(Styled(line.get(each), look="ruled") for each in headers)
    sheet.append([])
    sheet.append([tr(travel_in_words(day))])


def _width(header: str, lines: list[Line]) -> int:
    texts = (len(text) if isinstance(text := line.get(header), str) else len("00:00") for line in lines)
    needed = min(max(texts, default=0) + 2, WIDEST.get(header, WIDEST_TEXT))
    return max(needed, *(len(word) + 2 for word in header.split()))


def _lines(day: Day, route: Route) -> Iterator[Line]:
    """The stops, with the break and the reloads where they fall."""
    stops, reloads, cargo = enumerate(route.stops, 1), enumerate(route.reloads), cargo_by_trip(day, route)
    home = day.place[day.fleet[route.vehicle].start_depot]
    for activity in activities_of(route):
        if activity.kind == "service":
            yield _stop_line(day, *next(stops))
        elif activity.kind == "break":
            notes = tr("{minutes} min, until {time}.").format(
                minutes=amount(route.break_minutes), time=clock(activity.end)
            )
            yield {"customer": tr("Break"), "start": activity.start, "notes": notes}
        elif activity.kind == "reload":
            trip, reload = next(reloads)
            leaving = _leaving(home.name or home.id, reload.departure, cargo[trip + 1].arriving[0])
            unload = _in_words(cargo[trip].returning)
            notes = unload and tr("Unload {goods}.").format(goods=unload)
            yield {
                "customer": tr("Reload"),
                "name": home.name or home.id,
                "address": address_of(home),
                "arrival": reload.arrival,
                "start": reload.start,
                "notes": f"{notes} {leaving}".strip(),
            }


def _stop_line(day: Day, number: int, stop: Stop) -> Line:
    customer, offer = day.customer[stop.customer], offer_at(day, stop)
    drop = day.drop_of.get(customer.id)
    source = fetched_from(day, customer.after) or customer.after
    notes = (
        tr("Done.") if stop.done else "",
        source and tr("Deliver the goods from {pickup}.").format(pickup=source),
        drop and tr("Collect the goods for {drop}.").format(drop=drop),
        customer.notes,
    )
    return {
        "stop": number,
        "customer": customer.id,
        "name": customer.name,
        "address": address_of(customer),
        "arrival": stop.arrival,
        "start": stop.start,
        "window from": (earliest := promise(customer)["earliest"]) and earliest - offer.advance,
        "window to": customer.closes + offer.extension,
        "windows": windows_in_words(customer, offer),
        **goods(day, customer),
        **{pickup_header(unit): customer.pickups.get(unit) or None for unit in day.load_units},
        "phone": customer.phone,
        "notes": " ".join(filter(None, notes)),
    }


def _outline(day: Day, route: Route) -> str:
    vehicle = day.fleet[route.vehicle]
    start, end = (
        depot and (day.place[depot].name or depot) for depot in (vehicle.start_depot, vehicle.last_depot)
    )
    finish = tr("Finish at {depot} at {time}.") if end else tr("Finish at the last stop at {time}.")
    if route.vehicle in day.out_of_service:
        finish = tr("Out of service from {time}.")
    # Once it has left, its route may lack stops whose goods it took.
    cargo = {} if day.progress_of(route.vehicle).trips else cargo_by_trip(day, route)[0].arriving[0]
    return " ".join(
        (
            _leaving(start or "", route.departure, cargo),
            tr_n("{n} stop, {distance}.", "{n} stops, {distance}.", len(route.stops)).format(
                distance=tr(unit_of(day).distance(route.km))
            ),
            finish.format(depot=end, time=clock(route.end)),
        )
    )


def _leaving(depot: str, time: float, cargo: Cargo) -> str:
    load = _in_words(cargo)
    words = tr("Leave {depot} at {time} with {goods}.") if load else tr("Leave {depot} at {time}.")
    return words.format(depot=depot, time=clock(time), goods=load)


def _in_words(cargo: Cargo) -> str:
    amounts = [f"{amount(total)} {unit}".strip() for unit, total in cargo.items() if total]
    return tr(Message("export.goods", "{amounts:and}", amounts=amounts))
