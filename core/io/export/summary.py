"""The Summary sheet: sections of labelled figures."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator

from openpyxl import Workbook

from core.io.export.lines import Line, distance, money
from core.io.export.offers import worth_of_offers
from core.io.export.skipped import skipped_in_summary
from core.io.formats.writing import TENTHS_FORMAT, TIME_FORMAT, Sheet, Styled
from core.model.activities import activities_of
from core.model.checking import check_plan
from core.model.day import Day
from core.model.messages import tr
from core.model.plan import Plan
from core.model.result import Result
from core.model.rules import Rule
from core.model.underway.changes import empty_route_in_words
from core.model.underway.tally import tally
from core.model.working_hours import long_stretches
from core.notation.phrases import rough_count, travel_in_words
from core.offers.answers import open_offers
from core.offers.claims import has_no_prices, is_bound_weak, quoted_bound, room_for_better, scope_of_bound
from core.offers.cost_parts import cost_parts
from core.offers.gains import gains_of
from core.offers.lateness import late_stops, served_late
from core.offers.reporting import status_in_words, why_saving_is_unknown
from core.offers.terms import offers_in


def add_summary(book: Workbook, day: Day, result: Result, plan: Plan) -> None:
    sheet = Sheet(book, "Summary")
    sheet.set_widths([28, 14, 54])
    sheet.fit_to_page(landscape=False)
    sheet.worksheet.freeze_panes = "A2"
    sheet.append([Styled(tr("Leeway plan"), look="title")])
    for title, section in _sections().items():
        if lines := list(section(day, result, plan)):
            sheet.append([])
            sheet.append([Styled(text, look="section") for text in (title, "", "")])
            for label, value, remark in lines:
                figure = Styled(value, look="right") if isinstance(value, str) else value
                sheet.append([label, figure, Styled(remark, look="remark")])


def _broken_rules(day: Day, result: Result, plan: Plan) -> Iterator[Line]:
    for violation in check_plan(day, plan):
        yield tr("Broken rule"), violation.vehicle, tr(violation.message)


def _warnings(day: Day, result: Result, plan: Plan) -> Iterator[Line]:
    for message in long_stretches(day, plan):
        yield tr("Long stretch"), message.fields["vehicle"], tr(message)


def _overview(day: Day, result: Result, plan: Plan) -> Iterator[Line]:
    """What an owner asks."""
    if day.settings.date:
        yield tr("Date"), str(day.settings.date), ""
    count = tally(day, plan)
    yield tr("Orders served"), count.served, _out_of(count.orders)
    yield from skipped_in_summary(day)
    if count.required_left_out:
        yield tr("Required orders left out"), count.required_left_out, tr("See Unserved.")
    yield tr("Vehicles used"), len(plan.driven), _out_of(len(day.fleet))
    yield distance(day, tr("Distance"), plan.km)
    duty = sum(route.end - route.on_duty for route in plan.driven)
    yield tr("Drivers' hours"), Styled(duty, TIME_FORMAT), tr("hours and minutes")
    yield money(day, tr("The day costs"), plan.cost + plan.costs.fees, look="bold")
    if plan.costs.fees:
        yield money(day, tr("Left of the fees"), -plan.cost, tr("after those costs"))
    if day.settings.gives_discounts:
        operator = gains_of(day, result).operator
        forecast = result.advice and result.advice.forecast
        if forecast and forecast.expected_saving is not None:
            yield money(day, tr("Saved by offers"), forecast.expected_saving, tr("expected, as some say no"))
        elif operator and operator.saving is not None and not why_saving_is_unknown(day, result):
            yield money(day, tr("Saved by offers"), operator.saving, tr("after paying the discounts"))
        else:
            yield tr("Saved by offers"), tr("not known") if plan.offers else tr("none made"), ""
        offers, sheet = len(offers_in(day, plan)), tr("See Discounts.")
        if forecast:
            offers, sheet = len(open_offers(day, plan, result.advice)), tr("See Offers.")
        yield tr("Offers"), offers, sheet if offers else ""


def _under_way(day: Day, result: Result, plan: Plan) -> Iterator[Line]:
    if day.now is None:
        return
    yield tr("As of"), Styled(day.now, TIME_FORMAT), ""
    assumed = tr("{count:,} of them taken to be as planned, with no report").format(count=len(day.assumed))
    yield tr("Stops done"), len(day.done), assumed if day.assumed else ""
    late = served_late(day, plan)
    most = tr("by up to {minutes} min").format(minutes=max((each.minutes for each in late), default=0))
    yield tr("Served late"), len(late), most if late else ""
    ahead = late_stops(day, plan)
    yield tr("Will be late"), len(ahead), tr("See Late.") if ahead else ""
    for route in plan.empty_routes:
        yield tr("Out with no stop"), route.vehicle, tr(empty_route_in_words(day, route))


def _out_of(total: int) -> str:
    return tr("of {total}").format(total=f"{total:,}")


def _cost(day: Day, result: Result, plan: Plan) -> Iterator[Line]:
    for part in cost_parts(day, plan):
        if part.amount or day.settings.gives_discounts:
            yield money(day, part.label, part.amount, part.remark)
    yield money(day, tr("Total cost"), plan.cost, tr("less the fees") if plan.costs.fees else "", "bold")


def _worth(day: Day, result: Result, plan: Plan) -> Iterator[Line]:
    if day.settings.gives_discounts:
        yield from worth_of_offers(day, result, plan)


def _work(day: Day, result: Result, plan: Plan) -> Iterator[Line]:
    minutes = defaultdict[str, float](float)
    for route in plan.routes:
        minutes["overtime"] += route.overtime
        for activity in activities_of(route):
            minutes[activity.kind] += activity.minutes
    for label, part, is_used in (
        (tr("Driving time"), "drive", True),
        (tr("Parking time"), "park", Rule.DOORS in day.rules),
        (tr("Service time"), "service", True),
        (tr("Waiting time"), "wait", True),
        (tr("Breaks"), "break", Rule.BREAK in day.rules),
        (tr("Reloading time"), "reload", Rule.TRIPS in day.rules),
        (tr("Hours of overtime"), "overtime", Rule.OVERTIME in day.rules),
    ):
        if is_used:
            yield label, Styled(minutes[part], TIME_FORMAT), tr("hours and minutes")
    if Rule.TRIPS in day.rules:
        yield tr("Trips"), sum(len(route.trip_departures) for route in plan.routes), ""
    yield tr("Travel times"), day.travel_source, tr(travel_in_words(day))
    if approximate := sum(customer.approximate for customer in day.customers):
        yield (
            tr("Orders placed roughly"),
            approximate,
            tr("At the middle of their town or street, not at the door."),
        )


def _solve(day: Day, result: Result, plan: Plan) -> Iterator[Line]:
    if check_plan(day, plan):
        yield (
            tr("Status"),
            tr("breaks rules"),
            tr("See above. A stop too late for any offer is costed as if it took one."),
        )
    else:
        proves_little = has_no_prices(day) or rough_count(day)
        status = "feasible" if result.status == "optimal" and proves_little else result.status
        yield tr("Status"), status, status_in_words(day, result)
    yield tr("Method"), result.method, tr(result.message)
    room = room_for_better(result)
    if result.lower_bound is not None and room is not None and not has_no_prices(day):
        meaning = tr("too weak a bound to judge by") if is_bound_weak(result) else tr("the most left to save")
        if rough_count(day):
            remark = f"{day.settings.currency}  {tr('on these rough positions')}".strip()
            yield tr("Lower bound"), quoted_bound(day, result.lower_bound), remark
            yield tr("Gap"), math.ceil(room), f"{remark}, {meaning}"
        else:
            yield money(day, tr("Lower bound"), result.lower_bound, scope_of_bound(result))
            yield money(day, tr("Gap"), room, meaning)
    yield tr("Iterations"), result.iterations, ""
    yield tr("Seconds"), Styled(result.seconds, TENTHS_FORMAT), result.ending


def _sections() -> dict[str, Callable[[Day, Result, Plan], Iterator[Line]]]:
    return {
        tr("This plan cannot be driven as it is"): _broken_rules,
        tr("To check"): _warnings,
        tr("The day"): _overview,
        tr("Under way"): _under_way,
        tr("Cost"): _cost,
        tr("What the offers are worth"): _worth,
        tr("Time"): _work,
        tr("The solve"): _solve,
    }
