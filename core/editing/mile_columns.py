"""The columns that are stored in km, as they are shown and typed in miles."""

import math
import re
from dataclasses import replace
from functools import partial

from core.model.distances import KM, KM_PER_MILE, Unit
from core.notation.cells import Cell, Notation
from core.notation.columns import MONEY, SETTINGS, VEHICLES, Column
from core.notation.numbers import format_number

_PER_KM = re.compile(r"(?:/|per )\s*km\.?$", re.IGNORECASE)
_PER_MILE = re.compile(r"\s*(?:/|per )\s*mi(?:le)?\.?$", re.IGNORECASE)


def in_unit(column: Column, unit: Unit) -> Column:
    """Its values are still in km: only the header and the text of its cells differ."""
    return column if unit == KM else _IN_MILES.get(column.field, column)


def _converted(column: Column, header: str, cell_unit: str) -> Column:
    is_price = column.kind is MONEY

    def parse(cell: Cell, notation: Notation) -> float:
        if is_price and isinstance(cell, str):
            if _PER_KM.search(cell):
                return column.kind.parse(cell, notation)
            cell = _PER_MILE.sub("", cell)
        return column.kind.parse(cell, replace(notation, unit=cell_unit))

    show = partial(_text, KM_PER_MILE, 4) if is_price else partial(_text, 1 / KM_PER_MILE, 2)
    return replace(column, header=header, kind=replace(column.kind, parse=parse, format=show))


def _text(factor: float, decimals: int, value: float) -> str:
    """A number that was typed in miles comes back as typed. Any other is rounded."""
    exact = value * factor
    typed = round(exact, decimals + 2)
    return format_number(typed if math.isclose(typed, exact, abs_tol=1e-9) else round(exact, decimals))


_IN_MILES = {
    column.field: column
    for column in (
        _converted(VEHICLES["cost per km"], "cost per mile", "per mi"),
        _converted(VEHICLES["max km"], "max miles", "mi"),
        _converted(SETTINGS["speed kmh"], "speed mph", "mph"),
        _converted(SETTINGS["rough leg km"], "rough leg miles", "mi"),
        replace(SETTINGS["detour factor"], help="Road miles per mile as the crow flies."),
    )
}
