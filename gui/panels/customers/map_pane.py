"""The map of the page, with what can be done to the chosen customer's position."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from core.geo.route_lines import RouteLines
from core.roads import CREDIT, library
from core.store.records import CustomerRecord
from gui.drawing.backdrop import load_backdrop
from gui.panels.customers.customer_map import CustomerMap
from gui.text import tr
from gui.widgets.parts import ElidedLabel, action, column, framed, restyle, row, tool_button
from gui.widgets.tasks import in_background


class MapPane(QWidget):
    def __init__(self, move: Callable[[CustomerRecord], object], look_up: Callable[[], object]) -> None:
        super().__init__()
        self._move, self._customer = move, CustomerRecord()
        self.canvas, self.status = CustomerMap(), ElidedLabel("muted", 2)
        self.place = action(self, tr("Place by clicking"), lambda: None, "", "pin")
        self.place.setCheckable(True)
        self.look_up = action(self, tr("Look the address up again"), look_up, "", "reload")
        zooms = (
            action(self, tr("Zoom in"), lambda: self.canvas.zoom(2), "", "add"),
            action(self, tr("Zoom out"), lambda: self.canvas.zoom(0.5), "", "minus"),
            action(self, tr("Show all that are listed"), self.canvas.fit, "", "fit"),
        )
        buttons = [tool_button(each, with_text=False) for each in (self.look_up, *zooms)]
        bar = row(tool_button(self.place), buttons[0], None, *buttons[1:], margin=4, spacing=0)
        foot = framed(row(self.status, margin=8), "card")
        self.setLayout(layout := column(framed(bar, "strip"), self.canvas, foot, spacing=0))
        layout.setStretchFactor(self.canvas, 1)
        self.place.toggled.connect(self._describe)
        self.canvas.placed.connect(self._put_at)
        self.canvas.placing_cancelled.connect(lambda: self.place.setChecked(False))

    def load_roads(self) -> None:
        def load() -> RouteLines:
            load_backdrop()
            if (road_map := library.chosen_map()) is None:
                return RouteLines()
            streets = road_map.edge_index.streets
            return RouteLines(credit=CREDIT, streets=streets, street_names=road_map.street_names)

        def show(roads: RouteLines) -> None:
            self.canvas.roads = roads
            self.canvas.update()

        in_background(self, load, show)

    def show_customer(self, customer: CustomerRecord | None) -> None:
        before, self._customer = self._customer, customer or CustomerRecord()
        if before.account != self._customer.account:
            self.place.setChecked(False)
        for each in (self.place, self.look_up):
            each.setEnabled(customer is not None)
        self._describe()

    def _describe(self) -> None:
        customer, is_placing = self._customer, self.place.isChecked()
        self.canvas.set_placing(is_placing)
        texts = {
            "": tr("{name} has no position yet."),
            "rough": tr("The position of {name} is rough: it is not the door."),
            "given": tr("{name} is at the position that was given or found."),
            "corrected": tr("The position of {name} was corrected. No import changes it."),
        }
        text = tr("Click the door of {name}. Esc cancels.") if is_placing else texts[customer.precision]
        self.status.setText(
            text.format(name=customer.title) if customer.account else tr("Orange dots are rough.")
        )
        is_doubtful = customer.account and customer.precision in ("", "rough")
        restyle(self.status, "tone", "accent" if is_placing else "warning" if is_doubtful else "")

    def _put_at(self, longitude: float, latitude: float) -> None:
        self.place.setChecked(False)
        self._move(replace(self._customer, longitude=longitude, latitude=latitude, precision="corrected"))
