"""Answers that come back through a spreadsheet, which takes ids for numbers."""

import pytest

from core.io.importing.answer_files import read_answers
from core.model.day import Day
from core.model.errors import InputError
from core.model.records import Customer, Depot, Vehicle
from tests.sheet_files import places_of, text_file, workbook


def found(folder, ids, cells, suffix="csv", names=None):
    point = {"latitude": 52.0, "longitude": 5.0}
    day = Day(
        customers=tuple(Customer(id=each, name=f"Shop {n}", **point) for n, each in enumerate(ids)),
        vehicles=(Vehicle(id="van", start_depot="yard"),),
        depots=(Depot(id="yard", **point),),
    )
    names = names or [""] * len(cells)
    rows = [["id", "name", "answer"], *([*each, "declined"] for each in zip(cells, names, strict=True))]
    path = folder / f"answers.{suffix}"
    path = text_file(path, rows, ";") if suffix == "csv" else workbook(path, {"Offers": rows})
    return [reply.customer for reply in read_answers(path, day, None).replies]


@pytest.mark.parametrize(
    ("order", "cell", "suffix"),
    [
        ("007", "7", "csv"),
        ("007", 7, "xlsx"),
        ("1.10", "1.1", "csv"),
        ("1.10", 1.1, "xlsx"),
        ("1,10", "1,1", "csv"),
        ("123456789012", "1.23E+11", "csv"),
        ("123456789012", "1,23457E+11", "csv"),
        ("12E3", "1.20E+04", "csv"),
        ("1234567890123456", 1234567890123450, "xlsx"),
        ("00340434161094042557", 3.40434161094042e17, "xlsx"),
    ],
)
def test_an_id_that_became_a_number(tmp_path, order, cell, suffix):
    assert found(tmp_path, ["70", "1.11", "124456789012", "A7", order], [cell], suffix) == [order]


@pytest.mark.parametrize(
    ("ids", "cell"),
    [(["07", "007"], "7"), (["7", "007"], "7"), (["123456789012", "123456789013"], "1.23457E+11")],
)
def test_one_that_fits_two_orders_is_refused_unless_the_row_tells_which(tmp_path, ids, cell):
    with pytest.raises(InputError, match=f"could be the order {ids[0]} or {ids[1]}") as caught:
        found(tmp_path, ids, [cell])
    assert places_of(caught.value.findings) == [(2, "id")]
    assert found(tmp_path, ids, [cell, cell], names=["Shop 1", "Shop 0"]) == ids[::-1]
    assert found(tmp_path, ids, ids[:1], "xlsx") == ids[:1]


def test_a_file_that_kept_its_zeros_is_taken_at_its_word(tmp_path):
    assert found(tmp_path, ["7", "007"], ["7", "007"]) == ["7", "007"]


def test_a_number_that_is_only_near_an_id_is_unknown(tmp_path):
    with pytest.raises(InputError, match="no order 123456789010"):
        found(tmp_path, ["123456789012"], ["123456789010"])
