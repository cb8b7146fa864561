"""Lists whose plain reading would be wrong, or would be refused."""

import pytest

from core.io.importing import Importer, import_day, memory
from core.io.workbook.files import read_day
from tests.sheet_files import FLEET, POINT, full_day, imported, table, text_file, workbook

POINTS = {"Lat": [52.05, 52.06, 52.07], "Lon": [5.05, 5.06, 5.07]}
ORDERS = {"Order": ["A1", "A2", "A3"], **POINTS}
VANS = {"Van": [1, 2, 3], "Payload": [900] * 3}


def with_vans(vans):
    return {"Vans": table(vans), "Depots": FLEET["Depots"]}


def values(reading, field):
    return [getattr(each, field) for each in reading.accepted().customers]


def kinds(findings):
    return [each.kind for each in findings]


@pytest.mark.parametrize(
    ("item", "weight"), [("Item", "Weight"), ("Artikel", "Gewicht kg"), ("SKU", "Volume")]
)
def test_items_of_equal_weight_are_asked_about(tmp_path, item, weight):
    rows = [["Order", item, "Lat", "Lon", weight]]
    rows += [[order, f"X{n}", 52.05, 5.05, 2 + n // 2] for n, order in enumerate(["A", "A", "B", "B"])]
    assert kinds(imported(tmp_path, rows).problems) == ["question.repeated-load"]
    assert values(imported(tmp_path, rows, {weight: "load kg as per-row"}), "loads") == [{"kg": 4}, {"kg": 6}]
    once = imported(tmp_path, rows, {weight: "load kg as per-order"})
    assert values(once, "loads") == [{"kg": 2}, {"kg": 3}] and "import.load-once" in kinds(once.warnings)


@pytest.mark.parametrize("cells", [[3, 3, 3], [1, 2, 1]])
@pytest.mark.parametrize(
    "header",
    ["num_vehicles", "n_trucks", "Vehicles", "Anzahl Fahrzeuge", "numero veicoli", "fleet_size", "Gong"],
)
def test_a_count_locks_no_order(tmp_path, header, cells):
    reading = imported(tmp_path, table(ORDERS | {"Kg": [1, 2, 4], header: cells}), fleet=with_vans(VANS))
    assert not reading.accepted().locks.stops


def test_a_vehicles_number_locks_unless_it_could_be_a_count(tmp_path):
    reading = imported(tmp_path, table(ORDERS | {"Vehicle no": [1, 2, 1]}), fleet=with_vans(VANS))
    assert reading.accepted().locks.stops == {"A1": "1", "A2": "2", "A3": "1"}
    reading = imported(tmp_path, table(ORDERS | {"Vehicle no": [3, 3, 3]}), fleet=with_vans(VANS))
    assert kinds(reading.problems) == ["question.one-vehicle"]


@pytest.mark.parametrize("drivers", ["An Maes, Bo Smit", "An Maes / Bo Smit"])
def test_drivers_on_one_row_are_each_assigned_their_own_orders(tmp_path, drivers):
    fleet = with_vans({"Van": ["van"], "Count": [2], "Driver": [drivers]})
    reading = imported(tmp_path, table(ORDERS | {"Driver": ["bo smit", "An Maes", ""]}), fleet=fleet)
    assert reading.accepted().locks.stops == {"A1": "van-2", "A2": "van-1"}


@pytest.mark.parametrize(
    ("ids", "loads", "service", "orders"),
    [
        (["0", "1", "2"], [0, 5, 6], ["", "", ""], ["1", "2"]),
        (["C0", "C1", "C2"], ["", 5, 6], [0, 10, 10], ["C1", "C2"]),
        (["1", "2", "3"], [0, 5, 6], [0, 10, 10], ["2", "3"]),
        (["0", "1", "2"], [4, 5, 6], [0, 10, 10], ["0", "1", "2"]),
        (["0", "1", "2"], [0, 0, 0], [10, 10, 10], ["0", "1", "2"]),
        (["1", "2", "3"], [0, 5, 6], [10, 10, 10], ["1", "2", "3"]),
        (["1", "2", "3"], ["", 5, 6], ["", 10, 10], ["1", "2", "3"]),
    ],
)
def test_row_zero_is_the_depot(tmp_path, ids, loads, service, orders):
    path = text_file(tmp_path / "list.csv", table({"id": ids, **POINTS, "demand": loads, "service": service}))
    day = import_day([path])
    assert [each.id for each in day.customers] == orders
    assert [each.id for each in day.depots] == [each for each in ids if each not in orders]


def test_row_zero_may_come_again_at_the_end(tmp_path):
    rows = [[*POINT, "demand"], [0, 52.1, 5.1, 0], [1, 52.2, 5.2, 4], [2, 52.3, 5.1, 6], [3, 52.1, 5.1, 0]]
    day = import_day([text_file(tmp_path / "list.csv", rows)])
    assert ([each.id for each in day.customers], [each.id for each in day.depots]) == (["1", "2"], ["0"])


@pytest.mark.parametrize(
    "headers",
    [
        ("Load 1 type", "Load 1 value", "Load 2 type", "Load 2 value"),
        ("loads.0.unit", "loads.0.amount", "loads.1.unit", "loads.1.amount"),
        ("Dimension 1", "Amount 1", "Dimension 2", "Amount 2"),
        ("Einheit 1", "Menge 1", "Einheit 2", "Menge 2"),
        ("demand_type_1", "demand_1", "demand_type_2", "demand_2"),
    ],
)
@pytest.mark.parametrize("step", [1, -1])
def test_a_column_of_types_says_what_each_rows_amount_counts(tmp_path, headers, step):
    cells = (["kg", "pallets", "weight"], [200, 2, 90], ["Pallets", "t", ""], [1, 0.35, ""])
    columns = dict(list(zip(headers, cells, strict=True))[::step])
    assert values(imported(tmp_path, table(ORDERS | columns)), "loads") == [
        {"kg": 200, "pallets": 1},
        {"kg": 350, "pallets": 2},
        {"kg": 90},
    ]


def test_capacities_may_come_by_type_too(tmp_path):
    fleet = with_vans({"Van": ["a", "b"], "Capacity type": ["kg", "pallets"], "Capacity value": [900, 6]})
    vans = imported(tmp_path, table(ORDERS), fleet=fleet).accepted().vehicles
    assert [each.capacities for each in vans] == [{"kg": 900}, {"pallets": 6}]


@pytest.mark.parametrize("start", [{}, {"Depot": ["yard"] * 3}])
@pytest.mark.parametrize("is_remembered", [False, True])
def test_a_depot_can_be_filled_in(tmp_path, start, is_remembered):
    if is_remembered and not start:
        memory.remember_fleet(full_day())
    files = [
        text_file(tmp_path / f"{name}.csv", table(rows))
        for name, rows in (("a", ORDERS), ("b", VANS | start))
    ]
    importer = Importer.of_files(files)
    if not (start or is_remembered):
        assert kinds(importer.draft().problems) == ["import.no-start"]
    importer.fill("depot", "52.0, 5.25")
    day = importer.draft().accepted()
    assert [(day.place[each.start_depot].longitude) for each in day.vehicles] == [5.25] * 3


@pytest.mark.parametrize(
    "filler",
    [["", "", "", "#N/A", "Hi", "no"], [0, 0, 0, 0, "Hi", "no"], ["#REF!"] * 6, ["", "-", "-", "", "", "no"]],
)
def test_rows_of_dragged_formulas_are_skipped_and_listed(tmp_path, filler):
    rows = table(ORDERS | {"Kg": [1, 2, 4], "Text": ["Hi you"] * 3, "Refused": ["no"] * 3})
    day = imported(tmp_path, rows + [filler] * 9).accepted()
    assert [(each.id, each.loads) for each in day.customers] == [
        (f"A{n + 1}", {"kg": 2**n}) for n in range(3)
    ]
    assert [each.number for each in day.skipped] == list(range(5, 14))


@pytest.mark.parametrize("row", [["A4", "#N/A", "#N/A", ""], ["", "", "", 40]])
def test_a_row_with_an_id_or_a_load_is_no_filler(tmp_path, row):
    problems = imported(tmp_path, [*table(ORDERS | {"Kg": [1, 2, 4]}), row]).problems
    assert {each.row for each in problems} == {5}


def test_a_depot_numbered_like_an_order_gets_another_id(tmp_path):
    vans = table({"Van": ["a", "b"], "Start depot": [1, 2], "End depot": [2, 2]})
    fleet = {"Vans": vans, "Warehouses": [POINT, [1, 52.0, 5.0], [2, 52.1, 5.1]]}
    day = imported(tmp_path, table(ORDERS | {"Order": [1, 2, 3]}), fleet=fleet).accepted()
    assert [each.id for each in day.customers] == ["1", "2", "3"]
    assert [(each.start_depot, each.last_depot) for each in day.vehicles] == [
        ("depot 1", "depot 2"),
        ("depot 2", "depot 2"),
    ]


@pytest.mark.parametrize("header", ["Address", "Location", "Lieferadresse", "Destination"])
@pytest.mark.parametrize("exact", [1, 2, 3])
def test_one_column_may_mix_coordinates_and_addresses(tmp_path, header, exact):
    cells = [f"52.0{n}10, 5.1230" if n < exact else f"Slotlaan {n}, Zeist" for n in range(4)]
    reading = imported(tmp_path, table({"Order": ["A", "B", "C", "D"], header: cells}))
    assert values(reading, "approximate") == [n >= exact for n in range(4)]
    assert values(reading, "longitude")[:exact] == [5.123] * exact


@pytest.mark.parametrize(
    "header", ["required_destination", "Destination", "Deliver to", "Zielort", "Destino"]
)
def test_towns_under_a_destination_are_the_places(tmp_path, header):
    reading = imported(tmp_path, table({"Order": ["A", "B"], header: ["Zeist", "Amersfoort"]}))
    assert values(reading, "town") == ["Zeist", "Amersfoort"]


@pytest.mark.parametrize(
    "nothing", ["<Null>", "(null)", "NULL", "(leer)", "unlimited", "No limit", "illimité", "∞"]
)
def test_a_limit_may_say_that_there_is_none(tmp_path, nothing):
    vans = {"Van": ["a", "b"], "Max distance": [nothing, 120], "Payload": [900, nothing]}
    vans |= {"Max stops": [nothing] * 2, "End depot": ["<Null>", "yard"]}
    day = imported(tmp_path, table(ORDERS), fleet=with_vans(vans)).accepted()
    assert [(each.max_km, each.max_stops, each.capacities, each.last_depot) for each in day.vehicles] == [
        (None, None, {"kg": 900}, "yard"),
        (120, None, {}, "yard"),
    ]


@pytest.mark.parametrize(
    "header",
    [
        "GST",
        "Tax",
        "Outstanding",
        "Owed",
        "Cash to collect",
        "MwSt",
        "TVA",
        "BTW",
        "IVA",
        "Nachnahme",
        "Pobranie",
    ],
)
def test_tax_and_money_owed_are_no_load(tmp_path, header):
    reading = imported(tmp_path, table(ORDERS | {header: [12, 30, 7]}))
    assert values(reading, "loads") == values(reading, "pickups") == [{}] * 3


def test_a_sum_that_is_due_is_no_deadline(tmp_path):
    assert (
        values(imported(tmp_path, table(ORDERS | {"Due": ["120.00", "9.30", "44.10"]})), "latest")
        == [None] * 3
    )


@pytest.mark.parametrize("header", ["P/C", "PC"])
def test_figures_under_pc_beside_a_town_are_postcodes(tmp_path, header):
    reading = imported(tmp_path, table(ORDERS | {"Suburb": ["Zeist"] * 3, header: [3701, 3702, 3703]}))
    assert (values(reading, "postcode"), values(reading, "loads")) == (["3701", "3702", "3703"], [{}] * 3)


@pytest.mark.parametrize(
    ("header", "field", "cell"),
    [
        *(
            (header, "postcode", "3701 GA")
            for header in ("P/C", "Del P/Code", "DELIVERYPOSTCODE", "shiptozip")
        ),
        *((header, "phone", "030 555 0101") for header in ("Ph #", "Ph.", "CUSTPHONE", "Tel#", "Contact No")),
        *((header, "name", "De Linde") for header in ("CustName", "CUSTNAME", "Cust Nm", "shiptoname")),
    ],
)
def test_short_and_run_together_headers_are_known(tmp_path, header, field, cell):
    cells = [cell, cell[:-1] + "B", cell[:-1] + "C"]
    assert values(imported(tmp_path, table(ORDERS | {"Gong": [""] * 3, header: cells})), field) == cells


@pytest.mark.parametrize("form", ["TW_{}", "DELIVERY_{}", "{}Time", "WINDOW{}", "{}"])
def test_stop_beside_start_ends_the_window(tmp_path, form):
    columns = {form.format("START"): ["08:00"] * 3, form.format("STOP"): ["10:00"] * 3}
    assert values(imported(tmp_path, table(ORDERS | columns)), "windows") == [[(480, 600)]] * 3


def test_two_columns_of_needs_or_skills_both_count(tmp_path):
    fleet = with_vans({"Van": ["a"], "Skill 1": ["chilled"], "Skill 2": ["crane"]})
    columns = {"Required skills": ["chilled", "", "chilled"], "Equipment": ["crane", "crane", ""]}
    reading = imported(tmp_path, table(ORDERS | columns), fleet=fleet)
    assert values(reading, "needs") == [{"chilled", "crane"}, {"crane"}, {"chilled"}]
    assert reading.day.vehicles[0].skills == {"chilled", "crane"}


@pytest.mark.parametrize(
    "headers",
    [
        *(["Receiving hours"], ["Goods-in times"], ["Warenannahme"], ["Horaires de réception"]),
        *(
            ["Receiving open", "Receiving close"],
            ["RCV_START", "RCV_STOP"],
            ["Receiving from", "Receiving to"],
        ),
    ],
)
def test_receiving_hours_are_opening_hours(tmp_path, headers):
    cells = ["07:00", "15:00"] if headers[1:] else ["07:00-15:00"]
    columns = {header: [cell] * 3 for header, cell in zip(headers, cells, strict=True)}
    order = imported(tmp_path, table(ORDERS | columns)).accepted().customers[0]
    assert (order.windows, order.max_extension) == ([(420, 900)], 0)
    promised = (
        imported(tmp_path, table(ORDERS | columns | {"Slot": ["13:00-14:30"] * 3})).accepted().customers[0]
    )
    assert (promised.windows, promised.max_extension) == ([(780, 870)], 30)


@pytest.mark.parametrize(("cells", "doubts"), [(["5 Min."] * 3, []), ([300] * 3, ["cell.ambiguous"])])
def test_a_service_time_is_no_appointment(tmp_path, cells, doubts):
    draft = imported(tmp_path, table(ORDERS | {"Servicezeit": cells}))
    assert draft.day.customers[0].earliest is None
    assert kinds(draft.problems) == doubts


def test_an_imported_break_comes_after_six_hours_at_most(tmp_path):
    vans = {
        "Van": ["a", "b", "c"],
        "Lunch": ["12:00-12:30", "12:00-12:30", ""],
        "Break after (h)": ["", 4.5, ""],
    }
    day = imported(tmp_path, table(ORDERS), fleet=with_vans(vans)).accepted()
    assert [each.break_after_hours for each in day.vehicles] == [6, 4.5, None]


def test_a_break_in_our_own_layout_keeps_its_meaning(tmp_path):
    vans = [
        ["id", "start depot", "break min", "break earliest", "break latest"],
        ["a", "yard", 30, "12:00", "13:00"],
    ]
    path = workbook(tmp_path / "day.xlsx", FLEET | {"Vehicles": vans, "Customers": [POINT, ["x", 52.0, 5.0]]})
    assert import_day([path]) == read_day(path)
    assert read_day(path).vehicles[0].break_after_hours is None


def test_accents_stored_apart_are_composed(tmp_path):
    path = workbook(tmp_path / "list.xlsx", {"Sheet": table(ORDERS | {"Name": ["Cafe\u0301", "Inn", "Bar"]})})
    assert import_day([path]).customers[0].name == "Caf\u00e9"


def test_quantities_in_units_that_do_not_convert_are_kept_apart(tmp_path):
    columns = {"Quantité": [200, 2, 0.09], "Unité": ["kg", "palettes", "t"]}
    found = values(imported(tmp_path, table(ORDERS | columns)), "loads")
    assert found == [{"kg": 200}, {"pallets": 2}, {"kg": 90}]
