"""The inside of a worker process: it runs one task after another, and keeps a journal that outlives it."""

import mmap
import os
import pickle
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import cloudpickle

# The journal is an array of integers in a file that the worker and its parent both map.
# A worker that has not added to it for PATIENCE milliseconds hangs, unless that is 0.
BEATS, PATIENCE, LENGTH, ENTRIES = range(4)
JOURNAL_BYTES = 8 << 20
GRACE_SECONDS = 2.0

_journal: Any = memoryview(bytearray(8 * ENTRIES)).cast("q")  # outside a worker nobody reads it
_hurried = False


class Overdue(BaseException):
    """The time of a `time_limit` block is up."""


def hurried() -> bool:
    """Whether the parent has asked the running task to end with what it has."""
    return _hurried


@contextmanager
def watchdog(timeout: float) -> Iterator[Callable[[int], None]]:
    """Yields `beat(number)`. The worker is killed if a beat is well over `timeout` seconds late.

    That ends even a loop which Python cannot interrupt. If the worker dies within the block, for
    whatever reason, the numbers reach the parent in `WorkerLost.journal`. A timeout of 0 is none.
    """
    journal, room = _journal, len(_journal) - ENTRIES

    def beat(number: int) -> None:
        journal[BEATS] += 1
        length = journal[LENGTH]
        if length < room:
            journal[ENTRIES + length] = number
            journal[LENGTH] = length + 1

    journal[BEATS] += 1
    grace = min(GRACE_SECONDS, 0.3 + timeout)
    journal[PATIENCE] = int(1000 * (min(timeout, 1e8) + grace)) if timeout else 0
    try:
        yield beat
    finally:
        journal[PATIENCE] = journal[LENGTH] = 0


@contextmanager
def time_limit(deadline: float) -> Iterator[None]:
    """Raises Overdue in the block at that `time.time()`, or in a hurry. Only for a worker's own thinking."""

    def check(*_: object) -> None:
        if _hurried or time.time() > deadline:
            raise Overdue

    check()
    if not hasattr(signal, "setitimer"):
        yield
        return
    before = signal.signal(signal.SIGVTALRM, check)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.05, 0.05)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def _hurry(*_: object) -> None:
    global _hurried
    _hurried = True


def serve(journal_path: str) -> None:
    """Answers each task on standard input with its outcome on standard output, until the input ends."""
    global _journal, _hurried
    signal.signal(signal.SIGINT, _hurry)
    # Unwinding on a kill ends the exec: program of a game that is under way.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with open(journal_path, "r+b") as file:
        _journal = memoryview(mmap.mmap(file.fileno(), 0)).cast("q")
    with suppress(OSError):
        os.unlink(journal_path)
    # The pipes move out of the way of algorithms that read or print.
    tasks, outcomes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        while True:
            folder, search_path, task = pickle.load(tasks)
            _hurried = False
            # On another machine the caller's folder may not exist.
            with suppress(OSError):
                os.chdir(folder)
            sys.path[:] = dict.fromkeys([*search_path, *sys.path])
            pickle.dump(_outcome(task), outcomes)
            outcomes.flush()


def _outcome(task: bytes) -> bytes:
    try:
        function, arguments = pickle.loads(task)
        return bytes(cloudpickle.dumps((function(*arguments), None)))
    except Exception as error:
        import traceback

        error.add_note(f"In the worker:\n{traceback.format_exc()}")
        return bytes(cloudpickle.dumps((None, error)))
    finally:
        sys.stdout.flush()
