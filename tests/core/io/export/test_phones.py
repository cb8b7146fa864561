import datetime as dt
import shutil
from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

import pytest

from core.io.export.itinerary import itinerary, loading_lists
from core.io.export.links import legs_of, navigation_link
from core.io.export.phone_numbers import call_links
from core.io.export.phone_pages import write_phone_pages
from core.model.evaluation import evaluate_plan
from core.model.records import Place
from tests.desk_days import HOSTILE, ROUTES, places_in, small_day, small_working_day, with_customer

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]
SCRIPT = "</p><script>document.title='run'</script><a href='x'>" + "w" * 200


def legs(day, stops):
    [route] = evaluate_plan(day, {"van-1": stops}).routes
    return [(leg.caption, places_in(leg.link)) for leg in legs_of(itinerary(day, route))]


def test_a_link_holds_four_doors_and_orders_at_one_door_count_once():
    day = with_customer(small_day(), "B", latitude=52.15, longitude=5.0)
    assert legs(day, "ABCDEF") == [
        ("Stops 1–5", [(52.15, 5.0), (52.17, 5.22), (52.02, 5.0), (51.98, 5.15)]),
        ("Stop 6, and depot", [(52.03, 5.3), (52.09, 5.12)]),
    ]


def test_a_reload_is_on_the_way():
    assert legs(small_working_day(), "ABC")[0][1] == [(52.15, 5.0), (52.2, 5.1), (52.09, 5.12), (52.17, 5.22)]


def test_no_link_leads_past_a_stop_that_cannot_be_found():
    day = small_day()
    entries = list(itinerary(day, evaluate_plan(day, ROUTES).routes[0]))
    entries[2] = replace(entries[2], place=Place(id="B"))
    assert [leg.caption for leg in legs_of(entries)] == ["Stop 1", "Stop 3, and depot"]


def test_a_rough_position_gives_way_to_the_address_which_stays_one_place():
    rough = Place(id="A", latitude=52.0, longitude=5.0, approximate=True, town="Zeist")
    link = navigation_link(replace(rough, address="Rue d'Été 1|2 &waypoints=x#"))
    assert parse_qs(urlsplit(link).query) == {
        "api": ["1"],
        "travelmode": ["driving"],
        "destination": ["Rue d'Été 1 2 &waypoints=x#, Zeist"],
    }
    for address in ("", "é" * 400):
        assert places_in(navigation_link(replace(rough, address=address))) == [(52.0, 5.0)]


@pytest.mark.parametrize(
    ("phone", "links"),
    [
        ("+32 (0)16 12 34 56", ["tel:+3216123456"]),
        ("016/12.34.56 (ask for Jo)", ["tel:016123456"]),
        ("(555) 010-9999 ext. 12", ["tel:5550109999"]),
        ("016 123456 / 0470 123456", ["tel:016123456", "tel:0470123456"]),
        ("javascript:alert(1)", []),
    ],
)
def test_only_a_number_is_dialled(phone, links):
    assert list(call_links(phone).values()) == links


LEUVEN, BERLIN = Place(id="L", latitude=50.88, longitude=4.7), Place(id="B", latitude=52.5, longitude=13.4)
LUXEMBOURG = Place(id="X", latitude=49.5, longitude=5.98)


@pytest.mark.parametrize(
    ("phone", "places", "numbers"),
    [
        ("016 55 44 01 (8-12)", [LEUVEN, None], ["016554401"]),
        ("016 55 44 01 8-12h", [LEUVEN, None], ["016554401"]),
        ("016 55 44 02 - 0470 55 44 02", [LEUVEN, None], ["016554402", "0470554402"]),
        ("(+32) (0)15 55 44 03", [LEUVEN, BERLIN, None], ["+3215554403"]),
        ("0032 (0)15 55 44 03", [LEUVEN, None], ["+3215554403"]),
        ("08.00-12.00 030 / 12 34 56 - 78", [BERLIN, None], ["03012345678"]),
        ("030 123456 (8-12), from 2027-01-04", [BERLIN], ["030123456"]),
        ("470554402", [LEUVEN], ["0470554402"]),
        ("32470554402", [LEUVEN], ["+32470554402"]),
        ("621 123 456", [LUXEMBOURG], ["621123456"]),
        ("01.23.45.67.89", [None], ["0123456789"]),
        ("016/55.44.01 / 0470/55.44.02", [LEUVEN, None], ["016554401", "0470554402"]),
        ("016 55 44 01 0470 55 44 02", [LEUVEN], ["016554401", "0470554402"]),
        ("030 1234567 0171 2345678", [BERLIN, None], ["0301234567", "01712345678"]),
        ("0049 (0)30 1234 5678-123", [BERLIN], ["+493012345678123"]),
        ("3.24706E+10", [LEUVEN, None], []),
        ("ring bell 12", [LEUVEN, None], []),
    ],
)
def test_numbers_are_told_from_each_other_and_from_hours(phone, places, numbers):
    for place in places:
        assert list(call_links(phone, place).values()) == [f"tel:{number}" for number in numbers]


