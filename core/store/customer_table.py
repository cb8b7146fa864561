"""Reading and writing customers within a transaction, with the keys by which they are found."""

import re
import sqlite3
from collections.abc import Iterable

from core.notation.cells import folded
from core.store.matching import CustomerList, Named, identity, known_as, lookup_keys
from core.store.records import Alias, CustomerRecord, StoredAnswer
from core.store.rows import ANSWERS, CUSTOMERS, IN_LIST, as_list

_SEARCHED = ("name", "address", "postcode", "town", "contact", "phone", "email", "notes", "usual_vehicle")


def candidates(database: sqlite3.Connection, wanted: Iterable[Named]) -> list[CustomerRecord]:
    """All that `CustomerList.find` could give for any of `wanted`."""
    keys = as_list({key for each in wanted for key in lookup_keys(each)})
    return CUSTOMERS.select(database, f"account IN (SELECT account FROM lookup WHERE key {IN_LIST})", keys)


def holder_of(database: sqlite3.Connection, account: str) -> CustomerRecord | None:
    """The customer with this code, now or formerly. Unlike a join, it takes 12 and 0012 for two codes."""
    found = CustomerList(candidates(database, [Alias(account)])).by_account(account)
    return found if found and account.casefold() in map(str.casefold, found.accounts) else None


def put_customer(database: sqlite3.Connection, customer: CustomerRecord, was: str = "") -> None:
    """Whoever holds the code `was` or a former one is absorbed, with their standing orders and answers."""
    account, former = customer.account, {*customer.accounts, was} - {customer.account, ""}
    CUSTOMERS.put(database, customer, search_text=_search_text(customer), sort_name=folded(customer.title))
    if former:
        for table in ("standing_orders", "answers"):
            database.execute(
                f"UPDATE {table} SET account = ? WHERE account {IN_LIST}", [account, as_list(former)]
            )
        database.execute(f"DELETE FROM customers WHERE account {IN_LIST}", [as_list(former)])
    database.execute("DELETE FROM lookup WHERE account = ?", [account])
    keys = {key for known in known_as(customer) for key in lookup_keys(known)}
    database.executemany("INSERT INTO lookup VALUES (?, ?)", [(key, account) for key in keys])
    claim_answers(database, customer)


def claim_answers(database: sqlite3.Connection, customer: CustomerRecord) -> None:
    """Answers known only by name and place get the account, and so survive a change of address."""
    database.execute(
        f"UPDATE answers SET account = ? WHERE account = '' AND identity {IN_LIST}",
        [customer.account, as_list(identities(customer))],
    )


def answers_of(database: sqlite3.Connection, customer: CustomerRecord) -> list[StoredAnswer]:
    """Newest first."""
    return ANSWERS.select(
        database,
        f"account {IN_LIST} OR (account = '' AND identity {IN_LIST}) ORDER BY date DESC, rowid DESC",
        as_list(customer.accounts),
        as_list(identities(customer)),
    )


def identities(customer: CustomerRecord) -> set[str]:
    return {identity(customer), *map(identity, customer.aliases)}


def _search_text(customer: CustomerRecord) -> str:
    """Codes and numbers are there without their spaces too, as people type them either way."""
    former_names = (alias.name for alias in customer.aliases)
    texts = [*customer.accounts, *former_names, *customer.values(_SEARCHED).values()]
    packed = (re.sub(r"\W", "", each) for each in (customer.postcode, customer.phone, customer.name))
    return folded(" ".join((*texts, *packed)))
