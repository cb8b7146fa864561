from dataclasses import replace

import pytest

from core.geo.route_lines import RouteLines
from core.io.export.handover import write_csv, write_geojson, write_gpx
from core.io.export.phone_pages import write_phone_pages
from core.io.export.plan_json import write_json
from core.io.export.plan_workbook import write_plan_workbook
from core.io.formats import read_grids
from core.io.workbook.files import write_day
from core.model.evaluation import evaluate_plan
from core.model.result import Result
from core.model.travel import TravelTable
from tests.desk_days import ROUTES, small_day


@pytest.mark.parametrize("road_map", ["Utrecht", ""])
def test_whatever_rests_on_a_road_map_names_its_licence(tmp_path, road_map):
    day = small_day()
    ids = tuple(day.place)
    day = replace(day, minutes_table=TravelTable(ids, day.travel.between(ids, ids)[0]), road_map=road_map)
    plan = evaluate_plan(day, ROUTES)
    result = Result(method="search", plan=plan)
    for write in (write_csv, write_gpx, write_geojson):
        write(day, plan, tmp_path / write.__name__, RouteLines())
    write_phone_pages(day, plan.routes[:1], tmp_path)
    write_json(day, result, tmp_path / "plan.json")
    write_plan_workbook(day, result, (), tmp_path / "plan.xlsx")
    write_day(day, tmp_path / "day.xlsx")
    texts = {
        path.name: str(read_grids(path)) if path.suffix == ".xlsx" else path.read_text("utf-8")
        for path in tmp_path.iterdir()
        if path.is_file()
    }
    assert len(texts) == 7
    assert {name for name, text in texts.items() if "ODbL" in text} == (set(texts) if road_map else set())
