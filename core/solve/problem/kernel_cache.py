"""Where compiled kernels are kept. Importing this does not load numba."""

import atexit
import hashlib
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from core.folders import cache_folder, data_folder

PREFIX = "kernels-"

_COMPILED = re.compile(rb"^@(?:kernel|helper)$", re.MULTILINE)
_IMPORTED = re.compile(rb"^from (core[\w.]*) import (\([^)]*|.*)", re.MULTILINE)
_SETTINGS = ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES", "NUMBA_ENABLE_AVX", "NUMBA_BOUNDSCHECK")
"""Each changes the machine code."""


def fingerprint(root: Path) -> str:
    """Of the processor, the modules with kernels and all that they import, as constants are compiled in."""
    digest = hashlib.sha256(f"{root} {sys.version} {version('numba')} {_target()}".encode(errors="replace"))
    waiting = [path for path in (root / "core/solve").rglob("*.py") if _COMPILED.search(_text(path))]
    for path in sorted(waiting):
        digest.update(str(path.stat().st_mtime).encode())  # numba discards its cache when this changes.
    sources: dict[Path, bytes] = {}
    while waiting:
        if (path := waiting.pop()) not in sources and path.is_file():
            sources[path] = _text(path)
            for name, members in _IMPORTED.findall(sources[path]):
                module = root.joinpath(*name.decode().split("."))
                waiting.append(module.with_suffix(".py"))
                if module.is_dir():
                    names = ["__init__", *re.findall(r"\w+", members.decode())]
                    waiting += [module / f"{each}.py" for each in names]
    for path in sorted(sources):
        digest.update(sources[path])
    return digest.hexdigest()[:16]


def _text(path: Path) -> bytes:
    return path.read_bytes().replace(b"\r\n", b"\n")


def _target() -> list[str | None]:
    """What numba compiles for. It takes no kernel from its cache that was made for another processor."""
    target = [os.environ.get(name) for name in _SETTINGS]
    if not all(target[:2]):
        from llvmlite import binding

        target.append(binding.get_host_cpu_name())
        with suppress(RuntimeError):
            target.append(binding.get_host_cpu_features().flatten())
    return target


@cache
def kernel_folder() -> Path:
    """A folder for this exact solver: numba alone would miss a change in another file."""
    name = PREFIX + fingerprint(Path(__file__).parents[3])
    return next(parent / name for parent in _places() if _is_writable(parent / name))


def _places() -> Iterator[Path]:
    """The last one is this run's alone. Its solver processes are told of it by `LEEWAY_CACHE`."""
    yield cache_folder()
    yield data_folder() / "cache"
    scratch = tempfile.mkdtemp(prefix="leeway-")
    atexit.register(shutil.rmtree, scratch, ignore_errors=True)
    yield Path(scratch)


def _is_writable(folder: Path) -> bool:
    probe = folder / f"{os.getpid()}.probe"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.write_bytes(b"probe")
        probe.unlink()
    except OSError:
        return False
    return True
