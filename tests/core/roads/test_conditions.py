import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.roads.conditions import share_of_week
from core.roads.profile import read_way
from core.roads.van import USUAL_VAN


@pytest.mark.parametrize(
    ("condition", "share"),
    [
        ("(06:00-19:00)", 1),
        ("24/7", 1),
        ("sunrise-sunset", 1),
        ("(sunset-sunrise)", 0),
        ("18:00-08:00", 0),
        ("(Mo-Fr 07:00-09:00,16:00-18:00)", 0.3),
        ("(Mo-Fr 07:00-09:00, Sa 08:00-18:00)", 0.1),
        ("(Mo,We 08:00-13:00; Sa-Su)", 0.2),
        ("(Fr-Mo)", 0.4),
        ("(Sa,Su,PH)", 0),
        ("(Mo-Fr; We off; PH off)", 0.8),
        ("weight>7.5", 0),
        ("(weight > 2800 kg)", 1),
        ("(weight>2 AND 08:00-13:00)", 0.5),
        ("(hgv AND 08:00-13:00)", 0),
        ("wet", 0.01),
        ("(Nov-Apr)", 0.01),
        ("(Nov-Apr 22:00-06:00)", 0),
        ("(2018 May 22-2018 Oct 7)", 0),
        ("(2018 May 22-2999 Oct 7)", 0.01),
    ],
)
def test_the_share_of_the_working_week(condition, share):
    assert share_of_week(USUAL_VAN, condition) == pytest.approx(share)


@given(
    st.lists(
        st.sampled_from([*"@;,()-:<= 19", "Mo", "PH", "25:99", "weight", " AND ", "off", "no", "2020 Feb"])
    )
)
def test_garbled_conditions_are_survived(words):
    text = "yes @ " + "".join(words)
    assert 0 <= share_of_week(USUAL_VAN, text) <= 1
    assert read_way({"highway": "primary", "maxspeed:conditional": text}).forward_kmh > 0
