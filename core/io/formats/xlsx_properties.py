"""What a workbook says of itself, read without its cells. A file that is no workbook says nothing."""

import zlib
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, fromstring
from zipfile import BadZipFile, ZipFile

from core.limits import MEGABYTE

_DAMAGE = (OSError, LookupError, BadZipFile, RuntimeError, EOFError, ValueError, zlib.error, ParseError)


def sheet_names(path: Path) -> list[str]:
    return [sheet.get("name", "") for sheet in _part(path, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet")]


def authors(path: Path) -> tuple[str | None, str | None]:
    """Who made it, and who saved it last. None where that is not recorded."""
    properties = _part(path, "docProps/core.xml")
    return properties.findtext("{*}creator"), properties.findtext("{*}lastModifiedBy")


def _part(path: Path, name: str) -> Element:
    try:
        with ZipFile(path) as archive, archive.open(name) as part:
            return fromstring(part.read(10 * MEGABYTE))
    except _DAMAGE:
        return Element("nothing")
