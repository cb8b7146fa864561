"""Other firms' customer lists: reading them, storing them, and joining orders to them."""

import datetime as dt
from dataclasses import replace

import pytest

from core import cli
from core.io.importing import Importer
from core.io.importing.list_layout import CUSTOMER_TABLE
from core.io.workbook.files import read_day
from core.store.customers import CustomerStore
from core.store.records import CLOSED
from tests.sheet_files import FLEET, table, text_file, workbook

CODES, NAMES = ["K10", "K20", "K30"], ["De Linde", "Het Zwaantje", "Bistro Noord"]
POINTS = {"Lat": [52.05, 52.06, 52.07], "Lon": [5.05, 5.06, 5.07]}
LIST = {"Account": CODES, "Name": NAMES, **POINTS}
MONDAY, TUESDAY = "2027-03-01", "2027-03-02"
ORDERS = {
    "Order": ["A1", "A2", "A3"],
    "Account": ["K30", "K10", "K30"],
    "Kg": [5, 6, 7],
    "Date": [MONDAY] * 3,
}
MORNING, ALL_DAY = ((480, 720),), ((480, 1020),)


@pytest.fixture
def file(tmp_path):
    return lambda name, columns: text_file(tmp_path / f"{name}.csv", table(columns), "\t")


@pytest.fixture
def leeway(capsys):
    def run(*arguments):
        status = cli.run([str(each) for each in arguments])
        return status, "".join(capsys.readouterr())

    return run


@pytest.fixture
def day_of(leeway, tmp_path):
    def day_of(*arguments):
        fleet = workbook(tmp_path / "fleet.xlsx", FLEET)
        status, said = leeway("import", fleet, *arguments, "-o", tmp_path / "day.xlsx")
        assert status == 0, said
        return read_day(tmp_path / "day.xlsx"), said

    return day_of


def listed(path):
    importer = Importer.of_files([path], holds=CUSTOMER_TABLE)
    assert not importer.draft().problems
    return importer.listing().listed


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"Öffnungszeiten": "8-12", "Liefertage": "Mo, Do"}, {"hours": MORNING, "delivery_days": {0, 3}}),
        ({"Ouverture": "8h00", "Fermeture": "12h00"}, {"hours": MORNING}),
        (
            {"Hours": "Mon-Fri 8-17; Sat 8-12"},
            {"hours_tue": ALL_DAY, "hours_sat": MORNING, "hours_sun": CLOSED},
        ),
        (
            {"Lunes": "8:00-12:00", "Martes": "cerrado", "Jueves": "8-17"},
            {"hours_tue": CLOSED, "hours_thu": ALL_DAY},
        ),
        (
            {"Mon open": "08:00", "Mon close": "12:00", "Tue open": "closed", "Tue close": ""},
            {"hours_mon": MORNING, "hours_tue": CLOSED},
        ),
        (
            {"Mon-Fri hours": "08:00-17:00", "Sat hours": "08:00-12:00"},
            {"hours_wed": ALL_DAY, "hours_sat": MORNING},
        ),
        ({"ma": "x", "di": "", "wo": "x", "vr": "x"}, {"delivery_days": {0, 2, 4}}),
        ({"Ruhetag": "Montag", "Stammfahrer": "Jens"}, {"hours_mon": CLOSED, "usual_vehicle": "Jens"}),
        ({"Opens": "08:00", "Closes": "17:00", "Lunch": "12:00-13:00"}, {"hours": ((480, 720), (780, 1020))}),
        ({"Unloading (min)": 12, "Parking min": 3}, {"service": 12, "stop_minutes": 3}),
        ({"Contact": "Ann Lee", "Requirements": "tail lift"}, {"contact": "Ann Lee", "needs": {"tail lift"}}),
    ],
)
def test_a_list_is_read_by_its_headers_and_cells(file, columns, expected):
    first = listed(file("list", LIST | {header: [cell] * 3 for header, cell in columns.items()})).customers[0]
    assert (first.account, first.name, first.latitude) == ("K10", "De Linde", 52.05)
    assert first.values(tuple(expected)) == expected


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"Standing order": "12 trays, Mon and Thu"}, [({0, 3}, {"trays": 12})]),
        ({"Dauerauftrag": "12 kg", "Liefertage": "Di/Fr"}, [({1, 4}, {"kg": 12})]),
        ({"Standing order trays": 8, "Standing order days": "Wed, Fri"}, [({2, 4}, {"trays": 8})]),
        ({"Mon crates": 4, "Tue crates": 0, "Wed crates": 6}, [({0}, {"crates": 4}), ({2}, {"crates": 6})]),
    ],
)
def test_a_list_may_hold_standing_orders(file, columns, expected):
    found = listed(file("list", LIST | {header: [cell, "", ""] for header, cell in columns.items()}))
    assert [(each.days, each.loads) for each in found.standing_orders] == expected


