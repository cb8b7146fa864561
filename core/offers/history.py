"""What a day's customers have answered to offers before. The answers are kept in the store."""

import datetime as dt
import sqlite3
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from core.model.day import Day
from core.model.tariff import Offer
from core.offers.answers import Reply
from core.store.customer_table import candidates, identities
from core.store.database import Database
from core.store.matching import CustomerList, identity
from core.store.records import StoredAnswer
from core.store.rows import ANSWERS

_SAME_ORDER = "(identity = ? OR account = nullif(?, '')) AND order_id = ?"


@dataclass(frozen=True)
class PastAnswer:
    date: dt.date
    accepted: bool
    offer: Offer

    @classmethod
    def of(cls, stored: StoredAnswer) -> "PastAnswer":
        return cls(
            stored.date, stored.accepted, Offer.paying(stored.discount, stored.extension, stored.advance)
        )


class History:
    """A customer is known by account, or else by name and place. Every method raises StoreError."""

    def __init__(self) -> None:
        self.database = Database()

    def record(self, day: Day, replies: Iterable[Reply], date: dt.date | None = None) -> None:
        """All or nothing. An order's later answer on the same date replaces its earlier one."""
        if not (replies := [reply for reply in replies if reply.offer.minutes or not reply.answer]):
            return
        with self.database.writing() as database:
            for reply, new in zip(
                replies, _stored(database, day, replies, date or dt.date.today()), strict=True
            ):
                database.execute(
                    f"DELETE FROM answers WHERE {_SAME_ORDER} AND date = ?",
                    [new.identity, new.account, new.order_id, new.date.isoformat()],
                )
                if reply.answer:
                    ANSWERS.put(database, new)

    def adopt(self, day: Day, replies: Iterable[Reply], date: dt.date) -> None:
        """For answers that came in a file, which may be opened on many days. What is known already stays."""
        if not (replies := [reply for reply in replies if reply.offer.minutes]):
            return
        with self.database.writing() as database:
            for new in _stored(database, day, replies, date):
                known = ANSWERS.select(database, _SAME_ORDER, new.identity, new.account, new.order_id)
                if not any(each.date == date or _is_same_answer(each, new) for each in known):
                    ANSWERS.put(database, new)

    def answers_of(self, day: Day) -> dict[str, list[PastAnswer]]:
        """What the day's customers have answered in the day's currency, newest first, by order id."""
        with self.database.reading() as database:
            answers = ANSWERS.select(
                database, "currency = ? ORDER BY date DESC, rowid DESC", day.settings.currency
            )
            listed = CustomerList(candidates(database, day.customers) if answers else ())
        by_account, by_identity = defaultdict(list), defaultdict(list)
        for number, answer in enumerate(answers):
            by_account[answer.account].append(number)
            by_identity[answer.identity].append(number)
        past = {}
        for order in day.customers if answers else ():
            customer = listed.find(order)
            accounts = {order.account, *(customer.accounts if customer else ())} - {""}
            names = {identity(order), *(identities(customer) if customer else ())}
            own = {number for account in accounts for number in by_account[account]}
            own.update(
                n for name in names for n in by_identity[name] if not (accounts and answers[n].account)
            )
            if own:
                past[order.id] = [PastAnswer.of(answers[number]) for number in sorted(own)]
        return past


def _stored(
    database: sqlite3.Connection, day: Day, replies: list[Reply], date: dt.date
) -> list[StoredAnswer]:
    orders = [day.customer[reply.customer] for reply in replies]
    listed = CustomerList(candidates(database, orders))
    return [
        StoredAnswer(
            account=(listed.find(order) or order).account,
            identity=identity(order),
            date=date,
            order_id=order.id,
            accepted=reply.answer == "accepted",
            extension=reply.offer.extension,
            advance=reply.offer.advance,
            discount=reply.offer.discount,
            currency=day.settings.currency,
        )
        for order, reply in zip(orders, replies, strict=True)
    ]


def _is_same_answer(one: StoredAnswer, other: StoredAnswer) -> bool:
    """But for the rounding of a workbook's cells."""
    return (
        one.accepted == other.accepted
        and abs(one.extension - other.extension) < 0.05
        and abs(one.advance - other.advance) < 0.05
        and abs(one.discount - other.discount) < 0.005
    )
