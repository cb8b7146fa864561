"""Going back to a backup of the store."""

from contextlib import suppress
from pathlib import Path

from PySide6.QtWidgets import QWidget

from core.model.errors import LeewayError
from core.store.database import Database
from core.store.errors import StoreError
from gui.panels.customers.wording import date_text
from gui.text import tr
from gui.widgets import dialogs
from gui.widgets.keyed_list import KeyedList
from gui.widgets.parts import button, label
from gui.widgets.tasks import wait_for


class BackupsDialog(dialogs.FormDialog):
    def __init__(self, parent: QWidget, database: Database) -> None:
        super().__init__(parent, tr("Restore a backup"))
        self._database, self.outcome = database, ""
        rows = wait_for(parent, tr("Reading the backups…"), lambda: _rows(database))
        self.table = KeyedList([tr("Made"), tr("Customers"), tr("Standing orders"), tr("Answers")], (1, 2, 3))
        self.table.setSelectionMode(KeyedList.SelectionMode.SingleSelection)
        self.table.fill(rows.items())
        self.table.select(list(rows)[:1])
        self.problem = label(role="danger", wrap=True)
        self.ok.setText(tr("Restore"))
        self.ok.setEnabled(bool(rows))
        advice = tr("Leeway makes a backup after every change. The list as it is now is kept too.")
        self.lay_out(
            label(advice if rows else tr("There is no backup yet."), wrap=True), self.table, self.problem
        )
        if database.path.exists():
            afresh = button(tr("Begin an empty list"), self._begin_afresh)
            self.buttons.addButton(afresh, self.buttons.ButtonRole.ResetRole)
        self.resize(620, 440)

    def accept(self) -> None:
        if not (chosen := self.table.selected):
            return
        try:
            aside = wait_for(self, tr("Restoring…"), lambda: self._database.restore(Path(chosen[0])))
        except LeewayError as error:
            self.problem.setText(str(error))
        else:
            self._finish(tr("The backup is restored."), aside)

    def _begin_afresh(self) -> None:
        title, advice = tr("Begin an empty list?"), tr("The present file is kept under another name.")
        if dialogs.choose(self, title, advice, [tr("Begin an empty list")], wary=True) is not None:
            try:
                self._finish(tr("The list is empty."), self._database.set_aside())
            except StoreError as error:
                self.problem.setText(str(error))

    def _finish(self, outcome: str, aside: Path | None) -> None:
        kept = tr("The file before it is now {path}.").format(path=aside) if aside else ""
        self.outcome = f"{outcome} {kept}".strip()
        super().accept()


def _rows(database: Database) -> dict[str, list[str]]:
    rows = {}
    for made, path in database.backups():
        counts = [tr("unreadable"), "", ""]
        with suppress(StoreError):
            counts = [f"{each:,}" for each in Database(path).counts()]
        rows[str(path)] = [f"{date_text(made.date())}, {made:%H:%M:%S}", *counts]
    return rows
