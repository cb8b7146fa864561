"""The commands of a day under way."""

from collections.abc import Callable, Collection

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from core.editing import under_way
from core.model.errors import InputError
from core.model.underway.changes import driver_changes, sheets_to_reprint
from core.offers.answers import with_replies
from core.offers.lateness import late_stops, reply_to
from gui.document.document import Document
from gui.document.solving import SolveRunner
from gui.editing.order_form import OrderDialog
from gui.panels.underway.forms import BreakdownDialog, ClockDialog, DelayDialog, DoneDialog, Report
from gui.text import tr, tr_n
from gui.widgets.parts import action


class Reporting(QObject):
    def __init__(
        self,
        window: QWidget,
        document: Document,
        solver: SolveRunner,
        print_sheets: Callable[[Collection[str]], object],
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._solver = window, document, solver
        self.clock = action(
            window, tr("Set the &clock…"), lambda: ClockDialog(window, document).ask(), "Ctrl+T"
        )
        self.clock.setToolTip(tr("Say what time it is, and mark all stops up to then as done. (Ctrl+T)"))
        self.done = action(window, tr("Mark as &done…"), self._mark_done, "Ctrl+D")
        self.not_done = action(window, tr("Mark as &not done"), self._mark_not_done)
        self.delay = action(window, tr("A vehicle is &late…"), lambda: DelayDialog(window, document).ask())
        self.breakdown = action(
            window, tr("A vehicle has &broken down…"), lambda: BreakdownDialog(window, document).ask()
        )
        self.rush = action(window, tr("Add a &rush order…"), self._add_rush_order)
        self.cancel = action(window, tr("Cancel the &order"), self._cancel)
        self.plan = action(window, tr("&Plan the rest"), self._plan_the_rest)
        self.plan.setToolTip(tr("Plan from now on, and change as little as pays."))
        self.agreed = action(window, tr("Customer &agrees"), self._agree)
        self.agreed.setToolTip(tr("The late stop's new time and its discount become a promise."))
        self.print = action(
            window, tr("Print changed &sheets…"), lambda: print_sheets(self._changed_routes())
        )
        self.told = action(window, tr("Drivers &know"), self._tell_drivers)
        self.told.setToolTip(tr("Every driver has the new route, so changes count from here."))
        document.changed.connect(self._enable)
        document.selection.changed.connect(self._enable)
        self._enable()

    def note_handed_over(self, vehicles: Collection[str]) -> None:
        """A vehicle with nothing left to do needs no sheet, so it counts as told with the others."""
        draft = self._document.draft
        if draft.day.is_under_way:
            names = {*vehicles, *(draft.day.fleet.keys() - self._with_stops_ahead())}
            self._document.note(lambda any_draft: under_way.drivers_told(any_draft, names, draft.plan))

    def _tell_drivers(self) -> None:
        self._report(tr("Tell the drivers"), lambda draft: under_way.drivers_told(draft, draft.day.fleet))

    def _with_stops_ahead(self) -> set[str]:
        draft = self._document.draft
        return {name for name, stops in draft.sequences.items() if stops[-1] not in draft.day.done}

    def _changed_routes(self) -> list[str]:
        return sheets_to_reprint(self._document.day, plan) if (plan := self._document.plan) else []

    def _selected(self, done: bool) -> list[str]:
        document = self._document
        return [each for each in document.selection.customers if (each in document.day.done) == done]

    def _mark_done(self) -> None:
        DoneDialog(self._window, self._document, self._unreported()).ask()

    def _unreported(self) -> list[str]:
        """The selected stops that are to do, or only assumed to be done."""
        draft = self._document.draft
        reported = draft.day.done.keys() - draft.day.assumed
        return [e for e in self._document.selection.customers if e in draft.position and e not in reported]

    def _mark_not_done(self) -> None:
        customers = self._selected(done=True)
        self._report(tr("Mark as not done"), lambda draft: under_way.mark_not_done(draft, customers))

    def _cancel(self) -> None:
        customers = self._selected(done=False)
        step = tr_n("Cancel an order", "Cancel {n} orders", len(customers))
        self._report(step, lambda draft: under_way.cancel(draft, customers))

    def _add_rush_order(self) -> None:
        if ClockDialog(self._window, self._document).ask():
            OrderDialog(self._window, self._document).ask()

    def _plan_the_rest(self) -> None:
        if self._document.day.is_under_way or ClockDialog(self._window, self._document).ask():
            self._solver.start(
                offers=self._solver.options.offers and not self._document.draft.withholds_offers
            )

    def _agree(self) -> None:
        day, chosen = self._document.day, self._document.selection.customers
        late = (each for each in late_stops(day, self._document.plan) if each.customer in chosen)
        agreed = with_replies(day, [reply_to(day, each) for each in late])
        self._report(tr("Agree on a new time"), lambda draft: under_way.with_news(draft, agreed))

    def _report(self, step: str, report: Report) -> None:
        document, before = self._document, self._document.draft
        try:
            document.edit(step, document.work_out(lambda: report(before)))
        except InputError as error:
            document.notify(str(error), warning=True)

    def _enable(self) -> None:
        document, draft = self._document, self._document.draft
        free = (bool(draft.sequences) or draft.day.is_under_way) and not document.solving
        to_do = self._selected(done=False)
        going = free and draft.day.is_under_way
        for each in (self.clock, self.delay, self.breakdown, self.rush, self.plan):
            each.setEnabled(free)
        self.done.setEnabled(free and bool(self._unreported()))
        self.not_done.setEnabled(free and bool(self._selected(done=True)))
        self.cancel.setEnabled(free and bool(to_do))
        self.agreed.setEnabled(
            going and any(each.customer in to_do for each in late_stops(draft.day, draft.plan))
        )
        self.print.setEnabled(going and bool(self._changed_routes()))
        self.told.setEnabled(bool(going and draft.plan and driver_changes(draft.day, draft.plan)))
