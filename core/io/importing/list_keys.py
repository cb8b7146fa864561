"""Tells a customer list from a list of orders, and finds the columns by which the two are joined."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations
from pathlib import PurePath
from typing import NamedTuple

from core.io.importing.casting import filling
from core.io.importing.days import day_columns
from core.io.importing.header_parts import meanings_in
from core.io.importing.headers import fitting
from core.io.importing.list_columns import names_several_days, weekly_columns
from core.io.importing.list_layout import CUSTOMER_TABLE, DAY_GROUPS
from core.io.importing.looks import has_look, sample_of
from core.io.importing.mapping import assign
from core.io.importing.roles import NOUNS
from core.io.importing.sources import Source, header_key
from core.io.workbook.tables import SourceColumn
from core.notation.cells import as_text
from core.notation.columns import CUSTOMERS, DEPOTS, VEHICLES
from core.store.customers import CustomerStore
from core.store.errors import StoreError
from core.store.matching import account_key
from core.store.records import Alias

_ROWS_COMPARED = 500
_LEAST_FOUND, _LEAST_DISTINCT = 0.5, 0.7


class _Key(NamedTuple):
    fit: float
    in_orders: SourceColumn
    in_table: SourceColumn


def settle_lists(sources: Sequence[Source], instructions: Mapping[str, str]) -> None:
    """Takes for customer lists the sheets that plainly are, and those in which orders find their places."""
    for source in sources:
        if source.layout is CUSTOMERS and not (source.is_ours or source.is_confirmed) and _is_weekly(source):
            source.take_as(CUSTOMER_TABLE, instructions)
    for orders, table in permutations(filter(_is_open_to_doubt, sources), 2):
        may_join = orders.layout is not CUSTOMER_TABLE and table.layout is not VEHICLES
        if may_join and (key := max(_keys(orders, table), key=lambda each: each.fit, default=None)):
            _join_by(key, orders, table, instructions)


def could_be_a_list(source: Source) -> bool:
    """It is taken for orders, but names only customers: no order numbers, goods, dates or promises."""
    if source.layout is not CUSTOMERS or source.is_ours or source.is_confirmed or has_orders(source):
        return False
    is_named = "customer" in meanings_in(source.grid.sheet) | meanings_in(PurePath(source.grid.file).stem)
    is_keyed = any(map(_is_account, filling(source.columns, "id", "account")))
    return (is_named or is_keyed) and not filling(source.columns, "earliest", "latest")


def find_stored_accounts(sources: Sequence[Source], store: CustomerStore) -> None:
    """In orders with no places and no accounts, a column of the stored list's codes holds the accounts."""
    for source in sources:
        if source.layout is not CUSTOMERS or source.is_ours or source.filling("account"):
            continue
        for column in _lone_place(source) if source.place_columns() else _key_columns(source):
            codes = [as_text(cell) for cell in sample_of(column.cells)]
            if source.is_told(column) or _is_order_number(column) or has_look(tuple(codes), "running"):
                continue
            try:
                listed = store.load_for(map(Alias, codes))
            except StoreError:
                return  # Joining says so.
            if sum(bool(listed.by_account(code)) for code in codes) > _LEAST_FOUND * len(codes):
                assign(column, CUSTOMERS["customer"])
                source.casting.half_known.append(column)
                break


def _is_weekly(source: Source) -> bool:
    """It says on which days of the week each customer is served, which no list of orders does."""
    weekly = weekly_columns(source.columns)
    days = {header.split()[-1] for header in weekly.values()} & DAY_GROUPS.keys()
    is_weekly = len(days) > 2 or any(
        header.startswith("standing") or (header == "delivery days" and names_several_days(column))
        for column, header in weekly.items()
    )
    return is_weekly and not has_orders(source, list(weekly))


def has_orders(source: Source, aside: Sequence[SourceColumn] = ()) -> bool:
    if source.layout is CUSTOMER_TABLE:
        return False
    goods = filling(source.columns, "loads", "pickups", "capacities", "item_count", "value")
    numbers = filter(_is_order_number, filling(source.columns, "id"))
    dates = (each for each in day_columns(source) if has_look(sample_of(each.cells), "date|dated"))
    return any(each not in aside and not each.is_empty for each in (*goods, *numbers, *dates))


def _is_order_number(column: SourceColumn) -> bool:
    return bool(meanings_in(column.header) & {"order", "document"})


