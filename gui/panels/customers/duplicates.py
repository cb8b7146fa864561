"""Merging customers who are listed twice, a pair at a time."""

from PySide6.QtWidgets import QWidget

from core.model.errors import LeewayError
from core.store.customers import CustomerStore
from core.store.duplicates import Duplicate, merged
from gui.panels.customers.wording import field_texts
from gui.text import tr
from gui.widgets import dialogs
from gui.widgets.keyed_list import KeyedList
from gui.widgets.parts import button, label
from gui.widgets.tasks import wait_for


class DuplicatesDialog(dialogs.FormDialog):
    def __init__(self, parent: QWidget, store: CustomerStore, pairs: list[Duplicate]) -> None:
        super().__init__(parent, tr("Merge customers"))
        self._store, self._pairs, self._total = store, list(pairs), len(pairs)
        self.headline, self.problem = label(role="figure"), label(role="danger", wrap=True)
        self.table = KeyedList(["", tr("Stays"), tr("Is merged into it"), tr("Together")], wide=3)
        self.table.setSelectionMode(KeyedList.SelectionMode.NoSelection)
        self.ok.setText(tr("Merge"))
        self.cancel.setText(tr("Close"))
        self.buttons.addButton(button(tr("Swap the two"), self._swap), self.buttons.ButtonRole.ResetRole)
        self.buttons.addButton(button(tr("Leave both"), self._go_on), self.buttons.ButtonRole.ActionRole)
        advice = tr("Standing orders and past answers follow. Orders with either account code still join.")
        self.lay_out(self.headline, self.table, label(advice, "muted"), self.problem)
        self.resize(960, 480)
        self._show_pair()

    def accept(self) -> None:
        keep, other, _ = self._pairs[0]
        try:
            both = wait_for(self, tr("Saving…"), lambda: self._store.merge(keep.account, other.account))
        except LeewayError as error:
            self.problem.setText(str(error))
            return
        now = {keep.account: both, other.account: both}
        later = (
            Duplicate(now.get(a.account, a), now.get(b.account, b), why) for a, b, why in self._pairs[1:]
        )
        self._pairs[1:] = [each for each in later if each.keep is not each.other]
        self._go_on()

    def _swap(self) -> None:
        keep, other, reason = self._pairs[0]
        self._pairs[0] = Duplicate(other, keep, reason)
        self._show_pair()

    def _go_on(self) -> None:
        del self._pairs[0]
        if self._pairs:
            self._show_pair()
        else:
            super().accept()

    def _show_pair(self) -> None:
        keep, other, reason = self._pairs[0]
        count = tr("{number} of {total}").format(number=self._total - len(self._pairs) + 1, total=self._total)
        self.headline.setText(f"{count} · {tr(reason)}" if reason else tr("Merge these two?"))
        self.problem.clear()
        texts = [field_texts(each) for each in (keep, other, merged(keep, other))]
        rows = ([heading, *(each[heading] for each in texts)] for heading in texts[0])
        self.table.fill(
            (row[0], [_cut(row[0]), _cut(row[1]), _cut(row[2]), row[3]]) for row in rows if any(row[1:])
        )


def _cut(text: str) -> str:
    return text if len(text) <= 36 else f"{text[:35]}…"
