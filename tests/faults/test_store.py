"""The store under a kill, and under two copies of Leeway at once."""

import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from core.folders import data_folder
from core.store.customers import CustomerStore
from tests.customer_lists import BAKERY, EVERYTHING, contents, stored
from tests.faults.store_writer import EDITS

ROOT = Path(__file__).parents[2]


def start(what):
    command = [sys.executable, "-m", "tests.faults.store_writer", what]
    return subprocess.Popen(command, cwd=ROOT, text=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def kill_in_mid_write():
    with start("stop") as writer:
        try:
            assert writer.stdout.readline()
        finally:
            writer.kill()


def test_a_kill_in_mid_write_leaves_the_store_as_it_was():
    store = stored()
    before = store.database.path.read_bytes()
    kill_in_mid_write()
    assert store.database.path.read_bytes() != before
    assert contents(store.load()) == contents(EVERYTHING)
    assert store.save(BAKERY, replace(BAKERY, phone="1")).phone == "1"


def test_a_kill_while_the_old_answers_move_in_loses_none_and_doubles_none():
    old = Path(shutil.copy(ROOT / "tests/fixtures/formats/offers-2/answers.sqlite", data_folder()))
    before = CustomerStore().load().answers
    kill_in_mid_write()
    assert CustomerStore().load().answers == before and old.exists()
    CustomerStore().save(None, BAKERY)
    assert CustomerStore().load().answers == before and len(before) == 2 and not old.exists()


def test_two_copies_keep_each_others_edits():
    store = stored()
    with start("phone") as one, start("notes") as other:
        for writer in (one, other):
            assert writer.stdout.readline()
        for writer in (one, other):
            print(file=writer.stdin, flush=True)
        assert (one.wait(60), other.wait(60)) == (0, 0)
    store.database.check()
    assert store.get("B7") == replace(BAKERY, phone=str(EDITS), notes=str(EDITS))
    assert store.count() == CustomerStore(store.database.backups()[0].path).count() == 2 + 2 * EDITS
