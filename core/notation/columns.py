"""The columns of each sheet of the day workbook. Reading, writing and the window's editors share them."""

import math
from dataclasses import replace

from core.notation.cells import (
    as_text,
)
from core.notation.column_types import (
    ANSWER,
    COUNT,
    DATE,
    DISTANCE_UNIT,
    DURATION,
    END_DEPOT,
    HOURS,
    LATITUDE,
    LONGITUDE,
    MONEY,
    NUMBER,
    PERCENT,
    POSITION,
    PRIORITY,
    REVERSED_POSITION,
    TEXT,
    TIME,
    WINDOW,
    WINDOWS,
    WORDS,
    YES_NO,
    Column,
    Kind,
    Layout,
    measure,
)

_ID = Column("id", "id", help="Unique among customers and depots.", mandatory=True)
_NAME = Column("name", "name", TEXT)
_POINT = (
    Column("latitude", "latitude", LATITUDE, None, "Degrees north, like 50.8503."),
    Column("longitude", "longitude", LONGITUDE, None, "Degrees east, like 4.3517."),
)
_ADDRESS = (
    Column("address", "address", help="Street and house number."),
    Column("postcode", "postcode"),
    Column("town", "town", help="Places the row roughly if it has no coordinates."),
    Column("approximate", "approximate", YES_NO, False, "The coordinates are the town's, not the door's."),
)
_POSITIONS = (
    Column("coordinates", "latitude longitude", POSITION, (None, None)),
    Column("longitude, latitude", "latitude longitude", REVERSED_POSITION, (None, None)),
    Column("house number", "house_number"),
    Column("state", "state"),
    Column("country", "country"),
)
_FLEXIBILITY = (
    Column("max extension min", "max_extension", DURATION, None, "The most that latest can be moved.", 0),
    Column("rate per hour", "rate", MONEY, None, "The discount that an hour's extension takes."),
    Column("curve", "curve", help="A name on the Curves sheet, in place of a rate."),
)

