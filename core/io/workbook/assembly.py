"""From tables to a Day. Our own workbooks and imported files both come through here."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from core.io.formats.grids import Grid
from core.io.workbook import clock_times, progress_sheet
from core.io.workbook.standing import were_offers_withheld
from core.io.workbook.tables import Row, Table, read_rows, unknown_amounts, unused_columns
from core.io.workbook.travel_tables import read_travel_table
from core.io.workbook.versions import NEWEST_VERSION
from core.limits import MAX_CURVE_SEGMENTS, MAX_CUSTOMERS
from core.model.curve import Curve, Segment
from core.model.day import Day
from core.model.errors import Finding, InputError
from core.model.messages import Message
from core.model.records import Customer, Depot, Locks, Pace, Settings, Vehicle, Zone
from core.notation import columns
from core.notation.cells import CellError, folded, quoted
from core.validation.checks import check_day, doubts_about, is_unfinished, too_many_orders


@dataclass
class Reading:
    """A day as far as it could be read. It can be planned if there are no `problems`."""

    day: Day = field(default_factory=Day)
    plan: dict[str, tuple[str, ...]] | None = None
    standing: str = ""
    """What was known of the plan when it was saved."""
    problems: list[Finding] = field(default_factory=list)
    """Findings that stop the day from being planned."""
    warnings: list[Finding] = field(default_factory=list)
    rows: dict[str, list[Row]] = field(default_factory=lambda: defaultdict(list))
    """Where each record of the day came from, by the name of our sheet."""
    travel_grids: Mapping[str, Grid] = field(default_factory=dict)
    to_catch_up: tuple[float | None, dict[str, float]] | None = None
    """The time of the saved facts and the stops done since, until the day is sound enough to be timed."""

    def accepted(self) -> Day:
        if self.problems:
            raise InputError(self.problems)
        return self.day

    def check(self) -> None:
        """Adds what the checks find in the day as a whole, each at its place in the user's file."""
        self.problems = _in_order([*self.problems, *self._traced(check_day(self.day))])
        self.warnings = _in_order([*self.warnings, *self._traced(doubts_about(self.day))])
        if self.to_catch_up and all(map(is_unfinished, self.problems)):
            routes, withheld = self.plan or {}, were_offers_withheld(self.standing)
            self.day = progress_sheet.brought_up_to_date(self.day, routes, withheld, *self.to_catch_up)
            self.to_catch_up = None

    def _traced(self, findings: Iterable[Finding]) -> Iterable[Finding]:
        for finding in findings:
            rows = self.rows[finding.sheet]
            if finding.row is not None and 0 <= finding.row - 2 < len(rows):
                row = rows[finding.row - 2]
                column = row.table.layout.column(finding.column)
                follows_from_unread = column and (
                    column.field in row.unread or (column.field == "latitude" and "longitude" in row.unread)
                )
                if not follows_from_unread:
                    yield row.finding(finding.message, finding.column)
            elif rows and finding.row is None:
                source = rows[0].table.source_of(finding.column)
                yield rows[0].table.finding(
                    finding.message, None, source.header if source else finding.column
                )
            elif grid := self.travel_grids.get(finding.sheet):
                yield replace(finding, file=grid.file, sheet=grid.sheet)
            else:
                yield finding


def assemble(
    tables: Iterable[Table], travel_grids: Mapping[str, Grid], amend: Callable[[Reading], None] | None = None
) -> Reading:
    """The day in `tables`, not yet checked as a whole. `amend` may change the rows before they are used."""
    reading = Reading(travel_grids=travel_grids)
    for table in tables:
        if table.layout is columns.CUSTOMERS and len(table.row_numbers) > MAX_CUSTOMERS:
            reading.problems.append(table.finding(too_many_orders(len(table.row_numbers))))
            continue
        reading.rows[table.layout.name] += read_rows(table, reading.problems)
        reading.warnings += unused_columns(table) + unknown_amounts(table)
        if table.layout is columns.PLAN:
            reading.plan = {}
    if amend:
        amend(reading)
    _add_home_depots(reading)
    _settle_times(reading)
    settings = _settings(reading)
    stretch = settings.pop(columns.USUAL_STRETCH.field, None)
    depots = tuple(Depot(**_place(row)) for row in reading.rows["Depots"])
    minutes, km = (
        read_travel_table(travel_grids[name], name, reading.problems) if name in travel_grids else None
        for name in (columns.TRAVEL_MINUTES, columns.TRAVEL_KM)
    )
    reading.rows["Traffic"] = [row for row in reading.rows["Traffic"] if not row.unread]
    reading.day = Day(
        customers=_customers(reading),
        vehicles=tuple(_vehicle(row, depots, stretch) for row in reading.rows["Vehicles"]),
        depots=depots,
        curves=_curves(reading),
        road_map=settings.pop("road_map", ""),
        settings=Settings(**settings),
        minutes_table=minutes,
        km_table=km,
        zones=_zones(reading),
        locks=_locks(reading),
        traffic=tuple(Pace(**row.values) for row in reading.rows["Traffic"]),
    )
    if reading.plan is not None:
        reading.plan = _sequences(reading.rows["Plan"])
    as_of, day = progress_sheet.saved_progress(reading.day, reading.rows["Under way"], reading.problems)
    reading.day = progress_sheet.with_typed_clock(day, as_of)
    done = progress_sheet.done_times(reading.day, reading.rows["Plan"], reading.problems)
    if not progress_sheet.is_current(reading.day, as_of, done):
        reading.to_catch_up = as_of, done
    return reading


