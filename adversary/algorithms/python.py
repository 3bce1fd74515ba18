"""A user's algorithm in Python, whose crashes and endless loops become errors."""

import random
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any

from adversary.algorithms.loading import beside, check_parameters, load, own_traceback, parse_address
from adversary.engine.board import Algorithm, Board
from adversary.engine.events import Event
from adversary.errors import AlgorithmError, InputError


class _Overdue(BaseException):
    """Not an Exception, so that an algorithm's own `except Exception` lets it through."""


class _Guarded:
    """Call it within `surroundings`, which holds what the whole process shares: timer, path and `random`."""

    def __init__(self, spec: object, seed: int, timeout: float) -> None:
        self._address = parse_address(spec) if isinstance(spec, str) else None
        self._random = random.Random(seed).getstate()
        self._timeout = timeout
        self._events = 0
        with self.surroundings():
            self._algorithm = self._make(spec)

    @contextmanager
    def surroundings(self) -> Iterator[None]:
        outside = random.getstate()
        random.setstate(self._random)
        try:
            with beside(self._address), _alarm(self._timeout) as self._limit:
                yield
        finally:
            self._random = random.getstate()
            random.setstate(outside)

    def _make(self, spec: Any) -> Algorithm:
        address = self._address
        found = load(address, partial(_guarded, "on loading", 0)) if address else spec
        is_class = isinstance(found.func if isinstance(found, partial) else found, type)
        if address and address.parameters and callable(found):
            check_parameters(address, found, passed=0 if is_class else 2)
            found = partial(found, **address.parameters)
        algorithm: Algorithm = _guarded("on being made", self._limit, found) if is_class else found
        if not callable(algorithm):
            raise InputError(f"{spec!s:.200} cannot be called as algorithm(board, event)")
        return algorithm

    def reply(self, board: Board, event: Event) -> Any:
        self._events += 1
        return _guarded("in its reply", self._limit, self._flips, board, event)

    def reply_and_tidy_up(self, board: Board, event: Event) -> Any:
        with self.surroundings():
            return self.reply(board, event)

    def _flips(self, board: Board, event: Event) -> Any:
        flips = self._algorithm(board, event)
        # A generator runs here, under guard. One that outruns the edges has repeated one.
        return list(islice(flips, self._events + 2)) if isinstance(flips, Iterator) else flips


@contextmanager
def open_python(spec: object, seed: int, timeout: float, interleaved: bool) -> Iterator[Algorithm]:
    guarded = _Guarded(spec, seed, timeout)
    if interleaved:
        yield guarded.reply_and_tidy_up
    else:
        with guarded.surroundings():
            yield guarded.reply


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
        raise AlgorithmError(message, own_traceback(error, last_line=False)) from None
    except BrokenPipeError:
        raise
    except (Exception, SystemExit) as error:
        raise AlgorithmError(f"the algorithm crashed {when}", own_traceback(error)) from error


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
