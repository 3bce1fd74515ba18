"""A limit on the processor time of a proof. It can leave an obligation undecided, and never decides one."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_DEADLINE: ContextVar[float | None] = ContextVar("deadline", default=None)


class OutOfTime(Exception):
    def __str__(self) -> str:
        return "the time limit was reached; raise --time-limit, or try one k with -k"


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    token = _DEADLINE.set(None if seconds is None else time.thread_time() + seconds)
    try:
        yield
    finally:
        _DEADLINE.reset(token)


def is_time_up() -> bool:
    deadline = _DEADLINE.get()
    return deadline is not None and time.thread_time() >= deadline


def check_time() -> None:
    if is_time_up():
        raise OutOfTime