def _add_home_depots(reading: Reading) -> None:
    """A vehicle may give the point that it starts from, in place of a depot."""
    homes: dict[tuple[float, ...], Row] = {}
    for row in reading.rows["Vehicles"]:
        point = {name: row.values.pop(name) for name in sorted({"latitude", "longitude"} & row.values.keys())}
        named = row.values.get("start_depot")
        if point and named not in {depot.values["id"] for depot in reading.rows["Depots"]}:
            home = Row(row.table, row.number, {"id": named or f"start of {row.values['id']}", **point})
            row.values["start_depot"] = homes.setdefault(tuple(point.values()), home).values["id"]
    reading.rows["Depots"] += homes.values()


def _settle_times(reading: Reading) -> None:
    for row in reading.rows["Customers"]:
        reading.warnings += clock_times.settle_order(row, reading.problems)
    for row in reading.rows["Vehicles"]:
        reading.warnings += clock_times.settle_vehicle(row)
    for row in reading.rows["Depots"]:
        clock_times.settle_depot(row)


def _place(row: Row) -> dict[str, Any]:
    values = dict(row.values)
    values.pop("state", None)
    values.pop("country", None)
    if number := values.pop("house_number", ""):
        values["address"] = f"{values.get('address', '')} {number}".strip()
    return values


def _customers(reading: Reading) -> tuple[Customer, ...]:
    barred = defaultdict(set)
    known = {row.values["id"] for row in reading.rows["Customers"]}
    for row in reading.rows["Barred"]:
        barred[row.values["customer"]].add(row.values["vehicle"])
    if strangers := [row for row in reading.rows["Barred"] if row.values["customer"] not in known]:
        message = Message(
            "barred.strangers",
            "{count} of these pairs, from this row on, name a customer with no order today.",
            count=len(strangers),
        )
        reading.warnings.append(strangers[0].finding(message, "customer"))
    customers = []
    for row in reading.rows["Customers"]:
        values = _place(row)
        if values["id"] in barred:
            values["barred_vehicles"] = values.get("barred_vehicles", frozenset()) | barred[values["id"]]
        customers.append(Customer(**values))
    return tuple(customers)


def _vehicle(row: Row, depots: tuple[Depot, ...], usual_stretch: float | None) -> Vehicle:
    start = row.values.get("start_depot") or (depots[0].id if len(depots) == 1 else "")
    stretch = usual_stretch if row.values.get("break_minutes") else None
    return Vehicle(**{"break_after_hours": stretch, **row.values, "start_depot": start})


def _settings(reading: Reading) -> dict[str, Any]:
    known = {
        folded(each.header): each
        for each in (*columns.SETTINGS.columns, columns.ROAD_MAP, columns.USUAL_STRETCH, columns.FORMAT)
    }
    values: dict[str, Any] = {}
    for row in reading.rows["Settings"]:
        name = row.values["setting"]
        if (column := known.get(folded(name).replace("km h", "kmh"))) is None:
            message = Message("setting.unknown", "There is no setting {name}.", name=quoted(name))
            reading.warnings.append(row.finding(message, "setting"))
            continue
        try:
            value = column.parse(row.values.get("value", ""))
        except CellError as error:
            reading.problems.append(row.finding(error.message, "value"))
            continue
        if column is columns.FORMAT and value > NEWEST_VERSION:
            message = Message(
                "workbook.newer", "A newer Leeway saved this workbook. Update Leeway to open it."
            )
            raise InputError([row.finding(message, "value")])
        if values.setdefault(column.field, value) != value:
            message = Message("setting.twice", "{name} is set twice, to different values.", name=quoted(name))
            reading.problems.append(row.finding(message, "value"))
        if column.kind is columns.PERCENT and value and value < 1:
            message = Message(
                "setting.small-percent",
                "This is read as {value:amount}%. For {meant:amount}%, write a plain number.",
                value=value,
                meant=value * 100,
            )
            reading.warnings.append(row.finding(message, "value"))
    values.pop(columns.FORMAT.field, None)
    return values


