"""A user's algorithm in Python: loading it, and turning its crashes and endless loops into errors."""

import importlib
import os
import random
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path
from types import ModuleType
from typing import Any

from adversary.engine.board import Algorithm, Board
from adversary.engine.events import Event
from adversary.errors import AlgorithmError, InputError
from strings_game.text import decode, encoding_of

_OURS = (str(Path(__file__).parents[1]) + os.sep, "<frozen importlib", importlib.__file__)


class _Overdue(BaseException):
    """Not an Exception, so that an algorithm's own `except Exception` lets it through."""


@contextmanager
def open_python(spec: object, seed: int, timeout: float) -> Iterator[Algorithm]:
    with ExitStack() as stack:
        stack.callback(random.setstate, random.getstate())
        random.seed(seed)
        found = _load(spec, stack) if isinstance(spec, str) else spec
        limit = stack.enter_context(_alarm(timeout))
        algorithm = _guarded("on being made", limit, found) if isinstance(found, type) else found
        if not callable(algorithm):
            raise InputError(f"{spec} cannot be called as algorithm(board, event)")
        events = 0

        def reply(board: Board, event: Event) -> Any:
            flips = algorithm(board, event)
            # A generator runs here, under guard. One that outruns the edges has repeated one.
            return list(islice(flips, events + 2)) if isinstance(flips, Iterator) else flips

        def guarded(board: Board, event: Event) -> Any:
            nonlocal events
            events += 1
            return _guarded("in its reply", limit, reply, board, event)

        yield guarded


def _guarded(when: str, limit: float, function: Callable[..., Any], *arguments: object) -> Any:
    try:
        if not limit:
            return function(*arguments)
        try:
            signal.setitimer(signal.ITIMER_REAL, limit, 0.1)
            return function(*arguments)
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    except _Overdue as error:
        message = f"the algorithm timed out {when}, after {limit:g} s (--timeout changes the limit)"
        raise AlgorithmError(message, _traceback(error, last_line=False)) from None
    except BrokenPipeError:
        raise
    except (Exception, SystemExit) as error:
        raise AlgorithmError(f"the algorithm crashed {when}", _traceback(error)) from error


def _traceback(error: BaseException, last_line: bool = True) -> str:
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [frame for frame in report.stack if not frame.filename.startswith(_OURS)]
    return "".join(report.format() if last_line else ["It was here:\n", *report.stack.format()])


@contextmanager
def _alarm(timeout: float) -> Iterator[float]:
    """Yields the limit that can be enforced: 0 off the main thread, or without a free POSIX timer."""
    usable = hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    if not timeout or not usable or signal.getitimer(signal.ITIMER_REAL)[0]:
        yield 0
        return

    def ring(*_: object) -> None:
        raise _Overdue

    before = signal.signal(signal.SIGALRM, ring)
    try:
        yield min(timeout, 1e8)
    finally:
        signal.signal(signal.SIGALRM, before or signal.SIG_DFL)


def _load(spec: str, stack: ExitStack) -> object:
    place, _, name = spec.rpartition(":")
    is_file = place.endswith(".py")
    path = Path(place).expanduser() if is_file else Path()
    if is_file and not path.is_file():
        raise InputError(f"{spec}: there is no file {place}")
    # As under `python FILE` or `python -m MODULE`, the modules beside it can be imported.
    folder = str(path.parent.resolve())
    sys.path.insert(0, folder)
    stack.callback(sys.path.remove, folder)
    module = (
        _guarded("on loading", 0, _run_file, path) if is_file else _guarded("on loading", 0, _find, place)
    )
    if module is None:
        raise InputError(f"{spec}: there is no module {place!r} and no built-in algorithm of that name")
    if not hasattr(module, name):
        own = [
            key for key, value in vars(module).items() if getattr(value, "__module__", "") == module.__name__
        ]
        raise InputError(f"{place} has no {name!r}. It defines: {', '.join(own) or 'no function or class'}")
    return getattr(module, name)


def _run_file(path: Path) -> ModuleType:
    """Runs the file anew, so that its globals never carry over from one game to the next."""
    module = ModuleType("_adversary_user_algorithm")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    exec(compile(_source(path), str(path), "exec"), vars(module))
    return module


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
