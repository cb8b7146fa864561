"""The commands of the round trip: send the offers out, and take the answers in."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from core.editing.draft import Draft
from core.model.advice import Advice
from core.model.errors import InputError, LeewayError, OutputError
from core.model.records import Answer
from core.offers.advising import rank_offers
from core.offers.answers import Reply, open_offers, replies_to, standing_offers, with_replies
from core.offers.wording import Wording, load_wording, save_wording
from gui.document.document import Document
from gui.panels.offers.ranking import Ranking
from gui.panels.offers.terms import TermsDialog
from gui.panels.offers.wording import WordingDialog
from gui.regional import spreadsheet_dialect
from gui.text import tr, tr_n
from gui.widgets import dialogs
from gui.widgets.tasks import wait_for


class Answering(QObject):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self.ranking = Ranking(document)
        self._window, self._document = window, document

    def answer(self, customers: Sequence[str], answer: Answer) -> bool:
        try:
            replies = replies_to(
                self._document.day, self._document.plan, customers, answer, self._document.advice
            )
        except InputError as error:
            self._document.notify(str(error), warning=True)
            return False
        return self._record(replies)

    def agree_on_terms(self, customer: str) -> None:
        day = self._document.day
        offered = standing_offers(day, self._document.plan, self._document.advice).get(customer)
        dialog = TermsDialog(self._window, day, customer, offered)
        if dialog.ask():
            self._record([Reply(customer, "accepted", dialog.offer)])

    def wording(self) -> Wording:
        try:
            return load_wording()
        except InputError as error:
            self._document.notify(tr("{error} The usual wording is used.").format(error=error), warning=True)
            return Wording()

    def edit_wording(self) -> None:
        example = next((call for call in self.ranking.calls if call.offer and call.offer.discount), None)
        dialog = WordingDialog(self._window, self.wording(), self._document.day, example)
        while dialog.exec():
            try:
                save_wording(dialog.wording)
            except OutputError as error:
                dialogs.show_error(self._window, tr("The wording was not saved."), error)
            else:
                self.ranking.changed.emit()
                break
        dialog.deleteLater()

    def export_list(self) -> None:
        from core.io.export.mail_merge import write_mail_merge  # openpyxl is slow to load.

        document, wording = self._document, self.wording()
        if document.result is None or not open_offers(document.day, document.plan, document.advice):
            dialogs.tell(
                self._window, tr("There is no offer to send."), tr("The plan needs no more answers.")
            )
            return
        kinds = tr("Excel workbook (*.xlsx);;CSV (*.csv)")
        path = dialogs.save_path(self._window, tr("Export the offers"), f"{document.name} offers.xlsx", kinds)
        if path is None:
            return

        day, result = document.day, document.result

        def work() -> Advice:
            offers = rank_offers(day, result)
            write_mail_merge(day, offers, wording, path, spreadsheet_dialect())
            return replace(result.advice or Advice(stale=True), offers=offers, sent=True)

        try:
            refuse_own_workbook(document, path)
            self.ranking.stop()
            advice = wait_for(self._window, tr("Writing the offers…"), work)
        except LeewayError as error:
            dialogs.show_error(self._window, tr("The offers were not exported."), error)
        else:
            document.note(partial(Draft.with_offers_sent, advice=advice, sent_for=document.draft))
            written = tr_n("{n} offer is in {file}.", "{n} offers are in {file}.", len(advice.offers))
            document.notify(written.format(file=path.name))

    def import_answers(self) -> None:
        from core.io.importing.answer_files import read_answers

        offered = self._document.day, self._document.plan, self._document.advice
        kinds = tr("Spreadsheets (*.xlsx *.xls *.ods *.csv)")
        if (path := dialogs.open_path(self._window, tr("Import answers"), kinds)) is None:
            return
        try:
            found = wait_for(self._window, tr("Reading the answers…"), lambda: read_answers(path, *offered))
        except InputError as error:
            dialogs.show_error(self._window, tr("No answer was imported."), error)
            return
        if not found.replies:
            advice = tr(
                "Write accepted or declined in the column 'answer', save the file, and import it again."
            )
            dialogs.tell(self._window, tr("The file holds no answer."), advice)
            return
        overturned, title = "\n".join(map(str, found.warnings)), tr("The file changes earlier answers.")
        if overturned and dialogs.choose(self._window, title, overturned, [tr("Import anyway")]) is None:
            return
        if self._record(found.replies):
            accepted = sum(reply.answer == "accepted" for reply in found.replies)
            counts = tr("{yes} accepted, {no} declined.")
            self._document.notify(counts.format(yes=accepted, no=len(found.replies) - accepted))

    def _record(self, replies: Sequence[Reply]) -> bool:
        text = tr_n("Record an answer", "Record {n} answers", len(replies))
        return self._document.edit_day(text, with_replies(self._document.day, replies))


def refuse_own_workbook(document: Document, path: Path) -> None:
    if document.path and path.resolve() == document.path.resolve():
        raise OutputError(tr("That is the open day's own workbook. Choose another name."))
