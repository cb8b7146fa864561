"""The columns of the customer list. Its workbook, the preview of an update and the forms share them."""

import datetime as dt
import re
from dataclasses import replace

from core.model.messages import Message
from core.notation import columns
from core.notation.cells import Cell, CellError, Notation, as_text, folded, format_words, parse_words, quoted
from core.notation.column_types import (
    COUNT,
    DATE,
    DURATION,
    MONEY,
    NUMBER,
    YES_NO,
    Column,
    Kind,
    Layout,
)
from core.notation.numbers import format_number, known_unit, refuse_ambiguous
from core.store.records import PRECISIONS, WEEKDAY_HOURS_FIELDS, Alias
from core.store.weekdays import SHORT_NAMES, format_hours, format_weekdays, parse_hours, parse_weekdays


def _parse_precision(cell: Cell, _: Notation) -> str:
    if (word := folded(as_text(cell))) not in PRECISIONS:
        message = Message(
            "cell.not-a-precision", "{cell} must be rough, given or corrected.", cell=quoted(cell)
        )
        raise CellError(message)
    return word


def _parse_dates(cell: Cell, notation: Notation) -> frozenset[dt.date]:
    return frozenset(DATE.parse(each, notation) for each in parse_words(cell))


def _parse_loads(cell: Cell, notation: Notation) -> dict[str, float]:
    loads = {}
    for part in re.split(r";|,(?!\d)", as_text(cell)):
        match = re.fullmatch(r"\s*(\d[\d.,]*)\s*([^\W\d]\w*(?: [^\W\d]+)*)\s*", part)
        unit = match[2].lower() if match else ""
        if not match or unit in loads:
            message = Message(
                "cell.not-loads", "{cell} is no load. Write it like 12 trays, 40 kg.", cell=quoted(cell)
            )
            raise CellError(message)
        refuse_ambiguous(match[1])
        loads[unit if known_unit(unit) == unit else match[2]] = NUMBER.parse(match[1], notation)
    return loads


def _format_loads(loads: dict[str, float]) -> str:
    return ", ".join(f"{format_number(amount)} {unit}" for unit, amount in loads.items())


OPENING_HOURS = Kind("text", parse_hours, format_hours)
WEEKDAYS = Kind("text", parse_weekdays, format_weekdays)
DATES = Kind("text", _parse_dates, lambda dates: ", ".join(map(str, sorted(dates))))

ACCOUNT = Column("customer", "account", help="The account code.")
_OWNER = replace(ACCOUNT, mandatory=True)
_ORDER = columns.CUSTOMERS
_NAME_AND_ADDRESS = tuple(_ORDER[header] for header in ("name", "address", "postcode", "town"))

CUSTOMER_LIST = Layout(
    "Customer list",
    (
        ACCOUNT,
        *_NAME_AND_ADDRESS,
        _ORDER["latitude"],
        _ORDER["longitude"],
        Column("position", "precision", Kind("text", _parse_precision, str)),
        Column("contact", "contact"),
        _ORDER["phone"],
        _ORDER["email"],
        _ORDER["notes"],
        Column("opening hours", "hours", OPENING_HOURS, None, "Like 08:00-12:00, 14:00-17:00."),
        *(
            Column(f"hours {name}", field, OPENING_HOURS, None, "Other hours on this day, or closed.")
            for name, field in zip(SHORT_NAMES, WEEKDAY_HOURS_FIELDS, strict=True)
        ),
        Column("delivery days", "delivery_days", WEEKDAYS, frozenset()),
        replace(_ORDER["service min"], blank=None),
        replace(_ORDER["stop min"], blank=None),
        _ORDER["needs"],
        Column("usual vehicle", "usual_vehicle", help="A vehicle or a driver."),
        _ORDER["max extension min"],
        _ORDER["rate per hour"],
    ),
)
STANDING_ORDERS = Layout(
    "Standing orders",
    (
        Column("id", "id"),
        _OWNER,
        Column("days", "days", WEEKDAYS, mandatory=True),
        Column("load", "loads", NUMBER, None, least=0, unit=""),
        Column("every weeks", "every_weeks", COUNT, 1, "2 is every second week.", 1, most=52),
        Column("first date", "first_date", DATE, None),
        Column("last date", "last_date", DATE, None),
        Column("skipped", "skipped", DATES, frozenset()),
        Column("hours", "hours", OPENING_HOURS, None, "In place of the customer's opening hours."),
        Column("value", "value", MONEY, None),
        _ORDER["notes"],
    ),
)
FORMER_CODES = Column(
    "former codes",
    "aliases",
    Kind(
        "text",
        lambda cell, _: tuple(map(Alias, sorted(parse_words(cell)))),
        lambda aliases: format_words(each.account for each in aliases),
    ),
    (),
)
LOADS = Column("load", "loads", Kind("text", _parse_loads, _format_loads), {}, "Like 12 trays, 40 kg.")
"""All of a standing order's loads, as they are typed."""
CUSTOMER_CURVES = Layout("Curves", (_OWNER, *columns.CURVES.columns))
ALIASES = Layout(
    "Former codes", (_OWNER, Column("former code", "former", mandatory=True), *_NAME_AND_ADDRESS)
)
ANSWERS = Layout(
    "Answers",
    (
        ACCOUNT,
        Column("name and place", "identity", mandatory=True),
        Column("date", "date", DATE, mandatory=True),
        Column("order", "order_id"),
        Column("accepted", "accepted", YES_NO, mandatory=True),
        Column("extension min", "extension", DURATION, 0.0, least=0),
        Column("advance min", "advance", DURATION, 0.0, least=0),
        Column("discount", "discount", MONEY, 0.0, least=0),
        Column("currency", "currency"),
    ),
)
