"""The stored customer list. Each method is one transaction, and raises StoreError if the file is unusable."""

import datetime as dt
import sqlite3
from collections.abc import Iterable
from dataclasses import fields, replace
from pathlib import Path
from typing import NamedTuple

from core.model.errors import InputError
from core.model.messages import Message
from core.notation.cells import folded
from core.store import customer_table
from core.store.customer_table import candidates, claim_answers, holder_of, put_customer
from core.store.database import Database
from core.store.duplicates import merged
from core.store.erasing import erase
from core.store.matching import CustomerList, Named, lookup_keys
from core.store.records import POSITION_FIELDS, CustomerRecord, StandingOrder, StoredAnswer
from core.store.rows import ANSWERS, CUSTOMERS, STANDING_ORDERS
from core.store.standing_orders import check_standing_order
from core.store.updating import Change, Update, made_up_code, updated, with_precision

MOST_HITS = 2_000
"""Nobody scrolls through more, and fetching 20,000 would slow the typing."""


class SearchHit(NamedTuple):
    account: str
    name: str
    address: str
    town: str
    latitude: float | None
    longitude: float | None
    precision: str


class CustomerStore:
    def __init__(self, path: Path | None = None) -> None:
        self.database = Database(path)

    def load(self) -> CustomerList:
        """Everything, to update, export or look for duplicates."""
        with self.database.reading() as database:
            return CustomerList(
                CUSTOMERS.select(database, "1 ORDER BY account"),
                STANDING_ORDERS.select(database, "1 ORDER BY account, id"),
                ANSWERS.select(database, "1 ORDER BY date, rowid"),
            )

    def load_for(self, orders: Iterable[Named], standing: bool = False) -> CustomerList:
        """Only those that these orders could join. With `standing`, also all standing orders and theirs."""
        with self.database.reading() as database:
            found = candidates(database, orders)
            if not standing:
                return CustomerList(found)
            found += CUSTOMERS.select(database, "account IN (SELECT account FROM standing_orders)")
            distinct = {each.account: each for each in found}
            return CustomerList(distinct.values(), STANDING_ORDERS.select(database, "1 ORDER BY account, id"))

    def get(self, account: str) -> CustomerRecord | None:
        with self.database.reading() as database:
            return holder_of(database, account)

    def count(self) -> int:
        with self.database.reading() as database:
            return int(database.execute("SELECT count(*) FROM customers").fetchone()[0])

    def search(self, text: str, limit: int = MOST_HITS) -> list[SearchHit]:
        """Those with every word of `text` somewhere: that account first, then names that start with it."""
        words = folded(text).split()[:20]
        with self.database.reading() as database:
            rows = database.execute(
                f"SELECT {', '.join(SearchHit._fields)} FROM customers "
                f"WHERE {' AND '.join(['instr(search_text, ?)'] * len(words)) or 1} "
                "ORDER BY account <> ? COLLATE NOCASE, NOT instr(' ' || sort_name, ?), sort_name, account "
                "LIMIT ?",
                [*words, text.strip(), f" {folded(text)}", limit],
            )
            return list(map(SearchHit._make, rows))

    def standing_orders_of(self, customer: CustomerRecord) -> list[StandingOrder]:
        with self.database.reading() as database:
            return STANDING_ORDERS.select(database, "account = ? ORDER BY rowid", customer.account)

    def answers_of(self, customer: CustomerRecord) -> list[StoredAnswer]:
        with self.database.reading() as database:
            return customer_table.answers_of(database, customer)

    def apply(self, update: Update) -> None:
        """What another copy of Leeway has changed in other fields since the preview stays."""
        if update.is_empty:
            return
        with self.database.writing() as database:
            for before, after in update.changes:
                if before is None and (meanwhile := holder_of(database, after.account)):
                    before, after = meanwhile, updated(meanwhile, after)
                _save(database, Change(before, after))
            for standing in update.standing_orders:
                _put_standing_order(database, standing)
            for answer in update.answers:
                ANSWERS.put(database, answer, overwrite=False)

    def save(self, before: CustomerRecord | None, after: CustomerRecord) -> CustomerRecord:
        """An edit by hand, or with no `before` a new customer. Only the fields that differ are written."""
        if not any(lookup_keys(after)):
            raise InputError(Message("customer.nameless", "Give the customer a name or an account code."))
        with self.database.writing() as database:
            if not after.account:
                code = before.account if before else made_up_code(after, _Codes(database))
                after = replace(after, account=code)
            return _save(database, Change(before, with_precision(after)))

    def merge(self, keep: str, other: str) -> CustomerRecord:
        """The standing orders and answers of `other` follow, and its code and name still join."""
        with self.database.writing() as database:
            kept, gone = _current(database, keep), _current(database, other)
            if kept.account != gone.account:
                claim_answers(database, gone)
                put_customer(database, kept := merged(kept, gone))
            return kept

    def delete(self, accounts: Iterable[str]) -> list[Path]:
        """See `erase`."""
        return erase(self.database, accounts)

    def save_standing_order(self, before: StandingOrder | None, after: StandingOrder) -> None:
        """Only the fields that differ are written."""
        with self.database.writing() as database:
            if before:
                names = (each.name for each in fields(after))
                edits = {name: getattr(after, name) for name in names}
                edits = {name: value for name, value in edits.items() if value != getattr(before, name)}
                after = replace(_current_standing_order(database, before.id), **edits)
            _put_standing_order(database, after)

    def skip(self, standing_id: str, date: dt.date, skipped: bool = True) -> None:
        with self.database.writing() as database:
            standing = _current_standing_order(database, standing_id)
            dates = standing.skipped | {date} if skipped else standing.skipped - {date}
            STANDING_ORDERS.put(database, replace(standing, skipped=dates))

    def delete_standing_order(self, standing_id: str) -> None:
        with self.database.writing() as database:
            database.execute("DELETE FROM standing_orders WHERE id = ?", [standing_id])


