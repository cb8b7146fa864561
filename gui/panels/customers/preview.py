"""What an import would change in the customer list, shown before it does."""

from collections.abc import Iterator
from operator import itemgetter

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from core.model.errors import LeewayError
from core.store.customers import CustomerStore
from core.store.updating import Update
from gui.panels.customers.wording import field_texts, standing_text
from gui.text import tr, tr_n
from gui.widgets import dialogs
from gui.widgets.parts import label, named
from gui.widgets.table_model import Field, Line, TableModel
from gui.widgets.table_view import TableView
from gui.widgets.tasks import wait_for


def review_and_apply(parent: QWidget, store: CustomerStore, update: Update) -> bool:
    """Whether the list was changed."""
    rows = wait_for(parent, tr("Comparing the lists…"), lambda: list(_rows(update)))
    if not UpdateDialog(parent, update, rows).ask() or update.is_empty:
        return False
    try:
        wait_for(parent, tr("Saving…"), lambda: store.apply(update))
    except LeewayError as error:
        dialogs.show_error(parent, tr("The customer list was not changed."), error)
        return False
    return True


class UpdateDialog(dialogs.FormDialog):
    def __init__(self, parent: QWidget, update: Update, rows: list[tuple[str, ...]]) -> None:
        super().__init__(parent, tr("Update the customer list"))
        titles = (tr("Account"), tr("Customer"), tr("What"), tr("Now"), tr("Becomes"))
        self.model = TableModel(self)
        self.model.show(
            [Field(title, itemgetter(number)) for number, title in enumerate(titles)],
            [Line(number, row) for number, row in enumerate(rows)],
        )
        self.view = TableView(self.model, tr("What would change"))
        for number, width in enumerate((100, 200, 140, 210)):
            self.view.setColumnWidth(number, width)
        self.notices = named(QPlainTextEdit("\n".join(map(tr, update.notices)), readOnly=True), tr("Notes"))
        self.notices.setFixedHeight(84)
        self.headline = label(_headline(update), "figure", wrap=True)
        promise = tr("Blank cells erase nothing, and a position that someone has corrected stays.")
        self.lay_out(self.headline, label(promise, "muted"), self.view, self.notices)
        self.notices.setVisible(bool(update.notices))
        if update.is_empty:
            self.view.hide()
            self.cancel.hide()
        else:
            self.ok.setText(tr("Update the list"))
            self.resize(960, 520)


def _headline(update: Update) -> str:
    added, standing, answers = len(update.added), len(update.standing_orders), len(update.answers)
    changed = len(update.changes) - added
    parts = (
        update.is_empty and tr("Nothing would change"),
        added and tr_n("{n} new customer", "{n} new customers", added),
        changed and tr("{n:,} changed").format(n=changed),
        update.unchanged and tr("{n:,} unchanged").format(n=update.unchanged),
        standing and tr_n("{n} standing order", "{n} standing orders", standing),
        answers and tr_n("{n} past answer", "{n} past answers", answers),
    )
    return " · ".join(each for each in parts if each)


def _rows(update: Update) -> Iterator[tuple[str, ...]]:
    """Changes come first, as they are what needs a look."""
    for before, after in update.changes:
        if before:
            old = field_texts(before)
            for heading, text in field_texts(after).items():
                if text != old[heading]:
                    yield before.account, before.title, heading, old[heading], text
    for each in update.added:
        address = ", ".join(filter(None, (each.address, each.postcode, each.town)))
        yield each.account, each.title, tr("New"), "", address
    names = {after.account: after.title for _, after in update.changes}
    for standing in update.standing_orders:
        name = names.get(standing.account, "")
        yield standing.account, name, tr("Standing order"), "", standing_text(standing)
