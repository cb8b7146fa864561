"""The short set-up for someone who has only a list of orders."""

from collections.abc import Iterable
from weakref import WeakKeyDictionary

from PySide6.QtWidgets import QComboBox, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from core.editing.mile_columns import in_unit
from core.io.formats import SUFFIXES
from core.io.importing.first_fleet import FirstFleet, locate_depot
from core.io.importing.importer import Importer
from core.io.workbook.assembly import Reading
from core.model.distances import KM
from core.model.errors import InputError
from core.notation.cells import CellError
from core.notation.columns import CUSTOMERS, SETTINGS, VEHICLES, Column
from core.notation.numbers import refuse_ambiguous
from gui.document.usual_unit import usual_unit
from gui.importing.reading import read_files
from gui.text import tr
from gui.widgets import dialogs
from gui.widgets.parts import button, framed, label, named, restyle
from gui.widgets.tasks import wait_for

_SERVICE = CUSTOMERS["service min"]
_TYPED: WeakKeyDictionary[QWidget, dict[str, str]] = WeakKeyDictionary()
"""What was last typed in each window, so that a cancelled import does not lose it."""


class FleetDialog(dialogs.FormDialog):
    def __init__(self, parent: QWidget, importer: Importer, reading: Reading) -> None:
        super().__init__(parent, tr("Your business"))
        self._importer, self._day = importer, reading.day
        self._unit = usual_unit()
        self._form = QFormLayout(verticalSpacing=6)
        self._form.setContentsMargins(0, 0, 6, 0)
        self.depot = QLineEdit(placeholderText=tr("A town, an address or 50.85, 4.35"))
        self.fields: dict[str, QLineEdit] = {}
        self._columns: list[Column] = []
        if not reading.rows["Depots"]:
            self._form.addRow(label(tr("The vehicles start from")), self.depot)
        self._untimed = [each for each in importer.gaps(reading) if each.finding.kind == "gap.no-service"]
        self.gaps_answered = {each.finding.kind for each in self._untimed}
        """The kinds of gap that need no dialog of their own after this one."""
        self.has_typed_fleet = False
        if self._untimed:
            self._add(_SERVICE, tr("Minutes at a stop"), "5", tr("none"))
        self._ask_about_the_business()  # On a small screen, only fields with a fair default are out of sight.
        if not reading.rows["Vehicles"]:
            self._ask_about_vehicles(reading.day.load_units)
        self.fault = label(role="danger", wrap=True)
        advice = tr(
            "Leeway needs this once, and remembers it. You can change it later, in Fleet and Settings."
        )
        from_file = button(tr("Take the fleet from a file…"), self._take_from_files)
        from_file.setAutoDefault(False)
        self.ok.setText(tr("Continue"))
        self.buttons.addButton(from_file, QDialogButtonBox.ButtonRole.ResetRole)
        self.lay_out(label(advice, wrap=True), dialogs.Scrolling(framed(self._form)), self.fault)
        self.setMinimumWidth(500)
        self._typed = _TYPED.setdefault(parent, {})
        self._restore()

    def done(self, result: int) -> None:
        self._typed.update({name: field.text() for name, field in self._texts().items()})
        self._typed["discounts"] = self.discounts.currentData()
        super().done(result)

    def _texts(self) -> dict[str, QLineEdit]:
        return self.fields | ({"depot": self.depot} if self.depot.parent() else {})

    def _restore(self) -> None:
        for name, field in self._texts().items():
            field.setText(self._typed.get(name, field.text()))
        if "discounts" in self._typed:
            self.discounts.setCurrentIndex(self.discounts.findData(self._typed["discounts"]))

    def accept(self) -> None:
        try:
            fleet = self._answers(each for each in self._columns if each != _SERVICE)
            self._fill_service()
            if self.depot.parent():
                text = self.depot.text()
                self.depot.setFocus()
                fleet.depot = wait_for(
                    self, tr("Looking for the depot…"), lambda: locate_depot(text, self._day)
                )
        except CellError as error:
            self.fault.setText(str(error))
            return
        self._importer.add_fleet(fleet.grids(tr("Fleet set-up")))
        self.has_typed_fleet = "count" in self.fields
        self.gaps_answered |= {"gap.rough-depot"} if fleet.depot else set()
        super().accept()

    def _fill_service(self) -> None:
        for gap in self._untimed:
            if self.fields[_SERVICE.header].text().strip():
                gap.source.fills[_SERVICE.header] = self._valid_text(_SERVICE)

    def _ask_about_vehicles(self, units: Iterable[str]) -> None:
        self._add(VEHICLES["count"], tr("Number of vehicles"), "3")
        for unit in units:
            title = tr("Each carries, in {unit}").format(unit=unit) if unit else tr("Each carries")
            self._add(VEHICLES["capacity"].of_unit(unit), title, "", tr("no limit"))
        self._add(VEHICLES["shift start"], tr("They can leave at"), "07:00", tr("any time"))
        self._add(VEHICLES["shift end"], tr("They must be back by"), "", tr("any time"))
        self._add(VEHICLES["cost per hour"], tr("A driver's wage, per hour"), "20", tr("waiting is free"))
        self._add(SETTINGS["currency"], tr("Currency"), self._day.settings.currency, tr("EUR, for example"))
        price, example = (tr("Cost per km"), "0.30") if self._unit == KM else (tr("Cost per mile"), "0.50")
        self._add(VEHICLES["cost per km"], price, example)
        self._add(VEHICLES["fixed cost"], tr("Cost of sending one out"), "40")
        speed = in_unit(SETTINGS["speed kmh"], self._unit).format(self._day.settings.speed_kmh)
        title = tr("Average speed, in km/h") if self._unit == KM else tr("Average speed, in mph")
        self._add(SETTINGS["speed kmh"], title, speed)

    def _ask_about_the_business(self) -> None:
        if not any(each.fee for each in self._day.customers):
            self._add(SETTINGS["usual fee"], tr("A delivery earns"), "", tr("nothing of its own"))
        self.discounts = named(QComboBox(), tr("Discounts"))
        self.discounts.addItem(tr("Yes, to customers who widen their window"), "yes")
        self.discounts.addItem(tr("No, windows stay as promised"), "no")
        self.discounts.setCurrentIndex(0 if self._day.settings.gives_discounts else 1)
        self._form.addRow(label(tr("Do you give discounts?")), self.discounts)

    def _answers(self, columns: Iterable[Column]) -> FirstFleet:
        answers = {column: self._valid_text(column) for column in columns}
        return FirstFleet(self._day, answers | {SETTINGS["gives discounts"]: self.discounts.currentData()})

    def _add(self, column: Column, title: str, text: str, when_blank: str = "") -> None:
        self._columns.append(column)
        self.fields[column.header] = QLineEdit(text, placeholderText=when_blank)
        self.fields[column.header].setAccessibleName(title)
        self._form.addRow(label(title), self.fields[column.header])

    def _valid_text(self, column: Column) -> str:
        field = self.fields[column.header]
        restyle(field, "invalid", True)
        field.setFocus()
        typed_as = in_unit(column, self._unit)
        value = typed_as.parse(field.text())
        if column in SETTINGS.columns and field.text() == typed_as.format(column.get(self._day.settings)):
            value = column.get(self._day.settings)  # In miles, it is shown rounded.
        if column.unit is not None:
            refuse_ambiguous(field.text())  # 1.200 is a ton and more in half of Europe.
        restyle(field, "invalid", False)
        return column.format(value)

    def _take_from_files(self) -> None:
        kinds = f"{tr('Spreadsheets')} ({' '.join(f'*{suffix}' for suffix in SUFFIXES)})"
        if paths := dialogs.open_paths(self, tr("Vehicles and depots"), kinds):
            try:
                settings = self._answers(each for each in self._columns if each in SETTINGS.columns)
                self._fill_service()
                if (grids := read_files(self, paths)) is None:
                    return
                self._importer.add_fleet([*settings.grids(tr("Fleet set-up")), *grids])
            except (InputError, CellError) as error:
                self.fault.setText(str(error))
            else:
                super().accept()
