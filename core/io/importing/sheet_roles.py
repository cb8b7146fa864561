"""Sorts the sheets of all the files into the parts of one day."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from core.io.customer_workbook import customers_in, is_customer_workbook
from core.io.formats import read_grids
from core.io.formats.grids import Grid
from core.io.importing import memory
from core.io.importing.list_keys import has_orders, settle_lists
from core.io.importing.list_layout import CUSTOMER_TABLE
from core.io.importing.mapping import column_named, is_unused
from core.io.importing.sifting import called_off
from core.io.importing.sources import Source, could_be_depots, header_key, recognise
from core.io.importing.travel_grids import travel_tables_in
from core.io.workbook.skipped_sheet import SKIPPED, read_skipped
from core.io.workbook.standing_sheet import STANDING, read_standing
from core.io.workbook.versions import version_of
from core.model.errors import Finding, InputError
from core.model.messages import Message
from core.model.skipped import SkippedRow
from core.notation.cells import folded
from core.notation.columns import (
    CUSTOMERS,
    DEPOTS,
    FORMAT,
    LAYOUTS,
    SETTINGS,
    VEHICLES,
    Layout,
)
from core.roads import Progress, silent
from core.store.matching import CustomerList

_MOST_GUESSED_DEPOTS = 10


@dataclass
class Gathered:
    sources: list[Source] = field(default_factory=list)
    travel_grids: dict[str, Grid] = field(default_factory=dict)
    remembered: list[Source] = field(default_factory=list)
    """The sheets of the remembered fleet, for whatever the files lack."""
    standing: str = ""
    skipped: tuple[SkippedRow, ...] = ()
    """Those that a day workbook lists from its own import."""
    exported: CustomerList = field(default_factory=CustomerList)
    """The customers of any lists that Leeway wrote."""
    warnings: list[Finding] = field(default_factory=list)

    def holding(self, layout: Layout) -> list[Source]:
        return [source for source in self.sources if source.layout is layout]


def grids_of(paths: Iterable[Path], encoding: str = "", progress: Progress = silent) -> list[Grid]:
    """Raises InputError, naming every file that cannot be read."""
    paths = list({path.resolve(): path for path in paths}.values())
    names = [path.name for path in paths]
    grids: list[Grid] = []
    refusals: list[Finding] = []
    for path in paths:
        try:
            grids += read_grids(path, str(path) if names.count(path.name) > 1 else "", encoding, progress)
        except InputError as error:
            refusals += error.findings
    if refusals:
        raise InputError(refusals)
    return grids


def gather(
    grids: Sequence[Grid],
    mapping: Mapping[str, str],
    progress: Progress = silent,
    holds: Layout | None = None,
) -> Gathered:
    """With `holds`, the user has said whether sheets of customers are orders or a customer list."""
    instructions = {header_key(header): instruction for header, instruction in mapping.items()}
    gathered = Gathered()
    grids = _without_exported_lists(grids, gathered)
    for number, grid in enumerate(grids):
        progress(Message("progress.columns", "Looking at the columns"), number / len(grids))
        if grid.sheet == STANDING:
            gathered.standing = read_standing(grid)
        elif grid.sheet == SKIPPED:
            gathered.skipped += read_skipped(grid)
        elif tables := travel_tables_in(grid, is_alone=len(grids) == 1):
            for name in sorted(tables.keys() & gathered.travel_grids.keys()):
                message = Message(
                    "import.second-table", "This is a second table of {name}.", name=name.lower()
                )
                raise InputError([Finding(message, grid.file, grid.sheet)])
            gathered.travel_grids |= tables
        elif grid.rows or grid.sheet in LAYOUTS:
            gathered.sources.append(recognise(grid, instructions))
    if holds is None:
        settle_lists(gathered.sources, instructions)
    _settle_roles(gathered, instructions)
    for source in gathered.sources:
        if source.is_ours and _was_mapped(source, grids):
            source.is_ours = False
        if not source.is_ours and not _beside_our_own(source, gathered):
            gathered.warnings += memory.recall_mapping(source, instructions)
    if holds is None:
        settle_lists(gathered.sources, instructions)  # A mapping may date from a day without the other file.
    else:
        take_customers_as(gathered, holds, instructions)
    _check_instructions(gathered.sources, mapping)
    gathered.warnings += _unused_twice(gathered.sources, mapping)
    is_day_workbook = any(source.is_ours for source in gathered.holding(CUSTOMERS))
    if not (is_day_workbook and gathered.holding(VEHICLES)):
        try:
            gathered.remembered = [recognise(grid, {}) for grid in memory.remembered_fleet()]
        except InputError as error:
            reason = error.findings[0].message
            message = Message("import.fleet-unused", "It is not used. {reason}", reason=reason)
            gathered.warnings.append(Finding(message, str(memory.fleet_path())))
    return gathered


def take_customers_as(gathered: Gathered, layout: Layout, instructions: Mapping[str, str]) -> None:
    """Orders beside a customer list stay out of it."""
    if layout is CUSTOMER_TABLE:
        settle_lists(gathered.sources, instructions)
    has_list = bool(gathered.holding(CUSTOMER_TABLE))
    for source in gathered.holding(CUSTOMERS if layout is CUSTOMER_TABLE else CUSTOMER_TABLE):
        if layout is CUSTOMERS or not (has_list and has_orders(source)):
            source.is_ours = source.is_confirmed = False
            source.take_as(layout, instructions)


def _without_exported_lists(grids: Sequence[Grid], gathered: Gathered) -> list[Grid]:
    others: list[Grid] = []
    for file in dict.fromkeys(grid.file for grid in grids):
        if is_customer_workbook(sheets := [grid for grid in grids if grid.file == file]):
            listed, warnings = customers_in(sheets, file)
            gathered.exported.customers += listed.customers
            gathered.exported.standing_orders += listed.standing_orders
            gathered.exported.answers += listed.answers
            gathered.warnings += warnings
        else:
            others += sheets
    return others


def refuse_if_to_import(path: Path) -> None:
    """Raises InputError for a day workbook that only the importer reads rightly.

    The user has mapped it, or a column calls rows off, or Customers is a list for another sheet's orders.
    """
    grids = read_grids(path)
    sources = [
        recognise(grid, {}) for grid in grids if grid.rows and not travel_tables_in(grid, is_alone=False)
    ]
    sheets = [each for each in sources if folded(each.grid.sheet) in map(folded, LAYOUTS)]
    settle_lists(sources, {})
    doubtful = (e for e in sheets if e.layout is CUSTOMER_TABLE or _was_mapped(e, grids) or called_off(e))
    if source := next(doubtful, None):
        message = Message("import.needed", "This sheet must be imported.")
        raise InputError([source.finding(message)])


def _was_mapped(source: Source, grids: Iterable[Grid]) -> bool:
    """Whether headers that are ours today had been mapped before they were. The user's choice then stands.

    A workbook of a later format version was written by Leeway, and means what its headers say.
    """
    settings = [each for each in grids if each.file == source.grid.file and each.sheet == SETTINGS.name]
    is_written = any(
        cells[:1] == [FORMAT.header] and cells[1:2] != [1]
        for each in settings
        for cells in each.rows.values()
    )
    is_later = source.layout and any(
        each.target and version_of(source.layout, each.target) > 1 for each in source.columns
    )
    return bool(is_later) and not is_written and memory.has_mapping(source)


def _settle_roles(gathered: Gathered, instructions: Mapping[str, str]) -> None:
    for source in gathered.sources:
        if _beside_our_own(source, gathered):
            source.take_as(None)
    lists = gathered.holding(CUSTOMERS)
    bare = [source for source in lists if could_be_depots(source)]
    if 0 < len(bare) < len(lists) and not gathered.holding(DEPOTS):
        shortest = min(bare, key=lambda source: len(source.region.row_numbers))
        if len(shortest.region.row_numbers) <= _MOST_GUESSED_DEPOTS:
            shortest.take_as(DEPOTS, instructions)
    unknown = [source for source in gathered.sources if source.layout is None and not source.grid.hidden]
    if unknown and not lists and not gathered.holding(CUSTOMER_TABLE):
        max(unknown, key=lambda source: len(source.region.row_numbers)).take_as(CUSTOMERS, instructions)


def _beside_our_own(source: Source, gathered: Gathered) -> bool:
    """In a day workbook, a sheet under another name is the user's own business."""
    ours = {each.layout for each in gathered.sources if each.is_ours and each.grid.file == source.grid.file}
    return folded(source.grid.sheet) not in map(folded, LAYOUTS) and {CUSTOMERS, VEHICLES} <= ours


