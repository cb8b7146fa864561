"""The distance unit that a new day starts with: the user's last choice, or else their country's."""

from dataclasses import replace

from PySide6.QtCore import QLocale

from core.model.distances import KM, MILES, UNITS, Unit
from core.model.records import Settings
from gui import preferences

# Not Qt's measurement system: Windows calls Britain metric.
_DRIVE_IN_MILES = {
    QLocale.Country.UnitedStates,
    QLocale.Country.UnitedKingdom,
    QLocale.Country.Liberia,
    QLocale.Country.Myanmar,
}


def usual_unit() -> Unit:
    local = MILES if QLocale().territory() in _DRIVE_IN_MILES else KM
    return UNITS.get(preferences.load().distance_unit, local)


def with_usual_unit(settings: Settings) -> Settings:
    return replace(settings, distance_unit=usual_unit().name)
