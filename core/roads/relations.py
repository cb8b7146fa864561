"""What an extract's relations say about its nodes and ways."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from core.roads.conditions import Tags
from core.roads.restrictions import Member, Restriction, read_restriction
from core.roads.van import Van


def is_of_use(tags: Tags) -> bool:
    """Spares reading the members of bus routes, woods and borders."""
    kinds = ("restriction", "associatedStreet", "street")
    return (
        tags.get("type", "").startswith(kinds) or tags.get("route") == "ferry" or "addr:housenumber" in tags
    )


@dataclass
class Relations:
    van: Van
    restrictions: list[Restriction] = field(default_factory=list)
    buildings: dict[int, tuple[int, Tags]] = field(default_factory=dict)
    """The id and tags of each building that is a relation, by the first way of its outline."""
    houses: dict[tuple[str, int], dict[str, str]] = field(default_factory=dict)
    """The address tags that a house has from its street's relation, by its type and id."""
    nameless: dict[int, dict[str, str]] = field(default_factory=dict)
    """Those of `houses` that must take the street's name from a way, by that way."""
    ferries: list[tuple[Tags, list[int]]] = field(default_factory=list)
    """The tags and ways of each ferry route."""

    def add(self, number: int, tags: Tags, members: Sequence[Member]) -> None:
        ways = [(ref, role) for letter, ref, role in members if letter == "w"]
        if tags.get("type") in ("associatedStreet", "street"):
            address = {key: tags[key] for key in ("addr:street", "addr:postcode", "addr:city") if key in tags}
            if "name" in tags:
                address.setdefault("addr:street", tags["name"])
            if "addr:street" not in address:
                self.nameless.update((ref, address) for ref, role in ways if role == "street")
            self.houses.update(
                ((letter, ref), address) for letter, ref, role in members if role in ("house", "address", "")
            )
        elif "addr:housenumber" in tags:
            self.buildings[next((ref for ref, role in ways if role != "inner"), 0)] = (number, tags)
        elif tags.get("route") == "ferry":
            self.ferries.append((tags, [ref for ref, role in ways if role in ("", "forward", "backward")]))
        elif restriction := read_restriction(tags, members, self.van):
            self.restrictions.append(restriction)

    def with_street(self, letter: str, number: int, tags: Tags) -> Tags:
        """The tags of a house, completed from its street's relation."""
        inherited = self.houses.get((letter, number))
        return {**inherited, **tags} if inherited else tags
