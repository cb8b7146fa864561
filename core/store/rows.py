"""Records as rows of the tables. Values with parts are kept as JSON, and blank ones as NULL."""

import datetime as dt
import json
import sqlite3
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import fields
from functools import lru_cache
from typing import Any, Generic, TypeVar

from core.model.curve import Curve, Segment
from core.store.errors import BadRowError
from core.store.records import (
    FIELDS,
    WEEKDAY_HOURS_FIELDS,
    Alias,
    CustomerRecord,
    NamedCurve,
    StandingOrder,
    StoredAnswer,
)

Record = TypeVar("Record")

_FROM_JSON: dict[str, Callable[[Any], Any]] = {
    **dict.fromkeys(("hours", *WEEKDAY_HOURS_FIELDS), lambda hours: tuple((a, b) for a, b in hours)),
    **dict.fromkeys(("delivery_days", "days", "needs"), frozenset),
    "aliases": lambda aliases: tuple(Alias(*each) for each in aliases),
    "curve": lambda curve: NamedCurve(
        curve[0], Curve(tuple(Segment(*each) for each in curve[1]["segments"]), curve[1]["smooth"])
    ),
    "loads": dict,
    "skipped": lambda dates: frozenset(map(dt.date.fromisoformat, dates)),
}
_DATES = ("date", "first_date", "last_date")
_NULL_IF_EMPTY = ("delivery_days", "needs", "aliases", "loads", "skipped")
_NUMBERS = "latitude longitude service stop_minutes max_extension rate value extension advance discount"
_TYPES: dict[str, type] = dict.fromkeys(_NUMBERS.split(), float) | {"every_weeks": int, "accepted": int}


class RecordTable(Generic[Record]):
    """A table with a column for each field of a record."""

    def __init__(self, name: str, record: Callable[..., Record], columns: Sequence[str]) -> None:
        self._name, self._record, self._columns = name, record, columns

    def select(self, database: sqlite3.Connection, where: str = "1", *parameters: object) -> list[Record]:
        """`where` may end in an ORDER BY."""
        rows = database.execute(
            f"SELECT {', '.join(self._columns)} FROM {self._name} WHERE {where}", parameters
        )
        return [self.record_of(row) for row in rows]

    def record_of(self, row: Sequence[object]) -> Record:
        try:
            cells = zip(self._columns, row, strict=True)
            return self._record(**{name: _decoded(name, cell) for name, cell in cells if cell is not None})
        except (TypeError, ValueError, LookupError) as error:
            raise BadRowError from error

    def put(self, database: sqlite3.Connection, record: Record, overwrite: bool = True, **more: str) -> None:
        """Never INSERT OR REPLACE, which would delete the rows that refer to this one."""
        cells = {name: _encoded(name, getattr(record, name)) for name in self._columns} | more
        database.execute(_upsert(self._name, tuple(cells), overwrite), list(cells.values()))


CUSTOMERS = RecordTable("customers", CustomerRecord, FIELDS)
STANDING_ORDERS = RecordTable("standing_orders", StandingOrder, [each.name for each in fields(StandingOrder)])
ANSWERS = RecordTable("answers", StoredAnswer, StoredAnswer._fields)
IN_LIST = "IN (SELECT value FROM json_each(?))"
"""Takes `as_list(...)`, which may be longer than SQLite's limit on parameters."""


def as_list(texts: Iterable[str]) -> str:
    return json.dumps(list(texts))


@lru_cache
def _upsert(table: str, columns: tuple[str, ...], overwrite: bool) -> str:
    action = "UPDATE SET " + ", ".join(f"{name} = excluded.{name}" for name in columns)
    return (
        f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({', '.join('?' * len(columns))}) "
        f"ON CONFLICT DO {action if overwrite else 'NOTHING'}"
    )


def _encoded(name: str, value: Any) -> object:
    if value is None or (name in _NULL_IF_EMPTY and not value):
        return None
    if name in _FROM_JSON:
        return json.dumps(value, default=_as_json, ensure_ascii=False)
    return value.isoformat() if name in _DATES else value


def _as_json(value: Any) -> object:
    if isinstance(value, Curve):
        return {"segments": value.segments, "smooth": value.smooth}
    if isinstance(value, dt.date):
        return value.isoformat()
    return dict(value) if isinstance(value, Mapping) else sorted(value)


def _decoded(name: str, cell: Any) -> object:
    if type(cell) is not _TYPES.get(name, str):
        raise TypeError(name)
    if name in _FROM_JSON:
        return _from_json(name, cell)
    if name in _DATES:
        return dt.date.fromisoformat(str(cell))
    return bool(cell) if name == "accepted" else cell


@lru_cache(maxsize=1024)
def _from_json(name: str, text: str) -> object:
    """Cached, because most customers share their hours and days with many others."""
    return _FROM_JSON[name](json.loads(text))
