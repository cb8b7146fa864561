"""Solver processes that are kept between jobs."""

import operator
import os
import threading
import time
from functools import partial

import psutil
import pytest

from core.solve.options import Options
from core.solve.protocol.messages import Load
from core.solve.runtime import pool as pool_module
from core.solve.runtime import supervisor
from core.solve.runtime.apart import run_without_kernels
from core.solve.runtime.pool import pool
from core.solve.runtime.supervisor import solve
from tests.random_days import generated_day


def solvers():
    return {each.pid for each in psutil.Process().children() if "--solver-process" in each.cmdline()}


def calling(*functions):
    return run_without_kernels(partial(map, operator.call, functions), bool)


def next_pid():
    (pid,) = calling(os.getpid)
    return pid


@pytest.fixture(autouse=True)
def kept(monkeypatch):
    monkeypatch.setattr(pool_module, "SECONDS_TO_QUIT", 60)  # However busy the machine.
    with pool.keeping():
        yield
    assert not solvers()


def test_a_stopped_solve_leaves_its_processes_to_the_next_and_nothing_else():
    snapshots, options = [], Options(time_limit=300, baseline=False, cores=2)
    solve(generated_day(60), options, snapshots.append, lambda: any(each.plan for each in snapshots))
    loaded, day = solvers(), generated_day(8, seed=1)
    result = solve(day, options)
    assert result.status == "optimal"
    assert {stop for stops in result.plan.sequences.values() for stop in stops} == day.customer.keys()
    assert len(loaded) == 2 and solvers() == loaded
    assert next_pid() in loaded


def test_a_process_that_has_grown_is_replaced_unasked(monkeypatch):
    monkeypatch.setattr(pool_module, "MOST_BYTES_KEPT", 1)
    pool.load_ahead([Load()], renew=True)
    (first,) = solvers()
    assert next_pid() == first
    while not pool.has_spare:
        time.sleep(0.01)
    assert len(solvers() - {first}) == len(solvers()) == 1


def test_a_process_that_does_not_quit_is_killed(monkeypatch):
    monkeypatch.setattr(pool_module, "SECONDS_TO_QUIT", 0.01)
    stuck = next(job := calling(os.getpid, partial(time.sleep, 600)))
    job.close()
    assert next_pid() != stuck
    assert stuck not in solvers()


def test_a_process_that_has_failed_or_died_gets_no_more_work():
    (failed,) = calling(os.getpid, partial(int, "x"))
    second = next_pid()
    assert second != failed
    while not pool.has_spare:
        time.sleep(0.01)
    psutil.Process(second).kill()
    while pool.has_spare:
        time.sleep(0.01)
    assert next_pid() not in (failed, second)


class Unreadable:
    def __reduce__(self):
        return int, ("no number",)


@pytest.mark.parametrize(
    ("call", "fault"),
    [(Unreadable, "ValueError"), (threading.Lock(), "TypeError")],
)
def test_a_fault_in_reading_or_writing_a_pipe_ends_the_job_and_is_told(call, fault, caplog):
    assert list(calling(call)) == []
    assert f"met an internal fault ({fault})" in caplog.text
    assert next_pid()


def test_the_baseline_of_a_very_large_day_shares_the_process_of_the_search(monkeypatch):
    monkeypatch.setattr(supervisor, "LARGEST_BASELINE_TO_PROVE", 0)
    monkeypatch.setattr(supervisor, "LARGEST_BASELINE_APART", 0)
    seen, snapshots = set(), []

    def progress(snapshot):
        seen.update(solvers())
        snapshots.append(snapshot)

    day = generated_day(80)
    result = solve(day, Options(time_limit=300), progress, lambda: any(each.baseline for each in snapshots))
    assert len(seen) == 2
    assert not result.baseline.plan.offers and result.cost <= result.baseline_cost
