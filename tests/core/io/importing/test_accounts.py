import json
import shutil
from dataclasses import replace

import pytest

from core.folders import data_folder
from core.io.importing import Importer, import_day
from core.io.workbook.files import read_day, write_day
from tests.sheet_files import FIXTURES, FLEET, full_day, imported, table, text_file, workbook

PLACES = {"Lat": [52.05, 52.06, 52.07], "Lon": [5.05, 5.06, 5.07]}
ORDERS = {"Order no": ["A1", "A2", "A3"], **PLACES}
CODES, NAMES = ["K10", "K20", "K30"], ["De Linde", "Het Zwaantje", "Bistro Noord"]


def read(folder, columns, *fields):
    orders = imported(folder, table(columns)).accepted().customers
    return [[getattr(each, field) for each in orders] for field in fields]


@pytest.mark.parametrize(
    "header",
    [
        *("Account No.", "Customer code", "Customer", "customer", "Debtor", "A/C", "CustNo", "Kundennummer"),
        *("Code client", "Debiteurnummer", "Cod. cliente", "Nr klienta"),
    ],
)
@pytest.mark.parametrize("numbers", [["A1", "A2", "A3"], ["1", "2", "3"]])
def test_codes_beside_an_order_number_are_accounts(tmp_path, header, numbers):
    columns = {header: CODES, **ORDERS, "Order no": numbers}
    assert read(tmp_path, columns, "id", "account", "name") == [numbers, CODES, [""] * 3]


@pytest.mark.parametrize("header", ["Customer", "customer", "Kunde"])
def test_names_under_customer_stay_names(tmp_path, header):
    assert read(tmp_path, {**ORDERS, header: NAMES}, "name", "account") == [NAMES, [""] * 3]


def test_with_no_order_number_the_account_is_the_id_too(tmp_path):
    assert read(tmp_path, {"Account no": CODES, **PLACES}, "id", "account") == [CODES, CODES]
    numbered = {"Customer code": CODES, "Customer number": [1, 2, 3], **PLACES}
    assert read(tmp_path, numbered, "id", "account") == [CODES, CODES]
    path = workbook(tmp_path / "day.xlsx", FLEET | {"Customers": table({"customer": CODES, **PLACES})})
    assert [(each.id, each.account) for each in import_day([path]).customers] == [(k, k) for k in CODES]


@pytest.mark.parametrize(
    "header",
    ["Order value", "Net amount", "Value", "Order total", "Order £", "Warenwert", "Montant HT", "Importe"],
)
def test_what_the_goods_are_sold_for_is_the_value_and_no_fee(tmp_path, header):
    columns = {**ORDERS, header: ["95.51", "210.00", ""]}
    assert read(tmp_path, columns, "value", "fee") == [[95.51, 210, None], [0] * 3]


@pytest.mark.parametrize("header", ["VAT amount", "Amount due", "Unit price", "Balance", "Delivery charge"])
def test_other_money_is_no_value(tmp_path, header):
    assert read(tmp_path, {**ORDERS, header: ["9.51", "21.20", "3.10"]}, "value") == [[None] * 3]


@pytest.mark.parametrize(
    ("cells", "values"), [(["9.50", "TBC", "3"], [9.5, None, 3]), (["1.250", "2.500", "3"], [None] * 3)]
)
def test_a_value_in_doubt_stops_no_import(tmp_path, cells, values):
    draft = imported(tmp_path, table({**ORDERS, "Order value": cells}))
    assert [each.value for each in draft.accepted().customers] == values
    assert "Order value" in [each.column for each in draft.warnings]


@pytest.mark.parametrize(("header", "value"), [("Line total", 37.5), ("Order total", 12.5), ("Price", None)])
def test_the_values_of_items_add_up_and_that_of_their_order_counts_once(tmp_path, header, value):
    items = {"Order": ["A1"] * 3, "SKU": CODES, "Lat": [52.05] * 3, "Lon": [5.05] * 3, header: [12.5] * 3}
    assert read(tmp_path, items, "value") == [[value]]


def test_both_come_back_from_a_workbook(tmp_path):
    day = full_day()
    day = replace(day, customers=tuple(replace(e, account="De Linde", value=0.0) for e in day.customers))
    write_day(day, path := tmp_path / "day.xlsx")
    assert read_day(path) == import_day([path]) == day


def test_a_mapping_with_either_is_of_version_3(tmp_path):
    path = text_file(tmp_path / "list.csv", table({**ORDERS, "Alpha": CODES, "Beta": [1, 2, 3]}))
    Importer.of_files([path], {"Alpha": "customer", "Beta": "value"}).remember_mappings()
    (saved,) = (data_folder() / "mappings").iterdir()
    assert json.loads(saved.read_text())["version"] == 3
    shutil.copy(FIXTURES / "formats" / "mapping-3" / saved.name, saved)
    order = import_day([path]).customers[1]
    assert (order.account, order.value) == ("K20", 2)


def test_an_account_of_letters_alone_is_known_beside_the_name(tmp_path):
    rows = [
        ["Order no", "Account", "Name", "Status", "Latitude", "Longitude"],
        ["1", "MILLBK", "Mill Bakery", "OPEN", 51.38, -2.36],
        ["2", "SMITH", "Smith & Co", "OPEN", 51.21, -2.65],
    ]
    day = import_day([text_file(tmp_path / "orders.csv", rows)])
    assert [(each.account, each.name) for each in day.customers] == [
        ("MILLBK", "Mill Bakery"),
        ("SMITH", "Smith & Co"),
    ]
