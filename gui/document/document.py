"""The open day and its plan. Every change goes through here, and can be undone."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack
from PySide6.QtWidgets import QWidget

from core.editing.draft import Draft
from core.editing.locks import without_dangling_locks
from core.editing.rows import refuse_new_problems
from core.editing.tables import covering_all_places
from core.geo.route_lines import RouteLines
from core.io.importing.typed_places import placed_by_town
from core.io.workbook.standing import reopened
from core.model.advice import Advice
from core.model.day import Day
from core.model.errors import Finding, InputError
from core.model.plan import Plan, Sequences
from core.model.result import Result
from core.model.rules import Rule
from core.model.switching import rules_filled_in
from core.model.working_hours import with_usual_stretch
from core.validation.checks import unfinished_rules
from gui.document.selection import Selection
from gui.text import tr
from gui.widgets.tasks import wait_for

_ORDERS_TIMED_AT_ONCE = 150
"""On a day under way, a report on this many takes about 50 ms."""

Completer = Callable[[Day, Day | None], Day]
"""Given a day and the day before the edit (None on opening), returns the day with what follows from it."""

Event = Callable[[Draft], Draft]
"""Writes something that has happened into any draft of the open day."""


class Document(QObject):
    changed = Signal()
    opened = Signal()
    """Another day has taken this one's place, or none. `changed` follows."""
    settling = Signal()
    """The day is about to be solved, saved or closed, so whatever is half typed should be entered."""
    saved = Signal()
    history_moved = Signal()
    route_lines_changed = Signal()
    notified = Signal(str, bool)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.history = QUndoStack(self)
        self.history.indexChanged.connect(self.history_moved)
        self.selection = Selection(self)
        self.completers: list[Completer] = [with_usual_stretch]
        self.route_lines = RouteLines()
        self.is_open = False
        self.solving = False
        self.name = ""
        self.path: Path | None = None
        """The workbook that Save writes. An imported day has none until the user names one."""
        self.remarks = ("", "")
        """A title and a text: what was doubtful in the file, until the user has read it."""
        self.rules: frozenset[Rule] = frozenset()
        """Those whose columns are shown: switched on, or filled in at some time since the day was opened."""
        self.unfinished: list[Finding] = []
        """Rules that are half typed. The day can be edited and saved with them, but not solved."""
        self._draft = Draft(Day())
        self._preview: Draft | None = None
        self._events: list[Event] = []

    @property
    def draft(self) -> Draft:
        """What the panels show: during a solve, its best plan so far."""
        return self._preview or self._draft

    @property
    def day(self) -> Day:
        return self._draft.day

    @property
    def result(self) -> Result | None:
        return self.draft.result

    @property
    def plan(self) -> Plan | None:
        return self.draft.plan

    @property
    def advice(self) -> Advice | None:
        return self.draft.advice

    @property
    def modified(self) -> bool:
        return self.is_open and not self.history.isClean()

    def open(
        self,
        day: Day,
        name: str,
        path: Path | None = None,
        routes: Sequences | None = None,
        standing: str = "",
    ) -> None:
        day = self._completed(day, None)
        self._replace(self.work_out(lambda: reopened(day, routes, standing), day), name, path, is_open=True)

    def close(self) -> None:
        self._replace(Draft(Day()), "", None, is_open=False)

    def mark_saved(self, path: Path) -> None:
        self.path, self.name = path, path.stem
        self.history.setClean()
        self.changed.emit()
        self.saved.emit()

    def mark_unsaved(self) -> None:
        self.history.resetClean()
        self.changed.emit()

    def set_remarks(self, title: str, text: str) -> None:
        self.remarks = (title, text)
        self.changed.emit()

    def show_rules(self, rules: frozenset[Rule]) -> None:
        self.rules = rules | rules_filled_in(self.day)
        self.changed.emit()

    def edit(self, text: str, draft: Draft) -> bool:
        """Make `draft` the current one, as a step named `text`."""
        if not self.may_edit():
            return False
        if draft is not self._draft:
            self.history.push(_Edit(text, partial(self._show, len(self._events)), self._draft, draft))
        return True

    def note(self, event: Event) -> None:
        """Keep what has happened outside, such as sheets handed over. No undo or redo takes that back."""
        self._events.append(event)
        before = self._draft
        self._draft = self.work_out(lambda: event(before))
        if self._draft != before:
            self.mark_unsaved()

    def advise(self, advice: Advice) -> None:
        """The list of calls follows from the day and its plan, so it is no step to undo either."""
        if result := self._draft.result:
            self._draft = self.work_out(lambda: replace(self._draft, result=replace(result, advice=advice)))
            self.changed.emit()

    def edit_day(self, text: str, day: Day, routes: Sequences | None = None) -> bool:
        """Like `change_day`, but a refusal goes to the status bar."""
        try:
            self.change_day(text, day, routes)
        except InputError as error:
            self.notify(str(error), warning=True)
            return False
        return self.is_open

    def change_day(self, text: str, day: Day, routes: Sequences | None = None) -> None:
        """Change the day under the current routes, or under `routes` after a renaming. Raises InputError."""
        if self.solving:
            raise InputError(_busy())
        day = self._completed(without_dangling_locks(day), self.day)
        refuse_new_problems(self.day, day)
        if day != self.day:
            self.edit(text, self.work_out(lambda: self._draft.with_day(day, routes), day))

    def work_out(self, make: Callable[[], Draft], day: Day | None = None) -> Draft:
        """A draft of `day` or of the open day. With many orders or with rules, it is timed in a thread."""

        def checked() -> Draft:
            _ = (draft := make()).violations
            return draft

        day = day or self.day
        is_slow = day.has_route_rules or len(day.customers) > _ORDERS_TIMED_AT_ONCE
        return wait_for(self._window, tr("Timing the routes…"), checked) if is_slow else make()

    def may_edit(self) -> bool:
        if self.solving:
            self.notify(_busy(), warning=True)
        return self.is_open and not self.solving

    def notify(self, text: str, warning: bool = False) -> None:
        self.notified.emit(text, warning)

    def set_route_lines(self, route_lines: RouteLines) -> None:
        self.route_lines = route_lines
        self.route_lines_changed.emit()

    def begin_solve(self) -> None:
        self.solving = True
        self.changed.emit()

    def preview(self, draft: Draft) -> None:
        self._preview = draft
        self.changed.emit()

    def end_solve(self, draft: Draft | None) -> None:
        self.solving, self._preview = False, None
        if draft is None:
            self.changed.emit()
        else:
            self.edit(tr("Solve"), draft)

    def _completed(self, day: Day, before: Day | None) -> Day:
        day = placed_by_town(day, before)  # First, so that an address that the road map lacks has a position.
        for complete in self.completers:
            day = complete(day, before)
        return covering_all_places(day)

    def _replace(self, draft: Draft, name: str, path: Path | None, is_open: bool) -> None:
        self.selection.select()
        self._draft, self.name, self.path, self.is_open = draft, name, path, is_open
        self.remarks, self.rules = ("", ""), rules_filled_in(draft.day)
        self.unfinished = unfinished_rules(draft.day)
        self.history.clear()
        self._events.clear()
        self.opened.emit()
        self.changed.emit()

    def _show(self, events_known: int, draft: Draft) -> None:
        for event in self._events[events_known:]:
            draft = event(draft)
        self.selection.keep_within(draft.day)
        if draft.day is not self.day:
            self.rules |= rules_filled_in(draft.day)
            self.unfinished = unfinished_rules(draft.day)
        self._draft = draft
        self.changed.emit()


def _busy() -> str:
    return tr("Leeway is solving. Press Stop to make changes.")


class _Edit(QUndoCommand):
    """Drafts are immutable and share their unchanged rows, so keeping both is cheap and undoing is exact."""

    def __init__(self, text: str, show: Callable[[Draft], None], before: Draft, after: Draft) -> None:
        super().__init__(text)
        self._show, self._before, self._after = show, before, after

    def redo(self) -> None:
        self._show(self._after)

    def undo(self) -> None:
        self._show(self._before)