CUSTOMERS = Layout(
    "Customers",
    (
        _ID,
        _NAME,
        *_POINT,
        Column("earliest", "earliest", TIME, None, "The promised window opens. Blank: any time."),
        Column("latest", "latest", TIME, None, "The promised window closes. Blank: any time."),
        Column("earliest 2", "earliest_2", TIME, None, "A second window opens."),
        Column("latest 2", "latest_2", TIME, None, "The second window closes."),
        Column("earliest 3", "earliest_3", TIME, None, "A third window opens."),
        Column("latest 3", "latest_3", TIME, None, "The third window closes."),
        Column("service min", "service", DURATION, 0.0, "Minutes at the stop.", 0),
        Column("stop min", "stop_minutes", DURATION, 0.0, "Minutes to park, once for a visit to a door.", 0),
        Column("load", "loads", NUMBER, None, "Counts against the capacity of the same unit.", 0, unit=""),
        Column(
            "pickup", "pickups", NUMBER, None, "Collected here, and carried to the trip's end.", 0, unit=""
        ),
        Column("after", "after", help="The id of the order whose pickup is this order's load."),
        Column("ready", "ready", TIME, None, "Its trip leaves the depot no earlier."),
        Column("priority", "priority", PRIORITY, "", "high, normal or low: who is kept if not all fit."),
        Column("fee", "fee", MONEY, 0.0, "Earned if the order is served."),
        Column("required", "required", YES_NO, True, "With no, the order is left out where that pays."),
        *_FLEXIBILITY,
        Column("max advance min", "max_advance", DURATION, None, "The most that earliest can be moved.", 0),
        Column("accept percent", "accept_percent", PERCENT, None, "The chance of a yes.", 0, most=100),
        Column("needs", "needs", WORDS, frozenset(), "Skills that the vehicle must have, with commas."),
        Column("barred vehicles", "barred_vehicles", WORDS, frozenset(), "Vehicle ids, with commas."),
        Column("answer", "answer", ANSWER, "", "To an offer: accepted, declined or blank."),
        Column("agreed extension min", "agreed_extension", DURATION, 0.0, "Of an accepted offer.", 0),
        Column("agreed advance min", "agreed_advance", DURATION, 0.0, "Of an accepted offer.", 0),
        Column("agreed discount", "agreed_discount", MONEY, 0.0, "Of an accepted offer.", 0),
        Column("customer", "account", help="The account that the order is for. Many orders may have one."),
        Column("value", "value", MONEY, None, "What the goods are sold for. No plan depends on it."),
        *_ADDRESS,
        Column("phone", "phone"),
        Column("email", "email"),
        Column("notes", "notes", help="Printed on the driver's sheet."),
    ),
    (
        Column("window", "earliest latest", WINDOWS, (None, None)),
        Column("window 2", "earliest_2 latest_2", WINDOW, (None, None)),
        Column("window 3", "earliest_3 latest_3", WINDOW, (None, None)),
        Column("closed from", "closed_from", TIME, None),
        Column("closed to", "closed_to", TIME, None),
        *_POSITIONS,
    ),
)
VEHICLES = Layout(
    "Vehicles",
    (
        Column("id", "id", help="With a count over 1 the vehicles are ID-1, ID-2, …", mandatory=True),
        Column("count", "count", COUNT, 1, "How many such vehicles there are.", 0),
        Column("driver name", "driver", help="For the sheets. With a count, one for each, with commas."),
        Column("start depot", "start_depot", help="An id on the Depots sheet."),
        Column("end depot", "end_depot", END_DEPOT, "", "Blank: the start depot. none: the last customer."),
        Column("shift start", "shift_start", TIME, 0.0, "The earliest departure."),
        Column("shift end", "shift_end", TIME, math.inf, "The latest return. Blank: open."),
        Column("capacity", "capacities", NUMBER, None, "Blank: unlimited.", 0, unit=""),
        Column("fixed cost", "fixed_cost", MONEY, 0.0, "Paid if the vehicle goes out.", 0),
        Column("idle cost", "idle_cost", MONEY, 0.0, "Paid if the vehicle stays in.", 0),
        Column("cost per driving hour", "cost_per_hour", MONEY, 0.0, "At the wheel only.", 0),
        Column("cost per km", "cost_per_km", MONEY, 0.0, least=0),
        Column("skills", "skills", WORDS, frozenset(), "What it offers to orders with needs, with commas."),
        Column("cost per hour", "wage", MONEY, 0.0, "For every hour on duty, waiting and the break too.", 0),
        Column("paid from shift start", "paid_from_shift_start", YES_NO, False, "However late it leaves."),
        Column("overtime after hours", "overtime_after_hours", HOURS, None, "Hours on duty.", 0),
        Column("overtime per hour", "overtime_per_hour", MONEY, 0.0, "On top of cost per hour.", 0),
        Column("max hours", "max_hours", HOURS, None, "The longest time on duty.", 0),
        Column("max stops", "max_stops", COUNT, None, "Visits to doors in the whole day.", 0),
        Column("max km", "max_km", measure("km"), None, "In the whole day.", 0),
        Column("break min", "break_minutes", DURATION, 0.0, "The length of the driver's break.", 0),
        Column("break earliest", "break_earliest", TIME, None, "The break starts no earlier."),
        Column("break latest", "break_latest", TIME, None, "The break starts no later."),
        Column("break after hours", "break_after_hours", HOURS, None, "The longest stretch without it.", 0),
        Column("max trips", "max_trips", COUNT, 1, "How often it may leave the depot.", 1),
        Column("reload min", "reload_minutes", DURATION, 0.0, "At the depot between two trips.", 0),
    ),
    (
        Column("shift", "shift_start shift_end", WINDOW, (None, None)),
        Column("break end", "break_end", TIME, None),
        *(replace(column, header=f"start {column.header}") for column in _POINT),
    ),
)
_DEPOT_HOURS = (
    Column("opens", "opens", TIME, None, "No vehicle leaves earlier."),
    Column("closes", "closes", TIME, None, "No vehicle ends here later."),
)
DEPOTS = Layout(
    "Depots",
    (_ID, _NAME, *_POINT, *_DEPOT_HOURS, *_ADDRESS),
    (Column("opening hours", "opens closes", WINDOW, (None, None)), *_POSITIONS),
)
TRAFFIC = Layout(
    "Traffic",
    (
        Column("from", "start", TIME, None, "Until the next row's time.", mandatory=True),
        Column("speed percent", "speed_percent", PERCENT, None, "Of the usual speed.", 1, mandatory=True),
    ),
)
CURVES = Layout(
    "Curves",
    (
        Column("curve", "curve", help="The curve's name, on each of its rows.", mandatory=True),
        Column("from min", "start", DURATION, 0.0, "Where this segment starts. The first is 0.", 0),
        Column("rate per hour", "rate", MONEY, help="Never below the row before.", mandatory=True),
        Column("smooth", "smooth", YES_NO, None, "With yes, the rate rises evenly from row to row."),
    ),
)
SETTINGS = Layout(
    "Settings",
    (
        Column("date", "date", DATE, None, "For the drivers' sheets, like 2026-12-23."),
        Column("currency", "currency"),
        Column("usual fee", "usual_fee", MONEY, None, "Given to new orders that state no fee."),
        Column("gives discounts", "gives_discounts", YES_NO, True, "With no, no offer is ever made."),
        Column("speed kmh", "speed_kmh", measure("kmh"), 50.0, "For estimated travel times.", 0.1),
        Column("detour factor", "detour_factor", NUMBER, 1.3, "Road km per km as the crow flies.", 0.1),
        Column("rough leg km", "rough_leg_km", measure("km"), 0.0, "The least, to an approximate place.", 0),
        Column("distance unit", "distance_unit", DISTANCE_UNIT, "km", "km or miles, as shown and printed."),
        Column("default rate per hour", "default_rate", MONEY, 6.0, "For orders with no rate or curve."),
        Column("default max extension min", "default_max_extension", DURATION, 60.0, "0: no offers.", 0),
        Column(
            "default max advance min", "default_max_advance", DURATION, 0.0, "For offers to come early.", 0
        ),
        Column("offer step min", "offer_step", DURATION, 0.0, "Extensions are whole steps. 0: exact.", 0),
        Column("finish in window", "finish_in_window", YES_NO, False, "Service must also end by latest."),
        Column("margin percent", "margin_percent", PERCENT, None, "Paid on top of the customer's rate.", 0),
        Column("smallest discount", "smallest_discount", MONEY, None, "No offer is smaller.", 0),
        Column("discount cap percent", "discount_cap_percent", PERCENT, None, "Of the order's fee.", 0),
        Column("cost per offer", "cost_per_offer", MONEY, 0.0, "What a call or a message costs you.", 0),
        Column(
            "default accept percent",
            "default_accept_percent",
            PERCENT,
            100.0,
            "The chance of a yes.",
            0,
            most=100,
        ),
        Column(
            "pay only if used",
            "pay_only_if_used",
            YES_NO,
            False,
            "No discount if you come on time after all.",
        ),
        Column("buffer min", "buffer", DURATION, 0.0, "Service starts this long before a window ends.", 0),
        Column("balance percent", "balance_percent", PERCENT, 0.0, "Spent at most to even out the hours.", 0),
        Column("now", "now", TIME, None, "Nothing that is not done starts before this time."),
        Column("out of service", "out_of_service", WORDS, frozenset(), "Vehicle ids, with commas."),
    ),
)
"""A row for each of these on the sheet, under the headers of `SETTING_ROWS`."""

