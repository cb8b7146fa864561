"""When a vehicle can be at each customer at the very best, whatever else it does that day."""

from functools import cached_property

import numpy as np

from core.model.day import Day
from core.model.exact.terms import intervals_of, periods_of
from core.model.records import Customer, Vehicle
from core.model.rules import Rule
from core.model.travel import Floats
from core.model.units import TIME_TOLERANCE


def fits_no_window(day: Day, customer: Customer) -> bool:
    """Its service must end within a window, and none is long enough, whatever is offered."""
    return day.settings.finish_in_window and not intervals_of(day, customer)


class Reachability:
    """Arrays follow `day.customers`. Tables may break the triangle inequality, so detours count too."""

    def __init__(self, day: Day) -> None:
        self._day = day
        self._ids = [customer.id for customer in day.customers]
        self.opens = np.array([day.opening(each) for each in day.customers])
        if Rule.ADVANCES in day.rules:
            self.opens -= [day.advance_tariff(each).reach for each in day.customers]
        self._fastest = max(period.pace for period in periods_of(day))
        self.service = np.array([customer.service for customer in day.customers])
        self.last_start = np.array([day.last_start(each) for each in day.customers])
        self._starts: dict[tuple[str, float], Floats] = {}
        self._ways_back: dict[tuple[str, ...], Floats] = {}

    def earliest_start(self, vehicle: Vehicle) -> Floats:
        leaves, _ = self._day.shift(vehicle)
        key = (vehicle.start_depot, leaves)
        if key not in self._starts:
            direct, _ = self._day.travel.between([vehicle.start_depot], self._ids)
            start = np.maximum(leaves + direct[0] / self._fastest, self.opens)
            self._starts[key] = self._start_with_detours(start) if self._may_have_short_cuts else start
        return self._starts[key]

    def way_back(self, vehicle: Vehicle) -> Floats:
        """The fewest minutes from leaving each customer to the end of the route."""
        depot = vehicle.last_depot
        if depot is None:
            return np.zeros(len(self._ids))
        # By way of a reload is a detour too.
        ends = (
            (depot, vehicle.start_depot) if self._may_have_short_cuts and vehicle.max_trips > 1 else (depot,)
        )
        if ends not in self._ways_back:
            direct = self._day.travel.between(self._ids, ends)[0].min(axis=1) / self._fastest
            self._ways_back[ends] = self._back_with_detours(direct) if self._may_have_short_cuts else direct
        return self._ways_back[ends]

    def latest_start(self, vehicle: Vehicle) -> Floats:
        back = self.way_back(vehicle)
        in_shift = self._day.shift(vehicle)[1] - self.service - np.where(np.isfinite(back), back, 0.0)
        return np.where(np.isfinite(back), np.minimum(self.last_start, in_shift), -np.inf)

    @property
    def _may_have_short_cuts(self) -> bool:
        return bool(self._day.minutes_table or self._day.km_table or self._day.settings.rough_leg_km)

    @cached_property
    def _minutes(self) -> Floats:
        return self._day.travel.between(self._ids, self._ids)[0] / self._fastest

    def _start_with_detours(self, start: Floats) -> Floats:
        settled = np.zeros(len(start), dtype=bool)
        for _ in start:
            via = np.where(settled, np.inf, start).argmin()
            settled[via] = True
            if start[via] <= self.last_start[via] + TIME_TOLERANCE:
                arrival = start[via] + self.service[via] + self._minutes[via]
                start = np.minimum(start, np.maximum(arrival, self.opens))
        return start

    def _back_with_detours(self, back: Floats) -> Floats:
        settled = np.zeros(len(back), dtype=bool)
        for _ in back:
            via = np.where(settled, np.inf, back).argmin()
            settled[via] = True
            back = np.minimum(back, self._minutes[:, via] + self.service[via] + back[via])
        return back
