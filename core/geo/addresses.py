"""The postcode and the names of places in an address, as people write it in one cell or in several."""

import re
from functools import lru_cache
from typing import NamedTuple

from core.geo.gazetteer import Town, gazetteer, name_key
from core.model.records import Place
from core.notation.vocabulary import cell_is, plain_words, word_list

POSTCODE = re.compile(
    r"\b(?:[A-Z]{1,2}-)?(?:\d\d-\d{3}|\d{3}-\d{4}|\d{3} \d\d(?= [^\W\d])"
    r"|\d{4,6}(?:-\d{3,4})?(?: ?[A-Z]{2}\b)?)\b"
    r"|(?i:\b[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}\b|\b[A-Z]\d[A-Z] ?\d[A-Z]\d\b|cedex.*)"
    r"|\b[A-Z]\d[\dW] [A-Z][A-Z\d]{3}\b"
)

_NOT_A_POSTCODE_AFTER = re.compile(
    r"(?i)(?:#|\b(?:suite|ste|unit|apt|room|box|postbus|postfach|bp|no|nr))\W*$"
)
_STATE_AND_CODE = r"[A-Z]{2,3} +(?:\d{4,5}(?:-\d{4})?|[A-Z]\d[A-Z] ?\d[A-Z]\d)\s*$"
_BEFORE_A_STATE = re.compile(rf"(?<=[a-z]) (?={_STATE_AND_CODE})")
_LONGEST_NAME = 4


class Address(NamedTuple):
    address: str = ""
    postcode: str = ""
    town: str = ""
    state: str = ""
    country: str = ""

    @classmethod
    def of(cls, place: Place) -> "Address":
        return cls(place.address, place.postcode, place.town)

    def without_street(self) -> "Address":
        """All that bears on a rough position, so that neighbours are looked up once."""
        if not self.town:
            return self
        return self._replace(address=",".join(["", *_after_street(self.address)]), postcode=self.code)

    @property
    def code(self) -> str:
        """The postcode, wherever it is written."""
        return self.postcode or _postcode_in(self.town, True) or _postcode_in(self.address, False)

    @property
    def names(self) -> list[str]:
        """All that may name a village, a district or a town."""
        names = [self.town, *_pieces(self.town)] if self.town else _last_words(self.address)
        names += [piece for part in _after_street(self.address) for piece in (part, *_pieces(part))]
        return [*dict.fromkeys(filter(None, (POSTCODE.sub("", name).strip() for name in names)))]

    @property
    def country_code(self) -> str:
        """Blank unless a cell, or the end of the address, names the country."""
        ends = [*_parts(self.address)[1:][-1:], *self.town.split(",")[1:][-1:]]
        named = [self.country, *(end for end in ends if len(end.strip()) > 3)]  # SA is also South Australia.
        return next(filter(None, map(gazetteer().country_code, named)), "")

    def towns(self) -> list[Town]:
        """What the town's cell may mean, or else the end of the address. The largest town comes first."""
        if self.town:
            first, *regions = self.town.split(",")
            names = [self.town, first, *_pieces(first)]
        else:
            names = [POSTCODE.sub("", part) for part in reversed(_after_street(self.address))]
            names, regions = names + _last_words(self.address), []
            while len(names) > 1 and _ends_in_a_region(names):
                regions.append(names.pop(0))
            names += [piece for name in names for piece in _pieces(name)]
        for name in names:
            name = POSTCODE.sub("", name)
            towns = gazetteer().named(name, self.country)
            for region in filter(None, regions):
                within = gazetteer().named(name, POSTCODE.sub("", region))
                towns = [each for each in towns if each in within]
            if towns := [each for each in towns if gazetteer().lies_in_state(each, self.state)] or towns:
                return sorted(
                    towns, key=lambda each: (name_key(each.name) != name_key(name), -each.population)
                )
        return []


@lru_cache(maxsize=1 << 14)
def town_in(address: str) -> str:
    """The words beside the postcode, or else the last part. This loads no gazetteer, and so is quick."""
    code, parts = _postcode_in(address, False), _after_street(address)
    last = max((number for number, part in enumerate(parts) if code and code in part), default=len(parts) - 1)
    names = (POSTCODE.sub("", part).strip() for part in reversed(parts[: last + 1]))
    return next((name for name in names if len(name) > 3 * name.isupper() and not re.search(r"\d", name)), "")


def _postcode_in(text: str, may_lead: bool) -> str:
    """The last in the text. A number that leads a street, or follows `Suite`, is none."""
    parts = _parts(text)
    for number, part in reversed(list(enumerate(parts))):
        for match in reversed(list(POSTCODE.finditer(part))):
            before, after = part[: match.start()], part[match.end() :].split()
            is_of_street = (
                not may_lead
                and match[0].isdigit()
                and (
                    any("street" in cell_is(word) for word in after[1:])
                    or (number == 0 and (len(parts) > 1 or not after or not before.strip()))
                )
            )
            if not (
                is_of_street or _NOT_A_POSTCODE_AFTER.search(before) or match[0].lower().startswith("cedex")
            ):
                return match[0]
    return ""


def _parts(address: str) -> list[str]:
    return re.split(r"[,\n]", _BEFORE_A_STATE.sub(",", address))


def _after_street(address: str) -> list[str]:
    """The first part is the street, which may well be named after a town."""
    return _parts(address)[1:] or POSTCODE.split(address)[1:]


def _pieces(name: str) -> list[str]:
    """A town and its district, as in `Leuven - Wijgmaal`, `Aalst-Gijzegem` or `Gent (Drongen)`."""
    name = POSTCODE.sub("", name).strip()
    pieces = re.split(r"\s+[-–]\s*|[-–]\s+|[,(/)]|\s+OT\s+", name)
    if len(pieces) == 1:
        pieces = [
            side for dash in re.finditer("-", name) for side in (name[: dash.start()], name[dash.end() :])
        ]
    return [piece for piece in pieces if len(piece.strip()) > 2]


def _last_words(address: str) -> list[str]:
    """What may be a town with no comma before it: `Hof 1 Amersfoort`, but not the end of `5 Rue de Namur`."""
    address, states = re.subn(rf"[ ,]+{_STATE_AND_CODE}", "", address)
    last = address.rpartition(",")[2].rstrip()
    ends_in_code = next((each for each in POSTCODE.finditer(last) if each.end() == len(last)), None)
    words = last[: ends_in_code.start() if ends_in_code else None].split()
    is_one_name = len(words) == 1 and "," not in address and "street" not in cell_is(words[0])
    names = words if is_one_name and not any(map(str.isdigit, words[0])) else []
    for start in range(max(1, len(words) - _LONGEST_NAME), len(words)):
        before, name = words[start - 1], " ".join(words[start:])
        is_filler = "filler" in word_list("header").exactly("".join(plain_words(before)))
        # In `62 Church Street Bath BA1 2BA` the street has ended, and a postcode follows the town.
        is_of_street = is_filler or ("street" in cell_is(before) and not (ends_in_code or states))
        if not is_of_street and not any(map(str.isdigit, name)) and "street" not in cell_is(words[-1]):
            names += [name] if start > 1 or not before[0].isdigit() else []
    return names


def _ends_in_a_region(names: list[str]) -> bool:
    """In `Suite 4, New York` the last part is the town, though a state has its name."""
    is_region = gazetteer().is_region(names[0]) or re.fullmatch(r"\s*[A-Z]{2,3}\s*", names[0])
    return bool(is_region) and (not gazetteer().named(names[0]) or any(map(gazetteer().named, names[1:])))
