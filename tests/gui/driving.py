"""Using the window as a person does: with the mouse, the keys, and answers to its dialogs."""

from collections import deque

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer
from PySide6.QtGui import QAction, QHelpEvent, QKeySequence, QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QLineEdit, QMessageBox, QToolTip

from gui.widgets.parts import ElidedLabel

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier


class Replies(QObject):
    """Answers modal dialogs in turn. Any that was not expected is dismissed, and fails the test."""

    def __init__(self):
        super().__init__()
        self.waiting, self.unexpected = deque(), []
        self.texts = []
        """What each message box said."""
        self._timer = QTimer(self, interval=5)
        self._timer.timeout.connect(self._look)
        self._timer.start()

    def press(self, *buttons):
        for text in buttons:
            self.then(lambda dialog, text=text: press(dialog, text))

    def pick(self, path):
        def pick(dialog):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
            QTimer.singleShot(0, dialog, dialog.accept)

        self.then(pick)

    def fill(self, **fields):
        """Types into a form and presses OK. Underscores stand for spaces."""

        def fill(dialog):
            for name, text in fields.items():
                retype(dialog.fields[name.replace("_", " ")], text)
            QTest.mouseClick(dialog.ok, LEFT)
            assert not dialog.isVisible(), dialog.problem.text()

        self.then(fill)

    def then(self, answer):
        self.waiting.append(answer)

    def stop(self):
        self._timer.stop()

    def _look(self):
        dialog = QApplication.activeModalWidget()
        if (
            dialog is None
            or type(dialog).__name__ in ("_Busy", "ProgressDialog")
            or dialog.property("answered")
        ):
            return
        dialog.setProperty("answered", True)
        text = dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle()
        self.texts.append(text)
        if not self.waiting:
            self.unexpected.append(text)
            dialog.reject()
            return
        try:
            self.waiting.popleft()(dialog)
        except BaseException:
            dialog.reject()
            raise


def press(widget, text):
    QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)  # A person sees the finished layout.
    buttons = [each for each in widget.findChildren(QAbstractButton) if each.isVisible()]
    [button] = [each for each in buttons if text in (each.text().replace("&", ""), each.accessibleName())]
    assert button.isEnabled()
    QTest.mouseClick(button, LEFT)


def choose(window, text):
    """Triggers the one action of this name, other than the main button's."""
    actions = (each for each in window.findChildren(QAction) if each is not window.main_button.command)
    [found] = [each for each in actions if each.text().replace("&", "") == text]
    assert found.isEnabled()
    found.trigger()


def keys(window, sequence):
    window.activateWindow()
    QApplication.processEvents()
    QTest.keySequence(window.focusWidget() or window, QKeySequence(sequence))
    QApplication.processEvents()


def retype(field, text):
    field.selectAll()
    QTest.keyClick(field, Qt.Key.Key_Delete)
    QTest.keyClicks(field, text)


def show(window, panel):
    window.show_panel(panel)
    QApplication.processEvents()
    return panel


def click(widget, at, modifier=PLAIN):
    QTest.mouseClick(widget, LEFT, modifier, at)


def hold_and_move(widget, *points):
    QTest.mousePress(widget, LEFT, PLAIN, points[0])
    for point in points[1:]:
        QTest.mouseMove(widget, point)


def drag(widget, *points):
    hold_and_move(widget, *points)
    QTest.mouseRelease(widget, LEFT, PLAIN, points[-1])
    QApplication.processEvents()


def drag_to(source, start, target, end):
    drag(source, start, source.mapFromGlobal(target.mapToGlobal(end)))


def tooltip(widget, at):
    """The text as it is seen."""
    QApplication.sendEvent(widget, QHelpEvent(QEvent.Type.ToolTip, at, widget.mapToGlobal(at)))
    return QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText()


def column(table, title):
    number = [each.title for each in table.model.fields].index(title)
    return [table.model.index(row, number).data() for row in range(table.model.rowCount())]


def cell_at(table, row, title):
    index = table.model.index(row, [each.title for each in table.model.fields].index(title))
    table.view.scrollTo(index)
    return table.view.visualRect(index).center()


def click_cell(table, row, title, modifier=PLAIN):
    click(table.view.viewport(), cell_at(table, row, title), modifier)


def click_header(table, title):
    click(table.view.horizontalHeader().viewport(), QPoint(cell_at(table, 0, title).x(), 8))


def type_into(table, row, title, text):
    click_cell(table, row, title)
    QTest.keyClick(table.view, Qt.Key.Key_F2)
    [editor] = [each for each in table.view.findChildren(QLineEdit) if each.isVisible()]
    retype(editor, text)
    QTest.keyClick(editor, Qt.Key.Key_Return)
    for _ in range(3):
        QApplication.processEvents()


def notice(window):
    return window.statusBar().notice.text()


def headline(window):
    return window.desk.summary.headline.text()


def cut_off(window):
    """The labels and buttons that show only a part of their text."""

    def is_whole(widget):
        if isinstance(widget, ElidedLabel):
            lines = widget.shown_lines()
            return " ".join(lines) == widget.text() and widget.height() >= widget.minimumHeight()
        if isinstance(widget, QLabel) and widget.wordWrap():
            return widget.height() >= widget.heightForWidth(widget.width())
        return (
            widget.width() >= widget.sizeHint().width() and widget.height() >= widget.fontMetrics().height()
        )

    widgets = [*window.findChildren(QLabel), *window.findChildren(QAbstractButton)]
    return [
        each.text()
        for each in widgets
        if each.text() and not each.visibleRegion().isEmpty() and not is_whole(each)
    ]
