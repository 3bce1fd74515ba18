"""Searches for the best lower bound, and checks the certificate that it finds."""

import json
import os
import shlex
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from adversary.errors import InputError
from adversary.files import FileName, check_outputs, write_text
from adversary.stopping import Stop, stopping
from adversary.values import model_named, whole_number
from proofs import certificate as checker
from strings_game.models import ARRIVAL, LIMITED
from strings_game.records import record_ratio
from strings_game.search.task import Found, Progress, Task, task_for

if TYPE_CHECKING:
    from strings_game.strategy import Strategy

MAX_RULES_K = 1000


@dataclass(frozen=True, kw_only=True)
class SearchResult:
    """`certificate` has been checked, and proves `ratio`. It is None if given rules prove no ratio above 1.

    `command` finds the same certificate again. It is None if the search was stopped.
    """

    k: int
    model: str
    ratio: Fraction
    ending: str
    command: str | None
    file: str | None = None
    interrupted: bool = field(default=False, repr=False)
    certificate: dict[str, Any] | None = field(repr=False)
    task: Task | None = field(repr=False)  # None for a search of given rules
    found: Found = field(repr=False)

    def save(self, path: FileName) -> "SearchResult":
        """Writes the certificate, and returns this result with its `file`."""
        if self.certificate is None:
            raise InputError("there is no certificate to save: the rules prove no ratio above 1")
        write_text(path, _as_text(self.certificate))
        return replace(self, file=os.fspath(path))

    def json(self) -> dict[str, Any]:
        from proofs.bounds import lower_bound

        task, record = self.task, record_ratio(self.k, self.model)
        return {
            "k": self.k,
            "ratio": str(self.ratio),
            "model": self.model,
            "valid": self.certificate is not None,
            "ending": self.ending,
            "max_matched": task and task.max_matched,
            "max_runs": task and task.max_runs,
            "max_jumps": task and task.max_jumps,
            "walks": self.found.walks,
            "strings": self.found.strings,
            "steps": len(self.certificate["steps"]) if self.certificate else 0,
            "paper": str(lower_bound(self.k, self.model)),
            "record": record and str(record),
            "command": self.command,
            "file": self.file,
        }


def search_lower(
    k: int,
    *,
    model: str | None = None,
    rules: FileName | None = None,
    time_limit: float | None = None,
    output: FileName | None = None,
    progress: Callable[[Progress], None] = lambda now: None,
    **limits: int | None,
) -> SearchResult:
    """`limits` are those of `task_for`. `progress` is called many times a second."""
    model = None if model is None else model_named(model)
    check_outputs([output], [rules])
    task = None
    options: dict[str, Any]
    if rules is None:
        model = model or LIMITED
        task = task_for(k, model, **limits)
        options = task.options()
    else:
        strategy = _strategy(os.fspath(rules), whole_number("k", k, 1, MAX_RULES_K), model)
        model, options = strategy.model, {"--rules": os.fspath(rules)}
    try:
        with stopping(time_limit) as stop:
            found = _by_task(task, stop, progress) if task else _by_rules(strategy, k, stop)
    except MemoryError:
        raise InputError("the machine ran out of memory; give a smaller --memory") from None
    command = None if found.ending == "stopped" else _command(k, model, options)
    result = SearchResult(
        k=k,
        model=model,
        ratio=found.proof.ratio if found.proof else Fraction(1),
        ending=found.ending,
        command=command,
        interrupted=stop.interrupted,
        certificate=_checked(k, found, command),
        task=task,
        found=found,
    )
    return result.save(output) if output and found.proof else result


def _by_task(task: Task, stop: Stop, progress: Callable[[Progress], None]) -> Found:
    if task.model == ARRIVAL:
        from strings_game.search.arrival import search_arrival

        return search_arrival(task, stop, progress)
    from strings_game.search.driver import search

    return search(task, stop, progress)


def _by_rules(strategy: "Strategy", k: int, stop: Stop) -> Found:
    from strings_game.search.from_rules import search_rules

    return search_rules(strategy, k, stop)


def _strategy(name: str, k: int, model: str | None) -> "Strategy":
    """The rules of a file or a built-in strategy. Their model is arrival if they have a wall, or if asked."""
    from strings_game.strategy import builtin_strategies, load_rules

    if not name.isalnum() or os.path.exists(name):
        strategy = load_rules(name)
    else:
        cases = builtin_strategies(name)
        strategy = next((case for case in cases if case.admits(k)), cases[-1])
    if strategy.has_walls and model == LIMITED:
        raise InputError(f"{name} has walls, which belong to --model arrival")
    return replace(strategy, model=ARRIVAL if strategy.has_walls else model or LIMITED)


def _command(k: int, model: str, options: dict[str, Any]) -> str:
    """The command that finds the same certificate, whatever the defaults become."""
    words = ["adversary", "search", "-k", str(k)]
    if model == ARRIVAL:
        words += ["--model", "arrival"]
    for option, value in options.items():
        words += [option, str(value)]
    return shlex.join(words)


def _checked(k: int, found: Found, command: str | None) -> dict[str, Any] | None:
    """The certificate as a file would give it, after the checker has passed it."""
    if not found.proof:
        return None
    text = _as_text(found.proof.certificate | ({"command": command} if command else {}))
    if len(text) > checker.MAX_BYTES:
        raise InputError(f"the certificate is over {checker.MAX_BYTES:,} bytes; lower --max-matched")
    certificate: dict[str, Any] = checker.parse(text)
    if checker.verify(certificate) != (k, found.proof.ratio):
        raise AssertionError("the certificate does not state the ratio that was found")
    return certificate


def _as_text(certificate: dict[str, Any]) -> str:
    """JSON with the header on the first line, then a line for each step or shortcut."""
    text = json.dumps({key: value for key, value in certificate.items() if not isinstance(value, list)})[:-1]
    for key, value in certificate.items():
        if isinstance(value, list):
            lines = ",\n".join(json.dumps(each, separators=(",", ":")) for each in value)
            text += f', "{key}": [\n{lines}\n]'
    return text + "}\n"
