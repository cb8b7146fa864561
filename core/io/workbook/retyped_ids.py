"""Finding the order that a row names, after a spreadsheet has taken its id for a number.

Excel turns 007 into 7, 1.10 into 1.1 and 123456789012 into 1.23E+11, and keeps only 15 digits.
"""

import re
from collections.abc import Container, Iterable
from decimal import Decimal

from core.io.workbook.tables import Row
from core.model.day import Day
from core.model.errors import InputError
from core.model.messages import Message
from core.notation.cells import MUST_BE_FILLED, folded

_NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:E[-+]?\d{1,3})?", re.IGNORECASE | re.ASCII)
_LOSES_ZEROS = re.compile(r"0\d+|\d+\.\d*0")
_KEPT_DIGITS = 15
_MOST_NAMED = 5


class OrderFinder:
    def __init__(self, day: Day, expected: Container[str], rows: Iterable[Row]) -> None:
        """`expected` holds the orders that the `rows` are likely to name."""
        self._day, self._expected = day, expected
        self._numbers = {order: number for order in day.customer if (number := _number(order)) is not None}
        ids = (row.values.get("id", "") for row in rows)
        self._kept_zeros = any(each in day.customer and _LOSES_ZEROS.fullmatch(each) for each in ids)

    def order_of(self, row: Row) -> str:
        """Raises InputError unless exactly one order fits."""
        written = row.values.get("id", "")
        orders = self._candidates(written, _is_text_cell(row))
        if len(orders) > 1 and (name := folded(row.values.get("name", ""))):
            orders = [each for each in orders if folded(self._day.customer[each].name) == name] or orders
        if written in orders and [each for each in orders if each in self._expected] == [written]:
            return written
        if len(orders) == 1:
            return orders[0]
        if orders:
            message = Message(
                "answers.ambiguous-order",
                "{who} could be the order {orders:or}, as a spreadsheet drops zeros and digits. "
                "Type the whole id in a cell formatted as text, and save the file as a workbook.",
                who=written,
                orders=orders if len(orders) <= _MOST_NAMED else [*orders[:_MOST_NAMED], "…"],
            )
        else:
            message = Message("answers.unknown-order", "The day has no order {who}.", who=written)
        raise InputError([row.finding(message if written else MUST_BE_FILLED, "id")])

    def _candidates(self, written: str, is_text: bool) -> list[str]:
        number = _number(written)
        if number is None or (written in self._day.customer and (self._kept_zeros or is_text)):
            return [each for each in (written, written.removeprefix("'")) if each in self._day.customer][:1]
        slack = _slack(written, number)
        return [order for order, own in self._numbers.items() if abs(own - number) <= slack]


def _is_text_cell(row: Row) -> bool:
    """A workbook, unlike CSV, tells text from numbers."""
    column = row.table.source_of("id")
    return bool(row.table.sheet and column and isinstance(row.cell_of(column), str))


def _number(text: str) -> Decimal | None:
    return Decimal(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def _slack(written: str, number: Decimal) -> Decimal:
    """How far from the id a number that is written so can lie."""
    digits = len(number.as_tuple().digits)
    if digits >= _KEPT_DIGITS and number.adjusted() >= _KEPT_DIGITS:
        unit = Decimal(1).scaleb(number.adjusted() + 1 - _KEPT_DIGITS)
        return Decimal(0) if number.scaleb(-unit.adjusted()) % 1 else unit - 1
    if "E" in written.upper():
        return Decimal("0.5").scaleb(number.adjusted() + 1 - digits)
    return Decimal(0)
