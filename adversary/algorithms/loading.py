"""From FILE.py:NAME:key=value,... or MODULE:NAME to a user's function or class, and its parameters."""

import importlib
import inspect
import os
import re
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, NamedTuple

from adversary.errors import InputError
from adversary.values import clipped, settings_in
from strings_game.text import decode, encoding_of

_OURS = (str(Path(__file__).parents[1]) + os.sep, "<frozen importlib", importlib.__file__)
_ADDRESS = re.compile(r"(.+?\.py|[\w.-]+):([^:=]*)(?::(.*))?", re.DOTALL)
_CONSTANTS = {"true": True, "false": False, "none": None}
MAX_TRACEBACK = 60  # lines


class Address(NamedTuple):
    place: str  # a file or a module
    name: str
    parameters: dict[str, Any]

    @property
    def is_file(self) -> bool:
        return self.place.endswith(".py")


def parse_address(spec: str) -> Address:
    """
    >>> parse_address("mine:Lazy:depth=3,q=3/2,p=0.5,order=oldest,deep=true").parameters
    {'depth': 3, 'q': Fraction(3, 2), 'p': 0.5, 'order': 'oldest', 'deep': True}
    """
    if not (match := _ADDRESS.fullmatch(spec)):
        raise InputError(f"{clipped(spec)}: write FILE.py:NAME or MODULE:NAME, and then perhaps :key=value")
    place, name, listed = match.groups()
    settings = {} if listed is None else settings_in(spec, listed)
    if place.endswith(".py") and not os.path.isfile(os.path.expanduser(place)):
        raise InputError(f"{clipped(spec)}: there is no file {clipped(place)}")
    return Address(place, name, {key: _value(text) for key, text in settings.items()})


def _value(text: str) -> object:
    if text.lower() in _CONSTANTS:
        return _CONSTANTS[text.lower()]
    for number in int, float, Fraction:
        with suppress(ValueError, ZeroDivisionError):
            return number(text)
    return text


@contextmanager
def beside(address: Address | None) -> Iterator[None]:
    """As under `python FILE` or `python -m MODULE`, the modules beside it can be imported."""
    if address is None:
        yield
        return
    folder = Path(address.place).expanduser().parent if address.is_file else Path()
    sys.path.insert(0, entry := str(folder.resolve()))
    try:
        yield
    finally:
        sys.path.remove(entry)


def load(address: Address, guard: Callable[..., Any]) -> Any:
    """The function or class. `guard(function, argument)` runs the user's code, and reports its crash."""
    place, name, _ = address
    if address.is_file:
        module = guard(_run_file, Path(place).expanduser())
    elif (module := guard(_find, place)) is None:
        raise InputError(f"{place}:{name}: there is no module {place!r} and no built-in of that name")
    if not hasattr(module, name):
        own = [
            key for key, value in vars(module).items() if getattr(value, "__module__", "") == module.__name__
        ]
        defined = clipped(", ".join(own), 200) or "no function or class"
        raise InputError(f"{place} has no {name!r}. It defines: {defined}")
    return getattr(module, name)


def check_parameters(address: Address, function: Callable[..., Any], passed: int) -> None:
    """Refuse parameters that the function does not take after the `passed` arguments that it always gets."""
    if not address.parameters:
        return
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return
    try:
        signature.bind(*[None] * passed, **address.parameters)
    except TypeError as error:
        takes = ", ".join(list(signature.parameters)[passed:]) or "no parameter"
        raise InputError(f"{address.place}:{address.name} takes {takes}: {error}") from None


def own_traceback(error: BaseException, last_line: bool = True) -> str:
    """The user's part of a traceback, shortened."""
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [frame for frame in report.stack if not frame.filename.startswith(_OURS)]
    lines = "".join(report.format() if last_line else ["It was here:\n", *report.stack.format()]).splitlines()
    if len(lines) > MAX_TRACEBACK:
        lines[MAX_TRACEBACK // 2 : -MAX_TRACEBACK // 2] = ["  ..."]
    return "".join(f"{clipped(line, 300)}\n" for line in lines)


def _run_file(path: Path) -> ModuleType:
    """Runs the file anew, so that its globals never carry over from one game to the next."""
    module = ModuleType("_adversary_user_algorithm")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    exec(_compiled(_source(path), str(path)), vars(module))
    return module


@lru_cache(maxsize=16)
def _compiled(source: bytes | str, name: str) -> CodeType:
    return compile(source, name, "exec")


def _source(path: Path) -> bytes | str:
    data = path.read_bytes()
    # Python honours a coding line by itself, but does not read UTF-16.
    return data if encoding_of(data) == "utf-8-sig" else decode(data, str(path))


def _find(name: str) -> ModuleType | None:
    if not all(part.isidentifier() for part in name.split(".")):
        return None
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if f"{name}.".startswith(f"{error.name}."):
            return None
        raise
