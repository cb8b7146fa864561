"""The store's file: transactions, backups and recovery.

No connection outlasts its transaction, so two copies of Leeway share the file through SQLite's own locks.
It has a rollback journal and not a write-ahead log, which fails in a data folder on a network drive.
"""

import datetime as dt
import logging
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from itertools import count
from pathlib import Path

from core.files import replacing
from core.folders import data_folder
from core.model.errors import OutputError
from core.store import backups, old_answers
from core.store.errors import DamagedStoreError, NewerStoreError, StoreError, as_store_errors, damaged
from core.store.migrations import migrate, pending

READ_WAIT_SECONDS, WRITE_WAIT_SECONDS = 1.5, 5.0
"""For another copy of Leeway to finish. A reader waits only while a change is being committed."""
_BACKUP_OVERDUE_SECONDS = 24 * 3600


class Database:
    """Every method raises StoreError."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or data_folder() / "leeway.sqlite"
        self.backup_folder = self.path.with_name("backups")
        self.old_answers = self.path.with_name(old_answers.FILE_NAME)

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """Creates and changes nothing: a missing or older store is brought up to date in memory."""
        with as_store_errors(self.path), closing(connect(":memory:")) as in_memory:
            if self.path.exists():
                with closing(connect(self.path, READ_WAIT_SECONDS)) as on_disk:
                    on_disk.execute("PRAGMA query_only = ON")
                    on_disk.execute("BEGIN")
                    self._refuse_emptied(on_disk)
                    if not pending(on_disk, self.path) and not self.old_answers.exists():
                        yield on_disk
                        return
                    on_disk.backup(in_memory)
            migrate(in_memory, self.path)
            old_answers.copy_old_answers(self.old_answers, in_memory)
            yield in_memory

    @contextmanager
    def writing(self, erasing: bool = False) -> Iterator[sqlite3.Connection]:
        """All or nothing, and then a backup. `erasing` rebuilds the file, so that no deleted text stays."""
        with as_store_errors(self.path):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            existed = self.path.exists()
            with closing(connect(self.path)) as database:
                if not existed:
                    self._create(database)
                with database:
                    database.execute("PRAGMA cache_size = -65536")  # KiB. A full cache locks readers out.
                    database.execute("BEGIN EXCLUSIVE" if erasing else "BEGIN IMMEDIATE")
                    self._refuse_emptied(database)
                    check_pages(database, self.path)
                    migrate(database, self.path)
                    moved = old_answers.copy_old_answers(self.old_answers, database)
                    yield database
                if moved:
                    with suppress(OSError):
                        self.old_answers.unlink()
                if database.total_changes:
                    self._after_change(database, erasing)

    def check(self) -> None:
        """Reads every page, where other reads find only the damage that they come upon."""
        with self.reading() as database:
            check_pages(database, self.path)

    def counts(self) -> list[int]:
        """Of customers, standing orders and answers."""
        with self.reading() as database:
            tables = ("customers", "standing_orders", "answers")
            return [database.execute(f"SELECT count(*) FROM {table}").fetchone()[0] for table in tables]

    def old_answers_problem(self) -> StoreError | None:
        """Why an earlier release's answers cannot be moved in, if they cannot."""
        try:
            if self.old_answers.exists():
                old_answers.read_old_answers(self.old_answers)
        except StoreError as error:
            return error
        return None

    def backups(self) -> list[backups.Backup]:
        return backups.list_backups(self.backup_folder)

    def lacks_backup(self) -> bool:
        """Whether backups have been failing, as on a full disk."""
        with suppress(OSError):
            changed = self.path.stat().st_mtime
            return all(
                each.path.stat().st_mtime < changed - _BACKUP_OVERDUE_SECONDS for each in self.backups()
            )
        return False

    def restore(self, backup: Path) -> Path | None:
        """A sound store stays among the backups. Any other is set aside, and its new name is returned."""
        with closing(connect(":memory:")) as restored:
            with as_store_errors(backup):
                if not backup.stat().st_size:
                    raise damaged(backup)
                with closing(connect(backup)) as source:
                    source.backup(restored)
                check_pages(restored, backup)
                migrate(restored, backup)
            aside = None
            try:
                self.check()
            except (DamagedStoreError, NewerStoreError):
                aside = self.set_aside()
            with as_store_errors(self.path):
                if self.path.exists():
                    self._overwrite(restored)
                else:
                    with replacing(self.path) as scratch, closing(connect(scratch)) as fresh:
                        restored.backup(fresh)
                with closing(connect(self.path)) as database:
                    self._after_change(database, erasing=False)
        return aside

    def set_aside(self) -> Path:
        """Give the file another name, which is returned, so that the store begins empty."""
        names = (self.path.with_suffix(f".set-aside-{number}.sqlite") for number in count(1))
        with as_store_errors(self.path):
            backups.pin_newest(self.backup_folder)
            aside = self.path.rename(next(name for name in names if not name.exists()))
            with suppress(FileNotFoundError):  # SQLite would play a stray journal back into the next store.
                Path(f"{self.path}-journal").rename(f"{aside}-journal")
        return aside

    def _create(self, database: sqlite3.Connection) -> None:
        with database:
            database.execute("BEGIN EXCLUSIVE")
            if pending(database, self.path):  # Unless another copy was quicker.
                backups.pin_newest(self.backup_folder)
                migrate(database, self.path)

    def _overwrite(self, restored: sqlite3.Connection) -> None:
        """Through SQLite and under its lock, as another copy of Leeway may have the file open."""
        with closing(connect(self.path)) as database:
            database.execute("PRAGMA locking_mode = EXCLUSIVE")
            database.execute("BEGIN EXCLUSIVE")
            database.execute("COMMIT")
            backups.back_up(database, self.backup_folder, dt.datetime.now())
            backups.pin_newest(self.backup_folder)
            restored.backup(database)

    def _after_change(self, database: sqlite3.Connection, erasing: bool) -> None:
        """The change is saved already, so a failure here must not say that it is not."""
        try:
            if erasing:
                database.execute("VACUUM")
            with database:
                # The read lock holds off a deletion until this backup is there to be cleaned too.
                database.execute("BEGIN")
                database.execute("SELECT 1 FROM sqlite_master").fetchall()
                backups.back_up(database, self.backup_folder, dt.datetime.now())
        except (OutputError, OSError, sqlite3.Error) as error:
            logging.getLogger(__name__).warning("No backup of %s was made: %s", self.path, error)

    def _refuse_emptied(self, database: sqlite3.Connection) -> None:
        """To SQLite a file cut to nothing is a new one, but a new store has no backups."""
        if not database.execute("SELECT 1 FROM sqlite_master").fetchall() and self.backups():
            raise damaged(self.path)


def connect(path: Path | str, wait: float | None = None) -> sqlite3.Connection:
    database = sqlite3.connect(path, timeout=wait or WRITE_WAIT_SECONDS, isolation_level=None)
    database.execute("PRAGMA foreign_keys = ON")
    database.execute("PRAGMA secure_delete = ON")
    return database


def check_pages(database: sqlite3.Connection, path: Path) -> None:
    if database.execute("PRAGMA quick_check(1)").fetchall() != [("ok",)]:
        raise damaged(path)
