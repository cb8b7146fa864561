"""Reducing the many ways to write an address to one."""

import re
import unicodedata

_LETTERS = str.maketrans({"ø": "o", "æ": "a", "œ": "o", "ł": "l", "đ": "d", "ı": "i", "þ": "th", "ð": "d"})
_WORD = re.compile(r"\d+|[^\W\d_]+")

# The first spelling of each group stands for the others.
_SPELLINGS = (
    *(
        "st street saint sint sankt san",
        "ste sainte",
        "av avenue ave avenida avda",
        "rd road",
        "dr drive doctor",
    ),
    *("bd boulevard blvd bld boul", "ct court", "sq square", "cres crescent", "ter terrace", "hwy highway"),
    *("n north", "s south", "e east", "w west", "mt mount", "gdns gardens", "cl close", "ln lane"),
    *("r rue", "ch chemin chaussee chee", "imp impasse", "rte route", "all allee", "fbg faubourg fg"),
    *("c calle", "pl place plaza pza plz", "ctra carretera", "pso paseo", "v van von"),
    *("burg burgemeester burgermeister bgm", "kon koning koningin", "prof professor professeur"),
    *("gen general generaal gal", "pohj pohjoinen", "etel etelainen"),
)
_SHORT = {word: group.split()[0] for group in _SPELLINGS for word in group.split()}
_ENDINGS = {
    **{"strasse": "str", "straat": "str", "platz": "pl", "plein": "pl", "laan": "ln", "steenweg": "stwg"},
    **{"stw": "stwg", "gasse": "g", "gatan": "g", "gata": "g", "gade": "g", "vagen": "v", "katu": "k"},
}
_ENDING = re.compile(f"({'|'.join(_ENDINGS)})$")
_PARTICLES = {"de", "du", "des", "la", "le", "les", "l", "d", "del", "der", "den", "the", "of"}


def words(text: str) -> list[str]:
    """Runs of letters and of digits, with no case or accents. `ü`, `ue` and `u` become the same."""
    plain = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
    return _WORD.findall("".join(letter for letter in plain if not unicodedata.combining(letter)))


def key(name: list[str], *, shorten: bool = True) -> str:
    """The same for `Haupt-Str.` and `Hauptstraße`, or `Rue de l'Église` and `r. Eglise`."""
    kept = [word for word in name if word not in _PARTICLES] or name
    if shorten:
        kept = [_SHORT.get(word) or _ENDING.sub(lambda end: _ENDINGS[end[0]], word) for word in kept]
    return "".join(kept).replace("ae", "a").replace("oe", "o").replace("ue", "u")


def languages(name: str) -> list[str]:
    """`Rue Haute - Hoogstraat`, and each of its halves."""
    halves = re.split(" [-/] ", name)
    return [name, *halves] if len(halves) > 1 else halves


def house_number(text: str) -> tuple[int, str] | None:
    """The number and letter of `12`, `12 B` or `12bis`."""
    found = re.match(r"\D*?(\d{1,6}) ?((?:[a-z]|bis|ter)\b)?", text.casefold())
    return (int(found[1]), found[2] or "") if found else None


def house_numbers(text: str) -> list[tuple[int, str]]:
    """Every door of a building numbered `12`, `12;14` or `12-16`."""
    doors = []
    for part in re.split("[;,]", text):
        run = re.fullmatch(r" *(\d{1,6}) *[-–] *(\d{1,6}) *", part)
        if run and 0 < (length := int(run[2]) - int(run[1])) <= 30:
            doors += [(number, "") for number in range(int(run[1]), int(run[2]) + 1, 2 - length % 2)]
        elif door := house_number(part):
            doors.append(door)
    return doors
