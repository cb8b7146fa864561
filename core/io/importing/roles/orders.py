"""The roles of the columns in a list of orders."""

from core.io.importing.roles.patterns import (
    AN_END,
    FROM,
    KEY,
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

_SUM = "cents|fraction|sum"
_WHO = "customer delivery stop site"
_OF_AN_ORDER = f"{WHEN} {_WHO} arrival service unload required active"
_GOODS = f"{_WHO} order goods load quantity total pack to"


def _amounts(family: str, whose: str, also: str) -> list[Role]:
    return [
        Role(f"{family} kg", f"{whose} weight", f"{also} gross net", never="words|date"),
        Role(f"{family} m3", f"{whose} volume", f"{also} gross net", never="words|date"),
        Role(
            family,
            f"{whose} pack|quantity|load|unit?, {whose}?whole|measured",
            f"{also} piece number unit",
            "amount",
        ),
    ]


def _measure(family: str, what: str) -> Role:
    kinds = ("gross", "total", "", "net", "actual", "item|line", "each|unit total", "capacity")
    names = ", ".join(f"{kind} {what}" for kind in kinds)
    return Role(family, names, f"{_GOODS} gross net", "amount", "words|date|money")


_ID = Role(
    "id",
    f"name?hash, order number, order id, order ref|code, stop|delivery {KEY}, id, document {KEY}, ref,"
    f" order?, order name?code, document?, number?code, customer ref|order, billing {KEY}, code,"
    f" customer code|id, customer number, site|company {KEY}, stop|delivery?, customer?, contact {KEY},"
    " number, name|title?code, line number, order",
    "id number ref code external delivery stop document",
    "code|bare",
    NO_KEY,
)
_NAME = Role(
    "name",
    "delivery name, delivery company, customer name, name, company, address name,"
    " delivery goods|customer?, customer?,"
    " delivery?, delivery pickup from?, contact name,"
    " contact?, order name?, title?, site?, stop?, billing company|name",
    f"{_WHO} name company to title",
    "words",
    "bare|hash|yes-no|date",
)
ORDER_ROLES = [
    *places("delivery|to, ", "customer delivery stop contact company order to arrival service unload"),
    *places("pickup", "from", "pickup "),
    Role("pickup address", "pickup?, sender!", "from", "street"),
    *places("sender|from", "from", "pickup ", "!"),
    *places("billing", "customer", mark="!"),
    Role(
        "earliest",
        f"window {FROM}|open|earliest|least, order|planned window {FROM}, earliest, {TIME} {FROM},"
        f" {TIME}|date least?clock, {FROM}?, planned {FROM}?clock, ready!",
        f"{_OF_AN_ORDER} from after",
        **AN_END,
    ),
    Role(
        "latest",
        f"window {TO}|close|latest|max, order|planned window {TO}, window open to, latest, latest from,"
        f" {TIME} {TO}, {TIME}|date max?clock, {TO}?, planned {TO}?clock",
        f"{_OF_AN_ORDER} to before due",
        **AN_END,
    ),
    Role(
        "window",
        f"window, order|planned window, from to?, delivery|stop|wanted {TIME}?round|range|bare-time, {TIME}?,"
        f" planned|arrival|delivery|wanted|date|shift?range, planned|arrival {TIME}!round,"
        " planned|delivery|wanted date!round, arrival|delivery!round",
        f"{_OF_AN_ORDER} from to",
        "round|range|bare-time",
        "yes-no|short",
    ),
    Role("window length", "window length|duration|width!", f"{UNITS} {_WHO} wanted", "length"),
    Role("window tolerance", "tolerance?", f"{UNITS} {_WHO} window arrival", "length"),
    *ends("opens", "closes", "opening hours", f"{WHEN} {_WHO} company goods"),
    Role("closed from", f"closed|break {FROM}?", f"{WHEN} closed break close", **AN_END),
    Role("closed to", f"closed|break {TO}?", f"{WHEN} closed break close", **AN_END),
    Role("closed", "closed|break?", f"{WHEN} closed break close from to", "range"),
    Role("pickup earliest", f"pickup {FROM}|earliest|open|ready?", f"{WHEN} from", **AN_END),
    Role("pickup latest", f"pickup {TO}|latest|close?", f"{WHEN} to", **AN_END),
    Role("pickup window", f"pickup {TIME}|window?", WHEN, "round|range"),
    Role("ready", "ready goods|order|depot|sender?, ready!", f"{WHEN} from after delivery", **AN_END),
    Role("after", "after id, after order id, pickup order id"),
    Role("stop min", "park?", f"{UNITS} duration stop", "length"),
    Role(
        "service min",
        f"service|unload {SPAN}, duration, stop|site|work {SPAN}|length?, service|unload?, delivery minute?,"
        f" time minute!, minute?, delivery {TIME}!, service|unload window?, window length|duration!",
        f"{_WHO} {UNITS} duration service unload order fixed per total planned wanted",
        "length",
        "range|dated",
    ),
    Role("pickup service min", f"pickup {SPAN}?", f"{UNITS} duration service", "length"),
    Role(
        "order type",
        "pickup?flag, order|stop|service type?, type?, pickup delivery?, service?, delivery type!errand",
        "order stop document",
        "pickup",
    ),
    Role(
        "delivery method",
        "delivery method?, method?, delivery type?collected, delivery type!, delivery?",
        "title name",
        "pickup",
    ),
    _measure("load kg", "weight"),
    _measure("load m3", "volume"),
    Role(
        "weight each", "weight each|unit|piece|per?", f"{_GOODS} item line gross net per unit piece", "amount"
    ),
    Role(
        "volume each", "volume each|unit|piece|per?", f"{_GOODS} item line gross net per unit piece", "amount"
    ),
    Role("item count", "item|line quantity?", f"{_GOODS} item line number piece", "amount"),
    Role(
        "load",
        "load, pack?, delivery quantity|money?whole, quantity?, unit?, capacity?",
        f"{_GOODS} piece unit",
        "amount",
        "words|yes-no|date|clock",
    ),
    Role("load", "pack number?", f"{_GOODS} piece", "amount"),
    *_amounts("pickup", "pickup|return", f"{_GOODS} pickup return item"),
    Role("fee", "fee, delivery cost", "delivery stop order money currency cents total net", never="words"),
    Role(
        "value",
        f"net money|currency, order|goods money|currency, order total?{_SUM}, billing|document money|total,"
        f" total money|currency, line money|total?{_SUM}, gross money, money?cents, total|net?money",
        "order goods document total net money currency",
        "number|money",
        "words|date|clock|measured|yes-no",
    ),
    Role(
        "priority",
        "priority?, urgent?flag|priority, priority|urgent!words|code",
        f"{_WHO} order high low code type",
        "priority|bare|flag|letter",
    ),
    Role("required", "required?", "stop order delivery", "flag|visit"),
    Role("optional", "optional?", "stop order delivery", "flag"),
    Role("max extension min", "max extension", f"{UNITS} duration"),
    Role("max advance min", "max advance", f"{UNITS} duration"),
    Role(
        "needs",
        "skill, vehicle required?words, required?words",
        "required vehicle driver name stop order type",
        never="yes-no|bare",
    ),
    Role("barred vehicles", "barred vehicle", "id code name"),
    Role(
        "assigned vehicle",
        "assigned|fixed vehicle, vehicle, assigned, plate, driver",
        "id code name number to plate driver fixed wanted planned required",
        never="yes-no",
    ),
    Role("cancelled", "cancelled", f"{WHEN} order delivery status"),
    Role(
        "status",
        "status?status, order|delivery|payment|stop status, fulfilment",
        "order stop delivery payment fulfilment name title code document item line wanted",
    ),
    Role("active", "active?", "order stop customer route", "flag"),
    Role("phone", "delivery phone, phone, billing phone", f"{_WHO} contact number company address"),
    Role("email", "delivery email, email, billing email", f"{_WHO} contact address company"),
    Role("notes", "note", f"{_WHO} order driver address external", never="yes-no"),
    Role("first name", "delivery forename, forename, billing forename", f"{_WHO} contact address order"),
    Role("last name", "delivery surname, surname, billing surname", f"{_WHO} contact address order"),
    Role("pickup name", "pickup name|company|contact|customer", "name"),
    _NAME,
    _ID,
    Role(
        "customer",
        "delivery customer id|number|code, customer id|number|code, customer?, company|site id|number|code",
        "id number code external",
        "code|bare",
        NO_KEY,
    ),
]
