"""`solve` with real solver processes."""

from dataclasses import replace
from types import SimpleNamespace

import mip
import psutil
import pytest

import core
from core.model.checking import check_plan
from core.model.errors import InputError, SolverError
from core.model.records import Locks
from core.solve.mip.stvrp import write_lp
from core.solve.options import METHODS, Options
from core.solve.runtime import supervisor
from core.solve.runtime.supervisor import solve
from tests.random_days import generated_day
from tests.working_days import long_round

HARD_DAY = generated_day(150)
PATIENT = Options(time_limit=300, baseline=False)


def solvers():
    return [each for each in psutil.Process().children() if "--solver-process" in each.cmdline()]


def solve_and_interfere(interfere, options=PATIENT):
    """`interfere` gets the solver processes once there is a plan. Returns that snapshot and the result."""
    seen = []

    def progress(snapshot):
        if snapshot.plan and not seen:
            seen.append(snapshot)
            interfere(solvers())

    return seen, solve(HARD_DAY, options, progress)


@pytest.fixture(autouse=True)
def no_process_is_left_behind():
    yield
    assert solvers() == []


def test_stop_keeps_the_best_plan():
    snapshots = []
    result = solve(HARD_DAY, PATIENT, snapshots.append, stop=lambda: any(each.plan for each in snapshots))
    assert (result.ending, result.status) == ("stopped", "feasible")
    assert result.cost <= snapshots[-1].cost
    assert check_plan(HARD_DAY, result.plan) == []


def test_a_killed_solver_leaves_the_best_plan_and_a_message():
    seen, result = solve_and_interfere(lambda processes: [each.kill() for each in processes])
    assert result.ending == "crashed"
    assert result.message == "The solver stopped unexpectedly. The best plan so far is kept."
    assert result.cost <= seen[0].cost


def test_a_solver_killed_before_any_plan_is_an_error():
    with pytest.raises(SolverError, match="no plan yet"):
        solve(HARD_DAY, replace(PATIENT, method="milp"), lambda _: [each.kill() for each in solvers()])


def test_a_hung_solver_is_ended_at_the_time_limit(monkeypatch):
    runs, start = [], supervisor._Run.supervise
    monkeypatch.setattr(
        supervisor._Run, "supervise", lambda run, *rest: runs.append(run) or start(run, *rest)
    )

    def hang(processes):
        for each in processes:
            each.suspend()
        runs[0].deadline = 0  # The time runs out now, however slow the machine.

    seen, result = solve_and_interfere(hang)
    assert result.ending == "time limit"
    assert result.cost <= seen[0].cost


def test_a_solver_that_outgrows_the_memory_is_ended(monkeypatch):
    monkeypatch.setattr(supervisor, "MEMORY_SHARE", 1e6 / psutil.virtual_memory().available)
    with pytest.raises(SolverError, match="ran out of memory"):
        solve(HARD_DAY, PATIENT)


def test_processes_that_are_loaded_already_do_not_count_against_the_free_memory(monkeypatch):
    monkeypatch.setattr(supervisor.psutil, "virtual_memory", lambda: SimpleNamespace(available=200e6))
    snapshots = []
    options = replace(PATIENT, baseline=True)
    result = solve(generated_day(60), options, snapshots.append, lambda: any(s.baseline for s in snapshots))
    assert result.baseline
    assert result.message == ""


def test_a_long_route_that_is_hard_to_time_gets_a_plan():
    day, snapshots = long_round(40), []
    result = solve(day, PATIENT, snapshots.append, stop=lambda: any(each.plan for each in snapshots))
    assert result.ending == "stopped"
    assert result.plan.routes
    assert check_plan(day, result.plan) == []


@pytest.mark.parametrize("method", ["bdd", "search"])
def test_a_seed_and_an_iteration_limit_repeat_exactly(method):
    day, options = generated_day(40), Options(method=method, max_iterations=60, seed=3, time_limit=300)
    first, second = solve(day, options), solve(day, options)
    assert (first.plan, first.lower_bound, first.iterations) == (
        second.plan,
        second.lower_bound,
        second.iterations,
    )
    assert first.baseline == second.baseline


@pytest.mark.parametrize("method", METHODS)
def test_every_method_honours_locks_and_explains_what_it_leaves_out(method):
    day = generated_day(5)
    heavy = replace(day.customers[4], loads={"kg": 1000.0})
    locks = Locks(stops={"C1": "van-2"}, routes={"van-1": ("C0",)})
    day = replace(day, customers=(*day.customers[:4], heavy), locks=locks)
    result = solve(day, Options(method=method, max_iterations=100, time_limit=300, baseline=False))
    assert result.status == "incomplete"
    assert result.plan.sequences["van-1"] == ("C0",)
    assert sorted(result.plan.sequences["van-2"]) == ["C1", "C2", "C3"]
    assert [(each.customer, "100 kg over" in each.reason) for each in result.plan.unserved] == [("C4", True)]


def test_a_locked_route_that_breaks_a_rule_is_refused():
    day = replace(HARD_DAY, locks=Locks(routes={"van-1": tuple(HARD_DAY.customer)}))
    with pytest.raises(InputError, match="locked route of van-1"):
        solve(day)


def test_a_solve_never_ends_worse_than_the_plan_that_it_starts_from():
    good = solve(HARD_DAY, Options(method="search", max_iterations=40, time_limit=300))
    again = solve(
        HARD_DAY, Options(method="search", max_iterations=1, start=good.plan.sequences, time_limit=300)
    )
    assert again.plan.sequences == good.plan.sequences


@pytest.mark.parametrize("method", ["gbd", "bdd-paper"])
def test_the_papers_methods_keep_the_plan_that_they_start_from(method):
    day = generated_day(6)
    start = {"van-1": sorted(day.customer, key=lambda name: day.customer[name].opens)}
    result = solve(day, Options(method=method, max_iterations=1, start=start, time_limit=300))
    assert result.plan.required_left_out == 0


def test_the_cores_share_a_large_day():
    day, snapshots = generated_day(400), []
    options = Options(method="search", cores=3, time_limit=300)
    result = solve(
        day, options, snapshots.append, stop=lambda: bool(snapshots) and snapshots[-1].iterations > 10
    )
    first_cost = next(point.upper for point in result.history if point.upper is not None)
    assert result.status == "feasible"
    assert result.cost < first_cost
    assert check_plan(day, result.plan) == []


def test_the_library_proves_a_day_whose_lp_file_has_the_same_optimum(tmp_path):
    day = generated_day(8)
    result = core.solve_day(day, core.Options(time_limit=300))
    assert result.status == "optimal"
    assert result.baseline.proven
    assert result.cost <= result.baseline_cost

    write_lp(day, tmp_path / "day.lp")
    model = mip.Model(solver_name="CBC")
    model.read(str(tmp_path / "day.lp"))
    model.optimize()
    assert model.objective_value == pytest.approx(result.cost, abs=0.05)


def test_what_the_library_offers():
    offered = ["InputError", "LeewayError", "Options", "Result", "read_day", "solve_day", "write_plan"]
    assert core.__all__ == offered
    assert all(callable(getattr(core, name)) for name in offered)
