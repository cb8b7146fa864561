"""From the tables of an import to a day: all that other people's lists need and our workbook does not."""

from collections.abc import Mapping, Sequence
from functools import partial

from core.io.formats.grids import Grid
from core.io.importing import fleet_rules, order_rules
from core.io.importing.casting import filling
from core.io.importing.completing import (
    compose_accents,
    drop_unreadable_values,
    match_units,
    supply_accounts,
    supply_ids,
    tidy_codes,
)
from core.io.importing.conventions import blank_nulls, open_zero_windows, sort_mixed_places, suspect_cells
from core.io.importing.depots import rename_depots, split_off_depots
from core.io.importing.gaps import fill_gaps
from core.io.importing.item_rows import fill_down_ids, join_item_rows
from core.io.importing.joining import Joiner, number_repeated_accounts
from core.io.importing.rewriting import rewrite_cells, split_off_returns, weigh_items
from core.io.importing.sources import Source
from core.io.importing.towns import place_at_towns
from core.io.importing.travel_grids import settle_travel_grids
from core.io.importing.unit_columns import apply_unit_columns
from core.io.workbook.assembly import Reading, assemble
from core.io.workbook.tables import Row, Table
from core.model.errors import Finding
from core.model.records import Settings
from core.notation.columns import CUSTOMERS

Tables = Mapping[Source, Table]
TownDoubts = dict[Row, Finding | None]


def prepare(source: Source, table: Table) -> list[Finding]:
    """Rewrites the cells of one table in place, and returns what to tell the user."""
    remarks = list(rewrite_cells(table, source.columns))
    if not source.is_ours:
        blank_nulls(table)
        sort_mixed_places(table)
        compose_accents(table)
        tidy_codes(table)
        fill_down_ids(table)
        remarks += [*suspect_cells(table), *apply_unit_columns(table), *drop_unreadable_values(table)]
    return remarks


def read_tables(
    tables: Tables,
    travel_grids: Mapping[str, Grid],
    settings: Settings,
    spares: Sequence[Tables],
    joiner: Joiner,
) -> tuple[Reading, TownDoubts, list[Reading]]:
    """The day, the doubts about its towns, and the days that the `spares`, of skipped rows, would make."""
    remarks: list[Finding] = []
    capacities = [each.target for table in tables.values() for each in filling(table.columns, "capacities")]
    is_counted = any(each and each.unit in ("", "pieces") for each in capacities)
    for group in (tables, *spares):
        for source, table in group.items():
            found = [*prepare(source, table), *weigh_items(table, is_counted)]
            if not source.is_ours:
                supply_accounts(table)
                found += supply_ids(table)
            split_off_returns(table)
            remarks += found if group is tables else ()
    remarks += match_units([*tables.values(), *(table for spare in spares for table in spare.values())])
    doubts: TownDoubts = {}
    grids = dict(travel_grids)

    def amend(reading: Reading) -> None:
        _amend(list(tables), settings, doubts, [], joiner, reading)
        settle_travel_grids(reading, grids, any(e.layout is CUSTOMERS and not e.is_ours for e in tables))

    reading = assemble(tables.values(), grids, amend)
    reading.warnings[:0] = remarks
    planned = [*reading.rows["Depots"], *reading.rows["Customers"]]
    unplanned = [
        assemble(
            each.values(), {}, partial(_amend, list(each), settings, {}, planned, joiner.for_skipped_rows())
        )
        for each in spares
    ]
    return reading, doubts, unplanned


def _amend(
    sources: Sequence[Source],
    settings: Settings,
    doubts: TownDoubts,
    beside: list[Row],
    joiner: Joiner,
    reading: Reading,
) -> None:
    """Adds to `doubts`. The rows `beside` those of the reading help to tell towns apart."""
    ours = {(source.grid.file, source.grid.sheet) for source in sources if source.is_ours}

    def is_theirs(row: Row) -> bool:
        return (row.table.file, row.table.sheet) not in ours

    def theirs(sheet: str) -> list[Row]:
        return list(filter(is_theirs, reading.rows[sheet]))

    order_rules.settle_items(reading.rows["Customers"])
    fleet_rules.settle_skills(reading, theirs("Customers"))
    join_item_rows(reading, theirs("Customers"))
    open_zero_windows(reading, theirs("Customers"))
    number_repeated_accounts(theirs("Customers"))
    joiner.join(reading, theirs("Customers"))
    order_rules.settle_opening_hours(reading, reading.rows["Customers"], settings)
    split_off_depots(reading, theirs("Customers"))
    joiner.add_depots(reading)
    if any(each.layout is CUSTOMERS and not each.is_ours for each in sources):
        joiner.add_standing_orders(reading)
    for row in reading.rows["Customers"]:
        row.values.pop("type", None)
    fleet_rules.settle_vehicles(reading, theirs("Vehicles"))
    fill_gaps(reading, sources)
    fleet_rules.limit_stretches(reading, theirs("Vehicles"))
    rename_depots(reading, is_theirs)
    order_rules.split_off_pickups(reading)
    order_rules.lock_to_vehicles(reading)
    doubts.update(place_at_towns(reading, beside))
