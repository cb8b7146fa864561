"""An import under way: the user's sheets, what they have said about them, and the day that follows."""

import datetime as dt
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from core.io.formats.grids import Grid
from core.io.importing import days, memory, remarks, skipping
from core.io.importing.cell_questions import questions_of_cells
from core.io.importing.completing import with_usual_fee
from core.io.importing.conventions import is_telling_note
from core.io.importing.customer_tables import Listing, read_listing
from core.io.importing.delivery_date import delivery_date
from core.io.importing.depots import condense_starts
from core.io.importing.drafting import TownDoubts, prepare, read_tables
from core.io.importing.gaps import Gap, fill_column, gaps_in
from core.io.importing.joining import STANDING_NAME, Joiner
from core.io.importing.list_keys import find_stored_accounts
from core.io.importing.list_layout import CUSTOMER_TABLE
from core.io.importing.pairing import pair_columns
from core.io.importing.questions import Question
from core.io.importing.role_questions import questions_of_roles
from core.io.importing.sheet_roles import gather, grids_of
from core.io.importing.sources import Source, could_be_depots, header_key, recognise
from core.io.importing.street_addresses import put_on_map
from core.io.importing.towns import set_rough_legs, town_warnings
from core.io.workbook.assembly import Reading, assemble
from core.io.workbook.tables import SourceColumn, Table
from core.model.curve import Curve
from core.model.errors import Finding, InputError
from core.model.messages import Message
from core.model.records import Settings
from core.notation.columns import CURVES, CUSTOMERS, DEPOTS, SETTING_ROWS, TRAFFIC, VEHICLES, ZONES, Layout
from core.notation.dates import writes_month_first
from core.notation.inference import Doubt, answered
from core.roads import Progress, silent
from core.store.customers import CustomerStore

_READING_CELLS = Message("progress.cells", "Reading the cells")
_CHECKING = Message("progress.checking", "Checking the day")


