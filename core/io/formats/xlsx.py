"""Excel workbooks. calamine reads the values, after a survey of what it would miss or choke on."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from core.io.formats.grids import Grid, Watch, filled_rows, watched
from core.io.formats.xlsx_survey import Survey, survey_sheets
from core.model.messages import Message
from core.notation.cells import Cell

Lines = Iterable[tuple[int, Sequence[Cell]]]


def read_xlsx(package: zipfile.ZipFile, data: bytes, name: str, watch: Watch) -> list[Grid]:
    from python_calamine import CalamineWorkbook

    surveys = survey_sheets(package)
    grids = []
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        for number, (sheet, survey) in enumerate(surveys.items()):

            def within(share: float, before: int = number) -> None:
                watch((before + share) / len(surveys))

            within(0.0)
            lines = (
                _lines_by_openpyxl(data, sheet)
                if survey.is_sparse or survey.has_newer_errors
                else _lines(book.get_sheet_by_name(sheet), within)
            )
            rows = filled_rows(_mended(lines, survey), survey.merged)
            notes: tuple[str, ...] = ()
            if hidden_rows := sorted(survey.hidden_rows & rows.keys()):
                notes = (
                    Message(
                        "sheet.hidden-rows",
                        "Hidden rows are read too: {count:,} of them, from row {first}.",
                        count=len(hidden_rows),
                        first=hidden_rows[0],
                    ),
                )
            grids.append(Grid(name, sheet, rows, survey.hidden, notes))
    return grids


def _lines(sheet: Any, watch: Watch) -> Lines:
    lines = sheet.to_python(skip_empty_area=False)
    return watched(enumerate(lines, 1), len(lines), watch)


def _lines_by_openpyxl(data: bytes, sheet: str) -> Lines:
    """Slower, but it lays out no rectangle, which one stray cell at the far end makes enormous."""
    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):
        worksheet = load_workbook(io.BytesIO(data), read_only=True, data_only=True)[sheet]
    worksheet.reset_dimensions()
    for number, line in enumerate(worksheet.iter_rows(values_only=True), 1):
        if line:
            yield number, ["" if cell is None else cell for cell in line]


def _mended(lines: Lines, survey: Survey) -> Iterator[tuple[int, Sequence[Cell]]]:
    def mended(number: int, line: Sequence[Cell]) -> Sequence[Cell]:
        if mends := survey.mends.get(number):
            line = [*line, *[""] * (max(mends) + 1 - len(line))]
            for column, cell in mends.items():
                line[column] = cell
        return line

    last = 0
    for last, line in lines:
        yield last, mended(last, line)
    # Rows of nothing but formulas with no saved value lie past the last row that was read.
    yield from ((number, mended(number, ())) for number in sorted(survey.mends) if number > last)
