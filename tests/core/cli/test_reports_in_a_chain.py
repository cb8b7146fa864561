"""Each command goes on from the day that the one before saved."""

import json
import random
from pathlib import Path

import pytest

from core import cli
from core.io.workbook.files import write_day
from core.io.workbook.saved import open_day
from core.io.workbook.standing import reopened
from tests.reported_days import assert_no_van_jumps, assert_past_is_kept, next_report, some_day

pytestmark = pytest.mark.usefixtures("kept_solver_processes")


def flags_for(report):
    def clock(time):
        return f"{time // 60}:{time % 60:02}"

    values = {"late": f"{report.who}={report.minutes}", "done": f"{report.who}={clock(report.minutes)}"}
    mishap = [] if report.kind == "clock" else [f"--{report.kind}", values.get(report.kind, report.who)]
    return ["--now", clock(report.now), "--all-done", *mishap]


def solve(step, *flags):
    outputs = ["--json", "plan.json", "--save-day", f"{step + 1}.xlsx"]
    assert cli.run(["solve", f"{step}.xlsx", *flags, *outputs, "--method=search", "--max-iterations=20"]) in (
        0,
        3,
    )
    return json.loads(Path("plan.json").read_text())


@pytest.mark.parametrize("seed", range(6))
def test_the_past_never_changes_and_goods_never_jump(seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    day, dice = some_day(seed), random.Random(seed)
    write_day(day, "0.xlsx")
    plan = solve(0, *["--no-offers"] * (dice.random() < 0.5 and not day.locks.routes))
    for step in range(1, 5):
        report = next_report(plan, dice)
        before, plan = plan, solve(step, *flags_for(report))
        assert_past_is_kept(day, before, report, plan)
        if report.kind != "done":
            assert_no_van_jumps(day, before, report.now, plan)
        saved = open_day(Path(f"{step + 1}.xlsx"))
        in_window = reopened(saved.day, saved.plan, saved.standing)
        assert (in_window.day.now, in_window.plan.cost) == pytest.approx((report.now, plan["cost"]))
        assert not in_window.out_of_date
