"""Fills the rows of orders from their customers, and adds the standing orders that are due."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import fields, replace
from typing import Any

from core.io.importing.customer_tables import Listing
from core.io.importing.depots import DEPOT_ROW
from core.io.importing.extra_columns import PLACE
from core.io.importing.order_rules import OPENING_HOURS
from core.io.workbook.assembly import Reading
from core.io.workbook.tables import Row, Table
from core.model.curve import Curve
from core.model.day import Day
from core.model.errors import Finding
from core.model.messages import Message, joined, plural
from core.model.records import Customer as Order
from core.model.records import Depot, Settings
from core.notation.cells import as_text, quoted
from core.notation.column_types import is_nothing
from core.notation.columns import CUSTOMERS
from core.notation.vocabulary import cell_is
from core.store.customers import CustomerStore
from core.store.errors import StoreError
from core.store.joining import WINDOW_FIELDS, filled, goes_to_the_door, hours_of, joined_by_name, objections
from core.store.matching import CustomerList, is_same_place
from core.store.records import POSITION_FIELDS, CustomerRecord
from core.store.standing_orders import with_standing_orders

STANDING_NAME = "the standing orders"
OBJECTIONS = ("customer.closed", "customer.closed-today", "customer.not-a-delivery-day")
"""The kinds of warning about an order that its customer may not expect."""

_BLANK = vars(Order(id=""))
_OWN_HOURS = {*WINDOW_FIELDS, *(end for window in OPENING_HOURS for end in window)}
_FROM_THE_LIST = ("latitude", "longitude", "address", "postcode", "town", "needs", "earliest", "latest")


class Joiner:
    """For one reading of a day. A table among the files goes before the stored list."""

    def __init__(
        self, listing: Listing, store: CustomerStore, settings: Settings, curves: Mapping[str, Curve]
    ) -> None:
        self._listing, self._store, self._settings = listing, store, settings
        self.curves = dict(curves)
        """The day's, and those that orders have taken from their customers."""
        self.customers: dict[Row, CustomerRecord] = {}
        self._trouble, self._is_for_the_day = "", True

    def for_skipped_rows(self) -> "Joiner":
        """They are filled too, so that each can be brought back, but nothing is added to them."""
        joiner = Joiner(self._listing, self._store, self._settings, {})
        joiner.curves, joiner._is_for_the_day = self.curves, False
        return joiner

    def join(self, reading: Reading, theirs: list[Row]) -> None:
        """A row of our own workbook is whole, unless it has no place or a table is given for it."""
        tabled, foreign = self._listing.listed, set(theirs)
        rows = [
            row
            for row in reading.rows["Customers"]
            if row in foreign or tabled.customers or not (reading.travel_grids or _has_place(row))
        ]
        orders = [_order(row) for row in rows]
        stored = self._stored(orders)
        unknown, count = [], len(self.customers)
        for row, order in zip(rows, orders, strict=True):
            customer = tabled.find(order)
            if not (customer or order.account or _has_place(row)):
                customer = tabled.by_account(order.id)
            if not customer and (row in foreign or not _has_place(row)):
                customer = stored.find(order)
            if customer:
                self._fill(reading, row, order, customer, stored)
            elif order.account or (order.name and not _has_place(row)):
                unknown.append(row)
        has_list = bool(tabled.customers) or len(self.customers) > count
        needs_list = not (reading.travel_grids or all(map(_has_place, unknown)))
        if has_list or (needs_list and self._has_stored_list()):
            for row in unknown:
                _name_unknown(reading, row)

    def add_standing_orders(self, reading: Reading) -> None:
        if not self._is_for_the_day:
            return
        date, rows = self._settings.date, reading.rows["Customers"]
        lists = [e for e in (self._listing.listed, self._stored([], standing=True)) if e.standing_orders]
        orders = tuple(map(_order, rows)) if lists else ()
        table = Table(CUSTOMERS, STANDING_NAME, "", 0, [], [])
        in_tables = [
            {as_text(cells[0]) for cells in each.rows.values()} for each in reading.travel_grids.values()
        ]
        for listed in lists:
            if date is None:
                message = Message("join.no-date", "The day has no date, so no standing order is added.")
                reading.warnings.append(table.finding(message))
                return
            day = Day(customers=orders, settings=self._settings, curves=self.curves)
            result = with_standing_orders(day, listed, date)
            self.curves |= result.day.curves
            reading.warnings += (table.finding(each.message) for each in result.notices)
            for order in (each for each in result.day.customers if each.id in result.customers):
                customer = result.customers[order.id]
                if not all(order.account in each or order.id in each for each in in_tables):
                    message = Message(
                        "join.standing-not-in-table",
                        "{who} is not in the travel table, so the standing order is not added.",
                        who=customer.title,
                    )
                    reading.warnings.append(table.finding(message))
                    continue
                orders += (order,)
                table.row_numbers.append(len(table.row_numbers) + 1)
                row = Row(table, table.row_numbers[-1], _changes(_BLANK, order))
                if hours_of(order) == customer.hours_on(date):
                    self._keep_to_hours(row, customer)
                self.customers[row] = customer
                rows.append(row)
        if table.row_numbers:
            message = plural(
                "join.standing-added",
                "{n} standing order is due, and is added.",
                "{n} standing orders are due, and are added.",
                n=len(table.row_numbers),
            )
            reading.warnings.append(table.finding(message))

    def add_depots(self, reading: Reading) -> None:
        """A table of places may hold the depot too, under that name or the one that the vehicles give."""
        starts = {row.values.get("start_depot") for row in reading.rows["Vehicles"]} - {"", None}
        for customer in (
            self._listing.listed.customers if self._is_for_the_day and not reading.rows["Depots"] else ()
        ):
            is_depot = "depot" in cell_is(customer.account) | cell_is(customer.name)
            if (is_depot or customer.account in starts) and (row := self._listing.row_of(customer)):
                names = (each.name for each in fields(Depot) if hasattr(customer, each.name))
                values = {name: getattr(customer, name) for name in names if not customer.is_blank(name)}
                values["id"] = customer.account or customer.name
                reading.rows["Depots"].append(Row(row.table, row.number, values))
                reading.warnings.append(row.finding(DEPOT_ROW))

    def report(self, reading: Reading) -> None:
        """Call this last. What is wrong with a customer who has no order today stops nothing."""
        listed = (self._listing.row_of(each) for each in self.customers.values())
        used = {_where(row) for row in listed if row}
        idle = set(map(_where, self._listing.rows.values())) - used
        # A doubt about a whole column is reported on one row only, and leaves the others unread.
        reported = {(each.file, each.sheet, each.row) for each in self._listing.problems}
        if any(row.unread and _where(row) in used - reported for row in self._listing.rows.values()):
            idle = set()
        for each in self._listing.problems:
            is_idle = (each.file, each.sheet, each.row) in idle
            (reading.warnings if is_idle else reading.problems).append(each)
        reading.warnings += [*self._listing.warnings, *self._paid_twice()]
        if self._trouble:
            reading.warnings.append(Finding(self._trouble))
        if self._trouble and reading.problems:
            reading.problems.append(Finding(self._trouble))
        rows = {_where(row): row for row in self.customers}
        for findings in (reading.problems, reading.warnings):
            traced = (self._traced(e, rows.get((e.file, e.sheet, e.row))) for e in findings)
            findings[:] = dict.fromkeys(traced)

    def _traced(self, finding: Finding, row: Row | None) -> Finding:
        """A finding about what the order took from its customer belongs to the customer."""
        if row and finding.kind == "town.approximate":  # It counts all the rows.
            return row.table.finding(finding.message)
        if row is None or finding.column not in _FROM_THE_LIST or row.table.source_of(finding.column):
            return finding
        customer = self.customers[row]
        if listed := self._listing.row_of(customer):
            is_hours = finding.column in WINDOW_FIELDS and listed.table.source_of("closes")
            return listed.finding(finding.message, "closes" if is_hours else finding.column)
        whose = Message("join.in-the-list", "{who}, in the customer list:", who=customer.title)
        return row.finding(joined(whose, finding.message), _key_header(row))

    def _fill(
        self, reading: Reading, row: Row, order: Order, customer: CustomerRecord, stored: CustomerList
    ) -> None:
        date = self._settings.date
        stated = row.unread | _stated(row)
        has_hours = not _OWN_HOURS.isdisjoint({*row.values, *stated})
        known = self._with_corrected_position(customer, stored)
        after = filled(order, known, date, self.curves, {*stated, "earliest"} if has_hours else stated)
        row.values |= _changes(vars(order), after)
        for name, value in self._listing.for_each_order(customer).items():
            if row.values.get(name, _BLANK[name]) == _BLANK[name] and name not in stated:
                row.values[name] = value
        if (listed := self._listing.row_of(customer)) and goes_to_the_door(order, customer):
            row.values = {
                e: listed.values[e] for e in ("state", "country") if e in listed.values
            } | row.values
            row.unread |= listed.unread & {"latitude", "longitude"}
        if not has_hours and hours_of(after):
            self._keep_to_hours(row, customer)
        said = objections(customer, order, date)
        is_respelt = order.account and customer.account not in ("", order.account)
        if is_respelt and not CustomerList([customer]).by_account(order.account):
            said.append(joined_by_name(order, customer))
        reading.warnings += (row.finding(each, _key_header(row)) for each in said)
        self.customers[row] = customer

    def _keep_to_hours(self, row: Row, customer: CustomerRecord) -> None:
        """No discount moves opening hours, unless the list gives a price or a limit for that."""
        is_flexible = any(
            row.values.get(name) not in (None, "") for name in ("rate", "curve", "max_extension")
        )
        if not (is_flexible or self._listing.is_promised(customer)):
            row.values["max_extension"] = 0.0
            if self._settings.default_max_advance:
                row.values.setdefault("max_advance", 0.0)

    def _with_corrected_position(self, customer: CustomerRecord, stored: CustomerList) -> CustomerRecord:
        known = stored.find(customer.alias) if self._listing.listed.customers else None
        if not (known and known.precision == "corrected" and is_same_place(known.alias, customer.alias)):
            return customer
        return replace(customer, **known.values(POSITION_FIELDS))

    def _paid_twice(self) -> Iterator[Finding]:
        timed = [
            row for row, each in self.customers.items() if each.service and "service" not in _stated(row)
        ]
        counts = Counter(self.customers[row].account or self.customers[row].name for row in timed)
        for row in timed:
            customer = self.customers[row]
            if counts.pop(customer.account or customer.name, 0) > 1:
                message = Message(
                    "join.service-twice",
                    "{who} has several orders, and each takes {minutes:amount} minutes. Time that is needed "
                    "once for a visit belongs under 'stop min'.",
                    who=customer.title,
                    minutes=customer.service,
                )
                yield row.finding(message, _key_header(row))

    def _stored(self, orders: list[Order], standing: bool = False) -> CustomerList:
        try:
            return self._store.load_for(orders, standing) if orders or standing else CustomerList()
        except StoreError as error:
            self._trouble = joined(Message("join.no-store", "The customer list is not used."), error.message)
            return CustomerList()

    def _has_stored_list(self) -> bool:
        try:
            return not self._trouble and self._store.count() > 0
        except StoreError:
            return False


