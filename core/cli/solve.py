"""`leeway solve`: from a day's files to a plan."""

import argparse
import threading
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path

from core.cli import under_way
from core.cli.answers import add_answer_arguments, with_answers
from core.cli.console import ExitStatus, ProgressLine, say, say_no_plan, show, stop_on_interrupt, warn
from core.cli.files import add_day_arguments, check_outputs, read_draft_arguments, workbook_path
from core.cli.splitting import with_large_orders_split, with_split_advised
from core.editing.under_way import with_news
from core.geo.route_lines import RouteLines
from core.io.export.handover import write_csv
from core.io.export.plan_json import write_json
from core.io.formats.csv_files import DECIMAL_COMMA, DECIMAL_POINT
from core.io.workbook.standing import reopened
from core.model.activities import activities_of
from core.model.day import Day
from core.model.distances import unit_of
from core.model.errors import Finding, InputError, OutputError
from core.model.messages import Message, tr, tr_n
from core.model.plan import Plan
from core.model.result import Result
from core.model.tariff import Offer
from core.model.underway.tally import tally
from core.model.units import amount, clock, priced
from core.model.working_hours import long_stretches
from core.notation.phrases import rough_count, travel_in_words
from core.offers.answers import open_offers
from core.offers.claims import quoted_bound
from core.offers.gains import gains_of
from core.offers.reporting import forecast_in_words, offers_compared, status_in_words, why_saving_is_unknown
from core.offers.terms import offer_at
from core.solve.options import METHODS, Options
from core.solve.runtime.warming import load_for


def configure(parser: argparse.ArgumentParser) -> None:
    usual = Options()
    add_day_arguments(parser)
    add = parser.add_argument
    add("-o", "--output", type=workbook_path, metavar="PLAN.xlsx", help="write the plan as a workbook")
    add("--json", type=Path, metavar="PLAN.json", help="write the plan as JSON")
    add("--csv", type=Path, metavar="STOPS.csv", help="write a row for each order as CSV")
    add("--decimal-comma", action="store_true", help="write the CSV with decimal commas and semicolons")
    add("--method", choices=METHODS, default=usual.method, help="default: %(default)s")
    add("--time-limit", type=float, default=usual.time_limit, metavar="SECONDS", help="default: %(default)g")
    add("--seed", type=int, default=usual.seed, metavar="N", help="of the search; default: %(default)s")
    add("--no-offers", action="store_true", help="hold every extension and advance at 0")
    add("--split", action="store_true", help="divide each order that no vehicle can carry")
    under_way.add_arguments(parser)
    add_answer_arguments(parser)
    add = parser.add_argument_group("for studying the methods").add_argument
    add("--max-iterations", type=int, metavar="N", help="stop after N iterations, so that a run repeats")
    add(
        "--relaxed-rounds",
        type=int,
        default=usual.relaxed_rounds,
        metavar="T",
        help="the most rounds of bdd-paper on the relaxed master; default: %(default)s",
    )
    add(
        "--tolerance",
        type=float,
        default=usual.tolerance,
        metavar="EPSILON",
        help="stop once cost - bound <= EPSILON x max(1, |cost|); default: %(default)g",
    )
    add("--write-lp", type=Path, metavar="MODEL.lp", help="also write the model of milp as an LP file")


def run(arguments: argparse.Namespace) -> int:
    from core.offers.planning import plan_day

    options = Options(
        method=arguments.method,
        time_limit=arguments.time_limit,
        seed=arguments.seed,
        offers=not arguments.no_offers,
        max_iterations=arguments.max_iterations,
        relaxed_rounds=arguments.relaxed_rounds,
        tolerance=arguments.tolerance,
    )
    if arguments.decimal_comma and not arguments.csv:
        raise InputError(Message("flag.decimal-comma", "--decimal-comma is for the file that --csv names."))
    outputs = [arguments.output, arguments.json, arguments.csv, arguments.save_day]
    check_outputs([*outputs, arguments.write_lp], [*arguments.files, *arguments.answers])
    load_for(options.method)
    reading = read_draft_arguments(arguments)
    saved = reopened(reading.day, reading.plan, reading.standing)
    draft = under_way.as_reported(with_news(saved, with_answers(saved, arguments)), arguments)
    if arguments.split:
        draft = with_large_orders_split(draft)
    day, options = draft.day, replace(options, offers=options.offers and not draft.withholds_offers)
    if draft.sequences and (day.is_under_way or any(customer.answer for customer in day.customers)):
        options = replace(options, start=draft.sequences)
    if arguments.write_lp:
        from core.solve.mip.stvrp import write_lp

        write_lp(day if options.offers else day.without_offers(), arguments.write_lp)
    if arguments.output:  # pandas is slow to load, and this process has little to do during the solve.
        threading.Thread(target=import_module, args=["core.io.export.plan_workbook"]).start()
    with stop_on_interrupt() as interrupted:
        with ProgressLine() as line:
            result = plan_day(
                day,
                options,
                lambda result: line.update(_progress(day, result)),
                interrupted,
                steady=True,
                ranked=bool(arguments.output),
            )
        result = with_split_advised(day, result)
        if result.message:
            say(result.message)
        if result.plan is None:
            say_no_plan(interrupted())
            return ExitStatus.NO_PLAN
        _write(day, result, arguments, interrupted)
    if not any(outputs):
        show("\n".join([*_route_lines(day, result.plan), *_call_lines(result)]))
    show("\n".join([*_summary(day, result, result.plan), *under_way.news_lines(day, result.plan)]))
    warn(map(Finding, long_stretches(day, result.plan)))
    for order in result.plan.unserved:
        if order.required:
            say(Message("solve.left-out", "Left out: {who}. {why}", who=order.customer, why=order.reason))
    return ExitStatus.INCOMPLETE if result.plan.required_left_out else ExitStatus.DONE


