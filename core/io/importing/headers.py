"""Which of our columns a header may stand for, and the unit that it names."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import NamedTuple

from core.io.importing.extra_columns import PLACE, column_of
from core.io.importing.header_parts import Parts, meanings_in, readings_of, words_of
from core.io.importing.looks import has_look, sample_of
from core.io.importing.roles import ROLES, Role
from core.notation.cells import Cell, CellError, Notation
from core.notation.column_types import HOURS, TEXT, Column, Layout
from core.notation.coordinates import NEGATIVE
from core.notation.numbers import conversion, known_unit, measure_of, parse_quantity

OUR_OWN = -1
"""The rank of a header that is written as we write it."""
DESCRIPTIVE = {"name", "first_name", "last_name", "pickup_name", "phone", "email", "notes", "driver"}
"""The fields that no plan depends on."""

OF_THE_SALE = {"account", "value"}
"""The fields that are taken where the header is clear, and never asked about."""

_HALF_KNOWN, _FURTHER = 100, 50
"""Added to the rank of a header with a word that is not known, and of one like `Phone 2`."""
_EVERYDAY = {*PLACE, *DESCRIPTIVE, "id", "latitude longitude", "shift_start shift_end", "required", "count"}
_OF_TWO_MEANINGS = {"after": "", "ready": "clock|bare", "priority": "priority", "pickup": "amount"}
_EVIDENT = {*PLACE, *DESCRIPTIVE, "id", "earliest", "latest", "shift_start", "shift_end", "status", "service"}
"""The fields that a header names well enough even if one of its words is not known."""
_OF_NO_LOAD = {"id", "number", "ref", "date", "time", "minute", "type", "status", "order", "site", "address"}
_TIME_UNITS = {"minute": "minutes", "second": "seconds", "hour": "hours"}
_LONGEST_DAY_HOURS, _LONGEST_DAY_KM, _LEAST_WAGE = 24, 10_000, 3


@dataclass(frozen=True)
class Match:
    column: Column
    rank: float
    """Of two headers for one column, the lower rank is the better."""
    unit: str = ""
    """What the header says that a bare number counts."""
    look: str = ""
    """What the cells must look like."""
    never: str = ""
    must_ask: bool = False

    @property
    def is_half_known(self) -> bool:
        return self.rank >= _HALF_KNOWN

    @property
    def is_measure(self) -> bool:
        return bool(measure_of(self.column.unit or "")) and not self.is_half_known


class _Pattern(NamedTuple):
    parts: tuple[frozenset[str], ...]
    allowed: frozenset[str]
    look: str
    must_ask: bool


def best_match(layout: Layout, header: str, cells: Sequence[Cell], is_ours: bool = False) -> Match | None:
    """The likeliest that needs no question."""
    return next((each for each in fitting(layout, header, cells, is_ours) if not each.must_ask), None)


def fitting(
    layout: Layout, header: str, cells: Sequence[Cell], is_ours: bool = False, first_number: int = 1
) -> list[Match]:
    """The matches that the cells bear out, likeliest first. On our own sheets, our headers need no more."""
    found = matches(layout, header, is_ours, first_number)
    sample = sample_of(cells) if found else ()
    return [_with_unit_in(sample, header, match) for match in found if _suits(match, sample)]


@lru_cache(maxsize=8192)
def matches(layout: Layout, header: str, is_ours: bool = False, first_number: int = 1) -> tuple[Match, ...]:
    """Every column that the header could stand for. Some lists count their windows from 0."""
    best: dict[tuple[str, bool, str], Match] = {}
    for parts in readings_of(header):
        for match in _matches_of(layout, header, parts, first_number):
            key = match.column.field, match.must_ask, match.look
            best[key] = min(best.get(key, match), match, key=lambda each: each.rank)
    order = {role.header: place for place, role in enumerate(reversed(ROLES.get(layout, [])))}
    found = sorted(
        best.values(),
        key=lambda each: (
            each.is_half_known,
            each.column.kind is TEXT,  # Any cell reads as text.
            each.column.kind is TEXT and bool(each.look),
            -order.get(each.column.header, len(order)),
        ),
    )
    own = _own_match(layout, header, is_ours, found)
    if own and own.column.field in OF_THE_SALE and not (is_ours and header == own.column.header):
        # `Customer` may as well hold names, and `Value` anything at all.
        own = replace(own, look="code|bare" if own.column.field == "account" else "number|money")
        return (own, *found) if is_ours else (*found, replace(own, rank=_FURTHER))
    return tuple(found) if own is None else (own, *found) if own.look or own.never else (own,)


def unit_of(header: str, column: Column) -> str:
    """The unit that a header names, if it is one that `column` could be written in."""
    return next(filter(None, (_unit(header, parts, column) for parts in readings_of(header))), "")


def unit_for(column: Column) -> str:
    """The unit in which a column's amounts are kept."""
    return column.unit or {"max_km": "km", "weight_each": "kg", "volume_each": "m3"}.get(column.field, "")


