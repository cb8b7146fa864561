"""Two patches to numba's private classes make compiling and loading quicker. Neither is needed."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numba

TESTED_RELEASES = ("0.68",)
"""Any other runs unpatched: a private class can keep its names and change its meaning."""


def _plain_cache(kernel: Any) -> None:
    kernel.enable_caching()


def patch_numba() -> Callable[[Any], None]:
    """Returns the function that has a kernel cached on disk."""
    if ".".join(numba.__version__.split(".")[:2]) in TESTED_RELEASES:
        with suppress(ImportError, AttributeError):
            from core.solve.problem.linking import KERNEL_NAMES, link_once
            from core.solve.problem.quick_cache import QuickCache

            def quick_cache(kernel: Any) -> None:
                KERNEL_NAMES.add(kernel.py_func.__qualname__)
                kernel._cache = QuickCache(kernel.py_func)

            link_once()
            return quick_cache
    return _plain_cache
