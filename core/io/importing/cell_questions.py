"""Questions about what the cells of a column mean, once its role is known."""

from collections import defaultdict
from collections.abc import Iterator

from core.io.importing.casting import filling
from core.io.importing.header_parts import meanings_in
from core.io.importing.item_rows import has_items, is_per_order
from core.io.importing.looks import has_look, sample_of
from core.io.importing.mapping import UNUSED, instruction_for
from core.io.importing.questions import Answer, Question
from core.io.importing.rewriting import is_negative, priority_sense, ranked_numbers
from core.io.importing.sifting import unclear_states
from core.io.importing.sources import Source
from core.io.workbook.tables import SourceColumn
from core.model.messages import Message
from core.notation.cells import Cell, as_text
from core.notation.columns import CUSTOMERS
from core.notation.inference import READINGS
from core.notation.numbers import measure_of
from core.notation.times import ZONE


def questions_of_cells(source: Source) -> Iterator[Question]:
    if source.layout is CUSTOMERS:
        for ask in (_priorities, _item_loads, _returns, _doors, _one_vehicle):
            yield from ask(source)
    yield from _states(source)
    yield from _time_zones(source)


def _readings(column: SourceColumn, *readings: str) -> tuple[Answer, ...]:
    return tuple(Answer(READINGS[each], {column: instruction_for(column, each)}) for each in readings)


def _undecided(source: Source, *fields: str) -> list[SourceColumn]:
    return [column for column in filling(source.columns, *fields) if not column.notation.sense]


def _priorities(source: Source) -> Iterator[Question]:
    for column in _undecided(source, "priority"):
        if len(numbers := set(ranked_numbers(column).values())) > 1 and not priority_sense(column):
            text = Message(
                "question.priority",
                "Which priority is the more urgent, {least:g} or {most:g}?",
                least=min(numbers),
                most=max(numbers),
            )
            unused = Answer(Message("answer.no-priorities", "Plan without priorities"), {column: UNUSED})
            yield Question(source, text, (*_readings(column, "1-is-high", "1-is-low"), unused))


def _states(source: Source) -> Iterator[Question]:
    for column in _undecided(source, "status", "active"):
        if states := unclear_states(source, column):
            text = Message(
                "question.states",
                "Some rows say {states:quoted}. Are they to be planned?",
                states=[as_text(each) for each in states[:5]],
            )
            yield Question(source, text, _readings(column, "without-unclear", "with-unclear"))


def _item_loads(source: Source) -> Iterator[Question]:
    ids = source.filling("id")
    counts = [
        each
        for each in filling(source.columns, "item_count", "loads")
        if each.target and not each.target.unit
    ]
    are_several = any(as_text(cell) != "1" for each in counts for cell in sample_of(each.cells))
    for column in _undecided(source, "loads", "pickups") if has_items(source.columns) else ():
        assert column.target
        each = {"mass": "weight each", "volume": "volume each"}.get(measure_of(column.target.unit or ""))
        meanings = meanings_in(column.header)
        is_of_an_item = "item" in meanings and not meanings & {"total", "gross", "net"}
        if each and is_of_an_item and are_several and not source.is_told(column):
            text = Message(
                "question.each", "Is '{column}' for one item, or for all on its row?", column=column.header
            )
            one = Answer(Message("answer.each", "For one item: multiply it by their number"), {column: each})
            yield Question(source, text, (one, *_readings(column, "per-row")))
        elif ids and is_per_order(column, ids.cells) is None:
            text = Message(
                "question.repeated-load",
                "'{column}' is the same on all the rows of an order. Is it the load of the whole order?",
                column=column.header,
            )
            yield Question(source, text, _readings(column, "per-order", "per-row"))


def _returns(source: Source) -> Iterator[Question]:
    for column in _undecided(source, "loads") if not source.is_ours else ():
        if not source.is_told(column) and any(map(is_negative, set(column.cells))):
            text = Message("question.negative", "Some loads are below zero. Are they collected?")
            mistakes = Answer(
                Message("answer.mistakes", "No, they are mistakes"), {column: instruction_for(column)}
            )
            yield Question(source, text, (*_readings(column, "minus-is-pickup"), mistakes))


def _doors(source: Source) -> Iterator[Question]:
    service, ids, points = (
        source.filling("service"),
        source.filling("id"),
        filling(source.columns, "latitude", "longitude"),
    )
    if (
        not (service and points)
        or source.is_ours
        or source.is_told(service)
        or source.filling("stop_minutes")
    ):
        return
    doors: dict[tuple[Cell, ...], dict[Cell, Cell]] = defaultdict(dict)
    for place, point in enumerate(zip(*(each.cells for each in points), strict=True)):
        if "" not in point and as_text(service.cells[place]).strip("0"):
            doors[point][ids.cells[place] if ids else place] = service.cells[place]
    shared = [set(times.values()) for times in doors.values() if len(times) > 1]
    if shared and all(len(times) == 1 for times in shared):
        text = Message(
            "question.one-door",
            "Several orders go to one door, each with the same '{column}'. Is that time needed once "
            "for them all?",
            column=service.header,
        )
        once = instruction_for(service).replace("service min", "stop min")
        answers = (
            Answer(Message("answer.once", "Once for each visit to a door"), {service: once}),
            Answer(Message("answer.each-order", "For each order"), {service: instruction_for(service)}),
        )
        yield Question(source, text, answers, is_offer=True)


def _one_vehicle(source: Source) -> Iterator[Question]:
    column = source.filling("assigned")
    if not column or source.is_told(column) or "assigned" in meanings_in(column.header):
        return
    if len(column.cells) > 1 and len(set(column.cells)) == 1 and has_look(sample_of(column.cells), "bare"):
        text = Message(
            "question.one-vehicle",
            "'{column}' is the same number on every row. Must that vehicle take all the orders?",
            column=column.header,
        )
        locked = Answer(Message("answer.locked", "Yes: lock them to it"), {column: "assigned vehicle"})
        counted = Answer(Message("answer.counted", "No: any vehicle may"), {column: UNUSED})
        yield Question(source, text, (locked, counted))


def _time_zones(source: Source) -> Iterator[Question]:
    times = [each for each in source.columns if each.holds_times and not each.notation.zone]
    columns = [each for each in times if _is_in_utc(each)]
    if columns:
        text = Message(
            "question.utc",
            "These times are in UTC or another time zone, and are taken as written. Should they be converted "
            "to your clock?",
        )
        labels = {
            "utc": Message("answer.convert", "Yes: convert them to this computer's clock"),
            "local": Message("answer.as-written", "No: take them as written"),
        }
        answers = (
            Answer(label, {each: instruction_for(each, zone) for each in columns})
            for zone, label in labels.items()
        )
        yield Question(source, text, tuple(answers), is_offer=True)


def _is_in_utc(column: SourceColumn) -> bool:
    """One offset throughout is the local clock's."""
    zones = (ZONE.search(as_text(cell)) for cell in sample_of(column.cells) if has_look((cell,), "dated"))
    offsets = {int(zone[2] or 0) * 60 + int(zone[3] or 0) for zone in zones if zone}
    return "utc" in meanings_in(column.header) or len(offsets) > 1 or 0 in offsets