def _write(day: Day, result: Result, arguments: argparse.Namespace, hurry: Callable[[], bool]) -> None:
    if arguments.output:
        from core.io.export.plan_workbook import write_plan_workbook
        from core.offers.advising import rank_offers

        offers = rank_offers(day, result, hurry)
        try:
            write_plan_workbook(day, result, offers, arguments.output)
        except OutputError as error:
            # Excel may have had the last plan open all along. The solve is not thrown away for that.
            spare = _unused_name(arguments.output)
            write_plan_workbook(day, result, offers, spare)
            say(str(error))
            say(Message("solve.spare-file", "The plan is in {path} instead.", path=str(spare)))
    if arguments.json:
        write_json(day, result, arguments.json)
    if arguments.save_day:
        under_way.save_day(day, result, arguments.save_day)
    if arguments.csv and result.plan:
        dialect = DECIMAL_COMMA if arguments.decimal_comma else DECIMAL_POINT
        write_csv(day, result.plan, arguments.csv, RouteLines(), dialect)


def _unused_name(path: Path) -> Path:
    number = 2
    while (spare := path.with_stem(f"{path.stem} ({number})")).exists():
        number += 1
    return spare


def _progress(day: Day, result: Result) -> str:
    parts = [f"{result.seconds:5.1f} s", f"iteration {result.iterations}"]
    places = 0 if rough_count(day) else 2
    if result.cost is not None:
        parts.append(f"cost {result.cost:,.2f}")
    if result.lower_bound is not None:
        parts.append(f"bound {quoted_bound(day, result.lower_bound):,.{places}f}")
    if result.gap is not None:
        parts.append(f"gap {result.gap:.{places}%}")
    return "  ".join([*parts, tr(result.message)]).rstrip()


def _route_lines(day: Day, plan: Plan) -> Iterator[str]:
    for route in plan.routes:
        times = {"departure": clock(route.departure), "end": clock(route.end)}
        distance = tr(unit_of(day).distance(route.km))
        yield tr("{vehicle}: {departure} to {end}, {distance}").format(
            vehicle=route.vehicle, distance=distance, **times
        )
        stops = iter(route.stops)
        pauses = {"break": tr("(break until {time})"), "reload": tr("(reload until {time})")}
        for activity in activities_of(route):
            if activity.kind == "service":
                stop = next(stops)
                remark = "  " + tr("done") if stop.done else _offer_words(offer_at(day, stop))
                yield f"  {clock(activity.start)}  {activity.customer}{remark}"
            elif activity.kind in pauses:
                yield f"  {clock(activity.start)}  {pauses[activity.kind].format(time=clock(activity.end))}"


def _call_lines(result: Result) -> Iterator[str]:
    """Under doubt, the offers to make are not just those on the routes."""
    if (advice := result.advice) and advice.forecast and advice.offers:
        yield tr("Offers to make, in this order:")
        for each in advice.offers:
            reserve = f"  ({tr('reserve')})" if each.reserve else ""
            yield f"  {each.customer}{_offer_words(each.offer)}{reserve}"


def _offer_words(offer: Offer) -> str:
    if not offer.minutes:
        return ""
    minutes = f"{'-' if offer.advance else '+'}{amount(offer.minutes)}"
    return "  " + tr("{minutes} min for {discount}").format(
        minutes=minutes, discount=f"{offer.discount:,.2f}"
    )


def _summary(day: Day, result: Result, plan: Plan) -> Iterator[str]:
    count = tally(day, plan)
    yield tr("Cost {cost}: {served} of {orders} on {vehicles}, {distance}.").format(
        cost=priced(plan.cost, day.settings.currency),
        served=f"{count.served:,}",
        orders=tr_n("{n} order", "{n} orders", count.orders),
        vehicles=tr_n("{n} vehicle", "{n} vehicles", len(plan.driven)),
        distance=tr(unit_of(day).distance(plan.km)),
    )
    yield status_in_words(day, result)
    if (advice := result.advice) and advice.forecast:
        if open_offers(day, plan):
            yield tr("That is the plan if every customer says yes.")
        if advice.offers:
            yield tr_n("{n} offer is worth making.", "{n} offers are worth making.", len(advice.offers))
            yield "{}. {}".format(*forecast_in_words(day, advice.forecast))
        else:
            yield tr("No offer is worth making.")
    else:
        yield from _gains_in_words(day, result, plan)
    yield tr(travel_in_words(day))


def _gains_in_words(day: Day, result: Result, plan: Plan) -> Iterator[str]:
    gains, money = gains_of(day, result), partial(priced, currency=day.settings.currency)
    if plan.offers:
        words = tr_n(
            "{n} offer, with {money} of discounts.",
            "{n} offers, with {money} of discounts.",
            len(plan.offers),
        )
        yield words.format(money=money(gains.discounts))
    gain, unknown = gains.operator, why_saving_is_unknown(day, result)
    if unknown:
        yield tr("What the offers save is not known. {why}").format(why=unknown)
    elif gain and gain.baseline_cost is not None and gain.saving is not None:
        words = (
            tr("With no {offers}: {cost} ({proof}). The {offers} save {money}.")
            if round(gain.saving, 2) >= 0
            else tr("With no {offers}: {cost} ({proof}). The {offers} cost {money}.")
        )
        yield words.format(
            offers=offers_compared(day, gains),
            cost=money(gain.baseline_cost),
            proof=tr("proven") if gain.proven else tr("the best found"),
            money=money(abs(gain.saving)),
        )
