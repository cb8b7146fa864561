"""What a cell can hold, and the plain kinds of value: text, yes or no, and lists of words."""

import datetime as dt
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from core.model.errors import WordedError
from core.model.messages import Message


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds an error, or a formula with no saved value."""

    shown: str
    reason: str


class Percentage(float):
    """A number that the spreadsheet shows as a percentage: typed as 70%, it is stored as 0.7."""


Cell = str | float | int | bool | dt.time | dt.date | dt.datetime | dt.timedelta | Unreadable
"""An empty cell is the empty string."""


class CellError(WordedError, ValueError):
    """A cell cannot be read. The message is for the user."""


@dataclass(frozen=True)
class Notation:
    """How one column is written, where a cell alone does not say."""

    decimal: str = ""
    unit: str = ""
    """What a bare number counts."""
    first_date: dt.date | None = None
    month_first: bool = False
    zone: str = ""
    """`utc` converts times to the computer's clock, and `local` says that they are on it already."""
    sense: str = ""
    """What the values mean where that is in question, like `1-is-high`."""


TYPED = Notation()
MUST_BE_FILLED = Message("cell.empty", "This cell must be filled in.")

_INVISIBLE = " \x00\t\r\n\u00a0\u202f\u2009\u3000\u200b\u200e\u200f\u202a\u202c\ufeff"
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
_YES = {"yes", "y", "true", "1", "x", "oui", "o", "vrai", "ja", "j", "wahr", "waar", "si", "s", "verdadero"}
_YES |= {"vero", "sim", "verdadeiro", "tak", "t", "prawda", "on"}
_NO = {"no", "n", "false", "0", "non", "faux", "nein", "falsch", "nee", "onwaar", "falso", "optional"}
_NO |= {"nao", "nie", "fałsz", "f", "off"}
_LETTERS_AND_DIGITS = re.compile(r"[^\W_]+")
_WORD = re.compile(r'\s*"((?:[^"]|"")*)"\s*(?=[,;\n]|$)|([^,;\n]+)')


def trimmed(text: str) -> str:
    return text.strip(_INVISIBLE).replace("\u00a0", " ")


def narrowed(text: str) -> str:
    """With ordinary digits and signs in place of the wide ones of East Asian keyboards."""
    return text if text.isascii() else text.translate(_NARROW)


def as_text(cell: Cell) -> str:
    """The cell as a person would read it out: 12, never 12.0."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, Unreadable):
        return cell.shown
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e16 else repr(cell)
    if isinstance(cell, dt.datetime) and cell.time() == dt.time():
        return str(cell.date())
    if isinstance(cell, dt.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(cell)


def as_shown(number: float, shown_as: str) -> Cell:
    """The number, or what its format makes of it: a `Percentage`, or the text `0012`."""
    if "%" in shown_as and "%" in re.sub(r'"[^"]*"|[\\_*].|\[.*?]', "", shown_as):
        return Percentage(number)
    if len(shown_as) > 1 and not shown_as.strip("0") and 0 <= number < 1e15 and number == int(number):
        return f"{int(number):0{len(shown_as)}}"
    return number


def quoted(cell: Cell) -> str:
    """The cell for a message: short, and on one line."""
    text = "".join(letter if letter.isprintable() else " " for letter in as_text(cell)[:61])
    return f"'{text[:59]}…'" if len(text) > 60 else f"'{text}'"


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Lower case, with no accents, and single spaces in place of punctuation."""
    bare = text.casefold()
    if not bare.isascii():
        letters = unicodedata.normalize("NFKD", bare)
        bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(_LETTERS_AND_DIGITS.findall(bare))


def parse_text(cell: Cell, _: Notation = TYPED) -> str:
    return as_text(cell)


def parse_yes_no(cell: Cell, _: Notation = TYPED) -> bool:
    word = "x" if cell in ("✓", "✔") else folded(as_text(cell))
    if word not in _YES and word not in _NO:
        raise CellError(Message("cell.not-yes-or-no", "{cell} is neither yes nor no.", cell=quoted(cell)))
    return word in _YES


def yes_or_no(cell: Cell) -> bool | None:
    """None for a cell that says neither."""
    try:
        return parse_yes_no(cell)
    except CellError:
        return None


def parse_words(cell: Cell, _: Notation = TYPED) -> frozenset[str]:
    words = (
        in_quotes.replace('""', '"') or trimmed(bare) for in_quotes, bare in _WORD.findall(as_text(cell))
    )
    return frozenset(word for word in words if word)


def format_words(words: Iterable[str]) -> str:
    return ", ".join(
        '"' + word.replace('"', '""') + '"' if re.search(r'[,;\n"]', word) else word for word in sorted(words)
    )
