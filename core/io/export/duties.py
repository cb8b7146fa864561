"""The Duties sheet: each driver's hours, trips, break, pay and tightest stop."""

import pandas as pd
from openpyxl import Workbook

from core.io.export.order_facts import unused_headers
from core.io.export.stops import add_frame
from core.io.formats.writing import Styled
from core.model.day import Day
from core.model.distances import unit_of
from core.model.plan import Plan
from core.model.rules import Rule
from core.model.underway.tally import fetched_from
from core.model.units import clock

DUTY_RULES = frozenset({Rule.WAGES, Rule.OVERTIME, Rule.MAX_HOURS, Rule.BREAK, Rule.TRIPS})


def add_duties(book: Workbook, day: Day, plan: Plan) -> None:
    asked_for = day.settings.buffer or day.settings.balance_percent
    if not plan.routes or (DUTY_RULES.isdisjoint(day.rules) and not asked_for):
        return
    rows = [
        {
            "vehicle": route.vehicle,
            "on duty from": route.on_duty,
            "departure": route.departure,
            "end": route.end,
            "time on duty": route.end - route.on_duty,
            "overtime min": route.overtime,
            "break start": route.break_start,
            "break min": route.break_minutes or None,
            "trips": len(route.trip_departures),
            "trip departures": ", ".join(map(clock, route.trip_departures)),
            "orders": sum(not fetched_from(day, stop.customer) for stop in route.stops),
            "driving and service": route.work,
            "tightest stop": route.tightest and Styled(route.tightest.customer, look="right"),
            "in hand min": route.tightest and route.tightest.in_hand,
            "waiting min": route.waiting,
            unit_of(day).name: unit_of(day).number(route.km),
            "wages": route.costs.wages,
            "overtime pay": route.costs.overtime,
        }
        for route in plan.routes
    ]
    add_frame(
        book, "Duties", pd.DataFrame(rows, dtype=object).drop(columns=unused_headers(day), errors="ignore")
    )
