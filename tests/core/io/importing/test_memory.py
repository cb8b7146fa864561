import shutil
from dataclasses import replace

import pytest

from core.folders import data_folder
from core.io.importing import Importer, import_day, memory
from core.io.workbook.files import read_day
from tests.sheet_files import FIXTURES, FLEET, HEADER, ORDERS, full_day, text_file, with_column, workbook

MAPPED = [["Ref", "Lat", "Lon", "Alpha", "Beta"], ["a", 52.1, 5.2, "930", "1.250"]]


@pytest.fixture
def orders(tmp_path):
    return text_file(tmp_path / "list.csv", [HEADER, *ORDERS])


@pytest.fixture
def saved_mapping():
    return next(shutil.copytree(FIXTURES / "formats" / "mapping-1", data_folder() / "mappings").iterdir())


def test_a_mapping_of_version_1_is_found_whatever_the_order_of_the_columns(tmp_path, saved_mapping):
    importer = Importer.of_files([text_file(tmp_path / "list.csv", [row[::-1] for row in MAPPED], ";")])
    (order,) = importer.draft().accepted().customers
    assert (order.latest, order.loads) == (570, {"kg": 1250})
    assert not importer.has_new_headers()


def test_what_is_said_today_goes_before_what_was_saved(tmp_path, saved_mapping):
    day = import_day([text_file(tmp_path / "list.csv", MAPPED, ";")], {"Alpha": "latest as minutes"})
    assert day.customers[0].latest == 930


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"version": 1, "hol', "damaged"),
        ('{"version": 1, "holds": "Customers", "columns": {"ref": 4}, "readings": {}}', "damaged"),
        ('{"version": 4}', "newer Leeway"),
    ],
)
def test_an_unusable_mapping_is_reported_and_asked_for_again(tmp_path, saved_mapping, content, cause):
    saved_mapping.write_text(content)
    importer = Importer.of_files([text_file(tmp_path / "list.csv", MAPPED, ";")])
    assert importer.has_new_headers()
    assert cause in importer.draft().warnings[0].message
    assert [each.columns[0].header for each in importer.questions()] == ["Alpha"]


@pytest.mark.parametrize(("tomorrow", "minutes"), [("930", 930), ("0930", 570)])
def test_todays_evidence_settles_only_what_tomorrows_file_leaves_open(tmp_path, tomorrow, minutes):
    Importer.of_files([text_file(tmp_path / "a.csv", with_column("Due time", [986]))]).remember_mappings()
    day = import_day([text_file(tmp_path / "b.csv", with_column("Due time", [tomorrow]))])
    assert day.customers[0].latest == minutes


def test_a_bare_list_gets_the_remembered_fleet_and_says_so(orders):
    memory.remember_fleet(full_day())
    draft = Importer.of_files([orders]).draft()
    assert memory.fleet_of(draft.accepted()) == memory.fleet_of(full_day())
    assert (len(draft.day.customers), draft.day.minutes_table) == (3, None)
    assert any("remembered" in warning.message for warning in draft.warnings)


def test_a_fleet_in_the_files_takes_only_settings_and_curves_from_the_remembered_one(tmp_path, orders):
    fleet = workbook(tmp_path / "fleet.xlsx", FLEET)
    before = import_day([orders, fleet])
    memory.remember_fleet(kept := full_day())
    assert import_day([orders, fleet]) == replace(before, settings=kept.settings, curves=kept.curves)


def test_a_day_workbook_takes_nothing_from_it(tmp_path):
    path = workbook(tmp_path / "day.xlsx", FLEET | {"Customers": with_column("fee", [1])})
    memory.remember_fleet(full_day())
    assert import_day([path]) == read_day(path)


def test_a_fleet_that_needs_its_travel_table_is_not_remembered():
    day = full_day()
    memory.remember_fleet(replace(day, depots=(replace(day.depots[0], latitude=None, longitude=None),)))
    assert memory.remembered_fleet() == []


def test_a_damaged_fleet_is_reported_and_not_used(orders):
    memory.remember_fleet(full_day())
    memory.fleet_path().write_bytes(memory.fleet_path().read_bytes()[:900])
    draft = Importer.of_files([orders]).draft()
    assert draft.accepted().vehicles == ()
    assert "damaged" in draft.warnings[0].message
