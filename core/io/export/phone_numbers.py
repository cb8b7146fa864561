"""The numbers in a `phone` cell, which may hold several, and words besides, as links that dial them."""

import math
import re
from functools import partial

import phonenumbers
from phonenumbers import CountryCodeSource, Leniency, PhoneNumberFormat, PhoneNumberMatcher

from core.geo.gazetteer import gazetteer
from core.model.records import Place

_ANY_COUNTRY = "DE"
"""German numbers come in every length, so those of any country pass for them."""
_FEWEST_DIGITS, _MOST_NATIONAL_DIGITS = 6, 11
_NEARBY_DEGREES = (0.25, 2.0)
_HOURS_OR_DATE = re.compile(
    r"""(?<![\d.:-])(?:
        [012]?\d[:.][0-5]\d \ ?[-–]\ ? [012]?\d[:.][0-5]\d
        | [012]?\d [-–] [012]?\d \ ?(?:h|u|uur|uhr|am|pm)\b
        | 20\d\d-[01]\d-[0-3]\d
    )(?![.:-]?\d)""",
    re.VERBOSE | re.IGNORECASE,
)
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)
"""A spreadsheet's 4.47911E+11 has lost its last digits."""
_TWO_NUMBERS = re.compile(r"\+?(?:\d[ ./()-]{0,3}){15,29}\d")
"""Digits enough for two, with nothing but spaces and signs between them."""


def call_links(phone: str, place: Place | None = None) -> dict[str, str]:
    """By each number as it was written. `place` tells which country's numbers to expect."""
    if not any(map(str.isdecimal, phone)):
        return {}
    text, countries = _HOURS_OR_DATE.sub(";", _ROUNDED.sub(";", phone)), _countries_near(place)
    for country in (*countries, _ANY_COUNTRY):
        parted = _TWO_NUMBERS.sub(partial(_parted, country), text)
        found = (each.raw_string for each in PhoneNumberMatcher(parted, country, Leniency.POSSIBLE))
        dialled = {written: _dialled(written, country, countries == [country]) for written in found}
        if links := {written: f"tel:{number}" for written, number in dialled.items() if number}:
            return links
    return {}


def _parted(country: str, run: re.Match[str]) -> str:
    """With a semicolon where two numbers meet. The matcher would cut them at the first space instead."""
    cuts = [(run[0][: gap.start()], run[0][gap.end() :]) for gap in re.finditer(r"[ /-]*[ /][ /-]*", run[0])]

    def merit(cut: tuple[str, str]) -> tuple[int, int]:
        first, second = (len(phonenumbers.normalize_digits_only(each)) for each in cut)
        return sum(_is_valid(each, country) for each in cut), -abs(first - second)

    cuts = [cut for cut in cuts if all(phonenumbers.is_possible_number_string(each, country) for each in cut)]
    return ";".join(max(cuts, key=merit)) if cuts and not _is_valid(run[0], country) else run[0]


def _is_valid(written: str, country: str) -> bool:
    try:
        return phonenumbers.is_valid_number(phonenumbers.parse(written, country))
    except phonenumbers.NumberParseException:
        return False


def _dialled(written: str, country: str, is_certain: bool) -> str:
    """Where the country is certain, the + or the 0 that a spreadsheet has stripped is put back."""
    number = phonenumbers.parse(written, country, keep_raw_input=True)
    digits = phonenumbers.normalize_digits_only(written).removesuffix(number.extension or "")
    number.extension, source = None, number.country_code_source
    if source in (CountryCodeSource.FROM_NUMBER_WITH_PLUS_SIGN, CountryCodeSource.FROM_NUMBER_WITH_IDD):
        return phonenumbers.format_number(number, PhoneNumberFormat.E164)
    if len(digits) < _FEWEST_DIGITS:
        return ""
    if not phonenumbers.is_valid_number(number):
        return digits if len(digits) <= _MOST_NATIONAL_DIGITS else ""
    if not is_certain:
        return digits
    if source == CountryCodeSource.FROM_NUMBER_WITHOUT_PLUS_SIGN:
        return phonenumbers.format_number(number, PhoneNumberFormat.E164)
    return phonenumbers.normalize_digits_only(phonenumbers.format_number(number, PhoneNumberFormat.NATIONAL))


def _countries_near(place: Place | None) -> list[str]:
    """The nearest first. Near a border there are several."""
    if place is None or place.latitude is None or place.longitude is None:
        return []
    north, east = place.latitude, place.longitude
    for reach in _NEARBY_DEGREES:
        if towns := gazetteer().within(east - reach, north - reach, east + reach, north + reach):
            towns.sort(key=lambda town: math.hypot(town.latitude - north, town.longitude - east))
            return list(dict.fromkeys(town.country for town in towns))
    return []
