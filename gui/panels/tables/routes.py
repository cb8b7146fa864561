"""The routes, by stop or by vehicle."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QPoint
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QComboBox, QFrame

from core.editing.moves import Slot
from core.model.distances import unit_of
from core.model.rules import Rule
from core.model.units import clock, whole_minute
from core.notation.goods import goods_lines
from core.notation.windows import windows_in_words
from gui.document.descriptions import (
    describe_activity,
    drivers_of,
    route_load_text,
    time_at_the_wheel,
    town_of,
)
from gui.document.rules import offers_shown
from gui.document.status import no_plan_yet
from gui.editing.plan_editor import PlanEditor
from gui.panels.tables.plan_table import PlanTable, Visit, cents, minutes_fields, only_if, tenths, who_fields
from gui.text import duration, tr
from gui.widgets.icons import icon
from gui.widgets.parts import named
from gui.widgets.table_model import Field, Line


class RoutesTable(PlanTable):
    def __init__(self, editor: PlanEditor) -> None:
        super().__init__(editor, tr("Routes"))
        self.detail = named(QComboBox(), tr("Rows"))
        self.detail.addItems([tr("Every stop"), tr("Totals by vehicle")])
        self.detail.currentIndexChanged.connect(self.invalidate)
        self.bar.addWidget(self.detail)
        self._marker = QFrame(self.view.viewport())
        self._marker.hide()
        self._marker.setProperty("role", "marker")

    def fields(self) -> Sequence[Field]:
        return self._route_fields() if self.detail.currentIndex() else self._stop_fields()

    def lines(self) -> Sequence[Line]:
        draft = self.document.draft
        if not self.detail.currentIndex() or draft.plan is None:
            return self.visits()
        problems = {each.vehicle: tr(each.message) for each in draft.violations}
        return [
            Line(each.vehicle, each, None, each.vehicle, problems.get(each.vehicle, ""))
            for each in draft.plan.routes
        ]

    def when_empty(self) -> tuple[str, str]:
        return (
            (tr("No vehicle goes out"), tr("The Unserved list says why."))
            if self.document.plan
            else no_plan_yet(self.document.solving)
        )

    def hint(self) -> str:
        return tr("Drag a stop to move it. Right-click to lock it.")

    def slot_at(self, position: QPoint) -> Slot | None:
        position = self.view.viewport().mapFrom(self, position)
        if (line := self.line_at(position)) is None:
            return None
        number = self.view.rowAt(position.y())
        if line.customer is None or line.vehicle is None:
            return Slot(line.vehicle)
        below = position.y() > self.view.rowViewportPosition(number) + self.view.rowHeight(number) / 2
        following = self.document.draft.sequences[line.vehicle][line.record.number - 1 + below :]
        return Slot(line.vehicle, next(iter(following), None))

    def show_slot(self, slot: Slot | None) -> None:
        lines = self.model.lines
        rows = [number for number, line in enumerate(lines) if slot and line.vehicle == slot.vehicle]
        self._marker.setVisible(bool(rows))
        if slot and rows:
            ahead = [number for number in rows if slot.before and lines[number].customer == slot.before]
            edge = self.view.rowViewportPosition(ahead[0] if ahead else rows[-1])
            self._marker.setGeometry(
                0, edge - 1 + (0 if ahead else self.view.rowHeight(rows[-1])), self.width(), 2
            )

    def _driver_field(self) -> tuple[Field, ...]:
        drivers = drivers_of(self.document.day)
        return only_if(any(drivers.values()), Field(tr("Driver"), lambda each: drivers[each.vehicle]))

    def _stop_fields(self) -> list[Field]:
        day = self.document.day
        locked, rules = day.locked_vehicle, day.rules
        towns = {each.id: town_of(each) for each in day.customers}
        pauses = Field(tr("Break, reload"), lambda each: ", ".join(map(describe_activity, each.pauses)))
        discount = Field(tr("Discount"), lambda each: each.offer.discount or None, cents, True)

        def lock(visit: Visit) -> QIcon | None:
            return icon("lock") if visit.customer.id in locked else None

        return [
            self.vehicle_field(),
            *self._driver_field(),
            *only_if(Rule.TRIPS in rules, Field(tr("Trip"), lambda each: each.stop.trip, numeric=True)),
            Field(tr("Stop"), lambda each: each.number, numeric=True, icon=lock),
            *who_fields(),
            *only_if(any(towns.values()), Field(tr("Town"), lambda each: towns[each.customer.id])),
            Field(tr("Start"), lambda each: each.stop.start, clock, True),
            Field(tr("Promised"), lambda each: windows_in_words(each.customer)),
            *only_if(offers_shown(day), *minutes_fields(day), discount),
            Field(tr("Wait, min"), lambda each: whole_minute(each.stop.waiting) or None, numeric=True),
            *only_if(Rule.BREAK in rules or Rule.TRIPS in rules, pauses),
            Field(tr("Load"), lambda each: " · ".join(goods_lines(day, each.customer))),
        ]

    def _route_fields(self) -> list[Field]:
        rules, unit = self.document.day.rules, unit_of(self.document.day)
        on_duty = Field(tr("On duty"), lambda each: each.end - each.on_duty, duration, True)
        overtime = Field(tr("Overtime"), lambda each: whole_minute(each.overtime) or None, duration, True)
        return [
            self.vehicle_field(),
            *self._driver_field(),
            Field(tr("Stops"), lambda each: len(each.stops), numeric=True),
            *only_if(
                Rule.TRIPS in rules, Field(tr("Trips"), lambda each: len(each.trip_departures), numeric=True)
            ),
            Field(tr("Leaves"), lambda each: each.departure, clock, True),
            Field(tr("Ends"), lambda each: each.end, clock, True),
            Field(tr(unit.name), lambda each: unit.number(each.km), tenths, True),
            Field(tr("Driving"), time_at_the_wheel, duration, True),
            Field(tr("Waiting"), lambda each: each.waiting, duration, True),
            *only_if(Rule.BREAK in rules, Field(tr("Break"), lambda each: each.break_start, clock, True)),
            *only_if(not rules.isdisjoint({Rule.WAGES, Rule.OVERTIME, Rule.MAX_HOURS}), on_duty),
            *only_if(Rule.OVERTIME in rules, overtime),
            Field(tr("Cost"), lambda each: each.costs.total, cents, True),
            Field(tr("Load"), partial(route_load_text, self.document.day)),
        ]
