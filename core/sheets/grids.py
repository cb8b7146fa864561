"""From a file to grids of raw cells, one for each sheet."""

from dataclasses import dataclass
from pathlib import Path

from core.model.errors import Finding, InputError
from core.sheets.cells import Cell, trimmed


@dataclass(frozen=True)
class Grid:
    """The filled rows of a sheet, by their numbers in the spreadsheet. All are equally long."""

    file: str
    sheet: str
    rows: dict[int, list[Cell]]
    hidden: bool = False


def read_grids(path: Path) -> list[Grid]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        with CalamineWorkbook.from_path(path) as book:
            sheets = {name: book.get_sheet_by_name(name).to_python(False) for name in book.sheet_names}
    except (OSError, CalamineError) as error:
        raise InputError([Finding(f"It cannot be read as a workbook: {error}.", path.name)]) from error
    grids = []
    for name, lines in sheets.items():
        rows: dict[int, list[Cell]] = {}
        for number, line in enumerate(lines, 1):
            cells: list[Cell] = [trimmed(cell) if isinstance(cell, str) else cell for cell in line]
            if cells.count("") < len(cells):
                rows[number] = cells
        grids.append(Grid(path.name, name, rows))
    return grids
