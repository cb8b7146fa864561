"""The sheets of a day under way: Late, with whom to call, and Changes."""

import pandas as pd
from openpyxl import Workbook

from core.io.export.stops import add_frame
from core.io.formats.writing import Styled
from core.model.day import Day
from core.model.messages import tr
from core.model.plan import Plan
from core.model.underway import changes
from core.offers.lateness import late_stops, what_to_offer


def add_changes(book: Workbook, day: Day, plan: Plan) -> None:
    def contact(customer: str) -> dict[str, str]:
        order = day.customer.get(customer)
        return {
            "customer": customer,
            "name": order.name if order else "",
            "phone": order.phone if order else "",
        }

    late = [
        {
            **contact(each.customer),
            "vehicle": each.vehicle,
            "start": each.start,
            "late min": each.minutes,
            "what to offer": Styled(tr(what_to_offer(day, each)), look="remark"),
        }
        for each in late_stops(day, plan)
    ]
    of_drivers = [
        ({"vehicle": each.vehicle, **contact("")}, changes.driver_change_in_words(day, each))
        for each in changes.driver_changes(day, plan)
    ]
    of_customers = [
        ({"vehicle": "", **contact(each.customer)}, changes.customer_change_in_words(day, each))
        for each in changes.customer_changes(day, plan)
    ]
    changed = [{**who, "change": Styled(tr(text), look="wrapped")} for who, text in of_drivers + of_customers]
    for title, rows in (("Late", late), ("Changes", changed)):
        if rows:
            add_frame(book, title, pd.DataFrame(rows, dtype=object))
