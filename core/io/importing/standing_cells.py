"""The standing orders that a row of a customer list states."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from core.io.importing.list_columns import unit_named
from core.io.importing.list_layout import DAY_GROUPS
from core.io.workbook.tables import Row
from core.model.errors import Finding, InputError
from core.model.messages import Message
from core.notation.cells import TYPED, CellError, quoted
from core.notation.column_types import DATE, NUMBER
from core.notation.numbers import known_unit, refuse_ambiguous
from core.store.columns import LOADS
from core.store.records import StandingOrder
from core.store.standing_orders import check_standing_order
from core.store.weekdays import parse_weekdays

_CLAUSES = re.compile(r";|,(?!\d)|(?=\b(?:until|from|every)\b)", re.I)
_DATED = re.compile(r"(until|from) (.*\d.*)", re.I)
_WEEKS = re.compile(r"every (second|other|\d+)\w* weeks?|fortnightly", re.I)


def standing_orders_in(row: Row, account: str, problems: list[Finding]) -> Iterator[StandingOrder]:
    """Their ids come from the account, so that importing the list again updates them."""
    values = row.values
    usual_days = values.get("standing_days") or values.get("delivery_days", frozenset())
    given = [("", usual_days), *DAY_GROUPS.items()]
    for name, days in given:
        header = f"standing order {name}".strip()
        text = values.get(f"standing_{name}".rstrip("_"), "")
        loads = {} if name else values.get("standing_loads", {})
        if not (text or loads):
            continue
        column = row.table.source_of(header)
        try:
            fields: dict[str, Any] = {"days": days, "loads": loads} | _parse(
                text, unit_named(column.header) if column else ""
            )
            if any(fields["loads"].values()):
                standing = StandingOrder(id=f"S-{account}-{name}".rstrip("-"), account=account, **fields)
                check_standing_order(standing)
                yield standing
        except CellError as error:
            problems.append(row.finding(error.message, header))
        except InputError as error:
            header = header if text else f"standing {next(iter(loads))}"
            problems.append(row.finding(error.findings[0].message, header))


def _parse(text: str, unit: str) -> dict[str, Any]:
    """`12 trays, Mon and Thu, every second week from 2027-01-04`. Raises CellError."""
    fields: dict[str, Any] = {}
    for clause in filter(None, map(str.strip, _CLAUSES.split(text))):
        if dated := _DATED.fullmatch(clause):
            fields["last_date" if dated[1].lower() == "until" else "first_date"] = DATE.parse(dated[2], TYPED)
        elif weeks := _WEEKS.fullmatch(clause):
            fields["every_weeks"] = max(1, int(weeks[1])) if (weeks[1] or "").isdecimal() else 2
        else:
            loads, days = _loads_and_days(clause, unit)
            fields["loads"] = fields.get("loads", {}) | loads
            if loads and days and "days" in fields:
                raise _unreadable(text)
            if days:
                fields["days"] = fields.get("days", frozenset()) | days
    if text and not fields.get("loads"):
        raise _unreadable(text)
    return fields


def _loads_and_days(clause: str, unit: str) -> tuple[dict[str, float], frozenset[int]]:
    """Either may come first, or stand alone."""
    words = clause.replace(":", " ").split()
    for cut in range(len(words)):
        for load, days in (
            (words[:cut], words[cut:]),
            (words[len(words) - cut :], words[: len(words) - cut]),
        ):
            with suppress(CellError):
                return _loads(" ".join(load), unit), parse_weekdays(" ".join(days))
    try:
        return _loads(clause, unit), frozenset()
    except CellError as error:
        raise _unreadable(clause) from error


def _loads(text: str, unit: str) -> dict[str, float]:
    if re.fullmatch(r"[\d.,]+", text):
        refuse_ambiguous(text)
        return {unit: NUMBER.parse(text, TYPED)}
    return {known_unit(name) or name: amount for name, amount in LOADS.parse(text).items()}


def _unreadable(text: str) -> CellError:
    message = Message(
        "cell.not-a-standing-order",
        "{cell} is no standing order. Write it like 12 trays, Mon and Thu, until 2027-06-30.",
        cell=quoted(text),
    )
    return CellError(message)
