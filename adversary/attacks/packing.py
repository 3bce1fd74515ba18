"""Carries an algorithm to the workers, and gives each game there a copy that remembers no other game."""

import os
import pickle
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from types import ModuleType

import cloudpickle

from adversary.algorithms import AlgorithmSpec, label
from adversary.errors import InputError

Packed = str | bytes

_OURS = [Path(__file__).parents[2] / package for package in ("adversary", "proofs", "strings_game")]
_LIBRARIES = tuple(f"{folder}{os.sep}" for folder in (sysconfig.get_path("stdlib"), *_OURS))


def pack(algorithm: AlgorithmSpec) -> Packed:
    """A name stays as it is. A function, class or object is pickled with the user's code that it needs."""
    if isinstance(algorithm, str):
        return algorithm
    # By value a worker needs none of the user's files. Where that fails it may still be able to import them.
    with suppress(Exception), ExitStack() as stack:
        for name, module in list(sys.modules.items()):
            if _is_users(module) and name not in cloudpickle.list_registry_pickle_by_value():
                with suppress(ValueError):
                    cloudpickle.register_pickle_by_value(module)
                    stack.callback(cloudpickle.unregister_pickle_by_value, module)
        return bytes(cloudpickle.dumps(algorithm))
    try:
        return bytes(cloudpickle.dumps(algorithm))
    except Exception as error:
        raise InputError(
            f"{label(algorithm)} cannot be sent to a worker process: {error}. "
            "Make it a class that builds this part in __init__, or name it as FILE.py:NAME"
        ) from None


@contextmanager
def unpacked(packed: Packed) -> Iterator[AlgorithmSpec]:
    """The algorithm for one game. The user's modules that it imports are forgotten afterwards."""
    known = len(sys.modules)
    try:
        yield packed if isinstance(packed, str) else _load(packed)
    finally:
        if len(sys.modules) > known:
            for name in list(sys.modules)[known:]:
                if _is_users(sys.modules[name]):
                    del sys.modules[name]


def _load(packed: bytes) -> AlgorithmSpec:
    try:
        algorithm: AlgorithmSpec = pickle.loads(packed)
    except Exception as error:
        raise InputError(f"a worker process cannot load the algorithm: {error!r}") from None
    return algorithm


def _is_users(module: object) -> bool:
    path = vars(module).get("__file__") if isinstance(module, ModuleType) else None
    if not isinstance(path, str) or not path.endswith(".py"):
        return False
    return not path.startswith(_LIBRARIES) and f"-packages{os.sep}" not in path
