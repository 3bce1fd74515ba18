"""A user's algorithm in any language: one process for the game, one JSON object a line."""

import json
import os
import shlex
import signal
import subprocess
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import Any

from adversary.engine.board import Board
from adversary.engine.events import Event
from adversary.errors import AlgorithmError, InputError

MAX_REPLY_BYTES = 50_000_000
GRACE_SECONDS = 1.0


class Program:
    def __init__(self, process: subprocess.Popen[bytes], timeout: float) -> None:
        self._process = process
        self._timeout = timeout
        self._greeted = False
        self._requests: SimpleQueue[bytes] = SimpleQueue()
        self._replies: SimpleQueue[bytes] = SimpleQueue()
        # Writing can block as well as reading, so a thread does both while the game waits with a limit.
        threading.Thread(target=self._relay, daemon=True).start()

    def _relay(self) -> None:
        assert self._process.stdin and self._process.stdout
        with suppress(OSError), self._process.stdout as output, self._process.stdin as requests:
            while request := self._requests.get():
                requests.write(request)
                requests.flush()
                self._replies.put(output.readline(MAX_REPLY_BYTES))
        self._replies.put(b"")

    def hang_up(self) -> None:
        self._requests.put(b"")

    def __call__(self, board: Board, event: Event) -> Any:
        request = json.dumps({"event": event.kind, "u": event.u, "v": event.v}) + "\n"
        if not self._greeted:
            request = json.dumps({"k": board.k, "model": board.model}) + "\n" + request
            self._greeted = True
        self._requests.put(request.encode())
        try:
            line = self._replies.get(timeout=min(self._timeout, threading.TIMEOUT_MAX) or None)
        except Empty:
            raise AlgorithmError(
                f"the program timed out after {self._timeout:g} s. Does it flush its output after each "
                "line? --timeout changes the limit"
            ) from None
        if not line:
            with suppress(subprocess.TimeoutExpired):
                status = self._process.wait(GRACE_SECONDS)
                raise AlgorithmError(f"the program ended with status {status} and no reply")
            raise AlgorithmError("the program closed its input or output without a reply")
        if len(line) >= MAX_REPLY_BYTES:
            raise AlgorithmError(f"the program's reply is over the limit of {MAX_REPLY_BYTES:,} bytes")
        try:
            return json.loads(line)["flip"]
        except (ValueError, RecursionError, KeyError, TypeError):
            shown = line[:100].decode(errors="replace").strip()
            raise AlgorithmError(
                f'the program replied {shown!r}, not a JSON object such as {{"flip": [[0, 1]]}}. '
                "Other output belongs on standard error"
            ) from None


@contextmanager
def open_program(command: str, timeout: float) -> Iterator[Program]:
    try:
        words = shlex.split(command)
        if not words:
            raise ValueError("the command is empty")
        # Its own session makes the program and its children one group, which can be ended together.
        process = subprocess.Popen(
            words if os.name == "posix" else command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        )
    except (ValueError, OSError) as error:
        raise InputError(f"cannot start exec:{command}: {getattr(error, 'strerror', error)}") from None
    program = Program(process, timeout)
    try:
        yield program
        program.hang_up()
        with suppress(subprocess.TimeoutExpired):
            process.wait(GRACE_SECONDS)
    finally:
        program.hang_up()
        with suppress(ProcessLookupError, PermissionError):
            if os.name == "posix":
                os.killpg(process.pid, signal.SIGKILL)
            else:
                process.kill()
        process.wait()