@pytest.mark.parametrize(
    ("in_orders", "in_list", "codes"),
    [
        ("Account", "Account", CODES),
        ("Kundennr.", "Nr", ["0012", "0013", "0014"]),
        ("Gong", "Zork", CODES),
        ("Gong", "KdNr", [10012, 10013, 10014]),
        ("Livré à", "Code client", ["MARTIN", "DUPONT", "ROY"]),
        ("Ship to", "Location ID", CODES),
        ("customer_id", "id", [1, 2, 3]),
        ("Client", "Name", NAMES),
    ],
)
@pytest.mark.parametrize("numbers", [["A1", "A2", "A3"], [1, 2, 3], None])
def test_orders_join_a_table_by_the_values_of_the_key(file, day_of, in_orders, in_list, codes, numbers):
    orders = {in_orders: [codes[2], codes[0], codes[2]], "Kg": [5, 5, 5]}
    orders = {"Order": numbers, **orders} if numbers else orders
    day, _ = day_of(file("a", {in_list: codes, "Name": NAMES, **POINTS}), file("b", orders))
    assert [(each.name, each.latitude) for each in day.customers] == [
        (NAMES[n], POINTS["Lat"][n]) for n in (2, 0, 2)
    ]
    assert CustomerStore().count() == 0


def test_two_days_of_orders_are_not_taken_for_orders_and_a_list(file, day_of):
    one, other = (LIST | {"Order": [f"{day}{n}" for n in range(3)], "Kg": [1, 2, 3]} for day in "AB")
    assert len(day_of(file("a", one), file("b", other))[0].customers) == 6


def test_own_cells_win_and_the_weekdays_hours_apply(file, day_of):
    hours = {"Hours": ["Tue-Fri 8-17", "", "Mon 8-12; Tue 8-17"], "Service min": [9, 9, 9]}
    orders = ORDERS | {"Service min": ["", "", 0], "Window": ["", "", "14:00-15:00"]}
    day, said = day_of(file("orders", orders), file("list", LIST | hours))
    first, _, last = day.customers
    assert (first.windows, first.service, first.max_extension) == ([(480, 720)], 9, 0)
    assert (last.windows, last.service, last.max_extension) == ([(840, 900)], 0, None)
    assert "orders.csv, row 3, column 'Account': A2: De Linde is closed on Monday." in said


def test_a_bad_cell_stops_only_the_day_that_needs_it(file, day_of, leeway, tmp_path):
    day_of(file("orders", ORDERS), file("list", LIST | {"Service min": [5, "long", 5]}))
    files = file("orders", ORDERS), file("list", LIST | {"Service min": ["long", 5, 5]})
    status, said = leeway("import", *files, "-o", tmp_path / "bad.xlsx")
    assert status == 2 and "list.csv, row 2, column 'Service min'" in said
    assert leeway("customers", files[1])[0] == 2 and CustomerStore().count() == 0


def test_a_travel_table_may_be_keyed_by_customer(file, day_of, tmp_path):
    depot = FLEET["Depots"][1][0]
    rows = [
        ["minutes", depot, *CODES],
        [depot, 0, 1, 2, 3],
        ["K10", 4, 0, 5, 6],
        ["K20", 7, 8, 0, 9],
        ["K30", 10, 11, 12, 0],
    ]
    day, _ = day_of(file("orders", ORDERS), file("list", LIST), text_file(tmp_path / "times.csv", rows))
    index, minutes = day.minutes_table.index, day.minutes_table.values
    legs = [(depot, "A1"), ("A1", "A2"), ("A2", "A3"), ("A1", "A3")]
    assert [minutes[index[a]][index[b]] for a, b in legs] == [3, 11, 6, 0]


