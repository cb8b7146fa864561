"""The mapping dialog: what each sheet holds, and what each of its columns is."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QTabBar, QWidget

from core.io.importing.importer import Importer
from core.io.importing.list_layout import CUSTOMER_TABLE
from core.io.importing.sources import RECOGNISED, Source
from core.notation.columns import CUSTOMERS, Layout
from gui.importing.column_table import ColumnTable
from gui.text import menu_text, tr
from gui.widgets.dialogs import FormDialog
from gui.widgets.parts import ElidedLabel, label, row


def contents_in_words(layout: Layout | None) -> str:
    names = {
        "Customers": tr("Orders"),
        CUSTOMER_TABLE.name: tr("Customer list"),
        "Vehicles": tr("Vehicles"),
        "Depots": tr("Depots"),
        "Barred": tr("Vehicles barred from customers"),
        "Curves": tr("Curves"),
        "Traffic": tr("Traffic"),
        "Settings": tr("Settings"),
    }
    return names.get(layout.name, layout.name) if layout else tr("Nothing to import")


class ColumnsDialog(FormDialog):
    def __init__(self, parent: QWidget, importer: Importer) -> None:
        super().__init__(parent, tr("Confirm the columns"))
        self._importer = importer
        self._sources = sorted(
            importer.gathered.sources, key=lambda each: (each.is_ours, each.layout is None)
        )
        self._layouts = list(
            dict.fromkeys(
                [CUSTOMERS, CUSTOMER_TABLE, *RECOGNISED, *(each.layout for each in self._sources), None]
            )
        )
        self.sheets = QTabBar(expanding=False, drawBase=False, elideMode=Qt.TextElideMode.ElideMiddle)
        for source in self._sources:
            is_alone = [each.grid.file for each in self._sources].count(source.grid.file) == 1
            self.sheets.addTab(menu_text(source.grid.file if is_alone else source.grid.title))
        self.holds = QComboBox()
        self.holds.setAccessibleName(tr("This sheet holds"))
        self.holds.addItems([contents_in_words(layout) for layout in self._layouts])
        self.table = ColumnTable(importer)
        self.unused, self.obstacle = label(role="warning", wrap=True), ElidedLabel("danger")
        self.must_finish = QCheckBox(
            tr("A delivery must be finished by the end of its window, not just begun")
        )
        self.must_finish.setChecked(importer.settings().finish_in_window)
        self.must_finish.toggled.connect(self._set_must_finish)
        self.sheets.currentChanged.connect(self._show_sheet)
        self.holds.activated.connect(self._set_contents)
        self.table.remapped.connect(self._take_stock)
        self.ok.setText(tr("Continue"))
        advice = tr("Check how each column is read. Next time, a file with these headers just opens.")
        self.lay_out(
            label(advice, wrap=True),
            self.sheets,
            row(label(tr("This sheet holds")), self.holds, None),
            self.table,
            self.unused,
            self.must_finish,
            self.obstacle,
        )
        self.must_finish.setHidden(importer.is_for_list)
        self.resize(self.screen().availableSize().boundedTo(self.size().expandedTo(self.table.sizeHint())))
        self._show_sheet()

    @property
    def source(self) -> Source:
        return self._sources[self.sheets.currentIndex()]

    def _show_sheet(self) -> None:
        self.holds.setCurrentIndex(self._layouts.index(self.source.layout))
        self.table.show_source(self.source)
        self._take_stock()

    def _set_contents(self, number: int) -> None:
        self.source.take_as(self._layouts[number])
        self._show_sheet()

    def _set_must_finish(self, on: bool) -> None:
        self._importer.finish_in_window = on

    def _take_stock(self) -> None:
        names = ", ".join(self.table.unused)
        self.unused.setText(
            tr("Not used: {columns}").format(columns=names[:400]) if self.table.unused else ""
        )
        obstacle = self._obstacle()
        self.obstacle.setText(obstacle)
        self.obstacle.setVisible(bool(obstacle))
        self.ok.setEnabled(not obstacle)

    def _obstacle(self) -> str:
        gathered, is_for_list = self._importer.gathered, self._importer.is_for_list
        if is_for_list and not (gathered.holding(CUSTOMER_TABLE) or gathered.exported.customers):
            return tr("Say which sheet holds the customer list.")
        if not is_for_list and not gathered.holding(CUSTOMERS):
            return tr("Say which sheet holds the orders.")
        for column, _ in self._importer.doubts():
            return tr("“{column}” can be read in two ways. Say how it is written.").format(
                column=column.header
            )
        return ""
