"""What a column's cells look like, whatever its header says."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import islice

from core.geo.addresses import POSTCODE
from core.geo.gazetteer import gazetteer
from core.notation.cells import Cell, CellError, Notation, Unreadable, as_text, yes_or_no
from core.notation.column_types import is_nothing
from core.notation.coordinates import parse_position
from core.notation.dates import TIMESTAMP, split_date
from core.notation.durations import parse_duration
from core.notation.numbers import is_currency, known_unit, parse_quantity
from core.notation.times import (
    BARE_NUMBER,
    is_range,
    means_any_time,
    parse_time,
    split_windows,
)
from core.notation.vocabulary import cell_is, cell_mentions, word_list

_SAMPLE, _SEARCHED = 24, 2000
_MOST = 0.6
"""The share of the cells that give a column its look. The others may be mistakes, reported later."""
_LONGEST_STOP, _LAST_HOUR = 3 * 60, 48
_DEGREES = re.compile(r"[-+]?\d{1,3}[.,]\d{3,}|\D?\s*\d{1,3}([.,]\d+)?\s*[°º].*")
_NO_WINDOW = re.compile(r"^[^\[]*\d{5}|^[-+]|^\d\d-\d{3}$|^\d+\+$|^\[.*\d\.\d{3}")
_PACKED_CLOCK = re.compile(r"(0\d|1\d|2[0-3])(00|15|30|45)00|0[5-9](00|15|30|45)")
_CENTS = re.compile(r"[\d., ]*[.,]\d\d")
_CODE = re.compile(r"(?=.*\d)(\S+|[A-Z]{1,4} \S+)")
_ONLY_A_POSTCODE = re.compile(r"\d\d-\d{3}|\d{4}-\d{3}|\d{4} [A-Z]{2}|\w{2,4} \d[A-Z]{2}")
_STATUSES = {"cancelled", "held", "delivered", "finished", "failed", "live", "usable", "unavailable"}


def sample_of(cells: Sequence[Cell]) -> tuple[Cell, ...]:
    """Different filled cells from the top, but for those that say there is nothing."""
    filled = dict.fromkeys(islice((cell for cell in cells if cell != ""), _SEARCHED))
    return tuple(islice((cell for cell in filled if not is_nothing(cell)), _SAMPLE))


def has_look(sample: tuple[Cell, ...], looks: str) -> bool:
    """`looks` are alternatives, like `clock|range`."""
    return any(
        _are_towns(sample) if look == "town" else look in looks_of(sample) for look in looks.split("|")
    )


@lru_cache(maxsize=1024)
def looks_of(sample: tuple[Cell, ...]) -> frozenset[str]:
    telling = [cell for cell in sample if not isinstance(cell, Unreadable) and not means_any_time(cell)]
    votes = Counter(look for cell in telling for look in set(_looks(cell)))
    looks = {look for look, count in votes.items() if count >= _MOST * len(telling)}
    if "time" in looks and votes["range"]:
        looks.add("range")
    if votes["position"] and "position" not in looks and votes["position"] + votes["words"] == len(telling):
        looks.add("street")  # Some places are given by coordinates, and the others in words.
    looks |= {look for look in ("fraction", "status", "pickup", "collected", "visit") if votes[look]}
    if "number" in looks and len({len(as_text(cell)) for cell in sample}) == 1 and "long" in looks:
        looks.discard("amount")  # Numbers of one length name things, and count nothing.
    if len(sample) > 2 and [as_text(cell) for cell in sample] == [str(n + 1) for n in range(len(sample))]:
        looks.add("running")
    if votes["flag"] < len(telling):
        looks.discard("flag")
    return frozenset(looks)


def _looks(cell: Cell) -> Iterator[str]:
    text = as_text(cell)[:100]
    if _is_read(parse_position, cell):
        yield "position"
        return
    if yes_or_no(cell) is not None:
        yield from ("flag",) if text.isdecimal() else ("flag", "yes-no")
    if isinstance(cell, bool):
        return
    moments = list(_time_looks(cell, text))
    yield from moments
    amounts = [] if "date" in moments or "dated" in moments else list(_number_looks(cell, text))
    yield from amounts
    if isinstance(cell, str) and not {"clock", "range", "date", "measured"} & {*moments, *amounts}:
        yield from _text_looks(text)
    if not re.search(r"[\d,]", POSTCODE.sub("", text)):
        yield "locality"
    if POSTCODE.fullmatch(text):
        yield from ("postcode", "postal") if _ONLY_A_POSTCODE.fullmatch(text) else ("postcode",)


def _time_looks(cell: Cell, text: str) -> Iterator[str]:
    date, rest = split_date(cell)
    if date and (rest in ("", dt.time()) or re.match(r"00:00(:00)?(?!.*\d-)", as_text(rest))):
        yield "date"
    elif BARE_NUMBER.fullmatch(text) and not date:
        yield from ("bare", "packed") if _PACKED_CLOCK.fullmatch(text) else ("bare",)
        yield from ("time", "bare-time") if float(text.replace(",", ".")) >= 100 or text[0] == "0" else ()
    elif (minutes := _minutes(cell)) is not None:
        yield from ("clock", "time", "dated") if date else ("clock", "time")
        yield from ("short", "length") if minutes < _LONGEST_STOP and not date else ()
        yield from ("round",) if minutes >= _LONGEST_STOP and (minutes % 5 == 0 or minutes % 60 == 59) else ()
        yield from ("timestamp",) if TIMESTAMP.fullmatch(text) else ()
    elif all(map(is_range, split_windows(cell))) and not _NO_WINDOW.search(text):
        yield from ("range", "time", "hours") if re.search(r"\d[:h.]|[ap]m", text) else ("range", "time")


def _number_looks(cell: Cell, text: str) -> Iterator[str]:
    if _DEGREES.fullmatch(text):
        yield "degrees"
    try:
        number, unit = parse_quantity(cell, Notation(decimal="."))
    except CellError:
        number, unit = 0.0, "?"
    if not unit or known_unit(unit):
        yield from ("number", "amount", "measured") if unit else ("number", "amount", "length")
        yield from ("fraction",) if not number.is_integer() and abs(number) <= 180 else ()
        yield from ("sum",) if number > _LAST_HOUR and not number.is_integer() else ()
        yield from ("whole",) if text.isdecimal() else ()
        yield from ("long",) if number >= 10_000 and text.isdecimal() else ()
        yield from ("cents",) if _CENTS.fullmatch(text) or (isinstance(cell, float) and number % 1) else ()
    elif _is_money(unit):
        yield from ("money", "cents")
    elif _is_read(parse_duration, cell):
        yield from ("length", "timed")


def _text_looks(text: str) -> Iterator[str]:
    words = re.findall(r"[^\W\d_]{3,}", text)
    if re.fullmatch(r"\S+@\S+\.\w+", text):
        yield "email"
    elif _CODE.fullmatch(text):
        yield from ("code", "hash") if text[0] == "#" else ("code",)
    elif words:
        yield "words"
        has_number = re.search(r"^\d+\w?,? | \d+ ?\w?(,|$| \D)", text)
        yield from ("street",) if has_number and len(text) > 5 else ()
    yield from ("letter",) if len(text) == 1 else ()
    said = cell_mentions(text)
    yield from ("status",) if said & _STATUSES else ()
    yield from ("pickup",) if said & {"pickup", "self_collected", "depot"} else ()
    yield from ("errand",) if len(text) > 2 and cell_is(text) & {"delivery", "pickup"} else ()
    yield from ("collected",) if "self_collected" in said else ()
    yield from ("visit",) if said & {"must", "may", "never"} else ()
    yield from ("priority",) if cell_is(text.lstrip("0123456789")) & {"high", "normal", "low"} else ()


def _is_money(unit: str) -> bool:
    """Under a price any three capitals are a currency, but `LKW 1` does not make its column a price."""
    is_code = unit.isalpha() and unit.isupper()
    return is_currency(unit) and (not is_code or "currency" in word_list("header").exactly(unit.lower()))


def _minutes(cell: Cell) -> float | None:
    try:
        return parse_time(cell, Notation(zone="local"))
    except CellError:
        return None


def _is_read(parse: Callable[[Cell], object], cell: Cell) -> bool:
    try:
        parse(cell)
    except CellError:
        return False
    return True


@lru_cache(maxsize=256)
def _are_towns(sample: tuple[Cell, ...]) -> bool:
    """Apart from the other looks, because the list of towns is slow to load."""
    if not has_look(sample, "words") or has_look(sample, "street|status|yes-no"):
        return False
    towns = sum(bool(gazetteer().named(POSTCODE.sub("", as_text(cell)))) for cell in sample)
    return towns >= _MOST * len(sample)
