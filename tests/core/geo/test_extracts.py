import pytest

from core.geo.addresses import town_in
from core.geo.extracts import download_in_words
from core.geo.gazetteer import gazetteer
from core.model.records import Place


def words(*points):
    return download_in_words(Place(id="", latitude=north, longitude=east) for north, east in points)


@pytest.mark.parametrize(
    ("points", "extract"),
    [
        ([(51.38, -2.36), (51.21, -2.65), (None, None)], "Europe > United Kingdom > England"),
        ([(51.45, -2.6), (51.48, -3.18)], "Europe > United Kingdom"),
        ([(54.6, -5.93), (53.35, -6.26)], "Europe > Ireland and Northern Ireland"),
        ([(48.14, 11.58), (49.45, 11.08)], "Europe > Germany > Bayern"),
        ([(51.34, 12.37)], "Europe > Germany > Sachsen"),
        ([(52.09, 5.12)], "Europe > Netherlands > Utrecht"),
        ([(50.88, 4.7)], "Europe > Belgium"),
        ([(42.36, -71.06)], "North America > United States > Massachusetts"),
        ([(43.65, -79.38)], "North America > Canada > Ontario"),
        ([(-37.81, 144.96)], "Australia and Oceania > Australia > Victoria"),
    ],
)
def test_the_smallest_extract_that_holds_the_day_is_named(points, extract):
    assert f" of {extract} from " in words(*points)


def test_across_a_border_an_area_is_to_be_drawn():
    assert "latitudes 50.6 to 51.0 and longitudes 5.5 to 6.2" in words((50.85, 5.69), (50.78, 6.08))
    assert words((None, None)) == ""


def test_a_district_is_not_among_the_towns_of_the_map():
    names = {town.name for town in gazetteer().within(-3, 51, 4.5, 53.5, most=3000)}
    assert "Mendip" not in names
    assert {"Wells", "Keynsham", "Rotherham", "The Hague"} <= names


@pytest.mark.parametrize(
    ("address", "town"),
    [
        ("Bruul 5, 2800 Mechelen, Belgium", "Mechelen"),
        ("2 Cheap Street, Frome, BA11 1BN", "Frome"),
        ("12 Main St, Springfield, IL 62701", "Springfield"),
        ("Hof 1 3811 CJ Amersfoort", "Amersfoort"),
        ("2 Cheap Street", ""),
        ("Flat 2, 14 Cheap Street", ""),
    ],
)
def test_the_town_that_an_address_names(address, town):
    assert town_in(address) == town
