"""`leeway selftest`: a dispatcher's morning through the real window, to show that this install works."""

import argparse
import os
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import psutil

from core import samples
from core.cli.console import ExitStatus, say, show
from core.io.formats import read_grids
from core.model.errors import LeewayError

if TYPE_CHECKING:
    from gui.shell.window import MainWindow

_SOLVE_SECONDS = 60
_PATIENCE_SECONDS = 300
_STREET = """<osm version="0.6"><node id="1" lat="50" lon="4"/><node id="2" lat="50.01" lon="4"/><way id="1">
<nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/><tag k="name" v="Mill Street"/></way></osm>"""


class SelfTestError(LeewayError):
    def __init__(self, problem: str) -> None:
        super().__init__(f"The self-test failed: {problem}")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "It works in a temporary folder, and touches none of your files or settings."


def run(arguments: argparse.Namespace) -> int:
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"} & os.environ.keys():
        say("There is no screen, so the window is drawn in memory.")
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory(prefix="leeway-selftest-", ignore_cleanup_errors=True) as folder:
        os.environ["LEEWAY_HOME"] = folder
        with _window() as window:
            _passed("The window is open")
            window.files.open_sample(samples.SMALL)
            _solve(window, "bdd")
            _solve(window, "milp")
            _export(window, Path(folder))
        _route(Path(folder))
        _dial()
    show("The self-test passed.")
    return ExitStatus.DONE


@contextmanager
def _window() -> Iterator["MainWindow"]:
    """A question that the window asks, or a fault in one of its slots, fails the test."""
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QMessageBox

    from gui.shell.app import create_application, create_window

    def dismiss_questions() -> None:
        if isinstance(box := app.activeModalWidget(), QMessageBox):
            faults.append(SelfTestError(f"the window said: {box.text()}"))
            box.close()

    faults: list[BaseException] = []
    app, window = create_application(["leeway"]), create_window()
    usual_hook, sys.excepthook = sys.excepthook, lambda _, fault, __: faults.append(fault)
    watch = QTimer(window)
    watch.timeout.connect(dismiss_questions)
    watch.start(100)
    try:
        app.processEvents()
        window.begin([])
        yield window
    finally:
        window.solver.finish()
        window.document.history.setClean()
        window.close()
        sys.excepthook = usual_hook
        if faults:
            raise faults[0]


def _solve(window: "MainWindow", method: str) -> None:
    from PySide6.QtCore import QEventLoop, QTimer

    solver, deadline = window.solver, time.monotonic() + _PATIENCE_SECONDS
    solver.start(method=method, time_limit=_SOLVE_SECONDS)
    planned = method != "bdd"
    while solver.running:
        _require(time.monotonic() < deadline, f"{method} did not end.")
        pause = QEventLoop()
        QTimer.singleShot(20, pause.quit)
        pause.exec()
        if not planned and (planned := window.document.plan is not None):
            _passed("The first plan is shown")
    result = solver.latest
    if result is None or result.plan is None or result.ending == "crashed":
        raise SelfTestError(f"{method} gave no plan. {result.message if result else ''}")
    _require(not result.plan.unserved, f"{method} left orders out.")
    _require(not window.document.draft.violations, f"the plan of {method} breaks a rule.")
    # Only the method itself can prove a bound. A plan alone might be the one that it started from.
    _require(result.lower_bound is not None, f"{method} proved no bound.")
    _passed(f"Solved by {method}: cost {result.cost:,.2f}, bound {result.lower_bound:,.2f}")


def _export(window: "MainWindow", folder: Path) -> None:
    path, plan = folder / "plan.xlsx", window.document.plan
    if plan is None or not window.exports.workbook(path):
        raise SelfTestError("nothing was exported.")
    headers, *rows = next(grid.rows.values() for grid in read_grids(path) if grid.sheet == "Routes")
    exported = [(row[headers.index("vehicle")], row[headers.index("customer")]) for row in rows]
    planned = [(route.vehicle, stop.customer) for route in plan.routes for stop in route.stops]
    _require([row for row in exported if row in planned] == planned, "the export differs from the plan.")
    _passed(f"Exported {len(planned)} stops, and read them back")


def _route(folder: Path) -> None:
    from core.roads import library

    (extract := folder / "Łódź.osm").write_text(_STREET, "utf-8")
    road_map = library.open_map(library.add_extract(extract))
    street = road_map.addresses.find("Mill Street")
    km = road_map.tables([(4.0, 50.0), (4.0, 50.01)])[1][0, 1]
    _require(bool(street) and abs(km - 1.112) < 0.01, "the road map gives wrong answers.")
    _passed("Prepared a road map, and found a way on it")


def _dial() -> None:
    """Each country's numbering plan is a module that is imported by name, which a bundle could lack."""
    from core.io.export.phone_numbers import call_links

    _require(
        [*call_links("+32 (0)16 12 34 56").values()] == ["tel:+3216123456"], "a phone number is misread."
    )


def _require(condition: bool, problem: str) -> None:
    if not condition:
        raise SelfTestError(problem)


def _passed(what: str) -> None:
    show(f"{time.time() - psutil.Process().create_time():5.1f} s  {what}")
