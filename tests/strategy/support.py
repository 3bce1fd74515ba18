"""Small strategy files, and second routes to what the prover says of them."""

import json
import random
from collections import Counter
from fractions import Fraction
from pathlib import Path

from proofs.results import Status, conjunction
from proofs.strategy import prove_strategy
from strings_game.errors import InputError
from strings_game.moves import events_of
from strings_game.plan import BrokenInvariant
from strings_game.strategy import StrategyPlan, parse_strategy
from strings_game.strategy.expressions import RELATIONS, evaluate
from strings_game.strategy.loader import BUILT_IN
from strings_game.strategy.rulebook import Rulebook, can_be_pending
from strings_game.strings import START, canonical, is_blocked, matched, spell

EXAMPLE = Path(__file__).parents[2] / "examples" / "my_strategy.toml"
TEXTS = {path.stem: path.read_text() for path in (*sorted(BUILT_IN.glob("*.toml")), EXAMPLE)}


def edited(name, *changes):
    """A shipped strategy with each (old, new) replaced."""
    text = TEXTS[name]
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return parse_strategy(text)


def written(classes, *phases, k="4", bound="1", model="limited-departure", head=""):
    lines = ['format = "recourse-strategy"', "version = 1", f'model = "{model}"', f"k = {k}"]
    lines += [f'bound = "{bound}"', head]
    for heading, table in (("[classes]", classes), *(("[[phase]]", phase) for phase in phases)):
        lines += [heading, *(f'"{key}" = {json.dumps(value)}' for key, value in table.items())]
    return parse_strategy("\n".join(lines))


def verdict(strategy, k=None):
    """The status, and the refuted obligations, each with the names of those above it."""
    obligations = prove_strategy(strategy, k)

    def refuted(obligation, above):
        name = f"{above} / {obligation.name}"
        if obligation.status is Status.REFUTED and not obligation.children:
            yield name, obligation
        for child in obligation.children:
            yield from refuted(child, name)

    return conjunction(each.status for each in obligations), dict(
        found for each in obligations for found in refuted(each, "")
    )


def choices(plan, position, live):
    """Each move that the algorithm can bring about next: now, or one left pending since an earlier phase."""
    now = [phase.name for phase in plan.strategy.phases].index(position.phase)
    for string, born in live:
        yield (string, born), position.answer(string, 0).move
        for table in plan.tables[born:now]:
            if can_be_pending(table[string], plan.model):
                yield (string, born), table[string]


def after(plan, state, entry, move):
    position, live, opt, alg, events = state
    position, live = position.copy(), live - Counter([entry])
    position.commit(move)
    born = [phase.name for phase in plan.strategy.phases].index(position.phase)
    live.update((canonical(each), born) for each in move.results if not is_blocked(each, plan.k))
    return position, live, opt + len(move.results), alg + 1, events + events_of(move, plan.model)


def all_states(plan, limit=10**9):
    """The states of the string game, breadth first, with the algorithm's every choice."""
    layer = [(plan.start(), Counter([(START, 0)]), 1, 0, 1)]
    while layer and limit > 0:
        yield from layer
        limit -= len(layer)
        following = {}
        for state in layer:
            for entry, move in choices(plan, *state[:2]):
                new = position, live, opt, _, events = after(plan, state, entry, move)
                key = (position.phase, *position.counters().items(), frozenset(live.items()), opt)
                if key not in following or following[key][4] < events:
                    following[key] = new
        layer = list(following.values())


def one_game(plan, seed):
    """The states of a game in which the algorithm has a fixed taste for some strings."""
    rng, taste = random.Random(seed), {}
    state = (plan.start(), Counter([(START, 0)]), 1, 0, 1)
    while state[1]:
        options = list(choices(plan, *state[:2]))
        weights = [taste.setdefault(move, 100 ** rng.random()) for _, move in options]
        state = after(plan, state, *rng.choices(options, weights)[0])
        yield state


def fault_in_play(strategy, k, states=300, games=3):
    """What goes wrong in the games for this k, or None."""
    try:
        coarse, fine = StrategyPlan(strategy, k, Fraction(1, 20)), StrategyPlan(strategy, k, Fraction(1, 150))
        plays = [(coarse, all_states(coarse, states)), *((fine, one_game(fine, s)) for s in range(games))]
        for plan, visited in plays:
            most = plan.max_events()
            for _, _, opt, alg, events in visited:
                if opt < plan.target * alg:
                    return f"the ratio {opt}/{alg} is below {plan.target}"
                assert events <= most
    except (InputError, BrokenInvariant) as error:
        return str(error)
    return None


def misses_the_ratio(strategy, phase, witness):
    """Whether the witness is a state that the phase allows, with a ratio below the target."""
    values = {"k": int(witness["k"]), "eps": witness.get("eps", 0)}
    classes, retired = Rulebook(strategy, values["k"]).classes, witness.get("retired", 0)
    counts = {string: witness[f"#{spell(string)}"] for string in classes if f"#{spell(string)}" in witness}
    assert len(counts) == sum(name.startswith("#") for name in witness)

    def holds(condition):
        form = condition.form
        total = sum(count * form.weight(*classes[string], values) for string, count in counts.items())
        total += evaluate(form.constant, values) + retired * form.weight("retired", (), values)
        return condition.relation == "constant" or RELATIONS[condition.relation](total, 0)

    slack = values["eps"] / evaluate(strategy.slack.scale, values) if strategy.slack else 0
    alg = retired + sum(count * matched(string) for string, count in counts.items())
    allowed = all(map(holds, phase.invariants)) and not (phase.until and holds(phase.until))
    return allowed and alg + sum(counts.values()) < (strategy.bound_at(values["k"]) - slack) * alg


def budgets(strategy, count):
    return [k for k in range(1, 100) if strategy.admits(k)][:count]
