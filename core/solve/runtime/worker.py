"""A solver process. It lives apart because CBC cannot be interrupted and can crash."""

import gc
import signal
import sys
import threading
import time
import weakref
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from queue import SimpleQueue
from typing import NoReturn

from core.model.errors import InputError
from core.solve.problem.building import build_problem
from core.solve.problem.instance import Problem
from core.solve.protocol.context import Context
from core.solve.protocol.messages import (
    Cores,
    Deadline,
    Done,
    Ended,
    Found,
    Load,
    Promising,
    Quit,
    Refused,
    Report,
    Run,
    Seed,
    Task,
    Work,
    Yielded,
    failure,
)
from core.solve.runtime.loading import load
from core.solve.runtime.methods import run_method
from core.solve.runtime.pipes import Pipes

Mailbox = SimpleQueue[object]


def serve() -> NoReturn:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.setswitchinterval(0.001)
    _Worker().serve()


class _Worker:
    def __init__(self) -> None:
        self._pipes = Pipes()
        self._waiting: SimpleQueue[int] = SimpleQueue()
        self._mailboxes: dict[int, Mailbox] = {}
        self._problem: Callable[[], Problem | None] = lambda: None

    def serve(self) -> NoReturn:
        self._pipes.listen(self._receive)
        while True:
            self._do(self._waiting.get())

    def _receive(self, job: int, message: object) -> None:
        if isinstance(message, Work):
            self._mailboxes[job] = Mailbox()
            if isinstance(message, Task) and message.alongside:
                threading.Thread(target=self._do, args=(job,), daemon=True).start()
            else:
                self._waiting.put(job)
        if mailbox := self._mailboxes.get(job):
            mailbox.put(message)

    def _do(self, job: int) -> None:
        send = partial(self._pipes.send, job)
        try:
            send(Done(self._work(self._mailboxes[job], send)))
        except InputError as error:
            send(Refused(error.message))
        except Exception as error:
            send(failure(error))
        del self._mailboxes[job]
        gc.collect()
        send(Ended())

    def _work(self, mailbox: Mailbox, send: Callable[[Report], None]) -> bool:
        """Returns whether it has proven a plan the best."""
        match mailbox.get():
            case Load() as wanted:
                load(wanted)
            case Run(generator):
                for item in generator():
                    if not mailbox.empty():  # All that it is ever told is to quit.
                        break
                    send(Yielded(item))
            case Task() as task:
                problem = build_problem(task.day, like=self._problem() if task.alongside else None)
                self._problem = weakref.ref(problem)
                return _solve(task, Context(problem, task.options, send), mailbox)
        return False


def _solve(task: Task, context: Context, mailbox: Mailbox) -> bool:
    context.deadline, context.cores = task.deadline, task.cores
    with ThreadPoolExecutor(1) as thread:
        listener = thread.submit(_pass_on, mailbox, context)
        # The method ends with its listener, whether that is told to quit or fails.
        listener.add_done_callback(lambda _: setattr(context, "deadline", time.monotonic()))
        try:
            run_method(context, task.part)
        finally:
            mailbox.put(Quit())
    listener.result()
    return bool(context.proven)


def _pass_on(mailbox: Mailbox, context: Context) -> None:
    while True:
        match mailbox.get():
            case Found(solution):
                context.offer(solution, report=False)
            case Promising(tours):
                context.received.append(tours)
            case Seed(sequences):
                context.seed = sequences
            case Cores(cores):
                context.cores = cores
            case Deadline(deadline):
                context.deadline = deadline
            case Quit():
                return
