"""A day workbook as a file that is opened, worked on and saved again."""

import hashlib
from pathlib import Path

from core.io.formats.xlsx_properties import authors, sheet_names
from core.io.workbook import assembly
from core.io.workbook.files import read_draft
from core.io.workbook.skipped_sheet import SKIPPED
from core.io.workbook.standing_sheet import STANDING
from core.io.workbook.tables import UNUSED_COLUMN
from core.model.errors import InputError
from core.notation.cells import folded
from core.notation.columns import LAYOUTS, TRAVEL_KM, TRAVEL_MINUTES
from core.validation.checks import is_unfinished

Fingerprint = bytes


def open_day(path: Path) -> assembly.Reading:
    """Like `read_day`, but a day with a rule half typed opens too, with a warning.

    A column that is not ours is refused, as it may be one of ours by another name, which importing finds.
    """
    found = read_draft(path)
    found.check()
    if not all(map(is_unfinished, found.problems)):
        raise InputError(found.problems)
    if unused := [each for each in found.warnings if each.kind == UNUSED_COLUMN.kind]:
        raise InputError(unused)
    found.problems, found.warnings = [], [*found.problems, *found.warnings]
    return found


def is_day_workbook(path: Path) -> bool:
    sheets = {name.strip().casefold() for name in sheet_names(path)}
    return path.suffix.lower() == ".xlsx" and {"customers", "vehicles"} <= sheets


def has_other_sheets(path: Path) -> bool:
    """Whether it has sheets that are no part of a day. One of them may hold the orders."""
    ours = {folded(name) for name in (*LAYOUTS, TRAVEL_MINUTES, TRAVEL_KM, SKIPPED, STANDING)}
    return any(folded(name) not in ours for name in sheet_names(path))


def saved_by_leeway(path: Path) -> bool:
    """Whether no other program has saved the file since, and so may have added what Leeway would drop."""
    return authors(path) == ("Leeway", None)


def fingerprint(path: Path) -> Fingerprint | None:
    """Of the content, as shared drives and syncing change dates for no reason, or too coarsely."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").digest()
    except OSError:
        return None
