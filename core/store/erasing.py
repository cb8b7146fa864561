"""Deleting customers with all that is known of them, from the store and from every backup."""

import sqlite3
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

from core.store.customer_table import answers_of, holder_of, identities
from core.store.database import Database, connect
from core.store.errors import StoreError, as_store_errors
from core.store.migrations import migrate
from core.store.rows import IN_LIST, as_list


def erase(store: Database, accounts: Iterable[str]) -> list[Path]:
    """Returns the files that could not be cleaned, such as a damaged store that was set aside."""
    uncleaned = sorted(store.path.parent.glob("*.set-aside-*.sqlite"))
    with store.writing(erasing=True) as database:
        codes, names = set[str](), set[str]()
        for customer in filter(None, (holder_of(database, each) for each in accounts)):
            codes.update(customer.accounts)
            names.update(identities(customer), (each.identity for each in answers_of(database, customer)))
        # The backups go first: after a kill the customer is still listed, and can be deleted again.
        for path in [backup.path for backup in store.backups()] if codes else ():
            try:
                _erase_from_backup(path, codes, names)
            except StoreError:
                uncleaned.append(path)
        for unfinished in store.backup_folder.glob(".leeway-*"):
            unfinished.unlink()
        _delete(database, codes, names)
    return [*uncleaned, store.old_answers] if store.old_answers.exists() else uncleaned


def _erase_from_backup(path: Path, codes: set[str], names: set[str]) -> None:
    with as_store_errors(path), closing(connect(path)) as backup:
        with backup:
            backup.execute("BEGIN EXCLUSIVE")
            migrate(backup, path)
            _delete(backup, codes, names)
        if backup.total_changes:
            backup.execute("VACUUM")


def _delete(database: sqlite3.Connection, codes: set[str], names: set[str]) -> None:
    database.execute(f"DELETE FROM customers WHERE account {IN_LIST}", [as_list(codes)])
    database.execute(
        f"DELETE FROM answers WHERE account {IN_LIST} OR (account = '' AND identity {IN_LIST})",
        [as_list(codes), as_list(names)],
    )
