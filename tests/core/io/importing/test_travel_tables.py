import pytest

from core.io.importing import Importer
from core.model.errors import InputError
from tests.sheet_files import FLEET, POINT, imported, text_file, workbook

ORDERS = [POINT, ["a", 52.2, 5.1], ["b", 52.1, 5.4]]
IDS = ["yard", "a", "b"]
MINUTES, KM = [[0, 18, 30], [21, 0, 36], [33, 39, 0]], [[0, 14, 26], [15, 0, 30], [27, 31, 0]]
BOTH_WAYS = [[0, 14, 26], [14, 0, 30], [26, 30, 0]]


def square(values, factor=1, corner=""):
    rows = ([name, *(each * factor for each in row)] for name, row in zip(IDS, values, strict=True))
    return [[corner, *IDS], *rows]


def pairs(headers, row):
    return [
        headers,
        *(row(IDS[a], IDS[b], MINUTES[a][b], KM[a][b]) for a in range(3) for b in range(3) if a != b),
    ]


@pytest.fixture(params=["csv", "xlsx"])
def draft(request, tmp_path):
    def read(name, rows, orders=ORDERS):
        if request.param == "csv":
            path = text_file(tmp_path / f"{name}.csv", rows, ";")
        else:
            path = workbook(tmp_path / "more.xlsx", {name: rows})
        others = text_file(tmp_path / "list.csv", orders), workbook(tmp_path / "fleet.xlsx", FLEET)
        return Importer.of_files([*others, path]).draft()

    return read


def legs(table):
    return [[round(table.values[table.index[a], table.index[b]], 1) for b in IDS] for a in IDS]


@pytest.mark.parametrize(
    ("name", "corner", "factor"),
    [
        *(("durations time", "", factor) for factor in (1, 60, 1 / 60)),
        ("durations", "", 60),
        ("Fahrzeiten", "", 60),
        ("Travel seconds", "", 60),
        ("matrix", "time (s)", 60),
    ],
)
def test_times_come_out_in_minutes(draft, name, corner, factor):
    reading = draft(name, square(MINUTES, factor, corner))
    assert legs(reading.accepted().minutes_table) == MINUTES
    assert any(each.kind == "table.unit" for each in reading.warnings) == (factor != 1)


@pytest.mark.parametrize(
    ("name", "factor"),
    [("distances", 1), ("distances", 1000), ("distance_m", 1000), ("Distance miles", 1 / 1.609344)],
)
def test_distances_come_out_in_km(draft, name, factor):
    assert legs(draft(name, square(KM, factor)).accepted().km_table) == KM


def test_with_no_coordinates_large_figures_need_their_unit(draft):
    unplaced = [["id", "weight"], ["a", 1], ["b", 2]]
    assert [each.kind for each in draft("times", square(MINUTES, 60), unplaced).problems] == [
        "table.which-unit"
    ]


def test_a_table_that_says_minutes_is_in_minutes(draft):
    assert legs(draft("Travel minutes", square(MINUTES, 60)).accepted().minutes_table)[0][1] == 18 * 60


@pytest.mark.parametrize(
    "rows",
    [
        pairs(["from", "to", "minutes", "km"], lambda *row: row),
        [
            *pairs(["from", "to", "time", "km"], lambda a, b, t, d: [a, b, f"{t} min", f"{d} km"]),
            ["Total", "", 177, 143],
        ],
        pairs(
            ["origin_id", "destination_id", "duration_s", "distance_m"],
            lambda a, b, t, d: [a, b, t * 60, d * 1e3],
        ),
        pairs(["Nach", "Von", "Entfernung", "Fahrzeit"], lambda a, b, t, d: [b, a, d, t * 60]),
        [["Legs"], *pairs(["i", "j", "road", "temps", "distance"], lambda a, b, t, d: [a, b, "N7", t, d])],
    ],
)
def test_a_row_for_each_pair_makes_both_tables(draft, rows):
    day = draft("legs", rows).accepted()
    assert (legs(day.minutes_table), legs(day.km_table)) == (MINUTES, KM)


@pytest.mark.parametrize("row", [["a", "b", 5, 30], ["a", "c", "soon", 30], ["a", "c", "", 30]])
def test_a_pair_given_twice_or_with_no_figure_is_refused_at_its_row(draft, row):
    with pytest.raises(InputError) as refusal:
        draft("legs", [*pairs(["from", "to", "minutes", "km"], lambda *row: row), row])
    assert [(each.row, each.column) for each in refusal.value.findings] == [(8, "minutes")]


@pytest.mark.parametrize(
    "rows",
    [
        [["", *IDS], ["yard", 0, "", ""], ["a", 14, 0, ""], ["b", 26, 30, 0]],
        [["", *IDS], ["yard", "-", 14, 26], ["a", "-", "-", 30], ["b", "-", "-", "-"]],
        [["", *IDS], ["yard", 0, 14, 26], ["a", 0, 0, 30], ["b", 0, 0, 0]],
        [["", *IDS], ["yard", 0, 0, 0], ["a", 14, 0, 0], ["b", 26, 30, 0]],
        [["", "yard", "a"], ["a", 14, ""], ["b", 26, 30]],
        [["from", "to", "km"], ["yard", "a", 14], ["yard", "b", 26], ["a", "b", 30]],
    ],
)
def test_half_a_table_is_mirrored_with_a_warning(draft, rows):
    reading = draft("Distance km", rows)
    assert legs(reading.accepted().km_table) == BOTH_WAYS
    assert "table.mirrored" in [each.kind for each in reading.warnings]


def test_small_counts_in_a_list_of_orders_are_no_pairs(tmp_path):
    counts = [(1, 2), (2, 3), (3, 1), (2, 1)]
    rows = [[*POINT, "pallets", "cages", "minutes"], *([f"c{a}{b}", 52.1, 5.2, a, b, 9] for a, b in counts)]
    day = imported(tmp_path, rows).accepted()
    assert (len(day.customers), day.minutes_table) == (4, None)


def test_one_gap_in_a_whole_table_is_not_filled(draft):
    rows = square(KM)
    rows[2][3] = ""
    assert [each.kind for each in draft("Distance km", rows).problems] == ["table.missing-leg"]
