"""Keeping every answer for later days, and suggesting rates and chances from the past ones."""

import datetime as dt
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QWidget

from core.model.day import Day
from core.notation.windows import move_in_words
from core.offers.answers import replies_between, replies_in
from core.offers.curves import with_chances, with_rates
from core.offers.history import History, PastAnswer
from core.offers.suggestions import ANSWERS_HEEDED, suggest_chances, suggest_rates
from core.store.errors import DamagedStoreError, StoreError
from gui.document.document import Document
from gui.text import money, title_of, tr, tr_n
from gui.widgets import dialogs
from gui.widgets.keyed_list import KeyedList
from gui.widgets.parts import button, check_box, label, row


class Memory(QObject):
    """Watches the document, so that answers typed into a table, and undone ones, count too."""

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document, self._seen = window, document, document.draft
        document.opened.connect(self._on_opened)
        document.changed.connect(self._record)

    def suggest(self) -> None:
        document = self._document
        try:
            past = History().answers_of(document.day)
        except DamagedStoreError as error:
            dialogs.tell(self._window, str(error), tr("Restore a backup on the Customers page."))
        except StoreError as error:
            dialogs.show_error(self._window, tr("Nothing can be suggested."), error)
        else:
            if problem := History().database.old_answers_problem():
                document.notify(tr("Older answers are not used. {error}").format(error=problem), warning=True)
            if not past:
                advice = tr(
                    "Leeway keeps the answers that you record, and knows a customer by account, "
                    "or else by name and place."
                )
                dialogs.tell(self._window, tr("None of these customers has answered an offer yet."), advice)
            elif (dialog := SuggestionsDialog(self._window, document.day, past)).ask():
                day = with_chances(with_rates(document.day, dialog.rates), dialog.chances)
                document.edit_day(tr("Use the suggestions"), day)

    def _on_opened(self) -> None:
        draft = self._seen = self._document.draft
        try:
            History().adopt(draft.day, replies_in(draft.day, draft.plan), _date_of(self._document.path))
            past = History().answers_of(draft.day)
        except StoreError:
            return  # Said when an answer is recorded or a rate is asked for, and not at every opening.
        day = draft.day
        news = {
            each.customer for each in suggest_rates(day, past) if abs(each.rate - each.current_rate) >= 0.01
        }
        unknown = (day.customer[each] for each in past)
        news |= {each.id for each in unknown if each.accept_percent is None and not each.answer}
        if news and day.settings.gives_discounts:
            hint = tr_n(
                "Past answers suggest a rate or a chance of a yes for {n} customer. See Day > Past answers.",
                "Past answers suggest rates or chances of a yes for {n} customers. See Day > Past answers.",
                len(news),
            )
            self._document.notify(hint)

    def _record(self) -> None:
        before, self._seen = self._seen, self._document.draft
        day = self._seen.day
        if day is not before.day and (
            replies := list(replies_between(before.day, before.plan, day, before.advice))
        ):
            try:
                History().record(day, replies)
            except StoreError as error:
                warning = tr("The answer is in the day, but is not kept for later days. {error}")
                text = warning.format(error=error)
                # The edit is still under way, and clears the status bar when it ends.
                QTimer.singleShot(0, self, lambda: self._document.notify(text, warning=True))


def _date_of(path: Path | None) -> dt.date:
    try:
        return dt.date.fromtimestamp(path.stat().st_mtime) if path else dt.date.today()
    except (OSError, OverflowError, ValueError):
        return dt.date.today()


class SuggestionsDialog(dialogs.FormDialog):
    def __init__(self, parent: QWidget, day: Day, past: dict[str, list[PastAnswer]]) -> None:
        super().__init__(parent, tr("Past answers"))
        self._day, self._past, self._chances = day, past, suggest_chances(day, past)
        self._suggestions = {each.customer: each for each in suggest_rates(day, past)}
        headers = [
            tr("Customer"),
            tr("Chance now"),
            tr("Suggested"),
            tr("Rate now"),
            tr("Suggested"),
            tr("Why"),
        ]
        self.table = KeyedList(headers, figures=range(1, 5))
        self.table.setSelectionMode(KeyedList.SelectionMode.SingleSelection)
        self.table.fill((key, self._texts(key)) for key in past)
        self.use_chances = check_box(tr("Use their chance of a yes"), True)
        self.use_rates = check_box(tr("Use their rate per hour, in place of any curve"), True)
        headers = [tr("Date"), tr("Minutes"), tr("Discount"), tr("Per hour"), tr("Answer")]
        self.evidence = KeyedList(headers, figures=(1, 2, 3), wide=4)
        self.evidence.setMaximumHeight(150)
        self.ok.setText(tr("Use for the ticked"))
        tick_all = button(tr("Tick all"), lambda: self._tick(Qt.CheckState.Checked))
        self.buttons.addButton(tick_all, self.buttons.ButtonRole.ResetRole)
        advice = tr("What is suggested for the customers that you tick changes this day alone.")
        self.lay_out(
            label(advice, wrap=True),
            self.table,
            row(self.use_chances, self.use_rates, None),
            label(tr("Their answers"), "heading"),
            self.evidence,
        )
        self.table.itemChanged.connect(lambda: self.ok.setEnabled(bool(self._ticked)))
        self.table.itemSelectionChanged.connect(self._show_evidence)
        self._tick(Qt.CheckState.Unchecked)
        self.table.select(list(past)[:1])
        self._show_evidence()
        self.resize(900, 500)

    @property
    def rates(self) -> dict[str, float]:
        known = (key for key in self._ticked if key in self._suggestions and self.use_rates.isChecked())
        return {key: self._suggestions[key].rate for key in known}

    @property
    def chances(self) -> dict[str, float]:
        return {key: self._chances[key] for key in self._ticked if self.use_chances.isChecked()}

    @property
    def _ticked(self) -> list[str]:
        return [key for key, item in self.table.rows.items() if item.checkState(0) == Qt.CheckState.Checked]

    def _texts(self, key: str) -> list[str]:
        customer, rates = self._day.customer[key], ["", "", ""]
        if each := self._suggestions.get(key):
            rates = [f"{each.current_rate:,.2f}", f"{each.rate:,.2f}", tr(each.reason)]
        return [title_of(customer), f"{self._day.chance(customer):.0%}", f"{self._chances[key]:.0f}%", *rates]

    def _tick(self, state: Qt.CheckState) -> None:
        self.table.blockSignals(True)
        for item in self.table.rows.values():
            item.setCheckState(0, state)
        self.table.blockSignals(False)
        self.ok.setEnabled(state == Qt.CheckState.Checked)

    def _show_evidence(self) -> None:
        rows = [
            [
                past.date.isoformat(),
                move_in_words(past.offer),
                money(past.offer.discount, self._day),
                money(past.offer.rate, self._day),
                tr("accepted") if past.accepted else tr("declined"),
            ]
            for key in self.table.selected
            for past in self._past[key][:ANSWERS_HEEDED]
        ]
        self.evidence.fill((str(number), texts) for number, texts in enumerate(rows))
