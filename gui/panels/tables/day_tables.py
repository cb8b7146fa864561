"""The tables of the day: orders, fleet, depots, traffic and zones."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Signal

from core.editing.rows import free_name, with_rows
from core.geo.zones import drawn_zone, read_zones
from core.model.distances import unit_of
from core.model.errors import InputError
from core.model.records import Customer, Depot, Pace, Vehicle, Zone
from core.model.travel import Floats
from core.model.units import MINUTES_PER_HOUR, clock
from core.notation.columns import CUSTOMERS, DEPOTS, TRAFFIC, VEHICLES, ZONES
from gui.editing.order_form import DepotDialog
from gui.editing.plan_editor import PlanEditor
from gui.editing.traffic_form import TrafficDialog
from gui.panels.tables.editable import EditableTable
from gui.text import tr
from gui.widgets import dialogs
from gui.widgets.parts import action, tool_button
from gui.widgets.table_model import Field, Line
from gui.widgets.tasks import wait_for


class OrdersTable(EditableTable):
    def __init__(self, editor: PlanEditor) -> None:
        super().__init__(editor, tr("Orders"), "customers", CUSTOMERS)

    def lines(self) -> Sequence[Line]:
        unfinished = self.unfinished()
        return [
            Line(index, each, each.id, problem=unfinished.get(index, ""))
            for index, each in enumerate(self.document.day.customers)
        ]

    def when_empty(self) -> tuple[str, str]:
        return tr("No orders yet"), tr(
            "Press Add, or copy rows in Excel, with their headers, and paste them here."
        )

    def add(self) -> None:
        self.editor.add_order()

    def blank(self, index: int) -> Customer:
        return Customer(id=free_name("N", self.document.day.place, index + 1))


class FleetTable(EditableTable):
    def __init__(self, editor: PlanEditor) -> None:
        super().__init__(editor, tr("Fleet"), "vehicles", VEHICLES)

    def lines(self) -> Sequence[Line]:
        chosen, unfinished = self.document.selection.vehicle, self.unfinished()
        return [
            Line(
                index,
                each,
                vehicle=chosen if chosen in each.names else next(iter(each.names), None),
                problem=unfinished.get(index, ""),
            )
            for index, each in enumerate(self.document.day.vehicles)
        ]

    def when_empty(self) -> tuple[str, str]:
        return tr("No vehicles yet"), tr("Press Add. One row can stand for several vehicles of a kind.")

    def hint(self) -> str:
        return tr("Changes here are for this day only.")

    def add(self) -> None:
        document = self.document
        if not document.day.depots and not DepotDialog(self, document).ask():
            return
        index = len(document.day.vehicles)
        like_the_last = [
            replace(each, id=self.blank(index).id, count=1) for each in document.day.vehicles[-1:]
        ]
        first = replace(self.blank(index), cost_per_km=1 / unit_of(document.day).km)
        vehicle = like_the_last[0] if like_the_last else first
        try:
            document.change_day(tr("Add a vehicle"), *with_rows(document.draft, "vehicles", {index: vehicle}))
        except InputError as error:
            document.notify(str(error), warning=True)
        self.view.scrollToBottom()

    def blank(self, index: int) -> Vehicle:
        day = self.document.day
        name = free_name("vehicle", {*day.fleet, *(each.id for each in day.vehicles)}, index + 1)
        return Vehicle(id=name, start_depot=day.depots[0].id if day.depots else "")


class DepotsTable(EditableTable):
    def __init__(self, editor: PlanEditor) -> None:
        super().__init__(editor, tr("Depots"), "depots", DEPOTS)

    def lines(self) -> Sequence[Line]:
        return [Line(index, each) for index, each in enumerate(self.document.day.depots)]

    def when_empty(self) -> tuple[str, str]:
        return tr("No depot yet"), tr("Press Add to say where the vehicles start.")

    def add(self) -> None:
        DepotDialog(self, self.document).ask()

    def blank(self, index: int) -> Depot:
        return Depot(id=free_name("D", self.document.day.place, index + 1))


class TrafficTable(EditableTable):
    def __init__(self, editor: PlanEditor) -> None:
        super().__init__(editor, tr("Traffic"), "traffic", TRAFFIC)

    def fields(self) -> Sequence[Field]:
        starts = sorted(each.start for each in self.document.day.traffic)

        def period(pace: Pace) -> str:
            until = next((start for start in starts if start > pace.start), None)
            words = tr("for the rest of the day") if until is None else tr("until {time}")
            return words.format(time=clock(until or 0))

        return [*super().fields(), Field(tr("Holds"), period)]

    def lines(self) -> Sequence[Line]:
        lines = [Line(index, each) for index, each in enumerate(self.document.day.traffic)]
        return sorted(lines, key=lambda line: line.record.start)

    def when_empty(self) -> tuple[str, str]:
        return tr("The same speed all day"), tr(
            "Press Add for the start of a rush hour, and again for its end."
        )

    def hint(self) -> str:
        return tr("At 50 percent, driving takes twice as long.")

    def add(self) -> None:
        TrafficDialog(self, self.document, self.blank(len(self.document.day.traffic))).ask()

    def blank(self, index: int) -> Pace:
        traffic = self.document.day.traffic
        last = max((each.start for each in traffic), default=6 * MINUTES_PER_HOUR)
        return Pace(start=last + (index + 1 - len(traffic)) * MINUTES_PER_HOUR, speed_percent=100)


class ZonesTable(EditableTable):
    drawing_wanted = Signal()

    def __init__(self, editor: PlanEditor) -> None:
        super().__init__(editor, tr("Zones"), "zones", ZONES)
        self.adding.setText(tr("Draw"))
        self.importing = action(self, tr("Import &zones…"), self._import, "", "open")
        self.bar.insertWidget(self.bar.count() - 1, tool_button(self.importing))

    def fields(self) -> Sequence[Field]:
        day = self.document.day
        orders = Counter(zone for customer in day.customers for zone in day.zones_of(customer))
        name, *terms = (Field.editing(column) for column in ZONES.columns if column.field != "outline")
        return [name, Field(tr("Orders inside"), orders.__getitem__, numeric=True), *terms]

    def lines(self) -> Sequence[Line]:
        return [Line(index, each) for index, each in enumerate(self.document.day.zones)]

    def when_empty(self) -> tuple[str, str]:
        return tr("No zones"), tr(
            "Draw or import an area, then tie it to vehicles or give it its own flexibility."
        )

    def hint(self) -> str:
        return tr("Name vehicles to keep all others out.")

    def add(self) -> None:
        self.drawing_wanted.emit()

    def add_drawn(self, corners: Floats) -> None:
        name = free_name(tr("Zone") + " ", [zone.name for zone in self.document.day.zones])
        try:
            self._append(tr("Draw a zone"), [drawn_zone(name, corners)])
        except InputError as error:
            self.document.notify(str(error), warning=True)

    def _import(self) -> None:
        if path := dialogs.open_path(self, tr("Import zones"), dialogs.geojson_files()):
            try:
                self._append(
                    tr("Import zones"), wait_for(self, tr("Reading the zones…"), lambda: read_zones(path))
                )
            except InputError as error:
                dialogs.show_error(self, tr("No zones were imported."), error)

    def _append(self, step: str, zones: list[Zone]) -> None:
        day = self.document.day
        self.document.change_day(step, replace(day, zones=(*day.zones, *zones)))
        self.wanted.emit()
