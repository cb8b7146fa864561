"""Drawing a day as the paper does. What the paper leaves open follows its authors' published instances."""

from dataclasses import dataclass

import numpy as np

from core.model.curve import Curve, Segment
from core.model.day import Day
from core.model.records import Customer, Depot, Settings, Vehicle
from core.model.travel import TravelTable
from core.model.units import MINUTES_PER_DAY, MINUTES_PER_HOUR
from core.study.places import Places

FEE = 9.05
VEHICLE_COST = 99.0
COST_PER_HOUR = 1.0
INTERCEPT = 0.01
SHIFT_END = 1500.0


@dataclass(frozen=True, kw_only=True)
class Run:
    """One solve of the study. The defaults are those of the paper's table of parameters."""

    nodes: int
    """The customers and the two depots."""
    vehicles: int = 5
    gamma: float = 0.5
    max_hours: float = 1.0
    """δ̄. With 0 the run is the baseline."""
    method: str = "bdd"
    repeat: int = 0


def paper_curve(gamma: float) -> Curve:
    """max(γδ − χ, −γδ + χ), with δ in hours."""
    return Curve((Segment(0.0, -gamma), Segment(INTERCEPT / gamma * MINUTES_PER_HOUR, gamma)))


def draw_day(places: Places, run: Run, seed: int) -> Day:
    """Runs of one size and repeat share their places and times, so that their costs compare in pairs."""
    random = np.random.default_rng([seed, run.nodes, run.repeat])
    chosen = random.choice(len(places), run.nodes, replace=False)
    minutes = places.minutes[np.ix_(chosen, chosen)]
    wanted_times = random.integers(0, int(MINUTES_PER_DAY), run.nodes - 2).astype(float).tolist()
    customers = tuple(
        Customer(id=f"C{number}", earliest=time, latest=time, fee=FEE, required=False, curve="paper")
        for number, time in enumerate(wanted_times, 1)
    )
    van = Vehicle(
        id="van",
        start_depot="start",
        end_depot="end",
        count=run.vehicles,
        shift_end=SHIFT_END,
        fixed_cost=VEHICLE_COST,
        # In the paper a vehicle with no customer still drives from one depot to the other.
        idle_cost=VEHICLE_COST + COST_PER_HOUR * float(minutes[0, 1]) / MINUTES_PER_HOUR,
        cost_per_hour=COST_PER_HOUR,
    )
    return Day(
        customers=customers,
        vehicles=(van,),
        depots=(Depot(id="start"), Depot(id="end")),
        curves={"paper": paper_curve(run.gamma)},
        settings=Settings(currency="USD", default_max_extension=run.max_hours * MINUTES_PER_HOUR),
        minutes_table=TravelTable(("start", "end", *(each.id for each in customers)), minutes),
    )