def test_the_stored_list_is_updated_joined_and_written_out(file, leeway, day_of, tmp_path, monkeypatch):
    first = LIST | {
        "Delivery days": ["Tue/Fri", "Any", "Mon/Thu"],
        "Standing order": ["", "4 kg, Mon", "2 kg"],
    }
    assert "3 new customers" in leeway("customers", "--dry-run", file("list", first))[1]
    assert CustomerStore().count() == 0
    leeway("customers", file("list", first))
    said = leeway("customers", file("list", first | {"Phone": ["030 123", "", ""]}))[1]
    assert "K10 De Linde, phone: (blank) -> 030 123" in said and "1 changed, 2 unchanged." in said

    day, said = day_of(file("orders", ORDERS), "--fill", "service min=4")
    assert [(each.account, each.service) for each in day.customers] == [
        (e, 4) for e in ("K30", "K10", "K30", "K20")
    ]
    assert "Monday is not a delivery day of De Linde" in said and "replaces the standing one" in said
    saved = (tmp_path / "day.xlsx").rename(tmp_path / "saved.xlsx")
    leeway(
        "customers",
        file("list", first | {"Email": ["a@example.org"] * 3, "Standing order": ["1 kg, Mon"] * 3}),
    )
    assert leeway("import", saved, "-o", tmp_path / "again.xlsx")[0] == 0
    assert read_day(tmp_path / "again.xlsx").customers == day.customers

    assert [each.loads for each in day_of("--date", MONDAY)[0].customers] == [{"kg": 1}] * 3
    assert leeway("import", "--date", TUESDAY, "-o", tmp_path / "none.xlsx")[0] == 2

    before = CustomerStore().load()
    assert leeway("customers", "-o", tmp_path / "list.xlsx")[0] == 0
    monkeypatch.setenv("LEEWAY_HOME", str(tmp_path / "elsewhere"))
    assert day_of(file("orders", ORDERS), tmp_path / "list.xlsx")[0].customers[1].phone == "030 123"
    leeway("customers", tmp_path / "list.xlsx")
    assert vars(CustomerStore().load()) == vars(before)


def test_an_unknown_account_is_named_once(file, leeway, tmp_path):
    leeway("customers", file("list", LIST))
    orders = file("orders", {"Order": ["A1", "A2", "A3"], "Gong": ["K10", "K99", "K20"]})
    status, said = leeway("import", orders, "-o", tmp_path / "day.xlsx")
    problems = [line for line in said.splitlines() if not line.startswith("Warning")]
    assert (status, problems) == (2, ["orders.csv, row 3, column 'Gong': 'K99' is not in the customer list."])


def test_a_corrected_position_goes_before_the_tables(file, leeway, day_of):
    leeway("customers", path := file("list", LIST))
    known = CustomerStore().get("K10")
    CustomerStore().save(known, replace(known, latitude=52.0505, precision="corrected"))
    assert day_of(file("orders", ORDERS), path)[0].customers[1].latitude == 52.0505


def test_a_damaged_store_stops_only_a_day_that_needs_it(file, leeway, day_of, tmp_path):
    leeway("customers", path := file("list", LIST))
    CustomerStore().database.path.write_bytes(b"rubbish" * 500)
    day, said = day_of(file("orders", ORDERS), path)
    assert len(day.customers) == 3 and "is damaged" in said
    assert leeway("import", file("orders", ORDERS), "-o", tmp_path / "no.xlsx")[0] == 2
    assert leeway("customers", path)[0] == 2


def test_a_list_alone_is_planned_only_on_request(file, leeway, day_of, tmp_path):
    path = file("list", LIST | {"Delivery days": ["Mon/Wed"] * 3})
    status, said = leeway("import", path, "-o", tmp_path / "no.xlsx")
    assert status == 2 and "--as-orders" in said
    day, _ = day_of(path, "--as-orders", "--date", TUESDAY)
    assert (len(day.customers), day.settings.date) == (3, dt.date(2027, 3, 2))


