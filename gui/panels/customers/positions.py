"""Finding the position of a customer whose address was typed."""

from dataclasses import replace

from core.io.importing.typed_places import placed_roughly
from core.model.records import Place
from core.roads import days
from core.store.customers import CustomerStore
from core.store.records import Alias, CustomerRecord

_NEIGHBOURS = 200
"""So many listed customers tell towns of one name apart."""


def place_of(known: Alias) -> Place:
    return Place(id=known.account, address=known.address, postcode=known.postcode, town=known.town)


def at_its_address(customer: CustomerRecord, store: CustomerStore) -> CustomerRecord:
    """At the door with a road map, else at the postcode or town, else nowhere. Slow the first time."""
    place = place_of(customer.alias)
    if place.address or place.postcode or place.town:
        hits = (each for each in store.search("", _NEIGHBOURS) if each.account != customer.account)
        beside = [Place(id=each.account, latitude=each.latitude, longitude=each.longitude) for each in hits]
        [place] = days.locate([placed for placed, _ in placed_roughly([place], beside)])
    return replace(
        customer,
        latitude=place.latitude,
        longitude=place.longitude,
        precision="" if place.latitude is None else "rough" if place.approximate else "given",
    )
