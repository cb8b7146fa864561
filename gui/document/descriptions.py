"""A place, a route or a stretch of its time, in a dispatcher's words."""

from collections.abc import Iterator

from core.editing.draft import Draft
from core.geo.addresses import town_in
from core.model.activities import Activity, activities_of
from core.model.cargo import cargo_by_trip
from core.model.day import Day
from core.model.distances import unit_of
from core.model.plan import Route
from core.model.records import Customer, Depot, Place
from core.model.units import amount, clock, whole_minute
from core.notation.goods import goods_lines
from core.notation.windows import move_in_words, windows_in_words
from core.offers.terms import offer_at
from gui.text import duration, money, title_of, tr, tr_n

_MOST_FAULTS = 5


def priority_text(customer: Customer) -> str:
    return {"high": tr("high"), "low": tr("low")}.get(customer.priority, "")


def route_load_text(day: Day, route: Route) -> str:
    """`800 / 1,000 kg` for each unit: the most that is on board at any time."""
    limits, parts = day.fleet[route.vehicle].capacities, []
    levels = [cargo for trip in cargo_by_trip(day, route) for cargo in (*trip.arriving, trip.returning)]
    for unit in day.load_units if levels else ():
        peak = max(cargo[unit] for cargo in levels)
        limit = f" / {amount(limits[unit])}" if unit in limits else ""
        parts.append(f"{amount(peak)}{limit} {unit}".strip())
    return ", ".join(parts)


def drivers_of(day: Day) -> dict[str, str]:
    """By vehicle, and blank where the fleet names none."""
    return {name: " ".join(driver.split()) for each in day.vehicles for name, driver in each.drivers.items()}


def town_of(place: Place) -> str:
    """The town that it names, in a cell of its own or at the end of its address."""
    return " ".join((place.town or town_in(place.address)).split())


def describe_place(draft: Draft, place: str) -> str:
    day, record = draft.day, draft.day.place[place]
    if isinstance(record, Depot):
        hours = ((tr("Opens at {time}"), record.opens), (tr("Closes at {time}"), record.closes))
        times = (words.format(time=clock(time)) for words, time in hours if time is not None)
        return "\n".join([title_of(record), tr("Depot"), *times])
    customer = day.customer[place]
    lines = (
        title_of(customer),
        ", ".join(filter(None, (customer.address, f"{customer.postcode} {customer.town}".strip()))),
        tr("Promised: {window}").format(window=windows_in_words(customer)),
        *_in_the_plan(draft, place),
        *goods_lines(day, customer),
        tr("Goods ready at {time}").format(time=clock(customer.ready)) if customer.ready else "",
        (priority := priority_text(customer)) and tr("Priority: {level}").format(level=priority),
        tr("The position is approximate.") if customer.approximate else "",
        customer.notes[:300],
    )
    return "\n".join(filter(None, lines))


def describe_route(draft: Draft, name: str) -> str:
    day, vehicle = draft.day, draft.day.fleet[name]
    route = next((each for each in draft.plan.driven if each.vehicle == name), None) if draft.plan else None
    if route is None:
        return f"{' '.join(name.split())}\n{tr('Stays in.')}"
    start, end = (
        day.place[each].name or each if each else tr("the last stop")
        for each in (vehicle.start_depot, vehicle.last_depot)
    )
    times = tr("Leaves {start} at {departure}. Ends at {end} at {arrival}.")
    totals = (
        tr_n("{n} stop", "{n} stops", len(route.stops)),
        tr(unit_of(day).distance(route.km)) if route.km else "",
        tr("{time} at the wheel").format(time=duration(time_at_the_wheel(route))),
        route_load_text(day, route),
    )
    faults = [tr(each.message) for each in draft.violations if each.vehicle == name]
    lines = (
        " · ".join(filter(None, (" ".join(name.split()), " ".join(vehicle.drivers[name].split())))),
        times.format(start=start, departure=clock(route.departure), end=end, arrival=clock(route.end)),
        " · ".join(filter(None, totals)),
        " · ".join(_working_day(day, route)),
        tr("Tightest stop: {stop}").format(stop=tightest_text(day, route)) if route.tightest else "",
        *faults[:_MOST_FAULTS],
    )
    return "\n".join(filter(None, lines))


def tightest_text(day: Day, route: Route) -> str:
    if (stop := route.tightest) is None:
        return ""
    words = tr("{who}, {time} late") if whole_minute(stop.in_hand) < 0 else tr("{who}, {time} in hand")
    return words.format(who=title_of(day.customer[stop.customer])[:30], time=duration(abs(stop.in_hand)))


def describe_activity(activity: Activity) -> str:
    names = {
        "drive": tr("Driving"),
        "park": tr("Parking"),
        "wait": tr("Waiting"),
        "service": tr("Service"),
        "break": tr("Break"),
        "reload": tr("Reload"),
    }
    return f"{names[activity.kind]} {clock(activity.start)}–{clock(activity.end)}"


def time_at_the_wheel(route: Route) -> float:
    """By the clock, so in traffic it is more than the table's minutes that `Route.driving` adds up."""
    return sum(each.minutes for each in activities_of(route) if each.kind == "drive")


def _in_the_plan(draft: Draft, place: str) -> Iterator[str]:
    day, plan = draft.day, draft.plan
    if plan and place in draft.position:
        vehicle, number = draft.position[place]
        route = next(route for route in plan.routes if route.vehicle == vehicle)
        stop = route.stops[number]
        where = tr("{vehicle}, stop {number}, at {time}")
        if route.reloads:
            where = tr("{vehicle}, trip {trip}, stop {number}, at {time}")
        yield where.format(vehicle=vehicle, trip=stop.trip, number=number + 1, time=clock(stop.start))
        if stop.done:
            yield tr("Taken to be done: nobody has reported it") if place in day.assumed else tr("Done")
        elif stop.late:
            yield tr("{time} late").format(time=duration(stop.late))
        if (terms := offer_at(day, stop)).minutes:
            offer = tr("Agreed: {move} for {discount}") if stop.agreed else tr("Offer: {move} for {discount}")
            yield offer.format(move=move_in_words(terms), discount=money(terms.discount, day))
    elif plan:
        yield from (tr(order.reason) for order in plan.unserved if order.customer == place)
    if place in day.locked_vehicle:
        yield tr("Locked to {vehicle}").format(vehicle=day.locked_vehicle[place])
    yield from (tr(each.message) for each in draft.violations if each.customer == place)


def _working_day(day: Day, route: Route) -> Iterator[str]:
    vehicle = day.fleet[route.vehicle]
    if route.reloads:
        yield tr_n("{n} trip", "{n} trips", len(route.trip_departures))
    if route.break_start is not None:
        yield tr("Break at {time}").format(time=clock(route.break_start))
    if route.on_duty < route.departure:
        yield tr("On duty from {time}").format(time=clock(route.on_duty))
    if vehicle.wage or vehicle.max_hours is not None or route.overtime:
        yield tr("{time} on duty").format(time=duration(route.end - route.on_duty))
    if whole_minute(route.overtime):
        yield tr("{time} of overtime").format(time=duration(route.overtime))
