import pytest

from core.geo.addresses import Address
from core.geo.gazetteer import gazetteer, km_between
from core.geo.postcodes import postal_countries, shipped
from core.geo.rough_places import Locator

BATH, BERLIN, BRUSSELS, BOSTON = (51.38, -2.36), (52.52, 13.4), (50.85, 4.35), (42.36, -71.06)
FROME, MELLS, KREUZBERG, TEGEL = (51.228, -2.322), (51.24, -2.391), (52.5, 13.436), (52.577, 13.272)


def found(address, *depots):
    return Locator([address], depots).locate(address)


@pytest.mark.parametrize(
    ("address", "depot", "point"),
    [
        (Address("", "10997", "Berlin"), BERLIN, KREUZBERG),
        (Address("", "D-13507", "Berlin"), BERLIN, TEGEL),
        (Address("", "", "13507 Berlin"), BERLIN, TEGEL),
        (Address("Wrangelstraße 4, 10997 Berlin, Germany"), BERLIN, KREUZBERG),
        (Address("", "1067", "Dresden"), BERLIN, (51.055, 13.727)),
        (Address("", "BA11 3PN", "Mells"), BATH, MELLS),
        (Address("", "ba113pn", "MELLS"), BATH, MELLS),
        (Address("", "", "Mells"), BATH, MELLS),
        (Address("2 Selwood Street, Mells", "BA11 3PN", "Frome"), BATH, MELLS),
        (Address("2 Mells Road", "BA11 1AA", "Frome"), BATH, FROME),
        (Address("2 Selwood Street, Mells, Frome, Somerset, BA11 3PN"), BATH, MELLS),
        (Address("2 Selwood Street Mells BA11 3PN"), BATH, MELLS),
        (Address("", "BA11 6SH", "Beckington"), BATH, (51.263, -2.286)),
        (Address("", "BA14 6AA", "Holt"), BATH, (51.356, -2.197)),
        (Address("", "3012", "Leuven - Wilsele"), BRUSSELS, (50.892, 4.698)),
        (Address("", "9031", "Gent (Drongen)"), BRUSSELS, (51.05, 3.66)),
        (Address("Gent/Nergens"), BRUSSELS, (51.05, 3.72)),
        (Address("", "9308", "Aalst-Hofstade"), BRUSSELS, (50.961, 4.027)),
        (Address("", "", "Mechelen - Nergens"), BRUSSELS, (51.026, 4.478)),
        (Address("", "75008", "Paris"), BRUSSELS, (48.876, 2.318)),
        (Address("", "75381 CEDEX 08", "Paris"), BRUSSELS, (48.876, 2.318)),
        (Address("", "06108", "Halle"), BRUSSELS, (51.48, 11.97)),
        (Address("", "33790", "Halle"), BRUSSELS, (52.06, 8.36)),
        (Address("", "1500", "Halle"), BRUSSELS, (50.73, 4.23)),
        (Address("", "2134", "Boston", "MA"), BOSTON, (42.354, -71.133)),
        (Address("12345 Main St, Suite 1200, Boston, MA 02134-1000"), BOSTON, (42.354, -71.133)),
        (Address("Acme, 12345 Main St, Boston, MA"), BOSTON, BOSTON),
        (Address("1 Front St, Toronto, ON M5V 2T6"), (43.7, -79.4), (43.64, -79.4)),
        (Address("9 Harvard Ave Boston MA 02134"), BOSTON, (42.354, -71.133)),
        (Address("9 Harvard Ave Boston, MA 02134"), BOSTON, (42.354, -71.133)),
        (Address("1 George St, Parramatta NSW 2150"), (-33.87, 151.2), (-33.817, 151.003)),
        (Address("1, Hof Amersfoort"), BRUSSELS, (52.155, 5.39)),
        (Address("Kerkstraat 2800", "", "Leuven"), BRUSSELS, (50.88, 4.7)),
    ],
)
def test_an_address_is_placed_without_a_doubt(address, depot, point):
    town, doubt, _ = found(address, depot)
    assert (km_between([town], point)[0] < 1.5, doubt) == (True, "")


def test_a_postcode_and_a_name_that_agree_need_no_depot():
    assert found(Address("", "BA11 3PN", "Mells")).town.point == pytest.approx(MELLS, abs=0.01)


def test_postcodes_alone_are_taken_for_those_of_the_country_where_they_lie_together():
    addresses = [Address(postcode=code) for code in ("10997", "13507", "12043", "14467")]
    assert Locator(addresses).locate(addresses[0]).town.point == pytest.approx(KREUZBERG, abs=0.01)


@pytest.mark.parametrize(
    ("address", "depot", "point", "words"),
    [
        (Address("", "SN10 1AA", "Frome"), BATH, FROME, "'SN10 1AA' is at Devizes"),
        (Address("Hof 1, 80331 Berlin"), BERLIN, BERLIN, "far from Berlin. The town is taken"),
        (Address("", "10997", "Johannesburg"), BERLIN, KREUZBERG, "The postcode is taken"),
        (Address("", "3811 AA"), BRUSSELS, (52.156, 5.388), "Amersfoort, in another country"),
    ],
)
def test_a_doubtful_address_is_placed_and_pointed_out(address, depot, point, words):
    town, doubt, column = found(address, depot)
    assert (town.point, column) == (pytest.approx(point, abs=0.02), "postcode")
    assert words in doubt


def test_a_bare_postcode_of_several_countries_is_pointed_out_unless_a_depot_decides():
    assert "Several countries" in found(Address(postcode="3000")).doubt
    town, doubt, _ = found(Address(postcode="3000"), BRUSSELS)
    assert (town.name, doubt) == ("Leuven", "")


def test_an_unknown_postcode_is_not_guessed():
    assert found(Address(postcode="ZZ9 9ZZ"), BATH)[:2] == (
        None,
        "No postcode 'ZZ9 9ZZ' is known in this region.",
    )


def test_every_countrys_codes_are_sorted_for_bisection():
    for country in postal_countries():
        codes = shipped(country).codes
        assert (codes[:-1] <= codes[1:]).all()


@pytest.mark.parametrize("country", ["BE", "DE", "GB"])
def test_the_shipped_rows_agree_with_the_towns(country):
    towns = [town for town in gazetteer().within(-8, 47, 15, 58, 2000) if town.country == country]
    km = [km_between(rows, town.point).min() for town in towns if (rows := shipped(country).named(town.name))]
    assert sum(each < 5 for each in km) > 0.7 * len(towns) > 30
