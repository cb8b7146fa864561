import pytest
from PySide6.QtCore import QTimer

from core.io.importing import memory
from core.store.customers import CustomerStore
from gui import preferences
from gui.panels.customers.actions import ListActions
from tests.gui.driving import press, retype
from tests.sheet_files import FLEET, table, text_file, workbook

LIST = {
    "Debtor": ["K10", "K20", "K30"],
    "Name": ["De Linde", "Het Zwaantje", "Bistro Noord"],
    "Lat": [52.05, 52.06, 52.07],
    "Lon": [5.05, 5.06, 5.07],
    "Open": ["08:00-12:00"] * 3,
    "Days": ["Mon/Tue"] * 3,
}


@pytest.fixture
def file(tmp_path):
    return lambda name, columns: text_file(tmp_path / f"{name}.csv", table(columns))


def orders(date, *accounts):
    return {"Order": [f"A{e}" for e in accounts], "Debtor": accounts, "Kg": [5, 6], "Date": [date] * 2}


def test_monday_asks_three_times_and_tuesday_never(window, replies, qtbot, file):
    def describe_the_business(dialog):
        retype(dialog.depot, "Utrecht")
        retype(dialog.fields["cost per hour"], "18")
        press(dialog, "Continue")

    replies.press("Continue")
    replies.then(describe_the_business)
    replies.press("Update the list")
    window.files.open([file("monday", orders("2027-03-01", "K10", "K30")), file("customers", LIST)])
    assert window.document.day.vehicles[0].wage == 18
    qtbot.waitUntil(memory.fleet_path().exists)

    window.files.open([file("tuesday", orders("2027-03-02", "K20", "K10"))])
    first = window.document.day.customers[0]
    assert (first.name, first.windows, first.service) == ("Het Zwaantje", [(480, 720)], 5)
    with qtbot.waitSignal(window.solver.ended, timeout=120_000):
        window.main_button.click()
        qtbot.waitUntil(lambda: window.document.plan is not None, timeout=60_000)
        window.solver.stop()
    assert window.desk.top.currentWidget() is window.desk.routes
    assert "Print" in window.main_button.text()


def test_a_list_alone_goes_to_the_customer_list(window, replies, tmp_path):
    replies.press("Add to the customer list", "Continue", "Update the list")
    window.files.open([workbook(tmp_path / "list.xlsx", {"Customers": table(LIST)})])
    assert CustomerStore().count() == 3 and not window.document.is_open


def test_a_list_may_be_orders_after_all(window, replies, file):
    def describe_the_business(dialog):
        retype(dialog.depot, "52.1, 5.1")
        press(dialog, "Continue")

    replies.press("Plan every row as an order", "Continue")
    replies.then(describe_the_business)
    window.files.open([file("customers", LIST)])
    assert (len(window.document.day.customers), CustomerStore().count()) == (3, 0)


def test_an_unknown_account_can_be_added_on_the_spot(window, replies, file, tmp_path):
    def add(checks):
        assert "row 3, Debtor: 'K99' is not in the customer list." in checks.list.item(0).text()
        replies.fill(name="De Hoek", town="Utrecht")
        QTimer.singleShot(0, lambda: (press(checks, "Add this customer…"), press(checks, "Open the day")))

    replies.press("Continue", "Update the list")
    window.findChild(ListActions).import_files([file("customers", LIST)])
    replies.press("Continue")
    replies.then(add)
    monday = orders("2027-03-01", "K10", "K99") | {"Service min": [5, 5]}
    window.files.open([file("monday", monday), workbook(tmp_path / "fleet.xlsx", FLEET)])
    assert [each.name for each in window.document.day.customers] == ["De Linde", "De Hoek"]


def test_a_day_is_named_after_its_orders_and_has_the_last_drivers(window, replies, file, tmp_path):
    fleet = {"Vehicles": [["id", "count", "driver"], ["van", 3, "Asha"]], "Depots": FLEET["Depots"]}
    preferences.update(drivers={"van-1": "Ben", "van-2": "Cara"})
    for _ in range(4):
        replies.then(lambda dialog: QTimer.singleShot(0, dialog, dialog.accept))
    monday = file("monday", orders("2027-03-01", "K10", "K30"))
    window.files.open([file("customers", LIST), workbook(tmp_path / "fleet.xlsx", fleet), monday])
    replies.waiting.clear()
    assert window.document.name == "monday"
    assert list(window.document.day.vehicles[0].drivers.values()) == ["Asha", "Cara", ""]


@pytest.mark.parametrize(
    ("sheet", "rows", "planned"),
    [
        ("Orders", [["id", "customer", "load kg"], ["A1", "K2", 5], ["A2", "K2", 6]], ["A1", "A2"]),
        ("Jottings", [["to do"], ["wash the vans"]], ["K1", "K2"]),
    ],
)
def test_a_sheet_named_customers_may_be_the_list_for_another(window, replies, tmp_path, sheet, rows, planned):
    customers = [["id", "latitude", "longitude"], ["K1", 52.05, 5.05], ["K2", 52.06, 5.06]]
    path = workbook(tmp_path / "firm.xlsx", {"Customers": customers, **FLEET, sheet: rows})
    for _ in range(4):
        replies.then(lambda dialog: QTimer.singleShot(0, dialog, dialog.accept))
    window.files.open([path])
    replies.waiting.clear()
    assert [each.id for each in window.document.day.customers] == planned
    assert (window.document.path is None) == (sheet == "Orders")
