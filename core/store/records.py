"""What the store holds. `None` and the empty text are blank: nothing is known."""

import datetime as dt
import secrets
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal, NamedTuple

from core.model.curve import Curve

Hours = tuple[tuple[float | None, float | None], ...]
"""Up to three time windows in order, with None for an open end."""
CLOSED: Hours = ()
ANY_TIME: Hours = ((None, None),)

Precision = Literal["", "rough", "given", "corrected"]
PRECISIONS: tuple[Precision, ...] = ("", "rough", "given", "corrected")
"""From the least trusted position to the most."""

ADDRESS_FIELDS = ("address", "postcode", "town")
POSITION_FIELDS = ("latitude", "longitude", "precision")
PRICE_FIELDS = ("rate", "curve")
WEEKDAY_HOURS_FIELDS = tuple(f"hours_{day}" for day in ("mon", "tue", "wed", "thu", "fri", "sat", "sun"))


class NamedCurve(NamedTuple):
    name: str
    curve: Curve


class Alias(NamedTuple):
    """A code, name and address that a customer had before a merge or a new code. Orders still join by it."""

    account: str
    name: str = ""
    address: str = ""
    postcode: str = ""
    town: str = ""


@dataclass(frozen=True, kw_only=True)
class CustomerRecord:
    account: str = ""
    """Blank only in a record that is not in the list yet."""
    name: str = ""
    address: str = ""
    postcode: str = ""
    town: str = ""
    latitude: float | None = None
    longitude: float | None = None
    precision: Precision = ""
    contact: str = ""
    phone: str = ""
    email: str = ""
    notes: str = ""
    hours: Hours | None = None
    """On every weekday that has no hours of its own."""
    hours_mon: Hours | None = None
    hours_tue: Hours | None = None
    hours_wed: Hours | None = None
    hours_thu: Hours | None = None
    hours_fri: Hours | None = None
    hours_sat: Hours | None = None
    hours_sun: Hours | None = None
    delivery_days: frozenset[int] = frozenset()
    """Monday is 0."""
    service: float | None = None
    stop_minutes: float | None = None
    needs: frozenset[str] = frozenset()
    usual_vehicle: str = ""
    max_extension: float | None = None
    rate: float | None = None
    curve: NamedCurve | None = None
    aliases: tuple[Alias, ...] = ()

    @property
    def title(self) -> str:
        return self.name or self.address or self.account

    @property
    def accounts(self) -> list[str]:
        return [self.account, *(alias.account for alias in self.aliases)]

    @property
    def alias(self) -> Alias:
        return Alias(self.account, self.name, self.address, self.postcode, self.town)

    def with_aliases(self, aliases: Iterable[Alias]) -> "CustomerRecord":
        """The last for each code, in any case, and none for its own."""
        by_code = {alias.account.casefold(): alias for alias in aliases}
        by_code.pop(self.account.casefold(), None)
        return replace(self, aliases=tuple(sorted(by_code.values())))

    def hours_on(self, date: dt.date | None) -> Hours | None:
        own: Hours | None = getattr(self, WEEKDAY_HOURS_FIELDS[date.weekday()]) if date else None
        return self.hours if own is None else own

    def values(self, names: tuple[str, ...]) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names}

    def is_blank(self, name: str) -> bool:
        return bool(getattr(self, name) == getattr(BLANK, name))


BLANK = CustomerRecord()
FIELDS = tuple(each.name for each in fields(CustomerRecord))


def _new_standing_id() -> str:
    """Random, so that lists from two computers can be put together."""
    return f"S-{secrets.token_hex(4).upper()}"


@dataclass(frozen=True, kw_only=True)
class StandingOrder:
    id: str = field(default_factory=_new_standing_id)
    """Also the id of the order that it becomes on each of its days."""
    account: str
    days: frozenset[int]
    loads: Mapping[str, float] = field(default_factory=dict)
    every_weeks: int = 1
    """Counted from the week of the first delivery on or after `first_date`."""
    first_date: dt.date | None = None
    last_date: dt.date | None = None
    skipped: frozenset[dt.date] = frozenset()
    hours: Hours | None = None
    """In place of the customer's."""
    value: float | None = None
    notes: str = ""


class StoredAnswer(NamedTuple):
    account: str
    """Blank if neither the order nor the list named one."""
    identity: str
    """The name and place, by which an answer with no account is known."""
    date: dt.date
    order_id: str
    accepted: bool
    extension: float
    advance: float
    discount: float
    currency: str
