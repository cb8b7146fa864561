"""Questions about columns that have no role, though they may well have one."""

from collections.abc import Iterator
from itertools import islice

from core.io.importing.casting import differs_by_row, filled_by, filling
from core.io.importing.extra_columns import PLACE, column_of
from core.io.importing.header_parts import meanings_in, readings_of, says_only
from core.io.importing.headers import DESCRIPTIVE, Match, fitting
from core.io.importing.list_layout import CUSTOMER_TABLE
from core.io.importing.looks import has_look, sample_of
from core.io.importing.questions import Question, either, what_is, which_of
from core.io.importing.sources import Source
from core.io.importing.unnamed_columns import Naming, by_look, likely_positions
from core.io.workbook.tables import SourceColumn
from core.model.messages import Message
from core.notation.cells import CellError
from core.notation.columns import CUSTOMERS, DEPOTS, VEHICLES, Column
from core.notation.numbers import measure_of
from core.notation.times import parse_time

_TIMES = {
    CUSTOMERS: ("earliest", "latest", "window"),
    CUSTOMER_TABLE: ("opens", "closes", "opening hours"),
    VEHICLES: ("shift start", "shift end", "shift"),
    DEPOTS: ("opens", "closes", "opening hours"),
}
_WITH_STOPS = (CUSTOMERS, CUSTOMER_TABLE)
_OF_OTHER_TIMES = {
    "other",
    "actual",
    "order",
    "payment",
    "billing",
    "depot",
    "sender",
    "cancelled",
    "break",
    "pickup",
}
_LIMITS = {
    "cost": ("cost per km", "cost per hour", "fixed cost"),
    "max": ("max hours", "max km", "max stops", "max trips", "capacity"),
}
_OF_A_PRICE = {"money", "fee", "currency", "fixed"}
_OF_A_LOAD = {
    "quantity",
    "total",
    "load",
    "goods",
    "weight",
    "volume",
    "pack",
    "piece",
    "unit",
    "gross",
    "net",
    "capacity",
}
_OF_OTHER_WEIGHTS = {"other", "max", "gross", "least", "vehicle", "cost", "money"}
_ELSEWHERE = {"depot", "sender", "billing", "vehicle", "driver", "name", "surname", "contact", "route"}
_ROWS_COMPARED, _MORNING, _EVENING = 200, 7 * 60, 17 * 60
_NO_LOAD = "running|degrees|flag|long|date"


def questions_of_roles(source: Source, has_capacities: bool) -> Iterator[Question]:
    """Later ones may fall away with the answers to earlier ones."""
    unused = source.unexplained()
    for target, rivals in source.casting.ties:
        if set(rivals) <= set(unused) and _is_free(source, target):
            unused = [each for each in unused if each not in rivals]
            yield which_of(source, target, rivals)
    if source.is_ours or source.layout not in _TIMES:
        return
    options = {
        column: [each for each in fitting(source.layout, column.header, column.cells) if each.must_ask]
        for column in unused
    }
    yield from _places(source, options)
    if not any(each.target and each.target.field.startswith(("week", "hours_")) for each in source.columns):
        yield from _times(source, options)
    for column, found in options.items():
        targets = [each.column for each in found if _is_free(source, each.column) and _is_plain(each.column)]
        targets = [each for each in targets if not _is_needless(source, each)]
        if targets:
            yield what_is(source, column, [each.header for each in targets])
    strangers = [column for column, found in options.items() if not found]
    if has_capacities and source.layout not in (DEPOTS, CUSTOMER_TABLE):
        yield from _loads(source, strangers)
    yield from _figures(source, strangers)
    if source.layout is CUSTOMERS:
        yield from _further_rules(source, strangers)


