"""Takes a header apart: `Lieferzeitfenster2Von` is a delivery's time window, the second, and its start."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, pairwise, product
from typing import NamedTuple

from core.notation.numbers import known_unit, measure_of
from core.notation.vocabulary import LONGEST_PHRASE, plain_words, word_list

FILLER, UNKNOWN = "filler", "?"

_MOST_WORDS, _MOST_READINGS = 14, 96
_SHORTEST_PART, _SHORTEST_TAIL = 3, 5
_SHORT_PARTS = {"id", "nr", "no", "to", "tw", "kg", "ab", "kd", "eh"}
_LINKS = ("", "s", "n", "e", "en", "es")
_SIDES = {"from", "to", "after", "before"}
_RECEIVING = "receiving"
_OF_HOURS = {*_SIDES, "time", "hour", "window", "open", "close", "customer", "site", "goods", FILLER}
_MEASURED = {"mass": "weight", "volume": "volume", "length": "distance", "speed": "speed", "": "pack"}
_MULTIPLES = {("100", "kg"): "q", ("1000", "kg"): "t", ("1000", "l"): "m3"}
_SIGNS = str.maketrans(
    {"#": " number ", "%": " percent ", "±": " tolerance ", "º": " ", "ª": " "}
    | dict.fromkeys("€£$", " eur ")
)
_BREAKS = re.compile(
    r"(?<=[a-z]{2})(?=[A-Z])|(?<=[a-z])(?=[A-Z][a-z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})"
    r"|(?<=[^\W\d_])(?=\d)|(?<=\d)(?=[^\W\d_])"
)


class Parts(NamedTuple):
    """One way to understand a header."""

    meanings: frozenset[str]
    """Keys of the word files, and for a unit what it measures."""
    units: tuple[str, ...]
    number: int | None
    unknown: tuple[str, ...]
    longitude_first: bool


class _Sense(NamedTuple):
    key: str
    word: str = ""
    """A unit's name, or a word that is not known."""


_Senses = tuple[_Sense, ...]


@lru_cache(maxsize=8192)
def readings_of(header: str) -> tuple[Parts, ...]:
    """Many words have several meanings. The readings that pass over the fewest words come first."""
    words = _with_receiving(list(_words(words_of(header)[:_MOST_WORDS])))
    placed = [n for n, senses in enumerate(words) if not all(map(_is_aside, senses))]
    choices = [_in_place(senses, n, placed) for n, senses in enumerate(words)]
    readings = dict.fromkeys(map(_parts, islice(product(*choices), _MOST_READINGS)))
    return tuple(sorted(readings, key=lambda parts: -len(parts.meanings) - (parts.number is not None)))


def words_of(text: str) -> list[str]:
    """`completeBefore` and `COMPLETE_BEFORE` give the same two words."""
    text = re.sub(r" [(\[]s[)\]]", " sec", text[:200])  # It would pass for the end of a plural.
    return plain_words(
        _BREAKS.sub(" ", re.sub(r"#(?=\s*\d)|\b[A-Z]{1,2}(?=\$)", " ", text).translate(_SIGNS))
    )


def meanings_in(text: str) -> frozenset[str]:
    """All that any of its words may mean."""
    return frozenset().union(*(parts.meanings for parts in readings_of(text)))


def says_only(header: str, allowed: frozenset[str] | set[str]) -> bool:
    """Whether, words that are not known aside, it can be read as saying nothing else."""
    return any(parts.meanings <= allowed for parts in readings_of(header))


def _words(words: list[str]) -> Iterator[_Senses]:
    start = 0
    while start < len(words):
        lengths = range(min(LONGEST_PHRASE, len(words) - start), 1, -1)
        length = next((n for n in lengths if _is_phrase(words[start : start + n])), 1)
        letters = "".join(words[start : start + length])
        if letters.isdecimal():
            yield (_Sense(str(int(letters))),)
        elif start == 0 and len(letters) == 1:  # `T. espera` has no tonnes, and `S. No` no seconds.
            senses = tuple(each for each in _senses(letters) if each.key != "second" and not each.word)
            yield senses or (_Sense(UNKNOWN, letters),)
        else:
            yield from (
                (senses,) if (senses := _senses(letters)) else _compound(letters) or _by_its_tail(letters)
            )
        start += length


