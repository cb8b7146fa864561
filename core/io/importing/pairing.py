"""Columns that only the other sheet explains: `Tail lift` over orders and vehicles alike, or `Firkins`."""

from collections.abc import Iterator, Sequence
from itertools import product

from core.io.importing.casting import filling
from core.io.importing.extra_columns import column_of
from core.io.importing.header_parts import meanings_in, readings_of
from core.io.importing.looks import has_look, sample_of
from core.io.importing.mapping import assign
from core.io.importing.sources import Source
from core.io.workbook.tables import SourceColumn
from core.notation.cells import as_text, folded, parse_words
from core.notation.columns import CUSTOMERS, VEHICLES, Layout

_OF_A_ROUND = {"vehicle", "driver", "route"}
_BESIDE_A_SKILL = {"required", "skill", "vehicle", "delivery"}
_BESIDE_AN_AMOUNT = {"quantity", "number", "total", "capacity", "max", "load", "delivery"}


def pair_columns(sources: Sequence[Source]) -> None:
    sides = ((CUSTOMERS, "needed skill", "load"), (VEHICLES, "offered skill", "capacity"))
    ticked, counted = (
        {layout: dict(_unused(sources, layout, beside, look)) for layout, _, _ in sides}
        for beside, look in ((_BESIDE_A_SKILL, "flag"), (_BESIDE_AN_AMOUNT, "amount"))
    )
    for (layout, skill, amount), (other, _, _) in (sides, sides[::-1]):
        named = set(_names_in_use(sources, other))
        for column, name in ticked[layout].items():
            if name in named or name in ticked[other].values():
                assign(column, column_of(layout, skill))
        for column, name in counted[layout].items():
            if not column.target and (name in named or name in counted[other].values()):
                assign(column, layout[amount].of_unit(name))
    _pair_kinds(sources)
    _pair_vehicles(sources)


def _pair_vehicles(sources: Sequence[Source]) -> None:
    """A column of orders that names nothing but the fleet's vehicles assigns them."""
    ids = (source.filling("id") for source in sources if source.layout is VEHICLES)
    names = {folded(as_text(cell)) for column in ids if column for cell in column.cells}
    for orders in (each for each in sources if each.layout is CUSTOMERS and not each.is_ours):
        for column in orders.unexplained():
            sample, meanings = sample_of(column.cells), meanings_in(column.header)
            is_listed = _words_in(column) <= names and has_look(sample, "code|words")
            # Any small numbers are among those of a fleet that is numbered from 1.
            is_count = has_look(sample, "bare") and ("quantity" in meanings or not meanings & _OF_A_ROUND)
            if is_listed and not (is_count or orders.filling("assigned") or "other" in meanings):
                assign(column, column_of(CUSTOMERS, "assigned vehicle"))
                orders.casting.half_known.append(column)


def _pair_kinds(sources: Sequence[Source]) -> None:
    """An order's `Vehicle type` or `Tags` are its needs, if the fleet has a column of the same words."""
    fleets = [source for source in sources if source.layout is VEHICLES]
    for orders in (each for each in sources if each.layout is CUSTOMERS and not each.filling("needs")):
        kinds = (each for each in orders.unexplained() if meanings_in(each.header) >= {"vehicle", "type"})
        tags = (each for each in orders.unexplained() if "tag" in meanings_in(each.header))
        for column, fleet in product([*kinds, *tags], fleets):
            offering = filling(fleet.columns, "skills") or fleet.unexplained()
            skills = next((each for each in offering if _words_in(column) <= _words_in(each)), None)
            if skills and _words_in(column) and not orders.filling("needs"):
                assign(column, CUSTOMERS["needs"])
                assign(skills, VEHICLES["skills"])


def _words_in(column: SourceColumn) -> set[str]:
    return {folded(word) for cell in sample_of(column.cells) for word in parse_words(cell)}


def skill_named(header: str) -> str:
    return _own_words(header, _BESIDE_A_SKILL) or folded(header)


def _own_words(header: str, beside: set[str]) -> str:
    return next((" ".join(parts.unknown) for parts in readings_of(header) if parts.meanings <= beside), "")


def _unused(
    sources: Sequence[Source], layout: Layout, beside: set[str], look: str
) -> Iterator[tuple[SourceColumn, str]]:
    for source in sources:
        for column in source.unexplained() if source.layout is layout else ():
            if (name := _own_words(column.header, beside)) and has_look(sample_of(column.cells), look):
                yield column, name


def _names_in_use(sources: Sequence[Source], layout: Layout) -> Iterator[str]:
    """Of skills and of units."""
    for column in (column for source in sources if source.layout is layout for column in source.columns):
        if column.target and column.target.field in ("needs", "skills"):
            yield from _words_in(column)
        elif column.target and column.target.field == "skill":
            yield skill_named(column.header)
        elif column.target and column.target.unit:
            yield folded(column.target.unit)
