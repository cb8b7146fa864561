"""Reading a customer list in the window, with the same questions as a list of orders."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from core.io.formats.grids import Grid
from core.io.importing.customer_tables import placed
from core.io.importing.importer import Importer
from core.io.importing.list_keys import could_be_a_list
from core.io.importing.list_layout import CUSTOMER_TABLE
from core.io.importing.sheet_roles import take_customers_as
from core.model.errors import Finding, OutputError
from core.notation.columns import CUSTOMERS, VEHICLES
from core.store.matching import CustomerList
from gui.importing.checks import ChecksDialog, checked
from gui.importing.reading import read_files
from gui.importing.steps import confirm_columns
from gui.text import tr
from gui.widgets import dialogs
from gui.widgets.tasks import wait_for, watch

Found = tuple[CustomerList, list[Finding]]
"""The customers, and warnings."""


def read_customer_files(parent: QWidget, paths: Sequence[Path]) -> Found | None:
    """None if the user gives up. Raises InputError."""
    grids = read_files(parent, paths)
    return None if grids is None else read_customers(parent, grids)


def read_customers(parent: QWidget, grids: Sequence[Grid]) -> Found | None:
    importer = watch(
        parent, tr("Reading…"), lambda progress: Importer(grids, progress=progress, holds=CUSTOMER_TABLE)
    )
    if not confirm_columns(parent, importer):
        return None
    reading = checked(parent, importer)
    if reading.problems:
        if not (checks := ChecksDialog(parent, importer, reading)).ask():
            return None
        reading = checks.reading
    listed, doubts = customers_of(parent, importer)
    try:
        importer.remember_mappings()
    except OutputError as error:
        doubts.append(Finding(error.message))
    return listed, [*reading.warnings, *doubts]


def customers_of(parent: QWidget, importer: Importer) -> Found:
    """Those whose rows can be read. The others are named in the warnings."""

    def read() -> Found:
        listing = importer.listing()
        listing.drop_faulty_rows()
        listed, doubts = placed(listing)
        return listed, [*listing.problems, *doubts]

    return wait_for(parent, tr("Placing the customers…"), read)


def is_meant_as_list(parent: QWidget, importer: Importer, name: str) -> bool | None:
    """Asks, if the files seem to hold customers and no orders. None if the user gives up."""
    gathered = importer.gathered
    orders, is_plain = gathered.holding(CUSTOMERS), bool(gathered.holding(CUSTOMER_TABLE))
    if gathered.exported.customers and not orders:
        return True
    may_be = len(orders) == 1 and could_be_a_list(orders[0]) and not gathered.holding(VEHICLES)
    if is_plain == bool(orders) or (orders and not may_be):
        return False
    chosen = dialogs.choose(
        parent,
        tr("{name} looks like a list of customers, and not of orders.").format(name=name),
        tr("With your customers in its list, Leeway needs only an account for each order."),
        [tr("Add to the customer list"), tr("Plan every row as an order")],
    )
    if chosen == 1:
        take_customers_as(gathered, CUSTOMERS, {})
    return None if chosen is None else chosen == 0
