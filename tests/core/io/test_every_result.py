import csv
import json
import math
from itertools import cycle, product
from typing import get_args
from xml.etree import ElementTree

import openpyxl
import pytest

from core.cli.solve import _progress, _summary
from core.geo.route_lines import RouteLines
from core.io.export import handover as formats
from core.io.export.plan_json import write_json
from core.io.ranked_plan import write_plan
from core.model.evaluation import evaluate_plan
from core.model.result import Baseline, BoundsPoint, Ending, Result
from core.solve.options import METHODS
from tests.desk_days import ROUTES, small_day

DAY = small_day()
KINDS = {
    "proven": ("optimal", ROUTES, 0.0),
    "bounded": ("feasible", ROUTES, 50.0),
    "unbounded": ("feasible", ROUTES, None),
    "bounded by nothing": ("feasible", ROUTES, math.inf),
    "partial": ("incomplete", {"van-1": ROUTES["van-1"]}, 0.0),
    "empty": ("incomplete", {}, None),
    "none": ("no plan", None, None),
}
"""The status, the routes, and how far the bound is below the cost."""


def result_of(method, ending, kind):
    _, routes, distance = KINDS[kind]
    plan = None if routes is None else evaluate_plan(DAY, routes)
    bound = None if distance is None else plan.cost - distance
    rigid = evaluate_plan(DAY.without_offers(), {**ROUTES, "van-1": ("A", "C"), "van-3": ("B",)})
    return Result(
        plan=plan,
        method=method,
        ending=ending,
        lower_bound=bound,
        baseline=Baseline(plan=rigid, proven=ending == "finished") if method == "bdd" else None,
        offers_withheld=kind == "empty",
        history=(BoundsPoint(iteration=0, seconds=0.1, lower=bound, upper=plan.cost if plan else math.inf),),
    )


def test_every_result_is_written_as_json_and_in_words(tmp_path):
    for method, ending, kind in product(METHODS, get_args(Ending), KINDS):
        result = result_of(method, ending, kind)
        write_json(DAY, result, tmp_path / "plan.json")
        written = json.loads((tmp_path / "plan.json").read_text(), parse_constant=pytest.fail)
        assert [written[key] for key in ("method", "ending", "status")] == [method, ending, KINDS[kind][0]]
        assert (written["cost"], written["offers_withheld"]) == (result.cost, result.offers_withheld)
        if result.plan:
            assert next(_summary(DAY, result, result.plan)).startswith(f"Cost {result.cost:,.2f} EUR")
            assert f"cost {result.cost:,.2f}" in _progress(DAY, result)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "none"])
def test_every_plan_is_written_in_every_other_format(kind, tmp_path):
    """A workbook is slow to write, so each status meets every method and every ending, but not each pair."""
    for method, ending in zip(METHODS, cycle(get_args(Ending))):
        result = result_of(method, ending, kind)
        write_plan(DAY, result, tmp_path / "plan.xlsx", hurry=lambda: True)
        lines = {
            label: rest for label, *rest in openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"].values
        }
        assert (lines["Status"][0], lines["Method"][0], lines["Seconds"][1]) == (
            KINDS[kind][0],
            method,
            ending,
        )

    for write in (formats.write_csv, formats.write_gpx, formats.write_geojson):
        write(DAY, result.plan, tmp_path / write.__name__, RouteLines())
    rows = csv.DictReader((tmp_path / "write_csv").read_text("utf-8-sig").splitlines())
    assert {row["customer"] for row in rows} == set(DAY.customer)
    assert len(ElementTree.parse(tmp_path / "write_gpx").getroot()) == len(result.plan.routes)
    features = json.loads((tmp_path / "write_geojson").read_text(), parse_constant=pytest.fail)["features"]
    assert len(features) == len(result.plan.routes) + len(DAY.place)
