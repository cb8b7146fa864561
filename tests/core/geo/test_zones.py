import json

import numpy as np
import pytest
import shapely

from core.geo.zones import drawn_zone, read_zones
from core.model.errors import InputError


def test_an_outline_that_crosses_itself_is_mended():
    zone = drawn_zone("Bow tie", np.array([(0, 0), (2, 2), (2, 0), (0, 2)]))
    assert shapely.from_wkt(zone.outline).area == 2


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ([], "not a GeoJSON file"),
        ({"type": "Polygon", "coordinates": "x"}, "not a GeoJSON file"),
        ({"type": "FeatureCollection", "features": []}, "no shape"),
        ({"type": "Point", "coordinates": [5, 52]}, "no polygon"),
        ({"type": "Polygon", "coordinates": [[[0, 0], [9e4, 0], [0, 9e4], [0, 0]]]}, "WGS 84"),
    ],
)
def test_a_file_with_no_usable_zone_is_refused_by_name(tmp_path, content, reason):
    (tmp_path / "areas.json").write_text(json.dumps(content))
    with pytest.raises(InputError, match=f"areas.json: .*{reason}"):
        read_zones(tmp_path / "areas.json")
