"""Choosing the road map, its van and the speed factor, and adding full postcodes."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QFormLayout, QSpinBox, QWidget

from core.geo.extracts import download_in_words
from core.geo.postcode_files import FULL_FILES, SOURCE, add_postcodes, added_in_words
from core.model.errors import LeewayError
from core.model.records import Place
from core.roads import CREDIT, library
from gui.panels.roads.progress import Cancelled, with_progress
from gui.panels.roads.van_fields import VanFields
from gui.text import tr
from gui.widgets import dialogs
from gui.widgets.parts import button, label, row


class MapDialog(dialogs.FormDialog):
    def __init__(self, parent: QWidget, places: Iterable[Place] = ()) -> None:
        """The dialog names the extract that holds the `places`."""
        super().__init__(parent, tr("Road map"))
        self.setMinimumWidth(560)
        chosen = library.choice()
        self.has_new_postcodes = False
        self.maps = QComboBox()
        self.add = button(tr("Add an extract…"), self._add_extract)
        self.delete = button(tr("Delete"), self._delete)
        slowest, fastest = (round(100 * factor) for factor in library.SPEED_FACTORS)
        self.speed = QSpinBox(minimum=slowest, maximum=fastest, singleStep=5, suffix=" %")
        self.speed.setValue(round(100 * chosen.speed_factor))
        self.maps.currentIndexChanged.connect(lambda index: self.delete.setEnabled(index > 0))
        self.van = VanFields(chosen.van, self._show_van)
        self.prepared_for = label(wrap=True)
        # The dialog does not grow once it is open, so the longer wording has its room from the start.
        self.prepared_for.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 4)
        self.prepared_for.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.maps.currentIndexChanged.connect(self._show_van)
        self._list_maps(chosen.file)

        maps = row(self.maps, self.add, self.delete)
        maps.setStretch(0, 1)
        form = QFormLayout()
        self.van.add_to(form)
        form.addRow(tr("Map"), maps)
        form.addRow("", self.prepared_for)
        form.addRow(
            tr("Speed"),
            row(self.speed, label(tr("Lower it if your vans arrive later than planned."), "muted"), None),
        )
        self.postcodes = label(added_in_words(), "muted")
        add_full = button(tr("Add postcodes…"), self._add_postcodes)
        add_full.setToolTip(
            tr("Without a road map, {files} from {source} place an order in its street.").format(
                files=", ".join(FULL_FILES.values()), source=SOURCE
            )
        )
        form.addRow(tr("Postcodes"), row(self.postcodes, None, add_full))
        self.maps.setAccessibleName(tr("Map"))
        self.speed.setAccessibleName(tr("Speed"))
        about = tr(
            "With a road map, Leeway works out real driving times and finds street addresses, offline. "
            "The map is a free OpenStreetMap extract: fetch it on any computer, and add it here once."
        )
        anywhere = tr(
            "Download the .osm.pbf file of your region from download.geofabrik.de, "
            "or draw your own area at extract.bbbike.org."
        )
        self.download = label(tr(download_in_words(places)) or anywhere, wrap=True)
        self.download.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        limits = tr("Traffic is not taken into account. Map data {credit}.")
        self.lay_out(
            label(about, wrap=True),
            self.download,
            form,
            label(limits.format(credit=CREDIT), "muted", wrap=True),
        )

    @property
    def choice(self) -> library.Choice:
        return library.Choice(self.maps.currentData(), self.speed.value() / 100, self.van.value)

    def accept(self) -> None:
        """A map for another van is chosen only knowingly."""
        if mismatch := library.van_mismatch(self.choice):
            choices = [tr("Choose its extract…"), tr("Use it as it is")]
            answer = dialogs.choose(self, tr("Prepare the map again?"), tr(mismatch), choices)
            if answer == 0:
                self._add_extract()
            if answer != 1 and library.van_mismatch(self.choice):
                return
        super().accept()

    def _show_van(self) -> None:
        file, words = self.maps.currentData(), ""
        prepared = library.van_of(file) if file else None
        if prepared == self.van.value:
            words = tr("Prepared for {van}.")
        elif prepared:
            words = tr("Prepared for {van}. Add its extract again to prepare it for your vans.")
        self.prepared_for.setText(words.format(van=prepared.summary) if prepared else "")

    def _list_maps(self, current: str) -> None:
        self.maps.clear()
        self.maps.addItem(tr("None: estimate travel times"), "")
        for path, title in library.prepared_maps().items():
            outdated = tr("{map}: add its extract again").format(map=title)
            self.maps.addItem(outdated if library.is_outdated(path.name) else title, path.name)
        # The end of a title tells the maps of two vans apart.
        self.maps.view().setMinimumWidth(self.maps.view().sizeHintForColumn(0) + 24)
        self.maps.setCurrentIndex(max(0, self.maps.findData(current)))

    def _add_extract(self) -> None:
        kinds = (
            tr("OpenStreetMap extracts") + " (*.pbf *.osm *.osm.bz2 *.osm.gz);;" + tr("All files") + " (*)"
        )
        if extract := dialogs.open_path(self, tr("Add an OpenStreetMap extract"), kinds):
            self.prepare(extract)

    def prepare(self, extract: Path) -> None:
        title = tr("Preparing {name}. This is needed only once.").format(name=extract.name)
        van = self.van.value
        try:
            path = with_progress(self, title, lambda progress: library.add_extract(extract, progress, van))
        except Cancelled:
            return
        except LeewayError as error:
            dialogs.show_error(self, tr("The map was not added."), error)
        else:
            self._list_maps(path.name)
            self.ok.setFocus()

    def _add_postcodes(self) -> None:
        kinds = tr("GeoNames' postal codes") + " (*.zip *.txt *.csv);;" + tr("All files") + " (*)"
        if not (path := dialogs.open_path(self, tr("Add full postcodes"), kinds)):
            return
        title = tr("Preparing {name}. This is needed only once.").format(name=path.name)
        try:
            with_progress(self, title, lambda progress: add_postcodes(path, progress))
        except Cancelled:
            return
        except LeewayError as error:
            dialogs.show_error(self, tr("The postcodes were not added."), error)
        else:
            self.has_new_postcodes = True
            self.postcodes.setText(added_in_words())

    def _delete(self) -> None:
        question = tr("Delete the prepared map {name}?").format(name=self.maps.currentText())
        if dialogs.choose(self, question, tr("Its extract is not touched."), [tr("Delete")]) is not None:
            try:
                library.delete(self.maps.currentData())
            except LeewayError as error:
                dialogs.show_error(self, tr("The map was not deleted."), error)
            self._list_maps(library.choice().file)
