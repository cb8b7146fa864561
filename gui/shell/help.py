"""The Help menu."""

from importlib.metadata import PackageNotFoundError, version

from PySide6.QtWidgets import QWidget

from gui.text import tr
from gui.widgets import dialogs


def show_tips(window: QWidget) -> None:
    steps = (
        tr("1. Open the day's orders, and check them on the map. Rules adds breaks, wages and more."),
        tr("2. The blue button always takes the next step. First it plans the day."),
        tr("3. Drag stops on the timeline or the map. Right-click a stop to move or lock it."),
        tr("4. If you give discounts, it shows whom to call, and then finalises the plan."),
        tr("5. It prints a sheet for each driver. Export has pages for their phones, and Excel."),
        tr("6. Once the vans are out, report delays and breakdowns in Under way, and plan the rest."),
        "",
        tr("Ctrl+Z undoes anything, even a solve. The View menu has a shortcut to each panel."),
    )
    dialogs.tell(window, tr("A day with Leeway"), "\n".join(steps))


def show_about(window: QWidget) -> None:
    try:
        title = f"Leeway {version('leeway-planner')}"
    except PackageNotFoundError:
        title = "Leeway"
    lines = (
        tr("Plans routes, and the discounts that buy later windows. It never uses the network."),
        "",
        tr("Coasts and borders: Natural Earth, public domain."),
        tr("Towns and postcodes: GeoNames, CC BY 4.0."),
        tr("British postcodes contain Royal Mail data © Royal Mail copyright and database right."),
        tr("Road maps that you add: © OpenStreetMap contributors, ODbL."),
        tr("Free software under the MIT licence. Built with Qt (LGPL) and CBC (EPL)."),
    )
    dialogs.tell(window, title, "\n".join(lines))
