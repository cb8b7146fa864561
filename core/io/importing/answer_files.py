"""Reading answers from a file: the list that was sent, an exported plan or a day workbook."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from core.io.formats import read_grids
from core.io.workbook.retyped_ids import OrderFinder
from core.io.workbook.tables import Row, Table, read_rows
from core.model.advice import Advice
from core.model.day import Day
from core.model.errors import Finding, InputError
from core.model.messages import Message
from core.model.plan import Plan
from core.model.tariff import Offer
from core.notation.columns import CUSTOMERS, Layout
from core.offers.answers import Reply, standing_offers

SHOWN_MINUTES = 0.051
"""A list that is saved again as CSV keeps only the tenths of a minute that were on show."""

_ANSWERS = Layout(
    "Answers",
    (
        replace(CUSTOMERS["id"], mandatory=False),
        CUSTOMERS["name"],
        CUSTOMERS["answer"],
        replace(CUSTOMERS["agreed extension min"], blank=None),
        replace(CUSTOMERS["agreed advance min"], blank=None),
        replace(CUSTOMERS["agreed discount"], blank=None),
    ),
    (replace(CUSTOMERS["id"], header="customer", mandatory=False),),
)


@dataclass
class AnswerFile:
    replies: list[Reply] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)
    """Answers that overturn earlier ones."""


def read_answers(path: Path, day: Day, plan: Plan | None, advice: Advice | None = None) -> AnswerFile:
    """A blank answer changes nothing. Raises InputError with every problem, so all are taken or none."""
    tables = [Table.in_our_layout(grid, _ANSWERS) for grid in read_grids(path)]
    tables = [table for table in tables if table.source_of("id") and table.source_of("answer")]
    if not tables:
        message = Message("answers.no-sheet", "No sheet has the columns 'id' and 'answer' in its first row.")
        raise InputError([Finding(message, path.name)])
    offers, found, problems = standing_offers(day, plan, advice), AnswerFile(), list[Finding]()
    replies: dict[str, Reply] = {}
    rows = [row for table in tables for row in read_rows(table, problems)]
    orders = OrderFinder(day, offers, rows)
    for row in rows:
        if row.unread or not row.values.get("answer"):
            continue
        try:
            reply = _reply(row, orders.order_of(row), offers)
        except InputError as error:
            problems += error.findings
            continue
        if replies.setdefault(reply.customer, reply) != reply:
            message = Message(
                "answers.repeated", "An earlier row has another answer from {who}.", who=reply.customer
            )
            problems.append(row.finding(message, "answer"))
        elif warning := _overturned(day, reply, offers):
            found.warnings.append(row.finding(warning, "answer"))
    if problems:
        raise InputError(sorted(problems, key=lambda problem: (problem.sheet, problem.row or 0)))
    found.replies += replies.values()
    return found


def _reply(row: Row, customer: str, offers: dict[str, Offer]) -> Reply:
    answer = row.values["answer"]
    moved, discount = _minutes_agreed(row), row.values.get("agreed_discount")
    if (offered := offers.get(customer)) and (moved is None or _is_shown_as(offered, moved)):
        moved, discount = offered, offered.discount if discount is None else discount
    if moved and discount is not None:
        return Reply(customer, answer, Offer.paying(discount, moved.extension, moved.advance))
    if answer == "declined":
        return Reply(customer, answer)
    message = Message(
        "answers.no-terms", "The plan has no such offer to {who}, so this must be given.", who=customer
    )
    raise InputError([row.finding(message, "agreed discount" if moved else "agreed extension min")])


def _minutes_agreed(row: Row) -> Offer | None:
    extension, advance = row.values.get("agreed_extension"), row.values.get("agreed_advance")
    if extension and advance:
        message = Message("answers.both-ways", "An offer is for an earlier time or a later one, not both.")
        raise InputError([row.finding(message, "agreed advance min")])
    if extension is None and not advance:
        return None
    return Offer(extension=extension or 0.0, advance=advance or 0.0)


def _is_shown_as(offer: Offer, shown: Offer) -> bool:
    return abs(offer.extension - shown.extension) + abs(offer.advance - shown.advance) < SHOWN_MINUTES


def _overturned(day: Day, reply: Reply, offers: dict[str, Offer]) -> str:
    who, earlier = reply.customer, day.customer[reply.customer].answer
    if (earlier, reply.answer) == ("accepted", "declined"):
        return Message("answers.now-declined", "{who} had accepted, and has now declined.", who=who)
    if (earlier, reply.answer) == ("declined", "accepted"):
        return Message("answers.now-accepted", "{who} had declined, and has now accepted.", who=who)
    if earlier == "accepted" and reply.offer != offers[who]:
        return Message("answers.other-terms", "{who} had accepted other terms.", who=who)
    return ""
