"""The questions of an import, in order. A file like yesterday's meets none of them."""

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QWidget

from core.io.importing.conventions import is_telling_note
from core.io.importing.importer import Importer, lacks_fleet
from core.io.importing.joining import OBJECTIONS
from core.io.importing.skipping import is_skipping
from core.io.workbook.assembly import Reading
from core.validation.checks import doubts_about
from gui.importing.checks import AddCustomer, ChecksDialog, checked
from gui.importing.columns import ColumnsDialog
from gui.importing.day_choice import choose_day
from gui.importing.fleet import FleetDialog
from gui.importing.gaps import GapsDialog
from gui.importing.questions import answer_questions
from gui.text import tr
from gui.widgets.tasks import wait_for


def confirm_columns(parent: QWidget, importer: Importer) -> bool:
    is_new = importer.has_new_headers()
    if not answer_questions(parent, importer):
        return False
    must_ask = is_new or wait_for(parent, tr("Checking the orders…"), lambda: any(importer.doubts()))
    return (not must_ask or ColumnsDialog(parent, importer).ask()) and answer_questions(parent, importer)


def lead_through(
    parent: QWidget, importer: Importer, add_customer: AddCustomer | None = None
) -> Reading | None:
    """A day with no problems, or None if the user gives up."""
    importer.month_first = QLocale.system().dateFormat(QLocale.FormatType.ShortFormat).startswith("M")
    is_new = importer.has_new_headers()
    if not (confirm_columns(parent, importer) and choose_day(parent, importer)):
        return None
    reading = checked(parent, importer)
    answered, has_typed_fleet = set[str](), False
    while reading.day.customers and lacks_fleet(reading):
        business = FleetDialog(parent, importer, reading)
        if not business.ask() or not answer_questions(parent, importer):
            return None
        answered |= business.gaps_answered
        has_typed_fleet |= business.has_typed_fleet
        reading = checked(parent, importer)
    if gaps := [each for each in importer.gaps(reading) if each.finding.kind not in answered]:
        if not GapsDialog(parent, gaps).ask():
            return None
        reading = checked(parent, importer)
    # A doubt about a whole column would come back every day, so it is raised on the first only.
    # Nor is the user told that a capacity is missing which they have just left blank.
    is_doubtful = any(
        doubt.row or (is_new and not (has_typed_fleet and doubt.column.startswith("load")))
        for doubt in doubts_about(reading.day)
    )
    is_telling = is_new and any(is_skipping(each) or is_telling_note(each) for each in reading.warnings)
    is_unexpected = any(each.kind in OBJECTIONS for each in reading.warnings)
    if reading.problems or is_doubtful or is_telling or is_unexpected:
        checks = ChecksDialog(parent, importer, reading, add_customer)
        return checks.reading if checks.ask() else None
    return reading
