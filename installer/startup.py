"""Runs first in every process of the bundle."""

import os
import platform

# The shipped kernels are for the oldest processor that NumPy runs on.
os.environ["NUMBA_CPU_NAME"] = "x86-64-v2" if platform.machine() in ("x86_64", "AMD64") else "generic"
os.environ["NUMBA_CPU_FEATURES"] = "-avx"  # Not blank, which Windows takes for unset.
os.environ["NUMBA_ENABLE_AVX"] = "0"
os.environ["NUMBA_CACHE_LOCATOR_CLASSES"] = "installer.kernels.Locator"
