"""The report of `adversary run`."""

from collections.abc import Sequence

from rich.table import Table
from rich.text import Text

from adversary.api.run import StreamResult
from adversary.readers import Stream
from adversary.views.terminal import console, exact_and_decimal


def _counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def print_run(stream: Stream, result: StreamResult, written: Sequence[str]) -> None:
    skipped = [
        _counted(count, *words)
        for count, *words in (
            (result.self_loops, "self-loop"),
            (result.repeats, "repeated edge"),
            (result.absent_deletions, "deletion of an absent edge", "deletions of absent edges"),
        )
        if count
    ]
    rows = [
        ("read", f"{stream.name} as {result.format}"),
        *(("first edge", f"{u!r:.60} -- {v!r:.60}") for _, u, v in stream.events[:1]),
        *(("" if index else "assumed", note) for index, note in enumerate(result.assumptions)),
        ("skipped", ", ".join(skipped) or "nothing"),
    ]
    if result.window:
        rows.append(
            ("window", f"{_counted(result.window, 'event')}; {_counted(result.expired, 'edge')} expired")
        )
    if result.deferred:
        waited = _counted(result.deferred, "departure")
        rows.append(("deferred", f"{waited} of a matched edge, {result.waiting:,} still waiting at the end"))
    rows += [
        ("", ""),
        ("game", f"{result.algorithm}, k = {result.k}, {result.model}"),
        ("events", f"{result.events:,}, leaving {_counted(result.edges, 'edge')}"),
        ("OPT", f"{result.opt:,}"),
        ("ALG", f"{result.alg:,}"),
        ("ratio", exact_and_decimal(result.ratio)),
        ("worst ratio", exact_and_decimal(result.worst_ratio)),
        ("flips", f"{result.flips:,}"),
        ("blocked", _counted(result.blocked, "edge")),
    ]
    if written:
        rows.append(("wrote", ", ".join(written)))
    table = Table.grid(padding=(0, 2))
    table.add_column(style="bold", no_wrap=True)
    table.add_column(overflow="fold")
    for name, text in rows:
        table.add_row(name, text.encode("ascii", "backslashreplace").decode())
    out = console()
    # A table pads its lines, which spoils a report that is pasted or compared.
    for line in out.render_lines(table, pad=False):
        styled = Text.assemble(*((segment.text, segment.style or "") for segment in line))
        styled.rstrip()
        out.print(styled)
