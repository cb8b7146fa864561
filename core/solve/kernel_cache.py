"""Where compiled kernels are kept. Importing this does not load numba."""

import hashlib
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

from core.folders import cache_folder


@cache
def kernel_folder() -> Path:
    """A folder for this exact solver: numba alone would miss a change to a helper in another file."""
    here = Path(__file__).parent
    fingerprint = hashlib.sha256(f"{here} {sys.version} {version('numba')}".encode(errors="replace"))
    for source in sorted(here.rglob("*.py")):
        text = source.read_bytes()
        if b"@kernel" in text or b"@helper" in text or b"record(" in text:
            fingerprint.update(text + str(source.stat().st_mtime).encode())
    name = f"kernels-{fingerprint.hexdigest()[:16]}"
    try:
        (cache_folder() / name).mkdir(parents=True, exist_ok=True)
    except OSError:
        return Path(tempfile.mkdtemp(prefix="leeway-"))
    return cache_folder() / name


def is_compiled(part: str) -> bool:
    return (kernel_folder() / f"{part}.ready").exists()


def mark_compiled(part: str) -> None:
    (kernel_folder() / f"{part}.ready").touch()
