"""The parser for one line of a strategy file. It builds trees, and nothing in a file is ever run."""

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import NamedTuple, NoReturn, TypeVar

from strings_game.errors import InputError
from strings_game.strategy.expressions import (
    RELATIONS,
    Comparison,
    Expr,
    name,
    node,
    number,
    substitute,
)
from strings_game.strategy.forms import RETIRED
from strings_game.strategy.growth import Size, check_formula, index_size
from strings_game.strategy.patterns import Member, Pattern, Range, Repeat, Rule, Run, Scope

MAX_LINE = 2000
MAX_NESTING = 30
MAX_DIGITS = 30
MAX_EXPONENT = 12
MAX_RESULTS = 64
MAX_INDICES = 4

FUNCTIONS = {"floor": 1, "ceil": 1, "min": 2, "max": 2}
KEYWORDS = {"for", "if", "and", "step", "extend", "retire"}
RESERVED = {"k", "eps", "Sum", "until", RETIRED, *FUNCTIONS, *KEYWORDS}

_TOKEN = re.compile(r"[0-9]+(?:\.[0-9]+)?|[A-Za-z][A-Za-z0-9_]*|->|\.\.|[<>=]=|\*\*|[-+*/^()\[\],<>=|]|(\S)")
_SYNONYMS = {"==": "=", "**": "^"}

T = TypeVar("T")


class Token(NamedTuple):
    text: str
    start: int
    end: int


class Definition(NamedTuple):
    parameters: tuple[str, ...]
    body: Expr


