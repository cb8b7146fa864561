"""`solve`: runs a method in child processes, and keeps the best plan safe from them."""

import logging
import math
import os
import time
from collections.abc import Callable
from dataclasses import replace
from queue import Empty

import psutil

from core.model.day import Day
from core.model.errors import InputError, SolverError
from core.model.messages import Message, joined
from core.model.plan import Plan
from core.model.result import Baseline, Ending, Result
from core.model.rules import Rule
from core.model.units import is_proven
from core.solve.balance.evening import balanced, seconds_to_balance
from core.solve.options import Options, check_rules
from core.solve.protocol.messages import (
    OUT_OF_MEMORY,
    Cores,
    Deadline,
    Done,
    Failed,
    Found,
    Matured,
    Part,
    Promising,
    Refused,
    Report,
    Seed,
    Task,
    Yielded,
)
from core.solve.runtime.child import Inbox, Job
from core.solve.runtime.first_start import plan_while_compiling
from core.solve.runtime.incumbent import Incumbent
from core.solve.runtime.locks import baseline_day, check_locks
from core.solve.runtime.pool import pool
from core.solve.runtime.warming import is_warm, warm_up
from core.solve.underway.planning import plan_the_rest
from core.validation.checks import unfinished_rules

__all__ = ["solve", "warm_up"]

MOST_CORES = 8
GRACE_SECONDS = 0.3
WIND_UP_SECONDS_PER_ORDER, MOST_WIND_UP_SHARE = 0.0004, 0.15
"""Methods are told to end this much before the limit, as the last plans must still be rechecked."""
RECHECK_MARGIN, MOST_RECHECK_SHARE = 1.5, 0.5
"""They end sooner still once a recheck has proven slower than that."""
SECONDS_FOR_A_HARD_STOP, LONGEST_FORECAST = 0.007, 2.0
REFRESH_SECONDS = 0.2
BASELINE_SHARE = 0.2
"""The baseline is searched as long as the plan, and for this share of the limit after the plan is proven."""
BASELINE_WAIT_SHARE, MOST_BASELINE_WAIT = 0.1, 1.0
"""A small day is proven within this wait, and its baseline then gets a process that is loaded already."""
LARGEST_BASELINE_TO_PROVE = 150
LARGEST_BASELINE_APART = 2_000
"""Above this many orders, it runs in the search's process and shares its travel table."""
MEMORY_SHARE = 0.9
"""Of what the solver processes hold and what is still free, together."""

log = logging.getLogger(__name__)


