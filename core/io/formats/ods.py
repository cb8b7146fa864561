"""OpenDocument. Read here, because calamine blanks error cells and lays out every repeat in memory."""

import datetime as dt
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from core.io.formats.grids import UNSAVED_FORMULA, Grid, Span, check_size, error_cell, filled_rows
from core.notation.cells import Cell, Percentage
from core.notation.dates import DAYS_BEFORE_DATES

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{part}:1.0}}" for part in ("table", "office", "text", "style")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_MOST_SPACES = 1000
_USUAL_NULL_DATE = "1899-12-30"


def read_ods(package: zipfile.ZipFile, name: str) -> list[Grid]:
    grids: list[Grid] = []
    hidden_styles = set()
    lines: list[tuple[int, list[Cell]]] = []
    merged: list[Span] = []
    number, total, null_date = 1, 0, _moment(_USUAL_NULL_DATE)
    with package.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
                if cells := _cells(element, number, merged, null_date):
                    total += repeats * len(cells)
                    check_size(len(lines) + repeats, total)
                    lines += [(number + repeat, cells) for repeat in range(repeats)]
                number += repeats
                element.clear()
            elif element.tag == f"{_TABLE}table":
                hidden = element.get(f"{_TABLE}style-name") in hidden_styles
                grids.append(Grid(name, element.get(f"{_TABLE}name", ""), filled_rows(lines, merged), hidden))
                lines, merged, number, total = [], [], 1, 0
            elif element.tag == f"{_TABLE}null-date":
                null_date = _moment(element.get(f"{_TABLE}date-value", _USUAL_NULL_DATE))
            elif element.tag == f"{_STYLE}style" and any(
                part.get(f"{_TABLE}display") == "false" for part in element
            ):
                hidden_styles.add(element.get(f"{_STYLE}name"))
    return grids


def _cells(row: Element, number: int, merged: list[Span], null_date: dt.datetime) -> list[Cell]:
    cells: list[Cell] = []
    column = 0
    for cell in row:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if (value := _value(cell, null_date)) != "":
            check_size(0, column + repeats)
            cells += [""] * (column - len(cells)) + [value] * repeats
            if (rows := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                merged.append((column, number, number + rows - 1))
        column += repeats
    return cells


def _value(cell: Element, null_date: dt.datetime) -> Cell:
    paragraphs = cell.findall(f"{_TEXT}p")
    shown = "\n".join("".join(_text(paragraph)) for paragraph in paragraphs)
    kind = cell.get(f"{_OFFICE}value-type")
    if "error" in (kind, cell.get(_CALC_TYPE)):  # Excel marks it one way, and LibreOffice the other.
        return error_cell(shown or cell.get(f"{_OFFICE}string-value", ""))
    if kind == "percentage":
        return Percentage(cell.attrib[f"{_OFFICE}value"])
    if kind in ("float", "currency"):
        return shown if re.fullmatch(r"0\d+", shown) else float(cell.attrib[f"{_OFFICE}value"])
    if kind == "date":
        moment = _moment(cell.attrib[f"{_OFFICE}date-value"])
        return moment - null_date if abs((moment - null_date).days) < DAYS_BEFORE_DATES else moment
    if kind == "time" and (match := _DURATION.fullmatch(cell.attrib[f"{_OFFICE}time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
        return dt.timedelta(days, seconds, minutes=minutes, hours=hours) * (-1 if match[1] else 1)
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    if kind is None and not paragraphs and cell.get(f"{_TABLE}formula"):
        return UNSAVED_FORMULA
    return shown or cell.get(f"{_OFFICE}string-value", "")


def _moment(text: str) -> dt.datetime:
    return dt.datetime.fromisoformat(text).replace(tzinfo=None)


def _text(element: Element) -> Iterator[str]:
    if element.tag == f"{_TEXT}s":
        yield " " * min(int(element.get(f"{_TEXT}c", 1)), _MOST_SPACES)
    yield {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(element.tag, element.text or "")
    for child in element:
        yield from _text(child)
        yield child.tail or ""