class Importer:
    def __init__(
        self,
        grids: Sequence[Grid],
        mapping: Mapping[str, str] | None = None,
        only: Mapping[str, str] | None = None,
        progress: Progress = silent,
        holds: Layout | None = None,
    ) -> None:
        """With `holds`, the user has said that the customers in the files are orders, or a customer list."""
        self.gathered = gather(grids, mapping or {}, progress, holds)
        self.is_for_list = holds is CUSTOMER_TABLE
        """The customers are wanted, and no day."""
        self.date: dt.date | None = None
        """If not None, this goes before the date in the files."""
        self._store = CustomerStore()
        find_stored_accounts(self.gathered.sources, self._store)
        self.only = {header_key(header): value for header, value in (only or {}).items()}
        self.finish_in_window: bool | None = None
        """If not None, this goes before the setting in the files."""
        self.month_first = writes_month_first()
        """How the user writes dates, for a list that does not show it."""
        pair_columns(self.sources)

    @classmethod
    def of_files(
        cls,
        paths: Iterable[Path | str],
        mapping: Mapping[str, str] | None = None,
        only: Mapping[str, str] | None = None,
        encoding: str = "",
        progress: Progress = silent,
        holds: Layout | None = None,
    ) -> "Importer":
        return cls(grids_of(map(Path, paths), encoding, progress), mapping, only, progress, holds)

    def set_date(self, date: dt.date) -> None:
        """With no orders in the files, the day is then made of the standing orders."""
        self.date = date
        if not any(each.region.row_numbers for each in self.gathered.holding(CUSTOMERS)):
            source = recognise(Grid(STANDING_NAME, "", {1: ["id", "customer"]}), {})
            source.take_as(CUSTOMERS)
            source.is_confirmed = True
            self.gathered.sources.append(source)

    @property
    def sources(self) -> list[Source]:
        """The sheets that the day is made of: the files', and the remembered ones for what those lack."""
        given = [source for source in self.gathered.sources if source.layout]
        if self.is_for_list:
            given = [source for source in given if source.layout in (CUSTOMER_TABLE, CURVES)]
        layouts = {CUSTOMERS, *(source.layout for source in given)}
        if VEHICLES in layouts:
            layouts |= {ZONES, TRAFFIC}  # They go with the remembered vehicles.
        starts = ("latitude", "start_latitude", "start_address", "start_town")
        if any(source.layout is VEHICLES and any(map(source.filling, starts)) for source in given):
            layouts.add(DEPOTS)
        spare = [each for each in self.gathered.remembered if each.region.row_numbers]
        return given + [source for source in spare if source.layout not in layouts]

    def open_choice(self) -> days.DayChoice | None:
        return days.open_choice(self.sources, self.only)

    def questions(self) -> Iterator[Question]:
        """Ask them one at a time, as an answer may settle later ones or raise new ones."""
        fleets = [source for source in self.sources if source.layout is VEHICLES]
        has_capacities = not fleets or any(source.filling("capacities") for source in fleets)
        has_loads = any(source.filling("loads") for source in self.sources)
        for source in self.sources:
            yield from questions_of_roles(source, has_capacities if source.layout is CUSTOMERS else has_loads)
            yield from questions_of_cells(source)

    def doubts(self) -> Iterator[tuple[SourceColumn, Doubt]]:
        """The columns that can be read in two ways."""
        for table in map(self.table_of, self.sources):
            for column in table.columns:
                if column.target and (doubt := table.notation_of(column)[1]):
                    yield column, doubt

    def gaps(self, reading: Reading) -> list[Gap]:
        """Each is pointed out until the user has been through the import of these headers once."""
        return list(gaps_in(reading, self.sources)) if self.has_new_headers() else []

    def fill(self, name: str, text: str) -> None:
        """Takes `text` for the empty cells of our column `name`. Raises InputError."""
        sheet, column = fill_column(name)
        for source in self.sources:
            if source.layout and sheet in (source.layout.name, DEPOTS.name):
                source.fills[column.header] = text

    def keep(self, name: str) -> None:
        """Plans the skipped rows that have this id, or this number as in `row 7`. Raises InputError."""
        rows = [(source, row) for source in self.sources for row in skipping.rows_called(source, name)]
        if not rows:
            raise InputError(Message("keep.no-such-row", "No skipped row is called '{name}'.", name=name))
        for source, number in rows:
            skipping.take_back(source, number)

    def rows_of(self, source: Source) -> dict[int, int]:
        """The numbers of the chosen day's rows, by their places in the region."""
        numbers = source.region.row_numbers
        return {place: numbers[place] for place in days.chosen_rows(source, self.only, self.sources)}

    def table_of(self, source: Source, skipped: Collection[int] | None = None) -> Table:
        """The chosen day's rows, with the doubts settled that other days and other columns can settle."""
        gone = {
            *(skipping.reasons_to_skip(source) if skipped is None else skipped),
            *source.region.broken_rows,
        }
        table = source.table(place for place, number in self.rows_of(source).items() if number not in gone)
        for place, column in enumerate(table.columns):
            while column.target and (doubt := table.notation_of(column)[1]):
                known = [*source.readings(place), *source.usual_readings.get(header_key(column.header), [])]
                known += () if source.is_ours else source.shared_readings(column, doubt)
                reading = next((each for each in known if each in doubt.readings), "")
                if not reading or answered(column.notation, reading) == column.notation:
                    break
                column.notation = answered(column.notation, reading)
        return table

    def draft(self, on_map: bool = True, progress: Progress = silent) -> Reading:
        """The day as things stand, with everything that is wrong or doubtful in it."""
        sources, questions = self.sources, list(self.questions())
        if self.is_for_list:
            return self._draft_list(questions)
        said = [
            *remarks.remarks(self.gathered, sources),
            *(each.finding for each in questions if each.is_offer),
        ]
        refusals = list(remarks.refusals(self.gathered, sources, self.only))
        if refusals := refusals + [each.finding for each in questions if not each.is_offer]:
            return Reading(problems=refusals, warnings=said)
        progress(_READING_CELLS, 0.2)
        reading, town_doubts, joiner = self._read(sources)
        reading.warnings[:0] = said
        is_stored_day = all(each.is_ours for each in sources if each.layout is CUSTOMERS)
        set_rough_legs(reading, town_doubts, is_stored_day and not joiner.customers)
        if on_map and not reading.problems:
            put_on_map(reading, progress)
        progress(_CHECKING, 0.8)
        reading.warnings += town_warnings(reading, town_doubts)
        reading.problems += self._broken_rows()
        reading.check()
        joiner.report(reading)
        for source in sources:
            remarks.condense(reading, source)
        condense_starts(reading)
        return reading

    def listing(self) -> Listing:
        """The customers in the files, as things stand."""
        tables, notes = [], list[Finding]()
        for source in self.gathered.holding(CUSTOMER_TABLE):
            tables.append(table := self.table_of(source))
            notes += (each for each in prepare(source, table) if not is_telling_note(each))
        listing = read_listing(tables, self._curves() if tables else {}, self.gathered.exported)
        listing.warnings[:0] = notes
        return listing

    def source_at(self, finding: Finding) -> Source | None:
        return next((source for source in self.sources if source.grid.holds(finding)), None)

    def has_new_headers(self) -> bool:
        used = [source for source in self.gathered.sources if source.layout]
        is_known = all(source.is_ours or source.is_confirmed for source in used)
        wanted = self.gathered.holding(CUSTOMER_TABLE if self.is_for_list else CUSTOMERS)
        return bool(self.gathered.sources) and not (is_known and wanted)

    def settings(self) -> Settings:
        tables = [self.table_of(source) for source in self.sources if source.layout is SETTING_ROWS]
        settings = assemble(tables, {}).day.settings
        told = self.finish_in_window
        return settings if told is None else replace(settings, finish_in_window=told)

    def add_fleet(self, grids: Iterable[Grid]) -> None:
        """Adds sheets that came later. Orders among them are passed over."""
        for grid in grids:
            source = recognise(grid, {})
            if source.layout is CUSTOMERS and not source.is_ours and could_be_depots(source):
                source.take_as(DEPOTS)
            if source.layout is SETTING_ROWS:
                self.gathered.remembered = [
                    source,
                    *(s for s in self.gathered.remembered if s.layout is not SETTING_ROWS),
                ]
            elif source.layout in (VEHICLES, DEPOTS, CURVES, ZONES, TRAFFIC):
                self.gathered.sources.append(source)
        pair_columns(self.sources)

    def remember_mappings(self) -> None:
        for source in self.gathered.sources:
            is_used = not (self.is_for_list and source.layout is not CUSTOMER_TABLE)
            if is_used and not source.is_ours and source.region.row_numbers:
                memory.remember_mapping(source)

    def _draft_list(self, questions: list[Question]) -> Reading:
        """No day, but all that is wrong or doubtful in the customer lists."""
        said = [*remarks.remarks(self.gathered, ()), *(each.finding for each in questions if each.is_offer)]
        if refusals := [each.finding for each in questions if not each.is_offer]:
            return Reading(problems=refusals, warnings=said)
        listing = self.listing()
        reading = Reading(
            problems=[*listing.problems, *self._broken_rows()], warnings=said + listing.warnings
        )
        reading.rows[CUSTOMER_TABLE.name] = list(listing.rows.values())
        if not (listing.listed.customers or reading.problems) and self.gathered.sources:
            message = Message("import.no-customers", "There is no list of customers here.")
            reading.problems.append(self.gathered.sources[0].finding(message))
        return reading

    def _curves(self) -> Mapping[str, Curve]:
        return assemble(
            [self.table_of(each) for each in self.sources if each.layout is CURVES], {}
        ).day.curves

    def _dated_settings(self, sources: list[Source]) -> tuple[Settings, list[Finding]]:
        settings = self.settings()
        date, doubts = self.date or settings.date, list[Finding]()
        for source in (each for each in sources if each.layout is CUSTOMERS and not each.is_ours):
            if not date:
                date, doubts = delivery_date(source, self.rows_of(source), self.month_first)
        return replace(settings, date=date), doubts

    def _read(self, sources: list[Source]) -> tuple[Reading, TownDoubts, Joiner]:
        sources = [source for source in sources if source.layout is not CUSTOMER_TABLE]
        tables, others = {}, []
        skipped: list[skipping.Batch] = []
        of_other_days: list[skipping.Batch] = []
        for source in sources:
            rows, reasons = self.rows_of(source), skipping.reasons_to_skip(source)
            tables[source] = table = self.table_of(source, reasons)
            today = {place: reasons[number] for place, number in rows.items() if number in reasons}
            skipped.append(skipping.Batch.of(source, today, table))
            of_other_days += skipping.other_days(source, self.only, rows, table)
            if source.layout is CUSTOMERS and (count := len(source.region.row_numbers) - len(rows)):
                others.append(remarks.other_days(source, count))
            # The columns that tell the day have been of use.
            telling = {*self.only, *(header_key(each.header) for each in days.day_columns(source))}
            table.columns = [e for e in table.columns if e.target or header_key(e.header) not in telling]
        settings, date_doubts = self._dated_settings(sources)
        joiner = Joiner(self.listing(), self._store, settings, self._curves())
        batches = [each for each in (*skipped, *of_other_days) if each.reasons]
        spares = [{each.source: each.table} for each in batches]
        reading, town_doubts, unplanned = read_tables(
            tables, self.gathered.travel_grids, settings, spares, joiner
        )
        read = dict(zip(batches, unplanned, strict=True))
        listed = [
            row
            for each in skipped
            for row in (*each.rows(read.get(each)), *skipping.passed_over(each.source))
        ]
        reading.warnings += [*others, *map(skipping.as_finding, listed)]
        listed += [row for each in of_other_days for row in each.rows(read[each])]
        reading.standing = self.gathered.standing
        reading.warnings += date_doubts
        settings = replace(settings, now=reading.day.now)  # Only the whole day tells which night it is.
        all_skipped = (*self.gathered.skipped, *listed)
        day = replace(reading.day, settings=settings, skipped=all_skipped, curves=joiner.curves)
        if not day.customers and any(source.grid.file == STANDING_NAME for source in sources):
            reading.problems.append(remarks.none_due(settings))
        states_fees = any(each.is_ours or each.filling("fee") for each in sources if each.layout is CUSTOMERS)
        reading.day = day if states_fees else with_usual_fee(day)
        return reading, town_doubts, joiner

    def _broken_rows(self) -> Iterator[Finding]:
        for source in self.sources:
            numbers = set(self.rows_of(source).values()) - source.left_out
            yield from (finding for row, finding in source.region.broken_rows.items() if row in numbers)


def lacks_fleet(reading: Reading) -> str:
    """What the day still needs besides its orders, in words, or nothing."""
    if reading.rows[VEHICLES.name]:
        return "" if reading.rows[DEPOTS.name] else Message("lacking.depots", "depots")
    if reading.rows[DEPOTS.name]:
        return Message("lacking.vehicles", "vehicles")
    return Message("lacking.both", "vehicles and no depots")
