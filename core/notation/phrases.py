"""Phrases that several layers share."""

from core.model.day import Day
from core.model.distances import unit_of
from core.model.messages import Message, joined, plural


def rough_count(day: Day) -> int:
    """The approximate places that the travel times rest on. The user's own table needs no positions."""
    has_own_table = not day.road_map and bool(day.minutes_table or day.km_table)
    return 0 if has_own_table else sum(place.approximate for place in day.place.values())


def rough_in_words(day: Day) -> str:
    if not (count := rough_count(day)):
        return ""
    return plural(
        "travel.rough",
        "{n} place has only a rough position, so times and costs are rough too.",
        "{n} places have only rough positions, so times and costs are rough too.",
        n=count,
    )


def travel_in_words(day: Day) -> str:
    source, rough = _source_in_words(day), rough_in_words(day)
    return joined(source, rough) if rough else source


def _source_in_words(day: Day) -> str:
    if day.travel_source == "roads":
        return Message(
            "travel.roads",
            "Travel times are from the roads of {road_map}. © OpenStreetMap contributors, ODbL.",
            road_map=day.road_map,
        )
    if day.travel_source == "table":
        return Message("travel.table", "Travel times are from your own table.")
    speed = unit_of(day).speed(day.settings.speed_kmh)
    if day.km_table:
        return Message(
            "travel.from-km",
            "Travel times are estimated from your table of distances, at {speed}.",
            speed=speed,
        )
    return Message(
        "travel.estimated",
        "Travel times are estimated from straight lines, at {speed}.",
        speed=speed,
    )


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"
