"""`search --against`."""

import argparse

from adversary.attacks.against import Limits, limits_for, realize, shipped_trap
from adversary.constructions import MAX_K
from adversary.games.prepared import header_for, play_prepared
from adversary.stopping import Stop, stopping
from adversary.values import jsonable, whole_number
from adversary.views.terminal import console, exact_and_decimal, print_json, progress
from proofs.bounds import default_length, theorem2_printed, upper_bound
from strings_game.against.solver import BISECTIONS, BadGame, Solver
from strings_game.against.space import Space, explore

EFFORT = 1_000_000  # groups of matched edges to list
EVENTS = 20_000  # for each copy
TABLE_CELLS = 30_000_000


def run(args: argparse.Namespace) -> int:
    k, spec = whole_number("k", args.k, 1, MAX_K), args.against
    for name, value in ("--max-matched", args.max_matched), ("--max-runs", args.max_runs):
        if value is not None:
            whole_number(name, value, 1)
    limits = limits_for(spec, k, args.max_matched, args.max_runs)
    with stopping(args.time_limit) as stop:
        found, space, stopped = _search(limits, stop)
    strings, complete, status = len(space.results), space.complete, 130 if stop.interrupted else 0
    game, copies = realize(found, limits, k, spec)
    name, trap = "search", shipped_trap(spec, k, limits)
    if trap and trap[1].target > found.ratio:
        name, game, copies = trap
    result = play_prepared(game, header_for(game, name, spec, copies), spec, 0, 0, args.output)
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
        return status
    out = console()
    out.print(f"A bad game for {spec} at k = {k}: {exact_and_decimal(result.ratio)}", style="bold")
    figures = f"OPT {result.opt:,}, ALG {result.alg:,}, {result.events:,} events"
    out.print(f"Played and refereed: {figures}, {game.model} model.")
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
        verb = "passes" if result.ratio > printed else "does not pass"
        out.print(f"This {verb} Theorem 2 as printed, {exact_and_decimal(printed)}.")
    if upper:
        out.print(f"The ratio proved for {spec} is {upper} = {float(upper):.4f} ({upper.source}).")
    out.print("It is one game against one algorithm: no bound on others, and a worse one may exist.")
    out.print(
        f"Saved: adversary show {args.output}" if args.output else "Add -o FILE to save the game.",
        soft_wrap=True,
    )
    return status


def _search(limits: Limits, stop: Stop) -> tuple[BadGame, Space, bool]:
    """The best game, the strings searched, and whether the search was stopped."""
    best, stopped = None, False
    with progress("searching", BISECTIONS + 1) as update:
        space = explore(*limits, EFFORT)
        depth = min(8 * limits.opponent.budget + 120, TABLE_CELLS // len(space.results))
        for trial, game in enumerate(Solver(space, depth, EVENTS).games(), start=1):
            best = game or best
            update(trial, f"{float(best.ratio):.4f}" if best else "")
            if stopped := stop():
                break
    assert best is not None, "the first trial asks for no more than leaving the first string alone gives"
    return best, space, stopped
