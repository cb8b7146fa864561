"""The last release reads format version 1 only, and must refuse a rule that it would ignore."""

import json
import shutil
from dataclasses import replace
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook

from core.editing import under_way
from core.editing.draft import Draft
from core.folders import data_folder
from core.io.importing import Importer, import_day, memory
from core.io.importing.sheet_roles import refuse_if_to_import
from core.io.workbook.files import read_day, write_day
from core.io.workbook.saved import open_day
from core.io.workbook.snapshot import Snapshot, read_snapshot, write_snapshot
from core.io.workbook.standing import reopened
from core.io.workbook.versions import version_for, version_of
from core.model.errors import InputError
from core.notation.columns import CUSTOMERS, DEPOTS, SETTINGS, VEHICLES
from tests.days_under_way import street
from tests.desk_days import with_customer
from tests.sheet_files import FIXTURES, FLEET, POINT, full_day, text_file, workbook, working_day

FORMATS = FIXTURES / "formats"
HOURLY = {
    "Customers": [[*POINT, "Ready time", "Priority"], ["a", 52, 5, "09:00", "high"]],
    "Vehicles": [["id", "start depot", "cost per hour"], ["van", "yard", 30]],
    "Depots": FLEET["Depots"],
}


def settings_in(path):
    return {name: value for name, value, _ in load_workbook(path)["Settings"].values}


def meanings(day):
    (order,), (van,) = day.customers, day.vehicles
    return order.earliest, order.ready, order.priority, van.cost_per_hour, van.wage


def test_version_2_opens():
    assert read_day(FORMATS / "day-2.xlsx") == working_day()


def test_every_rule_comes_back_from_a_workbook_of_version_2(tmp_path):
    write_day(working_day(), path := tmp_path / "day.xlsx")
    assert settings_in(path)["format version"] == 2
    assert read_day(path) == import_day([path]) == working_day()


def test_a_day_with_no_new_rule_is_written_as_the_last_release_wrote_it(tmp_path):
    write_day(full_day(), path := tmp_path / "day.xlsx")
    assert settings_in(path).items() <= settings_in(FORMATS / "day-1.xlsx").items()


def test_any_one_new_cell_makes_version_2():
    plain, rich = full_day(), working_day()
    days = [replace(plain, traffic=rich.traffic), replace(plain, settings=rich.settings)]
    for layout, part in ((CUSTOMERS, "customers"), (VEHICLES, "vehicles"), (DEPOTS, "depots")):
        for column in layout.expanded(["kg"]):
            values = {column.get(record) for record in getattr(rich, part)} - {column.blank}
            if version_of(layout, column) == 2:
                days.append(replace(plain, **{part: (column.set(getattr(plain, part)[0], values.pop()),)}))
    assert {version_for(day) for day in days} == {2}


@pytest.mark.parametrize("layout", [CUSTOMERS, VEHICLES, DEPOTS, SETTINGS], ids=lambda layout: layout.name)
def test_only_the_columns_of_the_last_release_count_as_version_1(layout):
    count = {"Customers": 25, "Vehicles": 12, "Depots": 8, "Settings": 10}[layout.name]
    assert sum(version_of(layout, column) == 1 for column in layout.columns) == count


def test_an_autosave_holds_the_rules_in_a_workbook_of_version_2(tmp_path):
    write_snapshot(Snapshot("Monday", working_day(), None), path := tmp_path / "autosave.zip")
    assert read_snapshot(path).day == working_day()
    with ZipFile(path) as archive:
        assert settings_in(archive.extract("day.xlsx", tmp_path))["format version"] == 2


@pytest.mark.parametrize(("day", "version"), [(full_day(), 1), (working_day(), 2)])
def test_the_remembered_fleet_keeps_its_rules(tmp_path, day, version):
    memory.remember_fleet(day)
    assert settings_in(memory.fleet_path())["format version"] == version
    found = import_day([text_file(tmp_path / "list.csv", [POINT, ["a", 52.0, 5.0]])])
    assert memory.fleet_of(found) == memory.fleet_of(day)


