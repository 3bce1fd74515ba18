"""Runs tasks in worker processes, so that an algorithm which crashes or hangs takes nothing with it.

An executor only lends its threads or processes. Each of them hands its task on to a worker process of
ours, and so every kind of executor gives the same protection and the same time limits.
"""

import mmap
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import time
import uuid
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, Self, TypeVar

import cloudpickle

from adversary.attacks.worker import BEATS, ENTRIES, JOURNAL_BYTES, LENGTH, PATIENCE
from adversary.errors import InputError
from adversary.values import whole_number

T = TypeVar("T")

_START = (
    "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); sys.path[:] = sys.argv[2:]; "
    "from adversary.attacks.worker import serve; serve(sys.argv[1])"
)


class WorkerLost(Exception):
    """A task ended its process, or hung. `journal` has the numbers of the `watchdog` block that it was in."""

    def __init__(self, message: str, journal: list[int], hung: bool) -> None:
        super().__init__(message, journal, hung)
        self.journal, self.hung = journal, hung

    def __str__(self) -> str:
        return str(self.args[0])


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """Use it in a `with` block. Without an executor it runs `jobs` tasks at once, by default one a core."""

    def __init__(self, executor: Executor | None = None, jobs: int | None = None) -> None:
        if executor is not None and not callable(getattr(executor, "submit", None)):
            raise InputError(f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}")
        if hasattr(executor, "get_executor"):
            executor = executor.get_executor()  # type: ignore[union-attr]  # a Dask client
        self.jobs = cores() if jobs is None else whole_number("the number of jobs", jobs, 1)
        self._threads = ThreadPoolExecutor(self.jobs)
        self._executor = self._threads if executor is None else executor
        self._name = uuid.uuid4().hex
        self._futures: set[Future[Any]] = set()

    def submit(self, function: Callable[..., T], *arguments: object) -> "Future[T]":
        """The future raises what the function raises, or WorkerLost."""
        task = os.getcwd(), sys.path, cloudpickle.dumps((function, arguments))
        future: Future[T] = self._executor.submit(_run, self._name, pickle.dumps(task))
        self._futures.add(future)
        future.add_done_callback(self._futures.discard)
        return future

    def hurry(self) -> None:
        """Drops the tasks that wait. Those that run in this process's workers see `hurried()`."""
        for future in list(self._futures):
            future.cancel()
        for worker in self._workers():
            worker.process.send_signal(signal.SIGINT)

    def _workers(self) -> list["_Worker"]:
        return [worker for worker in list(_workers) if worker.pool == self._name and worker.is_ours()]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for future in list(self._futures):
            future.cancel()
        with _lock:
            _closed.add(self._name)
            workers = self._workers()
        for worker in workers:
            worker.process.terminate()
        for worker in workers:
            worker.end()
        self._threads.shutdown()


class _Worker:
    def __init__(self, pool: str) -> None:
        self.pool, self.busy, self.hung = pool, True, False
        self._parent = os.getpid()
        handle, self._path = tempfile.mkstemp(prefix="adversary-")
        with open(handle, "r+b") as file:
            file.truncate(JOURNAL_BYTES)
            self._journal = memoryview(mmap.mmap(handle, 0)).cast("q")
        # In a session of its own it does not get the terminal's Ctrl-C, which is the parent's to handle.
        self.process = subprocess.Popen(
            [sys.executable, "-c", _START, self._path, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        )
        threading.Thread(target=self._watch, daemon=True).start()

    def is_ours(self) -> bool:
        """False in a forked process, which inherits the list of workers."""
        return self._parent == os.getpid()

    def _watch(self) -> None:
        beats, silence = -1, 0
        while self.process.poll() is None:
            # Counting naps, not reading the clock, lets the machine sleep or the job be suspended.
            time.sleep(0.1)
            silence = silence + 100 if self._journal[BEATS] == beats else 0
            beats = self._journal[BEATS]
            if 0 < self._journal[PATIENCE] < silence:
                self.hung = True
                self.process.kill()

    def run(self, task: bytes) -> bytes:
        assert self.process.stdin and self.process.stdout
        try:
            self.process.stdin.write(task)
            self.process.stdin.flush()
            return bytes(pickle.load(self.process.stdout))
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self.end()
        journal = self._journal[ENTRIES : ENTRIES + self._journal[LENGTH]].tolist()
        if self.hung:
            raise WorkerLost("the algorithm timed out, and its process had to be killed", journal, True)
        raise WorkerLost(
            f"the algorithm ended its process, with status {self.process.returncode}", journal, False
        )

    def end(self) -> None:
        _workers.discard(self)
        try:
            self.process.wait(1)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        for pipe in self.process.stdin, self.process.stdout:
            with suppress(OSError):
                pipe.close()  # type: ignore[union-attr]
        with suppress(OSError):
            os.unlink(self._path)


# The workers that this process has started. In an executor's own process they serve until it ends.
_workers: set[_Worker] = set()
_closed: set[str] = set()
_lock = threading.Lock()


def _run(pool: str, task: bytes) -> Any:
    worker = _hire(pool)
    outcome = worker.run(task)
    worker.busy = False
    value, error = pickle.loads(outcome)
    if error is not None:
        raise error
    return value


def _hire(pool: str) -> _Worker:
    """An idle worker of this pool, or a new one. The idle ones of other pools make room for it."""
    with _lock:
        if pool in _closed:
            raise RuntimeError("the pool is closed")
        idle = [worker for worker in list(_workers) if worker.is_ours() and not worker.busy]
        for worker in idle:
            if worker.pool == pool and worker.process.poll() is None:
                worker.busy = True
                return worker
        for worker in idle:
            worker.process.terminate()
            worker.end()
        worker = _Worker(pool)
        _workers.add(worker)
        return worker
