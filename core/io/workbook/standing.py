"""A saved plan's standing: its proof, its savings and its out-of-date mark, and what they hold for."""

import json
import math
from dataclasses import asdict, replace
from typing import Any

from core.editing.draft import Draft
from core.editing.fingerprints import day_fingerprint, routes_fingerprint
from core.editing.handling import Handling
from core.io.workbook.stored_advice import reopened_advice, stored_advice
from core.model.day import Day
from core.model.evaluation import evaluate_plan
from core.model.plan import Plan, Sequences
from core.model.result import Baseline, BoundsPoint, Result
from core.offers.outcome import Outcome, unasked_day

VERSION = 1


def standing_of(draft: Draft) -> str:
    """As JSON, to be stored with the day and the routes. Nothing if there is no plan."""
    result = draft.result
    if result is None or result.plan is None:
        return ""
    standing = {
        "version": VERSION,
        "day": day_fingerprint(draft.day),
        "routes": routes_fingerprint(draft.sequences),
        "origin": draft.origin,
        "out of date": draft.out_of_date,
        "handling": asdict(draft.handling),
        "cost": result.plan.cost,
        "lower bound": result.lower_bound,
        "offers withheld": result.offers_withheld or draft.rigid is not None,
        "method": result.method,
        "iterations": result.iterations,
        "seconds": result.seconds,
        "ending": "stopped" if result.ending == "running" else result.ending,
        "message": "" if result.ending == "running" else result.message,
        "history": [
            [each.iteration, each.seconds, each.lower, each.upper, each.relaxed] for each in result.history
        ],
        "with no new offers": _stored(result.baseline),
        "before evening out": result.cheapest and result.cheapest.sequences,
        "with no offers": _stored(result.unasked) if isinstance(result, Outcome) else None,
        "advice": result.advice and stored_advice(result.advice),
    }
    # A stray NumPy value from the solver must not keep a day from being saved.
    return json.dumps(standing, separators=(",", ":"), default=lambda value: value.item())


def reopened(day: Day, routes: Sequences | None, standing: str = "") -> Draft:
    """The plan with as much of its standing as still holds. One that cannot be read claims nothing."""
    draft = Draft.opened(day, routes, were_offers_withheld(standing))
    try:
        stored = json.loads(standing)
        if stored["version"] != VERSION:
            return draft
        if stored["day"] != day_fingerprint(day):
            return replace(draft, out_of_date=draft.plan is not None)
        out_of_date = draft.out_of_date or bool(stored["out of date"])
        if stored["routes"] != routes_fingerprint(routes or {}):
            return replace(draft, out_of_date=out_of_date and draft.plan is not None)
        plan = draft.plan or evaluate_plan(day, {})
        if not _costs(plan, stored["cost"]):
            return replace(draft, out_of_date=draft.plan is not None)
        result, handling = _result(day, plan, stored), _handling(**stored.get("handling", {}))
        return Draft(
            day, result, stored["origin"], out_of_date, plan.cost, rigid=draft.rigid, handling=handling
        )
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return draft


def were_offers_withheld(standing: str) -> bool:
    try:
        return json.loads(standing)["offers withheld"] is True
    except (ValueError, LookupError, TypeError, RecursionError):
        return False


def _handling(moved_from: dict[str, list[str]] | None = None, **rest: Any) -> Handling:
    return Handling(
        {each: (vehicle, before) for each, (vehicle, before) in (moved_from or {}).items()}, **rest
    )


def _result(day: Day, plan: Plan, stored: dict[str, Any]) -> Result:
    result = Result(
        plan=plan,
        method=stored["method"],
        lower_bound=stored["lower bound"],
        offers_withheld=stored["offers withheld"],
        iterations=stored["iterations"],
        seconds=stored["seconds"],
        ending=stored["ending"],
        message=stored["message"],
        history=tuple(
            BoundsPoint(iteration=iteration, seconds=seconds, lower=lower, upper=upper, relaxed=relaxed)
            for iteration, seconds, lower, upper, relaxed in stored["history"]
        ),
    )
    if cheapest := stored.get("before evening out"):
        priced_on = day.without_offers() if result.offers_withheld else day
        result = replace(result, cheapest=evaluate_plan(priced_on, cheapest))
    if advice := stored.get("advice"):
        result = replace(result, advice=reopened_advice(day, advice))
    if rigid := stored["with no new offers"]:
        result = replace(result, baseline=_baseline(day.without_offers(), rigid))
    if (rigid := stored["with no offers"]) and (unasked := _baseline(unasked_day(day), rigid)):
        return Outcome(**vars(result), unasked=unasked)
    return result


def _stored(baseline: Baseline | None) -> dict[str, Any] | None:
    if baseline is None:
        return None
    return {"routes": baseline.plan.sequences, "cost": baseline.plan.cost, "proven": baseline.proven}


def _baseline(day: Day, stored: dict[str, Any]) -> Baseline | None:
    plan = evaluate_plan(day, stored["routes"])
    return Baseline(plan=plan, proven=stored["proven"]) if _costs(plan, stored["cost"]) else None


def _costs(plan: Plan, cost: float) -> bool:
    """A release that prices the same routes differently has another problem, which nothing was proven for."""
    return math.isclose(plan.cost, cost, rel_tol=1e-7, abs_tol=1e-6)
