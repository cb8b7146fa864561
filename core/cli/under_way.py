"""The flags of `leeway solve` that report on a day under way, and what is printed of such a day."""

import argparse
from collections.abc import Iterator
from operator import itemgetter
from pathlib import Path

from core.cli.files import workbook_path
from core.editing import under_way
from core.editing.draft import Draft
from core.io.workbook.files import write_day
from core.io.workbook.standing import standing_of
from core.model.day import Day
from core.model.errors import InputError
from core.model.messages import Message, tr, tr_n
from core.model.plan import Plan
from core.model.result import Result
from core.model.underway.changes import driver_change_in_words, driver_changes, empty_route_in_words
from core.model.underway.night import time_before, time_now
from core.notation.cells import CellError
from core.notation.columns import SETTINGS
from core.offers.lateness import late_stops, served_late, what_to_offer


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("for a day under way").add_argument
    add(
        "--save-day",
        type=workbook_path,
        metavar="DAY.xlsx",
        help="write the day with its plan, to go on from",
    )
    add("--now", type=_time, metavar="HH:MM", help="plan the rest of the day from this time")
    add("--all-done", action="store_true", help="every stop planned before now is done")
    for flag, kind, name, meaning in (
        ("--done", _done, "ORDER=HH:MM", "when a stop's service started"),
        ("--late", _delay, "VEHICLE=MINUTES", "a vehicle loses so many minutes from now"),
        ("--broken", str, "VEHICLE", "it serves nothing more, and its orders are loaded afresh at a depot"),
        (
            "--fetch",
            str,
            "VEHICLE[=PLACE]",
            "as --broken, but its goods are fetched at its last stop, or PLACE",
        ),
        ("--cancel", str, "ORDER", "take an order out of the day"),
    ):
        add(flag, type=kind, action="append", default=[], metavar=name, help=meaning)


def as_reported(draft: Draft, arguments: argparse.Namespace) -> Draft:
    """After all that the flags report."""
    day = draft.day
    reports = (arguments.done, arguments.late, arguments.broken, arguments.fetch, arguments.cancel)
    if arguments.now is None and not (arguments.all_done or any(reports)):
        return draft
    if (now := day.now if arguments.now is None else time_now(day, arguments.now)) is None:
        raise InputError(Message("flag.no-now", "Say what time it is, with --now or the setting now."))
    if draft.plan is None:
        message = Message("flag.no-plan", "The day has no sheet Plan. Plan it first, with --save-day.")
        raise InputError(message)
    done = {customer: time_before(start, now) for customer, start in arguments.done}
    if ahead := [customer for customer, start in done.items() if start > now]:
        raise InputError(Message("flag.done-later", "{who} cannot be done later than now.", who=ahead[0]))
    if arguments.all_done:
        for customer, start in sorted(done.items(), key=itemgetter(1)):
            draft = under_way.hear_from_drivers(
                draft, {customer: start}, max(draft.day.now or 0.0, start), now
            )
        draft = under_way.all_done_up_to(draft, now)
    else:
        draft = under_way.at_time(under_way.mark_done(draft, done) if done else draft, now)
    draft = under_way.cancel(draft, arguments.cancel) if arguments.cancel else draft
    for name, minutes in arguments.late:
        draft = under_way.hold_up(draft, name, minutes)
    for name in arguments.broken:
        draft = under_way.break_down(draft, name)
    for text in arguments.fetch:
        name, _, place = (text, "", "") if text in day.fleet else text.partition("=")
        draft = under_way.break_down(draft, name, fetch=True, place=place)
    return draft


def save_day(day: Day, result: Result, path: Path) -> None:
    """The drivers are taken to get the new routes, so the next changes count from them."""
    draft = under_way.drivers_told(Draft.solved(day, result), day.fleet)
    write_day(draft.day, path, draft.sequences, standing_of(draft))


def news_lines(day: Day, plan: Plan) -> Iterator[str]:
    for change in driver_changes(day, plan):
        yield f"{change.vehicle}: {tr(driver_change_in_words(day, change))}"
    for route in plan.empty_routes:
        yield f"{route.vehicle}: {tr(empty_route_in_words(day, route))}"
    if late_done := served_late(day, plan):
        yield tr_n("{n} stop was served late.", "{n} stops were served late.", len(late_done))
    for late in late_stops(day, plan):
        order = day.customer[late.customer]
        yield tr("Late by {minutes} min: {who}. Offer: {offer}").format(
            minutes=late.minutes,
            who=", ".join(filter(None, (order.id, order.name, order.phone))),
            offer=tr(what_to_offer(day, late)),
        )


def _time(text: str) -> float:
    try:
        time = SETTINGS["now"].parse(text)
    except CellError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    if time is None:
        raise argparse.ArgumentTypeError(f"'{text}' must be a time like 11:00")
    return float(time)


def _done(text: str) -> tuple[str, float]:
    customer, _, time = text.rpartition("=")
    if not customer:
        raise argparse.ArgumentTypeError(f"'{text}' must be like C4=10:35")
    return customer.strip(), _time(time)


def _delay(text: str) -> tuple[str, float]:
    name, _, minutes = text.rpartition("=")
    if not name or not minutes.strip().isdecimal():
        raise argparse.ArgumentTypeError(f"'{text}' must be like van-2=30")
    return name.strip(), float(minutes)
