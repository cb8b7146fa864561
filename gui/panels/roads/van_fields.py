"""The rows of the road map dialog that describe the van."""

from collections.abc import Callable

from PySide6.QtCore import QTime
from PySide6.QtWidgets import QDoubleSpinBox, QFormLayout, QTimeEdit

from core.roads.van import HEIGHTS, WEIGHTS, Van
from gui.text import tr
from gui.widgets.parts import check_box, label, named, row


class VanFields:
    def __init__(self, van: Van, changed: Callable[[], None]) -> None:
        self._changed = changed
        self.height = named(_number_box(van.height, HEIGHTS, " m"), tr("Height"))
        self.weight = named(_number_box(van.weight, WEIGHTS, " t"), tr("Weight"))
        self.start = named(_time_box(van.start), tr("Start of the working hours"))
        self.end = named(_time_box(van.end), tr("End of the working hours"))
        names = (tr("Mon"), tr("Tue"), tr("Wed"), tr("Thu"), tr("Fri"), tr("Sat"), tr("Sun"))
        self.days = [check_box(name, day in van.days) for day, name in enumerate(names)]
        for signal in (
            *(box.valueChanged for box in (self.height, self.weight)),
            *(box.timeChanged for box in (self.start, self.end)),
        ):
            signal.connect(lambda _: changed())
        for day, box in enumerate(self.days):
            box.toggled.connect(lambda _, day=day: self._toggle(day))

    @property
    def value(self) -> Van:
        start, end = (60 * box.time().hour() + box.time().minute() for box in (self.start, self.end))
        days = tuple(day for day, box in enumerate(self.days) if box.isChecked())
        return Van(round(self.height.value(), 2), round(self.weight.value(), 2), start, end, days)

    def add_to(self, form: QFormLayout) -> None:
        form.addRow(tr("Height"), row(self.height, label(tr("Of your highest van."), "muted"), None))
        heaviest = label(tr("Of your heaviest van, fully loaded."), "muted")
        form.addRow(tr("Weight"), row(self.weight, heaviest, None))
        why = label(tr("Some streets are open only at certain hours."), "muted")
        form.addRow(tr("Working hours"), row(self.start, label(tr("to")), self.end, why, None))
        form.addRow(tr("Working days"), row(*self.days, None, spacing=12))

    def _toggle(self, day: int) -> None:
        """The last working day stays ticked."""
        if any(box.isChecked() for box in self.days):
            self._changed()
        else:
            self.days[day].setChecked(True)


def _number_box(value: float, limits: tuple[float, float], unit: str) -> QDoubleSpinBox:
    box = QDoubleSpinBox(decimals=2, minimum=limits[0], maximum=limits[1], singleStep=0.1, suffix=unit)
    box.setValue(value)
    return box


def _time_box(minutes: int) -> QTimeEdit:
    box = QTimeEdit(QTime(*divmod(minutes, 60)))
    box.setDisplayFormat("HH:mm")
    return box
