"""Whatever a file holds, the outcome is a day or an input error."""

import math
import random
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.io.formats import pasted_grids
from core.io.formats.grids import Grid, filled_rows
from core.io.importing import Importer, import_day
from core.io.importing.mapping import readings_for
from core.io.workbook.files import read_day
from core.model.errors import InputError
from core.notation.cells import CellError, Notation
from core.notation.columns import CUSTOMERS, LAYOUTS, SETTINGS
from core.notation.inference import READINGS, answered, decide
from tests.sheet_files import FIXTURES, HEADER, ORDERS, as_lines, rewritten

COLUMNS = [
    each for layout in (*LAYOUTS.values(), SETTINGS) for each in (*layout.expanded(["kg"]), *layout.combined)
]
ONE_OF_EACH_KIND = list({column.kind: column for column in COLUMNS if column.field != "value"}.values())
PIECES = [
    *"0123456789:.,-/+ '\"°hNWe€\t\n²٣",
    *[
        "12",
        "60",
        "99999999999",
        "1e308",
        "pm",
        " min",
        " kg",
        "(+1)",
        " to ",
        "2026-03-03 ",
        "31 Feb 26 ",
        "nan",
    ],
]

near_misses = st.lists(st.sampled_from(PIECES), max_size=7).map("".join)
cells = st.one_of(
    near_misses,
    near_misses,
    st.text(max_size=8),
    st.floats(),
    st.integers(),
    st.booleans(),
    st.times(),
    st.dates(),
    st.datetimes(),
    st.timedeltas(),
)


@settings(max_examples=300)
@given(st.lists(cells, min_size=1, max_size=3), st.sampled_from(["", *READINGS]))
def test_any_cell_gives_a_finite_value_or_a_message(column_cells, reading):
    for column in ONE_OF_EACH_KIND:
        known = answered(Notation(), reading) if reading in readings_for(column) else Notation()
        notation, doubt = decide(column, column_cells, known)
        for answer in doubt.readings if doubt else ():
            assert decide(column, column_cells, answered(known, answer))[1] != doubt
        for cell in column_cells:
            with suppress(CellError):
                value = column.parse(cell, notation)
                parts = value if isinstance(value, tuple) else (value,)  # A window, or a position.
                numbers = [each for each in parts if isinstance(each, float)]
                assert value == column.blank or all(map(math.isfinite, numbers))


@given(st.integers(0, 3 * 86_400), st.floats(0, 1e9))
def test_what_is_shown_reads_back(seconds, amount):
    for header, value in (("latest", seconds / 60), ("load kg", amount), ("fee", -amount)):
        assert CUSTOMERS[header].parse(CUSTOMERS[header].format(value)) == value


@st.composite
def grids(draw):
    sheet = draw(st.sampled_from([*LAYOUTS, "Customers", "Travel minutes", "List"]))
    ours = [column.header for column in (*LAYOUTS.get(sheet, CUSTOMERS).columns, *CUSTOMERS.combined)]
    headers = draw(st.lists(st.sampled_from([*ours, *ours[:3], *HEADER, "Date", ""]), max_size=6))
    usual = st.sampled_from(["", "a", "b", 1.0, 52.1, "9:00", "Total"])
    rows = draw(st.lists(st.lists(usual | cells, max_size=6), max_size=4))
    return Grid("day.xlsx", sheet, filled_rows(enumerate([headers, *rows], 1)))


@settings(max_examples=250)
@given(st.lists(grids(), min_size=1, max_size=3))
def test_any_tables_give_a_day_or_findings(tables):
    with suppress(InputError):
        draft = Importer(tables).draft()
        assert draft.problems or len(draft.day.customer) == len(draft.day.customers)


def mutated(data, chance, pieces):
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(data) + 1)
        data = data[:start] + chance.choice(pieces) + data[start + chance.choice([0, 1, 1, 2, 30]) :]
    return data


def is_read(read):
    try:
        read()
    except InputError as error:
        assert error.findings and all(finding.message for finding in error.findings)
        return False
    return True


def test_damaged_text():
    chance, text = random.Random(1), as_lines([HEADER, *ORDERS])
    texts = [mutated(text, chance, ["", "\r", "\x00", ";", *PIECES]) for _ in range(400)]
    assert {is_read(lambda t=t: Importer(pasted_grids(t, "rows")).draft().accepted()) for t in texts} == {
        True,
        False,
    }


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_damaged_bytes(tmp_path, kind):
    chance, whole = random.Random(2), (FIXTURES / "spreadsheets" / f"orders.{kind}").read_bytes()
    path, outcomes = tmp_path / f"orders.{kind}", set()
    for _ in range(100):
        data = bytearray(whole)
        for _ in range(chance.randint(1, 6)):
            data[chance.randrange(len(data))] = chance.choice([0, 255, chance.randrange(256)])
        path.write_bytes(data)
        outcomes.add(is_read(lambda: import_day([path])))
    assert outcomes == {True, False}


def test_damaged_parts_of_a_day_workbook(tmp_path):
    chance, original, path = random.Random(3), FIXTURES / "formats" / "day-1.xlsx", tmp_path / "day.xlsx"
    with zipfile.ZipFile(original) as package:
        parts = [
            name for name in package.namelist() if "sheet" in name or "Strings" in name or "book" in name
        ]
    pieces, outcomes = [b"", b"9", b"99999", b"ZZ", b"-", b"<", b'"', b"e9"], set()
    for _ in range(120):
        path.write_bytes(original.read_bytes())
        rewritten(path, chance.choice(parts), lambda xml: mutated(xml, chance, pieces))
        outcomes |= {is_read(lambda: read_day(path)), is_read(lambda: import_day([path]))}
    assert outcomes == {True, False}
