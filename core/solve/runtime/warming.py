"""Compiling the kernels, once, and loading them ahead of a solve."""

import os
import threading
from collections import Counter
from collections.abc import Callable
from queue import Empty
from typing import Literal, NamedTuple

from core.model.day import Day
from core.model.errors import SolverError
from core.model.messages import Message
from core.solve.options import PAPERS_METHODS
from core.solve.protocol.messages import Done, Failed, Kernels, Load
from core.solve.runtime.cache_upkeep import clear_cache, compiled_parts, is_damaged
from core.solve.runtime.child import Child, Inbox, Job
from core.solve.runtime.pool import MOST_SPARE, pool


class _KernelSet(NamedTuple):
    name: str
    exercise: str
    purpose: Literal["search", "exact costs", "bounds"]


KERNEL_SETS = (
    _KernelSet("search", "core.solve.search.driver:compile_search", "search"),
    _KernelSet("exact", "core.solve.runtime.loading:price_a_tour", "exact costs"),
    _KernelSet("tables", "core.solve.qroutes.ascent:compile_tables", "bounds"),
    _KernelSet("routes", "core.solve.colgen.pricing:compile_pricing", "bounds"),
)
"""In the order of compiling. Days with rules of the working day have their own form of each."""

SEARCH_MODULES = ("core.solve.search.driver",)
BOUNDS_MODULES = ("core.solve.colgen.bounding",)
LATER_MODULES = ("core.solve.search.recombining",)

MOST_ATTEMPTS = 8
"""A set is loaded again, which is quick, whenever the compiling of another has changed an index."""
_NOT_KEPT = Failed(Message("solver.cache-lost", "could not keep its compiled code on disk"))

_compiling: set[str] = set()
"""Exercises, by any thread. The two forms of a set share their index files, so they must take turns."""
_choosing = threading.Lock()


def kernels_for(day: Day | None, method: str = "bdd") -> list[Kernels]:
    """With no day, those for every day."""
    searches = method not in PAPERS_METHODS or day is None or day.has_free_km
    return [
        Kernels(each.name + "-ruled" * ruled, each.exercise, ruled)
        for ruled in ([day.has_route_rules] if day else [False, True])
        for each in KERNEL_SETS
        if {"search": searches, "exact costs": ruled, "bounds": method in ("bdd", "bcp")}[each.purpose]
    ]


def is_warm(day: Day | None = None, method: str = "bdd") -> bool:
    return not _missing(day, method)


def _missing(day: Day | None, method: str) -> list[Kernels]:
    compiled = compiled_parts()
    return [each for each in kernels_for(day, method) if each.name not in compiled]


def warm_up(stop: Callable[[], bool] | None = None, day: Day | None = None, method: str = "bdd") -> None:
    """Return when the kernels for `day`, or for any day, are cached; or soon after `stop()` is true."""
    stop = stop or bool
    if is_damaged():
        clear_cache()
    if _compile(stop, day, method):
        clear_cache()  # The likeliest cause is a file that cannot be loaded.
        if failed := _compile(stop, day, method):
            raise _failure(failed)


def _compile(stop: Callable[[], bool], day: Day | None, method: str) -> Failed | None:
    inbox, jobs, attempts = Inbox(), dict[Job, Kernels](), Counter[Kernels]()

    def end(job: Job) -> None:
        job.child.kill()  # Compiling leaves a process too large to keep.
        _compiling.remove(jobs.pop(job).exercise)

    try:
        while (missing := _missing(day, method)) and not stop():
            with _choosing:
                for kernels in missing:
                    if kernels.exercise not in _compiling and len(_compiling) < (os.cpu_count() or 1):
                        if attempts[kernels] == MOST_ATTEMPTS:
                            return _NOT_KEPT
                        attempts[kernels] += 1
                        jobs[Child().start(Load(kernels=(kernels,)), inbox)] = kernels
                        _compiling.add(kernels.exercise)
            try:
                job, report = inbox.get(timeout=0.1)
            except Empty:
                continue
            if job in jobs and isinstance(report, Failed):
                return report
            if job in jobs and isinstance(report, Done):
                end(job)
    finally:
        for job in list(jobs):
            end(job)
    return None


def load_for(method: str) -> None:
    """Have the processes of one solve load their libraries, before its day is known."""
    if method == "search":
        pool.load_ahead([Load(SEARCH_MODULES)])
    elif method not in PAPERS_METHODS:
        pool.load_ahead([Load(SEARCH_MODULES), Load(BOUNDS_MODULES)])


def keep_ready(day: Day) -> None:
    """From now on, have enough processes waiting for a solve of such a day, with all that it needs loaded."""
    missing = _missing(day, "bdd")
    compiled = tuple(each for each in kernels_for(day) if each not in missing)
    everything = Load(SEARCH_MODULES + BOUNDS_MODULES + LATER_MODULES, compiled)
    pool.load_ahead([everything] * MOST_SPARE, renew=True)


def _failure(report: Failed) -> SolverError:
    error = SolverError(
        Message(
            "solver.failed-to-prepare",
            "The solver {reason} while it was being prepared.",
            reason=report.reason,
        )
    )
    error.add_note(report.details)
    return error
