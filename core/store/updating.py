"""What a file or a day's orders would change in the customer list. Nothing is written here."""

import base64
import hashlib
import re
from collections import defaultdict
from collections.abc import Container, Iterable
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any, NamedTuple

from core.model.day import Day
from core.model.messages import Message, plural
from core.model.records import Customer as Order
from core.store.joining import hours_of
from core.store.matching import CustomerList, account_key, identity, is_same_place, lookup_keys, only
from core.store.records import (
    ADDRESS_FIELDS,
    BLANK,
    FIELDS,
    POSITION_FIELDS,
    PRECISIONS,
    PRICE_FIELDS,
    CustomerRecord,
    NamedCurve,
    StandingOrder,
    StoredAnswer,
)

_MADE_UP = re.compile(r"LW-[A-Z2-7]{6}")
_REMARKS = re.compile(r"\[[^\]]+: .+\]", re.S)
"""Notes that hold only what an import could not read in other columns: `[Hours: by appointment]`."""
_SINGLE_FIELDS = [
    name for name in FIELDS if name not in ("account", "aliases", *POSITION_FIELDS, *PRICE_FIELDS)
]
_CONTACT_FIELDS = ("account", "name", *ADDRESS_FIELDS, *POSITION_FIELDS, "phone", "email")

EMPTY_ROW = Message("customers.empty-row", "A row with no account, name or address is left out.")


class Change(NamedTuple):
    before: CustomerRecord | None
    """None for a new customer."""
    after: CustomerRecord

    @property
    def fields(self) -> list[str]:
        before = self.before or BLANK
        return [name for name in FIELDS if getattr(before, name) != getattr(self.after, name)]


@dataclass
class Update:
    """To show, and then to give to `CustomerStore.apply`."""

    changes: list[Change] = field(default_factory=list)
    unchanged: int = 0
    standing_orders: list[StandingOrder] = field(default_factory=list)
    """New or changed."""
    answers: list[StoredAnswer] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    """What was not taken over, and why."""

    @property
    def added(self) -> list[CustomerRecord]:
        return [change.after for change in self.changes if change.before is None]

    @property
    def is_empty(self) -> bool:
        return not (self.changes or self.standing_orders or self.answers)


def plan_update(listed: CustomerList, incoming: CustomerList, overwrite: bool = True) -> Update:
    """Blank cells erase nothing, and corrected positions stay. Without `overwrite` only blanks are filled."""
    update, owners = Update(), dict[str, str]()
    records = _without_repeats(incoming.customers, update.notices)
    named = {record.account.casefold() for record in records}
    taken = {code for each in (*listed.customers, *records) for code in each.accounts}
    changes: dict[str, Change] = {}
    for record in records:
        known = _listed_as(record, listed, named)
        if known and _gets_real_code(known, record) and known.account in changes:
            known = None  # Two accounts at one door, of which the first has taken over the listed customer.
        if known is None:
            if not record.account and listed.namesakes_at(record):
                update.notices.append(_fits_several(record))
                continue
            new = replace(record, account=record.account or made_up_code(record, taken))
            taken.add(new.account)
            changes[new.account] = change = Change(None, _with_free_aliases(new, listed))
        else:
            so_far = changes[known.account].after if known.account in changes else known
            record = _with_free_aliases(record, listed, known)
            after = updated(so_far, record, overwrite and not _is_merged_away(record, known))
            changes[known.account] = change = Change(known, after)
            update.notices += _kept_position(known, record) if overwrite else []
        owners[record.account] = change.after.account
    update.changes = [change for change in changes.values() if change.before != change.after]
    update.unchanged = len(changes) - len(update.changes)
    _add_dependants(update, listed, incoming, owners)
    return update