class _Codes:
    """The account codes in use, without reading them all."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def __contains__(self, account: object) -> bool:
        return holder_of(self._database, str(account)) is not None


def _save(database: sqlite3.Connection, change: Change) -> CustomerRecord:
    before, customer = change
    current = _current(database, before.account) if before else None
    if before and current:
        edited = {*change.fields} - {"aliases"}
        if not edited.isdisjoint(POSITION_FIELDS):
            corrected_meanwhile = current.precision == "corrected" != before.precision
            is_kept = corrected_meanwhile and customer.precision != "corrected"
            edited = edited - {*POSITION_FIELDS} if is_kept else edited | {*POSITION_FIELDS}
        dropped = {*before.aliases} - {*customer.aliases}
        staying = (alias for alias in current.aliases if alias not in dropped)
        added = {*customer.aliases} - {*before.aliases}
        customer = replace(current, **customer.values(tuple(edited)))
        customer = customer.with_aliases((*added, *staying, current.alias))
        claim_answers(database, current)
    for code in set(customer.accounts) - set(current.accounts if current else ()):
        if (holder := holder_of(database, code)) and holder != current:
            message = Message(
                "customer.code-taken",
                "The account {account} belongs to {who}.",
                account=code,
                who=holder.title,
            )
            raise InputError(message)
    put_customer(database, customer, current.account if current else "")
    return customer


def _put_standing_order(database: sqlite3.Connection, standing: StandingOrder) -> None:
    check_standing_order(standing)
    STANDING_ORDERS.put(database, replace(standing, account=_current(database, standing.account).account))


def _current(database: sqlite3.Connection, account: str) -> CustomerRecord:
    if (customer := holder_of(database, account)) is None:
        raise InputError(
            Message("customer.gone", "The account {account} is not in the list.", account=account)
        )
    return customer


def _current_standing_order(database: sqlite3.Connection, standing_id: str) -> StandingOrder:
    if not (found := STANDING_ORDERS.select(database, "id = ?", standing_id)):
        raise InputError(Message("standing-order.gone", "That standing order has been deleted."))
    return found[0]
