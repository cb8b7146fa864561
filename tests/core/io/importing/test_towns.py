from dataclasses import replace

import pytest

from core.geo.addresses import Address
from core.geo.rough_places import RoughPlace
from core.io.importing import Importer
from core.io.importing.first_fleet import locate_depot
from core.io.importing.memory import remember_fleet
from core.io.importing.typed_places import placed_by_text, placed_by_town
from core.io.workbook.files import write_day
from core.model.day import Day
from core.model.records import Customer, Depot
from core.notation.cells import CellError
from tests.sheet_files import FLEET, POINT, imported, places_of, text_file
from tests.small_maps import choose, spot, village

AMERSFOORT = pytest.approx((52.155, 5.39), abs=0.03)


def point(place):
    return place.latitude, place.longitude


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("City", "AMERSFOORT"),
        ("Plaats", "3811 AA Amersfoort"),
        ("Address", "Utrechtseweg 1, 3811 Amersfoort, Netherlands"),
        ("Address", "Hof 1 3811 Amersfoort"),
    ],
)
def test_a_row_with_only_a_town_is_placed_there_and_marked(tmp_path, header, cell):
    draft = imported(tmp_path, [["id", "lat", "lon", header], ["a", "", "", cell], ["b", 52, 5, cell]])
    guessed, given = draft.accepted().customers
    assert (point(guessed), guessed.approximate) == (AMERSFOORT, True)
    assert (point(given), given.approximate) == ((52, 5), False)
    assert places_of(draft.warnings) == [(2, header)]


def test_of_two_towns_of_one_name_the_one_in_the_region_is_meant(tmp_path):
    (order,) = imported(tmp_path, [["id", "town"], ["a", "Waterloo"]]).accepted().customers
    assert point(order) == pytest.approx((50.71, 4.4), abs=0.03)


@pytest.mark.parametrize("town", ["Nowhereton", "Johannesburg"])
def test_a_town_that_is_unknown_here_is_not_guessed(tmp_path, town):
    draft = imported(tmp_path, [["id", "town"], ["a", town], ["b", "Utrecht"]])
    assert [problem.row for problem in draft.problems] == [2]
    assert f"No town '{town}' is known" in draft.warnings[0].message


def placed(tmp_path, rows):
    path = text_file(tmp_path / "orders.csv", rows, ";")
    return [point(order) for order in Importer.of_files([path]).draft().day.customers]


@pytest.mark.parametrize(
    "rows",
    [
        [["id", "City", "State"], ["a", "Springfield", "IL"]],
        [["id", "City", "State", "Country"], ["a", "Springfield", "Illinois", "USA"]],
        [["id", "City"], ["a", "Springfield, IL"]],
        [["id", "Address"], ["a", "12 Main St, Springfield, IL 62701, USA"]],
    ],
)
def test_a_state_tells_towns_apart_and_is_not_taken_for_a_country(tmp_path, rows):
    assert placed(tmp_path, rows) == [pytest.approx((39.8, -89.64), abs=0.05)]


@pytest.mark.parametrize(
    ("towns", "first"),
    [
        (["Frankfurt", "Fürstenwalde", "Eisenhüttenstadt"], (52.35, 14.55)),
        (["Frankfurt", "Offenbach", "Hanau"], (50.12, 8.68)),
        (["Halle", "Leipzig", "Merseburg"], (51.48, 11.98)),
        (["Newcastle", "Durham", "Sunderland"], (54.97, -1.61)),
        (["Paris"], (48.85, 2.35)),
    ],
)
def test_with_no_coordinates_at_all_the_towns_that_lie_together_are_meant(tmp_path, towns, first):
    rows = [["id", "town"], *enumerate(towns)]
    assert placed(tmp_path, rows)[0] == pytest.approx(first, abs=0.05)


def test_a_first_depot_from_a_town_or_coordinates():
    assert point(locate_depot("Amersfoort", Day())) == AMERSFOORT
    assert point(locate_depot("52,1; 5,2", Day())) == (52.1, 5.2)
    with pytest.raises(CellError, match="No town is known"):
        locate_depot("the yard", Day())


@pytest.mark.parametrize(
    ("town", "where", "is_far"), [("Helsinki", (60.17, 24.94), True), ("Waterloo", (50.71, 4.4), False)]
)
def test_a_remembered_fleet_decides_between_towns_only_in_its_own_region(tmp_path, town, where, is_far):
    remember_fleet(imported(tmp_path, [POINT, ["a", 52, 5]]).day)
    draft = Importer.of_files([text_file(tmp_path / "new.csv", [["id", "town"], ["a", town]])]).draft()
    assert point(draft.accepted().customers[0]) == pytest.approx(where, abs=0.05)
    assert any("far from today's towns" in each.message for each in draft.warnings) == is_far


