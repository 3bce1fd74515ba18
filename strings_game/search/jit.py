"""How kernels are compiled, and the memory that they work in."""

import mmap
from collections.abc import Callable
from contextlib import suppress
from math import prod
from typing import Any, TypeVar, cast

import numba
import numpy as np

Array = np.ndarray[Any, Any]
Function = TypeVar("Function", bound=Callable[..., Any])

# numba compiles a function anew for each literal argument; this 0 is no literal.
ZERO = cast(int, np.int64(0))

# Kernels allocate nothing, so numba need not count references to the arrays that they pass around.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code on disk.

    numba notices edits to the kernel's own file only. After an edit to a function that kernels in other
    files call, delete this package's __pycache__.
    """
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # no folder for the cache is writable
        return cast(Function, numba.njit(**_OPTIONS)(function))


def inner(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def zeros(dtype: type, *shape: int) -> Array:
    """An array that takes memory only where it is written, so a table can start at its largest size."""
    pages = mmap.mmap(-1, max(1, prod(shape)) * np.dtype(dtype).itemsize)
    with suppress(AttributeError, OSError):  # not every system has huge pages
        pages.madvise(mmap.MADV_NOHUGEPAGE)
    return np.frombuffer(pages, dtype, prod(shape)).reshape(shape)
