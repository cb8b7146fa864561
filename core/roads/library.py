"""The maps that have been prepared on this computer, and which of them is in use."""

import hashlib
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import asdict, dataclass, replace
from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.files import unreadable
from core.model.errors import Finding, InputError, OutputError
from core.model.messages import Message, joined
from core.roads import Progress, silent, stored
from core.roads.van import USUAL_VAN, Van, with_van

if TYPE_CHECKING:
    from core.roads.road_map import RoadMap

SUFFIX = ".leeway-map"
SPEED_FACTORS = (0.2, 2.0)

_FILE = "choice.json"
_VERSION_WITH_TURNS = 2
_UNSAFE = r"[^\w ]+"
_opening = threading.Lock()


@dataclass(frozen=True)
class Choice:
    file: str = ""
    """The prepared map's name in the folder of road maps. Blank if road times are off."""
    speed_factor: float = 1.0
    """Multiplies every speed: at 0.8, each leg takes a quarter longer."""
    van: Van = USUAL_VAN
    """What new maps are prepared for. The chosen map may be for another van, which `hint` reports."""

    def __post_init__(self) -> None:
        if not SPEED_FACTORS[0] <= self.speed_factor <= SPEED_FACTORS[1]:
            message = Message(
                "map.speed-factor",
                "The speed factor must be between {least} and {most}.",
                least=SPEED_FACTORS[0],
                most=SPEED_FACTORS[1],
            )
            raise InputError(message)


_passing: ContextVar[Choice | None] = ContextVar("passing choice", default=None)


def choice() -> Choice:
    return _passing.get() or stored.read(_FILE, _parse)[0] or Choice()


@contextmanager
def using(passing: Choice) -> Iterator[None]:
    """Within the block this is the choice. The stored one stays as it is."""
    token = _passing.set(passing)
    try:
        yield
    finally:
        _passing.reset(token)


def choose(new: Choice) -> None:
    stored.write(_FILE, asdict(new), _parse)


def has_map() -> bool:
    return bool(choice().file)


def chosen_map() -> "RoadMap | None":
    """None if no map is chosen, or if it cannot be used, which `problem` explains."""
    with suppress(InputError):
        return open_map(stored.roads_folder() / file) if (file := choice().file) else None
    return None


def problem() -> str:
    """Why the chosen map cannot be used, if it cannot."""
    chosen, trouble = stored.read(_FILE, _parse)
    try:
        if chosen and chosen.file:
            open_map(stored.roads_folder() / chosen.file)
    except InputError as error:
        return error.message
    return trouble


def is_outdated(file: str, needed: int | None = None) -> bool:
    """Whether the map's format is before the `needed` version, or else before the current one."""
    from core.roads import map_file

    return map_file.version_of(stored.roads_folder() / file) < (needed or map_file.VERSION)


def van_of(file: str) -> Van | None:
    """What the map was prepared for, if it can be read."""
    from core.roads import map_file

    return map_file.van_of(stored.roads_folder() / file)


def van_mismatch(chosen: Choice) -> str:
    """Empty unless the map was prepared for another van than the chosen one."""
    if not chosen.file or (prepared := van_of(chosen.file)) is None or prepared == chosen.van:
        return ""
    return Message(
        "map.another-van",
        "The map {name} was prepared for {prepared}, not for your {wanted}.",
        name=_region(Path(chosen.file)),
        prepared=prepared.summary,
        wanted=chosen.van.summary,
    )


def hint() -> str:
    """What to do about the chosen map, if its times suffer from its van or from an earlier Leeway."""
    if mismatch := van_mismatch(choice()):
        advice = Message("map.prepare-again", "To prepare it again, add its extract in Day > Road map.")
        return joined(mismatch, advice)
    if not (file := choice().file) or not is_outdated(file, _VERSION_WITH_TURNS):
        return ""
    return Message(
        "map.outdated",
        "The map {name} is from an earlier Leeway and ignores turn restrictions. To prepare it "
        "again, add its extract in Day > Road map.",
        name=_region(Path(file)),
    )


def prepared_maps() -> dict[Path, str]:
    """Each with a title that tells two downloads of one region apart, and two vans."""
    return {
        path: with_van(
            f"{_region(path)} ({date.fromtimestamp(path.stat().st_mtime)})", van_of(path.name) or USUAL_VAN
        )
        for path in sorted(stored.roads_folder().glob(f"*{SUFFIX}"))
    }


def delete(file: str) -> None:
    try:
        (stored.roads_folder() / file).unlink(missing_ok=True)
    except OSError as error:
        message = Message(
            "map.not-deleted", "{file} cannot be deleted. {why}.", file=file, why=error.strerror
        )
        raise OutputError(message) from error
    if (chosen := choice()).file == file:
        choose(replace(chosen, file=""))


def open_map(path: Path) -> "RoadMap":
    try:
        changed = path.stat().st_mtime_ns
    except OSError:
        changed = 0
    with _opening:
        return _open(path, changed)


def add_extract(extract: Path, progress: Progress = silent, van: Van = USUAL_VAN) -> Path:
    """The prepared map of an extract. Each is prepared once for a van, whatever it is called."""
    from core.roads.preparing import map_name, prepare_apart

    fingerprint = _fingerprint(extract, van, progress)
    folder = stored.make_roads_folder()
    path = folder / f"{re.sub(_UNSAFE, '-', map_name(extract))[:60]}-{fingerprint}{SUFFIX}"
    # An outdated or damaged map is replaced under its own name, so that it stays the chosen one.
    path = next(folder.glob(f"*-{fingerprint}{SUFFIX}"), path)
    if path.exists() and not is_outdated(path.name):
        with suppress(InputError):
            open_map(path)
            return path
    prepare_apart(extract, path, progress, van)
    return path


@lru_cache(maxsize=1)
def _open(path: Path, changed: int) -> "RoadMap":
    from core.roads.map_file import read_map
    from core.roads.road_map import RoadMap

    return RoadMap(read_map(path))


def _region(path: Path) -> str:
    return re.sub("-[0-9a-f]{10}$", "", path.stem)


def _fingerprint(extract: Path, van: Van, progress: Progress) -> str:
    digest = hashlib.sha256(b"" if van == USUAL_VAN else van.summary.encode())
    try:
        with extract.open("rb") as stream:
            while block := stream.read(1 << 24):
                progress(Message("progress.extract", "Opening the extract"), None)
                digest.update(block)
    except OSError as error:
        raise InputError([Finding(unreadable(error), file=str(extract))]) from error
    return digest.hexdigest()[:10]


def _parse(content: dict[str, Any]) -> Choice:
    try:
        return Choice(Path(content["file"]).name, float(content["speed_factor"]), Van.from_json(content))
    except InputError as error:
        raise ValueError(error) from error
