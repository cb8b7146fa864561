"""The strip above the desk: how the plan stands, and its main figures."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QProgressBar

from core.model.day import Day
from core.model.distances import unit_of
from core.model.underway.tally import tally
from core.model.working_hours import long_stretches
from core.notation.phrases import rough_in_words
from core.offers.cost_parts import CostPart, cost_parts
from core.offers.terms import discounts_offered
from gui.document.document import Document
from gui.document.forgone import ForgoneSaving
from gui.document.rules import offers_shown
from gui.document.solving import SolveRunner
from gui.document.status import status_of, status_while_solving, status_while_unfinished
from gui.editing.skipped_rows import SkippedButton
from gui.panels.panel import Panel
from gui.text import money, tip, tr
from gui.widgets import dialogs
from gui.widgets.parts import ElidedLabel, button, column, framed, label, named, restyle, row

_STEPS = 1000
_WIDTH_FOR_ALL = 1150
"""A narrower strip leaves the lesser figures out, to have room for its words."""


class Figure(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.value, self.caption = label(role="figure"), label(role="muted")
        for each in (self.value, self.caption):
            each.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.setLayout(column(self.value, self.caption, spacing=0))

    def say(self, value: str, caption: str, tone: str = "") -> None:
        self.value.setText(value)
        self.caption.setText(caption)
        restyle(self.value, "tone", tone)
        self.setVisible(bool(value))


class Summary(Panel):
    road_map_wanted = Signal()

    def __init__(self, document: Document, solver: SolveRunner) -> None:
        super().__init__(document)
        self._solver = solver
        self.headline, self.detail = ElidedLabel("figure"), ElidedLabel("muted")
        self.forgone, self.aside = ForgoneSaving(document, solver), ElidedLabel("muted")
        self.aside.setContentsMargins(14, 0, 14, 2)
        self.rough = ElidedLabel("warning")
        self.find_doors = button("", self.road_map_wanted.emit)
        rough = row(14, self.rough, self.find_doors, 10, spacing=4)
        rough.setStretch(1, 1)
        self._rough_line = framed(rough)
        self.caution = ElidedLabel("warning")
        self.caution.setContentsMargins(14, 0, 14, 2)
        self.remarks = button("", self._show_remarks)
        self.skipped = SkippedButton(document)
        self.change, self.cost, self.orders, self.vehicles, self.distance, self.offers = figures = [
            Figure() for _ in range(6)
        ]
        self._elapsed = named(QProgressBar(textVisible=False, maximum=_STEPS), tr("Time used"))
        self._elapsed.setProperty("role", "thin")
        self._elapsed.setFixedHeight(3)
        line = row(
            column(self.headline, self.detail, spacing=0), self.remarks, self.skipped, *figures, spacing=26
        )
        line.setStretch(0, 1)
        line.setContentsMargins(14, 6, 14, 3)
        lines = (line, self.caution, self.aside, self._rough_line, self._elapsed)
        self.setLayout(column(framed(column(*lines, spacing=0), "strip")))
        self.forgone.changed.connect(self._show_status)
        solver.progressed.connect(self._show_status)
        solver.preparing_changed.connect(self._show_status)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if (event.size().width() < _WIDTH_FOR_ALL) != (event.oldSize().width() < _WIDTH_FOR_ALL):
            self.refresh()

    def refresh(self) -> None:
        self._show_status()
        draft, day, plan = self.document.draft, self.document.day, self.document.plan
        self.remarks.setText(self.document.remarks[0])
        self.remarks.setVisible(bool(self.document.remarks[0]))
        self.rough.setText(rough := tr(rough_in_words(day)))
        self.find_doors.setText(tr("Check the addresses") if day.road_map else tr("Add a road map…"))
        self._rough_line.setVisible(bool(rough))
        # Orders that a breakdown has taken off their route are no saving.
        change = 0.0 if day.is_under_way and draft.out_of_date else round(draft.cost_change, 2)
        self.change.say(
            money(change, day, True) if change else "",
            tr("by your changes"),
            "warning" if change > 0 else "good",
        )
        stretches = [] if self.document.solving else list(map(tr, long_stretches(day, plan)))
        self.caution.setText(" ".join(stretches))
        self.caution.setVisible(bool(stretches))
        count = tally(day, plan)
        if plan is None:
            self.orders.say(f"{count.orders:,}", tr("orders"))
            self.vehicles.say(f"{len(day.fleet):,}", tr("vehicles"))
            for each in (self.cost, self.distance, self.offers):
                each.say("", "")
            return
        costs, share = plan.costs, tr("{some:,} of {all:,}")
        self.cost.say(money(plan.cost, day), tr("cost less fees") if costs.fees else tr("cost"))
        self.cost.setToolTip(
            tip("\n".join(_part_text(day, part) for part in cost_parts(day, plan) if part.amount))
        )
        served = share.format(some=count.served, all=count.orders)
        self.orders.say(served, tr("orders served"), "warning" if plan.required_left_out else "")
        self.vehicles.say(share.format(some=len(plan.driven), all=len(day.fleet)), tr("vehicles out"))
        self.distance.say(tr(unit_of(day).distance(plan.km)) if plan.km else "", tr("driven"))
        self.offers.say(
            money(discounts_offered(day, plan), day) if offers_shown(day) else "", tr("in discounts")
        )
        if self.width() < _WIDTH_FOR_ALL:
            self.distance.hide()
            self.offers.hide()

    def _show_status(self) -> None:
        solver = self._solver
        if self.document.solving:
            status = status_while_solving(self.document.day, solver.latest, solver.preparing)
        elif self.document.unfinished:
            status = status_while_unfinished(self.document.unfinished)
        else:
            status = status_of(self.document.draft)
        self.headline.setText(status.headline)
        self.detail.setText(status.detail)
        restyle(self.headline, "tone", status.tone)
        self.aside.setText(self.forgone.text)
        self.aside.setVisible(bool(self.forgone.text))
        waiting = self.document.solving and not (solver.latest and solver.latest.history)
        self._elapsed.setMaximum(0 if waiting else _STEPS)
        self._elapsed.setValue(round(_STEPS * solver.share_of_time_used))

    def _show_remarks(self) -> None:
        dialogs.tell(self, *self.document.remarks)
        self.document.set_remarks("", "")


def _part_text(day: Day, part: CostPart) -> str:
    text = f"{part.label}: {money(part.signed, day)}"
    return f"{text} ({part.remark})" if part.remark else text
