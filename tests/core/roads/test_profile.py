import pytest

from core.roads.profile import Access, read_node, read_way, speed_limit


def tags(text):
    return dict(pair.split("=") for pair in text.split(", "))


@pytest.mark.parametrize(
    ("text", "kmh"),
    [
        ("50", 50),
        ("30 mph", 48.28),
        ("30mph", 48.28),
        ("70 km/h", 70),
        ("DE:urban", 50),
        ("DE:rural", 100),
        ("BE-VLG:rural", 70),
        ("BE:zone30", 30),
        ("GB:zone20", 32.19),
        ("GB:nsl_single", 96.56),
        ("50;30", 30),
        ("none", 140),
        ("signals", None),
        ("0", None),
    ],
)
def test_speed_limits(text, kmh):
    assert speed_limit(text) == pytest.approx(kmh, abs=0.01)


@pytest.mark.parametrize(
    ("text", "forward", "backward"),
    [
        ("highway=residential", 25, 25),
        ("highway=residential, maxspeed=90", 30, 30),
        ("highway=primary, maxspeed=50, maxspeed:backward=70", 40, 56),
        ("highway=primary, maxspeed=fast", 60, 60),
        ("highway=primary, surface=cobblestone", 30, 30),
        ("highway=primary, oneway=yes", 60, 0),
        ("highway=primary, oneway=-1", 0, 60),
        ("highway=primary, oneway=alternating", 60, 60),
        ("highway=primary, oneway=yes, oneway:bicycle=no", 60, 0),
        ("highway=primary, oneway=yes, oneway:motor_vehicle=no", 60, 60),
        ("highway=primary, junction=roundabout", 60, 0),
        ("highway=primary, motor_vehicle:backward=no", 60, 0),
        ("highway=primary, access=no, motorcar=yes", 60, 60),
        ("highway=primary, hgv=no, maxweight=3.5, maxheight=default", 60, 60),
        ("highway=motorway, maxspeed=none", 105, 0),
        ("highway=motorway, oneway=no", 90, 90),
        ("highway=motorway_link", 45, 45),
    ],
)
def test_speeds_and_directions(text, forward, backward):
    road = read_way(tags(text))
    assert (road.forward_kmh, road.backward_kmh, road.local) == (forward, backward, False)


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"highway={kind}"
            for kind in ("footway", "cycleway", "steps", "pedestrian", "track", "construction")
        ),
        "highway=footway, access=yes",
        "highway=steps, motor_vehicle=yes",
        "highway=primary, access=no",
        "highway=primary, access=yes, motor_vehicle=agricultural;forestry",
        "highway=primary, goods=no",
        "highway=primary, access=share_taxi",
        "highway=service, access=restricted",
        "highway=primary, oneway=reversible",
        "highway=service, area=yes",
        "highway=service, service=emergency_access",
        "highway=service, maxheight=2,1 m",
        "highway=service, maxheight=6'6\"",
        "highway=service, maxweight=2000 kg",
        "route=ferry",
        "route=ferry, motorcar=no, motor_vehicle=yes",
    ],
)
def test_closed_ways(text):
    assert read_way(tags(text)) is None


@pytest.mark.parametrize(
    "text",
    [
        "highway=residential, access=destination",
        "highway=service, access=private",
        "highway=pedestrian, motor_vehicle=delivery",
        "highway=pedestrian, vehicle=no, vehicle:conditional=delivery @ (06:00-11:00)",
        "highway=track, access=yes",
    ],
)
def test_ways_for_local_access(text):
    assert read_way(tags(text)).local


@pytest.mark.parametrize(("duration", "minutes"), [("20", 20), ("01:15", 75), ("1:15:30", 75), ("soon", 0)])
def test_ferry_durations(duration, minutes):
    assert (
        read_way({"route": "ferry", "motorcar": "yes", "duration": duration}).crossing_seconds == 60 * minutes
    )


@pytest.mark.parametrize(
    ("text", "access"),
    [
        ("barrier=bollard", Access.CLOSED),
        ("barrier=bollard, bollard=rising", Access.OPEN),
        ("barrier=bollard, motor_vehicle=yes", Access.OPEN),
        ("barrier=gate", Access.OPEN),
        ("barrier=gate, access=private", Access.LOCAL),
        ("barrier=gate, access=no", Access.CLOSED),
        ("barrier=height_restrictor, maxheight=2", Access.CLOSED),
        ("barrier=kerb, kerb=lowered", Access.OPEN),
    ],
)
def test_barriers(text, access):
    assert read_node(tags(text))[0] == access
