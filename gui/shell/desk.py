"""Where the panels of an open day sit: the map on the left, and two sets of tabs on the right."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QByteArray, QPoint, QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QApplication, QSplitter, QTabWidget, QWidget

from core.editing.moves import Slot
from core.model.rules import RULES, Rule
from core.model.underway.tally import tally
from gui.document.rules import offers_shown
from gui.document.solving import SolveRunner
from gui.editing.plan_editor import PlanEditor
from gui.panels.convergence import ConvergencePanel
from gui.panels.curves import CurvesPanel
from gui.panels.map.panel import MapPanel
from gui.panels.panel import Panel
from gui.panels.summary import Summary
from gui.panels.tables.day_tables import DepotsTable, FleetTable, OrdersTable, TrafficTable, ZonesTable
from gui.panels.tables.routes import RoutesTable
from gui.panels.tables.table import TablePanel
from gui.panels.tables.unserved import UnservedTable
from gui.panels.timeline.panel import TimelinePanel
from gui.text import tr
from gui.widgets.parts import action, column, restyle, tool_button

_UNBOUNDED = 2**24 - 1
_HEIGHT_FOR_BOTH = 470
"""On a lower desk, only the set of tabs that was last used is open."""


class Tabs(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.enlarge = action(self, tr("Enlarge this panel"), lambda: None, "", "expand")
        self.enlarge.setCheckable(True)
        self.setCornerWidget(tool_button(self.enlarge, with_text=False))

    def fold(self, folded: bool) -> None:
        """Down to the row of tabs."""
        self.setMaximumHeight(self.tabBar().sizeHint().height() if folded else _UNBOUNDED)
        restyle(self.tabBar(), "folded", folded)

    def minimumSizeHint(self) -> QSize:
        return QSize(super().minimumSizeHint().width(), self.tabBar().sizeHint().height())

    def slot_at(self, position: QPoint) -> Slot | None:
        """The tab of the unserved list takes drops, so that the list need not be showing."""
        tab = self.tabBar().tabAt(self.tabBar().mapFrom(self, position))
        return Slot(None) if isinstance(self.widget(tab), UnservedTable) else None

    def show_slot(self, slot: Slot | None) -> None:
        """The bubble at the pointer says enough."""


class Desk(QWidget):
    def __init__(self, editor: PlanEditor, solver: SolveRunner) -> None:
        super().__init__()
        self._document = document = editor.document
        self.summary, self.map = Summary(document, solver), MapPanel(editor)
        self.routes, self.unserved = RoutesTable(editor), UnservedTable(editor)
        self.convergence, self.timeline = ConvergencePanel(document, solver), TimelinePanel(editor)
        self.orders, self.fleet, self.depots = OrdersTable(editor), FleetTable(editor), DepotsTable(editor)
        self.zones, self.curves = ZonesTable(editor), CurvesPanel(document)
        self.top, self.bottom = Tabs(), Tabs()
        self._last_used, self._was_low = self.top, False
        self.panel_actions: dict[QWidget, QAction] = {
            self.map: action(self, tr("Map"), partial(self.show_panel, self.map), "Alt+0")
        }
        self._add(
            self.top,
            {
                tr("Routes"): self.routes,
                tr("Unserved"): self.unserved,
                tr("Progress"): self.convergence,
            },
        )
        self._add(
            self.bottom,
            {
                tr("Timeline"): self.timeline,
                tr("Orders"): self.orders,
                tr("Fleet"): self.fleet,
                tr("Depots"): self.depots,
                tr("Zones"): self.zones,
                tr("Curves"): self.curves,
            },
        )
        self.traffic = TrafficTable(editor)
        self.add_panel(self.bottom, self.traffic, tr("Traffic"))
        self._conditions: dict[QWidget, Callable[[], bool]] = {}
        self.show_only_if(self.traffic, lambda: Rule.TRAFFIC in document.rules)
        self.show_only_if(self.curves, lambda: offers_shown(document.day))
        self.table_actions = [
            action(self, tr("&Copy"), lambda: self._table().copy(), "Ctrl+C"),
            action(self, tr("&Paste"), self._paste, "Ctrl+V"),
            action(self, tr("&Find…"), self._find, "Ctrl+F"),
        ]
        self._right = _split(Qt.Orientation.Vertical, self.top, self.bottom)
        self._across = _split(Qt.Orientation.Horizontal, self.map, self._right)
        layout = column(self.summary, self._across, spacing=0)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        for tabs in (self.top, self.bottom):
            tabs.enlarge.toggled.connect(self._arrange)
            tabs.tabBarClicked.connect(lambda _, tabs=tabs: self._use(tabs))
        self.reset_layout()
        self.zones.drawing_wanted.connect(self.map.begin_zone)
        self.map.tools.zone_drawn.connect(self.zones.add_drawn)
        document.opened.connect(self._show_new_day)
        document.changed.connect(self._count)
        document.changed.connect(self._follow_conditions)
        solver.started.connect(self._show_solve)
        solver.ended.connect(self._show_outcome)

    def sizeHint(self) -> QSize:
        return QSize(1500, 920)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def add_panel(self, tabs: Tabs, panel: QWidget, title: str) -> QAction:
        """Returns the action that shows it: Ctrl and its number above, or Alt and its number below."""
        number = tabs.addTab(panel, title) + 1
        keys = f"{'Ctrl' if tabs is self.top else 'Alt'}+{number}"
        self.panel_actions[panel] = action(self, title, partial(self.show_panel, panel), keys)
        if isinstance(panel, Panel):
            panel.wanted.connect(partial(self.show_panel, panel))
        return self.panel_actions[panel]

    def show_only_if(self, panel: QWidget, condition: Callable[[], bool]) -> None:
        self._conditions[panel] = condition
        self._follow_conditions()

    def show_panel(self, panel: QWidget) -> None:
        for tabs in (self.top, self.bottom):
            if tabs.indexOf(panel) >= 0:
                tabs.setCurrentWidget(panel)
                self._use(tabs)
            else:
                tabs.enlarge.setChecked(False)
        panel.setFocus()

    def reveal(self, rule: Rule) -> None:
        tables = {
            "customers": self.orders,
            "vehicles": self.fleet,
            "depots": self.depots,
            "traffic": self.traffic,
        }
        tables[RULES[rule].sheet].reveal(RULES[rule].fields)

    def save_layout(self) -> dict[str, QByteArray]:
        self.show_panel(self.map)
        return {"across": self._across.saveState(), "right": self._right.saveState()}

    def restore_layout(self, states: dict[str, QByteArray]) -> None:
        self._across.restoreState(states.get("across", QByteArray()))
        self._right.restoreState(states.get("right", QByteArray()))

    def reset_layout(self) -> None:
        self.show_panel(self.map)
        self._across.setSizes([4000, 6000])
        self._right.setSizes([5000, 5000])

    def _add(self, tabs: Tabs, panels: dict[str, QWidget]) -> None:
        for title, panel in panels.items():
            self.add_panel(tabs, panel, title)

    def _arrange(self) -> None:
        upper, lower = self.top.enlarge.isChecked(), self.bottom.enlarge.isChecked()
        self.map.setVisible(not (upper or lower))
        self.top.setVisible(not lower)
        self.bottom.setVisible(not upper)
        is_low = self.height() < _HEIGHT_FOR_BOTH and not (upper or lower)
        for tabs in (self.top, self.bottom):
            tabs.fold(is_low and tabs is not self._last_used)
        if is_low or self._was_low:
            self._right.setSizes([5000, 5000])
        self._was_low = is_low

    def _use(self, tabs: Tabs) -> None:
        self._last_used = tabs
        self._arrange()

    def _table(self) -> TablePanel:
        """The table in use, or else the orders."""
        widget = QApplication.focusWidget()
        while widget is not None and not isinstance(widget, TablePanel):
            widget = widget.parentWidget()
        if widget is None:
            self.show_panel(self.orders)
        return widget or self.orders

    def _paste(self) -> None:
        in_use = QApplication.focusWidget()
        table = self._table()
        if in_use is None or not table.isAncestorOf(in_use):
            table.view.clearSelection()  # Rows are then added, and no cell is overwritten unseen.
        table.paste()

    def _find(self) -> None:
        box = self._table().filter
        box.setFocus()
        box.selectAll()

    def _count(self) -> None:
        plan, title = self._document.plan, tr("Unserved")
        orders, served, _ = tally(self._document.day, plan)
        count = orders - served if plan else 0
        self.top.setTabText(self.top.indexOf(self.unserved), f"{title} ({count:,})" if count else title)

    def _follow_conditions(self) -> None:
        for panel, condition in self._conditions.items():
            tabs, shown = self.top if self.top.indexOf(panel) >= 0 else self.bottom, condition()
            self.panel_actions[panel].setVisible(shown)
            if shown != tabs.isTabVisible(tabs.indexOf(panel)):
                tabs.setTabVisible(tabs.indexOf(panel), shown)

    def _show_new_day(self) -> None:
        self.top.setCurrentWidget(self.routes)
        self.bottom.setCurrentWidget(self.timeline if self._document.plan else self.orders)
        self._use(self.top if self._document.plan else self.bottom)

    def _show_solve(self) -> None:
        self._use(self.top)
        if self.top.currentWidget() is self.routes:
            self.top.setCurrentWidget(self.convergence)
        if self._document.plan is None:
            self.map.setFocus()
            self.bottom.setCurrentWidget(self.timeline)

    def _show_outcome(self) -> None:
        plan = self._document.plan
        if plan is None or self.top.currentWidget() is not self.convergence:
            return
        if plan.required_left_out:
            self.top.setCurrentWidget(self.unserved)
        elif not self.convergence.comparing:
            self.top.setCurrentWidget(self.routes)


def _split(orientation: Qt.Orientation, *parts: QWidget) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False, handleWidth=1)
    for part in parts:
        splitter.addWidget(part)
    return splitter
