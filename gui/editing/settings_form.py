"""The settings that are saved with a day."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from core.model.records import Settings
from core.notation.columns import SETTINGS
from gui import preferences
from gui.document.document import Document
from gui.document.rules import shown_columns
from gui.editing.record_form import RecordDialog
from gui.text import tr


class SettingsDialog(RecordDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        typed = [each for each in SETTINGS.columns if each.field != "now"]  # The clock has its own form.
        columns = shown_columns(SETTINGS, typed, document.rules, document.day)
        super().__init__(parent, tr("The day's settings"), document.day.settings, columns)
        self._document = document

    def commit(self, record: Settings) -> None:
        day = self._document.day
        self._document.change_day(tr("Change the settings"), replace(day, settings=record))
        if record.distance_unit != day.settings.distance_unit:
            preferences.update(distance_unit=record.distance_unit)
