"""From single runs to means and standard deviations. A run that timed out is counted, never dropped."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields, replace

import pandas as pd

from core.study.design import METHODS, Design, baseline_of, is_traced
from core.study.measuring import Outcome
from core.study.recipe import FEE, Run

Outcomes = Mapping[Run, Outcome]

SAVINGS = ["cost reduction", "cost reduction %", "extra served", "fee saving %", "fee saving of discounted %"]
EFFORT = ["iterations", "seconds", "cpu seconds", "gap %"]


@dataclass(frozen=True)
class Tables:
    """A table is empty if its part of the study has no runs yet."""

    by_gamma: pd.DataFrame
    by_max_hours: pd.DataFrame
    methods: pd.DataFrame
    traces: pd.DataFrame
    scaling: pd.DataFrame
    fleet: pd.DataFrame
    runs: pd.DataFrame


def tabulate(design: Design, outcomes: Outcomes) -> Tables:
    done = [run for run in design.runs() if run in outcomes]
    columns = [*(_header(item.name) for item in fields(Run)), "ending", *EFFORT, *SAVINGS]
    runs = pd.DataFrame([_row(run, outcomes) for run in done], columns=None if done else columns)

    def part(name: str) -> pd.DataFrame:
        wanted = set(design.runs_of(name)) if name in design.parts else set()
        return runs.loc[[replace(run, repeat=0) in wanted for run in done]]

    savings, usual = part("savings").dropna(subset="cost reduction"), Run(nodes=0)
    # A saving is proven only if its baseline is too.
    savings = savings.assign(ending=savings.get("ending with baseline"))
    traces = [(run.method, *point) for run in done if is_traced(run) for point in outcomes[run].trace]
    return Tables(
        by_gamma=_summary(savings[savings["max hours"] == usual.max_hours], ["nodes", "gamma"], SAVINGS),
        by_max_hours=_summary(savings[savings["gamma"] == usual.gamma], ["nodes", "max hours"], SAVINGS),
        methods=_summary(part("methods"), ["nodes", "method"], EFFORT),
        traces=pd.DataFrame(traces, columns=["method", "iteration", "lower bound", "upper bound"]),
        scaling=_summary(part("scaling"), ["nodes", "vehicles"], EFFORT),
        fleet=_summary(part("fleet"), ["nodes", "vehicles"], EFFORT),
        runs=runs,
    )


def _row(run: Run, outcomes: Outcomes) -> dict[str, object]:
    outcome = outcomes[run]
    row = {_header(name): value for name, value in (asdict(run) | asdict(outcome)).items() if name != "trace"}
    row |= dict.fromkeys(["gap %", *SAVINGS, "ending with baseline"])
    if outcome.cost is None:
        return row
    if outcome.lower_bound is not None:
        row["gap %"] = 100 * max(0.0, outcome.cost - outcome.lower_bound) / (outcome.cost + outcome.fees)
    baseline = outcomes.get(baseline_of(run))
    if run.max_hours and baseline and baseline.cost is not None:
        reduction = baseline.cost - outcome.cost
        row |= {
            "cost reduction": reduction,
            "cost reduction %": 100 * reduction / (baseline.cost + baseline.fees),
            "extra served": outcome.served - baseline.served,
            "fee saving %": 100 * outcome.discounts / outcome.fees if outcome.fees else 0.0,
            "ending with baseline": baseline.ending if outcome.ending == "proven" else outcome.ending,
        }
        if outcome.discounted:
            row["fee saving of discounted %"] = 100 * outcome.discounts / (FEE * outcome.discounted)
    return row


def _summary(runs: pd.DataFrame, keys: list[str], measures: list[str]) -> pd.DataFrame:
    rows = []
    for key, group in runs.sort_values(keys, key=_in_order).groupby(keys, sort=False):
        endings = group["ending"].value_counts()
        row = dict(zip(keys, key, strict=True)) | {"runs": len(group)}
        row |= {ending: int(endings.get(ending, 0)) for ending in ("proven", "time-out", "failed")}
        for measure in measures:
            values = group.loc[group["ending"] != "failed", measure].astype(float)
            row |= {f"{measure} mean": values.mean(), f"{measure} sd": values.std()}
        rows.append(row)
    return pd.DataFrame(rows)


def _in_order(column: pd.Series) -> pd.Series:
    return column.map(METHODS.index) if column.name == "method" else column


def _header(field_name: str) -> str:
    return field_name.replace("_", " ")
