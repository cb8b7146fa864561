"""A page for each driver's phone. It is one file, runs no script and loads nothing."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from core.files import file_name, make_folder, replacing
from core.io.export.credits import road_credit
from core.io.export.itinerary import Entry, date_of, heading_of, itinerary, loading_lists, name_of
from core.io.export.links import legs_of, navigation_link, rough_position_note
from core.io.export.markup import escaped
from core.io.export.phone_numbers import call_links
from core.model.day import Day
from core.model.distances import unit_of
from core.model.messages import tr, tr_n
from core.model.plan import Route
from core.model.units import clock
from core.notation.goods import amounts_text

_HEAD = """<!doctype html>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="referrer" content="no-referrer">
<meta name="color-scheme" content="light dark">
<style>
body { font: 17px/1.35 system-ui, sans-serif; max-width: 36em; margin: auto; padding: 12px;
  overflow-wrap: anywhere; }
h1 { font-size: 24px; margin: 0; }
h2 { font-size: 18px; margin: 0; }
p { margin: 4px 0; }
section, details { border: 1px solid #8886; border-radius: 10px; margin: 10px 0; padding: 10px 12px; }
details { padding-block: 0; }
summary { font-weight: 600; padding: 12px 0; }
li { margin: 6px 0; }
.pause { background: #8882; }
.small { font-size: 14px; opacity: .75; }
.notes { font-style: italic; }
.buttons { display: flex; flex-wrap: wrap; gap: 8px; margin: 8px 0; }
.buttons > * { flex: auto; border-radius: 8px; padding: 12px 10px; text-align: center; font-weight: 600; }
a { background: #1f5fbf; color: white; text-decoration: none; }
label { background: #8883; }
section:has(:checked) { opacity: .45; }
</style>"""


def write_phone_pages(day: Day, routes: Iterable[Route], folder: Path) -> list[Path]:
    """A page replaces the one that was written for the same vehicle and date."""
    make_folder(folder)
    names, paths = _file_names(day), []
    for route in routes:
        paths.append(folder / names[route.vehicle])
        with replacing(paths[-1]) as scratch:
            scratch.write_text("\n".join(_page(day, route)), "utf-8")
    return paths


def _file_names(day: Day) -> dict[str, str]:
    """Two ids may differ only in what a file's name cannot hold."""
    names: dict[str, str] = {}
    for vehicle in day.fleet:
        stem = file_name(f"{day.settings.date or tr('Route')} {vehicle}")
        while f"{stem}.html".casefold() in map(str.casefold, names.values()):
            stem += "+"
        names[vehicle] = f"{stem}.html"
    return names


def _page(day: Day, route: Route) -> Iterator[str]:
    entries, heading = list(itinerary(day, route)), " ".join(heading_of(day, route.vehicle).split())
    totals = (
        date_of(day),
        tr_n("{n} stop", "{n} stops", len(route.stops)),
        tr(unit_of(day).distance(route.km)) if route.km else "",
    )
    yield _HEAD
    yield _tag("title", heading) + _tag("h1", heading) + _tag("p", " · ".join(filter(None, totals)))
    for loading in loading_lists(day, route):
        yield f"<details>{_tag('summary', loading.title)}{_tag('p', loading.advice)}<ol>"
        for number, order in loading.orders:
            line = ": ".join(filter(None, (name_of(order), amounts_text(order.loads))))
            yield f'<li value="{number}">{escaped(line)}</li>'
        yield "</ol></details>"
    if legs := [_link(leg.link, leg.caption) for leg in legs_of(entries)]:
        yield f"<details>{_tag('summary', tr('Navigate several stops'))}{_buttons(legs)}</details>"
    yield from map(_card, entries)
    yield _tag("p", road_credit(day), "small")


def _card(entry: Entry) -> str:
    buttons = [_link(link, tr("Navigate"))] if (link := navigation_link(entry.place)) else []
    calls = call_links(entry.phone, entry.place)
    for number, link in calls.items():
        buttons.append(_link(link, tr("Call") if len(calls) == 1 else f"{tr('Call')} {number}"))
    if entry.number:
        buttons.append(f'<label><input type="checkbox"> {escaped(tr("Done"))}</label>')
    window = ", ".join(filter(None, (entry.window, entry.proviso)))
    when = window and tr("Window: {window}").format(window=window)
    number = f"{entry.number}. " if entry.number else ""
    parts = (
        _tag("h2", f"{number}{entry.title}"),
        f"<p><b>{clock(entry.time)}</b> {escaped(when and f'· {when}')}</p>",
        *(_tag("p", line) for line in (entry.address, entry.phone, *entry.goods)),
        _tag("p", entry.notes, "notes"),
        _buttons(buttons),
        _tag("p", rough_position_note(entry.place), "small"),
    )
    return f'<section class="{"stop" if entry.number else "pause"}">{"".join(parts)}</section>'


def _tag(name: str, text: str, kind: str = "") -> str:
    opening = f'{name} class="{kind}"' if kind else name
    return text and f"<{opening}>{escaped(text)}</{name}>"


def _link(target: str, text: str) -> str:
    return f'<a href="{escaped(target)}">{escaped(text)}</a>'


def _buttons(buttons: list[str]) -> str:
    return f'<div class="buttons">{"".join(buttons)}</div>' if buttons else ""
