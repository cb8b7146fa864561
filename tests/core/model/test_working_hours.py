"""With a lunch window and a wage, starting just after the window would save the break."""

from dataclasses import replace

from openpyxl import load_workbook

from core import samples
from core.io.workbook.files import read_day, write_day
from core.model.evaluation import evaluate_plan
from core.model.working_hours import long_stretches, with_usual_stretch
from tests.days_under_way import street

LUNCH = {"break_minutes": 30.0, "break_earliest": 690.0, "break_latest": 780.0, "wage": 20.0}


def long_day(**cells):
    day = street(1, far=220)
    return replace(day, vehicles=(replace(day.vehicles[0], **cells),))


def warnings(day):
    return list(long_stretches(day, evaluate_plan(day, {day.vehicles[0].id: ["far"]})))


def test_a_stored_day_keeps_its_meaning_and_gets_a_warning(tmp_path):
    write_day(long_day(**LUNCH), tmp_path / "day.xlsx")
    day = with_usual_stretch(read_day(tmp_path / "day.xlsx"), None)
    assert day.vehicles[0].break_after_hours is None
    assert [each.partition(". ")[0] for each in warnings(day)] == ["van works 7.5 h without a break"]
    assert warnings(long_day()) == []


def test_a_break_that_is_added_limits_the_stretch_to_six_hours():
    day = with_usual_stretch(long_day(**LUNCH), long_day())
    assert (day.vehicles[0].break_after_hours, warnings(day)) == (6, [])
    assert evaluate_plan(day, {"van": ["far"]}).routes[0].break_start is not None


def test_other_edits_leave_the_stretch_alone():
    stored = long_day(**LUNCH)
    for edited in (long_day(**LUNCH, fixed_cost=1.0), long_day(**LUNCH, id="lorry")):
        assert with_usual_stretch(edited, stored) is edited
    own = long_day(**LUNCH, break_after_hours=4.5)
    assert with_usual_stretch(own, long_day()) is own


def test_the_template_limits_the_stretch_of_a_vehicle_with_a_break(tmp_path):
    book = load_workbook(samples.TEMPLATE)
    place = {"latitude": 50.0, "longitude": 4.0}
    for sheet, rows in {
        "Depots": [{"id": "D", **place}],
        "Customers": [{"id": "A", **place}],
        "Vehicles": [
            {"id": "van", "break min": 30, "break earliest": "11:30", "break latest": "13:00"},
            {"id": "lorry", "break min": 45, "break after hours": 4.5},
            {"id": "bike"},
        ],
    }.items():
        headers = [cell.value for cell in book[sheet][1]]
        for row in rows:
            book[sheet].append([row.get(header) for header in headers])
    book.save(tmp_path / "day.xlsx")
    assert [each.break_after_hours for each in read_day(tmp_path / "day.xlsx").vehicles] == [6, 4.5, None]
