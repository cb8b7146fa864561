"""The features that add their own panels, actions and kinds of file to the window."""

from collections.abc import Callable

from gui.shell.plug_ins import customers, importing, offers, roads, under_way
from gui.shell.window import MainWindow

PLUG_INS: list[Callable[[MainWindow], None]] = [
    importing.install,
    customers.install,
    offers.install,
    under_way.install,
    roads.install,
]