def test_an_import_leaves_the_fleet_of_a_later_leeway_alone():
    data_folder().mkdir(exist_ok=True)
    later = {"Customers": [POINT], **FLEET, "Settings": [["setting", "value"], ["format version", 99]]}
    before = workbook(memory.fleet_path(), later).read_bytes()
    memory.remember_import(full_day(), None)
    assert memory.fleet_path().read_bytes() == before


def test_with_no_mapping_a_cost_per_hour_is_the_wage_and_a_ready_time_is_asked_about(tmp_path):
    importer = Importer.of_files([workbook(tmp_path / "day.xlsx", HOURLY)])
    (question,) = importer.questions()
    question.settle(next(each for each in question.answers if "ready" in each.mapping.values()))
    assert meanings(importer.draft().accepted()) == (None, 540, "high", 0, 30)
    importer.remember_mappings()
    assert {json.loads(each.read_text())["version"] for each in data_folder().glob("mappings/*")} == {2}


@pytest.mark.parametrize(
    ("folder", "meant"),
    [("mapping-1-hourly", (540, None, "", 30, 0)), ("mapping-2", (None, 540, "high", 0, 30))],
)
def test_a_saved_mapping_keeps_what_its_user_chose(tmp_path, folder, meant):
    shutil.copytree(FORMATS / folder, data_folder() / "mappings")
    for _ in range(2):
        importer = Importer.of_files([workbook(tmp_path / "day.xlsx", HOURLY)])
        assert meanings(importer.draft().accepted()) == meant
        assert not importer.has_new_headers()
        importer.remember_mappings()


def test_an_old_mapping_applies_to_the_users_workbook_but_not_to_one_that_leeway_wrote(tmp_path):
    shutil.copytree(FORMATS / "mapping-1-hourly", data_folder() / "mappings")
    with pytest.raises(InputError):
        refuse_if_to_import(path := workbook(tmp_path / "day.xlsx", HOURLY))
    day = import_day([path])
    write_day(replace(day, vehicles=(replace(day.vehicles[0], cost_per_hour=0.0, wage=30.0),)), path)
    refuse_if_to_import(path)
    assert import_day([path]).vehicles[0].wage == 30


def test_a_day_under_way_of_version_2_goes_on_where_it_was():
    saved = open_day(FORMATS / "under-way-2.xlsx")
    draft = reopened(saved.day, saved.plan, saved.standing)
    starts = {stop.customer: stop.start for route in draft.plan.routes for stop in route.stops}
    assert starts == {"a": 490, "b": 510, "c": 530, "x": 490, "y": 540}
    assert (draft.day.now, draft.day.done, draft.plan.cost) == (505, {"a": 490, "x": 490}, 200)


def day_of_version_3():
    """One van has turned between two stops, and the other is out again after a trip that served nobody."""
    day = with_customer(street(2, a=10, b=50, c=20, x=-40, y=-20), "a", account="0042", value=99.5)
    settings = replace(day.settings, rough_leg_km=1.5, distance_unit="miles")
    day = replace(day, settings=settings, vehicles=(replace(day.vehicles[0], max_trips=2),))
    draft = under_way.all_done_up_to(Draft.opened(day, {"van-1": "abc", "van-2": "x"}), 490)
    draft = under_way.cancel(draft, ["x"]).with_routes({"van-1": "abc", "van-2": "y"})
    return under_way.cancel(under_way.all_done_up_to(draft, 510), ["b"])


def test_version_3_opens_whole(tmp_path):
    draft = day_of_version_3()
    first, second = draft.day.progress.values()
    assert first.turn and first.assumed and second.empty_trips and any(second.detour)
    write_day(draft.day, path := tmp_path / "day.xlsx", draft.sequences)
    assert settings_in(path)["format version"] == 3
    assert read_day(FORMATS / "day-3.xlsx") == read_day(path) == import_day([path]) == draft.day
