"""The blank template. The columns that most days need come first, and the others follow in pale."""

from typing import Any

from openpyxl import load_workbook
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation

from core import samples
from core.io.formats.writing import TEXT_FORMAT, TIME_FORMAT, Sheet, Styled, new_workbook
from core.io.workbook.day_sheets import add_day
from core.model.day import Day
from core.model.records import USUAL_STRETCH_HOURS, Settings
from core.notation import columns

BASICS = {
    "Customers": "id, name, address, postcode, town, latitude, longitude, earliest, latest, service min, "
    "load kg, fee, phone, notes",
    "Vehicles": "id, count, start depot, shift start, shift end, capacity kg, fixed cost, cost per hour, "
    "cost per km",
    "Depots": "id, name, address, postcode, town, latitude, longitude",
}
HELP = (
    "Put a row for each order on Customers, for each kind of vehicle on Vehicles, and your depot on Depots.",
    "Only the ids, and coordinates or a town, are needed. Point at a header to see what it means.",
    "Most days need only the dark columns. Leave the pale ones blank, or delete them, until you need one.",
    "For another kind of load, add a pair of columns such as 'load m3' and 'capacity m3'.",
    "You need not retype your orders: Leeway also opens your order system's own export.",
    "",
    "A customer closes for lunch: 'earliest 2' and 'latest 2' on Customers.",
    "Offers for an earlier time: 'max advance min' on Customers, or its default on Settings.",
    "Goods come back: 'pickup kg'. If they go to another order, write the pickup's id under its 'after'.",
    "Goods come in late: 'ready'. Parking takes time: 'stop min'. Not all orders fit: 'priority'.",
    "Drivers are paid while they wait: 'cost per hour' on Vehicles, and the two overtime columns.",
    "Drivers take lunch: 'break min', with 'break earliest' and 'break latest' if it has a time of day.",
    "A driver with a break works at most 6 hours without it. For another limit: 'break after hours'.",
    "A day has limits: 'max hours', 'max stops' and 'max km' on Vehicles, 'opens' and 'closes' on Depots.",
    "A van may come back for more: 'max trips' and 'reload min'.",
    "Rush hour: on Traffic, say 07:30 with 70, and 09:00 with 100.",
)
CHOICES = {"yes or no": "yes,no", "answer": "accepted,declined", "priority": "high,normal,low"}
FORMATS = {"text": TEXT_FORMAT, "words": TEXT_FORMAT, "time": TIME_FORMAT}
"""They keep leading zeros, and times past midnight."""


def write_template(settings: Settings) -> None:
    with new_workbook(samples.TEMPLATE) as new:
        add_day(new, Day(settings=settings), None)
        Sheet(new, columns.TRAFFIC.name).table([column.header for column in columns.TRAFFIC.columns], [])
        add_about(new, "A day for Leeway", HELP)
    book = load_workbook(samples.TEMPLATE)
    for layout in (columns.CUSTOMERS, columns.VEHICLES, columns.DEPOTS, columns.CURVES, columns.TRAFFIC):
        sheet = book[layout.name]
        headers = [cell.value for cell in sheet[1]]
        basics = BASICS[layout.name].split(", ") if layout.name in BASICS else headers
        for cell, header in zip(sheet[1], dict.fromkeys([*basics, *headers]), strict=True):
            _prepare_column(sheet, cell, layout[header], header in basics)
    stretch = columns.USUAL_STRETCH
    book[columns.SETTING_ROWS.name].append([stretch.header, USUAL_STRETCH_HOURS, str(stretch.help)])
    book.save(samples.TEMPLATE)


def add_about(book: Any, title: str, lines: tuple[str, ...]) -> None:
    sheet = Sheet(book, "About")
    sheet.set_widths([110])
    sheet.append([Styled(title, look="title")])
    for line in lines:
        sheet.append([line])


def _prepare_column(sheet: Any, cell: Any, column: columns.Column, is_basic: bool) -> None:
    letter, cell.value = cell.column_letter, column.header
    sheet.column_dimensions[letter].width = max(10, len(column.header) + 3)
    if not is_basic:
        cell.font = Font(name="Calibri", size=11, bold=True, color="1F4E79")
        cell.fill = PatternFill("solid", fgColor="DDE7F1")
    if column.help:
        cell.comment = Comment(str(column.help), "Leeway", height=70, width=260)
    if number_format := FORMATS.get(column.kind.name):
        sheet.column_dimensions[letter].number_format = number_format
    if choices := CHOICES.get(column.kind.name):
        rule = DataValidation(type="list", formula1=f'"{choices}"', allow_blank=True)
        rule.add(f"{letter}2:{letter}5001")
        sheet.add_data_validation(rule)
