"""From the tables that are taken for customer lists to the store's records."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from core.io.importing import order_rules
from core.io.importing.casting import filling
from core.io.importing.list_columns import says_closed
from core.io.importing.list_layout import CUSTOMER_TABLE, DAY_GROUPS, OF_EACH_ORDER
from core.io.importing.standing_cells import standing_orders_in
from core.io.importing.towns import place_at_towns, placed_roughly
from core.io.importing.worded_cells import move_words_to_notes
from core.io.workbook.assembly import Reading
from core.io.workbook.clock_times import WINDOWS, put_windows, settle_order, take_windows
from core.io.workbook.tables import Row, Table, read_rows, unused_columns
from core.model.curve import Curve
from core.model.errors import Finding
from core.model.messages import Message
from core.model.records import Place
from core.model.units import MINUTES_PER_DAY
from core.notation.cells import quoted
from core.roads.days import locate
from core.store.matching import CustomerList, lookup_keys
from core.store.records import CLOSED, FIELDS, WEEKDAY_HOURS_FIELDS, CustomerRecord, Hours, NamedCurve
from core.store.updating import EMPTY_ROW, made_up_code, repeated, with_precision

_OF_EACH_ORDER = [CUSTOMER_TABLE[header].field for header in OF_EACH_ORDER]
_PROMISED = "promised"
_MOST_LATITUDE = 90


@dataclass
class Listing:
    """The customers in an import's files."""

    listed: CustomerList = field(default_factory=CustomerList)
    rows: dict[int, Row] = field(default_factory=dict)
    """Where each record came from, by its `id()`. Leeway's own export has none."""
    problems: list[Finding] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)

    def row_of(self, customer: CustomerRecord) -> Row | None:
        return self.rows.get(id(customer))

    def drop_faulty_rows(self) -> None:
        faulty = {(each.file, each.sheet, each.row) for each in self.problems}
        gone = {
            key
            for key, row in self.rows.items()
            if row.unread or (row.table.file, row.table.sheet, row.number) in faulty
        }
        self.rows = {key: row for key, row in self.rows.items() if key not in gone}
        kept = [each for each in self.listed.customers if id(each) not in gone]
        accounts = {each.account for each in kept}
        standing = (each for each in self.listed.standing_orders if each.account in accounts)
        self.listed = CustomerList(kept, standing, self.listed.answers)

    def for_each_order(self, customer: CustomerRecord) -> dict[str, Any]:
        row = self.row_of(customer)
        return {name: row.values[name] for name in _OF_EACH_ORDER if name in row.values} if row else {}

    def is_promised(self, customer: CustomerRecord) -> bool:
        """Whether its hours are a time window that a discount may move, and not opening hours."""
        row = self.row_of(customer)
        return bool(row and row.values.get(_PROMISED))


def read_listing(tables: Iterable[Table], curves: Mapping[str, Curve], exported: CustomerList) -> Listing:
    listing = Listing(CustomerList(exported.customers, exported.standing_orders, exported.answers))
    for table in tables:
        _blank_closed_days(table)
        rows = read_rows(table, listing.problems)
        listing.warnings += unused_columns(table)
        order_rules.settle_items(rows)
        seen: dict[str, CustomerRecord] = {}
        for row in rows:
            listing.warnings += move_words_to_notes(row, listing.problems)
            record = _record(row, curves, listing)
            code = record.account or made_up_code(record, ())
            if standing := list(standing_orders_in(row, code, listing.problems)):
                record = replace(record, account=code)
            if not any(lookup_keys(record)):
                listing.warnings.append(row.finding(EMPTY_ROW))
            elif (first := seen.setdefault(code, record)) is record:
                listing.listed.customers.append(record)
                listing.listed.standing_orders += standing
                listing.rows[id(record)] = row
            elif first != record:
                listing.warnings.append(
                    row.finding(repeated(record), "customer" if record.account else "name")
                )
    return listing


def placed(listing: Listing) -> tuple[CustomerList, list[Finding]]:
    """The customers, with those that had no position placed as orders are, and any doubts about that."""
    reading, listed = Reading(), listing.listed
    reading.rows["Customers"] = list(listing.rows.values())
    doubts = place_at_towns(reading)
    waiting = {id(each): row for each in listed.customers if (row := listing.row_of(each)) in doubts and row}
    records = [each for each in listed.customers if id(each) in waiting]
    places = locate([_place(each, waiting[id(each)]) for each in records]) if records else []
    found, warnings = {}, reading.warnings
    for record, place in zip(records, places, strict=True):
        moved = replace(record, latitude=place.latitude, longitude=place.longitude)
        found[id(record)] = with_precision(replace(moved, precision="rough") if place.approximate else moved)
        if (doubt := doubts[waiting[id(record)]]) and found[id(record)].precision != "given":
            warnings.append(doubt)
    if rough := [waiting[key] for key, each in found.items() if each.precision == "rough"]:
        warnings.append(rough[0].table.finding(placed_roughly(len(rough))))
    for table in {id(row.table): row.table for row in listing.rows.values()}.values():
        message = Message("customers.not-kept", "The customer list does not keep this column.")
        warnings += (table.finding(message, None, e.header) for e in filling(table.columns, *_OF_EACH_ORDER))
    customers = (found.get(id(each), each) for each in listed.customers)
    return CustomerList(customers, listed.standing_orders, listed.answers), warnings