def _curves(reading: Reading) -> dict[str, Curve]:
    rows_by_curve = defaultdict(list)
    for row in reading.rows["Curves"]:
        rows_by_curve[row.values["curve"]].append(row)
    curves = {}
    for name, rows in rows_by_curve.items():
        rows.sort(key=lambda row: row.values.get("start", 0.0))
        segments = [Segment(row.values.get("start", 0.0), row.values["rate"]) for row in rows]
        faults = [] if any(row.unread for row in rows) else list(_curve_faults(name, rows, segments))
        reading.problems += faults
        # A faulty curve keeps its name, so that its customers are not reported as well.
        sound = not faults and not any(row.unread for row in rows)
        smooth = any(row.values.get("smooth") for row in rows)
        curves[name] = Curve(tuple(segments), smooth) if sound else Curve.straight(0.0)
    return curves


def _curve_faults(name: str, rows: list[Row], segments: list[Segment]) -> Iterable[Finding]:
    if len(segments) > MAX_CURVE_SEGMENTS:
        message = Message(
            "curve.too-long",
            "The curve {name} has {count:,} segments, and the limit is {limit}.",
            name=name,
            count=len(segments),
            limit=MAX_CURVE_SEGMENTS,
        )
        yield rows[MAX_CURVE_SEGMENTS].finding(message, "curve")
        return
    said = [row for row in rows if row.values.get("smooth") is not None]
    if differing := [row for row in said if row.values["smooth"] != said[0].values["smooth"]]:
        message = Message(
            "curve.half-smooth", "The curve {name} is smooth on one row and not on another.", name=name
        )
        yield differing[0].finding(message, "smooth")
    if segments[0].start != 0:
        message = Message(
            "curve.late-start", "The first segment of the curve {name} must start from 0.", name=name
        )
        yield rows[0].finding(message, "from min")
    for row, before, after in zip(rows[1:], segments, segments[1:], strict=False):
        if after.start == before.start:
            message = Message(
                "curve.same-start",
                "The curve {name} has two segments from {start:amount}.",
                name=name,
                start=after.start,
            )
            yield row.finding(message, "from min")
        elif after.rate < before.rate:
            message = Message(
                "curve.not-convex",
                "The curve {name} is not convex: its rate falls from {before:amount} to {after:amount}.",
                name=name,
                before=before.rate,
                after=after.rate,
            )
            yield row.finding(message, "rate per hour")


def _zones(reading: Reading) -> tuple[Zone, ...]:
    zones: list[Zone] = []
    first_rows = []
    for row in reading.rows["Zones"]:
        if zones and not row.values.get("name") and "POLYGON" not in row.values["outline"].upper():
            zones[-1] = replace(zones[-1], outline=zones[-1].outline + row.values["outline"])
        else:
            zones.append(Zone(**{"name": "", **row.values}))
            first_rows.append(row)
    reading.rows["Zones"] = first_rows
    return tuple(zones)


def _locks(reading: Reading) -> Locks:
    on_routes = [row for row in reading.rows["Locks"] if row.values.get("whole_route")]
    single = [row.values for row in reading.rows["Locks"] if not row.values.get("whole_route")]
    stops = {each["customer"]: each["vehicle"] for each in single if each.get("customer")}
    return Locks(stops=stops, routes=_sequences(on_routes))


def _sequences(rows: list[Row]) -> dict[str, tuple[str, ...]]:
    routes: dict[str, list[str]] = {}
    for row in rows:
        stops = routes.setdefault(row.values["vehicle"], [])
        if customer := row.values.get("customer"):
            stops.append(customer)
    return {vehicle: tuple(stops) for vehicle, stops in routes.items()}


def _in_order(findings: list[Finding]) -> list[Finding]:
    """Each finding once, sheet by sheet and row by row."""
    sheets = {key: n for n, key in enumerate(dict.fromkeys((each.file, each.sheet) for each in findings))}
    return sorted(dict.fromkeys(findings), key=lambda each: (sheets[each.file, each.sheet], each.row or 0))
