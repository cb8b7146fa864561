"""What may be claimed for a solved plan, in the words of the window, the export and the command line."""

import math
from collections.abc import Callable
from typing import NamedTuple

from core.model.day import Day
from core.model.messages import tr
from core.model.result import Result
from core.model.units import priced
from core.notation.columns import MONEY, VEHICLES
from core.notation.phrases import rough_count
from core.offers.brief import is_in_doubt

Translator = Callable[[str], str]
_WEAK_SHARE = 0.2
"""The search ends within a few percent of the best, so a wider gap than this tells only of the bound."""


class Claim(NamedTuple):
    headline: str
    detail: str


def has_no_prices(day: Day) -> bool:
    """Every route then costs nothing, so a bound on the cost says nothing of how good the routes are."""
    prices = [column for column in VEHICLES.columns if column.kind is MONEY]
    return bool(day.fleet) and not any(column.get(each) for each in day.fleet.values() for column in prices)


def claim_about(day: Day, result: Result, tr: Translator = tr) -> Claim:
    """A bound holds only for the day as it was solved, so the words name what was held fixed."""
    if day.is_under_way:
        return Claim(tr("Plan for the rest of the day"), tr("It changes as little as pays."))
    withheld = result.offers_withheld
    unproven = tr("Plan with no new offers") if withheld else tr("Plan ready")
    if has_no_prices(day):
        return Claim(unproven, tr("No prices were given in the fleet, so the plan is the shortest found."))
    locks = " " + tr("Your locks count as rules.") if day.locks.stops or day.locks.routes else ""
    if rough_count(day) and not is_bound_weak(result):
        return Claim(unproven, _rough_bound_in_words(day, result, tr) + locks)
    if result.status == "optimal" and withheld:
        proof = tr("Proven: no plan costs less without new offers.")
        return Claim(tr("Best plan with no new offers"), proof + locks)
    if result.status == "optimal":
        proof = tr("Proven: no plan costs less.")
        if result.plan and is_in_doubt(day) and any(not stop.agreed for stop in result.plan.offers):
            return Claim(tr("Best possible plan if all accept"), proof + locks)
        return Claim(tr("Best possible plan"), proof + locks)
    if (room := room_for_better(result)) is None or is_bound_weak(result):
        doubt = tr("The bound is still too weak to say how good it is.")
        return Claim(unproven, f"{_unimproved_in_words(result, tr)} {doubt}")
    distance = (
        tr("Without new offers, no plan can be more than {money} cheaper.")
        if withheld
        else tr("No plan can be more than {money} cheaper.")
    )
    return Claim(unproven, distance.format(money=priced(room, day.settings.currency)) + locks)


def room_for_better(result: Result) -> float | None:
    """From the cost down to the bound, rounded up to a cent so that it stays true."""
    if result.plan is None or result.lower_bound is None or not math.isfinite(result.lower_bound):
        return None
    return max(0, math.ceil((result.plan.cost - result.lower_bound) * 100 - 1e-6)) / 100


def is_bound_weak(result: Result) -> bool:
    """Judged against the fees too: with optional orders, what a day spends may be a sliver of its stakes."""
    if result.plan is None or (room := room_for_better(result)) is None:
        return True
    fees = result.plan.costs.fees
    return result.status != "optimal" and room > _WEAK_SHARE * max(result.plan.cost + fees, fees)


def quoted_bound(day: Day, bound: float) -> float:
    """Rough positions do not bear out cents. Rounded down, a lower bound stays true."""
    return math.floor(bound) if rough_count(day) and math.isfinite(bound) else bound


def _rough_bound_in_words(day: Day, result: Result, tr: Translator) -> str:
    """The bound holds for the positions as they are guessed, which is no proof about the real doors."""
    if result.status == "optimal":
        words = tr("No plan costs less on these rough positions.")
    else:
        words = tr("On these rough positions, no plan is more than about {money} cheaper.")
    money = f"{max(1, math.ceil(room_for_better(result) or 0)):,} {day.settings.currency}".strip()
    withheld = " " + tr("That is without new offers.") if result.offers_withheld else ""
    return words.format(money=money) + withheld


def _unimproved_in_words(result: Result, tr: Translator) -> str:
    costs = [(point.seconds, point.upper) for point in result.history if point.upper is not None]
    if not costs:
        return tr("The best plan found.")
    found = next(seconds for seconds, cost in costs if abs(cost - costs[-1][1]) < 0.005)
    # Time that went to choosing the offers says nothing of the plan.
    searched = costs[-1][0] if result.advice else result.seconds
    minutes, seconds = divmod(int(max(0, searched - found)), 60)
    if not (minutes or seconds):
        return tr("The plan was improved in the last second.")
    time = tr("{min} min {s} s") if minutes else tr("{s} s")
    return tr("The plan has stood unimproved for {time}.").format(time=time.format(min=minutes, s=seconds))


def scope_of_bound(result: Result) -> str:
    if result.offers_withheld:
        return tr("no plan that serves as much costs less without new offers")
    return tr("no plan that serves as much costs less")
