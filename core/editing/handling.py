"""What the dispatcher has done with a plan since it was made."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from core.editing.fingerprints import routes_fingerprint
from core.model.plan import Sequences

Seat = tuple[str, str]
"""An order's vehicle, and the order before it. Each is empty where there is none."""


@dataclass(frozen=True)
class Handling:
    moved_from: Mapping[str, Seat] = field(default_factory=dict)
    """Where the solver had put each order that has been moved by hand."""
    offers_out: bool = False
    finalised: bool = False
    handed_over: str = ""
    """The fingerprint of the routes that the drivers were given."""

    def after_moving(self, customers: Iterable[str], before: Sequences) -> "Handling":
        seats = seats_in(before)
        first_moves = {each: seats.get(each, ("", "")) for each in customers}
        return replace(self, moved_from={**first_moves, **self.moved_from})

    def drivers_have(self, routes: Sequences) -> bool:
        return self.handed_over == routes_fingerprint(routes)


def seats_in(routes: Sequences) -> dict[str, Seat]:
    return {
        customer: (vehicle, before)
        for vehicle, stops in routes.items()
        for before, customer in zip(("", *stops), stops, strict=False)
    }
