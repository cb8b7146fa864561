from pathlib import Path

import openpyxl
import pytest

from core.io.customer_workbook import read_customer_workbook, write_customer_workbook
from core.model.errors import InputError
from core.store.matching import CustomerList
from core.store.updating import plan_update
from tests.customer_lists import EVERYTHING, contents, stored

FIXTURE = Path(__file__).parents[2] / "fixtures/formats/customers-1.xlsx"


def edited(tmp_path, sheet, header, value):
    book = openpyxl.load_workbook(FIXTURE)
    book[sheet].cell(2, next(book[sheet].values).index(header) + 1).value = value
    book.save(path := tmp_path / "list.xlsx")
    return path


@pytest.mark.parametrize("listed", [EVERYTHING, CustomerList()], ids=["everything", "nothing"])
def test_an_export_reads_back_whole_into_another_store(tmp_path, listed):
    write_customer_workbook(listed, path := tmp_path / "list.xlsx")
    found, warnings = read_customer_workbook(path)
    assert (contents(stored(found).load()), warnings) == (contents(listed), [])
    assert plan_update(stored(found).load(), found).is_empty


def test_the_first_format_opens():
    assert contents(read_customer_workbook(FIXTURE)[0]) == contents(EVERYTHING)


def test_a_standing_order_typed_without_an_id_is_added_once(tmp_path):
    path = edited(tmp_path, "Standing orders", "id", None)
    for _ in range(2):
        store = stored(read_customer_workbook(path)[0])
    assert len(store.load().standing_orders) == 1


@pytest.mark.parametrize(
    ("sheet", "header", "value"),
    [
        ("Customer list", "hours Tue", "soon"),
        ("Customer list", "longitude", None),
        ("Customer list", "position", "fine"),
        ("Standing orders", "customer", "nobody"),
        ("Standing orders", "days", None),
        ("Standing orders", "skipped", "Easter"),
        ("Curves", "curve", None),
        ("Answers", "date", "1/2/2027"),
    ],
)
def test_a_faulty_cell_is_named(tmp_path, sheet, header, value):
    with pytest.raises(InputError, match=f"list.xlsx, sheet {sheet}, row 2, column '{header}'"):
        read_customer_workbook(edited(tmp_path, sheet, header, value))


def test_a_newer_list_and_another_workbook_are_refused(tmp_path):
    with pytest.raises(InputError, match="newer Leeway"):
        read_customer_workbook(edited(tmp_path, "Format", "customer list version", 2))
    with pytest.raises(InputError, match="not a customer list"):
        read_customer_workbook(FIXTURE.with_name("day-2.xlsx"))
