"""The plan as JSON, for scripts. Its keys never change meaning."""

import json
import math
from pathlib import Path
from typing import Any

from core.files import replacing
from core.io.export.credits import road_credit
from core.model.day import Day
from core.model.plan import Plan, Route
from core.model.result import Result
from core.model.underway.changes import customer_changes, driver_changes
from core.offers.answers import open_offers
from core.offers.lateness import late_stops, served_late
from core.offers.outcome import final_saving


def plan_as_dict(day: Day, result: Result) -> dict[str, Any]:
    plan, forecast = result.plan, result.advice and result.advice.forecast
    return {
        "status": result.status,
        "method": result.method,
        "cost": result.cost,
        "lower_bound": _finite(result.lower_bound),
        "gap": _finite(result.gap),
        "iterations": result.iterations,
        "seconds": result.seconds,
        "ending": result.ending,
        "offers_withheld": result.offers_withheld,
        "baseline_cost": result.baseline_cost,
        "baseline_proven": bool(result.baseline.proven)
        if result.baseline and result.baseline_cost is not None
        else None,
        "expected_cost": forecast.expected_cost if forecast else None,
        "final_saving": final_saving(day, result),
        "offers": [
            {
                "customer": customer,
                "extension": offer.extension,
                "advance": offer.advance,
                "discount": offer.discount,
            }
            for customer, offer in open_offers(day, plan, result.advice).items()
        ],
        "routes": [_route(route) for route in plan.routes] if plan else [],
        "unserved": [
            {"customer": order.customer, "reason": order.reason, "required": order.required}
            for order in (plan.unserved if plan else ())
        ],
        "cheapest_cost": result.cheapest and result.cheapest.cost,
        **(_under_way(day, plan) if plan and day.is_under_way else {}),
        **({"attribution": road_credit(day)} if day.road_map else {}),
        "history": [
            {
                "iteration": point.iteration,
                "seconds": point.seconds,
                "lower": _finite(point.lower),
                "upper": _finite(point.upper),
            }
            for point in result.history
        ],
    }


def plan_as_json(day: Day, result: Result) -> str:
    return json.dumps(plan_as_dict(day, result), indent=1, allow_nan=False) + "\n"


def write_json(day: Day, result: Result, path: Path | str) -> None:
    with replacing(Path(path)) as scratch:
        scratch.write_text(plan_as_json(day, result), encoding="ascii")


def _under_way(day: Day, plan: Plan) -> dict[str, Any]:
    customers = [
        {"customer": who, "before": before and before._asdict(), "after": after and after._asdict()}
        for who, before, after in customer_changes(day, plan)
    ]
    return {
        "now": day.now,
        "out_of_service": sorted(day.out_of_service),
        "late": [
            each._asdict() | {"phone": day.customer[each.customer].phone} for each in late_stops(day, plan)
        ],
        "served_late": [
            {"customer": each.customer, "minutes": each.minutes} for each in served_late(day, plan)
        ],
        "assumed": sorted(day.assumed),
        "empty_routes": [_route(route) for route in plan.empty_routes],
        "changes": {
            "drivers": [each._asdict() for each in driver_changes(day, plan)],
            "customers": customers,
        },
    }


def _route(route: Route) -> dict[str, Any]:
    return {
        "vehicle": route.vehicle,
        "departure": route.departure,
        "end": route.end,
        "trip_departures": list(route.trip_departures),
        "break_start": route.break_start,
        "km": route.km,
        "work": route.work,
        "tightest": route.tightest and route.tightest.customer,
        "stops": [
            {
                "customer": stop.customer,
                "trip": stop.trip,
                "arrival": stop.arrival,
                "start": stop.start,
                "extension": stop.extension,
                "advance": stop.advance,
                "rate": stop.rate,
                "discount": stop.discount,
                "in_hand": _finite(stop.in_hand),
                "done": stop.done,
                "late": stop.late,
            }
            for stop in route.stops
        ],
    }


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None
