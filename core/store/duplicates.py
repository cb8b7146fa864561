"""Customers that are probably listed twice, and what two become when they are merged."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from core.model.messages import Message
from core.notation.cells import folded
from core.store.matching import is_same_place, km_apart, name_key
from core.store.records import ADDRESS_FIELDS, BLANK, POSITION_FIELDS, PRECISIONS, CustomerRecord
from core.store.updating import is_made_up, updated

SIMILAR_NAMES, SIMILAR_ADDRESSES = 85, 88
"""Out of 100."""
_NEIGHBOURS = 20
"""In a large group, such as a chain with one phone number, each is compared with only so many."""
_PHONE_DIGITS = 9
"""The end of a number is the same with and without its country code."""


class Duplicate(NamedTuple):
    keep: CustomerRecord
    """The one with a real account code, or else with more filled in."""
    other: CustomerRecord
    reason: str


def likely_duplicates(customers: Iterable[CustomerRecord]) -> list[Duplicate]:
    groups = defaultdict(list)
    for customer in sorted(customers, key=lambda each: (folded(each.address), each.name)):
        for key in _blocking_keys(customer):
            groups[key].append(customer)
    pairs = {
        (one.account, other.account): (one, other)
        for group in groups.values()
        for number, one in enumerate(group, 1)
        for other in group[number : number + _NEIGHBOURS]
    }
    found = []
    for pair in pairs.values():
        if reason := _reason(*pair):
            keep, other = sorted(pair, key=_rank)
            found.append(Duplicate(keep, other, reason))
    return sorted(found, key=lambda each: (folded(each.keep.title), each.other.account))


def merged(keep: CustomerRecord, other: CustomerRecord) -> CustomerRecord:
    """`keep` wins where both state a thing. The better position and both notes stay."""
    gives = replace(other, account="", aliases=(*other.aliases, other.alias))
    if keep.address and _is_elsewhere(keep, other):
        gives = replace(gives, **BLANK.values((*ADDRESS_FIELDS, *POSITION_FIELDS)))
    notes = (
        keep.notes if folded(other.notes) in folded(keep.notes) else f"{keep.notes}\n{other.notes}".strip()
    )
    return replace(updated(keep, gives, overwrite=False), notes=notes, needs=keep.needs | other.needs)


def _is_elsewhere(one: CustomerRecord, other: CustomerRecord) -> bool:
    return not is_same_place(one.alias, other.alias) and not _have_similar_addresses(one, other)


def _rank(customer: CustomerRecord) -> tuple[bool, int, int, str]:
    blanks = sum(map(customer.is_blank, vars(customer)))
    return is_made_up(customer.account), blanks, -PRECISIONS.index(customer.precision), customer.account


def _blocking_keys(customer: CustomerRecord) -> Iterator[tuple[object, ...]]:
    """Only customers who share one of these are compared."""
    if customer.name:
        yield "name", name_key(customer.name)
    if phone := _phone(customer):
        yield "phone", phone
    if customer.address:
        for area in filter(None, (customer.postcode, customer.town)):
            yield "house", folded(area).replace(" ", ""), *_numbers(customer.address)
    if customer.latitude is not None and customer.longitude is not None and customer.precision != "rough":
        yield "position", round(customer.latitude, 3), round(customer.longitude, 3)


def _reason(one: CustomerRecord, other: CustomerRecord) -> Message | None:
    names = [name_key(each.name) for each in (one, other)]
    same_name = names[0] == names[1]
    same_phone = bool(_phone(one)) and _phone(one) == _phone(other)
    if not (same_name or same_phone or _have_similar_names(one, other)):
        return None
    located = bool(one.address and other.address) or km_apart(one, other) is not None
    if not is_same_place(one, other) and not _have_similar_addresses(one, other):
        return None
    if not located:
        is_likely = bool(one.name) and same_name
        return Message("duplicate.name", "The same name, and one has no address") if is_likely else None
    if same_name:
        return Message("duplicate.same", "The same name and place")
    if same_phone:
        return Message("duplicate.phone", "The same place and phone number")
    return Message("duplicate.similar", "Similar names at one place")


def _have_similar_names(one: CustomerRecord, other: CustomerRecord) -> bool:
    names = folded(one.name), folded(other.name)
    return _numbers(names[0]) == _numbers(names[1]) and _similarity(*names, in_part=True) >= SIMILAR_NAMES


def _have_similar_addresses(one: CustomerRecord, other: CustomerRecord) -> bool:
    """The same house in one town or postcode, but for a slip of the keys."""
    areas = ((one.town, other.town), (one.postcode, other.postcode))
    return (
        any(first and folded(first) == folded(second) for first, second in areas)
        and _numbers(one.address) == _numbers(other.address)
        and _similarity(folded(one.address), folded(other.address)) >= SIMILAR_ADDRESSES
    )


def _similarity(one: str, other: str, in_part: bool = False) -> float:
    from rapidfuzz import fuzz  # The window starts without it.

    return fuzz.token_set_ratio(one, other) if in_part else fuzz.ratio(one, other)


def _numbers(text: str) -> list[str]:
    return re.findall(r"\d+", text)


def _phone(customer: CustomerRecord) -> str:
    digits = "".join(_numbers(customer.phone))
    return digits[-_PHONE_DIGITS:] if len(digits) > 6 else ""
