import pytest

from core.io.workbook.tables import UNUSED_COLUMN
from tests.sheet_files import imported, places_of


def with_loads(tmp_path, headers, *rows):
    return imported(
        tmp_path, [["id", "lat", "lon", *headers], *([n, 52, 5, *row] for n, row in enumerate(rows))]
    )


@pytest.mark.parametrize(
    ("headers", "rows", "kg"),
    [
        (["Gewicht", "Einheit"], [["12", "KG"], ["0,5", "t"], ["7", ""], ["3 kg", "t"]], [12, 500, 7, 3]),
        (["Weight unit", "Notes", "Weight"], [["g", "", "250"], ["lbs", "", "100"]], [0.25, 45.359237]),
        (["Quantity", "UOM"], [["2", "t"], ["1", "t"]], [2000, 1000]),
        (["Weight (kg)", "Unit"], [["2", "pallet"], ["1", "pcs"]], [2, 1]),
    ],
)
def test_each_row_is_read_in_its_own_unit(tmp_path, headers, rows, kg):
    orders = with_loads(tmp_path, headers, *rows).accepted().customers
    assert [order.loads["kg"] for order in orders] == pytest.approx(kg)


def test_a_unit_that_is_no_weight_is_a_problem_in_its_row(tmp_path):
    draft = with_loads(tmp_path, ["Weight", "Unit"], ["2", "kg"], ["3", "sacks"])
    assert places_of(draft.problems) == [(3, "Weight")]
    assert UNUSED_COLUMN not in [warning.message for warning in draft.warnings]


def test_quantities_of_unlike_things_are_pointed_out(tmp_path):
    draft = with_loads(tmp_path, ["Quantity", "UOM"], ["2", "pallets"], ["3", "firkins"])
    assert any("different units" in warning.message for warning in draft.warnings)
