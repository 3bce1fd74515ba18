"""Reading a strategy file."""

import os
from collections import Counter
from fractions import Fraction
from functools import cache
from pathlib import Path

from strings_game.allowance import Allowance
from strings_game.errors import InputError
from strings_game.models import ARRIVAL, LIMITED
from strings_game.strategy.document import (
    MAX_BYTES,
    Table,
    as_label,
    as_lines,
    as_table,
    check_keys,
    read_document,
)
from strings_game.strategy.error_context import at, quoted
from strings_game.strategy.expression_parser import Definition
from strings_game.strategy.expressions import Expr, evaluate, leaves
from strings_game.strategy.forms import RETIRED, Condition, Form, condition, linear_form
from strings_game.strategy.magnitude import check_formula
from strings_game.strategy.model import Phase, Slack, Strategy
from strings_game.strategy.parser import Parser
from strings_game.strategy.patterns import Member, Rule
from strings_game.text import read_text

MAX_PHASES = 8
MAX_PARTS = 300_000
MAX_K = 1_000_000
BUILT_IN = Path(__file__).parent.parent / "strategies"


def load_strategy(path: str | os.PathLike[str]) -> Strategy:
    """Raises InputError, with the place, for any fault that shows without choosing k."""
    return parse_strategy(read_text(path, MAX_BYTES), str(path))


def builtin_strategies(name: str) -> list[Strategy]:
    """The files of a construction such as "theorem3", by rising k. No two share a k."""
    paths = [path for path in BUILT_IN.glob("*.toml") if path.stem.partition("-")[0] == name]
    if not paths:
        raise InputError(f"there is no built-in strategy {quoted(name)}")
    return sorted(map(_built_in, paths), key=lambda strategy: strategy.smallest_k)


@cache
def _built_in(path: Path) -> Strategy:
    return parse_strategy(read_text(path, MAX_BYTES), path.name)


def parse_strategy(text: str, source: str = "strategy") -> Strategy:
    """The strategy in a file's text. `source` names the file in errors."""
    with at(source):
        return _Reader().strategy(read_document(text), source)


def load_rules(path: str | os.PathLike[str]) -> Strategy:
    """A file's rules as one phase of a strategy that claims nothing. Only `rules` and [define] count."""
    text = read_text(path, MAX_BYTES)
    with at(str(path)):
        return _Reader().rules_alone(read_document(text), str(path))


def parse_invariant(line: str, strategy: Strategy) -> Condition:
    """What the line would mean among the strategy's invariants."""
    reader = _Reader()
    reader.counters |= {member.counter: len(member.indices) for member in strategy.members}
    reader.definitions |= strategy.definitions
    if strategy.slack:
        reader.known.add("eps")
    return reader.invariant(line)


