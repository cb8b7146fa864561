"""What the window remembers between runs. Each change rereads the file, as two copies may be running."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from core.files import replacing
from core.folders import data_folder
from core.model.errors import OutputError

VERSION = 1
MOST_RECENT = 8


@dataclass(frozen=True)
class Preferences:
    theme: str = "system"
    time_limit: int = 60
    folder: str = ""
    recent: list[str] = field(default_factory=list)
    layout: dict[str, str] = field(default_factory=dict)
    map_files: list[str] = field(default_factory=list)
    drivers: dict[str, str] = field(default_factory=dict)
    """Who last drove each vehicle."""
    distance_unit: str = ""
    """The last that was chosen in a day's settings."""


def load() -> Preferences:
    """A damaged or newer file gives the defaults, and so does each value of the wrong kind."""
    stored = _stored() or {}
    return Preferences(
        **{
            name: stored[name]
            for name, default in asdict(Preferences()).items()
            if _fits(stored.get(name), default)
        }
    )


def update(**changes: Any) -> None:
    """Preferences are a convenience, so a disk that refuses them is no reason to interrupt anyone."""
    content = {"version": VERSION, **asdict(replace(load(), **changes))}
    with suppress(OSError, OutputError):
        _path().parent.mkdir(parents=True, exist_ok=True)
        if _path().exists() and _stored() is None:
            _path().replace(_path().with_suffix(".set-aside.json"))
        with replacing(_path()) as scratch:
            scratch.write_text(json.dumps(content, indent=2), "utf-8")


def remember_file(path: Path) -> None:
    name = str(path.resolve())
    update(recent=[name, *(each for each in load().recent if each != name)][:MOST_RECENT])


def _path() -> Path:
    return data_folder() / "window.json"


def _stored() -> dict[str, Any] | None:
    try:
        stored = json.loads(_path().read_text("utf-8"))
    except (OSError, ValueError, RecursionError):
        return None
    return stored if isinstance(stored, dict) and stored.get("version") == VERSION else None


def _fits(value: Any, default: Any) -> bool:
    if type(value) is not type(default):
        return False
    if isinstance(value, int):
        return 0 < value < 10**6
    return all(isinstance(each, str) for each in (value.values() if isinstance(value, dict) else value))
