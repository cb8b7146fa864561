"""Columns of orders whose role depends on the columns beside them."""

import re

from core.io.importing.casting import differs_by_row, filled_by, filling
from core.io.importing.extra_columns import PLACE, column_of
from core.io.importing.header_parts import meanings_in, says_only, words_of
from core.io.importing.headers import fitting
from core.io.importing.item_rows import has_items
from core.io.importing.looks import has_look, sample_of
from core.io.importing.mapping import assign
from core.io.workbook.tables import SourceColumn
from core.notation.cells import as_text
from core.notation.columns import CUSTOMERS
from core.notation.numbers import decimal_evidence

_SHORT_DATE = re.compile(r"\d\d?/\d\d?|\d\d-\d\d")
_PAST_MIDNIGHT = re.compile(r"2[5-9]|[3-9]\d|\d{3}")
_ENDS = (["earliest", "latest"], ["opens", "closes"])


def settle_neighbours(columns: list[SourceColumn], free: list[SourceColumn]) -> list[SourceColumn]:
    """Changes only the `free` columns, which the user has not spoken of. Returns those it has guessed at."""
    of_times = (_service_seconds, _short_dates, _sums_due, _ready_times, _after, _window_ends)
    of_accounts = (_accounts, _accounts_in_letters)
    for settle in (_pickup_places, *of_times, _bare_delivery, _companies, _names, *of_accounts, _values):
        settle(columns, free)
    _vehicle_counts(free)
    return _unknown_ends(columns, free)


def _pickup_places(columns: list[SourceColumn], free: list[SourceColumn]) -> None:
    """Pickups alone are the stops of a collection round. The same pickup on every row is the depot."""
    pickups = [each for each in free if each.target and each.target.field.startswith("pickup_")]
    where = filling(pickups, *(f"pickup_{name}" for name in PLACE))
    is_round = where and not filling(columns, *PLACE)
    for column in pickups if is_round or not differs_by_row(where) else ():
        assert column.target
        own = CUSTOMERS[column.target.header.removeprefix("pickup ")]
        is_free = is_round and not filling(columns, *(name for name, _ in filled_by(own)))
        assign(column, own if is_free else None)


def _ready_times(columns: list[SourceColumn], free: list[SourceColumn]) -> None:
    """`Ready time` opens the window that `Due date` closes. Beside a whole window, it is about the goods."""
    for column in free:
        options = {each.column.field for each in fitting(CUSTOMERS, column.header, column.cells)}
        if column.target or not {"ready", "earliest"} <= options or filling(columns, "ready"):
            continue
        if filling(columns, "earliest", "opens") or column.header.lower() == "ready":
            assign(column, CUSTOMERS["ready"])
        elif any("due" in meanings_in(each.header) for each in filling(columns, "latest")):
            assign(column, CUSTOMERS["earliest"])


def _after(columns: list[SourceColumn], free: list[SourceColumn]) -> None:
    """Beside `Before`, `After` opens the window, and names no other order."""
    is_closed = any("before" in meanings_in(each.header) for each in filling(columns, "latest"))
    for column in filling(free, "after") if is_closed and not filling(columns, "earliest") else ():
        if meanings_in(column.header) == {"after"}:
            assign(column, CUSTOMERS["earliest"])


def _window_ends(columns: list[SourceColumn], free: list[SourceColumn]) -> None:
    """`TW 1` and `TW 2`, with one time in each cell, are the two ends of one window."""
    ends = [each for each in free if each.target in (CUSTOMERS["window"], CUSTOMERS["window 2"])]
    if len(ends) == 2 and not any(each.is_empty or has_look(sample_of(each.cells), "range") for each in ends):
        for column in ends:
            assign(column, CUSTOMERS["earliest" if column.target == CUSTOMERS["window"] else "latest"])


def _bare_delivery(columns: list[SourceColumn], free: list[SourceColumn]) -> None:
    """Beside an amount under `Pickup`, one under `Delivery` is the load."""
    for column in free if filling(columns, "pickups") and not filling(columns, "loads") else ():
        is_bare = meanings_in(column.header) == {"delivery"} and not column.target
        if is_bare and has_look(sample_of(column.cells), "amount"):
            assign(column, CUSTOMERS["load"])


def _companies(columns: list[SourceColumn], free: list[SourceColumn]) -> None:
    """`Delivery address: Company` is no street."""
    for column in filling(free, "address"):
        is_of_company = "company" in meanings_in("".join(words_of(column.header)[-1:]))
        if is_of_company and not has_look(sample_of(column.cells), "street"):
            assign(column, None if filling(columns, "name") else CUSTOMERS["name"])


