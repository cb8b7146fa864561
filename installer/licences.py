"""The licences of everything in the bundle, gathered from the installed packages into one file."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from installer.run import BUILD, ROOT

FILE = "LICENCES.txt"

_LICENCE_FILE = re.compile(r"(third.?party.?)?(licen[cs]e|copying|notice)(?!.*\.(py|pyc)$)", re.IGNORECASE)
_GNU_FOLDERS = (Path("/usr/share/common-licenses"), BUILD / "gnu")
_DATA = """\
Towns and postcodes are from GeoNames (geonames.org), under CC BY 4.0 (creativecommons.org/licenses/by/4.0),
abridged and corrected. British postcodes contain Royal Mail data © Royal Mail copyright and database right.
Coasts and borders are from Natural Earth, in the public domain.
Road maps that you add are © OpenStreetMap contributors, under the ODbL (openstreetmap.org/copyright)."""
_QT = """\
Qt, PySide6 and Shiboken are used unchanged, as shared libraries that you may replace, under the GNU LGPL 3.
Their source is at download.qt.io.
The licences of Qt's own parts are at doc.qt.io/qt-6/licenses-used-in-qt.html."""


def write(path: Path, bundled: Iterable[tuple[str, str, str]]) -> Path:
    sources = {Path(source).resolve() for _, source, kind in bundled if source and kind != "SYMLINK"}
    sections = [
        ("Leeway", _read(ROOT / "LICENSE")),
        ("Map data", _DATA),
        (f"Python {platform.python_version()}", _python_licence()),
        ("Qt", "\n\n".join([_QT, _gnu_text("LGPL-3"), _gnu_text("GPL-3")])),
        *_packages(sources),
        *_system_libraries(sources),
    ]
    rule = "=" * 78
    path.write_text("".join(f"{rule}\n{title}\n{rule}\n\n{text}\n\n" for title, text in sections), "utf-8")
    return path


def _packages(sources: set[Path]) -> Iterator[tuple[str, str]]:
    for package in sorted(metadata.distributions(), key=lambda each: each.name.lower()):
        files = [Path(str(file.locate())).resolve() for file in package.files or ()]
        # PyInstaller's part is the launcher, which is no file of the bundle's table.
        if package.name == "leeway-planner" or (sources.isdisjoint(files) and package.name != "pyinstaller"):
            continue
        fields = ("License-Expression", "License", "Home-page", "Project-URL")
        stated = [value for field in fields for value in package.metadata.get_all(field, [])]
        texts = [_read(file) for file in files if _is_licence(file) and file.is_file()]
        yield f"{package.name} {package.version}", "\n\n".join(["\n".join(stated), *dict.fromkeys(texts)])


def _is_licence(file: Path) -> bool:
    """A wheel declares the files in its metadata's `licenses` folder to be such, whatever their names."""
    is_declared = any(each.name == "licenses" and each.parent.suffix == ".dist-info" for each in file.parents)
    return is_declared or bool(_LICENCE_FILE.match(file.name))


def _system_libraries(sources: set[Path]) -> Iterator[tuple[str, str]]:
    """On Linux, PyInstaller copies some libraries from the system that builds."""
    names = [
        f"*/{source.name}" for source in sources if source.is_relative_to("/usr/lib") and ".so" in source.name
    ]
    if not names or not shutil.which("dpkg-query"):
        return
    owners = subprocess.run(["dpkg-query", "--search", *names], capture_output=True, text=True).stdout
    for package in sorted({line.partition(":")[0] for line in owners.splitlines()}):
        if (notice := Path("/usr/share/doc", package, "copyright")).is_file():
            yield package, _read(notice)


def _python_licence() -> str:
    folders = (sysconfig.get_path("stdlib"), sys.base_prefix)
    return _first([Path(folder, "LICENSE.txt") for folder in folders], "Python's LICENSE.txt was not found.")


def _gnu_text(name: str) -> str:
    """Qt's wheels come without the texts that its licence obliges us to pass on."""
    advice = f"Save the text of the GNU {name}, from gnu.org/licenses, as {_GNU_FOLDERS[-1] / name}."
    return _first([folder / name for folder in _GNU_FOLDERS], advice)


def _first(paths: list[Path], otherwise: str) -> str:
    for path in filter(Path.is_file, paths):
        return _read(path)
    raise SystemExit(otherwise)


def _read(path: Path) -> str:
    return path.read_text("utf-8", errors="replace").strip()
