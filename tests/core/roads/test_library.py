import json
import multiprocessing
import shutil
import zipfile
from pathlib import Path

import pytest
import shapely

from core.model.errors import InputError
from core.roads import library, silent
from core.roads.corrections import Corrections
from core.roads.days import on_chosen_map
from core.roads.map_file import read_map
from core.roads.preparing import prepare
from core.roads.stored import roads_folder
from tests.small_maps import Sketch, day_of, helsinki, village

FIXTURES = Path(__file__).parents[2] / "fixtures" / "formats" / "roads-1"


@pytest.fixture
def stored_map():
    shutil.copytree(FIXTURES, roads_folder())
    return roads_folder() / "Ashby.leeway-map"


def test_the_first_formats_still_open(stored_map):
    day, findings = on_chosen_map(day_of("Mill Street 6", "The Old Forge"))
    assert day.road_map == "Ashby at 80% speed"
    assert ["prepare it again" in finding.message for finding in findings] == [True]
    minutes, km = day.travel.along(["D", "C1", "C2"])
    assert km == pytest.approx([0.6, 3.0], abs=0.003)
    assert minutes == pytest.approx([1.8, 9.0], abs=0.01)


def test_the_second_format_keeps_its_turn_restrictions(stored_map):
    shutil.copy(FIXTURES.with_name("roads-2") / stored_map.name, stored_map)
    day, findings = on_chosen_map(day_of("Mill Street 6", "The Old Forge", depot=(0, 100)))
    assert findings == []
    # No left turn from West Lane into Mill Street, so the van first turns round in a lane to the west.
    assert day.travel.along(["D", "C1", "C2"])[1] == pytest.approx([1.1, 3.0], abs=0.003)


@pytest.mark.parametrize("version", [1, 2, 3])
def test_only_the_third_format_has_street_names_and_only_the_first_gets_a_hint(stored_map, version):
    shutil.copytree(FIXTURES.with_name(f"roads-{version}"), roads_folder(), dirs_exist_ok=True)
    road_map = library.chosen_map()
    names = {name for name, _ in road_map.street_names(road_map.edge_index.box)}
    assert {"Mill Street", "West Lane"} <= names if version == 3 else not names
    assert (library.is_outdated(stored_map.name), bool(library.hint())) == (version < 3, version == 1)


def test_a_street_name_lies_along_its_own_road(tmp_path):
    road_map = library.open_map(library.add_extract(village().write(tmp_path / "Ashby.osm")))
    lines = dict(road_map.street_names(road_map.edge_index.box))
    (house,) = road_map.addresses.find("Mill Street 6")[:1]
    door = shapely.Point(house.longitude, house.latitude)
    assert min(lines, key=lambda name: shapely.LineString(lines[name]).distance(door)) == "Mill Street"


def test_an_outdated_map_is_prepared_again_and_stays_chosen(tmp_path):
    path = library.add_extract(extract := village().write(tmp_path / "Ashby.osm"))
    shutil.copy(FIXTURES / "Ashby.leeway-map", path)
    library.choose(library.Choice(path.name))
    assert "Ashby is from an earlier Leeway" in library.hint()
    assert library.add_extract(extract.rename(tmp_path / "download.osm")) == path
    assert library.hint() == ""


def test_an_extract_is_prepared_once_whatever_it_is_called(tmp_path):
    first = library.add_extract(village().write(tmp_path / "Åshby café-latest.osm"))
    written = first.stat().st_mtime_ns
    assert library.add_extract(village().write(tmp_path / "download (2)")) == first
    assert first.stat().st_mtime_ns == written
    assert library.open_map(first).name == "Åshby café"
    assert list(roads_folder().iterdir()) == [first]


def test_cancelling_leaves_no_file_and_no_process():
    def cancel(stage, share):
        if stage.startswith("Reading"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        library.add_extract(helsinki(), cancel)
    assert not list(roads_folder().iterdir())
    assert not multiprocessing.active_children()


def test_a_child_that_dies_is_reported():
    def kill(stage, share):
        for child in multiprocessing.active_children():
            child.kill()

    with pytest.raises(InputError, match="stopped early"):
        library.add_extract(helsinki(), kill)
    assert not list(roads_folder().iterdir())


def test_a_childs_refusal_reaches_the_caller(tmp_path):
    paths_only = Sketch().way((0, 0), (9, 0), highway="footway").write(tmp_path / "park.osm")
    with pytest.raises(InputError, match=r"park\.osm: It holds no roads"):
        library.add_extract(paths_only)


@pytest.mark.parametrize(
    "content",
    [
        lambda: b"",
        lambda: b"id,name\n",
        lambda: helsinki().read_bytes()[:300_000],
        lambda: village().xml().encode()[:500],
    ],
    ids=["empty", "text", "cut pbf", "cut xml"],
)
def test_a_broken_extract_is_refused(tmp_path, content):
    (tmp_path / "region.osm.pbf").write_bytes(content())
    with pytest.raises(InputError, match=r"region\.osm\.pbf: This is not a whole"):
        prepare(tmp_path / "region.osm.pbf", tmp_path / "out", silent)
    assert not (tmp_path / "out").exists()


def test_a_missing_extract_is_refused(tmp_path):
    with pytest.raises(InputError, match="cannot be read"):
        library.add_extract(tmp_path / "gone.osm")


def test_a_damaged_map_is_refused_or_unharmed(stored_map):
    whole, original, refused = stored_map.read_bytes(), repr(read_map(stored_map)), 0
    for position in range(0, len(whole), 23):
        stored_map.write_bytes(whole[:position] + bytes([whole[position] ^ 0x55]) + whole[position + 1 :])
        try:
            assert repr(read_map(stored_map)) == original
        except InputError as error:
            refused += "damaged" in str(error)
    assert refused > 100


@pytest.mark.parametrize("fault", ["newer Leeway", "damaged", "no longer there"])
def test_an_unusable_map_leaves_estimates_and_a_warning(stored_map, fault):
    if fault == "damaged":
        stored_map.write_bytes(stored_map.read_bytes()[:900])
    elif fault == "newer Leeway":
        with zipfile.ZipFile(stored_map, "w") as archive:
            archive.writestr("header.json", json.dumps({"version": 99}))
    else:
        stored_map.unlink()
    day, (finding,) = on_chosen_map(day_of((300, 0)))
    assert day.travel_source == "estimated"
    assert fault in finding.message


@pytest.mark.parametrize(
    "content", ['{"version": 2}', '{"version": 1, "file": 3, "addresses": [1]}', "[", "[]"]
)
def test_unusable_settings_are_set_aside_and_never_overwritten(stored_map, content):
    for name in ("choice.json", "corrections.json"):
        (roads_folder() / name).write_text(content)
    assert library.chosen_map() is None
    assert "choice.json" in library.problem()
    assert "corrections.json" in Corrections().problem
    library.choose(library.Choice(stored_map.name))
    Corrections().remember([])
    assert library.chosen_map().name == "Ashby"
    assert [path.read_text() for path in roads_folder().glob("*.set-aside-1")] == [content, content]
