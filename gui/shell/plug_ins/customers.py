"""The customer list in the window: its page, standing orders, and keeping corrections."""

from functools import cached_property
from pathlib import Path

from PySide6.QtCore import QObject

from core.model.errors import Finding
from core.store.customers import CustomerStore
from core.store.matching import CustomerList
from gui.panels.customers.actions import ListActions
from gui.panels.customers.keep_offer import KeepOffer
from gui.panels.customers.page import CustomersPage
from gui.panels.customers.standing_day import plan_standing_orders
from gui.shell.window import MainWindow
from gui.text import tr
from gui.widgets.parts import action


def install(window: MainWindow) -> None:
    Customers(window)


class Customers(QObject):
    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window, self._store = window, CustomerStore()
        self.actions = ListActions(window, window.document, self._store, self._read_files)
        self.keep_offer = KeepOffer(window.document, self._store)
        window.statusBar().addPermanentWidget(self.keep_offer)
        self.keep_offer.hide()
        show = action(window, tr("C&ustomers"), self.show_page, "Ctrl+K", "customers")
        window.add_action("file", show)
        window.add_action("file", action(window, tr("Stan&ding orders…"), self._plan_standing_orders))
        add = action(window, tr("Add the day's &customers to the list"), self.actions.add_the_days_customers)
        window.add_action("day", add, needs="open")
        window.toolbar.extend_group(1, show)
        window.start_page.add_choice(
            tr("Customers"), tr("Addresses, hours and standing orders."), self.show_page, "customers"
        )
        window.start_page.add_choice(
            tr("Standing orders…"), tr("Start a day without a file."), self._plan_standing_orders, "clock"
        )

    @cached_property
    def page(self) -> CustomersPage:
        """Built when it is first wanted, so that the window starts no later."""
        window = self._window
        page = CustomersPage(window.document, self._store, self.actions)
        page.left.connect(window.leave_page)
        page.standing_orders_wanted.connect(self._plan_standing_orders)
        window.closing.connect(page.card.settle)
        return page

    def show_page(self) -> None:
        window = self._window
        window.document.settling.emit()
        window.show_page(self.page)

    def _read_files(self, paths: list[Path]) -> tuple[CustomerList, list[Finding]] | None:
        from gui.importing.customer_list import read_customer_files  # Slow to load.

        return read_customer_files(self._window, paths)

    def _plan_standing_orders(self) -> None:
        plan_standing_orders(self._window, self._window.document, self._store, self._window.files.may_close)
