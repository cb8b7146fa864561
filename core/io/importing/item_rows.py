"""Lists with a row for each item. The rows of one order are joined, and their loads added up."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from core.io.importing.casting import filling
from core.io.importing.extra_columns import PLACE
from core.io.importing.header_parts import meanings_in
from core.io.workbook.assembly import Reading
from core.io.workbook.clock_times import WINDOWS
from core.io.workbook.tables import Row, SourceColumn, Table
from core.model.messages import Message, plural
from core.notation.cells import Cell

_AMOUNTS = ("loads", "pickups")
_MUST_AGREE = {*PLACE, *(end for window in WINDOWS for end in window), "opens", "closes", "after"}


def fill_down_ids(table: Table) -> None:
    """A report may name an order on its first row only."""
    ids, places = table.source_of("id"), filling(table.columns, *PLACE)
    if ids and places and "" in ids.cells and has_items(table.columns):
        for place in range(1, len(ids.cells)):
            if ids.cells[place] == "" and all(column.cells[place] == "" for column in places):
                ids.cells[place] = ids.cells[place - 1]


def has_items(columns: Sequence[SourceColumn]) -> bool:
    return any(
        meanings_in(column.header) & {"item", "line"} and not filling([column], *PLACE) for column in columns
    )


def is_per_order(column: SourceColumn, ids: Sequence[Cell]) -> bool | None:
    """Whether each row repeats the load of its whole order. None if the list does not tell."""
    assert column.target
    if column.notation.sense in ("per-order", "per-row"):
        return column.notation.sense == "per-order"
    by_order: dict[Cell, list[Cell]] = defaultdict(list)
    for name, cell in zip(ids, column.cells, strict=True):
        by_order[name] += [cell] if cell != "" and name != "" else []
    repeated = [cells for cells in by_order.values() if len(cells) > 1]
    meanings = meanings_in(column.header)
    if not repeated or any(len(set(cells)) > 1 for cells in repeated) or meanings & {"item", "line"}:
        return False
    if meanings & {"total", "order"}:
        return True
    return False if meanings == {"quantity"} else None


def join_item_rows(reading: Reading, orders: list[Row]) -> None:
    by_id: dict[tuple[int, str], list[Row]] = defaultdict(list)
    for row in orders:
        by_id[id(row.table), row.values["id"]].append(row)
    tables = {id(row.table): row.table for row in orders} if len(by_id) < len(orders) else {}
    for key, table in tables.items():
        is_itemised, repeated = has_items(table.columns), list(_repeated_loads(table))
        once = {column.target.unit for column in repeated if column.target}
        groups = [
            rows
            for (of_table, _), rows in by_id.items()
            if of_table == key and len(rows) > 1 and _are_one_order(rows, is_itemised)
        ]
        for first, *others in groups:
            first.values = _joined([first, *others], once)
            first.unread.update(*(row.unread for row in others))
        if gone := {row for rows in groups for row in rows[1:]}:
            reading.rows["Customers"] = [row for row in reading.rows["Customers"] if row not in gone]
            reading.warnings.append(
                groups[0][1].finding(_joining(len(gone) + len(groups), len(groups)), "id")
            )
            message = Message("import.load-once", "This is not added up: it is taken for the whole order's.")
            reading.warnings += [table.finding(message, None, column.header) for column in repeated]


def _joining(rows: int, orders: int) -> Message:
    return plural(
        "import.items-joined",
        "Rows with the same id are the items of one order, and their loads are added up: "
        "{rows:,} rows make {n} order.",
        "Rows with the same id are the items of one order, and their loads are added up: "
        "{rows:,} rows make {n} orders.",
        n=orders,
        rows=rows,
    )


def _repeated_loads(table: Table) -> Iterator[SourceColumn]:
    ids = table.source_of("id")
    for column in filling(table.columns, *_AMOUNTS):
        if ids and column.target and is_per_order(column, ids.cells):
            yield column


def _are_one_order(rows: list[Row], is_itemised: bool) -> bool:
    """With no column of items, rows that are the same throughout are more likely an order entered twice."""
    if any(len({row.values.get(name) for row in rows} - {None, ""}) > 1 for name in _MUST_AGREE):
        return False
    amounts = [[row.values.get(name) for name in _AMOUNTS] for row in rows]
    return is_itemised or any(each != amounts[0] for each in amounts)


def _joined(rows: list[Row], once: set[str | None]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name in dict.fromkeys(name for row in rows for name in row.values):
        given = [row.values[name] for row in rows if name in row.values]
        distinct = [value for value in given if value not in ("", frozenset())]
        if name in _AMOUNTS:
            by_unit = {
                unit: [each[unit] for each in given if unit in each] for each in given for unit in each
            }
            values[name] = {
                unit: each[0] if unit in once else round(sum(each), 9) for unit, each in by_unit.items()
            }
        elif name == "value":
            header = filling(rows[0].table.columns, name)[0].header
            is_repeated = len(set(given)) == 1 and not meanings_in(header) & {"item", "line"}
            values[name] = given[0] if is_repeated else round(sum(given), 9)
        elif name in ("service", "fee"):
            values[name] = max(given) if len(set(given) - {0}) < 2 else sum(given)
        elif name in ("needs", "barred_vehicles"):
            values[name] = frozenset().union(*given)
        elif name == "notes":
            values[name] = ", ".join(dict.fromkeys(distinct))
        else:
            values[name] = max(given) if name == "ready" else (distinct or given)[0]
    return values
