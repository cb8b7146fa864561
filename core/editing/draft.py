"""A day with the plan that is being worked on, and what may still be claimed for that plan."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

from core.editing.fingerprints import DESCRIPTIVE, rough_doors
from core.editing.handling import Handling
from core.editing.timed_routes import keep_timed_routes
from core.model.advice import Advice
from core.model.checking import Violation, check_plan
from core.model.day import Day
from core.model.evaluation import evaluate_plan, evaluate_route, lawful_route, plan_of, routes_in
from core.model.plan import Plan, Route, Sequences
from core.model.records import Locks
from core.model.result import Result
from core.model.underway.catching_up import turned_back


@dataclass(frozen=True)
class Draft:
    """The plan is always priced for `day`. Its bound is kept only while it is known to hold."""

    day: Day
    result: Result | None = None
    origin: Literal["solver", "hand", "file"] = "solver"
    out_of_date: bool = False
    """The day has changed since the routes were chosen."""
    reference_cost: float | None = None
    """The cost when last solved or opened, against which edits are measured."""
    provisional: bool = False
    """A running solve's best so far. The solver has checked it, and it can be neither edited nor exported."""
    rigid: Day | None = None
    """For a plan made with no new offers: the day without them. Where waiting is paid, timing the same
    routes on `day` would bring offers back."""
    handling: Handling = field(default_factory=Handling)

    @classmethod
    def opened(cls, day: Day, sequences: Sequences | None = None, offers_withheld: bool = False) -> "Draft":
        if not sequences and not day.progress:
            return cls(day)
        rigid, sequences = _rigid(day, offers_withheld), sequences or {}
        plan = cls(day, rigid=rigid)._priced(_known(day, sequences))
        lost_stops = sum(map(len, plan.sequences.values())) != sum(map(len, sequences.values()))
        return cls(day, Result(plan=plan, method="saved"), "file", lost_stops, plan.cost, rigid=rigid)

    @classmethod
    def solved(cls, day: Day, result: Result) -> "Draft":
        return cls(day, result, "solver", False, result.cost, rigid=_rigid(day, result.offers_withheld))

    @property
    def plan(self) -> Plan | None:
        return self.result.plan if self.result else None

    @property
    def withholds_offers(self) -> bool:
        """Whether the rest of a day under way must do without new offers, as its plan did."""
        return self.day.is_under_way and self.rigid is not None

    @property
    def advice(self) -> Advice | None:
        return self.result.advice if self.result else None

    @cached_property
    def sequences(self) -> dict[str, tuple[str, ...]]:
        return self.plan.sequences if self.plan else {}

    @property
    def cost_change(self) -> float:
        if self.plan is None or self.reference_cost is None:
            return 0.0
        return self.plan.cost - self.reference_cost

    @cached_property
    def position(self) -> dict[str, tuple[str, int]]:
        """The vehicle and the place on its route, by customer id."""
        return {
            customer: (vehicle, place)
            for vehicle, route in self.sequences.items()
            for place, customer in enumerate(route)
        }

    @cached_property
    def violations(self) -> tuple[Violation, ...]:
        return tuple(check_plan(self.day, self.plan)) if self.plan and not self.provisional else ()

    def route(self, name: str, stops: Sequence[str]) -> Route:
        """After a plan with no new offers, it has one only if it cannot do without."""
        rigid = self.rigid and lawful_route(self.rigid, name, stops)
        return rigid or evaluate_route(self.day, name, stops)

    def with_routes(self, sequences: Sequences) -> "Draft":
        """The same day with routes chosen by hand."""
        baseline = self.result.baseline if self.result else None
        advice = _if_sent(self.advice, self.day)
        result = Result(plan=self._priced(sequences), method="by hand", baseline=baseline, advice=advice)
        return replace(self, result=result, origin="hand")

    def with_handling(self, **changes: Any) -> "Draft":
        return replace(self, handling=replace(self.handling, **changes))

    def with_offers_sent(self, advice: Advice, sent_for: "Draft") -> "Draft":
        """`advice` holds for the plan that it was `sent_for`. Under any other, only its offers stand."""
        is_same_plan = self.day is sent_for.day and self.sequences == sent_for.sequences
        own = advice if is_same_plan else _if_sent(advice, self.day)
        return replace(
            self.with_handling(offers_out=True), result=self.result and replace(self.result, advice=own)
        )

    def with_safe_plan(self) -> "Draft | None":
        """With the advised routes on accepted offers alone, unless a later answer has broken them."""
        if self.result is None or self.advice is None or self.advice.safe is None:
            return None
        rigid = self.day.without_offers()
        plan = evaluate_plan(rigid, self.advice.safe.sequences)
        result = Result(plan=plan, method=self.result.method, offers_withheld=True, advice=self.advice)
        safe = replace(Draft.solved(self.day, result), handling=replace(self.handling, moved_from={}))
        return None if check_plan(rigid, plan) else safe

    def with_day(self, day: Day, sequences: Sequences | None = None) -> "Draft":
        """The same routes, as far as their stops and vehicles remain. Pass `sequences` after a renaming."""
        if self.result is None or self.plan is None:
            return Draft(day)
        day = turned_back(self.day, self.plan, day) if day.is_under_way else day
        after = replace(self, day=day, rigid=self.rigid and day.without_offers())
        keep_timed_routes(self.day, self.sequences, day)
        if self.rigid and after.rigid:
            keep_timed_routes(self.rigid, self.sequences, after.rigid)
        plan = after._priced(_known(day, self.sequences if sequences is None else sequences))
        if not _same_problem(self.day, day):
            advice = _if_sent(self.advice, day)
            if self.advice and _same_problem(_unanswered(self.day), _unanswered(day)):
                advice = replace(self.advice, forecast=None, stale=True)
            result = Result(plan=plan, method=self.result.method, advice=advice)
            return replace(after, result=result, out_of_date=True)
        result = replace(self.result, plan=plan)
        if day.locks != self.day.locks:
            baseline = result.baseline and replace(result.baseline, proven=False)
            advice = result.advice and replace(result.advice, safe=None, forecast=None, plans=(), stale=True)
            result = replace(result, baseline=baseline, advice=advice)
        if not _only_tightened(self.day.locks, day.locks):
            result = replace(result, lower_bound=None, history=())
        return replace(after, result=result)

    def _priced(self, sequences: Sequences) -> Plan:
        return plan_of(self.day, tuple(self.route(*each) for each in routes_in(self.day, sequences)))