class _Reader:
    """Holds the names that the file has introduced so far."""

    def __init__(self) -> None:
        self.counters = {RETIRED: 0}
        self.definitions: dict[str, Definition] = {}
        self.known = {"k"}
        self.parts = Allowance(
            MAX_PARTS, f"its formulas pass the limit of {MAX_PARTS:,} parts when written out"
        )

    def parser(self, text: str) -> Parser:
        return Parser(text, self.counters, self.definitions, self.parts.spend)

    def strategy(self, table: Table, source: str) -> Strategy:
        if "rules" in table:
            raise InputError("rules outside a [[phase]] are for `adversary search --rules` only")
        check_keys(table, "format version model k bound classes phase", "name title eps define")
        if table["model"] not in (ARRIVAL, LIMITED):
            raise InputError(f"model must be {ARRIVAL!r} or {LIMITED!r}")
        with at("k"):
            smallest, largest, step = _budgets(table["k"])
        classes = self.headings(as_table(table["classes"], "classes"))
        self.define(as_table(table.get("define", {}), "define"))
        with at("bound"):
            bound = self.number(table["bound"], {"k"})
        with at("eps"):
            slack = self.slack(as_table(table["eps"], "it")) if "eps" in table else None
        members = tuple(member for heading in classes for member in self.members(*heading))
        name = as_label(table["name"], "name") if "name" in table else Path(source).stem
        title = as_label(table["title"], "title", 200) if "title" in table else name
        phases = self.phases(table["phase"])
        return Strategy(
            source=source,
            name=name,
            title=title,
            model=table["model"],
            smallest_k=smallest,
            largest_k=largest,
            k_step=step,
            bound=bound,
            bound_text=" ".join(str(table["bound"]).split()),
            slack=slack,
            members=members,
            phases=phases,
            definitions=self.definitions,
        )

    def rules_alone(self, table: Table, source: str) -> Strategy:
        check_keys(table, "format version", "rules phase define model k bound classes name title eps")
        self.headings(as_table(table.get("classes", {}), "classes"))
        self.define(as_table(table.get("define", {}), "define"))
        rules = self.rules(table.get("rules", []), "")
        phases = table.get("phase", [])
        for count, phase in enumerate(phases if isinstance(phases, list) else [phases], 1):
            with at(f"phase {count}"):
                rules += self.rules(as_table(phase, "it").get("rules", []), f"phase {count}, ")
        if not rules:
            raise InputError(
                'there are no rules: list them above any [table], as rules = ["0 -> extend", ...]'
            )
        name, pooled = Path(source).stem, Phase("1", rules, (), None, None, {})
        patterns = (pattern for rule in rules for pattern in (rule.pattern, *(rule.results or ())))
        model = ARRIVAL if any(any(pattern.walls) for pattern in patterns) else LIMITED
        return Strategy(
            source, name, name, model, 1, None, 1, self.expression(1), "1", None, (), (pooled,), {}
        )

    def rules(self, lines: object, place: str) -> tuple[Rule, ...]:
        rules = []
        for line in as_lines(lines, "rules"):
            with at(f"rule {quoted(line)}"):
                rules.append(self.parser(line).rule(f"{place}rule {quoted(line)}"))
        return tuple(rules)

    def headings(self, classes: Table) -> list[tuple[str, tuple[str, ...], list[str]]]:
        found = []
        for key, lines in classes.items():
            with at(f"class {quoted(key)}"):
                counter, index = self.parser(key).heading("[]")
                self.counters[counter] = len(index)
                found.append((counter, index, as_lines(lines, "it")))
        return found

    def members(self, counter: str, index: tuple[str, ...], lines: list[str]) -> list[Member]:
        members = []
        for line in lines:
            place = f"class {counter}, {quoted(line)}"
            with at(place):
                members.append(self.parser(line).member(place, counter, index))
        return members

    def define(self, definitions: Table) -> None:
        for key, value in definitions.items():
            with at(f"define {quoted(key)}"):
                word, parameters = self.parser(key).heading("()")
                body = self.expression(value)
                known = {"k", "eps", *parameters}
                if leaves(body, "count"):
                    linear_form(body, known)
                else:
                    check_formula(body, known)
                self.definitions[word] = Definition(parameters, body)

    def expression(self, value: object) -> Expr:
        if type(value) not in (str, int):
            raise InputError('this must be a whole number or an expression in quotes, such as "3/2"')
        parser = self.parser(str(value))
        return parser.finish(parser.expression())

    def number(self, value: object, known: set[str]) -> Expr:
        expr = self.expression(value)
        check_formula(expr, known)
        return expr

    def slack(self, table: Table) -> Slack:
        check_keys(table, "", "scale max")
        largest = Fraction(evaluate(self.number(table.get("max", 1), set()), {}))
        if largest <= 0:
            raise InputError("max must be above 0")
        self.known.add("eps")
        return Slack(self.number(table.get("scale", 1), {"k"}), largest)

    def phases(self, tables: object) -> tuple[Phase, ...]:
        if not isinstance(tables, list) or not 1 <= len(tables) <= MAX_PHASES:
            raise InputError(f"there must be 1 to {MAX_PHASES} phases, each under a line [[phase]]")
        phases: list[Phase] = []
        for count, table in enumerate(tables, 1):
            with at(f"phase {count}"):
                check_keys(as_table(table, "it"), "rules", "name invariants constant until rank multipliers")
                name = as_label(table.get("name", str(count)), "name")
                if any(name == phase.name for phase in phases):
                    raise InputError(f"an earlier phase is called {name} too")
                if count < len(tables) and "until" not in table:
                    raise InputError("the key 'until' is missing: it says when the next phase starts")
                if count == len(tables) and "until" in table:
                    raise InputError("the last phase cannot have 'until': no phase follows it")
                phases.append(self.phase(table, name))
        return tuple(phases)

    def phase(self, table: Table, name: str) -> Phase:
        rules = self.rules(table["rules"], f"phase {name}, ")
        invariants = [self.invariant(line) for line in as_lines(table.get("invariants", []), "invariants")]
        for line in as_lines(table.get("constant", []), "constant"):
            text = f"{line} is constant"
            invariants.append(Condition(text, text, self.form(line, "constant"), "constant"))
        for label, uses in Counter(invariant.label for invariant in invariants).items():
            if uses > 1 or label == "until":
                raise InputError(f"the name {quoted(label)} is taken: each invariant needs its own")
        until = self.switch(table["until"]) if "until" in table else None
        rank = self.form(table["rank"], "rank") if "rank" in table else None
        multipliers = {}
        usable = [each.label for each in (*invariants, until) if each and each.relation != "constant"]
        for label, value in as_table(table.get("multipliers", {}), "multipliers").items():
            with at(f"multiplier {quoted(label)}"):
                if label not in usable:
                    raise InputError("this phase has no invariant of that name")
                multipliers[label] = self.number(value, self.known)
        return Phase(name, rules, tuple(invariants), until, rank, multipliers)

    def form(self, value: object, key: str) -> Form:
        with at(f"{key} {quoted(str(value))}"):
            return linear_form(self.expression(value), self.known)

    def invariant(self, line: str) -> Condition:
        label, _, text = (part.strip() for part in line.rpartition(":"))
        with at(f"invariant {quoted(line)}"):
            return self.condition(as_label(label, "its name") if label else text, text)

    def switch(self, text: object) -> Condition:
        with at(f"until {quoted(str(text))}"):
            if not isinstance(text, str):
                raise InputError("this must be one inequality in quotes")
            until = self.condition("until", text)
            if until.relation == "=":
                raise InputError("this must be an inequality, since a move could jump over an equality")
            return until

    def condition(self, label: str, text: str) -> Condition:
        parser = self.parser(text)
        return condition(label, text, parser.finish(parser.comparison()), self.known)


def _budgets(value: object) -> tuple[int, int | None, int]:
    table: Table = value if isinstance(value, dict) else {"min": value, "max": value}
    check_keys(table, "min", "max step")
    if not all(type(entry) is int and 1 <= entry <= MAX_K for entry in table.values()):
        raise InputError(
            f"write k = 4 or k = {{ min = 6, step = 2 }}, with whole numbers from 1 to {MAX_K:,}"
        )
    smallest, largest, step = table["min"], table.get("max"), table.get("step", 1)
    if largest is not None and largest < smallest:
        raise InputError("max is below min")
    return smallest, largest and largest - (largest - smallest) % step, step
