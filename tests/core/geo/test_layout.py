import numpy as np
import pytest
import shapely
from scipy.spatial.distance import cdist

from core.geo.layout import lay_out
from core.geo.outline import outline
from core.model.day import Day
from core.model.records import Customer
from core.model.travel import TravelTable


@pytest.mark.parametrize("size", [1, 2, 5, 200])
def test_travel_times_on_a_plane_are_laid_out_exactly(size):
    minutes = cdist(*2 * [np.random.default_rng(size).random((size, 2)) * 60])
    ids = tuple(map(str, range(size)))
    layout = lay_out(
        Day(customers=tuple(Customer(id=each) for each in ids), minutes_table=TravelTable(ids, minutes))
    )
    assert layout.schematic
    assert cdist(layout.points, layout.points) == pytest.approx(minutes, abs=1e-4)


@pytest.mark.parametrize(("place", "dry"), [((5.12, 52.09), True), ((3.0, 53.0), False), ((0.5, 51.0), True)])
def test_the_outline_tells_land_from_sea(place, dry):
    rings = [shapely.Polygon(ring) for ring in outline("land", (0, 50, 8, 55), 0.01) if len(ring) > 3]
    assert sum(shapely.contains_xy(ring, *place) for ring in rings) % 2 == dry
