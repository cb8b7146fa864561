"""The plan as an Excel workbook."""

from collections.abc import Sequence
from pathlib import Path

from core.io.export.changes import add_changes
from core.io.export.convergence import add_convergence
from core.io.export.drivers import add_driver_sheets
from core.io.export.duties import add_duties
from core.io.export.offers import add_offers
from core.io.export.skipped import add_skipped
from core.io.export.stops import add_discounts, add_routes, add_unserved, stop_frame
from core.io.export.summary import add_summary
from core.io.formats.writing import new_workbook
from core.model.advice import RankedOffer
from core.model.day import Day
from core.model.errors import InputError
from core.model.messages import Message
from core.model.result import Result


def write_plan_workbook(day: Day, result: Result, offers: Sequence[RankedOffer], path: Path) -> None:
    """Writes the whole file or nothing. `offers` are the open ones, in the order in which to make them."""
    plan = result.plan
    if plan is None:
        raise InputError(Message("export.no-plan", "There is no plan to export."))
    stops = stop_frame(day, plan)
    with new_workbook(path) as book:
        add_summary(book, day, result, plan)
        add_changes(book, day, plan)
        add_routes(book, stops)
        add_duties(book, day, plan)
        if day.settings.gives_discounts or plan.offers:
            add_discounts(book, stops)
        add_offers(book, day, offers, result.advice)
        add_unserved(book, day, plan)
        add_skipped(book, day)
        add_convergence(book, day, result)
        add_driver_sheets(book, day, plan)
