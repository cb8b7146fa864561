"""Sentences about a result that the export and the command line share."""

import math

from core.model.day import Day
from core.model.result import Result
from core.model.units import amount


def status_in_words(result: Result) -> str:
    if result.plan is None:
        return "No plan was found."
    if left_out := result.plan.required_left_out:
        return f"{counted(left_out, 'required order')} could not be planned."
    if result.status == "optimal":
        return "This is the best possible plan."
    if result.gap is None:
        return "This is the best plan found. How far it is from the best possible is not known."
    return f"This plan is at most {math.ceil(result.gap * 1000) / 10:g}% from the best possible."


def travel_in_words(day: Day) -> str:
    if day.travel_source == "roads":
        return f"Travel times are from the roads of {day.road_map}. © OpenStreetMap contributors."
    if day.travel_source == "table":
        return "Travel times are from your own table."
    distances = "your table of km" if day.km_table else "straight lines"
    return f"Travel times are estimated from {distances}, at {amount(day.settings.speed_kmh)} km/h."


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"
