"""The flags of `leeway solve` that bring in what customers have answered, today and before."""

import argparse
from pathlib import Path

from core.cli.console import say, warn
from core.editing.draft import Draft
from core.model.day import Day
from core.model.messages import Message
from core.offers.answers import Reply, with_replies
from core.offers.curves import with_chances
from core.offers.history import History
from core.offers.suggestions import suggest_chances
from core.store.errors import StoreError


def add_answer_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--answers",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="take the answers to offers from this list, and keep them for later days; may be repeated",
    )
    add("--past-chances", action="store_true", help="take each blank 'accept percent' from past answers")


def with_answers(saved: Draft, arguments: argparse.Namespace) -> Day:
    """Raises InputError, and records nothing, if any row of any file is faulty."""
    day, replies = saved.day, list[Reply]()
    if arguments.past_chances:
        chances = _past_chances(day)
        day = with_chances(
            day, {key: each for key, each in chances.items() if day.customer[key].accept_percent is None}
        )
    if not arguments.answers:
        return day
    from core.io.importing.answer_files import read_answers

    for path in arguments.answers:
        found = read_answers(path, day, saved.plan, saved.advice)
        warn(found.warnings)
        day, replies = with_replies(day, found.replies), replies + found.replies
        accepted = sum(each.answer == "accepted" for each in found.replies)
        say(
            Message(
                "answers.counted",
                "{file}: {yes} accepted, {no} declined.",
                file=path.name,
                yes=accepted,
                no=len(found.replies) - accepted,
            )
        )
    try:
        History().record(day, replies)
    except StoreError as error:
        say(Message("answers.not-kept", "The answers are not kept for later days. {why}", why=str(error)))
    return day


def _past_chances(day: Day) -> dict[str, float]:
    history = History()
    if problem := history.database.old_answers_problem():
        say(Message("answers.old-not-used", "Older answers are not used. {why}", why=problem.message))
    try:
        return suggest_chances(day, history.answers_of(day))
    except StoreError as error:
        say(Message("answers.not-used", "The day is planned without past answers. {why}", why=error.message))
        return {}
