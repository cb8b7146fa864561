"""The labelled figures that the Summary's sections are made of."""

from typing import Any

from core.io.formats.writing import MONEY_FORMAT, TENTHS_FORMAT, Styled
from core.model.day import Day
from core.model.distances import unit_of
from core.model.messages import tr

Line = tuple[str, Any, str]
"""A label, its value, and a unit or a remark."""


def money(day: Day, label: str, value: float | None, remark: str = "", look: str = "") -> Line:
    return label, Styled(value, MONEY_FORMAT, look), "  ".join(filter(None, (day.settings.currency, remark)))


def distance(day: Day, label: str, km: float) -> Line:
    return label, Styled(unit_of(day).number(km), TENTHS_FORMAT), tr(unit_of(day).name)
