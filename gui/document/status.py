"""The state of the day and of its plan, in a dispatcher's words."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from core.editing.draft import Draft
from core.model.day import Day
from core.model.distances import unit_of
from core.model.errors import Finding
from core.model.messages import kind_of
from core.model.result import Result
from core.model.underway.tally import tally
from core.offers.claims import claim_about, has_no_prices
from core.offers.lateness import late_stops, served_late
from core.solve.runtime.first_start import PREPARING
from gui.document.stages import list_is_ahead
from gui.text import money, tr, tr_n

Tone = Literal["muted", "accent", "good", "warning", "danger"]


class Status(NamedTuple):
    headline: str
    detail: str
    tone: Tone


def status_of(draft: Draft) -> Status:
    plan, result = draft.plan, draft.result
    if plan is None or result is None or not (draft.day.customers and draft.day.fleet):
        return _unplanned(draft.day)
    if list_is_ahead(draft):
        detail = tr("The routes shown are from before the answers. Finalise once the calls are made.")
        return Status(tr("Taking the answers"), detail, "accent")
    if broken := draft.violations:
        rules = tr_n("breaks {n} rule", "breaks {n} rules", len(broken))
        headline = tr("Out of date, and {breaks}") if draft.out_of_date else tr("This plan {breaks}")
        return Status(headline.format(breaks=rules), tr(broken[0].message), "danger")
    if draft.out_of_date:
        advice = tr("Plan the rest.") if draft.day.is_under_way else tr("Plan it again.")
        return Status(tr("Plan out of date"), f"{tr('The day has changed.')} {advice}", "warning")
    if left_out := tally(draft.day, plan).required_left_out:
        headline = tr_n("{n} required order is not served", "{n} required orders are not served", left_out)
        return Status(
            headline, f"{tr('The Unserved list says why.')} {_no_prices(draft.day)}".strip(), "warning"
        )
    if late := len(late_stops(draft.day, plan)):
        headline = tr_n("{n} stop will be late", "{n} stops will be late", late)
        were = len(served_late(draft.day, plan))
        before = tr_n("{n} more was served late.", "{n} more were served late.", were) if were else ""
        advice = tr("Under way says whom to call, and what to offer.")
        return Status(headline, f"{before} {advice}".strip(), "warning")
    if late := len(served_late(draft.day, plan)):
        headline = tr_n("{n} stop was served late", "{n} stops were served late", late)
        return Status(headline, tr("No stop that is still to do will be late."), "warning")
    if draft.origin == "hand":
        return Status(tr("Plan changed by hand"), tr("It keeps every rule."), "good")
    if draft.origin == "file":
        return Status(tr("Saved plan"), tr("It keeps every rule."), "good")
    headline, detail = claim_about(draft.day, result, tr)
    endings = {"stopped": tr("Stopped."), "crashed": tr("The solver ended early.")}
    return Status(headline, f"{endings.get(result.ending, '')} {detail}".strip(), "good")


def status_while_unfinished(findings: Sequence[Finding]) -> Status:
    headline = tr("A rule is half filled in")
    return Status(headline, "\n".join(tr(each.message) for each in findings[:10]), "warning")


def status_while_solving(day: Day, latest: Result | None, preparing: bool) -> Status:
    if (kind_of(latest.message) == PREPARING.kind) if latest else preparing:
        first = tr("This is only a first plan.") if latest and latest.plan else ""
        return Status(tr("Getting ready…"), f"{first} {tr(PREPARING)}".strip(), "accent")
    if latest and latest.plan:
        detail = tr("Improving the plan.") if has_no_prices(day) else claim_about(day, latest, tr).detail
        return Status(tr("Planning…"), detail, "accent")
    return Status(
        tr("Planning…"), (latest and tr(latest.message)) or tr("Looking for a first plan."), "accent"
    )


def setback(before: Draft, after: Draft | None, stopped: bool) -> str:
    """What to say of a solve that found no plan, or replaced a sound plan by a worse one."""
    if after is None or after.plan is None:
        if stopped:
            return tr("Stopped before a plan was found. Nothing was changed.")
        return tr("No plan was found in time. Try a longer time limit.")
    if before.plan is None or before.violations or (after.result and after.result.offers_withheld):
        return ""
    lost = tally(after.day, after.plan).required_left_out - tally(before.day, before.plan).required_left_out
    dearer = after.plan.cost - before.plan.cost
    if lost > 0:
        worse = tr_n(
            "The plan before served {n} more order.", "The plan before served {n} more orders.", lost
        )
    elif lost == 0 and dearer >= 0.01 and not before.out_of_date:
        worse = tr("The plan before cost {money} less.").format(money=money(dearer, after.day))
    else:
        return ""
    return f"{worse} {tr('Undo brings it back.')}"


def no_plan_yet(solving: bool) -> tuple[str, str]:
    """What a panel of the plan says in its place."""
    if solving:
        return tr("Planning…"), tr("The first plan will appear here.")
    return tr("No plan yet"), tr("Press Plan the day.")


def travel_source(day: Day) -> str:
    if day.travel_source == "roads":
        return tr("Travel times: from the road map {name}").format(name=day.road_map)
    if day.travel_source == "table":
        return tr("Travel times: from your table")
    basis = tr("Travel times: estimated from your distances at {speed}") if day.km_table else None
    return (basis or tr("Travel times: estimated from straight lines at {speed}")).format(
        speed=tr(unit_of(day).speed(day.settings.speed_kmh))
    )


def _unplanned(day: Day) -> Status:
    if not day.customers:
        return Status(tr("No orders yet"), tr("Add an order, or paste rows into the Orders table."), "muted")
    if not day.fleet:
        return Status(tr("No vehicles yet"), tr("Add one in the Fleet table."), "warning")
    advice = f"{tr('Check the map, then press Plan the day.')} {_no_prices(day)}"
    return Status(tr("Ready to plan"), advice.strip(), "muted")


def _no_prices(day: Day) -> str:
    return tr("No prices were given in the Fleet table.") if has_no_prices(day) else ""
