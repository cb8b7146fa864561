"""The features that add their own panels, actions and kinds of file to the window."""

from collections.abc import Callable

from gui import importing, offers, roads
from gui.window import MainWindow

PLUG_INS: list[Callable[[MainWindow], None]] = [importing.install, offers.install, roads.install]
