"""Moving `answers.sqlite`, where earlier releases kept answers (versions 1 and 2), into the store."""

import hashlib
import sqlite3
from contextlib import closing
from pathlib import Path

from core.store.errors import StoreError, as_store_errors, damaged, newer
from core.store.records import StoredAnswer
from core.store.rows import ANSWERS

FILE_NAME = "answers.sqlite"
_LAST_VERSION = 2


def copy_old_answers(path: Path, database: sqlite3.Connection) -> bool:
    """Whether the store now holds all of the old file. One that cannot be read is left for a later try."""
    try:
        answers, digest = read_old_answers(path), hashlib.sha256(path.read_bytes()).hexdigest()
    except (StoreError, OSError):
        return False
    # A file that could not be removed is not copied twice, or deleted answers would come back.
    if database.execute("INSERT OR IGNORE INTO moved_files VALUES (?)", [digest]).rowcount:
        for answer in answers:
            ANSWERS.put(database, answer, overwrite=False)
    return True


def read_old_answers(path: Path) -> list[StoredAnswer]:
    """Oldest first. Raises StoreError."""
    with as_store_errors(path):
        if not path.stat().st_size:
            return []
        with closing(sqlite3.connect(path, timeout=1)) as old:
            version = old.execute("PRAGMA user_version").fetchone()[0]
            if version > _LAST_VERSION:
                raise newer(path)
            if version < 1:
                raise damaged(path)
            advance = "advance_min" if version > 1 else "0.0"
            rows = old.execute(
                f"SELECT '', customer, date, order_id, accepted, extension_min, {advance}, discount, "
                "currency FROM answers ORDER BY rowid"
            )
            return [ANSWERS.record_of(row) for row in rows]
