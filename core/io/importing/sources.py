"""A sheet of the user's, with what it is taken to hold and what each of its columns is taken to be."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import PurePath

from core.io.formats.grids import Grid
from core.io.importing.casting import Casting, cast, filled_by, filling
from core.io.importing.extra_columns import PLACE, SIFTING
from core.io.importing.filler_rows import pass_over_filler_rows
from core.io.importing.header_parts import meanings_in, words_of
from core.io.importing.headers import OF_THE_SALE, OUR_OWN, best_match, fitting
from core.io.importing.list_columns import settle_list_columns, settle_weekly_columns
from core.io.importing.list_layout import CUSTOMER_TABLE
from core.io.importing.looks import has_look, sample_of
from core.io.importing.mapping import assign, column_named, is_meant_for, is_unused, obey
from core.io.importing.neighbours import settle_neighbours
from core.io.importing.regions import Region, find_region
from core.io.importing.roles import NOUNS
from core.io.importing.unit_columns import name_typed_amounts
from core.io.importing.unnamed_columns import name_by_looks
from core.io.workbook.tables import Row, SourceColumn, Table
from core.model.errors import Finding
from core.notation.cells import Notation, as_text, folded
from core.notation.columns import (
    BARRED,
    CURVES,
    CUSTOMERS,
    DEPOTS,
    LAYOUTS,
    SETTING_ROWS,
    TRAFFIC,
    VEHICLES,
    Column,
    Layout,
)
from core.notation.inference import Doubt
from core.notation.numbers import decimal_evidence
from core.notation.times import IN_DAYTIME
from core.notation.vocabulary import english_words

RECOGNISED = (CUSTOMERS, VEHICLES, DEPOTS, BARRED, CURVES, TRAFFIC, SETTING_ROWS)
"""What a table can be told to be by its content. Our other sheets go by their names."""

_BY_NAME = {folded(name): layout for name, layout in LAYOUTS.items()}
_OF_ANY_LIST = {*SIFTING, *OF_THE_SALE, "assigned"}


@dataclass(eq=False)
class Source:
    grid: Grid
    region: Region
    layout: Layout | None = None
    """None if the sheet is not used."""
    is_ours: bool = False
    """It has the name of one of our sheets, and mostly our headers, with no synonym among the rest."""
    is_confirmed: bool = False
    """The user has seen these headers before."""
    told: set[str] = field(default_factory=set)
    """The keys of the headers that the user has spoken of. Nothing is asked about their roles."""
    casting: Casting = field(default_factory=Casting)
    left_out: set[int] = field(default_factory=set)
    taken_back: set[int] = field(default_factory=set)
    """The rows that are planned whatever they say."""
    fills: dict[str, str] = field(default_factory=dict)
    """What to take for empty cells, by our header."""
    usual_readings: dict[str, list[str]] = field(default_factory=dict)
    """By header, how the column was written on earlier days."""

    @property
    def columns(self) -> list[SourceColumn]:
        return self.region.columns

    def column(self, header: str) -> SourceColumn | None:
        wanted = header_key(header)
        return next((column for column in self.columns if wanted in self._keys_of(column)), None)

    def _keys_of(self, column: SourceColumn) -> list[str]:
        """Where two sheets share a header, `orders.csv: Weight` names the column of one."""
        titles = filter(None, (self.grid.sheet, PurePath(self.grid.file).name))
        return [*(header_key(f"{title}: {column.header}") for title in titles), header_key(column.header)]

    def filling(self, name: str) -> SourceColumn | None:
        """The column that fills the record's field `name`."""
        return next(iter(filling(self.columns, name)), None)

    def place_columns(self) -> list[SourceColumn]:
        return filling(self.columns, "latitude", "longitude", "town", "address", "postcode")

    def is_told(self, column: SourceColumn) -> bool:
        return header_key(column.header) in self.told

    def unexplained(self) -> list[SourceColumn]:
        return [each for each in self.columns if not (each.target or self.is_told(each) or each.is_empty)]

    def holds(self, row: Row) -> bool:
        return (row.table.file, row.table.sheet) == (self.grid.file, self.grid.sheet)

    def finding(self, message: str, row: int | None = None, column: str = "") -> Finding:
        return Finding(message, self.grid.file, self.grid.sheet, row, column)

    def table(self, places: Iterable[int]) -> Table:
        """A copy of the rows at these places in the region."""
        assert self.layout
        places, region = list(places), self.region
        columns = [replace(column, cells=[column.cells[n] for n in places]) for column in self.columns]
        numbers = [region.row_numbers[n] for n in places]
        return Table(self.layout, self.grid.file, self.grid.sheet, region.header_row, numbers, columns)

    def readings(self, place: int) -> list[str]:
        """What is known about how the column at `place` is written, from all its rows."""
        rows = enumerate(self.region.row_numbers)
        whole = self.table(each for each, number in rows if number not in self.region.broken_rows)
        notation, _ = whole.notation_of(whole.columns[place])
        return [reading for reading in (notation.unit, notation.decimal) if reading]

    def shared_readings(self, column: SourceColumn, doubt: Doubt) -> Iterator[str]:
        """What the other columns show of the list's habits: its clock, its decimal mark, and its seconds."""
        if column.holds_times:
            words = [word for each in self.columns for word in words_of(each.header)]
            is_english = 2 * sum(word in english_words() for word in words) >= len(words)
            # Only in English is `5:30` written for the afternoon.
            if (
                not is_english
                and self.region.has_header
                and re.match(r"[4-6][:.]\d\d", as_text(doubt.example))
            ):
                yield from doubt.readings[:1] if doubt.readings[-1] in IN_DAYTIME else ()
            return
        points = filling(self.columns, "latitude", "longitude")  # Written with a point in any language.
        samples = [sample_of(each.cells) for each in self.columns if not (each.holds_times or each in points)]
        amounts = (each for each in samples if has_look(each, "cents") and not has_look(each, "degrees"))
        if len(marks := decimal_evidence(cell for sample in amounts for cell in sample)[0]) == 1:
            yield from marks
        times = (place for place, column in enumerate(self.columns) if column.holds_times)
        yield from ("seconds",) if any("seconds" in self.readings(place) for place in times) else ()

    def take_as(self, layout: Layout | None, instructions: Mapping[str, str] | None = None) -> None:
        """Matches the columns afresh. `instructions`, by `header_key`, go before what the headers suggest."""
        self.layout, self.told, self.casting = layout, set(), Casting()
        for column in self.columns:
            column.target, column.notation = None, Notation()
        if layout is None:
            return
        given = instructions or {}
        for column in self.columns:
            instruction = next((given[key] for key in self._keys_of(column) if key in given), None)
            if instruction is not None and is_meant_for(layout, instruction):
                self.told.add(header_key(column.header))
                if not is_unused(instruction) and (target := column_named(layout, instruction)):
                    obey(column, target, instruction)
        free = [column for column in self.columns if not self.is_told(column)]
        has_header = self.region.has_header
        is_list = layout is CUSTOMER_TABLE
        free = settle_weekly_columns(free) if is_list else free
        if has_header:
            is_ours = folded(self.grid.sheet) in _BY_NAME and not is_list
            self.casting = cast(layout, self.columns, free, is_ours)
            name_typed_amounts(layout, self.columns, free)
        if has_header and layout is CUSTOMERS:
            self.casting.half_known += settle_neighbours(self.columns, free)
        if is_list:
            self.casting.half_known += settle_list_columns(self.columns, free)
        self.casting.half_known += name_by_looks(layout, self.columns, free, has_header)

    def reassign(self, column: SourceColumn, target: Column | None) -> None:
        """Let `column` fill `target`, in place of any column that did."""
        for other in self.columns if target else ():
            if target and other.target and set(filled_by(other.target)) & set(filled_by(target)):
                assign(other, None)
                self.told.add(header_key(other.header))
        assign(column, target)
        self.told.add(header_key(column.header))

    def tell(self, instructions: Mapping[SourceColumn, str]) -> None:
        assert self.layout
        for column, instruction in instructions.items():
            target = None if is_unused(instruction) else column_named(self.layout, instruction)
            if target != column.target:
                self.reassign(column, target)
            if target:
                obey(column, target, instruction)
            self.told.add(header_key(column.header))


