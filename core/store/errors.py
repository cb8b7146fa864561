"""Why the store cannot be used now. In every case its file is left as it is."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from core.model.errors import LeewayError
from core.model.messages import Message

_DAMAGE = ("SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR")


class StoreError(LeewayError):
    """A day can still be planned without the store."""


class DamagedStoreError(StoreError):
    """Only restoring a backup or setting the file aside helps."""


class NewerStoreError(StoreError):
    """A later release wrote the file."""


class BadRowError(Exception):
    """SQLite finds the file sound, but it holds what Leeway never writes."""


def damaged(path: Path) -> DamagedStoreError:
    return DamagedStoreError(Message("store.damaged", "The file {path} is damaged.", path=str(path)))


def newer(path: Path) -> NewerStoreError:
    return NewerStoreError(
        Message("store.newer", "A newer Leeway wrote {path}. Update to use it.", path=str(path))
    )


@contextmanager
def as_store_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except (BadRowError, UnicodeDecodeError) as error:
        raise damaged(path) from error
    except (OSError, sqlite3.Error) as error:
        # Text that is not UTF-8 raises an OperationalError with no name.
        unnamed = "SQLITE_CORRUPT" if isinstance(error, sqlite3.OperationalError) else ""
        name = getattr(error, "sqlite_errorname", unnamed)
        if name.startswith(_DAMAGE):
            raise damaged(path) from error
        if name.startswith("SQLITE_BUSY"):
            message = Message("store.busy", "Another program is using {path}. Try again.", path=str(path))
        else:
            why = getattr(error, "strerror", None) or str(error)
            message = Message("store.unreachable", "{path} cannot be used: {why}.", path=str(path), why=why)
        raise StoreError(message) from error
