"""What the user says about a column, as in `--map "Start=earliest as minutes"`."""

import re
from collections.abc import Iterable
from dataclasses import replace

from core.io.importing.extra_columns import column_of, extra_columns
from core.io.importing.headers import matches, unit_for, unit_of
from core.io.importing.looks import has_look, sample_of
from core.io.workbook.tables import SourceColumn
from core.model.errors import InputError
from core.model.messages import Message
from core.notation.cells import Notation, folded
from core.notation.column_types import HOURS, Column, Layout
from core.notation.columns import LAYOUTS
from core.notation.inference import READINGS, answered
from core.notation.numbers import conversion

UNUSED = "unused"

_USUAL_UNITS = ("kg", "lb", "t", "m3", "l", "pallets", "parcels", "pieces", "")
_SPELLED = {".": "decimal-point", ",": "decimal-comma"}
_READING = {_SPELLED.get(reading, reading): reading for reading in READINGS}
_AS = re.compile(r"\s+as\s+")
_OF_A_CLOCK = ("hours", "daytime", "minutes", "seconds", "days", "hhmm", "hhmmss", "h.mm", "daytime-h.mm")
_OF_A_FIELD = {
    "priority": ("1-is-high", "1-is-low"),
    "status": ("without-unclear", "with-unclear"),
    "active": ("without-unclear", "with-unclear"),
    "wage": ("per-minute", "per-second"),
    "loads": ("per-order", "per-row", "minus-is-pickup"),
    "pickups": ("per-order", "per-row"),
}


def is_unused(instruction: str) -> bool:
    return folded(instruction) in ("", UNUSED, "ignore", "none")


def column_named(layout: Layout, instruction: str) -> Column | None:
    """The column of `layout` that an instruction names, by our own header or any other that we know."""
    name = _AS.split(instruction)[0]
    sure = (match.column for match in matches(layout, name) if not (match.look or match.is_half_known))
    return column_of(layout, name) or next(sure, None)


def is_meant_for(layout: Layout, instruction: str) -> bool:
    """`load kg` names a vehicle's capacity too, but `load kg as per-row` can only be about orders."""
    name, *words = _AS.split(instruction.strip())
    if is_unused(instruction) or column_of(layout, name):
        return True
    if not (target := column_named(layout, instruction)):
        return False
    readings = {_READING[word.lower()] for word in words if word.lower() in _READING}
    is_anothers = any(column_of(each, name) for each in LAYOUTS.values())
    return not is_anothers or readings <= set(readings_for(target))


def assign(source: SourceColumn, target: Column | None, unit: str | None = None) -> None:
    """Let `source` fill `target`, in `unit` or else the one that its header names."""
    source.target, source.notation = target, Notation()
    if target:
        is_stamped = source.holds_times and has_look(sample_of(source.cells), "timestamp")
        unit = unit_of(source.header, target) if unit is None else unit
        source.notation = Notation(unit=unit, zone="utc" if is_stamped else "")


def obey(source: SourceColumn, target: Column, instruction: str) -> None:
    assign(source, target)
    for word in _AS.split(instruction.strip())[1:]:
        reading = _READING.get(word.lower(), word)
        if reading in readings_for(target):
            source.notation = answered(source.notation, reading)
        elif conversion(word, unit_for(target) or "?") or word == unit_of(source.header, target):
            source.notation = replace(source.notation, unit=word)
        else:
            known = [*map(spelled, readings_for(target))] or [Message("mapping.nothing-else", "nothing else")]
            message = Message(
                "mapping.no-such-reading",
                "'{header}' cannot be read as '{word}'. It can be read as {known:list}.",
                header=target.header,
                word=word,
                known=known,
            )
            raise InputError(message)


def instruction_for(source: SourceColumn, *more: str) -> str:
    """What `obey` needs to read the column the same way again, and then as `more` says."""
    if source.target is None:
        return UNUSED
    notation = source.notation
    readings = filter(None, (notation.unit, notation.decimal, notation.zone, notation.sense, *more))
    return " as ".join([source.target.header, *map(spelled, readings)])


def readings_for(column: Column) -> tuple[str, ...]:
    kind, own = column.kind.name, _OF_A_FIELD.get(column.field, ())
    if kind in ("time", "window"):
        return (*_OF_A_CLOCK, "utc", "local")
    if kind == "duration" or column.kind is HOURS:
        return ("minutes", "hours", "seconds", "days", "h:mm", "m:ss", ".", ",")
    return (".", ",", *own) if kind in ("number", "money") else own


def spelled(reading: str) -> str:
    return _SPELLED.get(reading, reading)


def choices_for(layout: Layout, units: Iterable[str]) -> list[Column]:
    """Every column of `layout`, with a load or capacity for `units` and the usual ones."""
    return [
        *layout.expanded(dict.fromkeys([*_USUAL_UNITS, *units])),
        *layout.combined,
        *extra_columns(layout),
    ]
