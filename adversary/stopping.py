"""Lets a long search end at a time limit or on Ctrl-C, with what it has."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class Stop:
    """Call it to learn whether the work should end now."""

    def __init__(self, seconds: float | None) -> None:
        self.deadline = time.monotonic() + (seconds or math.inf)
        self.interrupted = False

    def __call__(self) -> bool:
        return self.interrupted or time.monotonic() > self.deadline


@contextmanager
def stopping(seconds: float | None) -> Iterator[Stop]:
    """Within the block, the first Ctrl-C only asks for an end. A second one interrupts."""
    stop = Stop(seconds)

    def ask(*_: object) -> None:
        if stop.interrupted:
            raise KeyboardInterrupt
        stop.interrupted = True

    signals = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    before = {number: signal.signal(number, ask) for number in signals}
    try:
        yield stop
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