def _places(source: Source, options: dict[SourceColumn, list[Match]]) -> Iterator[Question]:
    def claiming(prefix: str) -> Naming:
        fields = {f"{prefix}{name}" for name in PLACE}
        pairs = ((column, each.column) for column, found in options.items() for each in found)
        return {column: target.header for column, target in pairs if target.field.split()[0] in fields}

    if source.layout is VEHICLES:
        return
    if not source.filling("latitude") and (ways := likely_positions(list(options))):
        yield either(source, Message("question.coordinates", "Are these the coordinates?"), ways)
    elif not source.place_columns():
        strangers = [
            each for each in options if says_only(each.header, {"site", "delivery", "customer", "to"})
        ]
        way = claiming("") or by_look(strangers, source.columns, "address", "town", "postcode")
        if way := way or by_look([e for e in options if not meanings_in(e.header) & _ELSEWHERE], [], "town"):
            yield either(source, Message("question.address", "Is this where the vehicle must go?"), [way])
    elif differs_by_row(list(way := claiming("pickup_"))) and not filling(source.columns, "pickup_address"):
        text = Message("question.collected", "Does the driver collect each order here, and not at the depot?")
        yield either(source, text, [way])


def _times(source: Source, options: dict[SourceColumn, list[Match]]) -> Iterator[Question]:
    assert source.layout
    start, end, both = headers = _TIMES[source.layout]
    free = [each for each in headers if _is_free(source, source.layout[each])]
    clocks = []
    for column, found in options.items() if free else ():
        named = [each.column.header for each in found if each.column.kind.name in ("time", "window")]
        looks = sample_of(column.cells)
        readings = [parts.meanings for parts in readings_of(column.header)]
        other_times = (
            _OF_OTHER_TIMES | {"departure"} if source.layout is CUSTOMERS else _OF_OTHER_TIMES - {"depot"}
        )
        is_stranger = not found and any("window" in each or not each & other_times for each in readings)
        if "ready" in named or (both in free and (both in named or (is_stranger and _holds_windows(column)))):
            yield what_is(source, column, [each for each in named if each in (*free, "ready")] or [both])
        elif set(named) & set(free) or ((named or is_stranger) and has_look(looks, "round|packed")):
            clocks.append((column, [each for each in named if each in free]))
    if not clocks and both in free:
        pair = [
            each for each, found in options.items() if not found and has_look(sample_of(each.cells), "round")
        ]
        clocks = [(each, []) for each in pair] if len(pair) == 2 else []
    if len(clocks) > 1 and both in free:
        (first, said), (second, _) = clocks[:2]
        ways = [{first: start, second: end}, {first: end, second: start}][:: -1 if said == [end] else 1]
        if _is_before(second, first):
            first, second = second, first
        if _is_before(first, second):
            ways = [{first: start, second: end}]
        if source.layout is CUSTOMERS and _is_free(source, CUSTOMERS["closed from"]):
            ways.append({first: "closed from", second: "closed to"})
        yield either(source, Message("question.ends", "Do these give the times between which to plan?"), ways)
    elif clocks:
        column, said = clocks[0]
        yield what_is(source, column, [*said, *free])


def _is_before(first: SourceColumn, second: SourceColumn) -> bool:
    """Whether on every row the other order would be refused: it ends before it starts, and spans no night."""
    try:
        cells = (pair for pair in zip(first.cells, second.cells, strict=True) if "" not in pair)
        times = [(parse_time(a), parse_time(b)) for a, b in islice(cells, _ROWS_COMPARED)]
    except CellError:
        return False
    return bool(times) and all(_MORNING < a <= b or a <= b < _EVENING for a, b in times)


def _holds_windows(column: SourceColumn) -> bool:
    """Under a header of times one window is enough, as the other cells may say `closed` or `ring first`."""
    sample = sample_of(column.cells)
    is_of_times = meanings_in(column.header) & {"window", "hour", "time", "open"}
    return has_look(sample, "range") or bool(
        is_of_times and any(has_look((each,), "hours") for each in sample)
    )


