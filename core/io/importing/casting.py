"""Gives the columns of a sheet their roles together, so that each role gets its best candidate."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from core.io.importing.extra_columns import PLACE, column_of
from core.io.importing.header_parts import meanings_in, readings_of, words_of
from core.io.importing.headers import DESCRIPTIVE, OF_THE_SALE, OUR_OWN, Match, fitting
from core.io.importing.looks import has_look, sample_of
from core.io.importing.mapping import assign
from core.io.workbook.tables import MAY_REPEAT, SourceColumn, complement_each_other
from core.notation.cells import folded
from core.notation.columns import Column, Layout
from core.notation.numbers import measure_of

Key = tuple[str, str | None]

_ROWS_COMPARED = 2000
_POOR, _WORSE = 20.0, 30.0
"""What is added to a header's rank where the cells speak against it."""


@dataclass
class Casting:
    ties: list[tuple[Column, list[SourceColumn]]] = field(default_factory=list)
    """Columns with an equal claim to a role. None of them gets it until the user has chosen."""
    half_known: list[SourceColumn] = field(default_factory=list)
    """Columns that got their role although their header was not understood in full."""


def cast(layout: Layout, columns: list[SourceColumn], free: list[SourceColumn], is_ours: bool) -> Casting:
    """Sets the targets of the `free` columns. The others have theirs, or are to stay unused."""
    first_number = min([1, *_window_numbers(columns)])
    wishes = {
        column: [
            _voted(match, column, columns)
            for match in fitting(layout, _in_context(column, columns), column.cells, is_ours, first_number)
            if not match.must_ask
        ]
        for column in free
    }
    _house_numbers(layout, columns, wishes)
    _one_party(wishes)
    _order_numbers_first(wishes)
    told = [column for column in columns if column.target]
    while True:
        winners, casting, losers = _share_out(
            told, {each: found[0] for each, found in wishes.items() if found}
        )
        if not losers:
            break
        for column in losers:
            del wishes[column][0]
    for column, match in winners.items():
        assign(column, match.column, match.unit)
    casting.half_known += [each for each, match in winners.items() if match.is_half_known]
    return casting


def filled_by(target: Column) -> list[Key]:
    return [] if target.field in MAY_REPEAT else [(name, target.unit) for name in target.field.split()]


def filling(columns: Iterable[SourceColumn], *names: str) -> list[SourceColumn]:
    return [each for each in columns if each.target and not set(names).isdisjoint(each.target.field.split())]


def differs_by_row(columns: list[SourceColumn]) -> bool:
    return any(len(sample_of(column.cells)) > 1 for column in columns)


def _share_out(
    told: list[SourceColumn], claims: dict[SourceColumn, Match]
) -> tuple[dict[SourceColumn, Match], Casting, list[SourceColumn]]:
    def standing(column: SourceColumn) -> tuple[bool, float, bool]:
        return column.is_empty, claims[column].rank, " " in claims[column].column.field

    holders = {key: each for each in told if each.target for key in filled_by(each.target)}
    winners, losers, tied = {}, [], defaultdict(list)
    for column in sorted(claims, key=standing):
        match = claims[column]
        keys = filled_by(match.column)
        if match.rank != OUR_OWN and (measure := measure_of(match.column.unit or "")):
            keys.append((match.column.field, measure))  # One weight, though it is given in kg and in pounds.
        rivals = list(dict.fromkeys(holders[key] for key in keys if key in holders))
        if not rivals or _stands_in_for(column, rivals, claims):
            winners[column] = match
            holders = dict.fromkeys(keys, column) | holders
        elif (
            rivals[0] in claims
            and standing(rivals[0]) == standing(column)
            and _is_tie(column, rivals[0], claims)
        ):
            if folded(column.header) == folded(rivals[0].header):
                winners[column] = (
                    match  # No answer could name one of them, so reading the table refuses both.
                )
            else:
                tied[rivals[0]].append(column)
        else:
            losers.append(column)
    ties = [(winners.pop(first).column, [first, *others]) for first, others in tied.items()]
    return winners, Casting(ties), losers


def _stands_in_for(
    column: SourceColumn, rivals: list[SourceColumn], claims: dict[SourceColumn, Match]
) -> bool:
    claimed = [replace(each, target=each.target or claims[each].column) for each in (column, *rivals)]
    return not column.is_empty and all(complement_each_other(claimed[0], each) for each in claimed[1:])


def _is_tie(column: SourceColumn, rival: SourceColumn, claims: dict[SourceColumn, Match]) -> bool:
    target = claims[column].column
    is_same = target.header == claims[rival].column.header and column.cells != rival.cells
    return is_same and target.field not in {*DESCRIPTIVE, *OF_THE_SALE, "state", "country"}


