"""The toolbar. On a narrow screen it drops words, so that it never drops a button."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton, QWidget

from gui.text import tr
from gui.widgets.parts import tool_button
from gui.widgets.trail import Trail


class Toolbar(QToolBar):
    def __init__(self, trail: Trail) -> None:
        super().__init__(tr("Toolbar"), movable=False)
        self._trail = trail
        self._groups: dict[int, list[QToolButton]] = {}
        self.setIconSize(QSize(16, 16))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        trail.length_changed.connect(self._fit)

    def add_group(self, rank: int, *commands: QAction) -> list[QToolButton]:
        """The group of the lowest rank is the first to lose its words."""
        buttons = self._groups[rank] = [tool_button(each) for each in commands]
        for button in buttons:
            self.addWidget(button)
        return buttons

    def extend_group(self, rank: int, command: QAction) -> None:
        slots = self.actions()
        last = [self.widgetForAction(each) for each in slots].index(self._groups[rank][-1])
        self._groups[rank].append(button := tool_button(command))
        self.insertWidget(slots[last + 1], button)

    def add_gap(self) -> None:
        gap = QWidget(minimumWidth=6)
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)

    def _fit(self) -> None:
        style = Qt.ToolButtonStyle
        for bare in range(len(self._groups) + 2):
            for rank, group in self._groups.items():
                for button in group:
                    button.setToolButtonStyle(
                        style.ToolButtonIconOnly if rank < bare else style.ToolButtonTextBesideIcon
                    )
            self._trail.set_brief(bare > len(self._groups))
            if self.sizeHint().width() <= self.width():
                return

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()
        super().resizeEvent(event)
