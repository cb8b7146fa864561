"""The forms of a report from the road. Each asks what time it is, since every report moves the clock."""

import datetime as dt
import math
from collections.abc import Callable, Sequence
from contextlib import suppress

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QRadioButton, QSpinBox, QWidget

from core.editing import under_way
from core.editing.draft import Draft
from core.io.export.itinerary import heading_of
from core.model.errors import InputError
from core.model.underway.night import time_before, time_now
from core.model.units import MINUTES_PER_DAY, whole_minute
from core.notation.cells import CellError
from core.notation.columns import SETTINGS
from gui.document.document import Document
from gui.text import duration, title_of, tr, tr_n
from gui.widgets.dialogs import FormDialog
from gui.widgets.parts import check_box, label, named

Report = Callable[[Draft], Draft]
_TIME = SETTINGS["now"]
_SUSPICIOUSLY_EARLY = 60
"""Minutes. A click on the wrong row would mark all the stops before it as done."""


def likely_now(draft: Draft, due: float = 0.0) -> float:
    """The computer's time if that falls within the plan, and else the last time set, or `due` if later."""
    day, moment = draft.day, dt.datetime.now()
    routes = draft.plan.routes if draft.plan else ()
    known = day.now or min((route.departure for route in routes), default=0.0)
    time: float = moment.hour * 60 + moment.minute
    date = day.settings.date
    time = time + (moment.date() - date).days * MINUTES_PER_DAY if date else time_now(day, time)
    is_within = known < time <= max((route.end for route in routes), default=0.0)
    return time if is_within else whole_minute(max(known, due))


class ClockDialog(FormDialog):
    """Stays open, saying why, until the report is taken."""

    def __init__(self, parent: QWidget, document: Document, title: str = "") -> None:
        super().__init__(parent, title or tr("Set the clock"))
        self.document = document
        self.fields: dict[str, QLineEdit] = {}
        self.form = QFormLayout(horizontalSpacing=14, verticalSpacing=8)
        self.problem = label(role="danger", wrap=True)
        self.problem.hide()
        self.all_done = check_box(tr("Every stop planned before now is done"), True)
        self.form.addRow("", self.all_done)
        self.add_time("now", tr("The time now"), likely_now(document.draft))
        self.lay_out(self.form, self.problem)
        self.fields["now"].setFocus()

    def add_time(self, name: str, title: str, time: float) -> None:
        self.fields[name] = named(QLineEdit(_TIME.format(whole_minute(time))), title)
        self.fields[name].setMaximumWidth(90)
        self.form.insertRow(self.form.rowCount() - 1, label(title), self.fields[name])
        self.fields[name].selectAll()

    def time(self, name: str) -> float:
        field = self.fields[name]
        try:
            time = _TIME.parse(field.text())
        except CellError as error:
            raise InputError(f"{field.accessibleName()}: {error}") from None
        if time is None:
            raise InputError(tr("{field}: type a time, like 11:00.").format(field=field.accessibleName()))
        return float(time)

    def now(self) -> float:
        return time_now(self.document.day, self.time("now"))

    def reports(self) -> list[Report]:
        """Raises InputError to refuse."""
        now = self.now()
        set_clock = under_way.all_done_up_to if self.all_done.isChecked() else under_way.at_time
        return [lambda draft: set_clock(draft, now)]

    def accept(self) -> None:
        def reported(draft: Draft, reports: list[Report]) -> Draft:
            for report in reports:
                draft = report(draft)
            return draft

        try:
            before, reports = self.document.draft, self.reports()
            after = self.document.work_out(lambda: reported(before, reports))
        except InputError as error:
            self.problem.setText(str(error))
            self.problem.show()
        else:
            self.document.edit(self.windowTitle(), after)
            super().accept()


