"""The main window. It wires the parts together, and does nothing else."""

from pathlib import Path

from PySide6.QtCore import QByteArray, Signal
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

from gui import preferences
from gui.document.autosave import Autosave
from gui.document.document import Document
from gui.document.solving import SolveRunner
from gui.document.stages import Step
from gui.editing.plan_editor import PlanEditor
from gui.shell.desk import Desk
from gui.shell.exports import Exports
from gui.shell.files import Files
from gui.shell.main_button import MainButton
from gui.shell.menus import MenuName, Menus, Needs
from gui.shell.start_page import StartPage
from gui.shell.status_bar import StatusBar
from gui.shell.toolbar import Toolbar
from gui.text import tr
from gui.widgets import dialogs


class MainWindow(QMainWindow):
    closing = Signal()
    """Background work must end now."""
    closed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.document = Document(self)
        self.solver = SolveRunner(self.document)
        self.editor = PlanEditor(self, self.document)
        self.solver.may_start = self.editor.settle_hand_moves
        self.files = Files(self, self.document, self.solver)
        self.exports = Exports(self, self.document)
        self.autosave = Autosave(self, self.document)
        self.start_page = StartPage(self.files)
        self.desk = Desk(self.editor, self.solver)
        self.map = self.desk.map
        self.menus = Menus(self.menuBar(), self.document)
        self.main_button = MainButton(self, self.document, self.solver)
        self.main_button.steps[Step.HAND_OVER] = self.exports.print_sheets
        self.toolbar = Toolbar(self.main_button.trail)
        self.addToolBar(self.toolbar)
        self.setStatusBar(StatusBar(self.document, self.solver))
        self._pages = QStackedWidget()
        self._page_in_front: QWidget | None = None
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.desk)
        self.setCentralWidget(self._pages)
        self.setAcceptDrops(True)
        self.document.changed.connect(self._follow_document)
        self.document.history.cleanChanged.connect(self._follow_document)
        for day_wants_seeing in (self.document.opened, self.document.history_moved, self.solver.started):
            day_wants_seeing.connect(self.leave_page)
        self.solver.failed.connect(lambda text: dialogs.tell(self, tr("The solver could not finish."), text))
        self.closing.connect(self.desk.summary.forgone.shut_down)
        self._restore_layout()
        self._follow_document()

    def add_action(self, menu: MenuName, action: QAction, needs: Needs = "") -> None:
        self.menus.plug_in(menu, action, needs)

    def add_panel(self, panel: QWidget, title: str) -> None:
        self.add_action("view", self.desk.add_panel(self.desk.top, panel, title), "open")

    def show_panel(self, panel: QWidget) -> None:
        self.leave_page()
        self.desk.show_panel(panel)

    def show_page(self, page: QWidget) -> None:
        """In place of the day or the start page, until `leave_page`."""
        if self._pages.indexOf(page) < 0:
            self._pages.addWidget(page)
            for each in self.desk.panel_actions.values():
                each.triggered.connect(self.leave_page)
        self._page_in_front = page
        self._follow_document()

    def leave_page(self) -> None:
        if self._page_in_front:
            self._page_in_front = None
            self._follow_document()

    def begin(self, paths: list[Path]) -> None:
        """What follows once the window is on the screen."""
        self.solver.prepare()
        if not self.autosave.offer_recovery() and paths:
            self.files.open(paths)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        self.files.open_soon(
            [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        )

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.files.may_close())
        if event.isAccepted():
            states = {"window": self.saveGeometry(), **self.desk.save_layout()}
            preferences.update(layout={name: bytes(state.data()).hex() for name, state in states.items()})
            self.closing.emit()
            self.solver.shut_down()
            self.autosave.shut_down()
            self.closed.emit()

    def _restore_layout(self) -> None:
        stored = preferences.load().layout
        states = {name: QByteArray.fromHex(state.encode("ascii", "ignore")) for name, state in stored.items()}
        if not self.restoreGeometry(states.get("window", QByteArray())):
            self.resize(self.screen().availableSize().boundedTo(self.desk.sizeHint()))
        self.desk.restore_layout(states)

    def _follow_document(self) -> None:
        document = self.document
        self._pages.setCurrentWidget(
            self._page_in_front or (self.desk if document.is_open else self.start_page)
        )
        self.toolbar.setVisible(self._pages.currentWidget() is self.desk)
        name = " ".join(document.name.replace("[*]", "").split())
        self.setWindowTitle(f"{name}[*] – Leeway" if document.is_open else "Leeway[*]")
        self.setWindowModified(document.modified)
