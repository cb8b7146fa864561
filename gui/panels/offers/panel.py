"""The Offers tab: what the offers are worth, whom to call next, and what each one answered."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QColor, QGuiApplication
from PySide6.QtWidgets import QMenu, QPushButton, QStackedLayout

from core.model.records import Answer
from core.notation.windows import move_in_words, windows_in_words
from core.offers.answers import open_offers
from core.offers.calls import Call
from core.offers.reporting import group_in_words
from core.offers.wording import Wording
from gui.document.document import Document
from gui.panels.offers.answering import Answering
from gui.panels.offers.gains import GainsStrip
from gui.panels.panel import Panel
from gui.text import tip, title_of, tr, tr_n
from gui.widgets.keyed_list import KeyedList
from gui.widgets.parts import ElidedLabel, EmptyState, action, column, framed, push_button, row
from gui.widgets.theme import colours

_PHONE, _WINDOW, _DISCOUNT, _REFUSED, _WORTH, _ANSWER = 1, 3, 4, 5, 6, 7


class OffersPanel(Panel):
    def __init__(
        self,
        document: Document,
        answering: Answering,
        more: Sequence[QAction],
        print_safe_plan: QAction,
    ) -> None:
        super().__init__(document)
        self._answering, self._ranking = answering, answering.ranking
        self._calls: dict[str, Call] = {}
        self._wording, self._next_call = Wording(), list[str]()
        self.gains, self.empty, self.message = GainsStrip(print_safe_plan), EmptyState(), ElidedLabel("muted")
        self.table = _table()
        self.accept = action(self, tr("Accepted"), lambda: self._answer("accepted"), "Y")
        self.decline = action(self, tr("Declined"), lambda: self._answer("declined"), "N")
        self.terms = action(self, tr("Accepted on other terms…"), self._agree_on_terms, "T")
        self.clear = action(self, tr("Clear the answer"), lambda: self._answer(""), "Backspace")
        self.copy = action(self, tr("Copy the message"), self._copy_messages, "C")
        for each in (self.accept, self.decline, self.terms, self.clear, self.copy):
            each.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self.table.addAction(each)
        self._lay_out(more)
        self.table.itemSelectionChanged.connect(lambda: document.selection.select(self.table.selected))
        self.table.itemDoubleClicked.connect(self.terms.trigger)
        document.selection.changed.connect(self._follow_selection)
        self._ranking.changed.connect(self._follow_list)

    def refresh(self) -> None:
        self._ranking.update()
        document = self.document
        self._calls = {call.customer.id: call for call in self._ranking.calls}
        self._pages.setCurrentIndex(1 if self._calls else 0)
        if document.plan is None:
            self.empty.say(tr("No offers yet"), tr("Plan the day to see whom to offer a wider window."))
        else:
            self.empty.say(tr("No offer to make"), tr("This plan keeps every window as it was promised."))
        self._wording = self._answering.wording() if self._calls else self._wording
        self.gains.setVisible(document.plan is not None)
        self.gains.show_draft(document.draft, self._ranking.busy)
        self.table.setColumnHidden(_PHONE, not any(call.customer.phone for call in self._calls.values()))
        self.table.fill((key, self._texts(call)) for key, call in self._calls.items())
        for key, call in self._calls.items():
            item, scheme = self.table.rows[key], colours()
            for number in range(_ANSWER) if call.standing == "not needed" else ():
                item.setForeground(number, QColor(scheme.muted))
            colour = {"accepted": scheme.good, "declined": scheme.danger}.get(call.standing, scheme.muted)
            item.setForeground(_ANSWER, QColor(colour))
            item.setToolTip(_WINDOW, move_in_words(call.offer) if call.offer else "")
        self._follow_selection()

    def show_open_offers(self) -> None:
        """Calling is the next thing to do, unless orders are left out."""
        plan = self.document.plan
        day, advice = self.document.day, self.document.advice
        if plan and not plan.required_left_out and (open_offers(day, plan, advice) or open_offers(day, plan)):
            self.wanted.emit()

    def begin_calls(self) -> None:
        """The first key press is then the first answer."""
        self.refresh()
        self._select_next_call(list(self._calls))
        self.table.setFocus()

    def _lay_out(self, more: Sequence[QAction]) -> None:
        others, menu = QPushButton(tr("More") + "  "), QMenu(self)
        menu.addActions([self.terms, self.clear, self.copy])
        menu.addSeparator()
        menu.addActions(more)
        others.setMenu(menu)
        answers = [push_button(each) for each in (self.accept, self.decline)]
        commands = row(*answers, others, None)
        work = column(
            framed(column(self.gains, margin=8), "strip"),
            self.table,
            column(self.message, commands, margin=6, spacing=4),
            spacing=0,
        )
        work.setStretch(1, 1)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.empty)
        self._pages.addWidget(framed(work))

    def _texts(self, call: Call) -> list[str]:
        customer, offer, estimate = call.customer, call.offer, call.estimate
        terms = [windows_in_words(customer, offer), f"{offer.discount:,.2f}"] if offer else ["", ""]
        worth = ["…" if self._ranking.busy and call.standing == "to call" else "", ""]
        if estimate and estimate.orders_lost:
            worth = [tr_n("{n} order lost", "{n} orders lost", estimate.orders_lost), ""]
        elif estimate and estimate.worth is not None:
            worth = [f"{estimate.extra_cost:+z,.2f}", f"{estimate.worth:,.2f}"]
        return [
            title_of(customer),
            customer.phone[:24],
            windows_in_words(customer),
            *terms,
            *worth,
            self._standing(call),
        ]

    def _standing(self, call: Call) -> str:
        """A bracket runs down the offers that only pay together."""
        group, advice = call.group, self.document.advice
        if group and advice and not advice.stale:
            first, *_, last = group.customers
            return {first: f"┐ {group_in_words(group)}", last: "┘"}.get(call.customer.id, "│")
        return {
            "to call": "",
            "reserve": tr("reserve"),
            "not needed": tr("not worth a call"),
            "accepted": tr("accepted"),
            "declined": tr("declined"),
        }[call.standing]

    def _follow_list(self) -> None:
        """The selection goes on to the new next call, unless the user has moved it."""
        self.invalidate()
        if self._next_call and list(self.document.selection.customers) == self._next_call:
            self._select_next_call(list(self._calls))
        self._next_call = []

    def _select_next_call(self, keys: list[str]) -> None:
        self._next_call = [key for key in keys if self._calls[key].is_open][:1]
        self.document.selection.select(self._next_call)

    def _follow_selection(self) -> None:
        self.table.select(self.document.selection.customers)
        calls, free = self._selected_calls(), not self.document.solving
        self.accept.setEnabled(free and any(not call.customer.answer for call in calls))
        self.decline.setEnabled(free and any(call.offer for call in calls))
        self.terms.setEnabled(free and len(calls) == 1)
        self.clear.setEnabled(free and any(call.customer.answer for call in calls))
        messages = self._messages()
        self.copy.setEnabled(bool(messages))
        self.message.setText(messages[0] if len(messages) == 1 else self._advice())

    def _advice(self) -> str:
        if self.document.solving:
            return tr("The offers may change until the solve ends.")
        if not any(call.is_open for call in self._calls.values()):
            return ""
        if self._ranking.busy:
            return tr("Working out whom to call next…")
        return tr("Call from the top down. Press Y for a yes and N for a no.")

    def _selected_calls(self) -> list[Call]:
        return [self._calls[key] for key in self.table.selected]

    def _messages(self) -> list[str]:
        day, calls = self.document.day, self._selected_calls()
        return [self._wording.sentence(day, call.customer, call.offer) for call in calls if call.offer]

    def _copy_messages(self) -> None:
        QGuiApplication.clipboard().setText("\n".join(self._messages()))

    def _agree_on_terms(self) -> None:
        self._answering.agree_on_terms(self.table.selected[0])

    def _answer(self, answer: Answer) -> None:
        """Goes on to the next call, so that a list of answers is a row of key presses."""
        chosen, keys = self.table.selected, list(self._calls)
        if self._answering.answer(chosen, answer) and answer and len(chosen) == 1:
            place = keys.index(chosen[0])
            self._select_next_call([key for key in keys[place:] + keys[:place] if key in self._calls])
        self.table.setFocus()


def _table() -> KeyedList:
    headers = [tr("Customer"), tr("Phone"), tr("Promised"), tr("Offered"), tr("Discount")]
    table = KeyedList(
        [*headers, tr("If refused"), tr("Worth"), tr("Answer")], figures=range(_DISCOUNT, _ANSWER)
    )
    for number, meaning in (
        (_REFUSED, tr("About how much more the day costs if this offer alone is refused.")),
        (_WORTH, tr("The most that a yes is worth. Above this discount, a no is cheaper.")),
    ):
        table.headerItem().setToolTip(number, tip(meaning))
    table.setAccessibleName(tr("Offers"))
    table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
    return table
