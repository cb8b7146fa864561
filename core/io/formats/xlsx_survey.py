"""A pass over a workbook's XML: how far its cells reach, and which of them calamine would misread."""

import datetime as dt
import re
import zipfile
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from typing import IO
from xml.etree.ElementTree import fromstring
from xml.parsers import expat

from openpyxl.utils import column_index_from_string, range_boundaries

from core.io.formats.grids import UNSAVED_FORMULA, FormatError, Span, check_size, error_cell
from core.limits import MEGABYTE
from core.model.messages import Message
from core.notation.cells import Cell, Percentage, as_shown

_CLOCK_FORMAT = re.compile(r"h\\?[:.]m", re.IGNORECASE)
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"} | dict.fromkeys(("18", "19", "20", "21", "22"), "h:mm")
_CLASSIC_ERRORS = ("#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!")
_TRUE = ("1", "true")
_DIGITS = "0123456789"
_LARGEST_RECTANGLE = 1_000_000
_LAST_ROW = 1_048_576


@dataclass
class Survey:
    hidden: bool = False
    height: int = 0
    width: int = 0
    filled: int = 0
    mends: dict[int, dict[int, Cell]] = field(default_factory=lambda: defaultdict(dict))
    """By row and column, the cells that calamine gives as empty, or without their zeros, sign or %."""
    merged: list[Span] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    has_newer_errors: bool = False
    """Such as #SPILL!, for which calamine refuses the whole sheet."""

    @property
    def is_sparse(self) -> bool:
        return self.height * self.width > max(_LARGEST_RECTANGLE, 3 * self.filled)


def survey_sheets(package: zipfile.ZipFile) -> dict[str, Survey]:
    """Each worksheet's survey, by name. Raises FormatError for one that is too large."""
    links = {link.get("Id"): link.attrib for link in fromstring(package.read("xl/_rels/workbook.xml.rels"))}
    book = fromstring(package.read("xl/workbook.xml"))
    uncalculated = any(each.get("fullCalcOnLoad") in _TRUE for each in book.iterfind("{*}calcPr"))
    formats = {style: code for style, code in _number_formats(package).items() if _changes_meaning(code)}
    surveys = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = links[next(value for key, value in sheet.items() if key.endswith("}id"))]
        if link["Type"].endswith("/worksheet"):
            part = link["Target"][1:] if link["Target"].startswith("/") else f"xl/{link['Target']}"
            with package.open(part) as xml:
                survey = surveys[sheet.attrib["name"]] = _Surveyor(formats, uncalculated).read(xml)
            survey.hidden = sheet.get("state", "visible") != "visible"
    return surveys


class _Surveyor:
    """Streams one worksheet. For speed, text and end tags are heard only in cells that may need mending."""

    def __init__(self, formats: dict[str, str], uncalculated: bool) -> None:
        self._survey, self._formats, self._uncalculated = Survey(), formats, uncalculated
        self._row, self._column = 0, -1
        self._cell: dict[str, str] | None = None
        """The attributes of the current cell."""
        self._has_formula, self._value = False, ""
        self._zeros: list[tuple[int, int]] = []
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._start

    def read(self, xml: IO[bytes]) -> Survey:
        survey = self._survey
        while block := xml.read(MEGABYTE):
            self._parser.Parse(block)
            check_size(0, survey.filled)
        self._parser.Parse(b"", True)
        if survey.height > _LAST_ROW:
            message = Message(
                "sheet.beyond-last-row", "The workbook is damaged: it has a cell beyond a sheet's last row."
            )
            raise FormatError(message)
        # Some programs write 0 for every formula, and ask Excel to work them out on opening.
        for row, column in self._zeros if self._uncalculated else ():
            survey.mends[row][column] = UNSAVED_FORMULA
        return survey

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            # A cell or a row without a reference follows the one before.
            if reference := attributes.get("r"):
                letters = reference.rstrip(_DIGITS)
                self._row, self._column = int(reference[len(letters) :]), _column(letters)
            else:
                self._column += 1
            self._cell = attributes
            if attributes.get("t") == "e" or attributes.get("s") in self._formats:
                self._parser.EndElementHandler = self._end
        elif tag == "v" or tag == "is":
            survey = self._survey
            survey.filled += 1
            if self._row > survey.height:
                survey.height = self._row
            if self._column >= survey.width:
                survey.width = self._column + 1
            if self._parser.EndElementHandler:
                self._parser.CharacterDataHandler = self._text
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), -1
            if attributes.get("hidden") in _TRUE:
                self._survey.hidden_rows.add(self._row)
        elif tag == "f" and self._cell is not None:
            self._has_formula, self._parser.EndElementHandler = True, self._end
        elif tag == "mergeCell":
            left, top, _, bottom = range_boundaries(attributes["ref"])
            if left and top and bottom:
                self._survey.merged.append((left - 1, top, bottom))
        elif tag == "extLst":
            self._cell = None  # Extensions have formulas of their own.
        elif ":" in tag:
            self._start(tag.rpartition(":")[2], attributes)

    def _text(self, text: str) -> None:
        self._value += text

    def _end(self, tag: str) -> None:
        if tag.rpartition(":")[2] != "c" or self._cell is None:
            return
        value = self._value.strip()
        if (mended := self._mended(self._cell, value)) is not None:
            self._survey.mends[self._row][self._column] = mended
        if self._has_formula and value and self._uncalculated:
            self._uncalculated = value == "0"
            self._zeros.append((self._row, self._column))
        self._parser.EndElementHandler = self._parser.CharacterDataHandler = None
        self._cell, self._has_formula, self._value = None, False, ""

    def _mended(self, cell: dict[str, str], value: str) -> Cell | None:
        kind = cell.get("t", "n")
        if not value:
            return UNSAVED_FORMULA if self._has_formula and kind not in ("str", "inlineStr") else None
        if kind == "e":
            self._survey.has_newer_errors |= value not in _CLASSIC_ERRORS
            return error_cell(value)
        if kind == "n" and (code := self._formats.get(cell.get("s", ""))):
            with suppress(ValueError, OverflowError):
                if not _CLOCK_FORMAT.search(code):
                    shown = as_shown(float(value), code)
                    return shown if isinstance(shown, str | Percentage) else None
                # The 1904 date system shows times below zero, and calamine gives -6:00 as 18:00.
                return dt.timedelta(days=float(value)) if float(value) < 0 else None
        return None


def _changes_meaning(code: str) -> bool:
    """Whether a number format shows a time, a percentage, or the leading zeros of an id or a postcode."""
    return isinstance(as_shown(1, code), str | Percentage) or bool(_CLOCK_FORMAT.search(code))


def _number_formats(package: zipfile.ZipFile) -> dict[str, str]:
    """By the number of a cell's style."""
    if "xl/styles.xml" not in package.namelist():
        return {}
    styles = fromstring(package.read("xl/styles.xml"))
    codes = {each.get("numFmtId"): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/*")}
    codes = _BUILT_IN_FORMATS | codes
    shown_as = [codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/*")]
    return {str(number): code for number, code in enumerate(shown_as)}


@cache
def _column(letters: str) -> int:
    return column_index_from_string(letters) - 1
