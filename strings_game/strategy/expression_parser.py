"""The parser for the expressions of a strategy file. It builds trees, and nothing in a file is ever run."""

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
from strings_game.strategy.patterns import Range

MAX_LINE = 2000
MAX_NESTING = 30
MAX_DIGITS = 30
MAX_EXPONENT = 12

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


class ExpressionParser:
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
        if self.next != text:
            return False
        self.at += 1
        return True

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