class DoneDialog(ClockDialog):
    """Several stops are done as planned. For one, the time can be given. Other vehicles are on plan."""

    def __init__(self, parent: QWidget, document: Document, customers: Sequence[str]) -> None:
        super().__init__(
            parent, document, tr_n("Mark a stop as done", "Mark {n} stops as done", len(customers))
        )
        draft = document.draft
        stops = (stop for route in (draft.plan.routes if draft.plan else ()) for stop in route.stops)
        self._planned = {stop.customer: stop.start for stop in stops if stop.customer in customers}
        self._queried: dict[str, float] = {}
        now = likely_now(draft, due=max(self._planned.values()))
        self.fields["now"].setText(_TIME.format(now))
        self.fields["now"].selectAll()
        self.all_done.setText(tr("The earlier stops of its route are done too"))
        if len(customers) == 1:
            self.form.insertRow(0, label(title_of(draft.day.customer[customers[0]]), "heading"))
            self.add_time("started", tr("Service started at"), min(now, *self._planned.values()))
            self.setTabOrder(self.fields["now"], self.fields["started"])
            self.fields["now"].textEdited.connect(self._follow_now)

    def _follow_now(self) -> None:
        if not self.fields["started"].isModified():
            with suppress(InputError):
                time = whole_minute(min(self.now(), *self._planned.values()))
                self.fields["started"].setText(_TIME.format(time))

    def reports(self) -> list[Report]:
        now, due_by = self.now(), math.inf if self.all_done.isChecked() else 0.0
        starts = {each: min(start, now) for each, start in self._planned.items()}
        if "started" in self.fields and self.fields["started"].isModified():
            starts = dict.fromkeys(starts, time_before(self.time("started"), now))
        if max(starts.values()) > now:
            raise InputError(tr("A stop cannot be done later than now."))
        early = max(self._planned[each] - start for each, start in starts.items())
        if early > _SUSPICIOUSLY_EARLY and starts != self._queried:
            self._queried = starts
            doubt = tr("That is {time} earlier than planned. If it is the right stop, press OK again.")
            raise InputError(doubt.format(time=duration(early)))
        return [lambda draft: under_way.hear_from_drivers(draft, starts, now, due_by)]


class _VehicleDialog(ClockDialog):
    def __init__(self, parent: QWidget, document: Document, title: str) -> None:
        super().__init__(parent, document, title)
        draft, selection = document.draft, document.selection
        self.vehicle = named(QComboBox(), tr("Vehicle"))
        for name in sorted(draft.day.fleet, key=lambda name: name not in draft.sequences):
            if name not in draft.day.out_of_service or under_way.to_fetch(draft, name):
                self.vehicle.addItem(heading_of(draft.day, name)[:60], name)
        chosen = (draft.position[each][0] for each in selection.customers if each in draft.position)
        self.vehicle.setCurrentIndex(max(0, self.vehicle.findData(selection.vehicle or next(chosen, ""))))
        self.form.insertRow(0, label(tr("Vehicle")), self.vehicle)
        self.ok.setEnabled(bool(self.vehicle.count()))
        self.all_done.setText(tr("Its stops planned before now are done"))

    def reports(self) -> list[Report]:
        """The other vehicles are on plan."""
        now, behind = self.now(), [] if self.all_done.isChecked() else [self.vehicle.currentData()]
        return [lambda draft: under_way.all_done_up_to(draft, now, but=behind)]


class DelayDialog(_VehicleDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, document, tr("Report a delay"))
        self.minutes = named(QSpinBox(minimum=1, maximum=720, value=30, singleStep=5), tr("Minutes late"))
        self.minutes.setMaximumWidth(90)
        self.form.insertRow(1, label(tr("Minutes late")), self.minutes)

    def reports(self) -> list[Report]:
        name, minutes = self.vehicle.currentData(), self.minutes.value()
        return [*super().reports(), lambda draft: under_way.hold_up(draft, name, minutes)]


class BreakdownDialog(_VehicleDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, document, tr("Report a breakdown"))
        self.afresh = QRadioButton(tr("Load them afresh at the depot"))
        self.afresh.setChecked(True)
        self.fetch = QRadioButton(tr("Fetch them from where it stands"))
        self.place = named(QComboBox(), tr("It stands at or near"))
        self.place.setEnabled(False)
        self.form.addRow(label(tr("Its goods")), self.afresh)
        self.form.addRow("", self.fetch)
        self.form.addRow(label(tr("It stands at or near")), self.place)
        self.fetch.toggled.connect(self.place.setEnabled)
        self.vehicle.currentIndexChanged.connect(self._list_places)
        self._list_places()

    def _list_places(self) -> None:
        draft = self.document.draft
        self.place.clear()
        self.place.addItem(tr("Its last done stop"), "")
        for each in draft.sequences.get(self.vehicle.currentData(), ()):
            self.place.addItem(title_of(draft.day.customer[each])[:60], each)

    def reports(self) -> list[Report]:
        name, fetch, place = self.vehicle.currentData(), self.fetch.isChecked(), self.place.currentData()
        return [*super().reports(), lambda draft: under_way.break_down(draft, name, fetch, place)]