def _own_match(layout: Layout, header: str, is_ours: bool, found: list[Match]) -> Match | None:
    own = layout.column(header)
    if own is None or (own.field in _EVERYDAY and found and not is_ours):
        return None
    if own.header == "after":
        return Match(own, OUR_OWN, never="clock|bare-time")
    if own.header in _OF_TWO_MEANINGS and header != own.header:
        return Match(own, OUR_OWN, look=_OF_TWO_MEANINGS[own.header]) if is_ours else None
    if not own.unit:
        return Match(own, OUR_OWN, "minutes" if own.kind.name == "duration" else "")
    # `load crates` and `load frozen` name a load of the user's own, but `load kilos` and `load date` do not.
    unit = known_unit(own.unit)
    if unit == own.unit or (unit and not measure_of(unit)) or own.unit.isdecimal():
        return Match(own, OUR_OWN)
    meanings = meanings_in(own.unit)
    is_own_word = own.unit[0].isalpha() and (len(own.unit) == 1 or not meanings) and not unit
    is_named = not meanings & _OF_NO_LOAD and (is_ours or not (found and found[0].is_measure))
    if is_own_word or (header == own.header and is_named and not unit):
        return Match(own, OUR_OWN, look="amount")
    return None


def _matches_of(layout: Layout, header: str, parts: Parts, first_number: int) -> Iterator[Match]:
    for role in ROLES.get(layout, ()) if parts.meanings else ():
        for rank, pattern in enumerate(_patterns(role)):
            if parts.meanings <= pattern.allowed and all(each & parts.meanings for each in pattern.parts):
                if match := _match(layout, header, parts, first_number, role, pattern, rank):
                    yield match
                if not pattern.look or pattern.must_ask:
                    break


def _match(
    layout: Layout, header: str, parts: Parts, first_number: int, role: Role, pattern: _Pattern, rank: float
) -> Match | None:
    column = _column(layout, role, parts, first_number)
    if column is None:
        return None
    look, never, must_ask = pattern.look, role.never, pattern.must_ask
    if parts.unknown and column.field in OF_THE_SALE:
        return None
    if parts.unknown:
        is_measure = column.unit is not None and len(pattern.parts) == 1 and not look
        is_doubtful_unit = is_measure and not parts.units and _may_name_a_unit(header, parts)
        is_evident = is_measure or column.field.split()[0].removesuffix("_2") in _EVIDENT
        if look and column.kind.name in ("text", "number", "priority", "yes or no"):
            return None
        must_ask = (
            must_ask
            or not is_evident
            or bool(is_doubtful_unit)
            or (bool(look) and column.kind.name != "angle")
        )
        rank, look = rank + _HALF_KNOWN, look or role.look
        never += "|sum" * (column.kind.name in ("time", "window"))
    if column.field in DESCRIPTIVE | {"id"}:
        rank += len(parts.meanings) / 100 + _FURTHER * ((parts.number or 0) > 1)
    return Match(column, rank, _unit(header, parts, column), look, never, must_ask)


def _may_name_a_unit(header: str, parts: Parts) -> bool:
    """As in `Weight (st)` and `Weight in cwt`."""
    words = words_of(header)
    is_last = words[-1] in parts.unknown and (len(words[-1]) < 4 or words[-2:-1] in (["in"], ["en"], ["em"]))
    return is_last or bool(re.search(r"[(\[]", header))


