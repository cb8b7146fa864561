"""The Under way tab: the clock, the customers to call, and what has changed for whom."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QMenu, QPushButton, QStackedWidget

from core.io.export.itinerary import heading_of
from core.model.day import Day
from core.model.plan import Plan
from core.model.underway import changes
from core.model.units import clock
from core.offers.lateness import late_stops, served_late, what_to_offer
from gui.document.document import Document
from gui.document.status import no_plan_yet
from gui.panels.panel import Panel
from gui.panels.underway.reporting import Reporting
from gui.text import title_of, tr, tr_n
from gui.widgets.keyed_list import KeyedList
from gui.widgets.parts import ElidedLabel, EmptyState, column, framed, label, push_button, row
from gui.widgets.theme import colours

_LATE, _DRIVER, _CUSTOMER = "late ", "driver ", "customer "
_PHONE, _NEWS = 2, 3


class UnderWayPanel(Panel):
    def __init__(self, document: Document, reporting: Reporting) -> None:
        super().__init__(document)
        self.standing, self.empty = ElidedLabel(), EmptyState()
        self.table = KeyedList(["", tr("Who"), tr("Phone"), tr("What to say")], wide=_NEWS)
        self.table.setAccessibleName(tr("Late stops and changes"))
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.table.addActions([reporting.agreed, reporting.done, reporting.cancel])
        self.table.itemSelectionChanged.connect(self._share_selection)
        self.in_full = label(role="muted", wrap=True)
        """The selected row's words, for which a narrow table has no room."""
        self.in_full.setContentsMargins(6, 4, 6, 0)
        report, menu = QPushButton(tr("Report") + "  "), QMenu(self)
        menu.addActions([reporting.delay, reporting.breakdown, reporting.rush])
        menu.addSeparator()
        menu.addActions([reporting.done, reporting.not_done, reporting.cancel])
        report.setMenu(menu)
        top = row(push_button(reporting.clock), report, 4, self.standing, margin=6)
        top.setStretchFactor(self.standing, 1)
        bottom = row(
            push_button(reporting.agreed), None, *map(push_button, (reporting.told, reporting.print))
        )
        bottom.setContentsMargins(6, 4, 6, 6)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.empty)
        self._pages.addWidget(framed(column(self.table, self.in_full, bottom, spacing=0)))
        self.setLayout(column(framed(top, "strip"), self._pages, spacing=0))

    def refresh(self) -> None:
        day, plan = self.document.day, self.document.plan
        self.table.fill(_rows(day, plan) if plan else ())
        self.table.setColumnHidden(_PHONE, not any(item.text(_PHONE) for item in self.table.rows.values()))
        for key, item in self.table.rows.items():
            if key.startswith(_LATE):
                item.setForeground(0, QColor(colours().danger))
        self._spell_out()
        self._pages.setCurrentIndex(bool(self.table.rows))
        late = len(served_late(day, plan))
        self.standing.setText(_standing(day, len(self.document.draft.position), late))
        if plan is None:
            self.empty.say(*no_plan_yet(self.document.solving))
        elif day.is_under_way:
            were_late = tr_n("{n} stop was served late.", "{n} stops were served late.", late) if late else ""
            ahead = tr("No stop that is still to do will be late, and no route has changed.")
            self.empty.say(tr("All as the drivers know it"), f"{were_late} {ahead}".strip())
        else:
            advice = tr("Once they are out, set the clock, or report a delay, a breakdown or a rush order.")
            self.empty.say(tr("The vehicles have not left"), advice)

    def _spell_out(self) -> None:
        chosen = self.table.selectedItems()
        self.in_full.setText(chosen[0].text(_NEWS) if chosen else "")
        self.in_full.setVisible(bool(chosen))

    def _share_selection(self) -> None:
        self._spell_out()
        kinds = [(kind + " ", who) for kind, _, who in (key.partition(" ") for key in self.table.selected)]
        customers = [who for kind, who in kinds if kind != _DRIVER and who in self.document.day.customer]
        vehicle = next((who for kind, who in kinds if kind == _DRIVER), None)
        self.document.selection.select(customers, None if customers else vehicle)


def _standing(day: Day, stops: int, late: int) -> str:
    if day.now is None:
        return ""
    done = tr_n("{done} of {n} stop done", "{done} of {n} stops done", stops).format(
        done=f"{len(day.done):,}"
    )
    assumed = tr_n("{n} with no report", "{n} with no report", len(day.assumed)) if day.assumed else ""
    were_late = tr_n("{n} served late", "{n} served late", late) if late else ""
    return " · ".join(filter(None, (clock(day.now), done, were_late, assumed)))


def _rows(day: Day, plan: Plan) -> Iterator[tuple[str, list[str]]]:
    def who(customer: str) -> list[str]:
        order = day.customer.get(customer)
        return [title_of(order)[:30], order.phone[:24]] if order else [customer[:30], ""]

    late = late_stops(day, plan)
    for each in late:
        title, news = tr("{minutes} min late").format(minutes=each.minutes), what_to_offer(day, each)
        yield _LATE + each.customer, [title, *who(each.customer), tr(news)]
    for route in changes.driver_changes(day, plan):
        news = changes.driver_change_in_words(day, route)
        yield _DRIVER + route.vehicle, [tr("Driver"), heading_of(day, route.vehicle)[:30], "", tr(news)]
    for stop in changes.customer_changes(day, plan):
        news = changes.customer_change_in_words(day, stop)
        yield _CUSTOMER + stop.customer, [tr("Customer"), *who(stop.customer), tr(news)]
