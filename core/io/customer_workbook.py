"""The whole customer list as a workbook, in and out."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from core.io.formats import read_grids
from core.io.formats.grids import Grid
from core.io.workbook.tables import Row, Table, read_rows, unused_columns
from core.model.curve import Curve, CurveError, Segment
from core.model.errors import Finding, InputError
from core.model.messages import Message
from core.notation.cells import folded
from core.notation.column_types import COUNT, Column, Layout
from core.store.columns import ALIASES, ANSWERS, CUSTOMER_CURVES, CUSTOMER_LIST, STANDING_ORDERS
from core.store.matching import CustomerList
from core.store.records import Alias, CustomerRecord, NamedCurve, StandingOrder, StoredAnswer
from core.store.standing_orders import check_standing_order

VERSION = 1
_FORMAT = Layout("Format", (Column("customer list version", "version", COUNT, mandatory=True),))
_LAYOUTS = (CUSTOMER_LIST, STANDING_ORDERS, CUSTOMER_CURVES, ALIASES, ANSWERS)


def write_customer_workbook(listed: CustomerList, path: Path) -> None:
    """Raises OutputError."""
    from core.io.formats.writing import TEXT_FORMAT, Sheet, Styled, new_workbook  # openpyxl is slow to load.

    def content(column: Column, record: object) -> Any:
        value = column.get(record)
        if value is None or (isinstance(value, float | int) and not isinstance(value, bool)):
            return value
        return Styled(text, TEXT_FORMAT) if (text := column.format(value)) else None

    units = dict.fromkeys(unit for each in listed.standing_orders for unit in each.loads)
    sheets: dict[Layout, Iterable[object]] = {
        CUSTOMER_LIST: listed.customers,
        STANDING_ORDERS: listed.standing_orders,
        CUSTOMER_CURVES: (row for each in listed.customers for row in _curve_rows(each)),
        ALIASES: (
            SimpleNamespace(**alias._replace(account=each.account)._asdict(), former=alias.account)
            for each in listed.customers
            for alias in each.aliases
        ),
        ANSWERS: listed.answers,
        _FORMAT: [SimpleNamespace(version=VERSION)],
    }
    with new_workbook(path) as book:
        for layout, records in sheets.items():
            columns = layout.expanded(units or ["kg"])
            rows = ([content(column, record) for column in columns] for record in records)
            Sheet(book, layout.name).table([column.header for column in columns], rows, freeze="B2")


def is_customer_workbook(grids: Sequence[Grid]) -> bool:
    """Whether Leeway wrote it. Any other list is for the importer."""
    return bool(_table(grids, _FORMAT).source_of("customer list version"))


def read_customer_workbook(path: Path) -> tuple[CustomerList, list[Finding]]:
    return customers_in(read_grids(path), path.name)


def customers_in(grids: Sequence[Grid], file: str) -> tuple[CustomerList, list[Finding]]:
    """The list, and warnings. Raises InputError with every cell that cannot be read."""
    problems: list[Finding] = []
    tables = {layout: _table(grids, layout) for layout in _LAYOUTS}
    if not is_customer_workbook(grids) or not tables[CUSTOMER_LIST].columns:
        message = Message("customer-workbook.foreign", "This is not a customer list that Leeway exported.")
        raise InputError([Finding(message, file)])
    if any(row.values["version"] > VERSION for row in read_rows(_table(grids, _FORMAT), problems)):
        message = Message("customer-workbook.newer", "A newer Leeway exported this list. Update to read it.")
        raise InputError([Finding(message, file)])
    rows = {layout: read_rows(table, problems) for layout, table in tables.items()}
    owned: dict[Layout, dict[str, list[Row]]] = {layout: defaultdict(list) for layout in _LAYOUTS}
    accounts = {row.values.get("account") for row in rows[CUSTOMER_LIST]}
    for layout in (STANDING_ORDERS, CUSTOMER_CURVES, ALIASES):
        for row in rows[layout]:
            owned[layout][row.values["account"]].append(row)
            if row.values["account"] not in accounts:
                message = Message(
                    "customer-workbook.no-owner", "No row of the customer list has this account."
                )
                problems.append(row.finding(message, "customer"))
    customers = [
        replace(
            customer := _customer(row, problems),
            curve=_curve(owned[CUSTOMER_CURVES].get(customer.account, []), problems),
            aliases=tuple(sorted(map(_alias, owned[ALIASES].get(customer.account, [])))),
        )
        for row in rows[CUSTOMER_LIST]
    ]
    standing_orders = _standing_orders(rows[STANDING_ORDERS], problems)
    blanks = {column.field: column.blank for column in ANSWERS.columns}
    answers = [StoredAnswer(**blanks | row.values) for row in rows[ANSWERS]]
    if problems:
        raise InputError(problems)
    warnings = [finding for table in tables.values() for finding in unused_columns(table)]
    return CustomerList(customers, standing_orders, answers), warnings


def _table(grids: Sequence[Grid], layout: Layout) -> Table:
    named = (grid for grid in grids if folded(grid.sheet) == folded(layout.name))
    return Table.in_our_layout(next(named, Grid("", layout.name, {})), layout)


def _curve_rows(customer: CustomerRecord) -> list[SimpleNamespace]:
    if customer.curve is None:
        return []
    name, curve = customer.curve
    return [
        SimpleNamespace(account=customer.account, curve=name, smooth=curve.smooth, **segment._asdict())
        for segment in curve.segments
    ]


def _customer(row: Row, problems: list[Finding]) -> CustomerRecord:
    missing = {"latitude", "longitude"} - row.values.keys() - row.unread
    if len(missing) == 1:
        message = Message("customer-workbook.half-position", "Give both latitude and longitude, or neither.")
        problems.append(row.finding(message, missing.pop()))
    return CustomerRecord(**row.values)


def _alias(row: Row) -> Alias:
    return Alias(row.values["former"], *(row.values.get(name, "") for name in Alias._fields[1:]))


def _curve(rows: list[Row], problems: list[Finding]) -> NamedCurve | None:
    if not rows:
        return None
    segments = sorted(Segment(row.values.get("start", 0.0), row.values["rate"]) for row in rows)
    try:
        curve = Curve(tuple(segments), any(row.values.get("smooth") for row in rows))
    except CurveError as error:
        problems.append(rows[0].finding(error.message, "curve"))
        return None
    return NamedCurve(rows[0].values["curve"], curve)


def _standing_orders(rows: list[Row], problems: list[Finding]) -> list[StandingOrder]:
    found: dict[str, StandingOrder] = {}
    for row in rows:
        # A row that was typed in gets its id from its cells, so that reading it again adds nothing.
        cells = repr([row.cell_of(column) for column in row.table.columns]).encode()
        values: dict[str, Any] = row.values | {
            "id": row.values.get("id") or f"S-{hashlib.sha256(cells).hexdigest()[:8].upper()}"
        }
        standing = StandingOrder(**values)
        if found.setdefault(standing.id, standing) is not standing:
            message = Message("customer-workbook.same-id", "An earlier row has this id. Give it another.")
            problems.append(row.finding(message, "id"))
        try:
            check_standing_order(standing)
        except InputError as error:
            problems.append(row.finding(error.message))
    return list(found.values())