def test_houses_that_the_map_finds_are_not_said_to_be_at_the_middle_of_town(tmp_path, monkeypatch):
    choose(village().write(tmp_path / "Ashby.osm"))
    (amersfoort, *_) = Address(town="Amersfoort").towns()
    ashby = amersfoort._replace(name="Ashby", **spot(100, 0))
    monkeypatch.setattr("core.geo.rough_places.Locator.locate", lambda *_: RoughPlace(ashby))
    fleet = FLEET | {"Depots": [POINT, ["yard", spot(0, 0)["latitude"], spot(0, 0)["longitude"]]]}
    rows = [["id", "address", "town"], ["a", "Mill Street 2", "Ashby"], ["b", "Quagga Wharf 9", "Ashby"]]
    draft = imported(tmp_path, rows, fleet=fleet)
    (warning,) = [each for each in draft.warnings if each.message.startswith("Placed at the middle")]
    assert (warning.row, warning.message.endswith(": 1 row.")) == (3, True)


def test_a_village_with_a_postcode_and_a_postcode_alone_are_placed(tmp_path):
    rows = [["id", "postcode", "town"], ["a", "BA11 3PN", "Mells"], ["b", "BA5 2AA", ""]]
    assert placed(tmp_path, rows) == [
        pytest.approx(each, abs=0.03) for each in [(51.24, -2.39), (51.21, -2.65)]
    ]


def test_a_postcode_and_a_town_that_disagree_are_pointed_out(tmp_path):
    draft = imported(tmp_path, [["id", "Postcode", "Town"], ["a", "3511 AB", "Amersfoort"]])
    assert point(draft.accepted().customers[0]) == AMERSFOORT
    assert places_of(draft.warnings)[0] == (2, "Postcode")
    assert "'3511 AB' is at Utrecht" in draft.warnings[0].message


@pytest.mark.parametrize("text", ["Mells", "Mells BA11 3PN", "2 Selwood Street, Mells, BA11 3PN", "BA11 3PN"])
def test_one_line_may_be_a_village_an_address_or_a_postcode(text):
    depot = placed_by_text(Depot(id="yard"), text, [Depot(id="other", latitude=51.38, longitude=-2.36)])
    assert point(depot) == pytest.approx((51.24, -2.39), abs=0.01 if "Mells" in text else 0.08)
    assert depot.address == (text if "," in text else "")


@pytest.mark.parametrize(("header", "cell", "km"), [("town", "Zeist", 1.5), ("position", "52.1, 5.2", 0)])
def test_an_import_sets_the_rough_leg_if_it_places_rows_roughly(tmp_path, header, cell, km):
    day = imported(tmp_path, [["id", header], ["a", cell], ["b", cell]]).accepted()
    assert (day.settings.rough_leg_km, day.travel.along(["a", "b"])[1]) == (km, [km])


def test_a_stored_day_with_rough_places_keeps_its_legs(tmp_path):
    day = imported(tmp_path, [["id", "town"], ["a", "Zeist"], ["b", "Zeist"]]).accepted()
    write_day(replace(day, settings=replace(day.settings, rough_leg_km=0)), tmp_path / "day.xlsx")
    assert Importer.of_files([tmp_path / "day.xlsx"]).draft().accepted().settings.rough_leg_km == 0


def test_the_first_rough_place_typed_in_sets_the_rough_leg_once():
    before = Day(depots=(Depot(id="yard", latitude=52.5, longitude=13.4),))
    day = placed_by_town(replace(before, customers=(Customer(id="a", postcode="10997"),)), before)
    assert (day.settings.rough_leg_km, day.customers[0].approximate) == (1.5, True)
    switched_off = replace(day, settings=before.settings)
    assert placed_by_town(switched_off, day) == placed_by_town(switched_off) == switched_off


def test_a_rough_place_follows_its_retyped_postcode_and_an_exact_one_stays():
    orders = [Customer(id="a", postcode="10997", town="Berlin")]
    orders += [replace(orders[0], id="b", latitude=52.5, longitude=13.4)]
    before = placed_by_town(Day(customers=tuple(orders)))
    retyped = replace(before, customers=tuple(replace(each, postcode="13507") for each in before.customers))
    rough, exact = placed_by_town(retyped, before).customers
    assert (point(rough), point(exact)) == (pytest.approx((52.58, 13.27), abs=0.01), (52.5, 13.4))