def number_repeated_accounts(rows: list[Row]) -> None:
    """Where the account serves as the id, a customer's second order is `C1001-2`."""
    taken, seen = {row.values["id"] for row in rows}, set()
    for row in rows:
        name = row.values["id"]
        if name in seen and name == row.values.get("account"):
            free = (f"{name}-{n}" for n in range(2, len(rows) + 2) if f"{name}-{n}" not in taken)
            row.values["id"] = next(free)
            taken.add(row.values["id"])
        seen.add(name)


def _name_unknown(reading: Reading, row: Row) -> None:
    known = {each: row.values.get(each, "") for each in ("account", "name")}
    name = known["account"] or known["name"]
    message = Message(
        "join.unknown-account", "{shown} is not in the customer list.", shown=quoted(name), **known
    )
    finding = row.finding(message, _key_header(row))
    if _has_place(row) or reading.travel_grids:
        reading.warnings.append(finding)
    else:
        reading.problems.append(finding)
        row.unread.update(("latitude", "longitude"))


def _order(row: Row) -> Order:
    values = {name: value for name, value in row.values.items() if name in _BLANK}
    if number := row.values.get("house_number"):
        values["address"] = f"{values.get('address', '')} {number}".strip()
    return Order(**values)


def _changes(before: Mapping[str, Any], after: Order) -> dict[str, Any]:
    return {name: value for name, value in vars(after).items() if value != before[name]}


def _has_place(row: Row) -> bool:
    return any(row.values.get(name) not in (None, "") or name in row.unread for name in PLACE[:6])


def _stated(row: Row) -> set[str]:
    """The fields whose cells are filled, though with 0 or `any time` they may look blank."""
    return {
        name
        for column in row.table.columns
        if column.target and (column.holds_times or column.target.field in ("service", "stop_minutes", "fee"))
        if not is_nothing(row.cell_of(column))
        for name in column.target.field.split()
    }


def _where(row: Row) -> tuple[str, str, int | None]:
    return row.table.file, row.table.sheet, row.number


def _key_header(row: Row) -> str:
    return next((header for header in ("customer", "name", "id") if row.table.source_of(header)), "")
