"""Which format version a workbook needs. An earlier Leeway must refuse a rule that it would not apply."""

from core.model.day import Day
from core.notation import columns
from core.notation.columns import Column, Layout

NEWEST_VERSION = 3

_VERSION_2 = {
    "Customers": "earliest_2 latest_2 earliest_3 latest_3 stop_minutes pickups after ready priority "
    "max_advance accept_percent agreed_advance closed_from closed_to",
    "Vehicles": "wage paid_from_shift_start overtime_after_hours overtime_per_hour max_hours max_stops "
    "max_km break_minutes break_earliest break_latest break_end break_after_hours max_trips reload_minutes "
    "driver",
    "Depots": "opens closes",
    "Settings": "default_max_advance date usual_fee gives_discounts buffer balance_percent now "
    "out_of_service cost_per_offer default_accept_percent pay_only_if_used",
    "Curves": "smooth",
    "Traffic": "start speed_percent",
}
_VERSION_3 = {"Customers": "account value", "Settings": "rough_leg_km distance_unit", "Under way": "km"}
_VERSION_OF_FIELD = {
    (sheet, field): version
    for version, added in ((2, _VERSION_2), (3, _VERSION_3))
    for sheet, fields in added.items()
    for field in fields.split()
}


def version_of(layout: Layout, column: Column) -> int:
    return _VERSION_OF_FIELD.get((layout.name, column.field.split()[0]), 1)


def version_for(day: Day) -> int:
    """The lowest that holds all of the day. An empty day is a template, which may be given any rule."""
    if not day.customers and not day.vehicles:
        return NEWEST_VERSION
    if any(each.has_turned or each.assumed for each in day.progress.values()):
        return 3
    sheets = (
        (columns.CUSTOMERS, day.customers),
        (columns.VEHICLES, day.vehicles),
        (columns.DEPOTS, day.depots),
        (columns.TRAFFIC, day.traffic),
        (columns.SETTINGS, (day.settings,)),
    )
    used = (
        version_of(layout, column)
        for layout, records in sheets
        for column in layout.expanded(day.load_units)
        if any(column.get(record) != column.blank for record in records)
    )
    return max([2 if any(curve.smooth for curve in day.curves.values()) else 1, *used])
