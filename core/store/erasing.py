"""Deleting customers with all that is known of them, from the store and from every backup."""

import sqlite3
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

from core.store.customer_table import answers_of, candidates, holder_of, identities
from core.store.database import Database, connect
from core.store.errors import StoreError, as_store_errors
from core.store.matching import CustomerList
from core.store.migrations import migrate
from core.store.records import CustomerRecord
from core.store.rows import IN_LIST, as_list


def erase(store: Database, accounts: Iterable[str]) -> list[Path]:
    """Returns the files that could not be cleaned, such as a damaged store that was set aside."""
    uncleaned = sorted(store.path.parent.glob("*.set-aside-*.sqlite"))
    with store.writing(erasing=True) as database:
        customers = [found for each in accounts if (found := holder_of(database, each))]
        codes = {code for customer in customers for code in customer.accounts}
        names = {name for customer in customers for name in identities(customer)}
        names.update(answer.identity for each in customers for answer in answers_of(database, each))
        _delete(database, codes, names)
        # Before the commit: after a kill here the customer is still listed, and can be deleted again.
        for path in [each.path for each in store.backups()] if customers else ():
            try:
                with as_store_errors(path), closing(connect(path)) as backup:
                    with backup:
                        backup.execute("BEGIN EXCLUSIVE")
                        migrate(backup, path)
                        _delete(backup, codes | _dropped_codes(backup, database, customers), names)
                    if backup.total_changes:
                        backup.execute("VACUUM")
            except StoreError:
                uncleaned.append(path)
        for unfinished in store.backup_folder.glob(".leeway-*"):
            unfinished.unlink()
    return [*uncleaned, store.old_answers] if store.old_answers.exists() else uncleaned


def _dropped_codes(
    backup: sqlite3.Connection, live: sqlite3.Connection, customers: list[CustomerRecord]
) -> set[str]:
    """Codes that nobody has any more, under which the backup has one of these names at its address."""
    listed = CustomerList(candidates(backup, customers))
    namesakes = (each.account for customer in customers for each in listed.namesakes_at(customer))
    return {code for code in namesakes if holder_of(live, code) is None}


def _delete(database: sqlite3.Connection, codes: set[str], names: set[str]) -> None:
    database.execute(f"DELETE FROM customers WHERE account {IN_LIST}", [as_list(codes)])
    database.execute(
        f"DELETE FROM answers WHERE account {IN_LIST} OR (account = '' AND identity {IN_LIST})",
        [as_list(codes), as_list(names)],
    )
