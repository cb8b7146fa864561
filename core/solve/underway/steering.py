"""What a replanning weighs besides cost: lateness, and changes to routes that the drivers already have."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from core.model.day import Day
from core.model.evaluation import evaluate_route, lawful_route, routes_in
from core.model.plan import Route, Sequences
from core.model.reachability import fits_no_window
from core.model.records import Customer, Locks
from core.model.tariff import Offer
from core.model.travel import TravelTable
from core.model.underway.rest import BEYOND_OFFERS, anchor_of, home_of, rest_of
from core.model.underway.whereabouts import Whereabouts, is_loaded_at_depot, whereabouts
from core.model.units import MINUTES_PER_HOUR, TIME_TOLERANCE

CHANGE_SHARE = 0.1
"""A stop that follows another than before must save this share of what an average stop costs."""
LATE_STOP_HOURS = 0.25
"""Any lateness counts as at least this long, as someone has to be called."""
KEEPING_HOURS = 1e3
"""An order that is on a route gives way to a new one of its rank only if it would be this late."""
TOKEN_PER_KM = 1e-3


class Steering:
    """`known` is the plan in force. An hour's lateness weighs as much as one of its routes costs."""

    def __init__(self, day: Day, known: Sequences) -> None:
        self.day = day
        self.promised = {each for stops in known.values() for each in stops}.union(
            *((*each.ahead, *each.loaded, *each.kept, *dict(each.told)) for each in day.progress.values())
        )
        self.known = {
            name: tuple(
                each
                for each in day.locks.routes.get(name, known.get(name, ()))
                if each in day.customer and each not in day.done and not day.refusal(name, day.customer[each])
            )
            for name in day.fleet
        }
        routes = [evaluate_route(day, *each) for each in routes_in(day, self.known)]
        outlay = sum(route.costs.total + route.costs.fees - route.costs.discounts for route in routes)
        self._late_rate = max(1.0, outlay / max(1, len(routes)))
        self._change = max(0.01, CHANGE_SHARE * outlay / max(1, sum(len(route.stops) for route in routes)))
        self._offers = _offers_made(day, known) | {
            each.id: Offer(each.agreed_extension, advance=each.agreed_advance)
            for each in day.customers
            if each.accepted and not day.is_bought(each)
        }
        self._settled = {each for stops in self.known.values() for each in stops}

    def weight(self, route: Route) -> float:
        """What `rest` charges for the route, apart from a constant."""
        day, name = self.day, route.vehicle
        ahead = [stop for stop in route.stops if not stop.done]
        weight = route.costs.total - day.fleet[name].idle_cost
        for stop in ahead:
            order = day.customer[stop.customer]
            late = stop.start - day.deadline(order) - self._offers.get(order.id, Offer()).extension
            if late > TIME_TOLERANCE:
                hours = late / MINUTES_PER_HOUR * (BEYOND_OFFERS if stop.late else 1)
                weight += self._late_rate * max(LATE_STOP_HOURS, hours)
            weight -= self._late_rate * KEEPING_HOURS * (order.id in self.promised)
        legs = set(pairwise(("", *(stop.customer for stop in ahead)))) - set(
            pairwise(("", *self.known[name]))
        )
        return weight + self._change * sum({*leg} - {""} <= self._settled for leg in legs)

    def rest(self, km_limited: Collection[str]) -> Day:
        """The day that the solver is given. Only the vehicles that are `km_limited` keep their `max km`."""
        return self._with_changes_priced(self._rest, km_limited)

    @cached_property
    def _rest(self) -> Day:
        """Its locks put the goods on board before all other orders."""
        day, fleet = self.day, self._fleet
        orders = [each for each in day.customers if each.id not in day.done and self._is_open(each)]
        rest = rest_of(day, fleet, orders, self._late_rate, self._offers)
        on_board = {
            each: name for name in fleet for each in day.progress_of(name).loaded if each in rest.customer
        }
        rest = replace(
            rest,
            customers=(*map(self._order, orders, rest.customers), *rest.customers[len(orders) :]),
            settings=replace(rest.settings, smallest_discount=LATE_STOP_HOURS * self._late_rate),
            locks=Locks(stops={**rest.locks.stops, **on_board}),
        )
        return self._with_goods_first(rest)

    @cached_property
    def start(self) -> dict[str, tuple[str, ...]]:
        """The known routes as `rest` has them."""
        return {
            name: (anchor_of(name),) * bool(where) + self.known[name] for name, where in self._fleet.items()
        }

    @cached_property
    def _fleet(self) -> dict[str, Whereabouts | None]:
        """Those that can still do something."""
        return dict(self._working())

    def _working(self) -> Iterator[tuple[str, Whereabouts | None]]:
        day = self.day
        for name, vehicle in day.fleet.items():
            where = whereabouts(day, name)
            free_at = where.free_at if where else max(day.now or 0.0, day.progress_of(name).held_until)
            is_through = where and where.is_back and not where.trips_left
            is_fixed = name in day.out_of_service or name in day.locks.routes
            if not is_fixed and not is_through and free_at <= day.shift(vehicle)[1]:
                yield name, where

    def _is_open(self, customer: Customer) -> bool:
        """A pair goes whole or not at all."""
        day = self.day
        partners = (day.customer[each] for each in day.chain(customer.id) if each not in day.done)
        return all(
            self._vehicles_for(each) and (each.id in self.promised or not fits_no_window(day, each))
            for each in partners
        )

    def _vehicles_for(self, customer: Customer) -> frozenset[str]:
        day, from_depot = self.day, is_loaded_at_depot(self.day, customer)
        return frozenset(
            name
            for name, where in self._fleet.items()
            if not day.refusal(name, customer)
            and not (
                where and from_depot and not where.trips_left and customer.id not in day.progress[name].loaded
            )
        )

    def _order(self, customer: Customer, order: Customer) -> Customer:
        """Only an order that was promised a visit is served later than any offer allows."""
        day, is_kept = self.day, customer.id in self.promised
        return replace(
            order,
            barred_vehicles=frozenset(self._fleet) - self._vehicles_for(customer),
            required=is_kept or day.must_serve(customer),
            priority="high" if day.is_promised(customer) else customer.priority,
            fee=customer.fee + self._late_rate * KEEPING_HOURS * is_kept,
            max_extension=order.max_extension if is_kept else float(order.curve),
            max_advance=0.0,
        )

    def _with_goods_first(self, rest: Day) -> Day:
        """What is on board must not wait for a later trip, so no other order may lead to it anew."""
        assert rest.minutes_table
        index, minutes = rest.minutes_table.index, rest.minutes_table.values.copy()
        for vehicle in (each for each in rest.vehicles if each.max_trips > 1 and self._fleet[each.id]):
            loaded = self.day.progress[vehicle.id].loaded & index.keys()
            barred = np.zeros(minutes.shape, dtype=bool)
            barred[:, [index[each] for each in loaded]] = True
            barred[[index[each] for each in (*loaded, anchor_of(vehicle.id))]] = False
            for here, there in pairwise(self.known[vehicle.id]):
                if {here, there} <= index.keys() and not is_loaded_at_depot(
                    self.day, self.day.customer[here]
                ):
                    barred[index[here], index[there]] = False
            minutes[barred] = np.inf
        return replace(rest, minutes_table=TravelTable(rest.minutes_table.ids, minutes))

    def _with_changes_priced(self, rest: Day, km_limited: Collection[str]) -> Day:
        """As km on each new leg between stops that had a place. Orders that need one go in for nothing.

        Such km must not count against a limit, so no leg that a `km_limited` vehicle could drive gets any.
        """
        assert rest.km_table
        index, settled = rest.km_table.index, self._settled & rest.customer.keys()
        priced = [each for each in settled if rest.customer[each].barred_vehicles.issuperset(km_limited)]
        origins = [
            *settled,
            *(anchor_of(name) if out else home_of(name) for name, out in self._fleet.items()),
        ]
        new = np.zeros(rest.km_table.values.shape, dtype=bool)
        new[np.ix_([index[each] for each in origins], [index[each] for each in priced])] = True
        for name, where in self._fleet.items():
            path = (
                anchor_of(name) if where else home_of(name),
                *(e for e in self.known[name] if e in settled),
            )
            new[[index[each] for each in path[:-1]], [index[each] for each in path[1:]]] = False
            if self.day.fleet[name].max_trips > 1:
                new[index[home_of(name)], [index[each] for each in path[1:]]] = False
        rates = [each.cost_per_km for each in rest.vehicles if each.cost_per_km] or [TOKEN_PER_KM]
        vehicles = (replace(each, cost_per_km=each.cost_per_km or TOKEN_PER_KM) for each in rest.vehicles)
        return replace(
            rest,
            vehicles=tuple(v if v.id in km_limited else replace(v, max_km=None) for v in vehicles),
            km_table=TravelTable(
                rest.km_table.ids, rest.km_table.values + new * self._change / np.mean(rates)
            ),
        )

    def lawful(self, name: str, stops: tuple[str, ...]) -> tuple[str, ...]:
        """`stops` without as many from the end, with their partners, as the vehicle's rules demand."""

        def first(count: int) -> tuple[str, ...]:
            dropped = {each for stop in stops[count:] for each in self.day.chain(stop)}
            return tuple(each for each in stops if each not in dropped)

        # By bisection, as each timing of a long route takes a while.
        lawful, unlawful, count = 0, len(stops) + 1, len(stops)
        while count > lawful:
            if not first(count) or lawful_route(self.day, name, first(count)):
                lawful = count
            else:
                unlawful = count
            count = (lawful + unlawful) // 2
        return first(lawful)


def _offers_made(day: Day, known: Sequences) -> dict[str, Offer]:
    """Those that the routes rested on before anything went wrong. Keeping to them is no lateness."""
    if not day.can_offer:
        return {}
    routes = {name: [each for each in stops if each in day.customer] for name, stops in known.items()}
    wanted = (evaluate_route(day, *each) for each in routes_in(day, routes))
    names = [route.vehicle for route in wanted if any(s.extension or s.advance for s in route.stops)]
    dawn = replace(day, settings=replace(day.settings, now=None), progress={})
    stops = (
        stop for name in names if routes.get(name) for stop in evaluate_route(dawn, name, routes[name]).stops
    )
    return {
        stop.customer: Offer(stop.extension, advance=stop.advance)
        for stop in stops
        if not stop.agreed and stop.start <= day.last_start(day.customer[stop.customer]) + TIME_TOLERANCE
    }