def test_an_account_may_repeat_where_it_serves_as_the_id(file, day_of):
    orders = {"Customer ID": ["K1", "K2", "K1"], "Lat": [52.05, 52.06, 52.05], "Lon": [5.05, 5.06, 5.05]}
    day, _ = day_of(file("orders", orders | {"Kg": [5, 6, 5]}))
    assert [each.account for each in day.customers] == ["K1", "K2", "K1"]


def test_a_mapping_can_be_for_one_file(file):
    vans = file("vans", {"Van": [1], "Weight": [900], "Start lat": [52.0], "Start lon": [5.0]})
    files = file("orders", {"Order": CODES, **POINTS, "Weight": [1, 2, 3]}), vans
    day = Importer.of_files(files, {"orders.csv: Weight": "unused"}).draft().accepted()
    assert (day.customers[0].loads, day.vehicles[0].capacities) == ({}, {"kg": 900})
    warnings = Importer.of_files(files, {"Weight": "unused"}).draft().warnings
    assert "mapping.unused-twice" in [each.kind for each in warnings]


def test_a_list_gives_its_curves_and_its_towns(file, leeway, day_of):
    curves = file("curves", {"curve": ["steep"], "from min": [0], "rate per hour": [30]})
    customers = {"Account": CODES, "Town": ["Utrecht", "Gouda", "Zeist"], "Curve": ["steep", "", ""]}
    assert "no curve 'steep'" in leeway("customers", file("list", customers))[1]
    assert leeway("customers", file("list", customers), curves)[0] == 0
    day, _ = day_of(file("orders", ORDERS))
    assert day.customers[1].curve == "steep" and "steep" in day.curves
    assert day.customers[1].approximate and day.settings.rough_leg_km


@pytest.mark.parametrize(
    ("header", "usual", "words"),
    [
        ("Opening hours", "08:00-12:00", "by appointment"),
        ("Öffnungszeiten", "Mo-Fr 8-12", "nach Vereinbarung"),
        ("Opens", "08:00", "ring 10 min ahead"),
        ("Delivery days", "Mon/Tue", "on request"),
        ("Hours Mon", "08:00-12:00", "ask Jo"),
    ],
)
def test_words_for_hours_or_days_warn_and_go_to_the_notes(file, day_of, leeway, header, usual, words):
    listed = file("list", LIST | {header: [words, usual, usual], "Notes": ["Rear door", "", ""]})
    day, said = day_of(file("orders", ORDERS), listed)
    order = day.customer["A2"]
    assert order.notes == f"Rear door [{header}: {words}]" and order.latest is None
    assert f"Warning: list.csv, row 2, column '{header}': '{words}'" in said
    assert leeway("customers", listed)[0] == 0 and CustomerStore().count() == 3


def test_words_for_hours_erase_no_stored_note_and_a_mistyped_time_is_refused(file, leeway):
    leeway("customers", file("first", LIST | {"Notes": ["Key safe 4471", "", ""]}))
    for _ in range(2):
        leeway("customers", file("list", LIST | {"Opening hours": ["varies", "08:00-12:00", "08:00-12:00"]}))
        assert CustomerStore().load().by_account("K10").notes == "Key safe 4471 [Opening hours: varies]"
    assert leeway("customers", file("list", LIST | {"Opening hours": ["8-1x", "8-12", "8-12"]}))[0] == 2


def test_rough_rows_are_counted_in_the_file_that_has_them(file, leeway, tmp_path):
    depots = file("depots", {"Depot": ["Yard"], "Town": ["Utrecht"]})
    orders = file("orders", {"Order": ["A1", "A2"], "Town": ["Zeist", "Houten"], "Kg": [5, 6]})
    _, said = leeway("import", orders, depots, "-o", tmp_path / "day.xlsx")
    counts = {line.split()[1]: line.split(": ")[-1] for line in said.splitlines() if "approximate" in line}
    assert counts == {"depots.csv,": "1 row.", "orders.csv,": "2 rows."}