def plan_update_from_day(listed: CustomerList, day: Day, orders: Iterable[Order] | None = None) -> Update:
    """New customers get all that their orders agree on. Listed ones get only blank contacts and places."""
    groups, nameless = defaultdict(list), 0
    for order in day.customers if orders is None else orders:
        if not (order.account or order.name or order.address):
            nameless += 1
            continue
        record = record_of(order, day)
        if known := listed.find(order):
            if not is_same_place(known.alias, record):
                record = CustomerRecord(account=record.account or known.account, name=record.name)
            record = CustomerRecord(**record.values(_CONTACT_FIELDS))
        groups[record.account.casefold() or identity(record)].append(record)
    update = plan_update(listed, CustomerList(map(_agreed, groups.values())), overwrite=False)
    if nameless:
        update.notices.append(
            plural(
                "customers.nameless",
                "{n} order has no account, name or address, and is left out.",
                "{n} orders have no account, name or address, and are left out.",
                n=nameless,
            )
        )
    return update


def record_of(order: Order, day: Day) -> CustomerRecord:
    """All that the order says about its customer."""
    shared = ("account", "name", *ADDRESS_FIELDS, "latitude", "longitude", "phone", "email", "notes", "needs")
    curve = day.curves.get(order.curve) if order.rate is None else None
    return CustomerRecord(
        **{name: getattr(order, name) for name in (*shared, "max_extension", "rate")},
        precision="" if order.latitude is None else "rough" if order.approximate else "given",
        hours=hours_of(order),
        service=order.service or None,
        stop_minutes=order.stop_minutes or None,
        curve=NamedCurve(order.curve, curve) if curve else None,
    )


def updated(known: CustomerRecord, new: CustomerRecord, overwrite: bool = True) -> CustomerRecord:
    """`known` with what `new` states. Without `overwrite`, only its blanks and a better position."""
    values: dict[str, Any] = {
        name: getattr(new, name)
        for name in _SINGLE_FIELDS
        if not new.is_blank(name) and (overwrite or known.is_blank(name))
    }
    if "notes" in values and _REMARKS.fullmatch(new.notes):  # The file's own notes were blank.
        values["notes"] = known.notes if new.notes in known.notes else f"{known.notes} {new.notes}".strip()
    if not all(map(new.is_blank, PRICE_FIELDS)) and (overwrite or all(map(known.is_blank, PRICE_FIELDS))):
        values |= new.values(PRICE_FIELDS)
    has_moved = overwrite and not is_same_place(known.alias, new.alias)
    gain = PRECISIONS.index(new.precision) - PRECISIONS.index(known.precision)
    if known.precision != "corrected" and (has_moved or gain > 0 or (overwrite and gain == 0)):
        values |= new.values(POSITION_FIELDS)  # Even a blank one: the old position is the old address's.
    if _gets_real_code(known, new):
        values["account"] = new.account
    return replace(known, **values).with_aliases((*new.aliases, *known.aliases, known.alias))


def made_up_code(record: CustomerRecord, taken: Container[str]) -> str:
    """From the name and place, so that a deleted customer's code is never given to another."""
    digests = (hashlib.sha256(f"{identity(record)} {attempt}".encode()).digest() for attempt in count())
    codes = (f"LW-{base64.b32encode(digest)[:6].decode()}" for digest in digests)
    return next(code for code in codes if code not in taken)


def is_made_up(account: str) -> bool:
    return bool(_MADE_UP.fullmatch(account))


def _gets_real_code(known: CustomerRecord, new: CustomerRecord) -> bool:
    is_new_code = bool(new.account) and account_key(new.account) not in map(account_key, known.accounts)
    return is_new_code and is_made_up(known.account) and not is_made_up(new.account)


def _is_merged_away(record: CustomerRecord, known: CustomerRecord) -> bool:
    """The accounts package still exports a duplicate after the merge. It must not rename the survivor."""
    if not known.aliases:
        return False
    return CustomerList([replace(known, aliases=())]).find(record) is None or (
        account_key(record.account) in (account_key(alias.account) for alias in known.aliases)
    )


