"""The offers in the window: their tab, the round trip of answers, curves, past answers and what-ifs."""

from core.model.day import Day
from core.model.errors import InputError
from core.offers.answers import open_offers, with_terms_filled_in
from gui.document.rules import offers_shown
from gui.document.stages import Step, is_settled
from gui.panels.offers.answering import Answering
from gui.panels.offers.curves import choose_curve
from gui.panels.offers.panel import OffersPanel
from gui.panels.offers.remembering import Memory
from gui.panels.offers.what_if import WhatIfDialog
from gui.shell.window import MainWindow
from gui.text import tr, tr_n
from gui.widgets import dialogs
from gui.widgets.parts import action


def install(window: MainWindow) -> None:
    document = window.document
    answering, memory = Answering(window, document), Memory(window, document)

    def with_agreed_terms(day: Day, before: Day | None) -> Day:
        return with_terms_filled_in(before, document.plan, day, document.advice) if before else day

    again = action(window, tr("Plan a&gain"), lambda: window.solver.start(steady=True))
    again.setToolTip(tr("Take the answers into account, and change as little as pays."))
    afresh = action(window, tr("Plan afres&h"), lambda: window.solver.start(start=None))
    afresh.setToolTip(tr("Find the cheapest plan that keeps the promises, however much changes."))
    finalise = action(window, tr("&Finalise"), lambda: _finalise(window))
    finalise.setToolTip(tr("Plan with the accepted offers only."))
    export = action(window, tr("&Offers to send…"), answering.export_list)
    answers = action(window, tr("Import a&nswers…"), answering.import_answers)
    wording = action(window, tr("&Wording of the offers…"), answering.edit_wording)
    curve = action(window, tr("Customers' c&urves…"), lambda: choose_curve(window, document))
    rates = action(window, tr("Past an&swers…"), memory.suggest)
    safe = action(window, tr("Print the safe plan"), lambda: _print_safe_plan(window))
    safe.setToolTip(tr("The best routes found on accepted offers alone."))
    what_if = action(window, tr("&What if…"), lambda: _what_if(window))
    for command in (again, afresh, finalise):
        window.add_action("plan", command, needs="plan")
    window.add_action("plan", what_if, needs="day")
    window.add_action("export", export, needs="plan")
    for command in (answers, wording, curve, rates):
        window.add_action("day", command, needs="day")
    document.completers.append(with_agreed_terms)
    window.closing.connect(answering.ranking.shut_down)
    more = (again, afresh, export, answers, wording, curve, rates, what_if)
    panel = OffersPanel(document, answering, more, safe)
    window.add_panel(panel, tr("Offers"))
    window.desk.show_only_if(panel, lambda: offers_shown(document.day))
    for command in (finalise, export, answers, wording, curve, rates, what_if):
        document.changed.connect(lambda command=command: command.setVisible(offers_shown(document.day)))
    window.main_button.steps |= {
        Step.OFFER: lambda: _begin_calls(window, panel),
        Step.FINALISE: finalise.trigger,
    }
    window.solver.started.connect(lambda: _show_progress(window, panel))
    window.solver.ended.connect(lambda: _show_offers(window, panel))
    window.solver.ended.connect(lambda: _pass_on_remark(window))


def _begin_calls(window: MainWindow, panel: OffersPanel) -> None:
    window.document.note(lambda draft: draft.with_handling(offers_out=True))
    window.show_panel(panel)
    panel.begin_calls()
    window.document.notify(tr("Enter each answer in Offers. Then press Finalise."))


def _show_progress(window: MainWindow, panel: OffersPanel) -> None:
    """A solve brings the offers forward. Until the calls begin, the next is watched like the first."""
    if panel.isVisible() and not any(customer.answer for customer in window.document.day.customers):
        window.show_panel(window.desk.convergence)


def _show_offers(window: MainWindow, panel: OffersPanel) -> None:
    if not window.desk.convergence.comparing:
        panel.show_open_offers()


def _finalise(window: MainWindow) -> None:
    draft = window.document.draft
    if waiting := len(open_offers(draft.day, draft.plan, draft.advice)):
        title = tr_n("{n} offer has no answer.", "{n} offers have no answer.", waiting)
        remark = tr("The final plan keeps those customers' windows as they were promised, and may cost more.")
        if dialogs.choose(window, title, remark, [tr("Finalise")]) is None:
            return
    # The safe plan has had the answers' best routes worked into it, but knows nothing of moves by hand.
    advice = None if draft.handling.moved_from or is_settled(draft) else draft.advice
    start = advice.safe.sequences if advice and advice.safe and not advice.stale else draft.sequences
    window.solver.start(steady=True, offers=False, start=start or None)


def _print_safe_plan(window: MainWindow) -> None:
    document = window.document
    if (safe := document.draft.with_safe_plan()) is None:
        document.notify(tr("The safe plan is being brought up to date. Try again in a moment."), warning=True)
    elif document.edit(tr("Use the safe plan"), safe):
        window.exports.print_sheets()


def _pass_on_remark(window: MainWindow) -> None:
    """A steady solve says so when it has passed up a cheaper plan."""
    if (result := window.solver.latest) and result.message and result.ending != "crashed":
        window.document.notify(tr(result.message))


def _what_if(window: MainWindow) -> None:
    if unfinished := window.document.unfinished:
        dialogs.show_error(window, tr("Nothing was planned."), InputError(unfinished))
        return
    dialog = WhatIfDialog(window, window.document, window.solver.options)
    dialog.exec()
    dialog.deleteLater()
