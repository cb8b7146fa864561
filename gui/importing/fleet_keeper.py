"""Remembers the fleet for tomorrow: that of an import, and any change made to it in the window."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from core.model.day import Day
from core.model.errors import OutputError
from gui.document import Document
from gui.tasks import in_background
from gui.text import tr

if TYPE_CHECKING:
    from core.importing.importer import Importer


class FleetKeeper(QObject):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._is_imported = False
        self._kept = Day()
        document.opened.connect(self._start_afresh)
        document.history.cleanChanged.connect(self._keep_if_saved)

    def keep_import(self, importer: "Importer") -> None:
        self._is_imported = True
        self._keep(importer.remember_mappings)

    def keep_changes(self) -> None:
        """A sample, or an old day that is only looked at, does not replace the user's fleet."""
        from core.importing.memory import fleet_of, fleet_path

        document = self._document
        is_theirs = self._is_imported or document.path is not None
        if is_theirs and (fleet_of(document.day) != fleet_of(self._kept) or not fleet_path().exists()):
            self._keep()

    def _keep_if_saved(self, is_saved: bool) -> None:
        if is_saved:
            self.keep_changes()

    def _start_afresh(self) -> None:
        self._is_imported, self._kept = False, self._document.day

    def _keep(self, also: Callable[[], object] = bool) -> None:
        from core.importing.memory import remember_fleet

        day = self._kept = self._document.day

        def write() -> str:
            try:
                also()
                remember_fleet(day)
            except OutputError as error:
                return tr("Leeway will not remember this tomorrow. {reason}").format(reason=error)
            return ""

        in_background(self, write, self._report)

    def _report(self, trouble: str) -> None:
        if trouble:
            self._document.notify(trouble, warning=True)
