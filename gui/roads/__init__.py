"""Road maps in the window: choosing one, drawing it, and checking where the stops lie on it."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gui.window import MainWindow


def install(window: "MainWindow") -> None:
    from gui.roads.controller import Roads

    Roads(window)
