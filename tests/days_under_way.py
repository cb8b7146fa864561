"""Days that are planned, followed for a while and upset, all in this process."""

import random
from dataclasses import replace

import numpy as np

from core.editing import under_way
from core.editing.draft import Draft
from core.editing.tables import with_twin
from core.model.day import Day
from core.model.records import Customer, Depot, Vehicle
from core.model.result import Result
from core.model.travel import TravelTable
from core.solve.options import Options
from core.solve.problem.building import build_problem
from core.solve.protocol.context import Context
from core.solve.protocol.messages import Promising
from core.solve.runtime.incumbent import Incumbent
from core.solve.runtime.methods import run_method
from core.solve.underway.planning import plan_the_rest


def street(vans=3, **km):
    """Orders at so many km along a street from the depot. A km takes a minute and costs 1."""
    along = np.array([*km.values(), 0.0])
    table = TravelTable((*km, "depot"), abs(along[:, None] - along))
    van = Vehicle(id="van", count=vans, start_depot="depot", shift_start=480.0, cost_per_km=1.0)
    return Day(
        customers=tuple(Customer(id=each, service=10.0, loads={"kg": 1.0}) for each in km),
        vehicles=(replace(van, fixed_cost=50.0, capacities={"kg": 10.0}),),
        depots=(Depot(id="depot"),),
        minutes_table=table,
        km_table=table,
    )


def solve_here(day, options, progress=None, stop=bool):
    incumbent = Incumbent(day)
    run_method(
        Context(build_problem(day), options, lambda it: isinstance(it, Promising) or incumbent.note(it, 0))
    )
    incumbent.recheck()
    return Result(plan=incumbent.plan, method=options.method)


def planned(day, offers=True):
    result = solve_here(day if offers else day.without_offers(), Options(method="search", max_iterations=25))
    return Draft.solved(day, replace(result, offers_withheld=not offers))


def replanned(draft, method="search"):
    options = Options(method=method, max_iterations=25 if method == "search" else 500, start=draft.sequences)
    withheld = draft.withholds_offers
    result = plan_the_rest(solve_here, draft.rigid if withheld else draft.day, options, None, bool)
    return Draft.solved(draft.day, replace(result, offers_withheld=withheld))


def with_rush_order(draft, like, **cells):
    """At the door of the order `like`."""
    day = draft.day
    order = replace(day.customer[like], id=f"rush {len(day.customers)}", after="", answer="", **cells)
    return draft.with_day(with_twin(replace(day, customers=(*day.customers, order)), order.id, like))


def upset(draft, dice: random.Random):
    """One mishap, with its name."""
    day, name = draft.day, dice.choice(list(draft.sequences or draft.day.fleet))
    to_do = [each.id for each in day.customers if each.id not in day.done]
    match mishap := dice.choice(["late", "broken", "fetch", "rush", "cancel"]):
        case "late":
            return mishap, under_way.hold_up(draft, name, dice.choice([5, 20, 70]))
        case "broken" | "fetch":
            return mishap, under_way.break_down(draft, name, fetch=mishap == "fetch")
        case "cancel" if to_do:
            return mishap, under_way.cancel(draft, [dice.choice(to_do)])
    further = dict.fromkeys(("earliest_2", "latest_2", "earliest_3", "latest_3"))
    like = dice.choice(day.customers).id
    return "rush", with_rush_order(draft, like, earliest=None, latest=day.now + 90, **further)
