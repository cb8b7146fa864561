from dataclasses import replace

import pytest

from core.editing.rows import with_rows, without_rows
from core.editing.tables import covering_all_places, with_twin
from core.model.errors import InputError
from core.model.records import Customer, Locks
from core.model.travel import TravelTable
from tests.desk_days import proven_draft, small_day, with_customer


def tabled_day():
    day = small_day()
    ids = tuple(day.place)
    return replace(day, minutes_table=TravelTable(ids, day.travel.between(ids, ids)[0].round()))


def minutes(day, *path):
    return day.travel.along(path)[0]


def test_whatever_names_a_vehicle_follows_its_renaming():
    day = replace(
        with_customer(small_day(), "F", barred_vehicles=frozenset({"van-2"})),
        locks=Locks(stops={"A": "van-1"}),
    )
    renamed, routes = with_rows(proven_draft(day), "vehicles", {0: replace(day.vehicles[0], id="truck")})
    assert list(routes) == ["truck-1", "truck-2"]
    assert renamed.locks.stops == {"A": "truck-1"}
    assert renamed.customer["F"].barred_vehicles == {"truck-2"}


def test_the_travel_table_follows_a_renaming_and_a_removal():
    day = tabled_day()
    renamed, _ = with_rows(proven_draft(day), "depots", {0: replace(day.depots[0], id="hub")})
    assert minutes(renamed, "hub", "C") == minutes(day, "depot", "C")
    assert renamed.vehicles[0].start_depot == "hub"
    smaller = without_rows(day, "customers", {0})
    assert "A" not in smaller.minutes_table.ids
    assert minutes(smaller, "B", "F") == minutes(day, "B", "F")


def test_a_new_order_borrows_its_neighbours_legs():
    day = tabled_day()
    nearby = covering_all_places(
        replace(day, customers=(*day.customers, replace(day.customer["A"], id="N", latitude=52.151)))
    )
    assert 0 < minutes(nearby, "N", "E")[0] - minutes(day, "A", "E")[0] < 0.5

    nowhere = replace(day, customers=(*day.customers, Customer(id="N")))
    with pytest.raises(InputError, match="N is not in the travel table"):
        covering_all_places(nowhere)
    assert minutes(with_twin(nowhere, "N", "A"), "E", "N", "A") == [*minutes(day, "E", "A"), 0]
