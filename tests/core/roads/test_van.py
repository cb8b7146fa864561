import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from core import cli
from core.io.workbook.files import read_day, write_day
from core.roads import library
from core.roads.conditions import share_of_week
from core.roads.days import on_chosen_map
from core.roads.profile import Access, read_node, read_way
from core.roads.restrictions import read_restriction
from core.roads.stored import roads_folder
from core.roads.van import Van, summary_in, with_van
from tests.small_maps import choose, day_of, low_bridge

FORMATS = Path(__file__).parents[2] / "fixtures" / "formats"
HIGH, LORRY = Van(height=2.8), Van(weight=7.5)


def working(start, end, days=(0, 1, 2, 3, 4)):
    return Van(start=60 * start, end=60 * end, days=days)


def use(tags, van):
    road = read_way({"highway": "residential", **tags}, van)
    return "closed" if road is None else "stops" if road.local else "open"


@pytest.mark.parametrize(
    ("tags", "van", "expected"),
    [
        ({"maxheight": "2.6"}, HIGH, "closed"),
        ({"maxheight": "9'0\""}, HIGH, "closed"),
        ({"maxheight": "9'3\""}, HIGH, "open"),
        ({"maxheight": "280 cm"}, HIGH, "open"),
        ({"maxheight:physical": "2.7 m"}, HIGH, "closed"),
        ({"maxweight": "3.5"}, LORRY, "closed"),
        ({"maxweight": "7.5"}, LORRY, "open"),
        ({"maxweight": "8 st"}, LORRY, "closed"),
        ({"maxweightrating:hgv": "5.5"}, LORRY, "closed"),
        ({"maxaxleload": "4"}, LORRY, "closed"),
        ({"maxweight": "3.5", "maxweight:conditional": "none @ delivery"}, LORRY, "stops"),
        ({"hgv": "no"}, LORRY, "closed"),
        ({"hgv": "destination"}, LORRY, "stops"),
        ({"motor_vehicle:conditional": "no @ (weight>5)"}, LORRY, "closed"),
        ({"access:conditional": "no @ (hgv AND 06:00-20:00)"}, LORRY, "closed"),
    ],
)
def test_limits_that_the_usual_van_is_within(tags, van, expected):
    assert (use(tags, Van()), use(tags, van)) == ("open", expected)


def test_a_lower_van_passes_a_height_bar():
    bar = {"barrier": "height_restrictor", "maxheight": "2.1"}
    assert [read_node(bar, van)[0] for van in (Van(), Van(height=1.9))] == [Access.CLOSED, Access.OPEN]


@pytest.mark.parametrize(
    ("tags", "binds"),
    [
        ({"type": "restriction:hgv"}, [False, True]),
        ({"except": "hgv"}, [True, False]),
        ({"except": "motorcar;goods"}, [False, True]),
    ],
)
def test_turns_for_a_van_and_a_lorry(tags, binds):
    tags = {"type": "restriction", "restriction": "no_left_turn", **tags}
    members = [("w", 1, "from"), ("n", 2, "via"), ("w", 3, "to")]
    assert [bool(read_restriction(tags, members, van)) for van in (Van(), LORRY)] == binds


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ({"vehicle": "no", "vehicle:conditional": "yes @ (05:00-08:00)"}, ["closed", "stops", "open"]),
        ({"vehicle:conditional": "no @ (05:00-08:00)"}, ["open", "stops", "closed"]),
        (
            {"highway": "pedestrian", "motor_vehicle:conditional": "delivery @ (Mo-Sa 05:00-08:00)"},
            ["closed", "stops", "stops"],
        ),
    ],
)
def test_a_rule_for_none_some_or_all_of_the_working_hours(tags, expected):
    assert [use(tags, van) for van in (Van(), working(5, 14), working(5, 8))] == expected


@pytest.mark.parametrize(
    ("van", "condition", "share"),
    [
        (working(22, 6), "22:00-06:00", 1),
        (working(22, 6), "Mo-Fr 22:00-06:00", 1),
        (working(22, 6, (4,)), "Sa", 0.75),
        (working(22, 6, (6,)), "Mo 00:00-02:00", 0.25),
        (working(4, 8, (5,)), "Mo-Fr 22:00-06:00", 0.5),
        (working(4, 8, (0,)), "Mo-Fr 22:00-06:00", 0),
        (working(0, 0), "06:00-12:00", 0.25),
    ],
)
def test_nights_and_weekends(van, condition, share):
    assert share_of_week(van, condition) == pytest.approx(share)


