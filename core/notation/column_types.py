"""What a column is: the kind of value that it holds, and how its cells are read and shown."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, TypeVar

from core.model.messages import Message
from core.model.records import OPEN_END
from core.notation import coordinates, dates, durations, numbers, times
from core.notation.cells import (
    MUST_BE_FILLED,
    TYPED,
    Cell,
    CellError,
    Notation,
    Unreadable,
    as_text,
    folded,
    format_words,
    narrowed,
    parse_text,
    parse_words,
    parse_yes_no,
    quoted,
    trimmed,
)
from core.notation.vocabulary import cell_is

Record = TypeVar("Record")

_NULLS = {"null", "<null>", "(null)", "[null]", "{null}", "<na>", "<none>", "<nil>", "undefined", "\\n"}
_NOTHING = {"-", "–", "—", "--", "---", "n/a", "na", "n.a.", "none", "nil", "nan", "nat", *_NULLS}
_NOTHING |= {"n/d", "n.d.", "n/c", "k.a.", "k. a.", "n.v.t.", "nvt", "b/d", "s/d"}
_LIMITS = {"capacities", "max_km", "max_hours", "max_stops", "shift_end"}
_DISTANCE_UNITS = {"km": "km", "miles": "miles", "mile": "miles", "mi": "miles"}
_ANSWERS = {"accepted": True, "accept": True, "declined": False, "decline": False, "refused": False}


@dataclass(frozen=True)
class Kind:
    """A kind of value: how a cell is read, and how the value is shown so that it reads back."""

    name: str
    parse: Callable[[Cell, Notation], Any]
    format: Callable[[Any], str] = numbers.format_number


def is_nothing(cell: Cell) -> bool:
    """Whether it is empty, or says so with a dash or a word like `n/a`."""
    return isinstance(cell, str) and (not cell or cell.lower() in _NOTHING or is_null(cell))


def is_null(cell: Cell) -> bool:
    """Whether it is a program's mark for an empty cell, like `<Null>` or `(blank)`."""
    if not isinstance(cell, str):
        return False
    return cell.lower() in _NULLS or (cell[:1] + cell[-1:] in ("()", "<>", "[]") and "empty" in cell_is(cell))


def _parse_answer(cell: Cell, _: Notation) -> str:
    try:
        word = folded(as_text(cell))
        return "accepted" if (_ANSWERS[word] if word in _ANSWERS else parse_yes_no(cell)) else "declined"
    except CellError:
        raise CellError(
            Message(
                "cell.not-an-answer",
                "{cell} is no answer. Write accepted or declined, or nothing.",
                cell=quoted(cell),
            )
        ) from None


def _parse_priority(cell: Cell, _: Notation) -> str:
    if (word := folded(as_text(cell))) not in ("high", "normal", "low"):
        raise CellError(
            Message(
                "cell.not-a-priority",
                "{cell} is no priority. Write high, normal or low, or nothing.",
                cell=quoted(cell),
            )
        )
    return word


def _parse_distance_unit(cell: Cell, _: Notation) -> str:
    if (word := folded(as_text(cell))) not in _DISTANCE_UNITS:
        raise CellError(
            Message("cell.not-a-distance-unit", "{cell} is no unit. Write km or miles.", cell=quoted(cell))
        )
    return _DISTANCE_UNITS[word]


def _parse_end_depot(cell: Cell, _: Notation) -> str:
    return OPEN_END if as_text(cell).lower() == OPEN_END else as_text(cell)


def _format_pair(format_one: Callable[[float], str], between: str, pair: Iterable[float | None]) -> str:
    return between.join("" if value is None else format_one(value) for value in pair).strip()


def _format_windows(ends: Sequence[float | None]) -> str:
    return ", ".join(WINDOW.format(ends[first : first + 2]) for first in range(0, len(ends), 2))


def measure(unit: str) -> Kind:
    return Kind("number", partial(numbers.parse_number, unit=unit))


