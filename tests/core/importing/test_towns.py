import pytest

from core.importing import Importer
from core.importing.first_fleet import locate_depot
from core.model.day import Day
from core.sheets.cells import CellError
from tests.sheet_files import imported, places_of, text_file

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
