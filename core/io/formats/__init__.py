"""From a file to grids of raw cells. A file's kind is told by its content, as names often lie."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from xml.etree.ElementTree import fromstring

from core.files import NO_SUCH_FILE, TOO_LARGE, unreadable
from core.io.formats.delimited import check_delimited_size, read_delimited
from core.io.formats.encodings import decode, evident_encoding
from core.io.formats.grids import FormatError, Grid, Watch
from core.io.formats.markup import read_markup
from core.io.formats.ods import read_ods
from core.io.formats.xls import read_xls
from core.io.formats.xlsx import read_xlsx
from core.limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES, MEGABYTE
from core.model.errors import Finding, InputError
from core.model.messages import Message
from core.roads import Progress, silent

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
SUFFIXES = (*WORKBOOK_SUFFIXES, ".csv", ".tsv", ".txt")

DAMAGED = Message("file.damaged", "The workbook is damaged or cut short. Save or export it again.")
LOCKED = Message(
    "file.password",
    "The workbook is protected by a password. Open it in your spreadsheet, and save a copy without one.",
)
FOREIGN = Message(
    "file.foreign",
    "It is not a workbook or a table of text. Leeway reads .xlsx, .xlsm, .xls, .ods, CSV and TSV.",
)

_START, _LARGE_BYTES = 4096, 2 * MEGABYTE
_ZIP, _OLE = b"PK", b"\xd0\xcf\x11\xe0"
_MARKUP = re.compile(
    r"\s*<(?:\?xml|!doctype|html|table|head|meta|style|div|body|(?:\w+:)?workbook)", re.IGNORECASE
)
_NO_TABLE = re.compile(r'%PDF|\{\\rtf|\s*\[?\s*\{\s*"')


def read_grids(path: Path, name: str = "", encoding: str = "", progress: Progress = silent) -> list[Grid]:
    """A grid for each sheet. Raises InputError, with `name` or else the file's own name."""
    name = name or path.name
    watch = partial(progress, Message("progress.file", "Reading {name}", name=name))
    watch(0.0)
    with _refusing(name):
        data = _content(path)
        if _is_workbook(data):
            return _workbook_grids(data, name, watch)
        text, notes = decode(data, encoding)
        grids = _text_grids(text, name, notes, watch)
        if path.suffix.lower() in WORKBOOK_SUFFIXES and not any(map(_has_columns, grids)):
            raise FormatError(FOREIGN)
        return grids


def pasted_grids(text: str, name: str) -> list[Grid]:
    with _refusing(name):
        if len(text) > MAX_FILE_BYTES:
            message = Message(
                "file.text-too-long",
                "The text is longer than the limit of {limit} MB.",
                limit=MAX_FILE_BYTES // MEGABYTE,
            )
            raise FormatError(message)
        return _text_grids(text, name, (), lambda _: None)


@contextmanager
def _refusing(name: str) -> Iterator[None]:
    try:
        yield
    except FormatError as error:
        raise InputError([Finding(error.message, name)]) from error


def _content(path: Path) -> bytes:
    too_large = FormatError(TOO_LARGE)
    try:
        if path.is_dir():
            raise FormatError(Message("file.folder", "This is a folder, not a file."))
        if path.stat().st_size > MAX_FILE_BYTES:
            raise too_large
        if path.stat().st_size > _LARGE_BYTES:
            _check_large_text(path)
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)  # A pipe has no size to ask for.
        if len(data) > MAX_FILE_BYTES:
            raise too_large
    except FileNotFoundError:
        raise FormatError(NO_SUCH_FILE) from None
    except PermissionError:
        message = Message("file.forbidden", "It may not be read. If another program has it open, close that.")
        raise FormatError(message) from None
    except OSError as error:
        raise FormatError(unreadable(error)) from None
    if not data:
        raise FormatError(Message("file.empty", "The file is empty."))
    if path.name.startswith("~$") and len(data) < 1000:
        message = Message(
            "file.excel-marker",
            "This is Excel's marker for an open workbook. Choose {name} instead.",
            name=path.name[2:],
        )
        raise FormatError(message)
    return data


def _is_workbook(start: bytes) -> bool:
    return start.startswith(_OLE) or (start.startswith(_ZIP) and start[2:3] < b"\t")


def _check_large_text(path: Path) -> None:
    with path.open("rb") as file:
        start = file.read(_START)
    encoding = evident_encoding(start) or "utf-8"  # Any code page has its separators where UTF-8 does.
    text = start.decode(encoding, errors="replace").lstrip("\ufeff")
    if not (_is_workbook(start) or _is_foreign(text) or _MARKUP.match(text)):
        with path.open(
            encoding=encoding.replace("utf-8", "utf-8-sig"), errors="replace", newline=""
        ) as lines:
            check_delimited_size(lines)


def _workbook_grids(data: bytes, name: str, watch: Watch) -> list[Grid]:
    try:
        if not data.startswith(_OLE):
            return _package_grids(data, name, watch)
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise FormatError(LOCKED)
        return read_xls(data, name)
    except (FormatError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # The libraries meet damage with any exception, a Rust panic included.
        raise FormatError(LOCKED if "encrypted" in str(error) else DAMAGED) from error


def _package_grids(data: bytes, name: str, watch: Watch) -> list[Grid]:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        if sum(part.file_size for part in package.infolist()) > MAX_UNPACKED_BYTES:
            message = Message(
                "file.unpacks-too-large",
                "It unpacks to more than the limit of {limit} MB.",
                limit=MAX_UNPACKED_BYTES // MEGABYTE,
            )
            raise FormatError(message)
        parts = set(package.namelist())
        if "xl/workbook.xml" in parts:
            return read_xlsx(package, data, name, watch)
        if "content.xml" in parts and b"spreadsheet" in package.read("mimetype"):
            if fromstring(package.read("META-INF/manifest.xml")).findall(".//{*}encryption-data"):
                raise FormatError(LOCKED)
            return read_ods(package, name)
        raise FormatError(LOCKED if "encrypted-package" in parts else FOREIGN)


def _text_grids(text: str, name: str, notes: tuple[str, ...], watch: Watch) -> list[Grid]:
    start = text[:_START]
    if _is_foreign(start):
        raise FormatError(FOREIGN)
    grids = read_markup(text, name) if _MARKUP.match(start) else [read_delimited(text, name, notes, watch)]
    if not grids:
        raise FormatError(FOREIGN)
    return grids


def _is_foreign(start: str) -> bool:
    controls = re.findall(r"[\x00-\x08\x0e-\x19]", start)
    return bool(_NO_TABLE.match(start)) or len(controls) > 2 + len(start) / 50


def _has_columns(grid: Grid) -> bool:
    return len(grid.rows) > 1 and len(next(iter(grid.rows.values()))) > 1
