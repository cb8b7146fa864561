"""Python collects garbage in whichever thread is busy, and Qt's objects must die in the window's own."""

import gc

from PySide6.QtCore import QObject, QTimer, SignalInstance

_LOOK_MS = 250


def collect_in_this_thread(owner: QObject, until: SignalInstance) -> None:
    """Take over from the automatic collector until the signal comes."""
    timer = QTimer(owner)
    timer.timeout.connect(_collect_what_is_due)
    timer.start(_LOOK_MS)
    gc.disable()
    until.connect(timer.stop)
    until.connect(lambda: gc.enable())


def _collect_what_is_due() -> None:
    counts, limits = gc.get_count(), gc.get_threshold()
    if counts[0] > limits[0]:
        gc.collect(max(age for age in range(3) if counts[age] > limits[age]))
