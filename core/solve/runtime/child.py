"""The supervisor's handles on a solver process and on the jobs that it is given."""

import itertools
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import SimpleQueue

import psutil

from core.model.messages import Message
from core.solve.problem.kernel_cache import kernel_folder
from core.solve.protocol.messages import Ended, Failed, Load, Report, Work, failure

_SINGLE_THREADED = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
# The kernels' large arrays are mostly empty, and huge pages would take real memory for all of that.
_SMALL_PAGES = {"NUMPY_MADVISE_HUGEPAGE": "0"}
_BELOW_THE_WINDOW = getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10)
_PIPE_SECONDS = 1.0
"""How long to wait for a dead process's pipe to close. It never does while another process holds a copy."""
_DIED = Failed(Message("solver.died", "stopped unexpectedly"))

Inbox = SimpleQueue[tuple["Job", Report]]


def real_python() -> tuple[str, dict[str, str]]:
    """The program that runs this interpreter again as one process, and the variables that it needs.

    In a virtual environment on Windows, `sys.executable` is a launcher with Python as its child. The memory
    guard, the priority and `kill` would reach only the launcher. `multiprocessing` goes round it in this way.
    """
    base = getattr(sys, "_base_executable", sys.executable)
    if sys.platform == "win32" and not getattr(sys, "frozen", False) and Path(base) != Path(sys.executable):
        return base, {"__PYVENV_LAUNCHER__": sys.executable}
    return sys.executable, {}


class Job:
    _numbers = itertools.count()

    def __init__(self, child: "Child", inbox: Inbox) -> None:
        self.number, self.child, self.inbox = next(self._numbers), child, inbox

    def send(self, message: object) -> None:
        self.child.send((self.number, message))


class Child:
    """Started with `subprocess`: `multiprocessing` would rerun a caller's script, and fails inside a pool."""

    def __init__(self) -> None:
        script = [] if getattr(sys, "frozen", False) else [str(Path(__file__).parents[3] / "main.py")]
        program, settings = real_python()
        settings["LEEWAY_CACHE"] = str(kernel_folder().parent)
        self._process = subprocess.Popen(
            [program, *script, "--solver-process"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | settings | _SINGLE_THREADED | _SMALL_PAGES,
            # Out of the terminal's group, so that Ctrl-C reaches the supervisor alone. A session of its
            # own would do that too, but Linux would then ignore its lower priority.
            process_group=0,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        with suppress(psutil.Error):
            psutil.Process(self._process.pid).nice(_BELOW_THE_WINDOW)
        self.sound = True
        """False once it has died or a job has failed in it."""
        self.loaded: set[Load] = set()
        self._jobs: dict[int, Job] = {}
        self._dead = False
        self._cause = _DIED
        self._changed = threading.Condition()
        self._outbox: SimpleQueue[object] = SimpleQueue()
        self._threads = [threading.Thread(target=each, daemon=True) for each in (self._write, self._read)]
        for thread in self._threads:
            thread.start()

    def start(self, work: Work, inbox: Inbox) -> Job:
        """It begins when the jobs before it have ended, and reports to `inbox`."""
        job = Job(self, inbox)
        with self._changed:
            if self._dead:
                inbox.put((job, self._cause))
            else:
                self._jobs[job.number] = job
        job.send(work)
        return job

    def send(self, message: object) -> None:
        """Never blocks, even if the process hangs."""
        self._outbox.put(message)

    def comes_free_in(self, seconds: float) -> bool:
        with self._changed:
            return self._changed.wait_for(lambda: not self._jobs, seconds) and self.sound

    def memory(self) -> int:
        """In bytes, less the libraries that it shares, where the system tells them apart."""
        try:
            held = psutil.Process(self._process.pid).memory_info()
        except psutil.Error:
            return 0
        return int(held.rss - getattr(held, "shared", 0))

    def kill(self) -> None:
        self.sound = False
        self._process.kill()
        self._process.wait()
        self._outbox.put(None)
        for thread in self._threads:
            thread.join(_PIPE_SECONDS)

    def _write(self) -> None:
        assert self._process.stdin
        # The cause is noted before the pipe closes, which the reader would take for a crash.
        with suppress(OSError), self._process.stdin as pipe, self._watched(OSError):
            while (message := self._outbox.get()) is not None:
                pickle.dump(message, pipe, protocol=5)
                pipe.flush()
                del message  # It may hold a whole day, and the next may be hours away.

    def _read(self) -> None:
        assert self._process.stdout
        with self._process.stdout as pipe, self._watched(EOFError, pickle.UnpicklingError):
            while True:
                self._pass_on(*pickle.load(pipe))
        with self._changed:
            self._dead = True
            self._pass_on(None, self._cause)
            self._pass_on(None, Ended())

    @contextmanager
    def _watched(self, *signs_of_death: type[Exception]) -> Iterator[None]:
        """However a pipe's thread ends, the process ends too, and the reader then tells every job."""
        try:
            yield
        except signs_of_death:
            pass
        except Exception as error:
            self._cause = failure(error)
        self._process.kill()

    def _pass_on(self, number: int | None, report: Report | Ended) -> None:
        """A report with no number is for every job."""
        with self._changed:
            self.sound &= not isinstance(report, Failed)
            for job in [each for each in self._jobs.values() if number in (each.number, None)]:
                if isinstance(report, Ended):
                    del self._jobs[job.number]
                    self._changed.notify_all()
                else:
                    job.inbox.put((job, report))
