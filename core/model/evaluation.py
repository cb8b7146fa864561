"""From an order of stops to times, offers and costs.

Routes that break a rule are timed and priced too; `checking` says what they break.
"""

import math
from collections.abc import Collection, Sequence

from core.model.checking import check_route
from core.model.day import Day
from core.model.exact.forward import earliest_schedule
from core.model.exact.schedule import Schedule, cheapest_schedule, nearest_schedule
from core.model.exact.terms import periods_of
from core.model.exact.traffic import covered, drive
from core.model.plan import Costs, Plan, Reload, Route, Sequences, Stop, Unserved
from core.model.progress import Leg
from core.model.reasons import explain_unserved
from core.model.records import Customer
from core.model.stop_checking import SLACK
from core.model.tariff import Offer
from core.model.underway.reasons import reason_under_way
from core.model.underway.timing import driving_in_all, schedule_under_way, with_past
from core.model.units import MINUTES_PER_HOUR, TIME_TOLERANCE

MOST_KNOWN_ROUTES = 2_000


def evaluate_plan(day: Day, sequences: Sequences) -> Plan:
    return plan_of(day, tuple(evaluate_route(day, *each) for each in routes_in(day, sequences)))


def routes_in(day: Day, sequences: Sequences) -> list[tuple[str, tuple[str, ...]]]:
    """The vehicles that go out, with their stops. What is done is there whatever `sequences` say."""
    return [(name, ids) for name in day.fleet if (ids := with_past(day, name, sequences.get(name, ())))]


def plan_of(day: Day, routes: tuple[Route, ...]) -> Plan:
    empty = empty_routes(day, day.fleet.keys() - {route.vehicle for route in routes})
    driven = routes + empty
    out = {route.vehicle for route in driven}
    served = {customer for route in routes for customer in route.customers}
    left_out = [customer for customer in day.customers if customer.id not in served]
    reasons = explain_unserved(day, left_out, routes)
    if day.is_under_way:
        reasons = [reason_under_way(day, *each) for each in zip(left_out, reasons, strict=True)]
    bought = [customer for customer in left_out if day.is_bought(customer)]
    return Plan(
        routes=routes,
        empty_routes=empty,
        unserved=tuple(
            Unserved(customer=customer.id, reason=reason, rank=day.rank(customer))
            for customer, reason in zip(left_out, reasons, strict=True)
        ),
        costs=Costs(
            fixed=sum(route.costs.fixed for route in driven),
            idle=sum(vehicle.idle_cost for name, vehicle in day.fleet.items() if name not in out),
            driving=sum(route.costs.driving for route in driven),
            wages=sum(route.costs.wages for route in driven),
            overtime=sum(route.costs.overtime for route in driven),
            discounts=sum(route.costs.discounts for route in routes)
            + sum(each.agreed_discount for each in bought),
            offers=sum(route.costs.offers for route in routes)
            + sum(day.owed(each) - each.agreed_discount for each in bought),
            fees=sum(route.costs.fees for route in routes),
        ),
    )


def empty_routes(day: Day, names: Collection[str]) -> tuple[Route, ...]:
    """Of those of the vehicles that have left. `names` have no stop, done or to do."""
    left = (name for name, progress in day.progress.items() if progress.trips and name in names)
    return tuple(evaluate_route(day, name, ()) for name in left)


def evaluate_route(day: Day, name: str, customer_ids: Sequence[str]) -> Route:
    """The route of the vehicle `name` through at least one customer, unless it has left."""
    key = name, with_past(day, name, customer_ids)
    if (route := day.known_routes.get(key)) is None:
        if len(day.known_routes) > MOST_KNOWN_ROUTES:
            day.known_routes.clear()
        timer = nearest_schedule if day.has_route_rules else earliest_schedule
        timer = schedule_under_way if day.is_under_way else timer
        route = day.known_routes[key] = _route(day, *key, timer(day, *key))
    return route


def lawful_route(day: Day, name: str, customer_ids: Sequence[str]) -> Route | None:
    """None if the route breaks a rule, which takes less time to learn than how it would run."""
    key = name, tuple(customer_ids)
    if day.has_route_rules and not day.is_under_way and key not in day.known_routes:
        if (schedule := cheapest_schedule(day, *key)) is None:
            return None
        route = _route(day, *key, schedule)
    else:
        route = evaluate_route(day, *key)
    return None if any(check_route(day, route)) else route