def _with_receiving(words: list[_Senses]) -> list[_Senses]:
    """`Receiving hours` are opening hours, but a `Receiving address` is the delivery's."""
    keys = [{key for sense in senses for key in sense.key.split()} for senses in words]
    others = [each for each in keys if _RECEIVING not in each]
    if len(others) == len(words):
        return words
    is_timed = all(each & _OF_HOURS or any(map(str.isdecimal, each)) for each in others)
    names_an_end = any(each & {"open", "close"} for each in others)
    sense = _Sense("delivery" if not is_timed else FILLER if names_an_end else "open")
    return [(sense,) if _RECEIVING in each else senses for each, senses in zip(keys, words, strict=True)]


def _is_phrase(words: list[str]) -> bool:
    """`Post code` is the listed `postcode`, but `N° et` is no `net`, nor `de chargement` a `déchargement`."""
    letters = "".join(words)
    is_listed = any(letters in word_list(each).spaced for each in ("header", "unit"))
    is_apart = words[0] == "de" and bool(_senses("".join(words[1:])))
    is_likely = is_listed or not letters.isalpha() or (len(letters) >= _SHORTEST_TAIL and not is_apart)
    return is_likely and bool(_senses(letters, is_phrase=True))


def _senses(letters: str, is_phrase: bool = False) -> _Senses:
    words = word_list("header")
    # With any ending allowed, a stem would swallow the short word that follows it.
    keys = words.exactly(letters) + words.exactly(f"{letters}*") if is_phrase else words.keys_of(letters)
    units = (_Sense(_MEASURED[measure_of(unit)], unit),) if (unit := known_unit(letters)) else ()
    return (*units, *map(_Sense, keys))


@lru_cache(maxsize=4096)
def _compound(letters: str) -> tuple[_Senses, ...]:
    """The fewest known words that make it up, as in `Auftrag-s-nummer`."""
    if _is_part(letters) and (whole := _senses(letters)):
        return (whole,)
    splits = [
        (head, *rest)
        for cut in range(min(len(letters), 40) - 2, 1, -1)
        if _is_part(letters[:cut]) and (head := _senses(letters[:cut], is_phrase=True))
        for link in _LINKS
        if letters.startswith(link, cut) and (rest := _compound(letters[cut + len(link) :]))
    ]
    return min(splits, key=len, default=())


def _by_its_tail(letters: str) -> tuple[_Senses, ...]:
    """A compound is about its last word: a `Kommissionsgewicht` is some weight."""
    for cut in range(_SHORTEST_PART, len(letters) - _SHORTEST_TAIL + 1):
        if tail := _senses(letters[cut:], is_phrase=True):
            return (_Sense(UNKNOWN, letters[:cut]),), tail
    return ((_Sense(UNKNOWN, letters),),)


def _is_part(letters: str) -> bool:
    return len(letters) >= _SHORTEST_PART or letters in _SHORT_PARTS


def _is_aside(sense: _Sense) -> bool:
    """Numbers, units and hints like `hh:mm` may follow the word that ends a header."""
    return sense.key.isdecimal() or sense.key in (FILLER, "minute", "least", "utc")


def _in_place(senses: _Senses, place: int, placed: list[int]) -> _Senses:
    """`de` opens a window in `Heure de`, and only joins two words in `Heure de fin`."""
    keys = {sense.key for sense in senses}
    if FILLER in keys and placed and 0 < place < placed[-1]:
        return tuple(each for each in senses if each.key not in (*_SIDES, "delivery", "volume"))
    if FILLER in keys and keys & _SIDES:
        return tuple(each for each in senses if each.key != FILLER)
    if place == 0 and len(senses) > 1:  # Of `Second window`, and not of `Seconds`.
        return tuple(each for each in senses if each.key != "second")
    return senses


def _parts(senses: _Senses) -> Parts:
    keys = [key for sense in senses for key in sense.key.split() if key not in (FILLER, UNKNOWN)]
    units = tuple(
        _MULTIPLES.get((before.key, sense.word), sense.word)
        for before, sense in pairwise((_Sense(""), *senses))
        if sense.word and sense.key != UNKNOWN
    )
    numbers = [int(key) for key in keys if key.isdecimal()]
    if "window" in keys and numbers[1:] in ([0], [1]):  # An array of pairs: `time_windows.0.1`.
        keys.append(("from", "to")[numbers[1]])
    axes = [key for key in keys if key in ("lat", "lon", "x", "y")]
    return Parts(
        frozenset(key for key in keys if not key.isdecimal())
        | {"piece" for unit in units if unit == "pieces"},
        units,
        next(iter(numbers), None),
        tuple(sense.word for sense in senses if sense.key == UNKNOWN),
        longitude_first=axes[:1] in (["lon"], ["x"]),
    )
