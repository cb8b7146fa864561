"""What if: the open day planned for several values of one parameter, and plotted."""

import math
import threading
from concurrent.futures import Future, wait
from dataclasses import replace

import pyqtgraph as pg
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QComboBox, QDialog, QHeaderView, QLineEdit, QProgressBar, QSpinBox, QWidget

from core.io.export.sweep_table import CHARTED, COLUMNS, figures_of, headers, sweep_rows, write_sweep
from core.model.errors import InputError, LeewayError, OutputError
from core.offers.sweep import SECONDS_PER_VALUE, SweepPoint, check_values, read_values, usual_values
from core.offers.sweeping import sweep
from core.solve.options import Options
from gui.document.document import Document
from gui.panels.offers.answering import refuse_own_workbook
from gui.text import tr
from gui.widgets import dialogs
from gui.widgets.keyed_list import KeyedList
from gui.widgets.parts import ElidedLabel, button, column, label, row
from gui.widgets.plots import new_plot
from gui.widgets.tasks import in_background, wait_for
from gui.widgets.theme import series_colour


class WhatIfDialog(QDialog):
    """It works on copies of the day, and changes nothing."""

    def __init__(self, parent: QWidget, document: Document, options: Options) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("What if"))
        self._document, self._options = document, options
        self.points: list[SweepPoint] = []
        self._swept = ""
        self._job: Future[str] | None = None
        self._stopping = threading.Event()
        self._timer = QTimer(self, interval=200)
        self._timer.timeout.connect(self._show_new_points)
        self.parameter, self.values = QComboBox(), QLineEdit()
        self.parameter.addItem(tr("the longest extension, in minutes"), "max-extension")
        self.parameter.addItem(tr("the customers' rates, times"), "rates")
        self.parameter.addItem(tr("the number of vehicles"), "fleet")
        self.seconds = QSpinBox(minimum=1, maximum=3600, value=SECONDS_PER_VALUE, suffix=tr(" s each"))
        self.run, self.export = (
            button(tr("Run"), self._run_or_stop, primary=True),
            button(tr("Export…"), self._export),
        )
        self.progress, self.status = QProgressBar(textVisible=False), ElidedLabel("muted")
        self.table = KeyedList(headers(document.day, "fleet"), figures=range(len(COLUMNS) + 1))
        self.plots = {name: new_plot() for name in CHARTED}
        self._lay_out()
        self.parameter.currentIndexChanged.connect(self._propose_values)
        self._propose_values()
        self._enable()

    @property
    def running(self) -> bool:
        return self._job is not None

    def done(self, result: int) -> None:
        self._stopping.set()
        if self._job:
            wait([self._job])
        super().done(result)

    def _lay_out(self) -> None:
        self.table.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        self.progress.setProperty("role", "thin")
        self.progress.setFixedHeight(4)
        self.values.setAccessibleName(tr("Values"))
        self.seconds.setAccessibleName(tr("Time limit"))
        footer = row(self.status, self.export, button(tr("Close"), self.reject))
        footer.setStretch(0, 1)
        layout = column(
            row(label(tr("Vary")), self.parameter, self.values, self.seconds, self.run),
            self.progress,
            row(*self.plots.values()),
            self.table,
            footer,
            margin=14,
        )
        layout.setStretch(2, 3)
        layout.setStretch(3, 2)
        self.setLayout(layout)
        self.run.setDefault(True)
        self.resize(960, 580)

    def _propose_values(self) -> None:
        values = usual_values(self._document.day, self.parameter.currentData())
        self.values.setText("  ".join(f"{value:g}" for value in values))
        if not self.points:
            self._swept = self.parameter.currentData()
            self._draw()

    def _run_or_stop(self) -> None:
        if self.running:
            self._stopping.set()
            return
        day, parameter = self._document.day, self.parameter.currentData()
        try:
            values = read_values(parameter, self.values.text())
            check_values(parameter, values)
        except InputError as error:
            dialogs.show_error(self, tr("These values cannot be tried."), error)
            return
        options = replace(self._options, time_limit=self.seconds.value())
        self.points, self._swept = [], parameter
        points, stopping = self.points, self._stopping
        stopping.clear()

        def work() -> str:
            try:
                for point in sweep(day, parameter, values, options, stopping.is_set):
                    points.append(point)
            except LeewayError as error:
                return str(error)
            return ""

        self.progress.setRange(0, len(values))
        self._job = in_background(self, work, self._finish)
        self._timer.start()
        self._draw()

    def _finish(self, fault: str) -> None:
        self._timer.stop()
        self._job = None
        self._draw()
        if fault:
            dialogs.tell(self, tr("Not every value was tried."), fault)

    def _show_new_points(self) -> None:
        if len(self.points) != self.table.topLevelItemCount():
            self._draw()

    def _draw(self) -> None:
        day = self._document.day
        points, titles = sorted(self.points, key=lambda point: point.value), headers(day, self._swept)
        self.table.setHeaderLabels([tr(title) for title in titles])
        self.table.fill(
            (str(number), [cell.text for cell in row]) for number, row in enumerate(sweep_rows(day, points))
        )
        for number, (name, plot) in enumerate(self.plots.items()):
            share, colour = COLUMNS[name] == "share", series_colour(number)
            figures = (figures_of(day, point).get(name) for point in points)
            heights = [math.nan if each is None else each * (100 if share else 1) for each in figures]
            plot.clear()
            plot.setLabels(bottom=tr(titles[0]), left=f"{tr(name)}, %" if share else tr(name))
            # A cost that leaves required orders out does not compare with the others.
            brushes = [None if point.result.status == "incomplete" else colour for point in points]
            if not all(map(math.isnan, heights)):
                values, pen = [point.value for point in points], pg.mkPen(colour, width=2)
                plot.plot(values, heights, pen=pen, connect="finite")
                plot.addItem(
                    pg.ScatterPlotItem(values, heights, size=8, pen=pen, brush=list(map(pg.mkBrush, brushes)))
                )
        self.progress.setValue(len(points) if self.running else 0)
        self._enable()

    def _enable(self) -> None:
        for each in (self.parameter, self.values, self.seconds):
            each.setEnabled(not self.running)
        self.run.setText(tr("Stop") if self.running else tr("Run"))
        self.export.setEnabled(bool(self.points) and not self.running)
        if self.running:
            counts = tr("Planning… {done} of {all} values are done.")
            self.status.setText(counts.format(done=len(self.points), all=self.progress.maximum()))
        elif any(point.result.status == "incomplete" for point in self.points):
            self.status.setText(
                tr("A hollow point leaves required orders out, so its cost does not compare.")
            )
        else:
            self.status.setText(tr("Savings are against a plan with no new offers. Your day is not changed."))

    def _export(self) -> None:
        document, kinds = self._document, tr("Excel workbook (*.xlsx)")
        path = dialogs.save_path(self, tr("Export the results"), f"{document.name} what if.xlsx", kinds)
        if path is None:
            return
        day, swept, points = document.day, self._swept, self.points
        try:
            refuse_own_workbook(document, path)
            wait_for(self, tr("Writing the results…"), lambda: write_sweep(day, swept, points, path))
        except OutputError as error:
            dialogs.show_error(self, tr("The results were not exported."), error)
        else:
            self.status.setText(tr("The results are in {file}.").format(file=path.name))
