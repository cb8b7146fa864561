"""The tables, as the steps that lead to them. A released step never changes: add another."""

import sqlite3
from pathlib import Path

from core.store.errors import damaged, newer

APPLICATION_ID = int.from_bytes(b"Lway")

_VERSION_1 = (
    f"PRAGMA application_id = {APPLICATION_ID}",
    """CREATE TABLE customers (
        account TEXT PRIMARY KEY NOT NULL,
        search_text TEXT NOT NULL,
        sort_name TEXT NOT NULL,
        name TEXT NOT NULL, address TEXT NOT NULL, postcode TEXT NOT NULL, town TEXT NOT NULL,
        latitude REAL, longitude REAL, precision TEXT NOT NULL,
        contact TEXT NOT NULL, phone TEXT NOT NULL, email TEXT NOT NULL, notes TEXT NOT NULL,
        hours TEXT, hours_mon TEXT, hours_tue TEXT, hours_wed TEXT, hours_thu TEXT, hours_fri TEXT,
        hours_sat TEXT, hours_sun TEXT, delivery_days TEXT,
        service REAL, stop_minutes REAL, needs TEXT, usual_vehicle TEXT NOT NULL,
        max_extension REAL, rate REAL, curve TEXT, aliases TEXT
    )""",
    """CREATE TABLE lookup (
        key TEXT NOT NULL,
        account TEXT NOT NULL REFERENCES customers ON DELETE CASCADE,
        PRIMARY KEY (key, account)
    ) WITHOUT ROWID""",
    "CREATE INDEX lookup_by_account ON lookup (account)",
    """CREATE TABLE standing_orders (
        id TEXT PRIMARY KEY NOT NULL,
        account TEXT NOT NULL REFERENCES customers ON DELETE CASCADE,
        days TEXT NOT NULL, loads TEXT, every_weeks INTEGER NOT NULL,
        first_date TEXT, last_date TEXT, skipped TEXT, hours TEXT, value REAL, notes TEXT NOT NULL
    )""",
    "CREATE INDEX standing_orders_by_account ON standing_orders (account)",
    """CREATE TABLE answers (
        account TEXT NOT NULL, identity TEXT NOT NULL, date TEXT NOT NULL, order_id TEXT NOT NULL,
        accepted INTEGER NOT NULL, extension REAL NOT NULL, advance REAL NOT NULL, discount REAL NOT NULL,
        currency TEXT NOT NULL,
        PRIMARY KEY (identity, date, order_id)
    )""",
    "CREATE INDEX answers_by_account ON answers (account, identity)",
    "CREATE TABLE moved_files (sha256 TEXT PRIMARY KEY NOT NULL)",
)
MIGRATIONS: list[tuple[str, ...]] = [_VERSION_1]
"""The statements that lead from each version to the next. Version 0 is an empty file."""


def pending(database: sqlite3.Connection, path: Path) -> list[tuple[str, ...]]:
    """The steps that the file at `path` lacks. Raises if it is newer, or is not a store."""
    version = database.execute("PRAGMA user_version").fetchone()[0]
    if version > len(MIGRATIONS):
        raise newer(path)
    is_ours = version > 0 and database.execute("PRAGMA application_id").fetchone()[0] == APPLICATION_ID
    if not is_ours and (version or database.execute("SELECT 1 FROM sqlite_master").fetchone()):
        raise damaged(path)
    return MIGRATIONS[version:]


def migrate(database: sqlite3.Connection, path: Path) -> None:
    """Within the caller's transaction, so that a kill leaves the old version whole."""
    if steps := pending(database, path):
        for statements in steps:
            for statement in statements:
                database.execute(statement)
        database.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
