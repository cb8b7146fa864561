"""Which columns come and go with each rule of the working day, and which rules a method refuses."""

from collections.abc import Collection, Iterable

from core.editing.mile_columns import in_unit
from core.model.day import Day
from core.model.distances import unit_of
from core.model.rules import RULES, Rule
from core.notation.columns import SETTINGS, Column, Layout
from core.solve.options import RULES_TAKEN, Options
from gui.text import tr

_ABOUT_OFFERS = {
    *("max_extension", "max_advance", "rate", "curve", "accept_percent"),
    *("answer", "agreed_extension", "agreed_advance", "agreed_discount"),
    *("default_rate", "default_max_extension", "default_max_advance", "default_accept_percent"),
    *("offer_step", "margin_percent", "smallest_discount", "discount_cap_percent"),
    *("cost_per_offer", "pay_only_if_used"),
}


def rules_refused(day: Day, options: Options) -> list[str]:
    """The titles of the day's rules that the chosen method does not take."""
    rules = (day if options.offers else day.without_offers()).rules - RULES_TAKEN[options.method]
    return [tr(each.title) for rule, each in RULES.items() if rule in rules]


def offers_shown(day: Day) -> bool:
    """A business that gives no discounts sees nothing of them, unless it owes one already."""
    return day.settings.gives_discounts or any(each.accepted for each in day.customers)


def shown_columns(
    layout: Layout, columns: Iterable[Column], rules: Collection[Rule], day: Day
) -> list[Column]:
    """`columns` in the day's unit, without those of rules that are off, or of offers out of sight."""
    off = [each for rule, each in RULES.items() if rule not in rules]
    hidden = {name for each in off if each.sheet == layout.name.lower() for name in each.fields}
    if layout is SETTINGS:
        hidden = {name for each in off for name in each.settings}
    if not offers_shown(day):
        hidden |= _ABOUT_OFFERS
    return [in_unit(column, unit_of(day)) for column in columns if column.field not in hidden]