def header_key(header: str) -> str:
    return folded(header) or header.strip()


def recognise(grid: Grid, instructions: Mapping[str, str]) -> Source:
    named = _BY_NAME.get(folded(grid.sheet))
    source = Source(grid, find_region(grid, instructions, is_ours=named is not None))
    if named:
        found = [best_match(named, each.header, each.cells, is_ours=True) for each in source.columns]
        ranks = [each.rank for each in found if each and each.column.field not in SIFTING]
        unmatched = (column for column, match in zip(source.columns, found, strict=True) if not match)
        is_doubtful = any(fitting(named, each.header, each.cells, is_ours=True) for each in unmatched)
        fields = {each.column.field for each in found if each}
        is_doubtful |= "account" in fields and "id" not in fields
        source.is_ours = set(ranks) <= {OUR_OWN} and 2 * len(ranks) >= len(found) and not is_doubtful
        if not source.is_ours:
            source.region = find_region(grid, instructions)
    source.take_as(named or (None if grid.hidden else _likeliest(source, instructions)), instructions)
    if source.layout in (CUSTOMERS, VEHICLES, DEPOTS) and pass_over_filler_rows(source.region):
        source.take_as(source.layout, instructions)
    return source


def could_be_depots(source: Source) -> bool:
    """Its columns say where its rows are and when they are open, and nothing else."""
    targets = (each.target for each in source.columns if each.target and each.target.field != "account")
    return all(DEPOTS.column(target.header) for target in targets)


