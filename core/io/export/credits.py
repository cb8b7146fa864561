"""The notice that OpenStreetMap's licence asks for on whatever is made with a road map."""

from core.model.day import Day
from core.roads import CREDIT


def road_credit(day: Day) -> str:
    """A stored day keeps its road times where the map is not installed, so the day is asked, not the map."""
    return CREDIT if day.road_map else ""