def _listed_as(record: CustomerRecord, listed: CustomerList, named: set[str]) -> CustomerRecord | None:
    """Two real accounts are two customers, even at one door, and so are 12 and 0012 in one file."""
    if not record.account:
        return listed.by_name_and_address(record)
    if known := listed.by_account(record.account, record.name):
        is_exact = record.account.casefold() in map(str.casefold, known.accounts)
        return known if is_exact or known.account.casefold() not in named else None
    codeless = (each for each in listed.namesakes_at(record) if is_made_up(each.account))
    return only(each for each in codeless if each.account.casefold() not in named)


def repeated(record: CustomerRecord) -> Message:
    who = record.account or record.title
    return Message(
        "customers.repeated", "{who} is there twice, with differences. The first row counts.", who=who
    )


def _without_repeats(records: list[CustomerRecord], notices: list[str]) -> list[CustomerRecord]:
    first: dict[str, CustomerRecord] = {}
    for record in map(with_precision, records):
        if not any(lookup_keys(record)):
            notices.append(EMPTY_ROW)
            continue
        key = record.account.casefold() or identity(record)
        if (earlier := first.setdefault(key, record)) is not record:
            if updated(earlier, record) != (both := updated(earlier, record, overwrite=False)):
                notices.append(repeated(record))
            first[key] = both
    return list(first.values())


def with_precision(record: CustomerRecord) -> CustomerRecord:
    """A position is given unless it says otherwise, and half of one is none."""
    if record.latitude is None or record.longitude is None:
        is_blank = all(map(record.is_blank, POSITION_FIELDS))
        return record if is_blank else replace(record, **BLANK.values(POSITION_FIELDS))
    return record if record.precision else replace(record, precision="given")


def _with_free_aliases(
    record: CustomerRecord, listed: CustomerList, known: CustomerRecord | None = None
) -> CustomerRecord:
    """A file's former code is dropped if it belongs to another listed customer: no file merges two."""
    free = tuple(alias for alias in record.aliases if listed.by_account(alias.account) in (None, known))
    return record if free == record.aliases else replace(record, aliases=free)


def _agreed(records: list[CustomerRecord]) -> CustomerRecord:
    """The first order's door, with the values on which the orders to that door do not differ."""
    first, *others = records
    at_the_door = [first, *(each for each in others if is_same_place(first, each))]
    for record in at_the_door[1:]:
        first = updated(first, record, overwrite=False)
    disputed = tuple(
        name
        for name in FIELDS
        if name not in _CONTACT_FIELDS
        and len({getattr(each, name) for each in at_the_door if not each.is_blank(name)}) > 1
    )
    return replace(first, **BLANK.values(disputed))


def _add_dependants(
    update: Update, listed: CustomerList, incoming: CustomerList, owners: dict[str, str]
) -> None:
    """Standing orders and answers, under the accounts that their customers have in the list."""
    standing = {each.id: each for each in listed.standing_orders}
    for each in incoming.standing_orders:
        skipped = each.skipped | standing.get(each.id, each).skipped
        each = replace(each, account=owners.get(each.account, each.account), skipped=skipped)
        if standing.get(each.id) != each:
            update.standing_orders.append(each)
    answered = {(each.identity, each.date, each.order_id) for each in listed.answers}
    update.answers = [
        each._replace(account=each.account and owners.get(each.account, each.account))
        for each in incoming.answers
        if (each.identity, each.date, each.order_id) not in answered
    ]


def _kept_position(known: CustomerRecord, new: CustomerRecord) -> list[Message]:
    if known.precision != "corrected" or _is_merged_away(new, known):
        return []
    if not is_same_place(known.alias, new.alias):
        message = Message(
            "customers.moved-but-corrected",
            "{who} has a new address, but keeps the position that was corrected. Check it on the map.",
            who=known.title,
        )
        return [message]
    if new.precision in ("", "rough") or (new.latitude, new.longitude) == (known.latitude, known.longitude):
        return []
    return [Message("customers.corrected", "{who} keeps the position that was corrected.", who=known.title)]


def _fits_several(record: CustomerRecord) -> Message:
    return Message(
        "customers.fits-several",
        "{who} fits several customers and has no account, so it is left out.",
        who=record.title,
    )
