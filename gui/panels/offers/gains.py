"""What the offers are worth, what to expect of the calls, and the plan to fall back on."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from core.editing.draft import Draft
from core.model.day import Day
from core.model.distances import Unit, unit_of
from core.offers.answers import open_offers
from core.offers.gains import Gains, OperatorGain, gains_of
from core.offers.reporting import forecast_in_words
from gui.panels.offers.spread import SpreadPlot
from gui.text import money, tr, tr_n
from gui.widgets.parts import button, column, framed, label, row


class GainsStrip(QWidget):
    def __init__(self, print_safe_plan: QAction) -> None:
        super().__init__()
        self.ours, self.our_detail = label(role="figure"), label("", "muted", wrap=True)
        self.plot, self.safe_cost = SpreadPlot(), label(role="muted")
        self.print_safe_plan = button(print_safe_plan.iconText(), print_safe_plan.trigger)
        self.print_safe_plan.setToolTip(print_safe_plan.toolTip())
        self._safe = framed(column(self.print_safe_plan, self.safe_cost, None, spacing=2))
        layout = row(column(self.ours, self.our_detail, None, spacing=1), self.plot, self._safe, spacing=12)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def show_draft(self, draft: Draft, busy: bool) -> None:
        if draft.result is None or draft.plan is None:
            return
        day, advice = draft.day, draft.advice
        forecast = advice.forecast if advice and not advice.stale and advice.offers else None
        if forecast:
            headline, detail = forecast_in_words(day, forecast)
        elif advice and (words := _during_the_calls(draft, busy)):
            headline, detail = words
        else:
            gains = gains_of(day, draft.result)
            headline, detail = _ours(draft, gains)
            detail = f"{detail} {_theirs(day, gains)}" if gains.discounts else detail
        self.ours.setText(headline)
        self.our_detail.setText(detail)
        self.plot.show_forecast(forecast)
        safe = advice and advice.safe
        self._safe.setVisible(bool(safe and safe.sequences != draft.sequences))
        if advice and safe:
            left_out = tr_n("{n} order left out", "{n} orders left out", safe.required_left_out)
            cost = (
                left_out
                if safe.required_left_out
                else tr("It costs {money}").format(money=money(safe.cost, day))
            )
            self.safe_cost.setText("…" if advice.stale else cost)


def _during_the_calls(draft: Draft, busy: bool) -> tuple[str, str] | None:
    """Nothing while the list is the offers of a current plan, whose own saving is then the one to show."""
    day, advice = draft.day, draft.advice
    assert advice
    waiting = open_offers(day, draft.plan, advice)
    if not draft.out_of_date and waiting == open_offers(day, draft.plan):
        return None
    if advice.stale and busy:
        return tr("Bringing the list up to date…"), tr("The safe plan can be printed at any time.")
    if not waiting:
        if any(each.answer for each in day.customers):
            return tr("No further call is worth its cost"), tr(
                "Finalise the plan with the offers that were accepted."
            )
        return tr("No offer is worth making"), tr(
            "Too many would have to say yes. Finalise the plan without them."
        )
    headline = tr_n("{n} offer is still worth a call", "{n} offers are still worth a call", len(waiting))
    if advice.saving is None:
        return headline, tr("They make room for required orders.") if advice.safe else ""
    return headline, tr("If all accept, you save {money} more.").format(money=money(advice.saving, day))


def _ours(draft: Draft, gains: Gains) -> tuple[str, str]:
    gain = gains.operator
    if draft.out_of_date or draft.violations:
        return tr("Plan again to see the saving"), tr("The routes are kept as far as that pays.")
    if not gains.settled and all(stop.agreed for stop in (draft.plan.offers if draft.plan else ())):
        return tr("No offer is open"), tr("The plan needs no more answers.")
    if gain is None:
        return tr("The saving is not known"), tr("Solve by the default method, or for longer.")
    effects = ", ".join(_effects(gain, unit_of(draft.day)))
    if gain.saving is None or gain.baseline_cost is None:
        headline = tr_n("You serve {n} more order", "You serve {n} more orders", gain.extra_orders)
        return headline, tr("The best plan found with no new offers leaves required orders out.")
    saves = gain.saving > -0.005
    if gains.settled:
        headline = tr("The accepted offers save {money}") if saves else tr("The accepted offers lose {money}")
        against = tr("With no offers at all: {money} ({proof}).")
    else:
        headline = tr("You save {money}") if saves else tr("You lose {money}")
        against = tr("With no new offers: {money} ({proof}).")
    proof = tr("proven") if gain.proven else tr("best found")
    detail = against.format(money=money(gain.baseline_cost, draft.day), proof=proof)
    return headline.format(
        money=money(abs(gain.saving), draft.day)
    ), f"{effects}. {detail}" if effects else detail


def _effects(gain: OperatorGain, unit: Unit) -> list[str]:
    vehicles, orders = gain.vehicles_saved, gain.extra_orders
    shorter, distance = round(unit.number(gain.km_saved)), tr(unit.distance(abs(gain.km_saved)))
    phrases = (
        (vehicles, tr_n("{n} vehicle fewer", "{n} vehicles fewer", vehicles)),
        (-vehicles, tr_n("{n} vehicle more", "{n} vehicles more", -vehicles)),
        (shorter, tr("{distance} less").format(distance=distance)),
        (-shorter, tr("{distance} more").format(distance=distance)),
        (orders, tr_n("{n} more order served", "{n} more orders served", orders)),
        (-orders, tr_n("{n} order fewer served", "{n} orders fewer served", -orders)),
    )
    return [phrase for number, phrase in phrases if number > 0]


def _theirs(day: Day, gains: Gains) -> str:
    words = (
        tr("Customers get {money} off, {share} of their fees.")
        if gains.fee_saving
        else tr("Customers get {money} off.")
    )
    return words.format(money=money(gains.discounts, day), share=f"{gains.fee_saving or 0:.0%}")
