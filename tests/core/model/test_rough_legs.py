"""Two addresses that share a town's position are not one door."""

from dataclasses import replace

import pytest

from core.io.workbook.files import read_day, write_day
from core.io.workbook.versions import version_for
from core.model.day import Day
from core.model.records import Customer, Depot, Settings, Vehicle


def in_town(id, **fields):
    return Customer(**{"id": id, "latitude": 51.2, "longitude": -2.3, "approximate": True, **fields})


DAY = Day(
    customers=(
        in_town("bakery", address="1 High St", account="A1", stop_minutes=7),
        in_town("flat above", address="1 High St"),
        in_town("second order", account="A1"),
        in_town("school", address="9 Mill Rd"),
        in_town("no address"),
        in_town("no address either"),
        in_town("exact", approximate=False),
        in_town("exact too", approximate=False),
        in_town("far", latitude=51.3, address="1 High St"),
    ),
    vehicles=(Vehicle(id="van", start_depot="yard"),),
    depots=(Depot(id="yard", latitude=51.201, longitude=-2.3),),
    settings=Settings(rough_leg_km=1.5, speed_kmh=30, detour_factor=1),
)


@pytest.mark.parametrize(
    ("a", "b", "km"),
    [
        ("bakery", "flat above", 0),
        ("bakery", "second order", 0),
        ("bakery", "school", 1.5),
        ("no address", "no address either", 1.5),
        ("no address", "no address", 0),
        ("exact", "school", 1.5),
        ("exact", "exact too", 0),
        ("yard", "school", 1.5),
        ("yard", "exact", 0.1112),
        ("bakery", "far", 11.1195),
    ],
)
def test_a_leg_to_an_approximate_place_has_a_least_length(a, b, km):
    minutes, found = DAY.travel.along([a, b, a])
    assert found == pytest.approx([km, km], abs=1e-4)
    assert minutes == pytest.approx([2 * km, 2 * km], abs=1e-3)


def test_only_one_door_shares_its_time_to_park():
    parked = {each.id for each in DAY.customers if DAY.parking(each)}
    assert parked == {"bakery", "flat above", "second order"}


def test_the_setting_needs_version_3_and_is_off_without_it(tmp_path):
    write_day(DAY, path := tmp_path / "day.xlsx")
    assert version_for(DAY) == 3
    assert read_day(path).settings == DAY.settings
    assert replace(DAY, settings=Settings()).travel.along(["bakery", "school"]) == ([0], [0])