SETTING_ROWS = Layout(
    "Settings",
    (
        Column("setting", "setting", mandatory=True),
        Column("value", "value", Kind("text", lambda cell, _: cell, as_text)),
        Column("meaning", "meaning"),
    ),
)
ROAD_MAP = Column(
    "road map", "road_map", help="The travel tables are from this map. © OpenStreetMap contributors, ODbL."
)
USUAL_STRETCH = Column(
    "default break after hours",
    "usual_stretch",
    HOURS,
    None,
    "Filled in for each vehicle that has a break and no 'break after hours' of its own.",
    0,
)
FORMAT = Column("format version", "format", COUNT, 1, "Leave as it is.")

ZONES = Layout(
    "Zones",
    (
        Column("zone", "name"),
        Column("vehicles", "vehicles", WORDS, frozenset(), "Only these may serve the zone."),
        *_FLEXIBILITY,
        Column("outline", "outline", help="WKT. A long one runs on in rows with no name.", mandatory=True),
    ),
)
_VEHICLE = Column("vehicle", "vehicle", mandatory=True)
_CUSTOMER = Column("customer", "customer", mandatory=True)
LOCKS = Layout(
    "Locks",
    (_VEHICLE, Column("customer", "customer"), Column("whole route", "whole_route", YES_NO, False)),
)
PLAN = Layout("Plan", (_VEHICLE, _CUSTOMER, Column("done", "done", TIME, None, "When its service started.")))
UNDER_WAY = Layout(
    "Under way",
    (
        Column("fact", "fact", mandatory=True),
        Column("vehicle", "vehicle"),
        Column("customer", "customer"),
        Column("minute", "minute", NUMBER, None, "After midnight, or of driving."),
        Column("km", "km", NUMBER, None, "Of driving."),
    ),
)
BARRED = Layout("Barred", (_CUSTOMER, _VEHICLE))

LAYOUTS = {
    layout.name: layout
    for layout in (CUSTOMERS, VEHICLES, DEPOTS, CURVES, TRAFFIC, SETTING_ROWS, ZONES, LOCKS, PLAN, BARRED)
} | {UNDER_WAY.name: UNDER_WAY}
TRAVEL_MINUTES, TRAVEL_KM = "Travel minutes", "Travel km"
NO_WAY = "no way"
