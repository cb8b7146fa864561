"""Whatever a question offers must work: as flags, in the window, and when it is remembered."""

import re
import shlex
from pathlib import Path

import pytest

from core import cli
from core.io import importing
from core.io.importing import Importer
from core.io.workbook.files import read_day
from tests.sheet_files import FLEET, table, text_file, workbook

POINTS = {"Lat": [52.05, 52.06], "Lon": [5.05, 5.06]}
ORDERS = {"Order": ["A1", "A2"], **POINTS}
ITEMS = {"Order": ["A1"] * 2, "Item": ["X1", "X2"], "Lat": [52.05] * 2, "Lon": [5.05] * 2}
VANS = {"Van": [1, 2], "Depot": ["yard"] * 2, "Weight": [900, 800]}
TIMES, LATER, SLOTS = ["08:00", "09:30"], ["12:00", "13:30"], ["08:00-10:00", "09:00-11:00"]
ASKED = [
    ("which-column", ORDERS | {"Poids": [1, 2], "Gewicht": [30, 40]}, VANS),
    ("what-is", ORDERS | {"Gong": TIMES}, VANS),
    ("what-is", ORDERS | {"Heft": [12.5, 30]}, VANS),
    ("what-is", ORDERS | {"Pump time": [5, 10]}, VANS),
    ("what-is", ORDERS | {"Slot": SLOTS, "Gong": ["14:00-16:00"] * 2}, VANS),
    ("what-is", ORDERS | {"Ready time": TIMES, "Deliver by": ["17:00"] * 2}, VANS),
    ("what-is", ORDERS | {"Kg": [3, 4], "Errand": ["Pickup", "Delivery"]}, VANS),
    ("what-is", ORDERS, VANS | {"Toll": ["£35", "£70"]}),
    ("what-is", ORDERS, VANS | {"Max gong": [8, 9]}),
    ("ends", ORDERS | {"Ding": TIMES, "Dong": LATER}, VANS),
    ("ends", ORDERS, VANS | {"Gong": TIMES, "Knell": LATER}),
    (
        "coordinates",
        {"Order": ["A1", "A2"], "Town": ["Zeist"] * 2, "Up": [52.091] * 2, "Across": [5.121] * 2},
        VANS,
    ),
    ("address", {"Order": ["A1", "A2"], "Billing city": ["Utrecht", "Zeist"]}, VANS),
    ("collected", ORDERS | {"Sender city": ["Utrecht", "Zeist"]}, VANS),
    ("priority", ORDERS | {"Priority": [1, 3]}, VANS),
    ("states", ORDERS | {"Status": ["Completed", "Processing"]}, VANS),
    ("states", ORDERS, VANS | {"Status": ["Loaned", "Active"]}),
    ("each", ORDERS | {"Number of items": [2, 5], "Weight of items": [40, 100]}, VANS),
    ("each", ORDERS | {"Qty": [2, 5], "Item weight (lb)": [40, 100]}, VANS),
    ("repeated-load", ITEMS | {"Weight": [20, 20]}, VANS),
    ("negative", ORDERS | {"Weight": [-3, 4]}, VANS),
    ("one-door", ORDERS | {"Lat": [52.05] * 2, "Lon": [5.05] * 2, "Service time (s)": [600] * 2}, VANS),
    ("one-vehicle", ORDERS | {"Vehicle no": [2, 2]}, VANS),
    ("utc", ORDERS | {"start_time_utc": ["2026-03-03 08:00"] * 2}, VANS),
]
RIGHTLY_REFUSED = {"import.no-places", "cell.too-small"}
"""What follows from saying that the only place is none, or that a load is a mistake."""


def test_every_kind_of_question_is_tried():
    code = "".join(path.read_text("utf-8") for path in Path(importing.__file__).parent.rglob("*.py"))
    assert set(re.findall(r'"question\.([\w-]+)"', code)) - {"cells"} == {kind for kind, _, _ in ASKED}


@pytest.mark.parametrize(("kind", "orders", "vans"), ASKED, ids=[kind for kind, _, _ in ASKED])
def test_every_answer_works(tmp_path, monkeypatch, capsys, kind, orders, vans):
    fleet = workbook(tmp_path / "fleet.xlsx", {"Vans": table(vans), "Depots": FLEET["Depots"]})
    files = [str(text_file(tmp_path / "list.csv", table(orders), ";")), str(fleet)]
    command = ["import", *files, "-o", str(tmp_path / "day.xlsx")]
    cli.run(command)
    offered = re.findall(r'((?:--map "[^"]*" )+)\(', capsys.readouterr().err)
    (question,) = Importer.of_files(files).questions()
    assert question.text.kind == f"question.{kind}" and len(offered) == len(question.answers)
    for number, flags in enumerate(offered):
        monkeypatch.setenv("LEEWAY_HOME", str(tmp_path / f"home {number}"))
        status = cli.run([*command, *shlex.split(flags)])
        importer = Importer.of_files(files)
        (question,) = importer.questions()
        question.settle(question.answers[number])
        reading = importer.draft()
        assert not list(importer.questions()), flags
        assert {each.kind for each in reading.problems} <= RIGHTLY_REFUSED, flags
        assert status == (2 if reading.problems else 0), flags
        if not reading.problems:
            importer.remember_mappings()
            days = read_day(tmp_path / "day.xlsx"), Importer.of_files(files).draft().accepted()
            for day in days:
                assert (day.customers, day.vehicles) == (reading.day.customers, reading.day.vehicles), flags


def test_vehicles_with_no_start_get_one_message_that_names_the_flag(tmp_path, capsys):
    vans = text_file(tmp_path / "vans.csv", table({"Van": ["a", "b"], "Payload": [900, 800]}))
    command = ["import", str(text_file(tmp_path / "list.csv", table(ORDERS))), str(vans), "-o"]
    assert cli.run([*command, str(tmp_path / "day.xlsx")]) == 2
    (flag,) = re.findall(r'--fill "(depot=.*)"', capsys.readouterr().err)
    assert cli.run([*command, str(tmp_path / "day.xlsx"), "--fill", flag]) == 0
    assert [each.latitude for each in read_day(tmp_path / "day.xlsx").depots] == [50.85]
