"""Tables in HTML or in Excel 2003's XML, which order systems often export under the name .xls."""

from contextlib import suppress
from html.parser import HTMLParser
from xml.parsers import expat

from core.io.formats.grids import UNSAVED_FORMULA, FormatError, Grid, Span, error_cell, filled_rows
from core.model.messages import Message
from core.notation.cells import Cell

_WIDEST = 1000
_EXCEL_2003 = "urn:schemas-microsoft-com:office:spreadsheet"


def read_markup(text: str, name: str) -> list[Grid]:
    if _EXCEL_2003 in text:
        with suppress(expat.ExpatError):  # Web pages name it too, and some exports are not well-formed.
            return _read_xml(text, name)
    tables = _Tables(name)
    try:
        tables.feed(text)
        tables.close()
    except FormatError:
        raise
    except (AssertionError, ValueError):
        raise FormatError(Message("markup.damaged", "Its table is damaged.")) from None
    if tables.lines:
        raise FormatError(Message("markup.cut-short", "Its table is cut short. Export it again."))
    return tables.grids


def _read_xml(text: str, name: str) -> list[Grid]:
    tables, parser = _Tables(name), expat.ParserCreate()
    parser.StartElementHandler = lambda tag, attributes: tables.handle_starttag(tag, [*attributes.items()])
    parser.CharacterDataHandler, parser.EndElementHandler = tables.handle_data, tables.handle_endtag
    parser.Parse(text.lstrip(), True)
    return tables.grids


def _local(name: str) -> str:
    return name.rpartition(":")[2].lower()


class _Tables(HTMLParser):
    """Gathers the tables from the events of either parser."""

    def __init__(self, file: str) -> None:
        super().__init__()
        self.grids: list[Grid] = []
        self.lines: dict[int, list[Cell]] = {}
        self._file, self._sheet, self._row = file, "", 0
        self._merged: list[Span] = []
        self._covered: dict[int, int] = {}
        """For a column, the last row that a merged cell above reaches."""
        self._cell: int | None = None
        self._is_error = self._awaits_value = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, given = _local(tag), {_local(key): value or "" for key, value in attrs}
        numbers = {key: int(value) for key, value in given.items() if value.isdecimal() and len(value) < 10}
        if tag == "worksheet":
            self._sheet = given.get("name", "")
        elif tag in ("tr", "row"):
            self._row, self._cell = max(self._row + 1, numbers.get("index", 0)), None
            self.lines[self._row] = []
        elif tag in ("td", "th", "cell") and self.lines:
            self._open_cell(numbers)
            self._is_error, self._awaits_value = False, tag == "cell" and "formula" in given
        elif tag == "data":
            self._is_error, self._awaits_value = given.get("type") == "Error", False
        elif tag == "br":
            self.handle_data(" ")
        elif tag == "comment":
            self._close_cell()

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            line = self.lines[self._row]
            line[self._cell] = f"{line[self._cell]}{data}"

    def handle_endtag(self, tag: str) -> None:
        tag = _local(tag)
        if tag in ("td", "th", "cell", "table"):
            self._close_cell()
        if tag == "table" and self.lines:
            sheet = self._sheet or f"table {len(self.grids) + 1}"
            self.grids.append(Grid(self._file, sheet, filled_rows(self.lines.items(), self._merged)))
            self.lines, self._row, self._merged, self._covered = {}, 0, [], {}

    def _close_cell(self) -> None:
        if self._cell is not None and (self._is_error or self._awaits_value):
            line = self.lines[self._row]
            line[self._cell] = (
                error_cell(str(line[self._cell]).strip()) if self._is_error else UNSAVED_FORMULA
            )
        self._cell = None

    def _open_cell(self, numbers: dict[str, int]) -> None:
        line, row = self.lines[self._row], self._row
        column = max(len(line), min(numbers.get("index", 0), _WIDEST) - 1)
        while self._covered.get(column, 0) >= row:
            column += 1
        across = max(1, min(numbers.get("colspan") or numbers.get("mergeacross", 0) + 1, _WIDEST))
        line += [""] * (column + across - len(line))
        last = row + (numbers.get("rowspan") or numbers.get("mergedown", 0) + 1) - 1
        if last > row:
            self._merged.append((column, row, last))
            self._covered.update(dict.fromkeys(range(column, column + across), last))
        self._cell = column
