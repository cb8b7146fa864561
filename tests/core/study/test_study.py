from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from core.model.errors import InputError
from core.study import places as maps
from core.study.design import Design
from core.study.journal import Journal
from core.study.measuring import Outcome, measure
from core.study.recipe import Run, draw_day, paper_curve
from core.study.tables import tabulate

FIXTURE = Path(__file__).parents[2] / "fixtures/formats/study-1/runs.json"
PLACES = maps.generated_places()


@pytest.mark.parametrize("gamma", [0.05, 0.5, 5])
@pytest.mark.parametrize("hours", [0.001, 0.1, 1])
def test_the_curve_is_the_papers_up_to_a_constant(gamma, hours):
    printed = max(gamma * hours - 0.01, -gamma * hours + 0.01)
    assert paper_curve(gamma).inconvenience(hours * 60) == pytest.approx(printed - 0.01)


def test_runs_of_one_repeat_share_their_day():
    run = Run(nodes=11)
    day, other = draw_day(PLACES, run, 0), draw_day(PLACES, replace(run, gamma=5, vehicles=9), 0)
    assert (len(day.customers), len(day.fleet), len(other.fleet)) == (9, 5, 9)
    assert (day.customers, day.minutes_table) == (other.customers, other.minutes_table)
    assert day.customers != draw_day(PLACES, replace(run, repeat=1), 0).customers


def test_a_run_that_two_parts_need_is_done_once():
    runs = Design(repeats=2).runs()
    assert len(runs) == len(set(runs))
    assert {
        Run(nodes=101, vehicles=25),
        Run(nodes=81, vehicles=70, repeat=1),
        Run(nodes=31, method="gbd"),
    } < set(runs)


def test_a_run_that_is_cut_off_is_a_time_out():
    run = Run(nodes=101, vehicles=25, method="gbd")
    assert measure(run, draw_day(PLACES, run, 0), 0.2, alone=True)[1].ending == "time-out"


def test_time_outs_count_in_the_means_and_failures_do_not():
    endings = [("proven", 1.0), ("time-out", 5.0), ("failed", 0.0)]
    outcomes = {
        Run(nodes=11, method="gbd", repeat=repeat): Outcome(ending=ending, seconds=seconds)
        for repeat, (ending, seconds) in enumerate(endings)
    }
    [row] = tabulate(Design(), outcomes).methods.to_dict("records")
    assert (row["runs"], row["proven"], row["time-out"], row["failed"]) == (3, 1, 1, 1)
    assert (row["seconds mean"], row["seconds sd"]) == (3, pytest.approx(8**0.5))


def test_a_saving_is_proven_only_if_its_baseline_is():
    offers = Outcome(ending="proven", seconds=1, cost=80, fees=90.5, discounts=1.81, discounted=2, served=10)
    rigid = Outcome(ending="time-out", seconds=9, cost=100, fees=100, served=8)
    tables = tabulate(Design(), {Run(nodes=11): offers, Run(nodes=11, max_hours=0.0): rigid})
    [row] = tables.by_gamma.to_dict("records")
    assert (row["proven"], row["time-out"], row["extra served mean"]) == (0, 1, 2)
    assert (row["cost reduction mean"], row["cost reduction % mean"]) == (20, 10)
    assert (row["fee saving % mean"], row["fee saving of discounted % mean"]) == pytest.approx((2, 10))


def test_the_first_journal_format_opens():
    outcome = Journal(FIXTURE, Design(), PLACES).outcomes[Run(nodes=31, method="gbd")]
    assert (outcome.ending, outcome.cost, outcome.trace) == (
        "proven",
        380.5,
        ((1, None, 400.0), (2, 380.5, 380.5)),
    )


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ('"version": 1', '"version": 2', "newer"),
        ('"seed": 0', '"seed": 1', "another seed"),
        ("ending", "end", "damaged"),
    ],
)
def test_a_journal_that_does_not_fit_is_refused(tmp_path, old, new, reason):
    (tmp_path / "runs.json").write_text(FIXTURE.read_text().replace(old, new))
    with pytest.raises(InputError, match=reason):
        Journal(tmp_path / "runs.json", Design(), PLACES)


def test_places_come_from_coordinates_or_from_a_table(tmp_path):
    (tmp_path / "towns.csv").write_text("Latitude,Longitude\n50,4\n51,4\n")
    (tmp_path / "km.csv").write_text("0,10\n20,0\n")
    assert maps.places_from_coordinates(tmp_path / "towns.csv", 60).minutes[0, 1] == pytest.approx(
        144.55, abs=0.01
    )
    assert np.array_equal(maps.places_from_km(tmp_path / "km.csv", 30).minutes, [[0, 20], [40, 0]])


@pytest.mark.parametrize(
    ("text", "reason"), [("0,1\n1,x\n", "row 2, column 'number 2'"), ("0,1\n", "square"), ("", "CSV")]
)
def test_a_bad_table_is_refused(tmp_path, text, reason):
    (tmp_path / "minutes.csv").write_text(text)
    with pytest.raises(InputError, match=reason):
        maps.places_from_minutes(tmp_path / "minutes.csv")