def _is_account(column: SourceColumn) -> bool:
    return any(each.column.field == "account" for each in fitting(CUSTOMERS, column.header, column.cells))


def _is_open_to_doubt(source: Source) -> bool:
    """A sheet with a few columns of codes and weights can pass for a fleet, if nothing names it as one."""
    if source.layout in (VEHICLES, DEPOTS):
        assert source.layout
        titles = (source.grid.sheet, PurePath(source.grid.file).stem, *(e.header for e in source.columns))
        return not source.is_confirmed and not any(NOUNS[source.layout] & meanings_in(e) for e in titles)
    return source.layout in (CUSTOMERS, CUSTOMER_TABLE) or (source.layout is None and not source.grid.hidden)


def _key_columns(source: Source) -> list[SourceColumn]:
    return [
        each
        for each in source.columns
        if (each.target.field in ("id", "account", "name") if each.target else not source.is_told(each))
        and not has_look(sample_of(each.cells), "date|clock|range|flag|cents" if not each.target else "date")
    ]


def _lone_place(source: Source) -> list[SourceColumn]:
    """A `Deliver to` with no other column of a place beside it may hold codes that look like towns."""
    places = source.place_columns()
    return places if len(places) == 1 and filling(places, "town", "address") else []


def _codes(column: SourceColumn, most: int | None = None) -> list[str]:
    return [account_key(as_text(cell).removesuffix(".0")) for cell in column.cells[:most] if cell != ""]


def _keys(orders: Source, table: Source) -> Iterator[_Key]:
    """Most values of the one column are found in the other, whose values differ."""
    needs_places = bool(table.place_columns()) and orders.place_columns() == _lone_place(orders)
    is_orders, is_list = has_orders(orders), not has_orders(table)
    if orders.place_columns() and not is_list:
        return
    if table.is_ours and not (needs_places and is_orders and is_list):
        return
    if not (needs_places or table.layout is CUSTOMER_TABLE or (is_orders and is_list)):
        return
    if orders.layout is not CUSTOMERS and not (needs_places or table.layout is CUSTOMER_TABLE):
        return
    for in_table in _key_columns(table):
        listed = set(_codes(in_table))
        if len(listed) < _LEAST_DISTINCT * len(in_table.cells):
            continue
        for in_orders in (*_key_columns(orders), *_lone_place(orders)):
            codes = _codes(in_orders, _ROWS_COMPARED)
            found = sum(code in listed for code in codes) / max(1, len(codes))
            is_alike = header_key(in_orders.header) == header_key(in_table.header)
            is_named = _is_account(in_orders) or "customer" in meanings_in(in_orders.header)
            # Rows that are numbered from 1 in both sheets match by chance.
            is_chance = has_look(sample_of(in_orders.cells), "running") and not is_named
            is_meant = is_named and (is_alike or _is_account(in_table) or table.layout is CUSTOMER_TABLE)
            is_needed = needs_places and orders.place_columns() in ([], [in_orders])
            if (found >= _LEAST_FOUND and (is_needed or is_named)) or (is_meant and is_needed):
                is_own = _is_order_number(in_orders) or bool(filling([in_table], "name"))
                fit = found + 0.4 * is_named + 0.2 * is_alike - 0.6 * is_chance - 0.3 * is_own
                if not is_chance or is_alike:
                    yield _Key(fit, in_orders, in_table)


def _join_by(key: _Key, orders: Source, table: Source, instructions: Mapping[str, str]) -> None:
    if table.layout is not CUSTOMER_TABLE:
        table.is_ours = False
        table.take_as(CUSTOMER_TABLE, instructions)
    if orders.layout is not CUSTOMERS:
        orders.take_as(CUSTOMERS, instructions)
    if any(each.is_told(e) for each in (orders, table) for e in filling(each.columns, "account")) and (
        orders.filling("account") and table.filling("account")
    ):
        return
    header = "name" if key.in_table is table.filling("name") else "customer"
    for source, column in ((orders, key.in_orders), (table, key.in_table)):
        assert source.layout
        target = source.layout[header]
        is_the_id = source is orders and _is_order_number(column) and column is orders.filling("id")
        if column.target != target and not (source.is_told(column) or is_the_id):
            for other in filling(source.columns, target.field):
                assign(other, None)
            assign(column, target)
            source.casting.half_known.append(column)
