"""Plays the guide's day in the real window, and takes its pictures: python -m docs.make_images"""

import os
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from core.offers.answers import open_offers
from core.samples import WORKING
from gui.editing.rules_form import RulesDialog
from gui.panels.hours import HoursPanel
from gui.panels.offers.panel import OffersPanel
from gui.shell.app import create_application, create_window
from gui.shell.window import MainWindow
from gui.widgets.theme import apply_theme
from tests.gui.driving import Replies, choose, hold_and_move, press

ORDERS, IMAGES = Path(__file__).with_name("bakery.csv"), Path(__file__).with_name("images")
BUSINESS = {
    "count": "4",
    "capacity trays": "120",
    "shift start": "06:00",
    "shift end": "16:00",
    "currency": "GBP",
}


def wait(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def take(widget: QWidget, name: str) -> None:
    wait(400)
    widget.grab().save(str(IMAGES / f"{name}.png"), quality=0)


def form(name: str, fill: Callable[[Any], object] = bool) -> Callable[[Any], None]:
    def answer(dialog: Any) -> None:
        fill(dialog)
        take(dialog, name)
        QTimer.singleShot(0, dialog, dialog.accept)

    return answer


def go_on(window: MainWindow) -> None:
    window.main_button.click()
    while window.solver.running:
        wait(100)


def open_the_orders(window: MainWindow, replies: Replies) -> None:
    def describe(dialog: Any) -> None:
        dialog.depot.setText("51.3469, -2.2510")
        for name, text in BUSINESS.items():
            dialog.fields[name].setText(text)

    replies.then(form("columns"))
    replies.then(form("business", describe))
    window.files.open([ORDERS])


def plan(window: MainWindow) -> None:
    go_on(window)
    wait(5000)  # The offers are being ranked.
    take(window, "window")

    view, (first, second, *_) = window.desk.timeline.view, window.document.draft.sequences.values()
    hold_and_move(view.viewport(), view.position_of(first[1]), view.position_of(second[2]) + QPoint(12, 0))
    take(window, "moving")
    QTest.keyClick(view.viewport(), Qt.Key.Key_Escape)
    QTest.mouseRelease(view.viewport(), Qt.MouseButton.LeftButton)
    window.document.selection.select([])


def call_the_customers(window: MainWindow) -> None:
    document, offers = window.document, window.findChildren(OffersPanel)[0]
    go_on(window)
    while waiting := open_offers(document.day, document.plan, document.advice):
        document.selection.select(list(waiting)[:1])
        offers.accept.trigger()
        wait(3000)
    document.selection.select([])
    if window.main_button.text() == "Finalise":
        go_on(window)


def print_the_sheets(window: MainWindow, replies: Replies, scratch: Path) -> None:
    def name_drivers(dialog: Any) -> None:
        for field, name in zip(dialog.drivers.values(), ("Asha", "Ben", "Cara", "Dev"), strict=False):
            field.setText(name)

    replies.then(form("drivers", name_drivers))
    replies.pick(sheets := scratch / "sheets.pdf")
    window.exports.save_sheets()
    subprocess.run(["pdftoppm", "-r", "80", "-singlefile", "-png", sheets, IMAGES / "sheet"], check=True)


def break_down(window: MainWindow, replies: Replies) -> None:
    def report(dialog: Any) -> None:
        dialog.vehicle.setCurrentIndex(1)
        dialog.fields["now"].setText("11:00")

    replies.then(form("breakdown", report))
    choose(window, "A vehicle has broken down…")
    go_on(window)
    take(window, "under-way")


def show_a_working_day(window: MainWindow) -> None:
    window.document.history.setClean()
    window.files.open_sample(WORKING)
    go_on(window)
    window.show_panel(window.desk.timeline)
    take(window.desk.bottom, "timeline")
    (rules := RulesDialog(window, window.document)).show()
    take(rules, "rules")
    rules.reject()
    window.show_panel(hours := window.findChildren(HoursPanel)[0])
    wait(400)
    hours.even_out.click()
    take(window.desk.top, "hours")


def show_the_customers(window: MainWindow) -> None:
    choose(window, "Customers")
    press(window, "Add the day's customers")
    take(window, "customers")
    window.leave_page()


def main(scratch: Path) -> None:
    os.environ["LEEWAY_HOME"] = str(scratch)
    _, window, replies = create_application(), create_window(), Replies()
    apply_theme("light")
    window.resize(1366, 740)
    window.solver.prepare()
    window.solver.options = replace(window.solver.options, time_limit=30)
    open_the_orders(window, replies)
    show_the_customers(window)
    plan(window)
    call_the_customers(window)
    print_the_sheets(window, replies, scratch)
    break_down(window, replies)
    show_a_working_day(window)
    window.document.history.setClean()
    window.close()
    assert not replies.unexpected, replies.unexpected


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
