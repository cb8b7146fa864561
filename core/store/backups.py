"""A dated copy of the store after every change. The older they are, the fewer are kept."""

import datetime as dt
import sqlite3
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from core.files import make_folder, replacing

LATEST_KEPT, DAYS_KEPT, MONTHS_KEPT = 8, 7, 6
_NAME = "leeway-%Y-%m-%d-%H%M%S-%f"
_PINNED = "-kept"


class Backup(NamedTuple):
    made: dt.datetime
    path: Path


def list_backups(folder: Path) -> list[Backup]:
    """Newest first."""
    found = []
    for path in folder.glob("leeway-*.sqlite"):
        with suppress(ValueError):
            found.append(Backup(dt.datetime.strptime(path.stem.removesuffix(_PINNED), _NAME), path))
    return sorted(found, reverse=True)


def back_up(database: sqlite3.Connection, folder: Path, now: dt.datetime) -> None:
    earlier = list_backups(folder)
    while any(each.made == now for each in earlier):  # The clock of Windows ticks 64 times a second.
        now += dt.timedelta(microseconds=1)
    new = Backup(now, make_folder(folder) / f"{now:{_NAME}}.sqlite")
    with replacing(new.path) as scratch, closing(sqlite3.connect(scratch)) as copy:
        copy.execute("PRAGMA journal_mode = OFF")
        database.backup(copy)
    for each in _surplus([new, *earlier]):
        with suppress(OSError):
            each.path.unlink()


def pin_newest(folder: Path) -> None:
    """Keep the last copy of a store that is being replaced, however many follow it."""
    for _, path in list_backups(folder)[:1]:
        path.rename(path.with_stem(path.stem.removesuffix(_PINNED) + _PINNED))


def _surplus(newest_first: list[Backup]) -> list[Backup]:
    """Only days and months with a backup are counted, so a long holiday loses none."""
    kept = set(newest_first[:LATEST_KEPT])
    for period, count in (("%Y-%m-%d", DAYS_KEPT), ("%Y-%m", MONTHS_KEPT)):
        last_of: dict[str, Backup] = {}
        for each in newest_first:
            last_of.setdefault(f"{each.made:{period}}", each)
        kept.update(list(last_of.values())[:count])
    return [each for each in newest_first if each not in kept and not each.path.stem.endswith(_PINNED)]
