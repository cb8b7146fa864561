"""What the offers are worth to both sides, and the sheet of offers to make, in the order to make them."""

from collections.abc import Iterator, Sequence

from openpyxl import Workbook

from core.io.export.lines import Line, distance, money
from core.io.export.mail_merge import add_offer_sheet
from core.io.formats.writing import PERCENT_FORMAT, Styled
from core.model.advice import Advice, Forecast, RankedOffer
from core.model.day import Day
from core.model.errors import InputError
from core.model.messages import tr
from core.model.plan import Plan
from core.model.result import Result
from core.offers.gains import gains_of
from core.offers.reporting import SPREAD, offers_compared, why_saving_is_unknown
from core.offers.wording import Wording, load_wording


def add_offers(book: Workbook, day: Day, offers: Sequence[RankedOffer], advice: Advice | None) -> None:
    if offers:
        try:
            wording = load_wording()
        except InputError:
            wording = Wording()  # The plan must get out, and the window reports the damaged file.
        add_offer_sheet(book, day, offers, wording, advice.groups if advice else ())


def worth_of_offers(day: Day, result: Result, plan: Plan) -> Iterator[Line]:
    """A section of the Summary."""
    gains = gains_of(day, result)
    if forecast := result.advice and result.advice.forecast:
        yield from _expectation(day, forecast)
    if unknown := why_saving_is_unknown(day, result):
        yield tr("Saving"), tr("not known"), unknown
    elif operator := gains.operator:
        offers = offers_compared(day, gains)
        if operator.saving is not None:
            proof = tr("proven the best") if operator.proven else tr("the best found, not proven")
            remark = tr("if all on these routes accept") if forecast else tr("after paying the discounts")
            yield money(day, tr("Cost with no {offers}").format(offers=offers), operator.baseline_cost, proof)
            yield money(day, tr("Saving"), operator.saving, remark, "bold")
        against = tr("against the best plan found with no {offers}").format(offers=offers)
        yield tr("Vehicles saved"), operator.vehicles_saved, against
        yield distance(day, tr("Distance saved"), operator.km_saved)
        yield tr("Extra orders served"), operator.extra_orders, ""
    if plan.offers:
        yield money(day, tr("Discounts paid"), gains.discounts)
        if gains.fee_saving is not None:
            share = Styled(gains.fee_saving, PERCENT_FORMAT)
            yield tr("Customers' fee saving"), share, tr("of the fees of those who have an offer")
        if gains.net_gain >= 0.005:
            remark = tr("their discounts, less their inconvenience")
            yield money(day, tr("Customers' net gain"), gains.net_gain, remark)


def _expectation(day: Day, forecast: Forecast) -> Iterator[Line]:
    yield money(
        day, tr("Expected cost"), forecast.expected_cost, tr("of the final plan, after the calls on Offers")
    )
    if (unasked := forecast.if_nobody_is_asked) is None:
        complete = Styled(forecast.chance_complete, PERCENT_FORMAT)
        yield tr("Chance that the orders fit"), complete, tr("as many as if all accept")
        return
    low, high = (unasked - forecast.cost_at(share) for share in reversed(SPREAD))
    yield money(
        day, tr("Expected saving"), unasked - forecast.expected_cost, tr("against asking nobody"), "bold"
    )
    yield money(day, tr("Saving on a bad day"), low, tr("one day in ten is worse"))
    yield money(day, tr("Saving on a good day"), high, tr("one day in ten is better"))
    yield money(day, tr("Saving if all accept"), unasked - forecast.if_all_accept, tr("all those on Offers"))
    yield (
        tr("Chance of a loss"),
        Styled(forecast.chance_above(unasked), PERCENT_FORMAT),
        tr("against asking nobody"),
    )
