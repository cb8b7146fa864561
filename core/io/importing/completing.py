"""What is added to the user's tables so that they make one day: ids, plain codes, and units that agree."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from unicodedata import normalize

from core.io.importing.headers import fitting
from core.io.workbook.tables import SourceColumn, Table
from core.model.day import Day
from core.model.errors import Finding
from core.model.messages import Message, joined
from core.notation.cells import Cell, CellError, folded
from core.notation.columns import CUSTOMERS, DEPOTS, TEXT, VEHICLES, Layout
from core.notation.numbers import conversion

_WHOLE_OR_BLANK = re.compile(r"(\d+\.0)?")
_ID_PREFIXES = {CUSTOMERS: "row", VEHICLES: "vehicle", DEPOTS: "depot"}


def supply_ids(table: Table) -> Iterator[Finding]:
    """A table with no ids goes by its accounts or names if they differ, and otherwise by its row numbers."""
    if table.layout not in _ID_PREFIXES or table.source_of("id") or not table.row_numbers:
        return
    names = table.source_of("name")
    accounts = table.source_of("customer")
    ids: list[Cell] = [f"{_ID_PREFIXES[table.layout]} {number}" for number in table.row_numbers]
    header, message = (
        "id",
        Message("import.ids-from-rows", "No column gives an id, so the row numbers are used."),
    )
    if accounts and _all_differ(accounts):
        ids, header = accounts.cells, accounts.header
        message = Message("import.ids-from-accounts", "No column gives an id, so the accounts are used.")
    elif names and _all_differ(names):
        ids, header = names.cells, names.header
        message = Message("import.ids-from-names", "No column gives an id, so the names are used.")
    table.columns.append(SourceColumn(header, ids, table.layout["id"]))
    yield table.finding(message)


def supply_accounts(table: Table) -> None:
    """An account number that serves as the id is the order's account too."""
    ids = table.source_of("id")
    if table.layout is CUSTOMERS and ids and not table.source_of("customer"):
        found = fitting(CUSTOMERS, ids.header, ids.cells)
        if any(match.column.field == "account" for match in found):
            table.columns.append(SourceColumn(ids.header, list(ids.cells), CUSTOMERS["customer"]))


def drop_unreadable_values(table: Table) -> Iterator[Finding]:
    """No plan depends on what the goods are sold for, so a `TBC` there does not stop the import."""
    if not (column := table.source_of("value")) or table.layout is not CUSTOMERS:
        return
    notation, doubt = table.notation_of(column)
    for place, cell in enumerate(column.cells) if not doubt else ():
        try:
            CUSTOMERS["value"].parse(cell, notation)
        except CellError as error:
            column.cells[place] = ""
            message = joined(error.message, Message("import.value-dropped", "It is read as blank."))
            yield table.finding(message, table.row_numbers[place], column.header)


def compose_accents(table: Table) -> None:
    """macOS may store `é` as two characters, which would then not match the same name in another file."""
    for column in table.columns:
        if column.target and column.target.kind.name in ("text", "words"):
            column.cells = [normalize("NFC", cell) if type(cell) is str else cell for cell in column.cells]


def tidy_codes(table: Table) -> None:
    """Some programs write every id or postcode as a decimal number, like `3000.0`."""
    for column in table.columns:
        is_text = column.target is not None and column.target.kind is TEXT
        if is_text and all(_WHOLE_OR_BLANK.fullmatch(str(cell)) for cell in column.cells):
            column.cells = [str(cell).removesuffix(".0") for cell in column.cells]


def match_units(tables: Sequence[Table]) -> Iterator[Finding]:
    """Loads in pounds meet capacities in kg, and a lone load with no unit meets a lone capacity."""
    loads, capacities = _amounts(tables, CUSTOMERS), _amounts(tables, VEHICLES)
    load_units, capacity_units = ({unit for _, _, unit in each} for each in (loads, capacities))
    for table, column, unit in loads:
        if unit in capacity_units:
            continue
        alike = [each for each in sorted(capacity_units) if conversion(unit, each) is not None]
        family = CUSTOMERS["pickup" if column.target and column.target.field == "pickups" else "load"]
        if alike and not table.source_of(f"{family.header} {alike[0]}"):
            column.target = family.of_unit(alike[0])
            column.notation = replace(column.notation, unit=column.notation.unit or unit)
            if conversion(unit, alike[0]) != 1:
                message = Message(
                    "import.loads-converted",
                    "These loads are read as {unit}, and converted to the vehicles' {into}.",
                    unit=unit,
                    into=alike[0],
                )
                yield table.finding(message, None, column.header)
        elif len(load_units) == len(capacity_units) == 1 and not all(
            map(_is_named, load_units | capacity_units)
        ):
            shared = max(sorted(load_units | capacity_units), key=_is_named)
            column.target = family.of_unit(shared)
            for _, capacity, _ in capacities:
                capacity.target = VEHICLES["capacity"].of_unit(shared)
            message = Message(
                "import.loads-matched",
                "These loads are taken to count against the vehicles' '{header}'.",
                header=capacities[0][1].header,
            )
            yield table.finding(message, None, column.header)


def with_usual_fee(day: Day) -> Day:
    if not (fee := day.settings.usual_fee):
        return day
    return replace(day, customers=tuple(replace(each, fee=each.fee or fee) for each in day.customers))


def _amounts(tables: Sequence[Table], layout: Layout) -> list[tuple[Table, SourceColumn, str]]:
    return [
        (table, column, column.target.unit)
        for table in tables
        for column in table.columns
        if table.layout is layout and column.target and column.target.unit is not None and not column.is_empty
    ]


def _all_differ(column: SourceColumn) -> bool:
    return len(set(column.cells) - {""}) == len(column.cells)


def _is_named(unit: str) -> bool:
    return folded(unit) not in ("", "1")
