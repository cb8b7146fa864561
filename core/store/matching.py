"""Finding the customer that an order or a row of a file means."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache

from core.model.records import Customer as Order
from core.notation.cells import folded
from core.store.records import ADDRESS_FIELDS, Alias, CustomerRecord, StandingOrder, StoredAnswer

Named = Order | CustomerRecord | Alias
"""Anything with an account, a name and an address."""

SAME_DOOR_KM = 0.15
_KM_PER_DEGREE = 111.2
_IDLE_WORDS = frozenset(["the", "and", "ltd", "limited"])
_NUMBER, _WORD = re.compile(r"\d+"), re.compile(r"[^\d ]+")


class CustomerList:
    """Customers in memory, from the store or from a file."""

    def __init__(
        self,
        customers: Iterable[CustomerRecord] = (),
        standing_orders: Iterable[StandingOrder] = (),
        answers: Iterable[StoredAnswer] = (),
    ) -> None:
        self.customers = list(customers)
        self.standing_orders = list(standing_orders)
        self.answers = list(answers)

    def find(self, wanted: Named) -> CustomerRecord | None:
        """By account, or else by name and address. None unless exactly one customer fits."""
        if not wanted.account:
            return self.by_name_and_address(wanted)
        found = self.by_account(wanted.account, wanted.name)
        return found or (self.by_name_and_address(wanted) if wanted.address else None)

    def by_account(self, account: str, name: str = "") -> CustomerRecord | None:
        """In any case. 12 is 0012 after a spreadsheet took it for a number, unless the names differ."""
        candidates = self._by_account.get(account_key(account), ())
        exact = [each for code, each in candidates if code == account]
        if same := exact or [each for code, each in candidates if code.casefold() == account.casefold()]:
            return only(same)
        found = only(each for code, each in candidates if account_key(account) in (code, account))
        if found and name and found.name and name_key(name) not in map(_name_of, known_as(found)):
            return None
        return found

    def by_name_and_address(self, wanted: Named) -> CustomerRecord | None:
        return only(self.namesakes_at(wanted))

    def namesakes_at(self, wanted: Named) -> list[CustomerRecord]:
        """Those with this name, at a place that nothing in `wanted` contradicts."""
        if not (key := _name_of(wanted)):
            return []
        namesakes = self._by_name.get(key, {})
        spelt_alike = namesakes.get(folded(wanted.address), ()) if wanted.address else ()
        return [each for known, each in spelt_alike if is_same_place(wanted, known)] or [
            each for group in namesakes.values() for known, each in group if is_same_place(wanted, known)
        ]

    @cached_property
    def _by_account(self) -> dict[str, list[tuple[str, CustomerRecord]]]:
        index = defaultdict(list)
        for customer in self.customers:
            for code in filter(None, customer.accounts):
                index[account_key(code)].append((code, customer))
        return index

    @cached_property
    def _by_name(self) -> dict[str, dict[str, list[tuple[Named, CustomerRecord]]]]:
        """By name and then by street address, as a chain may have a thousand shops of one name."""
        index: dict[str, dict[str, list[tuple[Named, CustomerRecord]]]] = defaultdict(dict)
        for customer in self.customers:
            for known in known_as(customer):
                index[_name_of(known)].setdefault(folded(known.address), []).append((known, customer))
        return index


def only(customers: Iterable[CustomerRecord]) -> CustomerRecord | None:
    distinct = {id(each): each for each in customers}
    return distinct.popitem()[1] if len(distinct) == 1 else None


def known_as(customer: CustomerRecord) -> list[Named]:
    """Its names and addresses. What a former one leaves blank is as it is now, so that it fits no more."""
    known: list[Named] = [customer]
    for alias in customer.aliases:
        blanks = tuple(name for name in ADDRESS_FIELDS if not getattr(alias, name))
        known.append(alias._replace(**customer.values(blanks)) if is_same_place(alias, customer) else alias)
    return known


def account_key(account: str) -> str:
    return account.lstrip("0") or "0" if account.isdecimal() else account.casefold()


def name_key(name: str) -> str:
    return "".join(word for word in folded(name).split() if word not in _IDLE_WORDS) or name


def lookup_keys(wanted: Named) -> Iterator[str]:
    """`find` can only give a customer that shares one of these with `wanted`. The store indexes them."""
    if wanted.account:
        yield f"account {account_key(wanted.account)}"
    if key := _name_of(wanted):
        yield f"name {key}"


def identity(who: Order | CustomerRecord | Alias) -> str:
    """Who and where, for answers. An id alone will not do: it is often the number of an order or a row."""
    where = folded(f"{who.address} {who.postcode} {who.town}")
    if not where and not isinstance(who, Alias) and who.latitude is not None and who.longitude is not None:
        where = f"{who.latitude:.3f} {who.longitude:.3f}"
    return f"{folded(who.name) or (who.id if isinstance(who, Order) else who.account)} @ {where}"


def is_same_place(one: Named, other: Named) -> bool:
    """Whether nothing that both state tells the two apart. A postcode outranks a town, which has parts."""
    if one.postcode and other.postcode:
        codes = (folded(each.postcode).replace(" ", "").lstrip("0") for each in (one, other))
        shorter, longer = sorted(codes, key=len)
        if not longer.startswith(shorter):
            return False
    elif one.town and other.town and folded(one.town) != folded(other.town):
        return False
    if one.address and other.address:
        return one.address == other.address or _is_same_address(
            one.address, other.address, " ".join({one.postcode, one.town, other.postcode, other.town})
        )
    apart = km_apart(one, other)
    return apart is None or apart <= SAME_DOOR_KM


def km_apart(one: Named, other: Named) -> float | None:
    """None unless both have the position of a door."""
    here, there = _door(one), _door(other)
    if here is None or there is None:
        return None
    east = (here[1] - there[1]) * math.cos(math.radians(here[0]))
    return math.hypot(here[0] - there[0], east) * _KM_PER_DEGREE


def _door(who: Named) -> tuple[float, float] | None:
    if isinstance(who, Alias) or who.latitude is None or who.longitude is None:
        return None
    is_rough = who.approximate if isinstance(who, Order) else who.precision == "rough"
    return None if is_rough else (who.latitude, who.longitude)


def _name_of(who: Named) -> str:
    """A private customer may be known by their address alone."""
    return name_key(who.name) if who.name else who.address and f"@{folded(who.address)}"


@lru_cache(maxsize=256)
def _is_same_address(one: str, other: str, area: str) -> bool:
    """`12 High St` is `High Street 12, Bath`: the same numbers, and the same words or their short forms."""
    area_words = folded(area).split()
    numbers, words = _address_parts(one, area_words)
    other_numbers, other_words = _address_parts(other, area_words)
    if numbers != other_numbers:
        return False
    return "".join(words) == "".join(other_words) or (
        len(words) == len(other_words) and all(map(_is_short_form, words, other_words))
    )


def _address_parts(address: str, area_words: list[str]) -> tuple[list[str], list[str]]:
    """The numbers and the words, without a town and postcode at the end."""
    words = folded(address).split()
    while len(words) > 2 and words[-1] in area_words:
        words.pop()
    text = " ".join(words)
    return _NUMBER.findall(text), _WORD.findall(text)


def _is_short_form(one: str, other: str) -> bool:
    """As `st` is of `street` and `rd` of `road`: the word's start, or its first letter and consonants."""
    if one == other:
        return True
    short, full = sorted((one, other), key=len)
    if full.startswith(short) and (len(short) <= 3 or short.endswith("str")):
        return True
    letters = iter(full)
    return (
        short[0] == full[0] and not set(short[1:]) & set("aeiou") and all(each in letters for each in short)
    )
