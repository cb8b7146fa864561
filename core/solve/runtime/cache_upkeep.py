"""Which kernels are in the cache and intact, and the removal of damaged and old caches.

A set of kernels that has loaded leaves a manifest: the checksum of each of numba's files at that moment. An
index file (.nbi) changes when a kernel is compiled for other types. A data file (.nbc) never does.
"""

import json
import os
import shutil
import time
import zlib
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path

import psutil

from core.solve.problem.kernel_cache import PREFIX, kernel_folder

MOST_IDLE_CACHES, MOST_IDLE_SECONDS = 2, 7 * 24 * 3600
"""Another version of Leeway, or another computer with the same profile, may still want its cache."""

Manifest = dict[str, int]


def mark_compiled(part: str) -> None:
    folder = kernel_folder()
    folder.mkdir(parents=True, exist_ok=True)
    files = {path.relative_to(folder).as_posix(): _checksum(path) for path in folder.glob("*/*.nb[ic]")}
    scratch = folder / f"{part}.{os.getpid()}.part"
    scratch.write_text(json.dumps(files), encoding="utf-8")
    with suppress(PermissionError):  # Windows, while another process reads the manifest before.
        scratch.replace(folder / f"{part}.ready")
    scratch.unlink(missing_ok=True)


def compiled_parts() -> set[str]:
    """Those whose files are all as some manifest lists them."""
    _remove_old_caches(folder := kernel_folder())
    manifests = _manifests(folder)
    listed = {entry for files in manifests.values() for entry in files.items()}
    intact = {name for name, checksum in listed if _checksum(folder / name) == checksum}
    return {part for part, files in manifests.items() if files.keys() <= intact}


def is_damaged() -> bool:
    """A damaged data file may load, and then run wrong. A damaged index only fails to load."""
    folder = kernel_folder()
    return any(
        name.endswith(".nbc") and _checksum(folder / name) not in (checksum, None)
        for files in _manifests(folder).values()
        for name, checksum in files.items()
    )


def clear_cache() -> None:
    """Whole folders go, so that a bundle copies the kernels that it ships once more."""
    for manifest in kernel_folder().glob("*.ready"):
        with suppress(OSError):
            manifest.unlink()
    for folder in kernel_folder().glob("*/"):
        shutil.rmtree(folder, ignore_errors=True)


def _manifests(folder: Path) -> dict[str, Manifest]:
    found = {}
    for path in folder.glob("*.ready"):
        with suppress(OSError, ValueError):
            if isinstance(files := json.loads(path.read_bytes()), dict):
                found[path.stem] = files
    return found


def _checksum(path: Path) -> int | None:
    try:
        status = path.stat()
        return _read_checksum(path, status.st_size, status.st_mtime_ns)
    except OSError:
        return None


@lru_cache(maxsize=500)
def _read_checksum(path: Path, size: int, changed: int) -> int:
    """The size and the time are there to key the memo."""
    return zlib.crc32(path.read_bytes())


@cache
def _remove_old_caches(ours: Path) -> None:
    """Once in a run. Each running copy of Leeway leaves its process id in its cache, which then stays."""
    with suppress(OSError):
        for note in ours.glob("*.user"):
            if not _is_running(note):
                note.unlink(missing_ok=True)
        (ours / f"{os.getpid()}.user").touch()
        others = (each for each in ours.parent.glob(f"{PREFIX}{'[0-9a-f]' * 16}") if each != ours)
        idle = [each for each in others if not any(map(_is_running, each.glob("*.user")))]
        idle.sort(key=lambda each: -each.stat().st_mtime)
        for rank, folder in enumerate(idle):
            if rank >= MOST_IDLE_CACHES or folder.stat().st_mtime < time.time() - MOST_IDLE_SECONDS:
                shutil.rmtree(folder, ignore_errors=True)


def _is_running(note: Path) -> bool:
    return note.stem.isdigit() and psutil.pid_exists(int(note.stem))
