"""The questions of an import, in order. A file like yesterday's meets none of them."""

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QWidget

from core.io.importing.conventions import is_telling_note
from core.io.importing.importer import Importer, lacks_fleet
from core.io.importing.skipping import is_skipping
from core.io.workbook.assembly import Reading
from core.validation.checks import doubts_about
from gui.importing.checks import ChecksDialog, checked
from gui.importing.columns import ColumnsDialog
from gui.importing.day_choice import choose_day
from gui.importing.fleet import FleetDialog
from gui.importing.gaps import GapsDialog
from gui.importing.questions import answer_questions
from gui.text import tr
from gui.widgets.tasks import wait_for


def lead_through(parent: QWidget, importer: Importer) -> Reading | None:
    """A day with no problems, or None if the user gives up."""
    importer.month_first = QLocale.system().dateFormat(QLocale.FormatType.ShortFormat).startswith("M")
    is_new = importer.has_new_headers()
    if not answer_questions(parent, importer):
        return None
    must_ask = is_new or wait_for(parent, tr("Checking the orders…"), lambda: any(importer.doubts()))
    if must_ask and not ColumnsDialog(parent, importer).ask():
        return None
    if not (answer_questions(parent, importer) and choose_day(parent, importer)):
        return None
    reading = checked(parent, importer)
    while reading.day.customers and lacks_fleet(reading):
        if not FleetDialog(parent, importer, reading).ask() or not answer_questions(parent, importer):
            return None
        reading = checked(parent, importer)
    if gaps := importer.gaps(reading):
        if not GapsDialog(parent, gaps).ask():
            return None
        reading = checked(parent, importer)
    # A doubt about a whole column would come back every day, so it is raised on the first only.
    is_doubtful = any(is_new or doubt.row for doubt in doubts_about(reading.day))
    is_telling = is_new and any(is_skipping(each) or is_telling_note(each) for each in reading.warnings)
    if reading.problems or is_doubtful or is_telling:
        checks = ChecksDialog(parent, importer, reading)
        return checks.reading if checks.ask() else None
    return reading
