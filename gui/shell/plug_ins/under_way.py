"""The day under way in the window: its tab, its menu, and what follows a replanning."""

from PySide6.QtWidgets import QMenu

from gui.document.stages import Step
from gui.panels.hours import HoursPanel
from gui.panels.underway.panel import UnderWayPanel
from gui.panels.underway.reporting import Reporting
from gui.shell.window import MainWindow
from gui.text import tr


def install(window: MainWindow) -> None:
    document = window.document
    reporting = Reporting(window, document, window.solver, window.exports.print_sheets)
    panel = UnderWayPanel(document, reporting)
    window.add_panel(HoursPanel(document, window.editor.settle_hand_moves), tr("Hours"))
    window.add_panel(panel, tr("Under way"))
    menu = QMenu(tr("&Under way"), window)
    for group in (
        (reporting.clock, reporting.done, reporting.not_done),
        (reporting.delay, reporting.breakdown, reporting.rush, reporting.cancel),
        (reporting.plan, reporting.agreed, reporting.print, reporting.told),
    ):
        menu.addActions(group)
        menu.addSeparator()
    window.menuBar().insertMenu(window.menus["view"].menuAction(), menu)
    window.editor.more_actions += [reporting.done, reporting.not_done, reporting.cancel]
    window.main_button.steps |= {
        Step.SET_CLOCK: reporting.clock.trigger,
        Step.PLAN_THE_REST: reporting.plan.trigger,
        Step.HAND_OVER_CHANGES: reporting.print.trigger,
    }
    window.exports.handed_over.connect(reporting.note_handed_over)

    def show_news() -> None:
        if document.day.is_under_way:
            window.show_panel(panel)

    for command in (reporting.clock, reporting.delay, reporting.breakdown, reporting.rush):
        command.triggered.connect(show_news)
    for signal in (document.opened, window.solver.started, window.solver.ended):
        signal.connect(show_news)
