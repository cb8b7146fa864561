"""Line icons on a 24-unit grid, in a grey that reads on both themes."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from gui.text import RESOURCES

_PATHS = {
    "open": "M3 19V5h6l2 3h8v3M3 19l3-8h16l-3 8z",
    "save": "M4 4h13l3 3v13H4zM8 4v5h7V4M8 20v-7h8v7",
    "undo": "M8 5 4 9l4 4M4 9h11a5 5 0 0 1 0 10h-5",
    "redo": "m16 5 4 4-4 4M20 9H9a5 5 0 0 0 0 10h5",
    "add": "M12 5v14M5 12h14",
    "minus": "M5 12h14",
    "remove": "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
    "solve": "M7 4.5v15L19 12z",
    "stop": "M6 6h12v12H6z",
    "export": "M12 15V4M8 8l4-4 4 4M4 14v6h16v-6",
    "print": "M7 9V4h10v5M7 17H4V9h16v8h-3M7 14h10v6H7z",
    "clock": "M12 3a9 9 0 1 0 0 18a9 9 0 0 0 0-18zM12 7v5l3 2",
    "settings": "M4 7h9m4 0h3M4 17h3m4 0h9M13 4h4v6h-4zM7 14h4v6H7z",
    "rules": "m4 6 2 2 3-4M13 6h7M4 13l2 2 3-4M13 13h7M5 20h3M13 20h7",
    "break": "M4 7h12v7a5 5 0 0 1-5 5H9a5 5 0 0 1-5-5zM16 9h2a3 3 0 0 1 0 6h-2",
    "reload": "M4 21V10l8-7 8 7v11zM10 21v-6h4v6",
    "phone": "M5 4h4l2 5-2.5 1.5a11 11 0 0 0 5 5L15 13l5 2v4a1 1 0 0 1-1 1C11 20 4 13 4 5a1 1 0 0 1 1-1z",
    "lock": "M5 11h14v9H5zM8 11V8a4 4 0 0 1 8 0v3",
    "pointer": "M6 4v15l4.5-4 6.5-.5z",
    "lasso": "M8 15C1 12 4 4 13 4s10 10 0 12c-3 .4-6-1-6 1s2 2 1 4",
    "pin": "M12 21c-4-5-6.5-8-6.5-11.5a6.5 6.5 0 0 1 13 0C18.5 13 16 16 12 21zM12 9v1",
    "zone": "m4 9 8-5 8 4-2 11-11 1z",
    "fit": "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
    "layers": "m3 9 9-5 9 5-9 5zM3 14.5l9 5 9-5",
    "expand": "M14 4h6v6M20 4l-7 7M10 20H4v-6M4 20l7-7",
    "customers": "M9 4a3.5 3.5 0 1 0 0 7a3.5 3.5 0 0 0 0-7zM2 20c0-7 14-7 14 0M16 5c3 1 3 4 0 5m2 5q4 1 4 5",
    "sheet": "M5 3h10l4 4v14H5zM9 12h6M9 16h6",
}


@cache
def icon(name: str, colour: str = "#748194") -> QIcon:
    return _rendered(
        f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 24 24'><path d='{_PATHS[name]}' fill='none' "
        f"stroke='{colour}' stroke-width='2' stroke-linecap='round' stroke-linejoin='round'/></svg>",
        (12, 16, 18, 36, 72),
    )


@cache
def swatch(colour: str) -> QIcon:
    dot = f"<circle cx='12' cy='12' r='7' fill='{colour}'/>"
    return _rendered(f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 24 24'>{dot}</svg>", (16, 32))


@cache
def app_icon() -> QIcon:
    return _rendered((RESOURCES / "icon.svg").read_text("utf-8"), (16, 32, 64, 256))


def _rendered(svg: str, sizes: tuple[int, ...]) -> QIcon:
    renderer, result = QSvgRenderer(svg.encode()), QIcon()
    for size in sizes:
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            renderer.render(painter)
        result.addPixmap(pixmap)
    return result
