import pytest

from core.importing.first_fleet import locate_depot
from core.model.day import Day
from core.sheets.cells import CellError
from tests.sheet_files import imported, places_of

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


def test_a_first_depot_from_a_town_or_coordinates():
    assert point(locate_depot("Amersfoort", Day())) == AMERSFOORT
    assert point(locate_depot("52,1; 5,2", Day())) == (52.1, 5.2)
    with pytest.raises(CellError, match="No town is known"):
        locate_depot("the yard", Day())
