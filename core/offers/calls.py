"""The dispatcher's call list: who has an offer, or has answered one."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.model.day import Day
from core.model.plan import Plan
from core.model.records import Customer
from core.model.tariff import Offer
from core.offers.answers import standing_offers
from core.offers.refusals import RankedOffer


@dataclass(frozen=True)
class Call:
    customer: Customer
    offer: Offer | None
    """None once it is declined."""
    estimate: RankedOffer | None
    """Only for an open offer, on the terms for which it was ranked."""


def call_list(day: Day, plan: Plan | None, ranked: Sequence[RankedOffer]) -> list[Call]:
    """In the order of `ranked`, which may date from before some answers. Then other offers, then refusals."""
    offers, estimates = standing_offers(day, plan), {each.customer: each for each in ranked}
    declined = {each.id: None for each in day.customers if each.answer == "declined"}
    calls = []
    for listed in {**estimates, **offers, **declined}:
        if listed in offers or listed in declined:
            customer, offer, estimate = day.customer[listed], offers.get(listed), estimates.get(listed)
            current = estimate and estimate.offer == offer and not customer.answer
            calls.append(Call(customer, offer, estimate if current else None))
    return calls
