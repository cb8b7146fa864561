"""The columns that another firm's customer list may have."""

from dataclasses import replace

from core.io.importing.extra_columns import column_of
from core.model.messages import Message
from core.notation.cells import TYPED, Cell, Notation, as_text, yes_or_no
from core.notation.column_types import NUMBER, TIME, YES_NO, Column, Kind, Layout
from core.notation.columns import CUSTOMERS, LAYOUTS
from core.store.columns import CUSTOMER_LIST, OPENING_HOURS, WEEKDAYS
from core.store.records import CLOSED, Hours
from core.store.weekdays import SHORT_NAMES, format_hours, parse_hours, parse_weekly_hours

DAY_GROUPS = {name: frozenset({day}) for day, name in enumerate(SHORT_NAMES)} | {
    "Mon-Fri": frozenset(range(5)),
    "Sat-Sun": frozenset({5, 6}),
}
"""The days that a column can be about, by their name in our header."""
OF_EACH_ORDER = ("priority", "fee", "barred vehicles", "max advance min", "accept percent")
"""A table beside the orders gives them these too, though the stored list does not hold them."""

_AS_IN_ORDERS = (
    *("name", "first name", "last name", "latitude", "longitude", "address", "postcode", "town"),
    *("phone", "email", "notes", "opening hours", "opens", "closes", "opening hours 2", "opens 2"),
    *("closes 2", "closed", "closed from", "closed to", "window", "earliest", "latest", "window 2"),
    *("earliest 2", "latest 2", "needs", "max extension min", "rate per hour", "curve", *OF_EACH_ORDER),
    *("coordinates", "longitude, latitude", "house number", "state", "country"),
)


def _parse_days_hours(cell: Cell, _: Notation) -> Hours:
    return CLOSED if yes_or_no(cell) is False else parse_hours(cell, TYPED)


def _format_week(week: dict[str, Hours]) -> str:
    days = (f"{name.partition('_')[2].title()} {format_hours(hours)}" for name, hours in week.items())
    return "; ".join(map(str.strip, days))


_WEEK = Kind("text", lambda cell, _: parse_weekly_hours(cell, TYPED), _format_week)
_DAYS_HOURS = Kind("text", _parse_days_hours, OPENING_HOURS.format)
_RAW = Kind("text", lambda cell, _: as_text(cell), as_text)

CUSTOMER_TABLE = Layout(
    "Customer list",
    (
        *(CUSTOMER_LIST[header] for header in ("customer", "contact", "service min", "stop min")),
        *filter(None, (column_of(CUSTOMERS, header) for header in _AS_IN_ORDERS)),
        Column("weekly hours", "week", _WEEK, None, Message("role.week", "Like Mon-Fri 8-17; Sat 9-12.")),
        CUSTOMER_LIST["delivery days"],
        Column("closed days", "closed_days", WEEKDAYS, frozenset()),
        CUSTOMER_LIST["usual vehicle"],
        Column("standing order", "standing", _RAW, "", Message("role.standing", "Like 12 trays, Mon, Thu.")),
        Column("standing days", "standing_days", WEEKDAYS, frozenset()),
        Column("standing", "standing_loads", NUMBER, None, least=0, unit=""),
        *(
            replace(column, header=f"{column.header} {days}", field=f"{column.field}_{days}")
            for column in (
                Column("hours", "hours", _DAYS_HOURS, None),
                Column("opens", "opens", TIME, None),
                Column("closes", "closes", TIME, None),
                Column("delivery", "delivery", YES_NO, False),
                Column("standing order", "standing", _RAW),
            )
            for days in DAY_GROUPS
        ),
    ),
)
IMPORTED = LAYOUTS | {CUSTOMER_TABLE.name: CUSTOMER_TABLE}
"""All that a sheet can be taken for, by name."""
