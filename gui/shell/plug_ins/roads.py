"""Keeping the open day and the map in step with the chosen road map."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QPainter

from core.geo.route_lines import RouteLines, places_on, straight_line
from core.io.importing.typed_places import placed_again
from core.model.day import Day
from core.model.errors import LeewayError
from core.model.plan import Route
from core.model.travel import Floats
from core.roads import CREDIT, Progress, days, library
from core.roads.findings import findings, is_from, point_of
from core.roads.placing import remember_move
from gui.drawing.roads import paint_roads
from gui.drawing.viewport import Viewport
from gui.panels.roads.map_dialog import MapDialog
from gui.panels.roads.panel import RoadsPanel
from gui.panels.roads.progress import Cancelled, with_progress
from gui.shell.window import MainWindow
from gui.text import tr, tr_n
from gui.widgets import dialogs
from gui.widgets.parts import action
from gui.widgets.tasks import in_background, wait_for

if TYPE_CHECKING:
    from core.roads.road_map import RoadMap


def install(window: MainWindow) -> None:
    Roads(window)


class Roads(QObject):
    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window, self._document = window, window.document
        self._road_map: RoadMap | None = None
        canvas = window.map.canvas
        self.panel = RoadsPanel(window.document, canvas, canvas.degrees_at, lambda: self.choose_map())
        window.add_panel(self.panel, tr("Roads"))
        self.choose_action = action(window, tr("Road &map…"), lambda: self.choose_map())
        self.use_action = action(window, tr("&Use road times for this day"), self.use_road_times)
        window.add_action("day", self.choose_action)
        window.add_action("day", self.use_action)
        window.files.openers |= dict.fromkeys((".pbf", ".osm"), self.choose_map)
        window.desk.summary.road_map_wanted.connect(self._find_doors)
        window.map.add_layer(self._paint)
        self._document.completers.append(self._complete)
        self._document.changed.connect(self._follow)
        self._document.opened.connect(self._announce)
        self._follow()
        if library.has_map():
            in_background(self, library.chosen_map, lambda _: None)

    def choose_map(self, extract: Path | None = None) -> None:
        if self._document.solving and not self._document.may_edit():
            return
        before = _map_in_use()
        dialog = MapDialog(self._window, self._document.day.place.values())
        if extract:
            QTimer.singleShot(0, dialog, lambda: dialog.prepare(extract))
        try:
            if dialog.ask():
                library.choose(dialog.choice)
        except LeewayError as error:
            dialogs.show_error(self._window, tr("The choice was not saved."), error)
        if dialog.has_new_postcodes and self._document.is_open:
            day = self._document.day
            title = tr("Place orders by their postcodes")
            self._document.edit_day(title, wait_for(self._window, title, lambda: placed_again(day)))
        if _map_in_use() != before and self._document.is_open:
            self._renew(days.without_road_times(self._document.day))

    def use_road_times(self) -> None:
        day = self._document.day
        if days.has_own_table(day) and None is dialogs.choose(
            self._window,
            tr("Replace your travel table with road times?"),
            tr("You can undo this."),
            [tr("Replace")],
        ):
            return
        bare = replace(day, minutes_table=None, km_table=None, road_map="")
        if (renewed := self._complete(bare, None)).road_map:
            self._renew(renewed)
        else:
            self._announce(renewed)

    def _find_doors(self) -> None:
        if self._road_map and is_from(self._document.day, self._road_map):
            self._window.show_panel(self.panel)
        else:
            self.choose_map()

    def _renew(self, day: Day) -> None:
        self._document.edit_day(tr("Change the travel times"), self._complete(day, None))
        self._follow()
        self._announce()

    def _complete(self, day: Day, before: Day | None) -> Day:
        if not (library.has_map() or day.road_map):
            self._road_map = None
            return day

        def work(progress: Progress) -> tuple[Day, "RoadMap | None"]:
            progress(tr("Opening the map"), None)
            return days.keep_up(day, before, progress), library.chosen_map()

        if before is not None and library.has_map():
            try:
                remember_move(day, before)
            except LeewayError as error:
                self._document.notify(str(error), warning=True)
        try:
            day, self._road_map = with_progress(self._window, tr("Placing the day on the road map…"), work)
        except Cancelled:
            return days.without_road_times(day)
        return day

    def _follow(self) -> None:
        document, road_map = self._document, self._road_map
        self.use_action.setEnabled(document.is_open and not document.solving and road_map is not None)
        self.panel.use(road_map)
        in_view = road_map and any(road_map.covers(point_of(place)) for place in document.day.place.values())
        shown = road_map if in_view else None
        route_lines = RouteLines()
        if shown:
            route_lines = RouteLines(
                credit=CREDIT, streets=shown.edge_index.streets, street_names=shown.street_names
            )
        if shown and is_from(document.day, shown):
            route_lines = replace(route_lines, line=_line)
        if route_lines != document.route_lines:
            document.set_route_lines(route_lines)
            self._window.map.redraw()

    def _announce(self, day: Day | None = None) -> None:
        day, notify = day or self._document.day, partial(self._document.notify, warning=True)
        if not self._document.is_open or not day.place:
            return
        if self._road_map is None:
            if problem := library.problem():
                notify(tr(problem))
        elif not day.road_map and not days.has_own_table(day):
            if not days.has_depot_on(day, self._road_map):
                notify(tr("No depot lies on the road map {name}.").format(name=self._road_map.name))
            if any(depot.latitude is None for depot in day.depots):
                self._window.show_panel(self.panel)
        elif is_from(day, self._road_map):
            doubts = ""
            if count := self._count_doubts(day, self._road_map):
                doubts = tr_n("{n} stop needs a look: see Roads.", "{n} stops need a look: see Roads.", count)
                self._window.show_panel(self.panel)
            hint = library.hint()
            if remarks := f"{doubts} {tr(hint)}".strip():
                notify(remarks)
        elif hint := days.saved_for_another_van(day):
            notify(tr(hint))

    def _count_doubts(self, day: Day, road_map: "RoadMap") -> int:
        return len(wait_for(self._window, tr("Checking the addresses…"), lambda: findings(day, road_map)))

    def _paint(self, painter: QPainter, view: Viewport) -> None:
        lines = self._document.route_lines
        if lines.streets:
            paint_roads(painter, view, lines.streets, lines.street_names)


def _map_in_use() -> tuple[library.Choice, bool]:
    """An outdated map is prepared again under its old name."""
    return (chosen := library.choice()), library.is_outdated(chosen.file)


def _line(day: Day, route: Route) -> Floats:
    legs = days.route_line(day, [place.id for place in places_on(day, route)])
    return np.concatenate(legs) if legs else straight_line(day, route)
