"""The status bar's offer to keep a corrected position, hours or time at the stop for the customer."""

from PySide6.QtWidgets import QWidget

from core.model.day import Day
from core.model.errors import LeewayError
from core.roads.corrections import Corrections
from core.store.customers import CustomerStore
from core.store.keeping import Correction, corrections_between, plan_keeping
from core.store.weekdays import weekday_name
from gui.document.document import Document
from gui.text import tr, tr_n
from gui.widgets.parts import ElidedLabel, button, row


class KeepOffer(QWidget):
    """Gathers corrections until they are kept, declined or undone, and never takes the focus."""

    def __init__(self, document: Document, store: CustomerStore) -> None:
        super().__init__()
        self._document, self._store = document, store
        self._waiting: list[Correction] = []
        self._noticed: list[Correction] = []
        self._confirmed: list[Correction] = []
        self.question = ElidedLabel("heading", 1)
        self.one_weekday = button("", lambda: self._keep(self._waiting, weekday_only=True))
        buttons = (
            button(tr("Keep"), lambda: self._keep(self._waiting), primary=True),
            self.one_weekday,
            button(tr("Only today"), self._decline),
        )
        for each in buttons:
            each.setStyleSheet("padding: 0 10px")  # So that the status bar does not grow under the pointer.
        self.setLayout(row(self.question, *buttons))
        self.hide()
        # First, so that it sees the user's edit before any address is looked up for it.
        document.completers.insert(0, self._notice)
        document.opened.connect(self._decline)
        document.changed.connect(self._follow)

    def _notice(self, day: Day, before: Day | None) -> Day:
        self._noticed = corrections_between(before, day) if before else []
        moves = [each for each in self._noticed if each.kind == "position"]
        self._confirmed = [each for each in moves if _is_remembered(day, each)]
        return day

    def _follow(self) -> None:
        day = self._document.day
        noticed, confirmed, self._noticed, self._confirmed = self._noticed, self._confirmed, [], []
        latest = {(each.order, each.kind): each for each in (*self._waiting, *noticed) if each.holds_in(day)}
        self._waiting = [each for each in latest.values() if each not in confirmed]
        if confirmed := [each for each in confirmed if each.holds_in(day)]:
            self._keep(confirmed, adding=False)
        self._ask()

    def _ask(self) -> None:
        day, waiting = self._document.day, self._waiting
        self.setVisible(bool(waiting))
        if not waiting:
            return
        orders, kinds = {each.order for each in waiting}, {each.kind for each in waiting}
        questions = {
            "position": tr("Keep this position for {name}?"),
            "hours": tr("Keep these hours for {name}?"),
            "service": tr("Keep this time at the stop for {name}?"),
        }
        order = day.customer[waiting[0].order]
        question = questions[waiting[0].kind] if len(kinds) == 1 else tr("Keep these changes for {name}?")
        several = tr_n(
            "Keep the changes to {n} order for later days?",
            "Keep the changes to {n} orders for later days?",
            len(orders),
        )
        name = (order.name or order.address or order.account)[:40]
        self.question.setText(several if len(orders) > 1 else question.format(name=name))
        date = day.settings.date
        self.one_weekday.setVisible(kinds == {"hours"} and date is not None)
        self.one_weekday.setText(tr("Every {day}").format(day=weekday_name(date.weekday())) if date else "")

    def _keep(self, corrections: list[Correction], weekday_only: bool = False, adding: bool = True) -> None:
        day = self._document.day
        try:
            listed = self._store.load_for(day.customer[each.order] for each in corrections)
            self._store.apply(update := plan_keeping(listed, day, corrections, weekday_only, adding))
        except LeewayError as error:
            self._document.notify(
                tr("That is not kept for later days. {error}").format(error=error), warning=True
            )
            return
        if adding:
            self._decline()
            said = " ".join(map(tr, update.notices))
            self._document.notify(said or tr("It is kept in the customer list."), warning=bool(said))

    def _decline(self) -> None:
        self._waiting = []
        self.hide()


def _is_remembered(day: Day, move: Correction) -> bool:
    """The Roads tab has just stored this position at the user's word, so they are not asked again."""
    order = day.customer[move.order]
    known = Corrections().get(order) if order.address else None
    return known is not None and (known.latitude, known.longitude) == (order.latitude, order.longitude)
