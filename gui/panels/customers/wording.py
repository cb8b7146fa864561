"""Customers and standing orders in the words of the page and its dialogs."""

import datetime as dt
from collections.abc import Iterable

from PySide6.QtCore import QDate, QLocale

from core.notation.goods import amounts_text
from core.store.columns import CUSTOMER_LIST
from core.store.records import POSITION_FIELDS, CustomerRecord, StandingOrder
from core.store.weekdays import EVERY_DAY, weekday_name
from gui.text import heading_of, tr

COLUMN_OF = {column.field: column for column in CUSTOMER_LIST.columns}


def field_texts(customer: CustomerRecord) -> dict[str, str]:
    """Every field by its heading, with the position as one."""
    texts = {}
    for name, column in COLUMN_OF.items():
        if name == "precision":
            texts[tr("Position")] = _position(customer)
        elif name not in POSITION_FIELDS:
            texts[heading(name)] = " ".join(column.format(column.get(customer)).split())
    texts[tr("Curve")] = _curve(customer)
    texts[heading("aliases")] = ", ".join(alias.account for alias in customer.aliases)
    return texts


def heading(field: str) -> str:
    plainer = {
        "account": tr("Account"),
        "aliases": tr("Former codes"),
        "service": tr("Minutes at the stop"),
        "stop_minutes": tr("Minutes to park"),
    }
    return plainer.get(field) or heading_of(COLUMN_OF[field])


def short_weekday(day: int) -> str:
    return weekday_name(day)[:3]


def date_text(date: dt.date) -> str:
    month = QLocale().toString(QDate(date.year, date.month, date.day), "d MMM yyyy")
    return f"{short_weekday(date.weekday())} {month}"


def days_text(days: Iterable[int]) -> str:
    return tr("every day") if set(days) == EVERY_DAY else ", ".join(map(short_weekday, sorted(days)))


def standing_text(standing: StandingOrder) -> str:
    """`12 trays · Mon, Thu · every 2 weeks · until Wed 30 Jun 2027`."""
    parts = (
        amounts_text(standing.loads),
        days_text(standing.days),
        standing.every_weeks > 1 and tr("every {n} weeks").format(n=standing.every_weeks),
        standing.last_date and tr("until {date}").format(date=date_text(standing.last_date)),
    )
    return " · ".join(each for each in parts if each)


def _position(customer: CustomerRecord) -> str:
    words = {"rough": tr("rough"), "given": tr("given"), "corrected": tr("corrected")}
    if customer.latitude is None:
        return ""
    return f"{customer.latitude:.5f}, {customer.longitude:.5f} ({words.get(customer.precision, '')})"


def _curve(customer: CustomerRecord) -> str:
    if customer.curve is None:
        return ""
    name, curve = customer.curve
    steps = (
        tr("{rate:g} from {start:g} min").format(rate=rate, start=start) for start, rate in curve.segments
    )
    return f"{name}: {', '.join(steps)}"
