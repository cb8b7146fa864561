"""One file may hold several days: on sheets of their own, or told apart by a column."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from core.io.importing.header_parts import meanings_in, readings_of, says_only, words_of
from core.io.importing.item_rows import has_items
from core.io.importing.looks import has_look, sample_of
from core.io.importing.sources import Source, header_key
from core.io.workbook.tables import SourceColumn
from core.notation.cells import Cell, CellError, Notation, as_text
from core.notation.columns import CUSTOMERS
from core.notation.dates import dates_in, from_day_number, names_a_day, split_date
from core.notation.times import parse_time, split_windows, window_ends

SHEET = "sheet"
"""In place of a column: the name of the sheet."""
ALL = "*"

_LONGEST_NIGHT, _LONGEST_LIST_DAYS = 16 * 60, 62
_OF_A_DELIVERY = {
    "delivery",
    "stop",
    "service",
    "route",
    "planned",
    "wanted",
    "due",
    "latest",
    "to",
    "arrival",
}
_OF_A_DAY = _OF_A_DELIVERY | {
    "date",
    "time",
    "window",
    "earliest",
    "from",
    "before",
    "after",
    "pickup",
    "utc",
}


@dataclass(frozen=True)
class DayChoice:
    source: Source
    column: str
    orders: dict[str, int]
    """How many rows each day has."""


def open_choice(sources: Sequence[Source], only: Mapping[str, str]) -> DayChoice | None:
    """The first question about the day that has no answer yet."""
    return next((each for each in _day_choices(sources, only) if header_key(each.column) not in only), None)


def day_columns(source: Source) -> list[SourceColumn]:
    """The unused columns that say which day an order is for. A plain `Date` counts if no other does."""
    ranks = {
        column: _rank_as_day(column) * (column is not document_date(source))
        for column in source.columns
        if column.target is None and source.layout is CUSTOMERS
    }
    best = max(ranks.values(), default=0)
    is_dated = any(has_look(sample_of(each.cells), "dated") for each in source.columns if each.holds_times)
    return [column for column, rank in ranks.items() if rank == best > is_dated][:1]


def document_date(source: Source) -> SourceColumn | None:
    """In a list with prices and no times, a plain `Date` by the number or over items is of the sale."""
    ids = source.filling("id")
    if source.layout is not CUSTOMERS or not ids or any(each.holds_times for each in source.columns):
        return None
    for column in source.columns[source.columns.index(ids) + 1 :][: 3 if has_items(source.columns) else 1]:
        is_plain = says_only(column.header, {"date"}) and has_look(sample_of(column.cells), "date")
        unused = [each for each in source.columns if each.target is None]
        if is_plain and column in unused and (source.filling("value") or any(map(_holds_prices, unused))):
            return column
    return None


def _holds_prices(column: SourceColumn) -> bool:
    sample = sample_of(column.cells)
    is_sum = not meanings_in(column.header).isdisjoint({"money", "total"}) and has_look(sample, "cents")
    return has_look(sample, "money") or is_sum


def _day_choices(sources: Sequence[Source], only: Mapping[str, str]) -> Iterator[DayChoice]:
    """The ways in which the orders fall into days. `only` may have settled some already."""
    lists = [source for source in sources if source.layout is CUSTOMERS]
    for file in dict.fromkeys(source.grid.file for source in lists):
        if len(sheets := [source for source in lists if source.grid.file == file]) > 1:
            sizes = {source.grid.sheet: len(source.region.row_numbers) for source in sheets}
            yield DayChoice(sheets[0], SHEET, sizes)
    for source in lists:
        days = day_columns(source)
        for column in source.columns if not source.is_ours or _has_repeats(source) else ():
            others = {key: value for key, value in only.items() if key != header_key(column.header)}
            if column in days or _may_tell_days(source, column):
                places = chosen_rows(source, others, sources)
                labels = _labels(column)
                orders = Counter(labels[place] for place in places)
                if len(orders.keys() - {""}) > 1 and (
                    column in days or _tells_days(source, column, places, labels)
                ):
                    yield DayChoice(source, column.header, dict(orders))
                    break


def chosen_rows(source: Source, only: Mapping[str, str], sources: Sequence[Source]) -> list[int]:
    """The places in the region of the rows that pass. A table without the column keeps all its rows."""
    places = list(range(len(source.region.row_numbers)))
    for header, value in only.items():
        if value == ALL:
            continue
        if column := source.column(header):
            wanted = {value.strip().casefold(), _date_label(value) or value}
            labels = _labels(column)
            places = [
                place
                for place in places
                if labels[place].casefold() in wanted
                or as_text(column.cells[place]).casefold() in wanted
                or (labels[place] == "" and column.holds_times)
            ]
        elif header == SHEET and header_key(source.grid.sheet) != header_key(value):
            rivals = [each for each in sources if each.grid.file == source.grid.file and each is not source]
            if source.layout is CUSTOMERS and any(each.layout is CUSTOMERS for each in rivals):
                return []
    return places


def rows_by_day(source: Source, only: Mapping[str, str], chosen: Collection[int]) -> dict[str, list[int]]:
    """The places in the region of the rows that were not `chosen`, by the name of their day."""
    columns = [column for header, value in only.items() if value != ALL and (column := source.column(header))]
    others = [place for place in range(len(source.region.row_numbers)) if place not in chosen]
    labels = [_labels(column) for column in columns if others]
    sheet = [source.grid.sheet] if only.get(SHEET, ALL) != ALL and not source.column(SHEET) else []
    found: dict[str, list[int]] = {}
    for place in others:
        name = ", ".join(filter(None, (*sheet, *(each[place] for each in labels))))
        found.setdefault(name, []).append(place)
    return found


def values_of(column: SourceColumn) -> list[str]:
    return list(dict.fromkeys(_labels(column)))


def _rank_as_day(column: SourceColumn) -> int:
    sample = sample_of(column.cells)
    are_dates = has_look(sample, "date") or (has_look(sample, "dated") and has_look(sample, "round"))
    if not are_dates and not _are_days(column.header, sample):
        return 0
    # Dates under no header, or an unknown one, may well be the days of delivery.
    rank = int(are_dates and not meanings_in(column.header) and _lie_close(sample))
    for parts in readings_of(column.header):
        if parts.meanings <= _OF_A_DAY | {"order"} and (are_dates or not parts.unknown):
            is_named = "date" in parts.meanings
            if parts.meanings & _OF_A_DELIVERY and (is_named or are_dates):
                rank = max(rank, 3 if is_named else 2)
            elif is_named and "order" not in parts.meanings and (are_dates or not has_look(sample, "dated")):
                rank = max(rank, 1)  # With odd times of day, a plain `Date` is when the order came in.
    return rank


def _are_days(header: str, sample: tuple[Cell, ...]) -> bool:
    """`Data` and `Tag` are a date and a day only in some languages, so plain numbers under them are none."""
    if (
        {"data", "tag"} & set(words_of(header))
        and has_look(sample, "bare|code")
        and not has_look(sample, "long")
    ):
        return all(re.fullmatch(r"\d\d?[-/.]\d\d?([-/.]\d*)?", as_text(cell)) for cell in sample)
    return 2 * sum(map(names_a_day, sample)) > len(sample)


def _lie_close(sample: tuple[Cell, ...]) -> bool:
    dates = [date for date in dates_in(sample)[0] if date]
    return bool(dates) and (max(dates) - min(dates)).days <= _LONGEST_LIST_DAYS


def _may_tell_days(source: Source, column: SourceColumn) -> bool:
    if column.target is None:
        return any({"route"} <= parts.meanings <= {"route", "id"} for parts in readings_of(column.header))
    return column is (source.filling("earliest") or source.filling("latest"))


def _tells_days(source: Source, column: SourceColumn, places: list[int], labels: list[str]) -> bool:
    if column.target is not None:
        return _span([_start(column, column.cells[place]) for place in places]) > _LONGEST_NIGHT
    ids = source.filling("id")
    in_groups = {(labels[place], ids.cells[place]) for place in places} if ids else set()
    return len(in_groups) > len({name for _, name in in_groups})


def _has_repeats(source: Source) -> bool:
    ids = source.filling("id")
    return ids is not None and len(set(ids.cells)) < len(ids.cells)


def _labels(column: SourceColumn) -> list[str]:
    """Each cell as the name of a day: its date, if it has one."""
    distinct = list(dict.fromkeys(column.cells))
    dates, _ = dates_in([_start(column, cell) for cell in distinct])
    undated = "" if column.holds_times and any(dates) else None
    names = {
        cell: str(date) if date else as_text(cell) if undated is None else undated
        for cell, date in zip(distinct, dates, strict=True)
    }
    return [names[cell] for cell in column.cells]


def _date_label(value: str) -> str:
    return str(split_date(value)[0] or "")


def _start(column: SourceColumn, cell: Cell) -> Cell:
    if column.target and column.target.kind.name == "window":
        try:
            start, end = window_ends(split_windows(cell)[0])
        except CellError:
            return ""
        return start or end
    return cell if column.target or "date" not in meanings_in(column.header) else from_day_number(cell)


def _span(cells: list[Cell]) -> float:
    """The minutes from the first dated time to the last, if they are on different dates."""
    distinct = list(dict.fromkeys(cells))
    dates, month_first = dates_in(distinct)
    known: set[dt.date] = set(filter(None, dates))
    times = []
    for cell, date in zip(distinct, dates, strict=True):
        if date and len(known) > 1:
            try:
                time = parse_time(cell, Notation(month_first=month_first, zone="local"))
            except CellError:
                continue
            times.append((date - min(known)).days * 24 * 60 + time)
    return max(times) - min(times) if times else 0.0
