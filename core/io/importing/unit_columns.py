"""Loads and durations whose unit stands in a column of its own, like `Weight` and `Weight unit`."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, pairwise, product

from core.io.importing.header_parts import meanings_in, readings_of, words_of
from core.io.importing.looks import has_look, sample_of
from core.io.importing.mapping import assign
from core.io.workbook.tables import SourceColumn, Table
from core.model.errors import Finding
from core.model.messages import Message
from core.notation.cells import Cell, Unreadable, as_text, folded
from core.notation.columns import CUSTOMERS, VEHICLES, Layout
from core.notation.durations import time_unit
from core.notation.numbers import conversion, known_unit

_CELLS_LOOKED_AT = 50
_OF_A_LOAD = {"load", "capacity", "quantity", "goods", "pickup", "return", "delivery", "max", "total"}
_OF_A_TYPE, _OF_AN_AMOUNT = _OF_A_LOAD | {"type", "unit", "name"}, _OF_A_LOAD | {"money", "number"}


def name_typed_amounts(layout: Layout, columns: list[SourceColumn], free: list[SourceColumn]) -> None:
    """`Load 1 type` says what `Load 1 value` counts. The value is `load 1` until its rows are read."""
    if layout not in (CUSTOMERS, VEHICLES):
        return
    for number, (types, amounts) in enumerate(_typed_pairs(columns), 1):
        if types in free and amounts in free:
            is_pickup = meanings_in(amounts.header) & {"pickup", "return"}
            family = "capacity" if layout is VEHICLES else "pickup" if is_pickup else "load"
            assign(types, None)
            assign(amounts, layout[family].of_unit(str(number)))


def apply_unit_columns(table: Table) -> list[Finding]:
    """Moves each row's unit into the cell that it is about, and returns what to tell the user."""
    remarks = [*_time_units(table), *_split_typed_amounts(table)]
    for units in [column for column in table.columns if _holds_units(column)]:
        amounts = _amounts_of(units, table.columns)
        if amounts is None or amounts.target is None:
            continue
        named = sorted({known_unit(unit) or unit for unit in map(_unit_in, units.cells)} - {""})
        if not amounts.target.unit:
            is_mixed = any(conversion(unit, named[0]) is None for unit in named)
            if is_mixed and all(map(known_unit, named)) and "" not in _units_of_filled(amounts, units):
                remarks += _split_by_unit(table, [(units, amounts)])
                continue
            if is_mixed:
                message = Message(
                    "import.mixed-units",
                    "These are in different units, by '{header}', but are added up as they stand.",
                    header=units.header,
                )
                remarks.append(table.finding(message, None, amounts.header))
                continue
            amounts.target = amounts.target.of_unit(named[0])
        pairs = zip(amounts.cells, map(_unit_in, units.cells), strict=True)
        amounts.cells = [_in_unit(cell, unit, amounts.target.unit or "") for cell, unit in pairs]
        table.columns.remove(units)
        remarks.append(_remark(table, amounts, units))
    return remarks


def _typed_pairs(columns: list[SourceColumn]) -> Iterator[tuple[SourceColumn, SourceColumn]]:
    """A plain `Quantity` beside a plain `Unit` is one load, and no such pair."""
    taken: set[SourceColumn] = set()
    for pair in pairwise(columns):
        for types, amounts in (pair, pair[::-1]):
            kinds = [e for e in readings_of(types.header) if e.meanings and e.meanings <= _OF_A_TYPE]
            values = [e for e in readings_of(amounts.header) if e.meanings and e.meanings <= _OF_AN_AMOUNT]
            is_pair = any(
                kind.number == value.number and (kind.number is not None or "unit" not in kind.meanings)
                for kind, value in product(kinds, values)
            )
            number = words_of(types.header)[-1:]
            is_pair |= (
                bool(values) and number == words_of(amounts.header)[-1:] and "".join(number).isdecimal()
            )
            if not is_pair or not taken.isdisjoint(pair):
                continue
            named, figures = sample_of(types.cells), sample_of(amounts.cells)
            are_units = 2 * sum(bool(_unit_named(cell)) for cell in named) >= len(named) > 0
            if are_units and has_look(figures, "number"):
                taken.update(pair)
                yield types, amounts


