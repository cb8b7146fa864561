"""How kernels are compiled, and the rules that they share: the price of lateness, and room for a load."""

import math
from collections.abc import Callable
from types import FunctionType, ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import overload, register_jitable

from core.model.exact import traffic
from core.model.units import TIME_TOLERANCE
from core.solve.problem.arrays import Array
from core.solve.problem.kernel_cache import kernel_folder
from core.solve.problem.numba_patches import patch_numba

Function = TypeVar("Function", bound=Callable[..., object])

numba.config.CACHE_DIR = str(kernel_folder())  # type: ignore[attr-defined]
_cache_on_disk = patch_numba()

# Kernels allocate nothing, so numba's reference counting is off: it would cost more than their own work.
_FLAGS: Any = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

lowest_bit = cast(Callable[[int], int], trailing_zeros)
integer = cast(Callable[[int], int], np.int64)
"""Wraps a constant argument, for which numba would compile the helper once more."""
boolean = cast(Callable[[bool], bool], np.bool_)


def kernel(function: Function) -> Function:
    """Compiled code that Python calls. It is cached on disk and releases the GIL."""
    compiled: Any = numba.njit(nogil=True, **_FLAGS)(function)
    _cache_on_disk(compiled)
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """Compiled code that only kernels call."""
    return numba.njit(no_cpython_wrapper=True, **_FLAGS)(function)  # type: ignore[call-overload]


def compile_with_kernels(*modules: ModuleType) -> None:
    """Let kernels call the functions of these modules, which stay plain Python for everyone else."""
    for module in modules:
        for function in vars(module).values():
            if isinstance(function, FunctionType) and function.__module__ == module.__name__:
                register_jitable(**_FLAGS)(function)


compile_with_kernels(traffic)  # Every view drives, and a process may load only one of them.


def by_rules(plain: Function, ruled: Function) -> Function:
    """One helper or the other, by whether the network, its first argument, has rules.

    The choice is made as kernels compile, so a day with none of the rules pays nothing for them.
    """

    def either(network: Any, *others: Any) -> None:
        raise TypeError("Only kernels can call this.")

    @overload(either, jit_options=_FLAGS)
    def _choose(network: Any, *others: Any) -> Callable[..., object]:
        chosen = plain if network.types[-1] == numba.none else ruled

        def call(network: Any, *others: Any) -> object:
            return chosen(network, *others)

        return call

    return cast(Function, either)


@helper
def payment(site: Array, segments: Array, start: float) -> float:
    """For starting service at `start`, if that is late."""
    return discount(site, segments, start - site.deadline)


@helper
def discount(site: Array, segments: Array, extension: float) -> float:
    """`Tariff.price`."""
    if extension <= TIME_TOLERANCE:
        return 0.0
    if site.step > 0:
        extension = math.ceil((extension - TIME_TOLERANCE) / site.step) * site.step
    segment = site.first_segment
    while segment < site.last_segment and segments[segment + 1].start < extension - TIME_TOLERANCE:
        segment += 1
    per_minute = segments[segment].per_minute + segments[segment].rise * extension
    return max(site.smallest_discount, extension * per_minute) + site.cost_per_offer


@helper
def has_room(carried: Array, load: Array, capacity: Array) -> bool:
    for unit in range(len(load)):  # noqa: SIM110 (numba compiles no generators)
        if carried[unit] + load[unit] > capacity[unit]:
            return False
    return True