def _column(layout: Layout, role: Role, parts: Parts, first_number: int) -> Column | None:
    column = column_of(layout, role.header)
    if column is None:
        return None
    if column.unit is not None:
        measure = measure_of(column.unit)
        named = [unit for unit in parts.units if measure_of(unit) == measure]
        numbered = "" if parts.number in (None, 0) or measure else str(parts.number)
        return layout[role.header.split()[0]].of_unit(named[0] if named else numbered or column.unit)
    if column.kind.name == "position" and parts.longitude_first:
        return column_of(layout, role.header.replace("coordinates", "longitude, latitude"))
    if column.field == "cost_per_km" and parts.number == 100:
        return column
    if parts.number is None or column.kind.name in ("text", "priority", "words", "angle"):
        return None if column.field == "id" and (parts.number or 0) > 1 else column
    number = parts.number + 1 - first_number
    return column if number <= 1 else column_of(layout, f"{role.header} {number}")


@cache
def _patterns(role: Role) -> list[_Pattern]:
    patterns = []
    for name in role.names.split(","):
        words, mark, look = (*re.split(r"([?!])", name.strip()), "", "")[:3]
        parts = tuple(frozenset(word.split("|")) for word in words.split())
        allowed = frozenset(role.also.split()).union(*parts)
        patterns.append(_Pattern(parts, allowed, (look or role.look) if mark else "", mark == "!"))
    return patterns


def _unit(header: str, parts: Parts, column: Column) -> str:
    kind = column.kind.name
    if kind in ("time", "window", "duration") or column.kind is HOURS:
        unit = next((unit for part, unit in _TIME_UNITS.items() if part in parts.meanings), "")
        # Over times of day, `hour` says only that they are times, and not that 9.30 is 9.3 hours.
        return "" if unit == "hours" and kind in ("time", "window") else unit
    if kind == "angle":
        words = set(words_of(header))
        backwards = {"s", "south", "sud", "sur"} if "lat" in column.field else {"w", "west", "ouest", "oeste"}
        return (
            NEGATIVE if backwards & words and not {"n", "north", "nord", "e", "east", "est"} & words else ""
        )
    if kind == "money" and "cents" in parts.meanings:
        return "cents per mi" if "mi" in parts.units else "cents"
    if column.field == "wage":
        return next((f"per-{part}" for part in ("minute", "second") if part in parts.meanings), "")
    if column.field == "cost_per_km":
        hundred = "100 " * (parts.number == 100)
        unit = next((f"per {hundred}{unit}" for unit in ("mi", "m") if unit in parts.units), "")
        return unit or "per 100 km" * bool(hundred)
    into = unit_for(column)
    return next((unit for unit in parts.units if into and unit != into and conversion(unit, into)), "")


def _suits(match: Match, sample: tuple[Cell, ...]) -> bool:
    if not sample:
        return not (match.must_ask or match.is_half_known or match.look or match.column.field == "id") or (
            match.rank == OUR_OWN
        )
    is_ruled_out = match.never and has_look(sample, match.never)
    return not is_ruled_out and (not match.look or has_look(sample, match.look))


def _with_unit_in(sample: tuple[Cell, ...], header: str, match: Match) -> Match:
    """Where the header names no unit, the cells may: `12 kg`, or a working day of 480."""
    column, quantities = match.column, list(_quantities(sample))
    if column.unit == "" and match.rank != OUR_OWN:
        if unit := next(filter(None, (known_unit(unit) for _, unit in quantities)), None):
            return replace(match, column=column.of_unit(unit))
    elif column.kind.name == "duration" and re.search(r"(?<![:\w])mm?:ss", header.lower()):
        # A time cell under `mm:ss` may hold its true value, so only text is taken at the header's word.
        if all(isinstance(cell, str) and cell.count(":") == 1 for cell in sample):
            return replace(match, unit="m:ss")
    elif (
        match.rank != OUR_OWN and not match.unit and (bare := [n for n, unit in quantities if n and not unit])
    ):
        if column.kind is HOURS and min(bare) > _LONGEST_DAY_HOURS:
            return replace(match, unit="seconds" if min(bare) > 60 * _LONGEST_DAY_HOURS else "minutes")
        if column.field == "max_km" and min(bare) >= _LONGEST_DAY_KM and "km" not in words_of(header):
            return replace(match, unit="m")
        if column.field == "wage" and "hour" not in meanings_in(header) and max(bare) < _LEAST_WAGE:
            return replace(match, unit="per-minute")
    return match


def _quantities(sample: tuple[Cell, ...]) -> Iterator[tuple[float, str]]:
    for cell in sample:
        try:
            yield parse_quantity(cell, Notation(decimal="."))
        except CellError:
            continue