def _loads(source: Source, strangers: list[SourceColumn]) -> Iterator[Question]:
    family = "load" if source.layout is CUSTOMERS else "capacity"
    returned = {"pickup", "return"} if source.layout is CUSTOMERS else set()
    given = filling(
        source.columns, "loads", "pickups", "capacities", "item_count", "weight_each", "volume_each"
    )
    has_weight = any(each.target and measure_of(each.target.unit or "") == "mass" for each in given)
    for column in strangers:
        sample = sample_of(column.cells)
        readings = readings_of(column.header)
        is_unknown = any(parts.unknown and parts.meanings <= _OF_A_LOAD for parts in readings)
        is_weight = any(
            "weight" in parts.meanings and not parts.meanings & _OF_OTHER_WEIGHTS for parts in readings
        )
        is_weight |= has_look(sample, "measured") and not meanings_in(column.header) & _OF_OTHER_WEIGHTS
        is_likely = (is_unknown and not given) or (
            is_weight and not has_weight and not source.filling("weight_each")
        )
        counted = [
            source.layout["pickup" if parts.meanings & returned else family].of_unit(parts.units[0])
            for parts in readings
            if source.layout
            and "pack" in parts.meanings
            and parts.meanings <= _OF_A_LOAD | returned | {"max", "delivery"}
        ]
        headers = [each.header for each in counted[:1] if _is_free(source, each)]
        if (is_likely or headers) and has_look(sample, "amount") and not has_look(sample, _NO_LOAD):
            yield what_is(source, column, headers or [f"{family} kg", f"{family} m3", family])


def _figures(source: Source, strangers: list[SourceColumn]) -> Iterator[Question]:
    """Minutes on a list with no time at the stops, and a vehicle's prices and limits."""
    assert source.layout
    for column in strangers:
        meanings, sample = meanings_in(column.header), sample_of(column.cells)
        if source.layout in _WITH_STOPS and not filling(source.columns, "service", "stop_minutes"):
            is_clock = has_look(sample, "clock") and not has_look(sample, "short")
            is_timed = has_look(sample, "timed|short") or bool(
                meanings & {"minute", "duration", "service", "unload"} and has_look(sample, "length")
            )
            is_timed |= "time" in meanings and has_look(sample, "whole") and not has_look(sample, "bare-time")
            headers = ["service min"] if is_timed and not is_clock and "break" not in meanings else []
        elif source.layout is VEHICLES and has_look(sample, "number|money") and "weight" not in meanings:
            meanings |= {"cost"} if has_look(sample, "money") or meanings & _OF_A_PRICE else set()
            named = (header for part, headers in _LIMITS.items() if part in meanings for header in headers)
            headers = [header for header in named if _is_free(source, VEHICLES[header])]
        else:
            headers = []
        if headers and not meanings & {"other", "actual", "speed", "length", "width"}:
            yield what_is(source, column, headers)


def _further_rules(source: Source, strangers: list[SourceColumn]) -> Iterator[Question]:
    """More hours beside a window, and cells that tell deliveries from pickups."""
    windows = filling(source.columns, "earliest", "latest")
    for column in strangers:
        sample, meanings = sample_of(column.cells), meanings_in(column.header)
        is_new = windows and all(column.cells != each.cells for each in windows)
        if (
            is_new
            and has_look(sample, "range")
            and has_look(sample, "hours")
            and not meanings & _OF_OTHER_TIMES
        ):
            further = (column_of(CUSTOMERS, each) for each in ("window 2", "opening hours", "closed"))
            if headers := [each.header for each in further if each and _is_free(source, each)]:
                yield what_is(source, column, headers)
        elif (
            has_look(sample, "errand") and has_look(sample, "pickup") and not filling(source.columns, "type")
        ):
            yield what_is(source, column, ["order type", "delivery method"])


def _is_needless(source: Source, target: Column) -> bool:
    if target.field == "window_length":
        start, end = source.filling("earliest"), source.filling("latest")
        return not start or (
            end is not None and (end is not start or has_look(sample_of(end.cells), "range"))
        )
    return target.field == "service" and bool(source.filling("stop_minutes"))


def _is_plain(target: Column) -> bool:
    """Places and times are asked about together, and what only describes a row is not asked about."""
    name = target.field.split()[0].removeprefix("pickup_")
    is_first_time = target.kind.name in ("time", "window") and any(
        target.header in each for each in _TIMES.values()
    )
    return name not in {*PLACE, *DESCRIPTIVE, "ready"} and not is_first_time


def _is_free(source: Source, target: Column) -> bool:
    taken = {
        key for each in source.columns if each.target and not each.is_empty for key in filled_by(each.target)
    }
    return taken.isdisjoint(filled_by(target))
