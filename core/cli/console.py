"""What the commands share: exit statuses, messages, a progress line and Ctrl-C."""

import datetime as dt
import errno
import io
import shutil
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum

from core.folders import data_folder
from core.model.errors import Finding
from core.model.messages import Message, tr

SECONDS_BETWEEN_LOGGED_LINES = 2.0


class ExitStatus(IntEnum):
    DONE = 0
    FAULT = 1
    BAD_INPUT = 2
    INCOMPLETE = 3
    NO_PLAN = 4
    INTERRUPTED = 130


def prepare_streams() -> None:
    """A letter that the console lacks is written as an escape, and stops nothing."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def say(text: str) -> None:
    """Progress, warnings and errors: to standard error."""
    with suppress(OSError):
        print(_printable(tr(text)), file=sys.stderr, flush=True)


def show(text: str) -> None:
    """Results: to standard output. A reader that has gone away is no fault."""
    try:
        print(_printable(tr(text)), flush=True)
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows reports it as the second.
            raise
        sys.stdout = io.StringIO()


def warn(findings: Iterable[Finding]) -> None:
    for finding in findings:
        say(Message("warning", "Warning: {what}", what=finding.with_place))


def say_no_plan(interrupted: bool) -> None:
    say(tr("Stopped before any plan was found.") if interrupted else tr("No plan was found in the time."))


def log_fault(error: BaseException) -> str:
    """Keeps the traceback in a local file, and returns a sentence that says where."""
    path = data_folder() / "leeway.log"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{dt.datetime.now():%Y-%m-%d %H:%M:%S} {' '.join(sys.argv)}\n")
            traceback.print_exception(error, file=log)
    except OSError:
        return Message("fault.unlogged", "The fault was: {error}.", error=repr(error))
    return Message("fault.logged", "The details are in {path}.", path=str(path))


class ProgressLine:
    """One line that rewrites itself on a terminal. In a log, a new line every few seconds, if it differs."""

    def __init__(self, quiet_in_logs: bool = False) -> None:
        self._quiet = quiet_in_logs
        self._live = sys.stderr is not None and sys.stderr.isatty()
        self._shown, self._shown_at = "", -SECONDS_BETWEEN_LOGGED_LINES

    def __enter__(self) -> "ProgressLine":
        return self

    def __exit__(self, *_: object) -> None:
        if self._live:
            self._overwrite("")

    def update(self, text: str) -> None:
        if self._live:
            self._overwrite(_printable(text)[: shutil.get_terminal_size().columns - 1])
        elif self._quiet or text == self._shown:
            return
        elif time.monotonic() - self._shown_at >= SECONDS_BETWEEN_LOGGED_LINES:
            self._shown, self._shown_at = text, time.monotonic()
            say(text)

    def _overwrite(self, text: str) -> None:
        print(f"\r{text.ljust(len(self._shown))}\r", end="", file=sys.stderr, flush=True)
        self._shown = text


@contextmanager
def stop_on_interrupt() -> Iterator[Callable[[], bool]]:
    """Yields a function that is true once Ctrl-C has been pressed. A second Ctrl-C interrupts as usual."""
    pressed = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield pressed.is_set
        return

    def note(*_: object) -> None:
        if pressed.is_set():
            raise KeyboardInterrupt
        pressed.set()

    before = signal.signal(signal.SIGINT, note)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, before)


def _printable(text: str) -> str:
    """A user's text cannot steer the terminal."""
    return "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)