def _place(record: CustomerRecord, row: Row) -> Place:
    point = {
        name: row.values[name] for name in ("latitude", "longitude", "approximate") if name in row.values
    }
    return Place(id=str(id(row)), **record.values(("address", "postcode", "town")), **point)


def _blank_closed_days(table: Table) -> None:
    """A weekday with no times is closed, which its `opens` and `closes` may also say in a word."""
    for column in table.columns:
        if column.holds_times and column.target and column.target.header.split()[-1] in DAY_GROUPS:
            closed = set(filter(says_closed, set(column.cells)))
            column.cells = ["" if cell in closed else cell for cell in column.cells]


def _record(row: Row, curves: Mapping[str, Curve], listing: Listing) -> CustomerRecord:
    values = row.values
    fields = {name: values[name] for name in FIELDS if name in values and name != "curve"}
    if number := values.get("house_number"):
        fields["address"] = f"{values.get('address', '')} {number}".strip()
    if (name := values.get("curve")) in curves:
        fields["curve"] = NamedCurve(str(name), curves[str(name)])
    elif name:
        message = Message(
            "customers.unknown-curve",
            "There is no curve {name} among the files or with the remembered fleet.",
            name=quoted(name),
        )
        listing.problems.append(row.finding(message, "curve"))
    has_half = ("latitude" in values) != ("longitude" in values) and not row.unread
    if has_half or abs(values.get("latitude", 0)) > _MOST_LATITUDE:
        message = Message("customers.no-position", "This latitude and longitude are no position.")
        listing.problems.append(row.finding(message, "latitude"))
        row.unread.update(("latitude", "longitude"))
    elif values.get("latitude") == values.get("longitude") == 0:  # What a program writes for none.
        for each in (values, fields):
            del each["latitude"], each["longitude"]
    ticked = (days for name, days in DAY_GROUPS.items() if values.get(f"delivery_{name}"))
    fields["delivery_days"] = values["delivery_days"] = values.get("delivery_days", frozenset()).union(
        *ticked
    )
    fields |= _hours(row, listing)
    return with_precision(CustomerRecord(**fields))


def _hours(row: Row, listing: Listing) -> dict[str, Hours]:
    values = row.values
    closure: dict[str, Any] = {name: values[name] for name in ("closed_from", "closed_to") if name in values}
    promised = take_windows(values, WINDOWS)
    opening = take_windows(values, order_rules.OPENING_HOURS)
    values[_PROMISED] = bool(promised and not opening)

    def settled(windows: Iterable[tuple[float | None, float | None]], header: str) -> Hours:
        scratch = Row(row.table, row.number, dict(closure))
        listing.problems += put_windows(scratch, [each for each in windows if each != (0, 0)])
        listing.warnings += settle_order(scratch, listing.problems)
        hours = tuple(sorted(take_windows(scratch.values), key=lambda window: window[0] or 0.0))
        if any((opens or 0) > (2 * MINUTES_PER_DAY if closes is None else closes) for opens, closes in hours):
            message = Message("customers.closes-first", "These hours end before they start.")
            listing.problems.append(row.finding(message, header))
        return hours or ((None, None),)

    found: dict[str, Hours] = dict(values.get("week", {}))
    if opening or promised or (closure and not found):
        found["hours"] = settled(opening or promised, "closes" if opening else "latest")
    by_day: dict[str, Hours | None] = {}
    for name in reversed(DAY_GROUPS):  # A single day goes before a run of days.
        ends = values.get(f"opens_{name}"), values.get(f"closes_{name}")
        if f"hours_{name}" in values or ends != (None, None):
            given = values.get(f"hours_{name}", (ends,))
            by_day[name] = given and settled(given, f"closes {name}")
        elif filling(row.table.columns, f"hours_{name}", f"opens_{name}", f"closes_{name}"):
            by_day[name] = None
    blank = CLOSED if any(by_day.values()) and not found and not row.unread else None
    for name, hours in by_day.items():
        if (hours := blank if hours is None else hours) is not None:
            found |= {WEEKDAY_HOURS_FIELDS[day]: hours for day in DAY_GROUPS[name]}
    return found | {WEEKDAY_HOURS_FIELDS[day]: CLOSED for day in values.get("closed_days", ())}
