"""The one button that takes the day a step further, and the trail that shows how far it has come."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetrics, QMouseEvent
from PySide6.QtWidgets import QToolButton, QWidget

from gui.document.document import Document
from gui.document.solving import SolveRunner
from gui.document.stages import Stage, Step, is_settled, where_things_stand
from gui.text import tip, tr
from gui.widgets import theme
from gui.widgets.icons import icon
from gui.widgets.parts import action, named
from gui.widgets.trail import Trail

_STAGES = {
    Stage.ORDERS_IN: tr("Orders in"),
    Stage.PLANNED: tr("Planned"),
    Stage.OFFERS_OUT: tr("Offers out"),
    Stage.FINAL: tr("Final"),
    Stage.UNDER_WAY: tr("Under way"),
}
_STEPS = {
    Step.PLAN: ("solve", tr("Plan the day"), tr("Find the cheapest routes.")),
    Step.STOP: ("stop", tr("Stop"), tr("Keep the best plan so far.")),
    Step.PLAN_AGAIN: ("solve", tr("Plan again"), tr("Bring the plan up to date with the day.")),
    Step.OFFER: ("phone", tr("Make the offers"), tr("See whom to ask for a wider window.")),
    Step.FINALISE: ("lock", tr("Finalise"), tr("Plan with the accepted offers only.")),
    Step.HAND_OVER: ("print", tr("Print the sheets"), tr("Give each driver a route and a loading list.")),
    Step.SET_CLOCK: ("clock", tr("Set the clock"), tr("Say what time it is, and mark the stops up to then.")),
    Step.PLAN_THE_REST: ("solve", tr("Plan the rest"), tr("Plan from now on, and change as little as pays.")),
    Step.HAND_OVER_CHANGES: ("print", tr("Print changes"), tr("Print the sheets that have changed.")),
}
_ICON_AND_MARGINS = 62


class MainButton(QToolButton):
    def __init__(self, window: QWidget, document: Document, solver: SolveRunner) -> None:
        super().__init__()
        self._document, self._solver, self._step = document, solver, Step.PLAN
        self.steps: dict[Step, Callable[[], object]] = {
            Step.PLAN: solver.start,
            Step.STOP: solver.stop,
            Step.PLAN_AGAIN: self._plan_again,
        }
        """What each step does. The plug-ins add theirs."""
        self.trail = named(Trail(), tr("How far the day has come"))
        self.command = action(window, "", lambda: self.steps[self._step](), "Ctrl+Return")
        window.addAction(self.command)
        self.setDefaultAction(self.command)
        self.setProperty("role", "primary")
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.ensurePolished()
        (bold := self.font()).setWeight(QFont.Weight.DemiBold)  # As the toolbar will style it.
        widest = max(QFontMetrics(bold).horizontalAdvance(title) for _, title, _ in _STEPS.values())
        self.setMinimumWidth(widest + _ICON_AND_MARGINS)
        document.changed.connect(self._follow)
        theme.current.changed.connect(self._follow)
        self._follow()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The second click would take the next step too."""

    def _plan_again(self) -> None:
        settled = is_settled(self._document.draft)
        self._solver.start(steady=settled, offers=self._solver.options.offers and not settled)

    def _follow(self) -> None:
        document, day, colours = self._document, self._document.day, theme.colours()
        if document.solving:
            self._step = Step.STOP
        else:
            stage, self._step = where_things_stand(document.draft)
            shown = [each for each in Stage if each is not Stage.OFFERS_OUT or day.settings.gives_discounts]
            self.trail.show_stage([_STAGES[each] for each in shown], _STAGES[stage])
        picture, title, meaning = _STEPS[self._step]
        ready = bool(day.customers and day.fleet)
        self.command.setText(title)
        self.command.setToolTip(tip(f"{meaning} (Ctrl+Enter)"))
        self.command.setIcon(icon(picture, colours.on_accent if ready else colours.muted))
        self.command.setEnabled(ready)
