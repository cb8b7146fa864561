"""Driving times, route lines and street addresses from an OpenStreetMap extract, with no network."""

from collections.abc import Callable

CREDIT = "© OpenStreetMap contributors, ODbL"

Progress = Callable[[str, float | None], None]
"""Hears what is being done and the share of it that is finished, if known. It may raise to cancel."""


def silent(stage: str, share: float | None) -> None:
    """The `Progress` of a caller that does not watch."""