def solve(
    day: Day,
    options: Options | None = None,
    progress: Callable[[Result], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Result:
    """Plan `day`. `progress` gets a snapshot a few times a second. `stop()` ends the solve early."""
    options, stop = options or Options(), stop or bool
    if unfinished := unfinished_rules(day):
        raise InputError(unfinished)
    withheld = not options.offers and day.can_offer
    day = day if options.offers else day.without_offers()
    check_rules(day, options.method)
    check_locks(day)
    if day.is_under_way:
        return replace(plan_the_rest(solve, day, options, progress, stop), offers_withheld=withheld)
    to_balance = seconds_to_balance(day, options.time_limit)
    options = replace(options, time_limit=options.time_limit - to_balance)
    early = (
        None if is_warm(day, options.method) else plan_while_compiling(day, options, progress, stop, solve)
    )
    run = _Run(day, replace(options, start=early.sequences) if early else options, withheld, early)
    with pool.keeping():
        try:
            result = run.supervise(progress, stop)
        finally:
            for job in list(run.jobs):
                run.dismiss(job)
    return balanced(day, result, to_balance, stop)


class _Run:
    def __init__(self, day: Day, options: Options, offers_withheld: bool, early: Plan | None) -> None:
        self.options, self.incumbent = options, Incumbent(day)
        self.offers_withheld, self.early = offers_withheld, early
        self.started = time.monotonic()
        wind_up = min(WIND_UP_SECONDS_PER_ORDER * len(day.customers), MOST_WIND_UP_SHARE * options.time_limit)
        self.deadline = self.started + options.time_limit - wind_up
        self.cores = options.cores or min(MOST_CORES, os.cpu_count() or 1)
        self.recheck_seconds = {self.incumbent: _seconds_to_time(day)}
        """The slowest so far, or a forecast."""
        self.inbox = Inbox()
        self.jobs: dict[Job, Part] = {}
        self.ending: Ending = "running"
        self.message = ""
        self.can_offer = day.can_offer
        self.baseline_due = options.method == "bdd" and options.baseline and self.can_offer
        self._baseline_cores = (self.cores - 1) // 2 if self.baseline_due else 0
        """Half of those that search. With none to itself, it shares one."""
        self.baseline: Incumbent | None = None
        self.baseline_job: Job | None = None

    def supervise(self, progress: Callable[[Result], None] | None, stop: Callable[[], bool]) -> Result:
        if self.options.method in ("bdd", "bcp") and self.options.max_iterations is None:
            self._start("plans", max(1, self.cores - 1 - self._baseline_cores))
            self._start("bounds", 1)
        else:
            self._start("whole", self.cores)
        refresh_at = 0.0
        while self.jobs:
            now = time.monotonic()
            if stop():
                self._end("stopped")
            elif now > self.deadline + GRACE_SECONDS:
                self._end("time limit")
            elif now > refresh_at:
                self._refresh(progress)
                # Rechecking a very large plan is slow, and must not take a core from the solver.
                refresh_at = now + max(REFRESH_SECONDS, 10 * (time.monotonic() - now))
            self._receive()
            if self.baseline_due and self.incumbent.has_plan and self._has_room_for_baseline():
                self._start_baseline()
        return self._final_result()

    def dismiss(self, job: Job) -> None:
        del self.jobs[job]
        pool.finish(job)

    @property
    def _seconds(self) -> float:
        return time.monotonic() - self.started

    @property
    def _is_baseline_running(self) -> bool:
        return self.baseline_due or self.baseline_job in self.jobs

    def _start(self, part: Part, cores: int) -> None:
        task = Task(self.incumbent.day, self.options, part, cores, self.deadline)
        self.jobs[pool.start(task, self.inbox)] = part

    def _has_room_for_baseline(self) -> bool:
        wait = min(MOST_BASELINE_WAIT, BASELINE_WAIT_SHARE * self.options.time_limit)
        return pool.has_spare or len(self.jobs) < self.cores or self._seconds > wait

    def _start_baseline(self) -> None:
        """It waits for the first plan, so as not to delay it."""
        self.baseline_due = False
        self.baseline = Incumbent(day := baseline_day(self.incumbent.day))
        part: Part = "whole" if len(day.customers) <= LARGEST_BASELINE_TO_PROVE else "plans"
        part = "whole" if self.options.max_iterations else part
        searches = (job for job, role in self.jobs.items() if role == part == "plans")
        host = next(searches, None) if len(day.customers) > LARGEST_BASELINE_APART else None
        task = Task(
            day, self.options, part, max(1, self._baseline_cores), self.deadline, alongside=host is not None
        )
        self.baseline_job = pool.start(task, self.inbox, host)
        self.jobs[self.baseline_job] = part
        if self.incumbent.plan:
            self._tell_baseline(Seed(self.incumbent.plan.sequences))

    def _receive(self) -> None:
        try:
            job, report = self.inbox.get(timeout=0.02)
        except Empty:
            return
        if job in self.jobs:
            self._handle(job, report)

    def _handle(self, job: Job, report: Report) -> None:
        of_baseline = job is self.baseline_job
        others = [each for each in self.jobs if each not in (job, self.baseline_job) and not of_baseline]
        if isinstance(report, Found | Promising):
            for other in others:
                other.send(report)
        if isinstance(report, Found) and not of_baseline:
            self._tell_baseline(Seed(report.sequences))
        if isinstance(report, Matured) and of_baseline and self.ending == "finished":
            self._wind_up_baseline()
        if isinstance(report, Refused):
            raise InputError(report.reason)
        if isinstance(report, Done | Failed):
            self._on_exit(job, report, others)
        elif not isinstance(report, Promising | Yielded):
            (self.baseline if self.baseline and of_baseline else self.incumbent).note(report, self._seconds)

    def _tell_baseline(self, message: Seed | Deadline) -> None:
        """Never in a repeatable run, where nothing may depend on which process is ahead."""
        if self.baseline_job and self.baseline_job in self.jobs and self.options.max_iterations is None:
            self.baseline_job.send(message)

    def _wind_up_baseline(self) -> None:
        end = time.monotonic() + BASELINE_SHARE * self.options.time_limit
        self._tell_baseline(Deadline(min(self.deadline, end)))

    def _on_exit(self, job: Job, report: Done | Failed, others: list[Job]) -> None:
        only_bounds = self.jobs[job] == "bounds"
        self.dismiss(job)
        if isinstance(report, Failed):
            log.error("A solver process %s. %s", report.reason, report.details)
        if job is self.baseline_job:
            if isinstance(report, Failed) and self.baseline:
                self.baseline.mature = False  # The plan's search goes on without it.
            return
        if isinstance(report, Done) and report.proven:
            self.ending = "finished"
            for other in others:
                self.dismiss(other)
            if self.baseline and self.baseline.mature:
                self._wind_up_baseline()
        elif only_bounds:
            if isinstance(report, Failed):
                self.message = Message(
                    "solver.bounds-failed",
                    "The part of the solver that proves bounds {reason}. The search went on.",
                    reason=report.reason,
                )
            for other in others:
                other.send(Cores(self.cores - self._baseline_cores * self._is_baseline_running))
        elif isinstance(report, Failed):
            self.message = Message("solver.failed", "The solver {reason}.", reason=report.reason)
            self._end("crashed")
        elif self.incumbent.iteration == self.options.max_iterations:
            self.ending = "iteration limit"
        else:
            is_late = self._seconds > 0.8 * (self.deadline - self.started)
            self._end("time limit" if is_late else "finished")

    def _end(self, ending: Ending) -> None:
        if self.ending == "running":
            self.ending = ending
        self.baseline_due = False
        for job in list(self.jobs):
            self.dismiss(job)

    def _refresh(self, progress: Callable[[Result], None] | None) -> None:
        self._guard_memory()
        # A slow recheck that ran past the deadline would hold up the last one.
        if not self.incumbent.plan or time.monotonic() + sum(self.recheck_seconds.values()) < self.deadline:
            self._recheck()
        self._leave_time_to_recheck()
        if progress:
            self.incumbent.mark(self._seconds)
            progress(replace(self._result(), ending="running"))

    def _guard_memory(self) -> None:
        """The search for plans is the last to go."""
        memory = {job.child: job.child.memory() for job in self.jobs}
        held = sum(memory.values())
        if held > MEMORY_SHARE * (held + psutil.virtual_memory().available):
            vital = {
                job.child
                for job, part in self.jobs.items()
                if part != "bounds" and job is not self.baseline_job
            }
            victim = max(self.jobs, key=lambda job: (job.child not in vital, memory[job.child]))
            victim.child.kill()
            self._handle(victim, Failed(OUT_OF_MEMORY))

    def _leave_time_to_recheck(self) -> None:
        limit = self.options.time_limit
        needed = min(RECHECK_MARGIN * sum(self.recheck_seconds.values()), MOST_RECHECK_SHARE * limit)
        deadline = self.started + limit - needed
        if deadline < self.deadline - GRACE_SECONDS and self.ending == "running":
            self.deadline = deadline
            for job in self.jobs:
                job.send(Deadline(deadline))

    def _recheck(self) -> None:
        try:
            baseline = self.baseline if self.baseline and self.baseline.is_well_searched else None
            for each in filter(None, (self.incumbent, baseline)):
                started = time.monotonic()
                each.recheck()
                self.recheck_seconds[each] = max(
                    self.recheck_seconds.get(each, 0), time.monotonic() - started
                )
            # Held back in a repeatable run, where the plan must not depend on which process is ahead.
            if baseline and (self.options.max_iterations is None or not self.jobs):
                _exchange_plans(self.incumbent, baseline)
        except SolverError as error:
            log.error("%s", error)
            self.message, self.ending = error.message, "crashed"
            self._end("crashed")

    def _final_result(self) -> Result:
        self._recheck()
        self.incumbent.mark(self._seconds)
        if self.ending == "crashed":
            if not (self.incumbent.plan or self.early):
                message = Message("solver.no-plan-yet", "It had found no plan yet.")
                raise SolverError(joined(self.message, message))
            self.message = joined(self.message, Message("solver.plan-kept", "The best plan so far is kept."))
        return self._result()

    def _result(self) -> Result:
        incumbent, baseline = self.incumbent, None
        rigid = self.baseline if self.can_offer else incumbent
        if rigid and rigid.plan and self.options.method == "bdd" and self.options.baseline:
            unbeaten = rigid.lower is not None and is_proven(rigid.plan.cost, rigid.lower)
            # The bound says nothing of plans that serve more.
            proven = unbeaten and not rigid.plan.required_left_out
            baseline = Baseline(plan=rigid.plan, proven=proven) if rigid.is_well_searched else None
        return Result(
            plan=incumbent.plan or self.early,
            method=self.options.method,
            lower_bound=incumbent.lower,
            iterations=incumbent.iteration,
            seconds=self._seconds,
            history=tuple(incumbent.history),
            baseline=baseline,
            offers_withheld=self.offers_withheld,
            ending=self.ending,
            message=self.message,
        )


def _seconds_to_time(day: Day) -> float:
    """On a day whose routes may use up the exact view's allowance. The first plan is often no guide."""
    has_stretch = any(each.longest_stretch < math.inf for each in day.vehicles)
    is_hard = has_stretch and bool(day.rules & {Rule.TRAFFIC, Rule.ADVANCES, Rule.TRIPS})
    return min(SECONDS_FOR_A_HARD_STOP * len(day.customers), LONGEST_FORECAST) * is_hard


def _exchange_plans(offering: Incumbent, baseline: Incumbent) -> None:
    """A plan with no new offers belongs to both, so that luck in one search is never shown as a saving."""
    plan, rigid = offering.plan, baseline.plan
    if rigid and baseline.day.locks == offering.day.locks and offering.is_beaten_by(rigid):
        offering.consider(rigid.sequences)
    elif plan and all(stop.agreed for stop in plan.offers) and baseline.is_beaten_by(plan):
        baseline.consider(plan.sequences)