def _rigid(day: Day, offers_withheld: bool) -> Day | None:
    return day.without_offers() if offers_withheld and (day.has_route_rules or day.is_under_way) else None


def _if_sent(advice: Advice | None, day: Day) -> Advice | None:
    """Offers that have gone out stand, whatever becomes of the plan that they were made for."""
    if advice is None or not advice.sent:
        return None
    offers = tuple(each for each in advice.offers if each.customer in day.customer)
    return Advice(offers=offers, sent=True, stale=True)


def _unanswered(day: Day) -> Day:
    customers = (
        replace(each, answer="", agreed_extension=0.0, agreed_advance=0.0, agreed_discount=0.0)
        for each in day.customers
    )
    return replace(day, customers=tuple(customers))


def _known(day: Day, sequences: Sequences) -> Sequences:
    return {
        vehicle: [customer for customer in route if customer in day.customer]
        for vehicle, route in sequences.items()
        if vehicle in day.fleet
    }


def _only_tightened(before: Locks, after: Locks) -> bool:
    return before.stops.items() <= after.stops.items() and before.routes.items() <= after.routes.items()


def _same_problem(before: Day, after: Day) -> bool:
    """Whether the days differ only in locks and in words that no plan depends on."""

    def essence(day: Day) -> tuple[object, ...]:
        places = [
            [value for name, value in vars(place).items() if name not in DESCRIPTIVE]
            for place in day.place.values()
        ]
        zones = [
            replace(zone, name="")
            for zone in day.zones
            if zone.vehicles or zone.curve or (zone.rate, zone.max_extension) != (None, None)
        ]
        in_use = {
            record.curve for records in (day.customers, day.zones) for record in records if record.curve
        }
        curves = {name: day.curves.get(name) for name in in_use}
        settings = replace(day.settings, currency="", date=None, usual_fee=None, distance_unit="km")
        return (
            places,
            rough_doors(day),
            [replace(vehicle, driver="") for vehicle in day.vehicles],
            curves,
            settings,
            zones,
            set(day.traffic),
            {name: replace(day.progress_of(name), told=(), assumed=frozenset()) for name in day.fleet},
            day.minutes_table,
            day.km_table,
        )

    return essence(before) == essence(after)
