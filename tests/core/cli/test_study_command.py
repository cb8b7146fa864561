import json

import openpyxl
import pytest

from core import cli
from core.study import design, running
from core.study.measuring import Outcome


def study(folder, *arguments):
    return cli.run(["study", "-o", str(folder), *arguments])


def runs_in(folder):
    return json.loads((folder / "runs.json").read_text())["runs"]


def test_an_interrupted_study_goes_on_where_it_stopped(tmp_path, monkeypatch, capsys):
    measured = []

    def measure(run, *_):
        if len(measured) == 20 and "Interrupted" not in capsys.readouterr().err:
            raise KeyboardInterrupt
        measured.append(run)
        ending = "time-out" if run.method == "gbd" else "proven"
        return run, Outcome(
            ending=ending, seconds=1.0, iterations=2, cost=400 - run.max_hours, trace=((1, 390.0, 400.0),)
        )

    monkeypatch.setattr(running, "measure", measure)
    assert study(tmp_path, "--repeats", "1") == 130
    assert len(runs_in(tmp_path)) == 20
    assert study(tmp_path, "--repeats", "1") == 0
    assert measured == design.Design(repeats=1).runs()
    assert "5 timed out" in capsys.readouterr().out
    figures = {"gamma", "max-extension", "methods", "traces", "scaling", "fleet"}
    assert {path.stem for path in tmp_path.glob("*.png")} == figures
    assert openpyxl.load_workbook(tmp_path / "study.xlsx")["Runs"].max_row == len(measured) + 1


def test_a_local_dask_cluster_takes_the_runs_unchanged(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(design, "METHODS", ("gbd", "bdd-paper"))
    arguments = ["--repeats", "1", "--parts", "methods", "--method-sizes", "11"]
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=2, dashboard_address=None, host="127.0.0.1"
    ) as cluster:
        assert study(tmp_path, *arguments, "--dask", cluster.scheduler_address) == 0
        assert cluster.scheduler.n_tasks >= 2
    (_, one), (_, other) = runs_in(tmp_path)
    assert (one["ending"], other["ending"]) == ("proven", "proven")
    assert one["cost"] == pytest.approx(other["cost"], rel=1e-4)


@pytest.mark.parametrize(
    "arguments",
    [["--repeats", "0"], ["--sizes", "5000"], ["--km", "missing.csv"], ["--jobs", "0"], ["--budget", "nan"]],
)
def test_bad_arguments_write_nothing(tmp_path, arguments):
    assert study(tmp_path / "out", *arguments) == 2
    assert not (tmp_path / "out").exists()