def _in_context(column: SourceColumn, columns: list[SourceColumn]) -> str:
    """The header to read, where the columns beside it tell what a word means.

    With no `Tot`, `Van` is not Dutch. Beside a town, `PC` counts no pieces. Beside `SLOT_START`, `SLOT_STOP`
    is an end.
    """
    words = words_of(column.header)
    if words == ["van"] and has_look(sample_of(column.cells), "bare"):
        return column.header if any("tot" in words_of(each.header) for each in columns) else "vehicle"
    is_addressed = any(meanings_in(each.header) & {"town", "address", "street"} for each in columns)
    if (words[-2:] == ["p", "c"] or (words == ["pc"] and is_addressed)) and has_look(
        sample_of(column.cells), "postcode"
    ):
        return " ".join([*words[:-2], "postcode"])
    for place in (place for place, word in enumerate(words) if word.endswith("stop")):
        before, after = [*words[:place], words[place].removesuffix("stop")], words[place + 1 :]
        starts = {"".join([*before, word, *after]) for word in ("start", "begin", "from")}
        if any("".join(words_of(each.header)) in starts for each in columns):
            return " ".join([*before, "end", *after]).strip()
    return column.header


def _window_numbers(columns: list[SourceColumn]) -> Iterator[int]:
    for column in columns:
        for parts in readings_of(column.header):
            if "window" in parts.meanings and parts.number is not None:
                yield parts.number


def _voted(match: Match, column: SourceColumn, columns: list[SourceColumn]) -> Match:
    """An id tells the rows apart, a name is in words, and a window has two ends."""
    if match.rank != OUR_OWN and match.column.kind.name == "window":
        return replace(match, rank=match.rank + _POOR * (not has_look(sample_of(column.cells), "range")))
    if match.rank == OUR_OWN or match.column.field not in ("id", "name"):
        return match
    cells, sample = column.cells[:_ROWS_COMPARED], sample_of(column.cells)
    filled = [cell for cell in cells if cell != ""]
    against = _POOR * (len(sample) == 1 and len(filled) > 2)
    if match.column.field == "name":
        against += _POOR * ("site" in meanings_in(column.header) and has_look(sample, "town"))
        against += _POOR * has_look(sample, "code") + (len(filled) < len(cells)) * _POOR / 2
    else:
        against += _POOR * has_look(sample, "running")
        against += _WORSE * (len(set(filled)) < len(cells) and not _marks_orders(column, columns))
    return replace(match, rank=match.rank + against)


def _marks_orders(ids: SourceColumn, columns: list[SourceColumn]) -> bool:
    """Whether the rows that repeat an id, or have none, only go on with an order above them."""
    if meanings_in(ids.header) & {"customer", "company", "site", "contact"} and "order" not in meanings_in(
        ids.header
    ):
        return False
    firsts: dict[object, int] = {}
    agreeing = compared = 0
    for place, cell in enumerate(ids.cells[:_ROWS_COMPARED]):
        first = max(0, place - 1) if cell == "" else firsts.setdefault(cell, place)
        if first != place and compared < _ROWS_COMPARED:
            agreeing += sum(each.cells[place] in ("", each.cells[first]) for each in columns)
            compared += len(columns)
    return 2 * agreeing >= compared


def _house_numbers(
    layout: Layout, columns: list[SourceColumn], wishes: dict[SourceColumn, list[Match]]
) -> None:
    """A bare `Number` after a street that has none is the house's."""
    for street, number in pairwise(columns):
        is_street = any(each.column.field == "address" for each in wishes.get(street, ())[:1])
        is_number = any(each.meanings - {"delivery"} == {"number"} for each in readings_of(number.header))
        target = column_of(layout, "house number")
        if is_street and is_number and target and number in wishes:
            wishes[number] = (
                wishes[number] if has_look(sample_of(street.cells), "street") else [Match(target, 0)]
            )


def _order_numbers_first(wishes: dict[SourceColumn, list[Match]]) -> None:
    """An account serves as the id only in a list with no order numbers."""
    fields = {column: [match.column.field for match in found] for column, found in wishes.items()}
    is_numbered = any(
        names == ["id"] and "order" in meanings_in(each.header) and wishes[each][0].rank < _WORSE
        for each, names in fields.items()
    )
    for column, names in fields.items():
        if is_numbered and "account" in names:
            wishes[column] = [match for match in wishes[column] if match.column.field != "id"]


def _one_party(wishes: dict[SourceColumn, list[Match]]) -> None:
    """Beside a delivery address, a plain address is the customer's own, with its town and postcode."""
    places = {
        each: found[0] for each, found in wishes.items() if found and found[0].column.field in PLACE[2:]
    }
    delivered = {
        each: match.column.field
        for each, match in places.items()
        if meanings_in(each.header) & {"delivery", "to"} and not each.is_empty and not match.is_half_known
    }
    others = {each: match for each, match in places.items() if each not in delivered}
    is_doubled = any(match.column.field in delivered.values() and not match.look for match in others.values())
    has_street = any(
        each.column.field == "address" and not (each.look or each.is_half_known) for each in places.values()
    )
    for column, match in others.items():
        is_spare = has_street and match.column.field == "address" and (match.look or match.is_half_known)
        if is_doubled or is_spare:
            del wishes[column][0]
