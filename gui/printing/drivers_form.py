"""Asks whose routes to hand over, who drives them, and on what date."""

import datetime as dt
from collections.abc import Collection
from dataclasses import replace

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QDateEdit, QGridLayout, QLineEdit, QWidget

from core.model.day import Day
from core.model.records import Vehicle
from core.model.units import clock
from gui import preferences
from gui.document.document import Document
from gui.text import menu_text, tr, tr_n
from gui.widgets.dialogs import FormDialog, Scrolling
from gui.widgets.parts import check_box, framed, label, named, row


class DriversDialog(FormDialog):
    """A vehicle with no driver in the Fleet table is offered the name that it had last time."""

    def __init__(
        self, parent: QWidget, document: Document, verb: str, ticked: Collection[str] | None
    ) -> None:
        super().__init__(parent, tr("For which drivers?"))
        self._document, day = document, document.day
        self._routes = document.plan.routes if document.plan else ()
        date, usual = day.settings.date or dt.date.today(), preferences.load().drivers
        self.date = named(QDateEdit(QDate(date.year, date.month, date.day)), tr("Date"))
        self.date.setCalendarPopup(True)
        self.date.setDisplayFormat("dddd yyyy-MM-dd")
        self.all = check_box(tr("All"), False)
        self.boxes, self.drivers = {}, {}
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 6, 0)
        grid.setHorizontalSpacing(16)
        for line, route in enumerate(self._routes):
            name = route.vehicle
            self.boxes[name] = check_box(menu_text(name[:40]), ticked is None or name in ticked)
            self.boxes[name].toggled.connect(self._follow_boxes)
            driver = day.fleet[name].drivers[name] or usual.get(name, "")
            self.drivers[name] = QLineEdit(driver, placeholderText=tr("Driver's name"))
            self.drivers[name].setMinimumWidth(170)
            self.drivers[name].setAccessibleName(tr("Driver of {vehicle}").format(vehicle=name))
            stops = tr_n("{n} stop", "{n} stops", len(route.stops))
            outline = label(f"{stops}, {clock(route.departure)}–{clock(route.end)}", "muted")
            for place, part in enumerate((self.boxes[name], self.drivers[name], outline)):
                grid.addWidget(part, line, place)
        self.all.clicked.connect(self._tick_all)
        self.ok.setText(verb)
        self.lay_out(row(self.all, None, label(tr("Date")), self.date), Scrolling(framed(grid)))
        self._follow_boxes()

    @property
    def vehicles(self) -> list[str]:
        return [name for name, box in self.boxes.items() if box.isChecked()]

    def accept(self) -> None:
        names = {vehicle: " ".join(field.text().split()) for vehicle, field in self.drivers.items()}
        day, date = self._document.day, self.date.date()
        day = replace(
            day,
            vehicles=tuple(_driven_by(vehicle, names) for vehicle in day.vehicles),
            settings=replace(day.settings, date=dt.date(date.year(), date.month(), date.day())),
        )
        if self._document.edit_day(tr("Set the date and the drivers"), day):
            preferences.update(drivers=preferences.load().drivers | names)
            super().accept()

    def _tick_all(self, ticked: bool) -> None:
        for box in self.boxes.values():
            box.setChecked(ticked)

    def _follow_boxes(self) -> None:
        self.all.setChecked(len(self.vehicles) == len(self.boxes))
        self.ok.setEnabled(bool(self.vehicles))


def with_usual_drivers(day: Day) -> Day:
    """A vehicle with no driver gets the one that it had on the last sheets."""
    usual = preferences.load().drivers
    named = {name: driver for each in day.vehicles for name, driver in each.drivers.items() if driver}
    return replace(day, vehicles=tuple(_driven_by(each, usual | named) for each in day.vehicles))


def _driven_by(vehicle: Vehicle, names: dict[str, str]) -> Vehicle:
    drivers = [names.get(name, driver) for name, driver in vehicle.drivers.items()]
    if vehicle.count > 1:
        drivers = [each.replace(",", "") for each in drivers]
    return replace(vehicle, driver=", ".join(drivers).rstrip(", ")) if drivers else vehicle
