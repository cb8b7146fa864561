"""What the page's buttons do to the store, with their questions and their errors."""

import datetime as dt
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from core.io.formats import SUFFIXES
from core.model.errors import Finding, LeewayError
from core.roads.corrections import Corrections
from core.store.customers import CustomerStore
from core.store.duplicates import Duplicate, likely_duplicates
from core.store.matching import CustomerList
from core.store.records import CustomerRecord
from core.store.updating import plan_update, plan_update_from_day
from gui.document.document import Document
from gui.panels.customers.backups import BackupsDialog
from gui.panels.customers.duplicates import DuplicatesDialog
from gui.panels.customers.positions import place_of
from gui.panels.customers.preview import review_and_apply
from gui.text import tr, tr_n
from gui.widgets import dialogs
from gui.widgets.tasks import wait_for

T = TypeVar("T")
Reader = Callable[[list[Path]], tuple[CustomerList, list[Finding]] | None]
"""The customers in the files, with warnings, or None if the user gives up. May raise a LeewayError."""


class ListActions(QObject):
    changed = Signal()

    def __init__(self, window: QWidget, document: Document, store: CustomerStore, read_files: Reader) -> None:
        super().__init__(window)
        self._window, self._document, self._store = window, document, store
        self._read_files = read_files

    def choose_and_import(self) -> None:
        kinds = f"{tr('Spreadsheets')} (*{' *'.join(SUFFIXES)});;{tr('All files')} (*)"
        if paths := dialogs.open_paths(self._window, tr("Import customers"), kinds):
            self.import_files(paths)

    def import_files(self, paths: list[Path]) -> None:
        try:
            if found := self._read_files(paths):
                self.update_list(*found)
        except LeewayError as error:
            dialogs.show_error(self._window, tr("No customers were imported."), error)

    def update_list(self, incoming: CustomerList, warnings: list[Finding], is_offer: bool = False) -> None:
        """Shows first what would change. An empty offer is not made. Raises StoreError."""
        update = self._wait(lambda: plan_update(self._store.load(), incoming))
        if is_offer:
            update.notices.insert(0, tr("Keep these customers, and tomorrow the file of orders is enough."))
        update.notices += [each.with_place for each in warnings]
        if not (is_offer and update.is_empty) and review_and_apply(self._window, self._store, update):
            self._done(tr("The customer list is up to date."))

    def add_the_days_customers(self) -> None:
        self._document.settling.emit()
        day = self._document.day

        def add() -> str:
            self._store.apply(update := plan_update_from_day(self._store.load_for(day.customers), day))
            added, completed = len(update.added), len(update.changes) - len(update.added)
            said = [
                added and tr_n("{n} customer was added.", "{n} customers were added.", added),
                completed and tr_n("{n} had blanks filled in.", "{n} had their blanks filled in.", completed),
                update.unchanged
                and tr_n("{n} was listed already.", "{n} were listed already.", update.unchanged),
                *map(tr, update.notices),
            ]
            return " ".join(each for each in said if each) or tr("The day has no orders.")

        if said := self._attempt(tr("No customers were added."), add):
            self._done(said)

    def export(self) -> None:
        from core.io.customer_workbook import write_customer_workbook

        name = f"{tr('Customers')} {dt.date.today()}.xlsx"
        path = dialogs.save_path(
            self._window, tr("Export the list"), name, f"{tr('Excel workbooks')} (*.xlsx)"
        )
        if path is None:
            return

        def write() -> str:
            write_customer_workbook(self._store.load(), path)
            return tr("Saved as {path}").format(path=path)

        if said := self._attempt(tr("The list was not exported."), write):
            self._document.notify(said)

    def find_duplicates(self) -> None:
        title = tr("The list cannot be read.")
        pairs = self._attempt(title, lambda: likely_duplicates(self._store.load().customers))
        if pairs:
            DuplicatesDialog(self._window, self._store, pairs).ask()
            self.changed.emit()
        elif pairs is not None:
            self._document.notify(tr("Nobody seems to be listed twice. To merge two yourself, select both."))

    def merge(self, accounts: list[str]) -> None:
        if len(found := self._records(accounts)) == 2:
            DuplicatesDialog(self._window, self._store, [Duplicate(found[0], found[1], "")]).ask()
        self.changed.emit()

    def delete(self, accounts: list[str]) -> None:
        if not (customers := self._records(accounts)):
            return
        title = tr_n("Delete {name}?", "Delete these {n} customers?", len(customers))
        text = tr(
            "Their standing orders and past answers go too, also from every backup. This cannot be undone.\n"
            "Days and lists that you have saved as files are not changed."
        )
        title = title.replace("{name}", customers[0].title)
        if dialogs.choose(self._window, title, text, [tr("Delete")], wary=True) is None:
            return

        def delete() -> list[Path]:
            corrections = Corrections()
            places = [
                place_of(each) for customer in customers for each in (customer.alias, *customer.aliases)
            ]
            if any(map(corrections.get, places)):
                corrections.forget(places)
            return self._store.delete(accounts)

        if (uncleaned := self._attempt(tr("Nobody was deleted."), delete)) is None:
            return
        self._done(tr_n("{n} customer was deleted.", "{n} customers were deleted.", len(customers)))
        if uncleaned:
            title = tr("These files could not be cleaned, and may still name them. You can delete the files.")
            dialogs.tell(self._window, title, "\n".join(map(str, uncleaned)))

    def restore(self) -> None:
        dialog = BackupsDialog(self._window, self._store.database)
        if dialog.ask():
            self._done(dialog.outcome)

    def _records(self, accounts: list[str]) -> list[CustomerRecord]:
        def read() -> list[CustomerRecord]:
            listed = self._store.load_for(CustomerRecord(account=each) for each in accounts)
            return [found for each in accounts if (found := listed.by_account(each))]

        return self._attempt(tr("The list cannot be read."), read) or []

    def _wait(self, work: Callable[[], T]) -> T:
        return wait_for(self._window, tr("Working on the customer list…"), work)

    def _attempt(self, failure: str, work: Callable[[], T]) -> T | None:
        try:
            return self._wait(work)
        except LeewayError as error:
            dialogs.show_error(self._window, failure, error)
            return None

    def _done(self, said: str) -> None:
        self.changed.emit()
        self._document.notify(said)
