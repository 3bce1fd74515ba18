"""Loads the kernel, a C library that is compiled when the package is built."""

import ctypes
from ctypes import POINTER, c_bool, c_int, c_int64, c_uint64, c_void_p
from functools import cache
from importlib.util import find_spec
from typing import Any

from strings_game.errors import InputError

# Each function's result, then its arguments.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "graph_new": (c_void_p, c_int, c_void_p, c_int),
    "graph_free": (None, c_void_p),
    "graph_beats": (c_bool, c_void_p, c_int64, c_int64),
    "graph_propagate": (c_bool, c_void_p),
    "graph_switch": (None, c_void_p, c_int, c_bool),
    "graph_trace": (c_int, c_void_p, c_int64, c_int64),
    "graph_thin": (c_int, c_void_p, c_int64, c_int64, c_int64),
    "graph_steps": (POINTER(c_int), c_void_p),
    "graph_worth": (c_int64, c_void_p, c_int),
    "search_new": (c_void_p, c_int, c_int, c_int, c_int64, c_int, c_void_p),
    "search_free": (None, c_void_p),
    "search_graph": (c_void_p, c_void_p),
    "search_aim": (c_bool, c_void_p, c_int64, c_int64),
    "search_round": (c_int, c_void_p),
    "search_walk": (None, c_void_p, c_uint64, c_int),
    "search_learn": (c_bool, c_void_p),
    "search_rule": (c_int, c_void_p, c_int, c_void_p, c_void_p),
    "census_restart": (c_bool, c_void_p),
    "census_sift": (c_bool, c_void_p),
    "census_refresh": (c_bool, c_void_p),
    "census_prepare": (c_bool, c_void_p, c_int, c_int),
    "census_size": (c_int, c_void_p),
    "census_examine": (None, c_void_p, c_int, c_int, c_int),
    "census_absorb": (c_int, c_void_p, c_int, c_int),
}


@cache
def kernel() -> ctypes.CDLL:
    built = find_spec("strings_game.search._kernel")
    if built is None:
        raise InputError(
            "the search kernel is not built: run `pip install .` or `pip install -e .` in the clone"
        )
    try:
        library = ctypes.CDLL(built.origin)
    except OSError as error:
        raise InputError(f"the search kernel did not load ({error}): install the package again") from None
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library
