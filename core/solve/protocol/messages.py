"""What passes between the supervisor and its solver processes, pickled, over their standard pipes.

Each message travels with the number of its job. A job's first is its `Work`, and its last is `Ended`.
"""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Literal, NamedTuple

from core.model.messages import Message

if TYPE_CHECKING:  # A command starts its solver processes before it loads NumPy.
    from core.model.day import Day
    from core.model.plan import Sequences
    from core.solve.options import Options
    from core.solve.problem.arrays import Tour
    from core.solve.problem.instance import Solution

Part = Literal["whole", "plans", "bounds"]
"""`bdd` and `bcp` run as two processes, one for plans and one for bounds, or whole in one."""


class Task(NamedTuple):
    day: Day
    options: Options
    part: Part
    cores: int
    deadline: float
    """On `time.monotonic`, which all of a machine's processes share."""
    alongside: bool = False
    """It runs at once, beside the process's present task, whose day has the same travel times."""


class Kernels(NamedTuple):
    """Kernels that are compiled together."""

    name: str
    exercise: str
    """The `module:function` that calls each of them, given a tiny problem."""
    ruled: bool


class Load(NamedTuple):
    """Import these modules, and load these kernels. Those that are not in the cache are compiled into it."""

    modules: tuple[str, ...] = ()
    kernels: tuple[Kernels, ...] = ()


class Run(NamedTuple):
    generator: Callable[[], Iterator[object]]


Work = Task | Load | Run


class Quit(NamedTuple):
    """Nobody is waiting for this job any more."""


class Ended(NamedTuple):
    """The job is over, and its memory is free."""


class Yielded(NamedTuple):
    item: object


class Cores(NamedTuple):
    cores: int


class Deadline(NamedTuple):
    time: float


class Seed(NamedTuple):
    """Routes to search from. They are of the day with offers, so they may break this day's rules."""

    sequences: Sequences


class Matured(NamedTuple):
    """The search has done enough work for its plan to be set beside another."""


class Found(NamedTuple):
    solution: Solution
    sequences: Sequences
    km: float


class Promising(NamedTuple):
    """Tours with their costs, for the other process to build on."""

    tours: dict[Tour, float]


class Bound(NamedTuple):
    """No plan that leaves out at most `missed` of priority costs less than `value`."""

    value: float
    missed: float


class Iterated(NamedTuple):
    iteration: int
    relaxed: bool


class Done(NamedTuple):
    proven: bool
    """No better plan exists, so no other process need go on."""


class Refused(NamedTuple):
    reason: str


OUT_OF_MEMORY = Message("solver.out-of-memory", "ran out of memory")


class Failed(NamedTuple):
    reason: str
    details: str = ""


def failure(error: Exception) -> Failed:
    if isinstance(error, MemoryError):
        return Failed(OUT_OF_MEMORY)
    message = Message("solver.fault", "met an internal fault ({error})", error=type(error).__name__)
    return Failed(message, "".join(traceback.format_exception(error)))


Report = Found | Promising | Bound | Iterated | Matured | Yielded | Done | Refused | Failed
