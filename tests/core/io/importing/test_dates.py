import pytest

from core.io.importing import Importer
from tests.sheet_files import imported, table, text_file, with_column

ORDERS = {"Order": ["A1", "A2"], "Lat": [52.05, 52.06], "Lon": [5.05, 5.06]}


@pytest.mark.parametrize(
    ("name", "columns", "month_first", "date", "is_warned"),
    [
        ("orders", {"Delivery date": ["23/03/2027"] * 2}, True, "2027-03-23", False),
        ("orders 2027-03-04", {}, False, "2027-03-04", False),
        ("orders", {"Delivery date": ["04/03/2027"] * 2}, False, "2027-03-04", True),
        ("orders", {"Delivery date": ["04/03/27"] * 2}, True, "2027-04-03", True),
        ("orders 04-03-2027", {}, False, "2027-03-04", True),
        ("orders_Thu", {"Delivery date": ["04/03/2027"] * 2}, True, "2027-03-04", False),
        ("orders", {"Lieferdatum": ["04.03.2027"] * 2}, True, "2027-03-04", False),
        (
            "orders",
            {"Ship date": ["04/03/2027"] * 2, "Created": ["03/28/2027"] * 2},
            False,
            "2027-04-03",
            False,
        ),
        ("orders", {"Delivery date": [46461] * 2}, False, "2027-03-15", False),
        ("orders", {}, False, "None", False),
    ],
)
def test_a_list_gives_its_date_by_what_it_shows_or_else_by_habit(
    tmp_path, name, columns, month_first, date, is_warned
):
    importer = Importer.of_files([text_file(tmp_path / f"{name}.csv", table(ORDERS | columns))])
    importer.month_first = month_first
    reading = importer.draft()
    assert str(reading.accepted().settings.date) == date
    assert any(each.kind == "import.date-by-habit" for each in reading.warnings) == is_warned


def test_a_title_gives_the_date(tmp_path):
    day = imported(tmp_path, [["Deliveries 23/03/2027"], *table(ORDERS)]).accepted()
    assert str(day.settings.date) == "2027-03-23"


@pytest.mark.parametrize(("language", "month_first"), [("en_US.UTF-8", True), ("en_GB.UTF-8", False)])
def test_the_habit_is_the_computers(monkeypatch, language, month_first):
    monkeypatch.setenv("LC_ALL", language)
    assert Importer([]).month_first == month_first


@pytest.mark.parametrize(
    "date", ["15/03", "3/15", "15.03.", "15-03", "15 Mar", "Mar 15", "Mon 15/03", "15 mars", "29/02", "5/6"]
)
def test_a_time_may_follow_a_date_with_no_year(tmp_path, date):
    ends = {"From": [f"{date} 09:00", f"{date} 2:00 PM"], "To": [f"{date} 12:00", f"{date} 16:00"]}
    for columns in (ends, {"Window": [f"{date} 09:00-12:00", f"{date} 14:00 - {date} 16:00"]}):
        orders = imported(tmp_path, table(ORDERS | columns)).accepted().customers
        assert [each.windows for each in orders] == [[(540, 720)], [(840, 960)]]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Custom_Data", ["gate=north", "gate=south"]),
        ("Data", ["1", "2"]),
        ("Delivery data", ["leave at door", "ring twice"]),
        ("Tag", ["VIP", "new"]),
        ("Data", ["K12", "K13"]),
        ("Gong", ["1961-03-15", "1987-11-02"]),
    ],
)
def test_what_names_no_day_is_not_asked_about(tmp_path, header, cells):
    assert len(imported(tmp_path, with_column(header, cells)).accepted().customers) == 2


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Data", ["15/03/2027", "16/03/2027"]),
        ("Data", ["15/03", "16/03"]),
        ("Tag", ["Mo", "Di"]),
        ("Day", ["1", "2"]),
        ("Delivery day", ["Tuesday", "Wednesday"]),
        ("Delivery date", ["15 March", "16 March"]),
        ("Gong", ["2027-03-15", "2027-03-16"]),
        ("Gong", ["15/03 09:00", "16/03 09:00"]),
    ],
)
def test_several_days_are_asked_about(tmp_path, header, cells):
    assert "import.several-days" in [
        each.kind for each in imported(tmp_path, with_column(header, cells)).problems
    ]


@pytest.mark.parametrize("form", ["3/{}/2027", "{}.03.2027", "2027-03-{}", "{}/03/27", "{} Mar 2027"])
def test_several_days_with_no_header_are_asked_about(tmp_path, form):
    rows = [[f"K{n}", "52.0907", "5.1214", form.format(day)] for n, day in enumerate((15, 15, 16))]
    assert [each.kind for each in imported(tmp_path, rows).problems] == ["import.several-days"]
    day = imported(tmp_path, rows, only={"column 4": "2027-03-16"}).accepted()
    assert ([each.id for each in day.customers], str(day.settings.date)) == (["K2"], "2027-03-16")