def _names(columns: list[SourceColumn], free: list[SourceColumn]) -> None:
    """Beside a first name, `Nom` is the last. Beside a person or an item, a description is of the goods."""
    lacking = [each for each in ("first_name", "last_name") if not filling(columns, each)]
    for column in filling(free, "name"):
        if "name" in meanings_in(column.header) and len(lacking) == 1:
            is_personal = says_only(column.header, {"name", "delivery", "customer", "contact", "address"})
            assign(column, column_of(CUSTOMERS, lacking[0]) if is_personal else column.target)
        elif says_only(column.header, {"title"}) and (len(lacking) < 2 or has_items(columns)):
            assign(column, None)


def _service_seconds(columns: list[SourceColumn], free: list[SourceColumn]) -> None:
    """A `Service time` of 300 is a length, and no appointment."""
    for column in free if not filling(columns, "service") else ():
        is_bare = column.target == CUSTOMERS["window"] and has_look(sample_of(column.cells), "bare")
        if is_bare and meanings_in(column.header) & {"service", "unload"}:
            assign(column, CUSTOMERS["service min"])


def _short_dates(columns: list[SourceColumn], free: list[SourceColumn]) -> None:
    """Under `Date`, `15/03` is no window from 15:00 to 03:00."""
    for column in filling(free, "earliest"):
        meanings = meanings_in(column.header)
        is_of_a_day = "date" in meanings and not meanings & {"time", "hour", "window"}
        if is_of_a_day and all(_SHORT_DATE.fullmatch(as_text(cell)) for cell in sample_of(column.cells)):
            assign(column, None)


def _sums_due(columns: list[SourceColumn], free: list[SourceColumn]) -> None:
    """Under `Due`, 120.00 is money owed."""
    for column in filling(free, "latest"):
        sample = sample_of(column.cells)
        is_sum = has_look(sample, "cents") and any(_PAST_MIDNIGHT.match(as_text(each)) for each in sample)
        if is_sum and says_only(column.header, {"due"}) and not filling(columns, "earliest"):
            assign(column, None)


def _vehicle_counts(free: list[SourceColumn]) -> None:
    """Numbers under `num_vehicles` count vehicles, and name none."""
    for column in filling(free, "assigned"):
        if "quantity" in meanings_in(column.header) and has_look(sample_of(column.cells), "bare"):
            assign(column, None)


def _accounts(columns: list[SourceColumn], free: list[SourceColumn]) -> None:
    """Where the best of the customer's numbers serves as the id, a lesser one is not the account."""
    for ids in filling(columns, "id"):
        is_account = any(each.column.field == "account" for each in fitting(CUSTOMERS, ids.header, ids.cells))
        for column in filling(free, "account") if is_account else ():
            assign(column, None)


def _accounts_in_letters(columns: list[SourceColumn], free: list[SourceColumn]) -> None:
    """Beside the name, `MILLBK` under `Account` is a code, though it has no digit."""
    for column in free if filling(columns, "name") else ():
        texts = [as_text(cell) for cell in sample_of(column.cells)]
        are_codes = texts and all(text.isupper() and text.isalnum() and len(text) > 2 for text in texts)
        if are_codes and not (column.target or filling(columns, "account")):
            with_digits = [f"{text}1" for text in texts]
            if any(each.column.field == "account" for each in fitting(CUSTOMERS, column.header, with_digits)):
                assign(column, CUSTOMERS["customer"])


def _values(columns: list[SourceColumn], free: list[SourceColumn]) -> None:
    """Beside items, a bare `Price` may be that of one. Nor is a value like `1.250` worth a question."""
    for column in filling(free, "value"):
        is_of_one = has_items(columns) and says_only(column.header, {"money", "currency", "net", "gross"})
        proven, doubtful = decimal_evidence(column.cells)
        if column.header != "value" and (is_of_one or (doubtful is not None and len(proven) != 1)):
            assign(column, None)


def _unknown_ends(columns: list[SourceColumn], free: list[SourceColumn]) -> list[SourceColumn]:
    """`Slip from` and `Slip to` are the window of a list that has no other times, whatever a slip may be."""
    if any(each.holds_times for each in columns):
        return []
    clocks = [each for each in columns if has_look(sample_of(each.cells), "round|range")]
    if len(clocks) == 2 and all(each in free and not each.target for each in clocks):
        found = [next(iter(fitting(CUSTOMERS, each.header, each.cells)), None) for each in clocks]
        ends = [each.column for each in found if each and each.is_half_known]
        shared = set(words_of(clocks[0].header)) & set(words_of(clocks[1].header))
        if shared and [each.header for each in ends] in _ENDS:
            for column, end in zip(clocks, ends, strict=True):
                assign(column, end)
            return clocks
    return []