class Parser:
    """Recursive descent. `counters` gives the number of indices of each class.

    `spend` hears of the size of each definition that is written out.
    """

    def __init__(
        self,
        text: str,
        counters: Mapping[str, int],
        definitions: Mapping[str, Definition],
        spend: Callable[[int], None] = lambda _: None,
    ) -> None:
        if len(text) > MAX_LINE:
            raise InputError(f"this is longer than the limit of {MAX_LINE} characters")
        self.text, self.counters, self.definitions, self.spend = text, counters, definitions, spend
        self.tokens = []
        for found in _TOKEN.finditer(text):
            if found[1]:
                raise InputError(f"unexpected character {ascii(found[1])} at column {found.start() + 1}")
            self.tokens.append(Token(_SYNONYMS.get(found[0], found[0]), *found.span()))
        self.tokens.append(Token("", len(text), len(text)))
        self.at = 0
        self.nesting = 0

    @property
    def next(self) -> str:
        return self.tokens[self.at].text

    def take(self) -> str:
        self.at += 1
        return self.tokens[self.at - 1].text

    def accept(self, text: str) -> bool:
        found = self.next == text
        self.at += found
        return found

    def expect(self, text: str) -> None:
        if not self.accept(text):
            self.fail(f"'{text}'")

    def fail(self, wanted: str) -> NoReturn:
        found = f"'{self.next}' at column {self.tokens[self.at].start + 1}" if self.next else "the end"
        raise InputError(f"expected {wanted}, but found {found}")

    def finish(self, result: T) -> T:
        if self.next:
            self.fail("the end (a product needs its *)" if self.touching() else "the end")
        return result

    def touching(self) -> bool:
        return self.tokens[self.at].start == self.tokens[self.at - 1].end

    def several(self, parse: Callable[[], T], separator: str = ",") -> tuple[T, ...]:
        found = [parse()]
        while self.accept(separator):
            found.append(parse())
        return tuple(found)

    def expression(self) -> Expr:
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            raise InputError(f"brackets are nested more than {MAX_NESTING} deep")
        expr = number(0) if self.next == "-" else self.product()
        while self.next in ("+", "-"):
            expr = node(self.take(), expr, self.product())
        self.nesting -= 1
        return expr

    def product(self) -> Expr:
        expr = self.power()
        while self.next in ("*", "/"):
            expr = node(self.take(), expr, self.power())
        return expr

    def power(self) -> Expr:
        base = self.atom()
        if self.accept("^"):
            return node("^", base, leaf=self.integer("an exponent", 0, MAX_EXPONENT))
        return base

    def integer(self, what: str, low: int, high: int) -> int:
        if not (self.next.isdigit() and low <= int(self.next) <= high):
            self.fail(f"{what} from {low} to {high}")
        return int(self.take())

    def atom(self) -> Expr:
        if self.accept("("):
            expr = self.expression()
            self.expect(")")
            return expr
        if self.next[:1].isdigit():
            if len(self.next) > MAX_DIGITS:
                raise InputError(f"a number has more than {MAX_DIGITS} digits")
            if re.match("0[0-9]", self.next):
                self.fail("one number (in a pattern with runs, put spaces between the types)")
            return number(int(self.take()) if self.next.isdigit() else Fraction(self.take()))
        if not self.next.isidentifier() or self.next in KEYWORDS:
            self.fail("a number, a name or '('")
        return self.named(self.take())

    def named(self, word: str) -> Expr:
        if word == "Sum":
            self.expect("(")
            parts = [self.expression()]
            while self.accept(","):
                limits = self.range(steps=False)
                parts += [name(limits.name), limits.low, limits.high]
            self.expect(")")
            return node("Sum", *parts)
        if word in FUNCTIONS:
            return node(word, *self.arguments(word, FUNCTIONS[word], "()"))
        if word in self.definitions:
            parameters, body = self.definitions[word]
            given = self.arguments(word, len(parameters), "()") if parameters else ()
            expr = substitute(body, dict(zip(parameters, given, strict=True)))
            self.spend(expr.size)
            return expr
        if word in self.counters:
            index = self.arguments(word, self.counters[word], "[]") if self.next == "[" else ()
            return node("count", *index, leaf=word)
        if self.next in ("(", "[") and self.touching():
            raise InputError(f"{word} is no {'class' if self.next == '[' else 'function'} of this file")
        return name(word)

    def arguments(self, word: str, count: int, brackets: str) -> tuple[Expr, ...]:
        self.expect(brackets[0])
        found = self.several(self.expression)
        self.expect(brackets[1])
        if len(found) != count:
            raise InputError(f"{word} takes {count} in its {brackets}, not {len(found)}")
        return found

    def comparison(self) -> Comparison:
        left = self.expression()
        if self.next not in RELATIONS:
            self.fail("one of = >= > <= <")
        return Comparison(left, self.take(), self.expression())

    def new_name(self) -> str:
        if not self.next.isidentifier():
            self.fail("a name")
        if self.next in RESERVED or self.next in self.counters or self.next in self.definitions:
            raise InputError(f"the name {self.next} is taken")
        return self.take()

    def heading(self, brackets: str) -> tuple[str, tuple[str, ...]]:
        """A key such as a[j] or weight(i)."""
        word = self.new_name()
        indices: tuple[str, ...] = ()
        if self.accept(brackets[0]):
            indices = self.several(self.new_name)
            self.expect(brackets[1])
        if len({word, *indices}) <= len(indices):
            raise InputError("a name is used twice")
        return self.finish((word, indices))

    def range(self, steps: bool = True) -> Range:
        index = self.new_name()
        self.expect("=")
        low = self.expression()
        high = self.expression() if self.accept("..") else low
        step = self.integer("a step", 1, 100) if steps and self.accept("step") else 1
        return Range(index, low, high, step)

    def scope(self, patterns: tuple[Pattern, ...]) -> Scope:
        """The end of a line. It must give a value to each name in the line's `patterns`."""
        ranges = self.several(self.range) if self.accept("for") else ()
        conditions = self.several(self.comparison, "and") if self.accept("if") else ()
        scope = self.finish(Scope(ranges, conditions))
        if len(ranges) > MAX_INDICES:
            raise InputError(f"a line may have {MAX_INDICES} indices at most")
        known, sizes = {"k"}, dict[str, Size]()
        for each in ranges:
            check_formula(node("-", each.low, each.high), known)
            if each.name in known:
                raise InputError(f"the index {each.name} has two ranges")
            known.add(each.name)
            sizes[each.name] = index_size(each.low, each.high, sizes)
        for left, _, right in conditions:
            check_formula(node("-", left, right), known)
        for pattern in dict.fromkeys(patterns):
            for expr in pattern.expressions():
                check_formula(expr, known)
        return scope

    def pattern(self) -> Pattern:
        first = self.at
        left_wall = self.accept("|")
        if not self.next:
            self.fail("a string")
        after = self.tokens[self.at + 1]
        bracket = after.text == "(" and after.start == self.tokens[self.at].end
        compact = re.fullmatch("0[0-9]+", self.next) or (self.next == "0" and bracket)
        parts = self.compact() if compact else [self.part()]
        while self.next not in ("", ",", "->", "for", "if", "|"):
            if compact or self.touching():
                self.fail("a pattern with spaces between all its types (0 1..k 0) or between none (01(k)10)")
            parts.append(self.part())
        walls = (left_wall, self.accept("|"))
        return Pattern(
            self.text[self.tokens[first].start : self.tokens[self.at - 1].end], tuple(parts), walls
        )

    def compact(self) -> list[Run | Repeat]:
        types: list[Expr] = []
        while not types or (self.touching() and (self.next.isdigit() or self.next == "(")):
            types += [self.atom()] if self.next == "(" else [number(int(digit)) for digit in self.take()]
        return [Run((each,)) for each in types]

    def part(self) -> Run | Repeat:
        if not self.accept("["):
            return Run(self.several(self.expression, ".."))
        block = [self.expression()]
        while not self.accept("]"):
            if self.touching():
                self.fail("a space or ']'")
            block.append(self.expression())
        self.expect("*")
        return Repeat(tuple(block), self.atom())

    def member(self, place: str, counter: str, index: tuple[str, ...]) -> Member:
        pattern = self.pattern()
        scope = self.scope((pattern,))
        for each in set(index) - {limits.name for limits in scope.ranges}:
            raise InputError(f"the class's index needs a range, such as 'for {each} = 1..k'")
        return Member(place, counter, index, pattern, scope)

    def rule(self, place: str) -> Rule:
        head = self.pattern()
        self.expect("->")
        if self.accept("extend"):
            return Rule(place, self.text, head, None, any(head.walls), self.scope((head,)))
        results: list[Pattern] = []
        while not (retire := self.accept("retire")):
            copies = 1
            if self.next.isdigit() and self.tokens[self.at + 1].text == "*":
                copies = self.integer("a number of copies", 1, MAX_RESULTS)
                self.take()
            results += [self.pattern()] * copies
            if not self.accept(","):
                break
        if len(results) > MAX_RESULTS:
            raise InputError(f"a rule may have {MAX_RESULTS} results at most")
        return Rule(place, self.text, head, tuple(results), retire, self.scope((head, *results)))
