"""Turn restrictions: from relations of ways to the runs of edges that a van may not drive in a row."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from core.roads.conditions import Tags, for_van, possible, share_of_week, values
from core.roads.van import USUAL_VAN, Van

Member = tuple[str, int, str]
"""The type (`n`, `w` or `r`), id and role."""
Run = tuple[int, ...]
"""Directed edges in the order driven. Each is 2 × its edge, plus 1 if driven backward."""

_MOST_RUNS = 1000
"""Via ways that can be walked in more ways than this are a tangle, not a turn."""


class Restriction(NamedTuple):
    only: bool
    """The turn is the only one allowed, rather than forbidden."""
    from_ways: tuple[int, ...]
    via_node: int | None
    via_ways: frozenset[int]
    to_ways: tuple[int, ...]

    @property
    def ways(self) -> tuple[int, ...]:
        return (*self.from_ways, *self.via_ways, *self.to_ways)


class Piece(NamedTuple):
    """A directed edge of a way, between two nodes."""

    directed: int
    way: int
    start: int
    finish: int


def read_restriction(tags: Tags, members: Sequence[Member], van: Van = USUAL_VAN) -> Restriction | None:
    """None unless it binds a van at some time in the working week."""
    if tags.get("type") not in for_van(van, "restriction") or not _old_style_share(van, tags):
        return None
    # What binds cars and light vans binds a lorry too, but what exempts them does not exempt it.
    exempt = set(van.modes) - ({"goods", "motorcar"} if van.is_heavy else set())
    if {mode.strip() for mode in tags.get("except", "").split(";")} & exempt:
        return None
    kinds = possible(values(van, tags, for_van(van, "restriction")))
    # `no_right_turn_on_red` forbids nothing to a van that waits for green.
    kind = next((each for each in kinds if each.startswith(("no_", "only_")) and "on_red" not in each), "")
    from_ways, via_nodes, via_ways, to_ways = (
        tuple(ref for letter, ref, role in members if (letter, role) == wanted)
        for wanted in (("w", "from"), ("n", "via"), ("w", "via"), ("w", "to"))
    )
    if not (kind and from_ways and to_ways and (via_ways or len(via_nodes) == 1)):
        return None
    via_node = None if via_ways else via_nodes[0]
    return Restriction(kind.startswith("only_"), from_ways, via_node, frozenset(via_ways), to_ways)


def runs_of(
    restrictions: Iterable[Restriction], pieces: Mapping[int, list[Piece]]
) -> tuple[set[Run], dict[Run, set[int]]]:
    """The runs that are forbidden, and those after which only some edges are allowed.

    A restriction is left out if it names a way that a van cannot drive, or could mean more than one turn.
    """
    forbidden, compulsory = set(), defaultdict(set)
    for restriction in restrictions:
        for first, last in product(restriction.from_ways, restriction.to_ways):
            runs = [
                (*(piece.directed for piece in approach), leaving.directed)
                for approach in _approaches(restriction, first, pieces)
                for leaving in pieces.get(last, ())
                if leaving.start == approach[-1].finish
            ]
            if first == last and not restriction.via_ways:
                runs = [run for run in runs if run[0] == run[1] ^ 1]
            if len(runs) != 1:
                continue
            (run,) = runs
            if restriction.only:
                for driven in range(1, len(run)):
                    compulsory[run[:driven]].add(run[driven])
            else:
                forbidden.add(run)
    return forbidden, dict(compulsory)


def _approaches(
    restriction: Restriction, from_way: int, pieces: Mapping[int, list[Piece]]
) -> Iterator[list[Piece]]:
    """Each way to drive off `from_way` and through the via node or all the via ways."""
    leaving = defaultdict(list)
    for way in restriction.via_ways:
        for piece in pieces.get(way, ()):
            leaving[piece.start].append(piece)
    waiting = [[piece] for piece in pieces.get(from_way, ())]
    for _ in range(_MOST_RUNS):
        if not waiting:
            return
        run = waiting.pop()
        passed = {piece.way for piece in run[1:]}
        if passed == restriction.via_ways and restriction.via_node in (None, run[-1].finish):
            yield run
        edges = {piece.directed // 2 for piece in run}
        waiting += [[*run, piece] for piece in leaving[run[-1].finish] if piece.directed // 2 not in edges]


def _old_style_share(van: Van, tags: Tags) -> float:
    """Before conditional tags, a restriction's times had keys of their own."""
    days = f"{tags['day_on'][:2]}-{tags['day_off'][:2]}" if {"day_on", "day_off"} <= tags.keys() else "Mo-Su"
    on, off = (
        [hour if ":" in hour else f"{hour}:00" for hour in tags.get(key, otherwise).split(";")]
        for key, otherwise in (("hour_on", "0"), ("hour_off", "24"))
    )
    return share_of_week(van, f"{days} {','.join(map('-'.join, zip(on, off, strict=False)))}")
