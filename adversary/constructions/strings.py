"""The constructions that are played on strings: strategy files and certificates."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from adversary.constructions import CONSTRUCTIONS, MAX_K
from adversary.constructions.pool import pool_game
from adversary.constructions.request import Request, WrongBudget
from adversary.engine.dealer import PreparedGame
from adversary.engine.realizer import Realizer
from adversary.errors import InputError
from proofs import certificate
from proofs.pool import is_pool_certificate
from strings_game.models import ARRIVAL, LIMITED
from strings_game.moves import Move
from strings_game.plan import Plan
from strings_game.text import read_text

if TYPE_CHECKING:
    from strings_game.strategy import Strategy


def theorem(request: Request) -> PreparedGame:
    from strings_game.strategy import builtin_strategies

    assert request.k is not None
    for strategy in builtin_strategies(request.name):
        if strategy.admits(request.k):
            return _strategy_game(strategy, request.k, request)
    budgets = CONSTRUCTIONS[request.name].budgets
    raise WrongBudget(f"{request.name} needs {budgets}. {_hint(request.name, request.k)}")


def _hint(name: str, k: int) -> str:
    """What to play instead, in no stronger model."""
    from strings_game.records import record_path

    if name in ("theorem4", "theorem5"):
        other = {4: "theorem4"}.get(k, "theorem3" if k % 2 or k < 4 else "theorem5")
        return f"For k = {k}, play {other}"
    model = CONSTRUCTIONS[name].model
    if record_path(k, model):
        return f"For k = {k}, play record" + (" --model arrival" if model == ARRIVAL else "")
    return f"Its bound for k = {k + 1} holds for k = {k} too"


def record(request: Request) -> PreparedGame:
    from strings_game.records import record_path

    assert request.k is not None
    if (path := record_path(request.k, request.model or LIMITED)) is None:
        budgets = CONSTRUCTIONS["record"].budgets
        command = f"adversary search -k {request.k}" + (
            " --model arrival" if request.model == ARRIVAL else ""
        )
        raise WrongBudget(f"records are shipped for {budgets}. `{command}` finds one")
    return _certificate_game(str(path), path.read_text(), request)


def from_file(request: Request) -> PreparedGame:
    text = read_text(request.name, certificate.MAX_BYTES)
    if text.lstrip().startswith("{") or request.name.lower().endswith(".json"):
        return _certificate_game(request.name, text, request)
    from strings_game.strategy import parse_strategy

    strategy = parse_strategy(text, request.name)
    k = request.k or strategy.smallest_k
    if k > MAX_K:
        raise WrongBudget(f"{request.name} needs k >= {k:,}, but games are played up to k = {MAX_K:,}")
    if not strategy.admits(k):
        raise WrongBudget(f"{request.name} needs {strategy.k_text}, not k = {k}")
    return _strategy_game(strategy, k, request)


def _strategy_game(strategy: "Strategy", k: int, request: Request) -> PreparedGame:
    from strings_game.strategy import StrategyPlan, rule_table

    plan = StrategyPlan(strategy, k, request.epsilon_for(strategy.bound_at(k)))
    return replace(_game(plan, request, lambda: rule_table(strategy, k)), counted=plan.counted)


def _certificate_game(path: str, text: str, request: Request) -> PreparedGame:
    from strings_game.unrolling import certificate_moves, rule_move, unroll

    try:
        data = certificate.parse(text)
        if is_pool_certificate(data):
            return pool_game(path, data, request)
        k, bound = certificate.verify(data)
    except certificate.Invalid as error:
        raise InputError(f"{path} is not a valid certificate: {error}") from None
    if request.k not in (None, k):
        raise WrongBudget(f"{path} is a certificate for k = {k}, not k = {request.k}")
    moves = certificate_moves(data)
    shortcuts = [rule_move(rule, data["model"]) for rule in _shortcuts(path, data, k)]
    usable = list(dict.fromkeys(moves + shortcuts))
    limit = request.max_events // request.copies
    plan = unroll(usable, k, bound, request.epsilon_for(bound), limit, data["model"])
    game = _game(plan, request, lambda: {"certificate": moves})
    return replace(game, proof="its certificate, checked just now")


def _shortcuts(path: str, data: dict[str, Any], k: int) -> list[dict[str, Any]]:
    """A certificate's further rules. They are no part of its proof, so the checker has not read them."""
    rules = data.get("shortcuts", [])
    if not isinstance(rules, list):
        raise InputError(f'{path}: "shortcuts" must be a list of rules')
    for number, rule in enumerate(rules, start=1):
        try:
            certificate.apply_rule(rule, k, data["model"] == ARRIVAL)
        except certificate.Invalid as error:
            raise InputError(f"{path}: shortcut {number}: {error}") from None
    return rules


def _game(plan: Plan, request: Request, rules: Callable[[], dict[str, list[Move]]]) -> PreparedGame:
    return PreparedGame(
        k=plan.k,
        model=plan.model,
        bound=plan.bound,
        target=plan.target,
        max_events=request.copies * plan.max_events(),
        play=lambda dealer: Realizer(plan, request.copies, dealer).play(),
        rules=rules,
    )
