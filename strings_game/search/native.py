"""Compiles the kernel on first use, keeps the library in the user's cache, and loads it.

The compiler is Zig's, which pip installs as the package ziglang.
"""

import ctypes
import hashlib
import os
import platform
import subprocess
import sys
import tempfile
from contextlib import suppress
from ctypes import POINTER, c_bool, c_int, c_int64, c_uint64, c_void_p
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from strings_game.errors import InputError

SOURCES = Path(__file__).with_name("kernel")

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


def is_compiled() -> bool:
    return _cached_library().is_file()


@cache
def kernel() -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(str(_cached_library()))
    except OSError:
        library = _compile_and_load()
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


def _flags() -> list[str]:
    # Not this very processor, because a cache may be shared between machines.
    is_x86 = platform.machine().lower() in ("x86_64", "amd64")
    return ["-O3", "-g0", "-shared", "-fPIC", "-march=x86_64_v2" if is_x86 else "-mcpu=baseline"]


def _cached_library() -> Path:
    digest = hashlib.sha256(repr((_flags(), sys.platform, platform.machine())).encode())
    for source in sorted(SOURCES.glob("*.[ch]")):
        digest.update(source.read_bytes())
    home = (
        os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    )
    suffix = ".dll" if sys.platform == "win32" else ".so"
    return Path(home, "matching-adversary", f"kernel-{digest.hexdigest()[:16]}{suffix}")


def _compile_and_load() -> ctypes.CDLL:
    if not find_spec("ziglang"):
        raise InputError("the search needs its compiler: run `pip install ziglang`")
    cached = _cached_library()
    parent = None
    with suppress(OSError):  # with no cache to write to, each run compiles
        cached.parent.mkdir(parents=True, exist_ok=True)
        parent = cached.parent if os.access(cached.parent, os.W_OK) else None
    with tempfile.TemporaryDirectory(dir=parent, ignore_cleanup_errors=True) as folder:
        built = Path(folder, cached.name).absolute()
        command = [
            sys.executable,
            "-m",
            "ziglang",
            "cc",
            *_flags(),
            str(SOURCES / "search.c"),
            "-o",
            str(built),
        ]
        scratch = dict.fromkeys(("ZIG_GLOBAL_CACHE_DIR", "ZIG_LOCAL_CACHE_DIR"), str(built.parent))
        done = subprocess.run(
            command, env=os.environ | scratch, capture_output=True, text=True, errors="replace"
        )
        if done.returncode:
            raise InputError(f"the search kernel did not compile:\n{done.stderr.strip()[-2000:]}")
        try:
            return ctypes.CDLL(str(built.replace(cached) if parent else built))
        except OSError as error:
            raise InputError(
                f"the search kernel did not load ({error}); set XDG_CACHE_HOME to another folder"
            ) from None