def _route(day: Day, name: str, ids: tuple[str, ...], schedule: Schedule) -> Route:
    vehicle, departure = day.fleet[name], schedule.departures[0]
    path = [
        each
        for n, stop in enumerate(ids)
        for each in [vehicle.start_depot] * (n in schedule.departures) + [stop]
    ]
    path += [vehicle.last_depot] if vehicle.last_depot else []
    minutes, km = day.travel.along(path)
    # A leg with no way gets no time, so that the plan can still be shown with the rule it breaks.
    minutes = [leg if math.isfinite(leg) else 0.0 for leg in minutes]
    clock = _Clock(day, schedule, vehicle.break_minutes)
    legs, stops, reloads = zip(minutes, km, strict=True), list[Stop](), list[Reload]()
    for position, (customer, start) in enumerate(
        zip(map(day.customer.__getitem__, ids), schedule.starts, strict=True)
    ):
        if position and (leaves := schedule.departures.get(position)) is not None:
            (driving, distance), loading = next(legs), leaves - vehicle.reload_minutes
            arrival, resting = clock.come(driving, loading, leaves)
            reloads.append(
                Reload(
                    arrival=arrival,
                    start=loading,
                    departure=leaves,
                    driving=driving,
                    km=distance,
                    resting=resting,
                )
            )
        driving, distance = next(legs)
        parking = day.parking(customer) if driving > 0 else 0.0
        arrival, resting = clock.come(driving, start, start + customer.service)
        if schedule.resumes and schedule.resumes[0] == position:
            arrival = max(arrival, drive(periods_of(day), *schedule.resumes[1:]))
        if day.is_under_way:  # What was driven need not agree with the table.
            arrival = min(arrival, start - resting - parking)
        offer, late = _terms(day, customer, start)
        ends = day.end_in_sight(customer, start, offer)
        stops.append(
            Stop(
                customer=customer.id,
                arrival=arrival,
                start=start,
                departure=start + customer.service,
                driving=driving,
                km=distance,
                extension=offer.extension,
                advance=offer.advance,
                rate=offer.rate,
                discount=offer.discount,
                agreed=customer.accepted,
                trip=len(reloads) + 1,
                parking=parking,
                resting=resting,
                in_hand=round(ends - start, 6) + 0.0,
                done=customer.id in day.done,
                late=late,
            )
        )

    progress, total = day.progress_of(name), Leg(sum(minutes), sum(km))
    if progress.trips:
        true = driving_in_all(day, name, ids, schedule)
        total = Leg(max(total.minutes, true.minutes), max(total.km, true.km))
    first_departure = min([departure, *progress.departures])
    on_duty = day.shift(vehicle)[0] if vehicle.paid_from_shift_start else first_departure
    hours = (schedule.end - on_duty) / MINUTES_PER_HOUR
    overtime = 0.0 if vehicle.overtime_after_hours is None else max(0.0, hours - vehicle.overtime_after_hours)
    return Route(
        vehicle=name,
        stops=tuple(stops),
        departure=departure,
        end=schedule.end,
        driving=total.minutes,
        km=total.km,
        on_duty=on_duty,
        reloads=tuple(reloads),
        break_start=schedule.break_start,
        break_minutes=0.0 if schedule.break_start is None else vehicle.break_minutes,
        overtime=overtime * MINUTES_PER_HOUR,
        costs=Costs(
            fixed=vehicle.fixed_cost,
            driving=total.minutes / MINUTES_PER_HOUR * vehicle.cost_per_hour + total.km * vehicle.cost_per_km,
            wages=hours * vehicle.wage,
            overtime=overtime * vehicle.overtime_per_hour,
            discounts=sum(stop.discount for stop in stops),
            offers=day.settings.cost_per_offer * sum(bool(stop.extension or stop.advance) for stop in stops),
            fees=sum(day.customer[each].fee for each in ids),
        ),
    )


def _terms(day: Day, customer: Customer, start: float) -> tuple[Offer, float]:
    """The offer and, on a day under way, the lateness that no offer can buy."""
    offer = day.offer_for(customer, start)
    if day.is_under_way and start > day.last_start(customer) + SLACK:
        return offer if customer.accepted else Offer(), day.lateness(customer, start)
    if (
        customer.id in day.done
        and not customer.accepted
        and offer.advance > day.advance_tariff(customer).reach
    ):
        return Offer(), 0.0
    return offer, 0.0


class _Clock:
    """Follows a schedule from visit to visit, to find when the vehicle arrives at each."""

    def __init__(self, day: Day, schedule: Schedule, break_minutes: float) -> None:
        self._periods, self._free_at = periods_of(day), schedule.departures[0]
        self._break_start, self._break_minutes = schedule.break_start, break_minutes
        if self._break_start is not None and self._break_start < self._free_at - TIME_TOLERANCE:
            self._break_start = None  # It was taken on a trip that served nobody.

    def come(self, minutes: float, start: float, departure: float) -> tuple[float, float]:
        """The arrival, and the minutes of break between it and `start`."""
        left, self._free_at, periods = self._free_at, departure, self._periods
        arrival = drive(periods, left, minutes)
        if self._break_start is None or self._break_start + self._break_minutes > start + TIME_TOLERANCE:
            return arrival, 0.0
        began, self._break_start = self._break_start, None
        if began >= arrival - TIME_TOLERANCE:
            return arrival, self._break_minutes
        lost = covered(periods, began + self._break_minutes) - covered(periods, began)
        return drive(periods, left, minutes + lost), 0.0
