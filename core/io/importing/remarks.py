"""What is said about an import as a whole: why it cannot go on, and how the sheets were taken."""

from collections.abc import Iterator, Mapping, Sequence

from core.io.importing import days, memory
from core.io.importing.casting import filling
from core.io.importing.header_parts import meanings_in
from core.io.importing.joining import STANDING_NAME
from core.io.importing.list_layout import CUSTOMER_TABLE
from core.io.importing.looks import has_look, sample_of
from core.io.importing.rewriting import DATES_ALONE
from core.io.importing.sheet_roles import Gathered
from core.io.importing.sources import Source
from core.io.workbook.assembly import Reading
from core.model.errors import Finding
from core.model.messages import Message, joined, plural
from core.model.records import Settings
from core.notation.columns import BARRED, CUSTOMERS, DEPOTS

LIST_ALONE = Message("import.list-alone", "This is a customer list, and no orders are given.")

_GIVE_A_LIST = Message("import.give-a-list", "Give the customer list with the orders.")
_MOST_LISTED = 15


def refusals(gathered: Gathered, sources: Sequence[Source], only: Mapping[str, str]) -> Iterator[Finding]:
    lists = gathered.holding(CUSTOMERS)
    if not lists and (gathered.holding(CUSTOMER_TABLE) or gathered.exported.customers):
        tables = gathered.holding(CUSTOMER_TABLE)
        yield tables[0].finding(LIST_ALONE) if tables else Finding(LIST_ALONE)
        return
    if not lists:
        files = ", ".join(dict.fromkeys(source.grid.file for source in gathered.sources))
        message = Message("import.no-orders", "There is no list of orders here, and no sheet Customers.")
        yield Finding(message, files)
        return
    for header, value in only.items():
        having = [column for source in sources if (column := source.column(header))]
        if not having and header != days.SHEET:
            message = Message(
                "import.no-column-to-choose",
                "There is no column '{header}' to choose rows by.",
                header=header,
            )
            yield Finding(message)
        elif not any(days.chosen_rows(source, {header: value}, lists) for source in lists):
            message = Message(
                "import.no-such-day",
                "No order has {column} '{value}'. There are: {known}.",
                column=having[0].header if having else header,
                value=value,
                known=_some(days.values_of(having[0]) if having else [source.grid.sheet for source in lists]),
            )
            yield Finding(message, lists[0].grid.file)
    if choice := days.open_choice(sources, only):
        message = Message(
            "import.several-days",
            "The orders are of {count:,} days, by {column}: {days}. Choose one, as with {example}.",
            count=len(choice.orders),
            column=choice.column,
            days=_some(list(choice.orders)),
            example=f'--only "{choice.column}={next(filter(None, choice.orders))}"',
        )
        yield Finding(message, choice.source.grid.file)
    if not any(
        source.region.row_numbers or source.is_ours or source.grid.file == STANDING_NAME for source in lists
    ):
        message = Message("import.header-alone", "There are no orders under the header.")
        yield lists[0].finding(message, lists[0].region.header_row)


def remarks(gathered: Gathered, sources: Sequence[Source]) -> Iterator[Finding]:
    yield from gathered.warnings
    for source in gathered.sources:
        if source.layout:
            yield from _about(source)
            if source.layout is CUSTOMER_TABLE and gathered.holding(CUSTOMERS) and not source.is_confirmed:
                message = Message(
                    "import.taken-as-list", "This is taken for a customer list, and not for orders."
                )
                yield source.finding(message)
        elif len(source.columns) > 1 or not source.grid.sheet:  # A sheet of one column is prose.
            message = Message(
                "import.sheet-unused", "This is not used: it is not taken for orders, vehicles or depots."
            )
            yield source.finding(message)
    if spare := [
        each.layout.name.lower() for each in sources if each.layout and each.grid.file == memory.FLEET_NAME
    ]:
        message = Message(
            "import.remembered-fleet",
            "The {parts:list} are those remembered in {path}.",
            parts=spare,
            path=memory.fleet_path(),
        )
        yield Finding(message)


def other_days(source: Source, count: int) -> Finding:
    message = plural(
        "import.other-days",
        "{n} row is of another day, and is not planned.",
        "{n} rows are of other days, and are not planned.",
        n=count,
    )
    return source.finding(message)


def none_due(settings: Settings) -> Finding:
    message = Message(
        "import.none-due",
        "No orders are given, and no standing order is due on {date}.",
        date=str(settings.date),
    )
    return Finding(message)


def condense(reading: Reading, source: Source) -> None:
    """A list with no places at all gets one finding, and not one for each row."""
    if source.layout in (CUSTOMERS, DEPOTS) and not (reading.travel_grids or source.place_columns()):
        others = [f for f in reading.problems if f.column != "latitude" or not source.grid.holds(f)]
        if len(others) < len(reading.problems):
            message = Message(
                "import.no-places",
                "No column gives coordinates, a town or a postcode, and the day has no travel table.",
            )
            advice = _GIVE_A_LIST if source.filling("account") else ""
            reading.problems = [
                source.finding(joined(message, advice), source.region.header_row or None, "latitude"),
                *others,
            ]


def _about(source: Source) -> Iterator[Finding]:
    yield from map(source.finding, source.grid.notes)
    yield from source.region.warnings
    if source.layout is BARRED and not source.is_ours:
        yield source.finding(
            Message("import.taken-as-barred", "Each row is taken to bar a vehicle from a customer.")
        )
    for column in days.day_columns(source):
        if meanings_in(column.header) & {"time", "window", "to", "latest", "due", "before"}:
            yield source.finding(DATES_ALONE, None, column.header)
    if (written := days.document_date(source)) and len(sample_of(written.cells)) > 1:
        message = Message(
            "import.document-date",
            "This is taken for the day on which each order was written, so all of them are planned together.",
        )
        yield source.finding(message, None, written.header)
    for column in filling(source.columns, "reload_minutes") if source.layout is DEPOTS else ():
        message = Message("import.depot-loading", "This counts between two trips, and not before the first.")
        yield source.finding(message, None, column.header)
    for column in source.casting.half_known:
        if column.target and not source.is_told(column):
            message = Message("import.taken-for", "This is taken for '{ours}'.", ours=column.target.header)
            yield source.finding(message, None, column.header)
    for column in filling(source.columns, "wage") if not source.is_confirmed else ():
        if column.notation.unit == "per-minute":
            yield source.finding(
                Message("import.per-minute", "This is taken for a minute's cost."), None, column.header
            )
    for column in source.columns:
        if column.target and column.target.field == "max_km" and column.notation.unit == "m":
            yield source.finding(Message("import.metres", "This is read in metres."), None, column.header)
        if column.notation.zone == "utc" and has_look(sample_of(column.cells), "timestamp"):
            message = Message(
                "import.timestamps", "These are Unix timestamps, shown on this computer's clock."
            )
            yield source.finding(message, None, column.header)


def _some(values: list[str]) -> str:
    more = ", …" if values[_MOST_LISTED:] else ""
    return ", ".join(value or "(blank)" for value in values[:_MOST_LISTED]) + more