def _name_meanings(grid: Grid) -> frozenset[str]:
    return meanings_in(grid.sheet) | meanings_in(PurePath(grid.file).stem)


def _likeliest(source: Source, instructions: Mapping[str, str]) -> Layout | None:
    scores = {layout: _score(source, layout, instructions) for layout in RECOGNISED}
    best = max(scores, key=lambda layout: scores[layout])
    return best if scores[best] >= 2 else None


def _score(source: Source, layout: Layout, instructions: Mapping[str, str]) -> float:
    source.take_as(layout, instructions)
    used = [column for column in source.columns if column.target]
    targets = [*(each.target for each in used if each.target), *(target for target, _ in source.casting.ties)]
    fields = {name for target in targets for name in target.field.split()} - _OF_ANY_LIST
    nouns = NOUNS.get(layout, set())
    is_named = bool(nouns & _name_meanings(source.grid))
    is_headed = any(nouns & meanings_in(column.header) for column in used)
    if layout is DEPOTS and not (is_named or is_headed):
        fields -= {"opens", "closes"}  # Orders have hours too.
    if layout is VEHICLES:
        # Whatever lies at a bare address or point is more likely a stop.
        bare = (each for each in used if not meanings_in(each.header) & {"from", "depot", "departure"})
        starts = filling(bare, "latitude", "longitude", *(f"start_{name}" for name in PLACE))
        fields -= {name for each in starts if each.target for name in each.target.field.split()}
    if layout in (CUSTOMERS, VEHICLES, DEPOTS):
        is_nowhere = layout is not VEHICLES and not source.place_columns()
        return max(min(len(fields), 2), len(fields) - is_nowhere) + 0.75 * is_named + 0.5 * is_headed
    if any(column.mandatory and column.field not in fields for column in layout.columns):
        return 0
    if layout is not BARRED:
        return len(fields) + 0.5 if len(fields) > 1 and not source.column("id") else 0
    # Pairs could as well be the allowed ones, so something must say that they are barred.
    is_told = any(map(source.is_told, used)) and len(source.columns) < 6
    return 3.5 if is_named or is_headed or is_told else 0
