import argparse
from itertools import zip_longest
from textwrap import wrap

from adversary.algorithms import BUILTINS
from adversary.constructions import CONSTRUCTIONS
from adversary.readers import FORMATS
from adversary.views.terminal import console, print_json
from proofs.claims import CLAIMS

OWN_ALGORITHMS = {
    "FILE.py:NAME": "your function or class, called with (board, event)",
    "FILE.py:NAME:a=1": "the same, with keyword arguments",
    "MODULE:NAME": "the same, from a module",
    "exec:COMMAND": "your program, which reads and writes one JSON object a line",
}
TITLES = {
    "constructions": "Constructions, for `play` (or a strategy, certificate, trace or FILE.py:NAME)",
    "algorithms": "Algorithms, for -a (parameters as in l-greedy:L=3 or amp:r=3/2)",
    "claims": "Claims, for `prove` (or give a strategy file)",
    "formats": "File formats, for `run`",
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("section", nargs="?", choices=TITLES, help="list only these")


def run(args: argparse.Namespace) -> int:
    catalog = {
        "constructions": [
            {"name": name, "summary": entry.summary, "model": entry.model, "k": entry.budgets}
            for name, entry in CONSTRUCTIONS.items()
        ],
        "algorithms": [{"name": name, "summary": entry.summary} for name, entry in BUILTINS.items()],
        "claims": [
            {"name": name, "summary": f"erratum: {entry.summary}" if entry.erratum else entry.summary}
            for name, entry in CLAIMS.items()
        ],
        "formats": [{"name": name, "summary": entry.summary} for name, entry in FORMATS.items()],
    }
    chosen = {args.section: catalog[args.section]} if args.section else catalog
    if args.json:
        print_json(chosen)
        return 0
    catalog["algorithms"] += [{"name": name, "summary": text} for name, text in OWN_ALGORITHMS.items()]
    _print(chosen)
    return 0


def _print(catalog: dict[str, list[dict[str, str]]]) -> None:
    from rich.text import Text

    out = console()
    for number, (section, entries) in enumerate(catalog.items()):
        out.print(("\n" if number else "") + TITLES[section], style="bold")
        width = max(len(entry["name"]) for entry in entries)
        for entry in entries:
            lines = [Text(line) for line in wrap(entry["summary"], max(20, out.width - width - 4))]
            lines += [Text(f"{entry['model']}, {entry['k']}", "dim")] if "model" in entry else []
            for name, line in zip_longest([entry["name"]], lines, fillvalue=""):
                out.print(Text.assemble((f"  {name:<{width}}  ", "cyan"), line), soft_wrap=True)
