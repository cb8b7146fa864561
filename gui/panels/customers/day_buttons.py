"""Seven buttons for choosing days of the week."""

from collections.abc import Collection

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSizePolicy, QToolButton, QWidget

from core.store.weekdays import weekday_name
from gui.panels.customers.wording import short_weekday
from gui.widgets.parts import named, row


class DayButtons(QWidget):
    edited = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._buttons = [named(QToolButton(), weekday_name(day)) for day in range(7)]
        for day, each in enumerate(self._buttons):
            each.setText(short_weekday(day))
            each.setCheckable(True)
            each.setProperty("role", "toggle")
            each.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            each.clicked.connect(self.edited)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.setLayout(row(*self._buttons, spacing=2))

    @property
    def days(self) -> frozenset[int]:
        return frozenset(day for day, each in enumerate(self._buttons) if each.isChecked())

    def show_days(self, days: Collection[int]) -> None:
        for day, each in enumerate(self._buttons):
            each.setChecked(day in days)