def test_the_page_says_what_a_link_to_a_rough_position_goes_by(tmp_path):
    nowhere = {"approximate": True, "address": "", "postcode": "", "town": ""}
    day = with_customer(small_day(), "A", **nowhere | {"address": "Dorpsstraat 5, 3701 Zeist"})
    day = with_customer(day, "B", **nowhere)
    path, _ = write_phone_pages(day, evaluate_plan(day, ROUTES).routes, tmp_path)
    first, second, third = path.read_text("utf-8").split('<section class="stop">')[1:]
    assert "destination=Dorpsstraat%205%2C%203701%20Zeist" in first and "goes by the address" in first
    assert "destination=52.2" in second and "not to the door" in second
    assert "rough" not in third


def test_each_trip_is_loaded_last_stop_first_without_what_is_collected_on_the_way():
    day = small_working_day()
    first, second = evaluate_plan(day, ROUTES).routes
    lists = [
        (each.advice.split(": ")[1], [order.id for _, order in each.orders])
        for each in loading_lists(day, first)
    ]
    assert lists == [("350 kg.", ["B", "A"]), ("100 kg.", ["C"])]
    assert not list(loading_lists(day, second))


def test_vehicles_whose_names_make_one_file_name_get_a_page_each(tmp_path):
    day = small_day()
    vans = tuple(replace(day.vehicles[0], id=name, count=1) for name in ("../Van", "..:van"))
    day = replace(day, vehicles=vans)
    paths = write_phone_pages(day, evaluate_plan(day, {"../Van": "A", "..:van": "D"}).routes, tmp_path)
    assert sorted(paths) == sorted(tmp_path.iterdir()) and len({each.name.lower() for each in paths}) == 2


@pytest.mark.skipif(not CHROMIUM, reason="The page is opened in Chromium.")
def test_the_page_works_in_a_browser_the_size_of_a_phone(tmp_path):
    from playwright.sync_api import sync_playwright

    day = with_customer(small_day(), "A", phone="+31 30 123 45 67", name=HOSTILE, notes=SCRIPT)
    day = replace(
        day,
        vehicles=(replace(day.vehicles[0], driver="Zoë <i>, Bo"),),
        settings=replace(day.settings, date=dt.date(2026, 12, 23)),
    )
    path, _ = write_phone_pages(day, evaluate_plan(day, ROUTES).routes, tmp_path)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        size = {"width": 360, "height": 640}
        page, asked = browser.new_page(viewport=size, is_mobile=True, has_touch=True, offline=True), []
        page.on("request", lambda request: asked.append(request.url))
        page.goto(path.as_uri())
        assert page.title() == page.inner_text("h1") == "van-1 · Zoë <i>"
        assert all(text in page.inner_text("body") for text in ("Wednesday 2026-12-23", HOSTILE[:-1], SCRIPT))
        assert page.locator("script, img, i").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") == size["width"]

        # A tapped link is noted, and not followed.
        page.evaluate(
            "window.tapped = []; for (const a of document.links)"
            " a.addEventListener('click', event => { event.preventDefault(); tapped.push(a.href) })"
        )
        stop = page.locator(".stop").first
        for name in ("Call", "Navigate", "Done"):
            button = stop.get_by_text(name, exact=True)
            assert min(button.bounding_box()[side] for side in size) >= 44
            button.tap()
        call, navigate = page.evaluate("tapped")
        assert (call, places_in(navigate)) == ("tel:+31301234567", [(52.15, 5.0)])
        assert stop.get_by_role("checkbox").is_checked()
        page.get_by_text("Loading list").tap()
        assert page.locator("li").first.inner_text() == "School (C): 100 kg"
        assert asked == [path.as_uri()]
