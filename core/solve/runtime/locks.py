"""What the user's locks mean for a solve."""

from core.model.checking import check_route
from core.model.day import Day
from core.model.errors import Finding, InputError
from core.model.evaluation import evaluate_route
from core.model.exact.schedule import cheapest_schedule
from core.model.least_cost import LeastCost
from core.model.messages import Message, joined


def check_locks(day: Day) -> None:
    faults = []
    for name, stops in day.locks.routes.items():
        if name not in day.fleet or not set(stops) <= day.customer.keys():
            message = Message(
                "lock.stranger",
                "The locked route of {name} names a vehicle or an order that the day does not have.",
                name=name,
            )
            faults.append(message)
        elif stops:
            broken = check_route(day, evaluate_route(day, name, stops))
            faults += [
                Message(
                    "lock.breaks-rule",
                    "The locked route of {name} breaks a rule. {violation}",
                    name=name,
                    violation=each.message,
                )
                for each in broken
            ]
    if faults:
        raise InputError(
            Finding(joined(fault, Message("lock.advice", "Unlock the route to plan."))) for fault in faults
        )


def cost_in_doubt(day: Day) -> float:
    """How much less the locked routes might cost, where their timing was cut short. Bounds must omit it."""
    doubt = 0.0
    for name, stops in day.locks.routes.items() if day.has_route_rules else ():
        if stops and (schedule := cheapest_schedule(day, name, stops)) and not schedule.is_cheapest:
            doubt += evaluate_route(day, name, stops).costs.total - LeastCost(day, name, stops)(stops)
    return doubt


def baseline_day(day: Day) -> Day:
    """A locked route that is late without its offers keeps only its vehicle."""
    rigid = day.without_offers()
    return rigid.with_routes_unlocked(
        name
        for name, stops in day.locks.routes.items()
        if stops and any(check_route(rigid, evaluate_route(rigid, name, stops)))
    )