def _split_typed_amounts(table: Table) -> Iterator[Finding]:
    pairs = [
        (types, amounts)
        for types, amounts in _typed_pairs(table.columns)
        if not types.target and amounts.target and (amounts.target.unit or "").isdecimal()
    ]
    return _split_by_unit(table, pairs)


def _units_of_filled(amounts: SourceColumn, units: SourceColumn) -> set[str]:
    return {_unit_in(unit) for cell, unit in zip(amounts.cells, units.cells, strict=True) if cell != ""}


def _split_by_unit(table: Table, pairs: list[tuple[SourceColumn, SourceColumn]]) -> Iterator[Finding]:
    """Makes a column for each unit that the rows name. Each pair is a column of units and one of amounts."""
    made: dict[tuple[str, str], SourceColumn] = {}
    for types, amounts in pairs:
        assert amounts.target
        family = table.layout[amounts.target.header.split()[0]]
        for place, (kind, cell) in enumerate(zip(types.cells, amounts.cells, strict=True)):
            unit = _unit_named(kind) or folded(as_text(kind))
            into = next((e for name, e in made if name == family.field and conversion(unit, e)), unit)
            if cell == "":
                continue
            if (family.field, into) not in made:
                blank: list[Cell] = [""] * len(amounts.cells)
                made[family.field, into] = replace(amounts, cells=blank, target=family.of_unit(into))
            cells = made[family.field, into].cells
            if cells[place] != "":
                message = Message("import.unit-twice", "This row gives its {unit} twice.", unit=into)
                cells[place] = Unreadable(as_text(cell), message)
            else:
                cells[place] = cell if unit == into else _in_unit(cell, unit, into)
        table.columns[:] = [each for each in table.columns if each not in (types, amounts)]
        yield _remark(table, amounts, types)
    table.columns += made.values()


def _unit_named(cell: Cell) -> str:
    """`kg`, `Pallets`, `weight` and `weight_lb` each name one."""
    parts = readings_of(text := _unit_in(cell))[0]
    usual = "kg" if "weight" in parts.meanings else "m3" if "volume" in parts.meanings else ""
    return known_unit(text) or next(iter(parts.units), usual)


def _time_units(table: Table) -> Iterator[Finding]:
    for lengths, units in list(pairwise(table.columns)):
        is_length = lengths.target and lengths.target.kind.name == "duration" and not lengths.notation.unit
        words = {as_text(cell).lower() for cell in units.cells if is_length and not units.target} - {""}
        if words and all(len(word) > 1 and time_unit(word) for word in words):
            pairs = zip(lengths.cells, map(as_text, units.cells), strict=True)
            lengths.cells = [
                f"{as_text(cell)} {unit}".strip() if cell != "" else cell for cell, unit in pairs
            ]
            table.columns.remove(units)
            yield _remark(table, lengths, units)


def _remark(table: Table, amounts: SourceColumn, units: SourceColumn) -> Finding:
    message = Message(
        "import.unit-column", "Each row is read in the unit under '{header}'.", header=units.header
    )
    return table.finding(message, None, amounts.header)


def _unit_in(cell: Cell) -> str:
    """`TO` is a tonne here, and only here: in a header it is a word."""
    return "t" if as_text(cell).lower() == "to" else as_text(cell)


def _holds_units(column: SourceColumn) -> bool:
    if column.target is not None:
        return False
    texts = list(islice((_unit_in(cell) for cell in column.cells if cell != ""), _CELLS_LOOKED_AT))
    return 2 * sum(len(text) < 20 and known_unit(text) is not None for text in texts) >= max(1, len(texts))


def _amounts_of(units: SourceColumn, columns: list[SourceColumn]) -> SourceColumn | None:
    """The load that the units' header names, or else the one just before. Its own header has no unit."""
    words = set(words_of(units.header))
    named = [each for each in columns if each is not units and words > set(words_of(each.header))]
    for column in named or columns[: columns.index(units)][-1:]:
        is_load = column.target is not None and column.target.unit is not None
        if is_load and not any(parts.units for parts in readings_of(column.header)):
            return column
    return None


def _in_unit(cell: Cell, unit: str, into: str) -> Cell:
    factor = conversion(unit, into)
    if isinstance(cell, float | int) and factor is not None:
        return round(cell * factor, 9)  # As text, 1.125 would be in doubt.
    return f"{as_text(cell)} {unit}" if unit and as_text(cell)[-1:].isdigit() else cell