def _unused_twice(sources: Sequence[Source], mapping: Mapping[str, str]) -> Iterator[Finding]:
    """Leaving out the orders' `Weight` must not take the vehicles' capacity with it unnoticed."""
    for header in (header for header, instruction in mapping.items() if is_unused(instruction)):
        having = [source for source in sources if source.layout and source.column(header)]
        if len({source.layout for source in having}) > 1:
            message = Message(
                "mapping.unused-twice",
                "'{header}' is left out of {sheets:list}. For one of them only, map '{example}'.",
                header=header,
                sheets=[source.grid.title for source in having],
                example=f"{having[0].grid.sheet or Path(having[0].grid.file).name}: {header}",
            )
            yield Finding(message)


def _check_instructions(sources: Sequence[Source], mapping: Mapping[str, str]) -> None:
    findings = []
    for header, instruction in mapping.items():
        having = [source for source in sources if source.column(header)]
        layouts = [source.layout for source in having if source.layout] or [CUSTOMERS]
        if not having:
            headers = dict.fromkeys(column.header for source in sources for column in source.columns)
            message = Message(
                "mapping.no-such-header",
                "There is no column '{header}' to map. There are: {headers:list}.",
                header=header,
                headers=list(headers),
            )
            findings.append(Finding(message))
        elif not is_unused(instruction) and not any(column_named(each, instruction) for each in layouts):
            ours = [column.header for column in layouts[0].expanded(["UNIT"])]
            message = Message(
                "mapping.no-such-column",
                "Leeway has no column '{instruction}'. For {sheet} it has: {ours:list}.",
                instruction=instruction,
                sheet=layouts[0].name.lower(),
                ours=ours,
            )
            findings.append(having[0].finding(message, None, header))
    if findings:
        raise InputError(findings)
