"""Opening, saving and closing a day, without ever losing work or overwriting someone else's."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget

from core import samples
from core.files import file_name
from core.io.formats import SUFFIXES
from core.io.workbook import assembly
from core.io.workbook.files import write_day
from core.io.workbook.saved import (
    Fingerprint,
    fingerprint,
    has_other_sheets,
    is_day_workbook,
    open_day,
    saved_by_leeway,
)
from core.io.workbook.standing import standing_of
from core.model.day import Day
from core.model.errors import InputError, OutputError
from core.model.starting import STARTING_SETTINGS
from gui import preferences
from gui.document.document import Document
from gui.document.solving import SolveRunner
from gui.document.usual_unit import with_usual_unit
from gui.drawing.backdrop import load_backdrop
from gui.text import tr, tr_n
from gui.widgets import dialogs
from gui.widgets.tasks import wait_for


def workbooks() -> str:
    return tr("Excel workbooks") + " (*.xlsx)"


def write_patiently(window: QWidget, title: str, write: Callable[[], object]) -> bool:
    """Write in the background. If the file is refused, say why and offer another try."""
    while True:
        try:
            wait_for(window, title, write)
        except OutputError as error:
            if dialogs.choose(window, tr("The file was not written."), str(error), [tr("Try again")]) is None:
                return False
        else:
            return True


class Files(QObject):
    def __init__(self, window: QWidget, document: Document, solver: SolveRunner) -> None:
        super().__init__(window)
        self.importer: Callable[[list[Path]], object] | None = None
        """Opens whatever is not one day workbook."""
        self.openers: dict[str, Callable[[Path], object]] = {}
        """By suffix, for files that are not days."""
        self._window, self._document, self._solver = window, document, solver
        self._on_disk: Fingerprint | None = None
        document.opened.connect(self._note_file)

    def new(self) -> None:
        if self.may_close():
            self._document.open(Day(settings=with_usual_unit(STARTING_SETTINGS)), tr("New day"))

    def choose_and_open(self) -> None:
        spreadsheets = f"{tr('Spreadsheets')} (*{' *'.join(SUFFIXES)})"
        self.open(
            dialogs.open_paths(self._window, tr("Open a day"), f"{spreadsheets};;{tr('All files')} (*)")
        )

    def open_soon(self, paths: Sequence[Path]) -> None:
        """For a drop: the program that the files came from hangs until the event is over."""
        QTimer.singleShot(0, self, lambda: self.open(paths))

    def open(self, paths: Sequence[Path]) -> None:
        for path in paths:
            if opener := self.openers.get(path.suffix.lower()):
                opener(path)
        days = [path for path in paths if path.suffix.lower() not in self.openers]
        if not days or not self.may_close():
            return
        if self.importer and not (len(days) == 1 and is_day_workbook(days[0])):
            self.importer(days)
            return
        try:
            self._read(days[0], days[0].stem, days[0].resolve())
        except InputError as error:
            if self.importer:
                self.importer(days)  # There each fault can be put right.
            else:
                dialogs.show_error(
                    self._window, tr("{name} was not opened.").format(name=days[0].name), error
                )
        else:
            preferences.remember_file(days[0])

    def open_sample(self, sample: samples.Sample) -> None:
        if self.may_close():
            self._read(sample.path, sample.title, None)

    def save_template(self) -> None:
        path = dialogs.save_path(self._window, tr("Save a blank template"), tr("Day") + ".xlsx", workbooks())
        if path and write_patiently(self._window, tr("Saving…"), lambda: samples.save_template(path)):
            preferences.remember_file(path)
            advice = tr("Fill in {name} in Excel, then open it here.").format(name=path.name)
            dialogs.tell(self._window, tr("The template is saved."), advice)

    def save(self) -> bool:
        path = self._document.path
        if path is None:
            return self.save_as()
        if path.exists() and (doubt := self._reason_not_to_replace(path)):
            choice = dialogs.choose(self._window, *doubt, [tr("Save as…"), tr("Replace it")])
            if choice != 1:
                return choice == 0 and self.save_as()
        return self._write(path)

    def save_as(self) -> bool:
        document = self._document
        name = document.name if document.path is None else tr("{day} (planned)").format(day=document.name)
        path = dialogs.save_path(self._window, tr("Save the day"), f"{file_name(name)}.xlsx", workbooks())
        return path is not None and self._write(path)

    def close(self) -> None:
        if self.may_close():
            self._document.close()

    def may_close(self) -> bool:
        """Ends any solve, and asks what should become of unsaved changes."""
        self._solver.finish()
        if not self._document.modified:
            return True
        title = tr("Save the changes to {day}?").format(day=self._document.name)
        choices = [tr("Save"), tr("Don't save")]
        choice = dialogs.choose(self._window, title, tr("Otherwise they will be lost."), choices)
        return self.save() if choice == 0 else choice == 1

    def _read(self, source: Path, name: str, path: Path | None) -> None:
        def read() -> assembly.Reading:
            load_backdrop()
            found = open_day(source)
            is_in_doubt = found.day.rules or found.warnings or has_other_sheets(source)
            if self.importer and path and is_in_doubt and not saved_by_leeway(source):
                from core.io.importing.sheet_roles import refuse_if_to_import  # Slow to load.

                refuse_if_to_import(source)
            return found

        found = wait_for(self._window, tr("Opening {name}…").format(name=name), read)
        self._document.open(found.day, name, path, found.plan, found.standing)
        if found.warnings:
            title = tr_n("{n} thing to check", "{n} things to check", len(found.warnings))
            self._document.set_remarks(title, str(InputError(found.warnings)))

    def _reason_not_to_replace(self, path: Path) -> tuple[str, str] | None:
        if fingerprint(path) != self._on_disk:
            return (
                tr("{name} has changed since you opened it.").format(name=path.name),
                tr("Someone else, or another program, has saved it. Replacing it loses their changes."),
            )
        if not saved_by_leeway(path):
            return (
                tr("{name} was made in another program.").format(name=path.name),
                tr("Replacing it loses its formulas, its formatting, and whatever Leeway does not use."),
            )
        return None

    def _write(self, path: Path) -> bool:
        self._solver.finish()
        draft = self._document.draft
        routes = draft.sequences if draft.plan else None
        if not write_patiently(
            self._window, tr("Saving…"), lambda: write_day(draft.day, path, routes, standing_of(draft))
        ):
            return False
        self._document.mark_saved(path.resolve())
        self._note_file()
        preferences.remember_file(path)
        self._document.notify(tr("Saved as {path}").format(path=path))
        return True

    def _note_file(self) -> None:
        self._on_disk = fingerprint(self._document.path) if self._document.path else None