def test_a_name_gives_its_van_back():
    van = working(16, 0, (0, 1, 2, 5))
    assert summary_in(f"{with_van('Ashby', van)} at 80% speed") == "2.5 m, 3.5 t, Mo-We,Sa 16:00-24:00"
    assert summary_in("Map for 2 towns") == "2.5 m, 3.5 t, Mo-Fr 08:00-18:00"


@pytest.mark.parametrize(("version", "van"), [(1, Van()), (2, Van()), (3, Van(2.8, 3.5, 300, 840, (0, 5)))])
def test_each_format_opens_with_its_van(version, van):
    shutil.copytree(FORMATS / "roads-1", roads_folder())
    shutil.copytree(FORMATS / f"roads-{version}", roads_folder(), dirs_exist_ok=True)
    assert library.choice().van == library.van_of("Ashby.leeway-map") == van
    assert library.chosen_map().title == with_van("Ashby", van)


@pytest.mark.parametrize("fault", [{"height": 0}, {"days": []}, {"start": 1e999}, {"weight": None}])
def test_a_damaged_van_is_reported(fault):
    shutil.copytree(FORMATS / "roads-3", roads_folder())
    content = json.loads((path := roads_folder() / "choice.json").read_text())
    path.write_text(json.dumps({**content, "van": content["van"] | fault}))
    assert "damaged" in library.problem()


@pytest.fixture
def extract(tmp_path):
    return low_bridge().write(tmp_path / "Ashby.osm")


@pytest.fixture
def roads(tmp_path, capsys):
    """The exit status, the km to the far side of the bridge, and what was said."""
    write_day(day_of((1000, 0)), day := tmp_path / "day.xlsx")

    def run(*flags):
        (out := tmp_path / "out.xlsx").unlink(missing_ok=True)
        status = cli.run(["roads", *map(str, [day, "-o", out, *flags])])
        km = round(read_day(out).travel.along(["D", "C1"])[1][0], 1) if out.exists() else None
        return status, km, "".join(capsys.readouterr())

    return run


def test_flags_prepare_a_second_map_and_leave_the_windows_alone(roads, extract):
    library.choose(chosen := library.Choice(library.add_extract(extract).name))
    status, km, said = roads("--height", "2.8")
    assert (status, km) == (2, None) and "prepared for 2.5 m" in said and "--osm" in said
    status, km, said = roads("--osm", extract, "--height", "2.8", "--hours", "5:00-24:00", "--days", "sa-mo")
    assert (status, km) == (0, 3) and "Ashby for 2.8 m, 3.5 t, Mo,Sa-Su 05:00-24:00" in said
    assert (library.choice(), roads()[:2], len(library.prepared_maps())) == (chosen, (0, 1), 2)


def test_the_remembered_van_is_warned_of_until_a_map_is_prepared_for_it(roads, extract):
    choose(extract)
    library.choose(replace(library.choice(), van=HIGH))
    saved, (warning,) = on_chosen_map(day_of((1000, 0)))
    assert warning.message.kind == "map.another-van"
    assert "not for your 2.8 m" in roads()[2]
    assert roads("--osm", extract)[:2] == (0, 3)

    library.choose(replace(library.choice(), file=library.add_extract(extract, van=HIGH).name))
    assert on_chosen_map(day_of((1000, 0)))[1] == []
    reopened, (warning,) = on_chosen_map(saved)
    assert (reopened, warning.message.kind) == (saved, "map.saved-for-another-van")


@pytest.mark.parametrize(
    ("flag", "words"),
    [
        ("--height=280", "1 to 5 metres"),
        ("--height=nan", "1 to 5 metres"),
        ("--weight=3500", "44 tonnes"),
        ("--hours=5-14", "like 05:00-14:00"),
        ("--hours=05:00-25:00", "like 05:00-14:00"),
        ("--days=Mo-", "like Mo-Sa"),
    ],
)
def test_bad_flags_write_nothing(roads, flag, words):
    status, km, said = roads(flag)
    assert (status, km) == (2, None) and words in said
