import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.small_maps import Sketch, at, helsinki, opened


@pytest.fixture(scope="module")
def finder(tmp_path_factory):
    sketch = Sketch().way((0, 0), (1000, 0), name="Kerkstraat").way((0, 0), (0, 900), name="Quiet Lane")
    sketch.way((0, 0), (-900, 0), name="Rue Haute - Hoogstraat", name__en="High Street")
    sketch.node((0, 50), place="town", name="Liège", name__nl="Luik")
    sketch.node((20_000, 50), place="village", name="Sint-Martens-Latem")
    sketch.house((100, 10), "Kerkstraat", "2", "04000", "Liège").house((500, 10), "Kerkstraat", "10")
    sketch.house((520, 10), "Kerkstraat", "10 B").house((700, 10), "Kerkstraat", "20-24")
    sketch.house((20_000, 10), "Kerkstraat", "2").house((20_100, 10), "Sint-Martens-Latem", "1", "9830")
    sketch.house((10, 100), "Münchener Straße", "7").house((10, 200), "Avenue de l'Église", "12")
    sketch.house((10, 300), "Saint John's Road", "221b").house((10, 400), "Rue du 8 Mai 1945", "3")
    sketch.house((-300, 10), "Rue Haute - Hoogstraat", "5")
    sketch.way(
        (40, 500), (60, 500), (60, 520), (40, 500), highway=None, addr__street="Yard", addr__housenumber="1"
    )
    return sketch.prepared(tmp_path_factory.mktemp("map")).addresses


@pytest.mark.parametrize(
    ("address", "point"),
    [
        (("Kerkstraat 2", "4000", ""), (100, 10)),
        (("KERKSTR. 2, liege",), (100, 10)),
        (("2, Kerkstraat", "", "Luik"), (100, 10)),
        (("Kerkstraat 2 bus 3 04000 Liège Belgium",), (100, 10)),
        (("Bakery Peeters, Kerkstraat nr 2, Liège",), (100, 10)),
        (("Kerkstraat 2, 9830 St Martens Latem",), (20_000, 10)),
        (("Kerkstraat 2", "", "Sint-Martens-Lattem"), (20_000, 10)),
        (("Kerkstraat 10b", "", "Liège"), (520, 10)),
        (("Kerkstraat 10", "", "Liège"), (500, 10)),
        (("Kerkstraat 22", "", "Liège"), (700, 10)),
        (("muenchener str 7",), (10, 100)),
        (("Munchenerstrasse 7",), (10, 100)),
        (("12 av. Eglise",), (10, 200)),
        (("221B St Johns Rd",), (10, 300)),
        (("Flat 4, 221b St. John’s Road",), (10, 300)),
        (("3 rue du 8 mai 1945",), (10, 400)),
        (("Hoogstraat 5",), (-300, 10)),
        (("5 High St",), (-300, 10)),
        (("Yard 1",), (50, 510)),
    ],
)
def test_sure_matches(finder, address, point):
    best = finder.find(*address)[0]
    assert (best.quality, best.doubt) == ("house", "")
    assert (best.longitude, best.latitude) == pytest.approx(at(*point), abs=1e-6)


@pytest.mark.parametrize(
    ("address", "quality", "doubt"),
    [
        ("Kerkstraat 2", "house", "More than one"),
        ("Kerkstraat 10", "house", "More than one"),
        ("Kerkstraat 2, Antwerpen", "house", "town or postcode"),
        ("Munchener Strasse 7, 9830", "house", "town or postcode"),
        ("Munchener Strasse 7, 2000", "house", "town or postcode"),
        ("Kerksrtaat 2, Liège", "house", "spells"),
        ("Oude Kerkstraat 2, Liège", "house", "'oude'"),
        ("Kerkstraat 4, Liège", "nearby", "close to it"),
        ("Kerkstraat 400, Liège", "street", "this house number"),
        ("Quiet Lane", "street", "no house number"),
    ],
)
def test_doubtful_matches(finder, address, quality, doubt):
    best = finder.find(address)[0]
    assert best.quality == quality
    assert doubt in best.doubt


def test_a_missing_number_lies_between_its_neighbours(finder):
    best = finder.find("Kerkstraat 4, Liège")[0]
    assert (best.longitude, best.latitude) == pytest.approx(at(200, 10), abs=1e-6)


def test_rivals_are_told_apart_by_their_labels(finder):
    labels = {match.label for match in finder.find("Kerkstraat 2")}
    assert labels == {"Kerkstraat 2, 04000 Liège", "Kerkstraat 2, near Sint-Martens-Latem"}


@pytest.mark.parametrize("address", ["", "12", "Nowhere Avenue 3", "Molenstraat 2"])
def test_unknown_streets(finder, address):
    assert not finder.find(address)


def test_an_unknown_street_of_a_known_town_is_doubted(finder):
    assert {bool(match.doubt) for match in finder.find("Molenstraat 2, Sint-Martens-Latem")} == {True}


@given(
    st.lists(
        st.sampled_from(["Kerkstraat", "2", "b", ",", "Liège", "nr", "4000", "²"]) | st.text(), max_size=7
    )
)
def test_any_text_gives_places_on_the_map_or_nothing(finder, parts):
    assert all(49 < match.latitude < 51 for match in finder.find(" ".join(parts)))


def test_helsinki_in_both_its_languages(tmp_path):
    finder = opened(helsinki(), tmp_path).addresses
    finnish, swedish = (
        finder.find("yrjonkatu 25, 00100 HELSINKI")[0],
        finder.find("Georgsg. 25, Helsingfors")[0],
    )
    assert (finnish.label, finnish.doubt) == ("Yrjönkatu 25, 00100 Helsinki", "")
    assert (swedish.latitude, swedish.longitude) == pytest.approx(
        (finnish.latitude, finnish.longitude), abs=5e-4
    )