TEXT = Kind("text", parse_text, str)
END_DEPOT = Kind("text", _parse_end_depot, str)
ANSWER = Kind("answer", _parse_answer, str)
PRIORITY = Kind("priority", _parse_priority, str)
DISTANCE_UNIT = Kind("distance unit", _parse_distance_unit, str)
WORDS = Kind("words", parse_words, format_words)
YES_NO = Kind("yes or no", parse_yes_no, lambda value: "yes" if value else "no")
NUMBER = measure("")
HOURS = Kind("number", durations.parse_hours)
COUNT = Kind("number", numbers.parse_count)
MONEY = Kind("money", numbers.parse_money)
PERCENT = Kind("number", numbers.parse_percent)
TIME = Kind("time", times.parse_time, times.format_time)
DATE = Kind("date", dates.parse_date, str)
DURATION = Kind("duration", durations.parse_duration)
LATITUDE = Kind("angle", coordinates.parse_latitude)
LONGITUDE = Kind("angle", coordinates.parse_longitude)
WINDOW = Kind("window", times.parse_window, partial(_format_pair, times.format_time, " – "))
WINDOWS = Kind("window", times.parse_windows, _format_windows)
POSITION = Kind("position", coordinates.parse_position, partial(_format_pair, numbers.format_number, ", "))
REVERSED_POSITION = replace(POSITION, parse=partial(coordinates.parse_position, longitude_first=True))


@dataclass(frozen=True)
class Column:
    header: str
    field: str
    """The record's attribute. A column that fills two names both, with a space between."""
    kind: Kind = TEXT
    blank: Any = ""
    """The value of an empty cell."""
    help: str = ""
    least: float | None = None
    mandatory: bool = False
    most: float | None = None
    unit: str | None = None
    """For `load UNIT` and `capacity UNIT`: the key in the record's mapping."""

    def parse(self, cell: Cell, notation: Notation = TYPED) -> Any:
        """The value of a cell or of typed text. Raises `CellError`, a ValueError worded for the user."""
        if isinstance(cell, Unreadable):
            raise CellError(cell.reason)
        cell = trimmed(cell) if isinstance(cell, str) else cell
        if self.is_blank(cell):
            if self.mandatory:
                raise CellError(MUST_BE_FILLED)
            return self.blank
        if isinstance(cell, str) and self.kind.name not in ("text", "words"):
            cell = narrowed(cell)
        value = self.kind.parse(cell, notation)
        if self.least is not None and value < self.least:
            raise CellError(
                Message(
                    "cell.too-small",
                    "{cell} is too small: the least is {least:g}.",
                    cell=quoted(cell),
                    least=self.least,
                )
            )
        if self.most is not None and value > self.most:
            raise CellError(
                Message(
                    "cell.over-most",
                    "{cell} is too large: the most is {most:g}.",
                    cell=quoted(cell),
                    most=self.most,
                )
            )
        return value

    def is_blank(self, cell: Cell) -> bool:
        if not isinstance(cell, str) or self.kind.name == "text":
            return cell == ""
        if self.field in _LIMITS and (cell == "∞" or cell_is(cell) & {"unlimited", "empty"}):
            return True
        return is_nothing(cell) or (self.kind is TIME and times.means_any_time(cell))

    def format(self, value: Any) -> str:
        return "" if value is None else self.kind.format(value)

    def get(self, record: object) -> Any:
        value = getattr(record, self.field)
        return value if self.unit is None else value.get(self.unit)

    def set(self, record: Record, value: Any) -> Record:
        """A copy of `record` with this column's value changed."""
        if self.unit is not None:
            amounts = {**getattr(record, self.field), self.unit: value}
            value = {unit: amount for unit, amount in amounts.items() if amount is not None}
        return replace(record, **{self.field: value})  # type: ignore[type-var]

    def of_unit(self, unit: str) -> "Column":
        return replace(self, header=f"{self.header} {unit}".strip(), unit=unit, kind=measure(unit))


@dataclass(frozen=True, eq=False)
class Layout:
    """One sheet's columns."""

    name: str
    columns: tuple[Column, ...]
    combined: tuple[Column, ...] = ()
    """Columns that are read but never written."""

    def column(self, header: str) -> Column | None:
        """The column with this header, in any case and spacing."""
        if known := self._by_header.get(folded(header)):
            return known.of_unit("") if known.unit is not None else known
        first, _, unit = " ".join(header.replace("_", " ").split()).partition(" ")
        family = self._by_header.get(first.lower())
        if family and family.unit is not None:
            unit = unit[1:-1] if unit[0] + unit[-1] in ("()", "[]") else unit
            return family.of_unit(unit.lower() if numbers.known_unit(unit) == unit.lower() else unit)
        return None

    def __getitem__(self, header: str) -> Column:
        column = self.column(header)
        if column is None:
            raise KeyError(header)
        return column

    def expanded(self, units: Iterable[str]) -> list[Column]:
        """The columns in order, with a load or capacity column for each of `units`."""
        units = list(units)
        return [
            each
            for column in self.columns
            for each in ([column] if column.unit is None else map(column.of_unit, units))
        ]

    @cached_property
    def _by_header(self) -> dict[str, Column]:
        return {folded(column.header): column for column in (*self.columns, *self.combined)}
