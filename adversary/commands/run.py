"""`adversary run`: feed a graph file or edge stream to an algorithm."""

import argparse
import re
from dataclasses import fields
from functools import partial

from adversary.algorithms import open_algorithm
from adversary.api.run import Feed, check_request
from adversary.commands.figure_options import add_figure_options, check_rules, requested_figures, save_figures
from adversary.commands.options import add_algorithm_options, quiet_if_json
from adversary.engine.referee import Referee
from adversary.readers import FORMATS, ReadOptions, read
from adversary.readers.source import MAX_BYTES, MAX_FILE_EVENTS, Column, is_id
from adversary.readers.times import ORDERS
from adversary.views.terminal import print_json, progress

SCALES = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="a graph or stream, perhaps gzipped; - is standard input"
    )
    parser.add_argument("-k", type=int, required=True, help="how often each edge may be flipped")
    add_algorithm_options(parser)
    parser.add_argument(
        "--model",
        help="arrival; limited-departure (or limited), where a matched edge leaves once it is unmatched; "
        "or full-departure (or full), the default if edges depart",
    )
    parser.add_argument("--window", type=int, metavar="N", help="an edge expires N events after it arrives")
    parser.add_argument("--events", action="store_true", help="print every event, with the algorithm's reply")
    parser.add_argument("--trace", metavar="FILE", help="save every event and reply as JSON Lines")
    add_figure_options(parser, default="ratio")

    add = parser.add_argument_group("reading the file (what is not given is detected)").add_argument
    add("--format", type=str.lower, choices=FORMATS, metavar="F", help=", ".join(FORMATS))
    add("--encoding", help="such as cp1252; UTF-8 and UTF-16 need none")
    add("--separator", metavar="CHAR", help="between a table's columns: a character, tab or space")
    add(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether a table's first row names its columns",
    )
    add("--columns", type=_columns, metavar="U,V", help="the columns of an edge's ends, by name or from 1")
    add("--time", type=_column, metavar="COLUMN", help="the column to sort by, or none for the file's order")
    add("--dates", choices=ORDERS, help="the order of day, month and year in a date such as 01/02/2024")
    add("--bipartite", action="store_true", help="the same name means different vertices in the two columns")
    add("--max-bytes", type=_size, default=MAX_BYTES, metavar="N", help=_limit("unpacked bytes", MAX_BYTES))
    add(
        "--max-events",
        type=_size,
        default=MAX_FILE_EVENTS,
        metavar="N",
        help=_limit("events", MAX_FILE_EVENTS),
    )


def _limit(what: str, default: int) -> str:
    return f"refuse a file with more {what} (default: {default // 10**6}M)"


def _column(text: str) -> Column:
    return int(text) if is_id(text.strip()) else text.strip()


def _columns(text: str) -> tuple[Column, ...]:
    return tuple(map(_column, text.split(",")))


def _size(text: str) -> int:
    if not (match := re.fullmatch(r"(\d{1,18})\s*([kmg]?)b?", re.sub("[,_]", "", text.lower()))):
        raise argparse.ArgumentTypeError(f"expected a number such as 5000, 20M or 2G, not {text!r}")
    return int(match[1]) * SCALES[match[2]]


def run(args: argparse.Namespace) -> int:
    figures = requested_figures(args)
    check_rules(figures)
    figure_paths = [path for _, path in figures]
    check_request(args.file, args.algorithm, args.k, args.model, args.window, args.trace, *figure_paths)
    options = ReadOptions(**{field.name: getattr(args, field.name) for field in fields(ReadOptions)})
    with quiet_if_json(args), open_algorithm(args.algorithm, args.seed, args.timeout) as algorithm:
        stream = read(args.file, options)
        feed = Feed(stream, args.model, args.window)
        referee = Referee(args.k, feed.model, algorithm)
        play = partial(feed.play, referee, args.algorithm, args.trace, keep=bool(figures))
        if args.events and not args.json:
            from adversary.views.rows import print_events

            print_events(referee)
            result = play()
            print()
        else:
            with progress("playing", len(feed.events)) as update:

                def report(done: int) -> None:
                    update(
                        done, f"{done:,} of {len(feed.events):,}, OPT {referee.opt:,}, ALG {referee.alg:,}"
                    )

                result = play(report)
    save_figures(result, figures)
    if args.json:
        print_json(result.json())
    else:
        from adversary.views.run import print_run

        print_run(stream, result, [path for path in (args.trace, *figure_paths) if path])
    return 0
