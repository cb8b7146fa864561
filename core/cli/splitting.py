"""`leeway solve --split`: orders that no vehicle can carry."""

from dataclasses import replace

from core.cli.console import say
from core.editing.draft import Draft
from core.editing.rows import refuse_new_problems
from core.editing.splitting import can_be_split, is_too_large, split_order
from core.editing.under_way import with_news
from core.model.day import Day
from core.model.errors import InputError
from core.model.messages import Message, joined
from core.model.result import Result


def with_large_orders_split(draft: Draft) -> Draft:
    """Says what it splits. An order that cannot be split stays whole, so that the rest is still planned."""
    day = draft.day
    for order in draft.day.customer:
        # Splitting a pickup has split its drop too.
        if order not in day.customer or order in day.done or not is_too_large(day, order):
            continue
        try:
            split = split_order(day, order)
        except InputError as error:
            say(error.message)
            continue
        wholes = list(day.chain(order))
        parts = [each for each in split.customer if each not in day.customer]
        say(Message("split.done", "Split {wholes:and} into {parts:and}.", wholes=wholes, parts=parts))
        day = split
    if day is not draft.day:
        refuse_new_problems(draft.day, day)
    return with_news(draft, day)


def with_split_advised(day: Day, result: Result) -> Result:
    """The reason for leaving out an order names the flag, if that would help."""
    if result.plan is None:
        return result
    advice = Message("flag.split", "With --split, it is divided into parts that fit.")
    unserved = tuple(
        replace(each, reason=joined(each.reason, advice)) if can_be_split(day, each.customer) else each
        for each in result.plan.unserved
    )
    if unserved == result.plan.unserved:
        return result
    return replace(result, plan=replace(result.plan, unserved=unserved))
