"""The store's file: versions, damage, backups, and deleting without a trace."""

import datetime as dt
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from core.folders import data_folder
from core.store import backups, database, migrations
from core.store.customers import CustomerStore
from core.store.errors import DamagedStoreError, NewerStoreError, StoreError
from core.store.matching import CustomerList
from core.store.records import CustomerRecord
from tests.customer_lists import ANCHOR, ANSWERS, BAKERY, EVERYTHING, contents, many_customers, stored

FIXTURE = Path(__file__).parents[2] / "fixtures/formats/store-1/leeway.sqlite"
NEW = CustomerRecord(account="N1", name="New")


def files():
    return {path: path.read_bytes() for path in data_folder().rglob("*") if path.is_file()}


def run_sql(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute(statement)


def test_reading_creates_nothing():
    store = CustomerStore(data_folder() / "unmade" / "leeway.sqlite")
    assert (store.load().customers, store.search("a"), store.get("a"), store.count()) == ([], [], None, 0)
    assert not list(data_folder().iterdir())


def test_the_first_format_opens_whole_and_reading_changes_nothing():
    shutil.copy(FIXTURE, data_folder())
    before, store = files(), CustomerStore()
    assert contents(store.load()) == contents(EVERYTHING)
    assert store.get("a9") == ANCHOR and [hit.account for hit in store.search("mill")] == ["B7"]
    assert store.load_for([replace(BAKERY, account="")]).customers == [BAKERY]
    assert files() == before


def test_a_later_version_is_reached_in_memory_to_read_and_on_disk_to_write(monkeypatch):
    store = stored()
    before = files()
    monkeypatch.setattr(migrations, "MIGRATIONS", [*migrations.MIGRATIONS, ("CREATE TABLE later (a)",)])
    with store.database.reading() as connection:
        assert connection.execute("SELECT count(*) FROM later, customers").fetchone() == (0,)
    assert files() == before
    store.save(None, NEW)
    monkeypatch.undo()
    with pytest.raises(NewerStoreError):
        store.load()


DAMAGE = {
    "foreign": lambda path: path.write_bytes(b"no database" * 99),
    "emptied": lambda path: path.write_bytes(b""),
    "cut": lambda path: path.write_bytes(path.read_bytes()[:9000]),
    "page": lambda path: path.write_bytes((old := path.read_bytes())[:4096] + b"\xff" * 4096 + old[8192:]),
    "another program's": lambda path: run_sql(path, "PRAGMA application_id = 5"),
    "newer": lambda path: run_sql(path, "PRAGMA user_version = 99"),
}


@pytest.mark.parametrize("fault", DAMAGE)
def test_an_unusable_store_is_reported_never_written_and_kept_when_a_backup_is_restored(fault):
    store = stored()
    DAMAGE[fault](store.database.path)
    before = files()
    for action in (store.load, lambda: store.save(None, NEW), lambda: store.delete(["B7"])):
        with pytest.raises(
            NewerStoreError if fault == "newer" else DamagedStoreError, match=r"leeway\.sqlite"
        ):
            action()
    assert files() == before
    aside = store.database.restore(store.database.backups()[0].path)
    assert aside.read_bytes() == before[store.database.path]
    assert contents(store.load()) == contents(EVERYTHING)


@pytest.mark.parametrize("cell", ["hours = '[1'", "latitude = 'north'", "name = CAST(x'ff' AS TEXT)"])
def test_a_cell_that_leeway_never_wrote_is_damage_that_a_backup_mends(cell):
    store = stored()
    run_sql(store.database.path, f"UPDATE customers SET {cell}")
    with pytest.raises(DamagedStoreError):
        store.load()
    store.database.restore(store.database.backups()[0].path)
    assert contents(store.load()) == contents(EVERYTHING)


def test_a_locked_store_says_so_and_works_again(monkeypatch):
    store = stored()
    for wait in ("READ_WAIT_SECONDS", "WRITE_WAIT_SECONDS"):
        monkeypatch.setattr(database, wait, 0.01)
    restore = lambda: store.database.restore(store.database.backups()[0].path)  # noqa: E731
    with store.database.writing(erasing=True):
        for action in (store.load, lambda: store.save(None, NEW), restore):
            with pytest.raises(StoreError, match="Another program"):
                action()
    assert store.save(None, NEW) == NEW


def test_a_restore_can_be_taken_back_and_a_damaged_backup_is_refused():
    store = stored()
    store.save(None, NEW)
    _, first = store.database.backups()
    assert store.database.restore(first.path) is None and store.get("N1") is None
    store.database.restore(store.database.backups()[1].path)
    assert store.get("N1") == NEW
    DAMAGE["cut"](first.path)
    with pytest.raises(DamagedStoreError, match=first.path.name):
        store.database.restore(first.path)
    assert store.count() == 3


def test_the_last_backup_of_a_lost_store_outlasts_the_next_store():
    store = stored()
    store.database.path.unlink()
    for customer in many_customers(backups.LATEST_KEPT + 1):
        store.save(None, customer)
    store.database.restore(store.database.backups()[-1].path)
    assert contents(store.load()) == contents(EVERYTHING)


def test_backups_thin_out_with_age(tmp_path):
    moments = [
        dt.datetime(2027, month, day, hour) for month in range(1, 9) for day in (1, 2) for hour in (8, 9)
    ]
    with closing(sqlite3.connect(":memory:")) as connection:
        for moment in moments:
            backups.back_up(connection, tmp_path, moment)
    kept = [f"{each.made:%m-%d %H}" for each in backups.list_backups(tmp_path)]
    assert kept[:8] == [f"{each:%m-%d %H}" for each in reversed(moments[-8:])]
    assert kept[8:] == ["06-02 09", "06-01 09", "05-02 09", "04-02 09", "03-02 09"]


def test_a_change_is_saved_even_where_no_backup_can_be_made():
    (data_folder() / "backups").write_text("in the way")
    store = stored()
    assert store.count() == 2 and store.database.lacks_backup()
    (data_folder() / "backups").unlink()
    store.save(None, NEW)
    assert not store.database.lacks_backup()


def test_a_deleted_customer_leaves_no_trace_in_any_file():
    store = stored(CustomerList(answers=[ANSWERS[0]._replace(account="")]))
    stored(CustomerList([*many_customers(300), ANCHOR, BAKERY], EVERYTHING.standing_orders))
    store.save(ANCHOR, replace(ANCHOR, address="1 Harbour Walk", notes="Hatch code 5521"))
    store.save(BAKERY, replace(BAKERY, account="b7"))
    shutil.copy(store.database.path, store.database.backup_folder / ".leeway-0123abcd.sqlite")
    assert store.delete(["0012", "B7"]) == []
    everything = b"".join(files().values()).lower()
    traces = [b"anchor", b"quay", b"harbour", b"hatch", b"01632 960001", b"bakery", b"sliced"]
    assert [each for each in traces if each in everything] == []
    store.database.restore(store.database.backups()[1].path)
    assert [len(each) for each in contents(store.load())] == [300, 0, 0]


def test_deleting_names_the_files_that_it_could_not_clean():
    store = stored()
    aside, (backup,) = store.database.set_aside(), store.database.backups()
    DAMAGE["cut"](backup.path)
    assert stored().delete(["B7"]) == [aside, backup.path]
