"""The roles of the columns in a list of vehicles or depots."""

from core.io.importing.roles.patterns import (
    AN_END,
    FROM,
    MONEY,
    NO_KEY,
    SPAN,
    TIME,
    TO,
    UNITS,
    WHEN,
    Role,
    ends,
    places,
)

_OF_A_VEHICLE = "vehicle driver type"
_ON_DUTY = f"{WHEN} {_OF_A_VEHICLE} shift work active service route open"
_CARRIED = f"{_OF_A_VEHICLE} capacity max load goods total net"
_PRICED = f"{_OF_A_VEHICLE} cost money fee currency cents per unit"
_LIMITED = f"{_OF_A_VEHICLE} per date route shift total quantity number"
VEHICLE_ROLES = [
    *places("from|depot|departure, ", f"{_OF_A_VEHICLE} depot from", "start "),
    *places("to|return|arrival", f"{_OF_A_VEHICLE} depot", "end "),
    Role(
        "shift start",
        f"shift|work|active|window {FROM}, earliest, {TIME} {FROM}|departure, {FROM}|departure?",
        f"{_ON_DUTY} from departure",
        **AN_END,
    ),
    Role(
        "shift end",
        f"shift|work|active|window {TO}, latest, {TIME} {TO}|return, {TO}|return|arrival?",
        f"{_ON_DUTY} to return arrival required",
        **AN_END,
    ),
    Role("shift", f"shift|work|active|window?, {TIME}?, from to?", f"{_ON_DUTY} from to", "range"),
    Role(
        "break after hours",
        "break after?, break max work|driving?",
        f"{_ON_DUTY} duration max driving",
        "length",
    ),
    Role("break earliest", f"break earliest, break {FROM}", f"{WHEN} from break", **AN_END),
    Role("break latest", "break latest", f"{WHEN} from break", **AN_END),
    Role("break end", f"break {TO}, break latest to", f"{WHEN} break", **AN_END),
    Role("break", "break?", f"{WHEN} from to", "range"),
    Role("break min", "break duration|length|minute, break?", f"{UNITS} duration driver required", "length"),
    Role("overtime after hours", f"overtime {FROM}", f"{UNITS} work duration"),
    Role("overtime per hour", "overtime premium", f"{_PRICED} hour time"),
    Role("overtime rate", f"overtime {MONEY}|per", f"{_PRICED} hour time"),
    Role(
        "max hours",
        f"max {SPAN}|length, max work|shift?, work|shift|route {SPAN}|length?, hour?, max driving!",
        f"{_LIMITED} {UNITS} duration work",
        "length|clock",
        "range",
    ),
    Role("max stops", "max stop|order|delivery|customer, stop|order|delivery per?bare", _LIMITED),
    Role("max km", "max distance", f"{_LIMITED} driving"),
    Role("max trips", "max trip, trip per|quantity|number?, trip?", _LIMITED, "bare"),
    Role(
        "reload min",
        f"reload|sender {SPAN}, reload|depot {SPAN}?, reload?",
        f"{UNITS} duration depot",
        "length",
    ),
    Role(
        "capacity kg",
        "capacity weight, load|goods weight, max weight, weight, max gross weight!",
        _CARRIED,
        "amount",
        "words",
    ),
    Role(
        "capacity m3", "capacity volume, load|goods volume, max volume, volume", _CARRIED, "amount", "words"
    ),
    Role(
        "capacity",
        "capacity, max load|pack|unit|item|quantity, pack?, load?",
        f"{_CARRIED} pack piece unit quantity number item",
        "amount",
        "words",
    ),
    Role(
        "fixed cost",
        f"fixed {MONEY}, {MONEY} date|route, cost from?number|money, vehicle cost!",
        f"{_PRICED} date distance route",
        never="words",
    ),
    Role("idle cost", f"idle {MONEY}", _PRICED),
    Role("cost per driving hour", f"driving {MONEY} {TIME}", f"{_PRICED} time hour"),
    Role(
        "cost per hour",
        f"{MONEY} hour|minute|second, {MONEY} time, per hour?",
        f"{_PRICED} time work variable",
        "number|money",
    ),
    Role(
        "cost per km",
        f"{MONEY} distance, per distance?, variable cost!",
        f"{_PRICED} variable driving",
        "number|money",
    ),
    Role("count", "quantity?, number active?, unit?", f"{_OF_A_VEHICLE} active total number", "bare"),
    Role("skills", "skill", f"{_OF_A_VEHICLE} name", never="yes-no|bare"),
    Role("returns", "return|to depot?, return?", "from to", "flag"),
    Role(
        "start depot",
        "depot from|departure, depot, from|departure site id|code, from|departure address site id,"
        " site from|departure, from|departure|site|company|sender?words|code",
        "id code name site depot assigned",
        never="clock|position|street",
    ),
    Role(
        "end depot",
        "depot to|return|arrival, site to|return|arrival, to|return|arrival?words|code",
        "id code name site depot to",
        never="clock|position|street|flag",
    ),
    Role("active", "active?, active?status", f"{_OF_A_VEHICLE} date", "flag"),
    Role("active", "active", f"{_OF_A_VEHICLE} date", never="time|amount|date"),
    Role("cancelled", "inactive|cancelled", _OF_A_VEHICLE),
    Role("status", "status", f"{_OF_A_VEHICLE} active"),
    Role(
        "id",
        "id, code, ref, plate, vehicle, unit number, name, driver, number, type, title, unit?code,"
        " route name",
        "unit vehicle id code ref external number name",
        never=NO_KEY,
    ),
    Role("driver name", "driver", "name assigned", never="bare|yes-no"),
]

_OF_A_DEPOT = f"{WHEN} depot site work active"
DEPOT_ROLES = [
    *places("", "depot"),
    *ends("opens", "closes", "opening hours", _OF_A_DEPOT, ", {}?"),
    Role("opens", "earliest|open?", _OF_A_DEPOT, **AN_END),
    Role("closes", "latest|close?", _OF_A_DEPOT, **AN_END),
    Role("opening hours", f"window|{TIME}?", _OF_A_DEPOT, "range"),
    Role("reload min", f"reload|load {SPAN}?", f"{UNITS} duration depot", "length"),
    Role("name", "name|title", "depot site"),
    Role("id", "id, code, ref, depot, number", "depot site", never=NO_KEY),
]
