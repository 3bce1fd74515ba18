"""`search --against`."""

import argparse
import time
from contextlib import suppress

from adversary.against import Limits, limits_for, realize, shipped_trap
from adversary.constructions import MAX_K
from adversary.files import check_writable
from adversary.options import whole_number
from adversary.playing import billing, hold
from adversary.result import jsonable
from adversary.terminal import console, exact_and_decimal, print_json, progress
from proofs.bounds import default_length, theorem2_printed, upper_bound
from strings_game.against.solver import BISECTIONS, BadGame, Solver
from strings_game.against.space import explore

EFFORT = 1_000_000  # groups of matched edges to list
EVENTS = 20_000  # for each copy
TABLE_CELLS = 30_000_000


def run(args: argparse.Namespace) -> int:
    k, spec = whole_number("k", args.k, 1, MAX_K), args.against
    limits = limits_for(spec, k, args.max_matched, args.max_runs)
    if args.output:
        check_writable(args.output)
    found, strings, complete, stopped = _search(limits, args.time_limit)
    game, copies = realize(found, limits, k, spec)
    name, trap = "search", shipped_trap(spec, k, limits)
    if trap and trap[1].target > found.ratio:
        name, game, copies = trap
    result = hold(game, billing(game, name, spec, copies), spec, 0, 0, args.output)
    is_default = limits.opponent.reach == default_length(k) and k % 2 == 0 and k >= 6
    printed = theorem2_printed(k, default_length(k)) if is_default else None
    upper = upper_bound(spec.partition(":")[0], k, game.model, limits.opponent.reach)
    if args.json:
        more = {
            "against": spec,
            "search_ratio": found.ratio,
            "trap_ratio": trap and trap[1].target,
            "theorem2": printed,
            "above_theorem2": printed and result.ratio > printed,
            "strings": strings,
            "complete": complete,
            "stopped": stopped,
            "trace": args.output,
        }
        print_json(result.json() | {key: jsonable(value) for key, value in more.items()})
        return 0
    out = console()
    out.print(f"A bad game for {spec} at k = {k}: {exact_and_decimal(result.ratio)}", style="bold")
    out.print(
        f"Played and refereed: OPT {result.opt:,}, ALG {result.alg:,}, {result.events:,} events, {game.model} model."
    )
    extent = "all" if complete else "the first"
    out.print(
        f"Searched {extent} {strings:,} strings with --max-matched {limits.most} --max-runs {limits.runs}"
        + (", stopped early." if stopped else ".")
    )
    if trap and name != "search":
        out.print(f"The search reached {exact_and_decimal(found.ratio)}, so this game is {name}.")
    elif trap:
        out.print(f"{trap[0]} reaches {exact_and_decimal(trap[1].target)}.")
    if printed:
        out.print(
            f"This {'passes' if result.ratio > printed else 'does not pass'} Theorem 2 as printed, {exact_and_decimal(printed)}."
        )
    if upper:
        out.print(f"The ratio proved for {spec} is {upper} = {float(upper):.4f} ({upper.source}).")
    out.print("It is one game against one algorithm: no bound on others, and a worse one may exist.")
    out.print(
        f"Saved: adversary show {args.output}" if args.output else "Add -o FILE to save the game.",
        soft_wrap=True,
    )
    return 0


def _search(limits: Limits, seconds: float | None) -> tuple[BadGame, int, bool, bool]:
    """The best game, the number of strings, whether those are all, and whether the search was stopped."""
    deadline = time.monotonic() + seconds if seconds else None
    best, stopped = None, True
    with progress("searching", BISECTIONS + 1) as update:
        space = explore(*limits, EFFORT)
        depth = min(8 * limits.opponent.budget + 120, TABLE_CELLS // len(space.results))
        with suppress(KeyboardInterrupt):
            for trial, game in enumerate(Solver(space, depth, EVENTS).games(), start=1):
                best = game or best
                update(trial, f"{float(best.ratio):.4f}" if best else "")
                if deadline and time.monotonic() > deadline:
                    break
            else:
                stopped = False
    if best is None:
        raise KeyboardInterrupt
    return best, len(space.results), space.complete, stopped
