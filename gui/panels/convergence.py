"""The live plot of the best plan's cost and the bound below it, with earlier runs for comparison."""

import math

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QStackedWidget

from core.model.result import Result
from core.notation.phrases import rough_count
from gui.document.document import Document
from gui.document.solving import SolveRunner
from gui.document.status import no_plan_yet
from gui.panels.panel import Panel
from gui.text import tr
from gui.widgets.parts import EmptyState, column, framed, label, named, row
from gui.widgets.plots import legend_above, new_plot, style_plot
from gui.widgets.theme import colours, series_colour

_MOST_RUNS = 4
_MOST_POINTS = 400
_SETTLING = 0.4


class ConvergencePanel(Panel):
    def __init__(self, document: Document, solver: SolveRunner) -> None:
        super().__init__(document)
        self.runs: list[Result] = []
        """The solves of this day, the newest last."""
        self._begun = False
        self.axis = named(QComboBox(), tr("Horizontal axis"))
        self.axis.addItem(tr("By time"), "seconds")
        self.axis.addItem(tr("By iteration"), "iteration")
        self.overlay = QCheckBox(tr("Show earlier runs"))
        self.plot = new_plot()
        self._legend = legend_above(self.plot)
        self.curves = [(self.plot.plot(), self.plot.plot()) for _ in range(_MOST_RUNS)]
        self.phase_end = pg.InfiniteLine(
            label=tr("relaxed phase ends"), labelOpts={"position": 0.08, "anchors": [(0, 0.5)] * 2}
        )
        self.plot.addItem(self.phase_end, ignoreBounds=True)
        self._named: object = None
        self._key = label(role="muted")
        self._pages = QStackedWidget()
        self._empty = EmptyState()
        self._pages.addWidget(self._empty)
        self._pages.addWidget(
            framed(
                column(row(4, self._key, None, self.overlay, self.axis, margin=4), self.plot, spacing=0),
                "card",
            )
        )
        self.setLayout(column(self._pages))
        self.axis.currentIndexChanged.connect(self.invalidate)
        self.overlay.toggled.connect(self.invalidate)
        document.opened.connect(self.runs.clear)
        solver.started.connect(self._begin_run)
        solver.progressed.connect(self._record)

    @property
    def comparing(self) -> bool:
        """The user is looking at several runs, and would not want another tab in their place."""
        return self.isVisible() and self.overlay.isChecked() and len(self.runs) > 1

    def refresh(self) -> None:
        idle = tr("No progress to show"), tr("Plan the day, and watch the cost come down here.")
        self._empty.say(*no_plan_yet(solving=True) if self.document.solving else idle)
        self._pages.setCurrentIndex(bool(self.runs))
        self._key.setText(
            tr("Both lines hold only for these rough positions.")
            if rough_count(self.document.day)
            else tr("When the two lines meet, no cheaper plan exists.")
        )
        self.overlay.setEnabled(len(self.runs) > 1)
        shown = self.runs[::-1] if self.overlay.isChecked() else self.runs[-1:]
        self._name_curves(shown)
        for number, pair in enumerate(self.curves):
            for curve, bound in zip(pair, ("upper", "lower"), strict=True):
                curve.setVisible(number < len(shown))
                if number < len(shown):
                    curve.setData(*self._steps(shown[number], bound))
        self._frame(shown)
        relaxed = [point for run in shown[:1] for point in run.history if point.relaxed]
        self.phase_end.setVisible(bool(relaxed) and not shown[0].history[-1].relaxed)
        if relaxed:
            self.phase_end.setValue(getattr(relaxed[-1], self.axis.currentData()))

    def _frame(self, shown: list[Result]) -> None:
        """A first plan or bound can be so far off that it would flatten all the rest, so it may run off."""
        lines = [curve.getOriginalDataset() for pair in self.curves[: len(shown)] for curve in pair]
        lines = [(x, y) for x, y in lines if x is not None and len(x)]
        if lines:
            settled = np.concatenate([y[x >= x[0] + _SETTLING * (x[-1] - x[0])] for x, y in lines])
            every = np.concatenate([y for _, y in lines])
            room = max(np.ptp(settled), 0.05 * np.abs(settled).max(), 0.5)
            low, high = max(every.min(), settled.min() - room), min(every.max(), settled.max() + room)
            now = max(x[-1] for x, _ in lines)
            self.plot.setRange(xRange=(0, now or 1), yRange=(low - room / 10, high + room / 10), padding=0.01)

    def _begin_run(self) -> None:
        self._begun = True

    def _record(self, result: Result) -> None:
        if not result.history:
            return
        if self._begun:
            self.runs[:] = [*self.runs[1 - _MOST_RUNS :], result]
        elif self.runs:
            self.runs[-1] = result
        self._begun = False
        self.invalidate()

    def _steps(self, run: Result, bound: str) -> tuple[np.ndarray, np.ndarray]:
        """A bound holds until the next is found, and the last one until now."""
        axis = self.axis.currentData()
        known = [(getattr(each, axis), getattr(each, bound)) for each in run.history]
        points = np.array([each for each in known if each[1] is not None and math.isfinite(each[1])]).reshape(
            -1, 2
        )
        if not len(points):
            return np.empty(0), np.empty(0)
        x, y = points[np.unique(np.linspace(0, len(points) - 1, _MOST_POINTS).round().astype(int))].T
        now = max(x[-1], run.seconds if axis == "seconds" else run.iterations)
        return np.append(np.repeat(x, 2)[1:], now), np.repeat(y, 2)

    def _name_curves(self, shown: list[Result]) -> None:
        scheme, methods = colours(), [run.method for run in shown]
        if self._named == (wanted := (scheme, methods, self.axis.currentIndex())):
            return
        self._named = wanted
        style_plot(self.plot)
        self.plot.setLabel("bottom", (tr("seconds"), tr("iteration"))[self.axis.currentIndex()])
        self.phase_end.setPen(pg.mkPen(scheme.muted, style=Qt.PenStyle.DotLine))
        self.phase_end.label.setColor(scheme.muted)
        self._legend.clear()
        self._legend.setLabelTextColor(scheme.text)
        for number, (method, (upper, lower)) in enumerate(zip(methods, self.curves, strict=False)):
            upper.setPen(pg.mkPen(series_colour(number), width=2))
            lower.setPen(pg.mkPen(series_colour(number), width=2, style=Qt.PenStyle.DashLine))
            if number == 0:
                self._legend.addItem(upper, tr("Best plan") + (f" ({method})" if len(shown) > 1 else ""))
                self._legend.addItem(lower, tr("No plan costs less"))
            else:
                self._legend.addItem(upper, tr("Earlier: {method}").format(method=method))
