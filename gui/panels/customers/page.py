"""The Customers page: the search on the left, the chosen customer in the middle, the map on the right."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QMenu, QSplitter, QStackedWidget, QWidget

from core.model.distances import unit_of
from core.model.errors import LeewayError
from core.store.customers import MOST_HITS, CustomerStore
from core.store.errors import StoreError
from core.store.matching import is_same_place
from core.store.records import CustomerRecord
from gui.document.document import Document
from gui.document.usual_unit import usual_unit
from gui.panels.customers.actions import ListActions
from gui.panels.customers.add_form import CustomerDialog
from gui.panels.customers.card import CustomerCard
from gui.panels.customers.map_pane import MapPane
from gui.panels.customers.positions import at_its_address
from gui.panels.customers.search_pane import SearchPane
from gui.text import tr, tr_n
from gui.widgets.parts import EmptyState, action, button, column, framed, label, row, tool_button
from gui.widgets.tasks import wait_for

Keys = QKeySequence.StandardKey


class CustomersPage(QWidget):
    left = Signal()
    standing_orders_wanted = Signal()

    def __init__(self, document: Document, store: CustomerStore, actions: ListActions) -> None:
        super().__init__()
        self._document, self._store, self._actions = document, store, actions
        self._edits: list[tuple[CustomerRecord, CustomerRecord]] = []
        """Each customer before and after an edit, to undo it."""
        self.search, self.card = SearchPane(), CustomerCard(store, self._save)
        self.map = MapPane(self._move, self._look_up)
        self.count, self.empty, self.nobody = label(role="muted"), EmptyState(), EmptyState()
        self.back = button("", self.left.emit)
        self.undo = action(self, tr("Undo the last edit"), self._undo, "", "undo")
        self.add_day = button(tr("Add the day's customers"), actions.add_the_days_customers)
        self._restore = button(tr("Restore a backup…"), actions.restore)
        self._first_import = button(tr("Import a spreadsheet…"), actions.choose_and_import, primary=True)
        self._retry = button(tr("Try again"), self._open)
        self._merge = button(tr("Merge them…"), lambda: actions.merge(self.search.selected))
        self._delete_many = button(tr("Delete them…"), self._delete)
        self._lay_out()
        self.search.box.textChanged.connect(lambda: self.reload([], fit=True))
        self.search.chosen.connect(self._show_choice)
        self.map.canvas.picked.connect(lambda account: self.search.select([account]))
        actions.changed.connect(self._follow_list)

    def reload(self, select: Sequence[str] | None = None, fit: bool = False) -> None:
        select = self.search.selected if select is None else select
        try:
            hits, total = self._store.search(self.search.box.text()), self._store.count()
        except StoreError as error:
            self._show_trouble(error)
            return
        self.search.show_hits(hits)
        self.map.canvas.show_customers(hits, fit)
        words = (
            tr("the first {found:,} of {total:,}") if len(hits) == MOST_HITS else tr("{found:,} of {total:,}")
        )
        found = words.format(found=len(hits), total=total)
        self.count.setText(f"{total:,}" if len(hits) == total else found)
        advice = tr(
            "Import a spreadsheet of customers, add those of an open day, or add one by hand.\n"
            "From then on, an order needs only its account."
        )
        self._show_body(bool(total), tr("No customers yet"), advice)
        self.search.select(select)

    def show_account(self, account: str) -> None:
        self.search.box.clear()
        self.reload([account], fit=True)
        if self.search.selected != [account]:
            self.search.box.setText(account)

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self.back.setText("← " + (tr("Back to the day") if self._document.is_open else tr("Back")))
            self.add_day.setVisible(self._document.is_open)
            self.map.load_roads()
            self.map.canvas.unit = unit_of(self._document.day) if self._document.is_open else usual_unit()
            self._open()

    def hideEvent(self, event: QHideEvent) -> None:
        self.card.settle()

    def event(self, event: QEvent) -> bool:
        """The window's shortcuts for tables and undoing would act on the day, which is out of sight."""
        if isinstance(event, QKeyEvent) and event.type() != QEvent.Type.KeyRelease:
            own: dict[Keys, Callable[[], object]] = {
                Keys.Find: self._begin_search,
                Keys.Undo: self.undo.trigger,
                Keys.Delete: self._delete,
                **dict.fromkeys((Keys.Redo, Keys.Copy, Keys.Paste), lambda: None),
            }
            if slot := next((slot for keys, slot in own.items() if event.matches(keys)), None):
                event.accept()
                if event.type() == QEvent.Type.KeyPress:
                    slot()
                return True
        return super().event(event)

    def _lay_out(self) -> None:
        actions, more = self._actions, button(tr("More") + "  ", lambda: None)
        more.setMenu(menu := QMenu(more))
        menu.addAction(action(self, tr("Find duplicates…"), actions.find_duplicates))
        menu.addAction(action(self, tr("Export the list…"), actions.export))
        menu.addAction(action(self, tr("Restore a backup…"), actions.restore))
        bar = row(
            *(self.back, 8, label(tr("Customers"), "figure"), self.count, None),
            button(tr("Add a customer…"), self._add),
            button(tr("Import…"), actions.choose_and_import),
            self.add_day,
            button(tr("Standing orders…"), self.standing_orders_wanted.emit),
            more,
            margin=8,
        )
        for each in (self.undo, action(self, tr("Delete this customer"), self._delete, "", "remove")):
            self.card.heading.addWidget(tool_button(each, with_text=False))
        self._middle, self._body = QStackedWidget(), QStackedWidget()
        self._middle.addWidget(framed(column(self.card), "card"))
        self._middle.addWidget(_centred(self.nobody, self._merge, self._delete_many))
        panes = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        for each_pane in (self.search, self._middle, self.map):
            panes.addWidget(each_pane)
        panes.setSizes([3000, 3500, 3500])
        self._body.addWidget(panes)
        self._body.addWidget(_centred(self.empty, self._first_import, self._restore, self._retry))
        self.setLayout(layout := column(framed(bar, "strip"), self._body, spacing=0))
        layout.setStretchFactor(self._body, 1)

    def _open(self) -> None:
        try:
            self._store.database.check()
        except StoreError as error:
            self._show_trouble(error)
            return
        self._edits.clear()
        self.reload(fit=True)
        self._begin_search()
        if self.search.model.lines and self._store.database.lacks_backup():
            warning = tr("The latest changes have no backup. Check that {folder} can be written to.")
            self._document.notify(warning.format(folder=self._store.database.backup_folder), warning=True)
        if problem := self._store.database.old_answers_problem():
            self._document.notify(
                tr("Older answers are not used. {error}").format(error=problem), warning=True
            )

    def _follow_list(self) -> None:
        if self.isVisible():
            self._open()

    def _begin_search(self) -> None:
        self.search.box.setFocus()
        self.search.box.selectAll()

    def _show_body(self, has_customers: bool, heading: str, advice: str, is_trouble: bool = False) -> None:
        self._body.setCurrentIndex(not has_customers)
        self.empty.say(heading, advice)
        self._retry.setVisible(is_trouble)
        self._first_import.setVisible(not is_trouble)
        self._restore.setVisible(not has_customers and (is_trouble or bool(self._store.database.backups())))

    def _show_trouble(self, error: StoreError) -> None:
        self.count.clear()
        self.card.customer = None
        self.search.show_hits([])
        advice = tr("Nothing in it has been changed, and you can still plan days.")
        self._show_body(False, tr("The customer list cannot be used"), f"{error}\n{advice}", is_trouble=True)

    def _show_choice(self) -> None:
        accounts = self.search.selected
        try:
            customer = self._store.get(accounts[0]) if len(accounts) == 1 else None
            if customer:
                self.card.show_customer(customer, self._document.day.curves)
            else:
                self.card.customer = None
        except StoreError as error:
            self._show_trouble(error)
            return
        self._middle.setCurrentIndex(customer is None)
        if len(accounts) > 1:
            self.nobody.say(tr_n("{n} customer", "{n} customers", len(accounts)), "")
        else:
            self.nobody.say(tr("Nobody is chosen") if self.search.model.lines else tr("Nobody is found"), "")
        self._merge.setVisible(len(accounts) == 2)
        self._delete_many.setVisible(len(accounts) > 1)
        self.undo.setEnabled(bool(self._edits))
        self.map.show_customer(customer)
        self.map.canvas.select(accounts)

    def _add(self) -> None:
        dialog = CustomerDialog(self, self._store)
        if dialog.ask():
            self.show_account(dialog.account)

    def _delete(self) -> None:
        self._actions.delete(self.search.selected)

    def _save(self, before: CustomerRecord, after: CustomerRecord) -> CustomerRecord:
        has_moved = not is_same_place(before.alias, after.alias)
        if after.precision == "corrected" and has_moved:
            self._document.notify(tr("The corrected position stays. Check it on the map."), warning=True)
        elif has_moved or (after.precision in ("", "rough") and after.alias[2:] != before.alias[2:]):
            after = self._at_its_address(after)
        saved = self._store.save(before, after)
        self._edits.append((before, after if after.account else saved))
        if saved.account not in (each.account for each in self._store.search(self.search.box.text())):
            self.search.box.blockSignals(True)  # The edit has taken the customer out of what is searched for.
            self.search.box.setText(saved.account)
            self.search.box.blockSignals(False)
        bar = self.search.view.verticalScrollBar()
        scrolled = bar.value()
        self.reload([saved.account])
        bar.setValue(scrolled)  # The click that ended the edit may be on its way to a row.
        return saved

    def _at_its_address(self, customer: CustomerRecord) -> CustomerRecord:
        return wait_for(self, tr("Looking for the address…"), lambda: at_its_address(customer, self._store))

    def _look_up(self) -> None:
        self._attempt(lambda shown: self._save(shown, self._at_its_address(shown)))

    def _move(self, moved: CustomerRecord) -> None:
        self._attempt(lambda shown: self._save(shown, moved))

    def _undo(self) -> None:
        def undo(_: CustomerRecord) -> None:
            before, after = self._edits.pop()
            now = self._store.save(after, before)
            if before.account != after.account:  # The mistyped code must not live on as a former one.
                self._store.save(now, replace(now, aliases=before.aliases))
            self.reload([now.account])

        self._attempt(undo)

    def _attempt(self, change: Callable[[CustomerRecord], object]) -> None:
        try:
            if self.card.customer:
                change(self.card.customer)
        except LeewayError as error:
            self._document.notify(str(error), warning=True)


def _centred(words: EmptyState, *buttons: QWidget) -> QWidget:
    return framed(column(None, words, row(None, *buttons, None), None), "card")
