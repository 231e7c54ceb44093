"""Arithmetic as people type it, parsed into SymPy objects. Nothing is ever evaluated as code.

relation = sum {("<" | "<=" | ">" | ">=") sum}          1 if it holds, else 0
sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed | power}      as in 2 sqrt(3)
signed  = {"+" | "-"} power
power   = atom [("^" | "**") signed]
atom    = number | name | function atom | function "(" list ")" | "(" relation ")"
"""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Context, Decimal

import sympy

from ..errors import InputError, TooCostly
from ..exact.rationals import decimal
from ..exact.rounding import to_decimal

MAX_LENGTH = 4000
MAX_DEPTH = 30
MAX_DIGITS = 4000

_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-")
    | dict.fromkeys("\u00d7\u00b7\u22c5", "*")
    | dict.fromkeys("\u2044\u2215\u00f7", "/")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
    | {"\u2264": "<=", "\u2265": ">="}
    | {"\u221a": "sqrt", "\u03c0": "pi", "\u00b2": "^2", "\u00b3": "^3"}
)
_TOKEN = re.compile(
    r"\s*((?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?|sqrt|[A-Za-z_]\w*|\*\*|//|[<>]=?|[-+*/^(),])",
    re.ASCII,
)


def plain(text: str) -> str:
    """Return the text with typographic signs, spaces and fractions in their ASCII form."""
    return unicodedata.normalize("NFKC", text.translate(_TYPOGRAPHY)).translate(_TYPOGRAPHY)


@dataclass(frozen=True)
class Vocabulary:
    """The names that an expression may use."""

    names: Mapping[str, sympy.Expr] = field(default_factory=lambda: {"pi": sympy.pi})
    functions: Mapping[str, Callable[..., sympy.Expr]] = field(
        default_factory=lambda: {
            "sqrt": lambda x: sympy.sqrt(x),
            "cbrt": lambda x: sympy.cbrt(x),
            "cos": sympy.cos,
            "sin": sympy.sin,
        }
    )
    comparisons: bool = False
    #: The user's own functions, whose names keep their case, with their numbers of arguments.
    data: Mapping[str, tuple[Callable[..., sympy.Expr], int]] = field(default_factory=dict)


@dataclass(frozen=True)
class Parsed:
    """A value, and the most significant digits in any decimal of it (0 if there is none)."""

    value: sympy.Expr
    digits: int

    def as_typed(self) -> sympy.Expr:
        """Return the value; as a decimal if it was typed with one."""
        if not self.digits or self.value.is_Integer:
            return self.value
        typed = Decimal(to_decimal(self.value, max(self.digits, 17)))
        return decimal(str(typed.normalize(Context(prec=MAX_DIGITS))))


def parse(text: str, vocabulary: Vocabulary | None = None) -> Parsed:
    """Return the exact value of the text: a decimal stands for the fraction that it spells."""
    if len(text) > MAX_LENGTH:
        raise TooCostly(f"an expression of {len(text)} characters; the limit is {MAX_LENGTH}")
    parser = _Parser(plain(text).strip(), vocabulary or Vocabulary())
    value, _ = parser.relation()
    if parser.tokens:
        raise parser.error(f"unexpected {parser.tokens[-1]!r}")
    if value.has(sympy.zoo, sympy.nan):
        raise parser.error("division by zero")
    if value.has(sympy.I):
        raise parser.error("not a real number")
    return Parsed(value, parser.digits)


#: A value, and a bound on the digits that it has when multiplied out.
_Sized = tuple[sympy.Expr, int]


class _Parser:
    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self.text, self.vocabulary = text, vocabulary
        self.digits = self.depth = 0
        self.tokens: list[str] = []
        position = 0
        while position < len(text):
            match = _TOKEN.match(text, position)
            if not match:
                raise self.error(f"unexpected {text[position:].lstrip()[0]!r}")
            self.tokens.append(match[1])
            position = match.end()
        self.tokens.reverse()

    def error(self, cause: str) -> InputError:
        shown = self.text if len(self.text) <= 60 else self.text[:57] + "..."
        return InputError(f"cannot read {shown!r}: {cause}")

    def take(self, *wanted: str) -> str | None:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in wanted else None

    def bounded(self, size: int) -> int:
        if size > MAX_DIGITS:
            raise self.error(f"it has more than {MAX_DIGITS} digits, the limit")
        return size

    def relation(self) -> _Sized:
        left, size = self.sum()
        conditions = []
        while self.vocabulary.comparisons and (operator := self.take("<", "<=", ">", ">=")):
            right, more = self.sum()
            conditions.append(self.applied(sympy.Rel, left, right, operator))
            left, size = right, self.bounded(size + more)
        if not conditions:
            return left, size
        return sympy.Piecewise((1, sympy.And(*conditions)), (0, True)), size

    def applied(self, function: Callable[..., sympy.Expr], *arguments: object) -> sympy.Expr:
        try:
            value = function(*arguments)
        except (TypeError, ValueError):
            raise self.error("a function has the wrong number or kind of arguments") from None
        # One more function of a huge number could take SymPy for ever.
        is_constant = isinstance(value, sympy.Expr) and value.is_number and value.is_finite
        if is_constant and not value.is_Rational and abs(value.evalf(5)) > sympy.Float("1e4000"):
            raise self.error(f"it has more than {MAX_DIGITS} digits, the limit")
        return value

    def sum(self) -> _Sized:
        value, size = self.product()
        while operator := self.take("+", "-"):
            term, more = self.product()
            size = self.bounded(size + more)
            value = value + term if operator == "+" else value - term
        return value, size

    def product(self) -> _Sized:
        value, size = self.signed()
        while True:
            operator = self.take("*", "/", "//")
            if not operator and not (self.tokens and re.match(r"[A-Za-z(]", self.tokens[-1])):
                return value, size
            factor, more = self.signed()
            size = self.bounded(size + more)
            value = value / factor if operator in ("/", "//") else value * factor

    def signed(self) -> _Sized:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.error(f"nested more than {MAX_DEPTH} deep, the limit")
        operator = self.take("+", "-")
        value, size = self.signed() if operator else self.power()
        self.depth -= 1
        return (-value if operator == "-" else value), size

    def power(self) -> _Sized:
        base, size = self.atom()
        if not self.take("^", "**"):
            return base, size
        exponent, more = self.signed()
        if exponent.is_Rational:
            size *= max(abs(exponent.p), exponent.q)
        size = self.bounded(size + more)
        return self.applied(sympy.Pow, base, exponent), size

    def atom(self) -> _Sized:
        if not self.tokens:
            raise self.error("a number is missing")
        token = self.tokens.pop()
        if token == "(":
            inner = self.relation()
            if not self.take(")"):
                raise self.error("a ')' is missing")
            return inner
        if token[0].isdigit() or token[0] == ".":
            return self.number(token)
        if token in self.vocabulary.data and (
            self.tokens[-1:] == ["("] or token not in self.vocabulary.names
        ):
            return self.data(token)
        if token in self.vocabulary.names:
            return self.vocabulary.names[token], 1
        if token.lower() in self.vocabulary.functions:
            if self.tokens and self.tokens[-1][0].isalpha() and self.tokens[-1] != "pi":
                raise self.error(f"{token} needs brackets around its argument")
            arguments, sizes = zip(*self.arguments(), strict=True)
            return self.applied(self.vocabulary.functions[token.lower()], *arguments), sum(sizes)
        if token[0].isalpha() or token[0] == "_":
            known = ", ".join(
                [*self.vocabulary.names, *self.vocabulary.data, *self.vocabulary.functions]
            )
            raise self.error(f"unknown name {token!r}; the known ones are {known}")
        raise self.error(f"unexpected {token!r}")

    def data(self, name: str) -> _Sized:
        function, count = self.vocabulary.data[name]
        given = self.arguments() if self.tokens[-1:] == ["("] else []
        if not given or count not in (0, len(given)):
            call = "t" if count == 1 else ", ".join("xyt"[: count or 2])
            raise self.error(f"{name} takes its arguments as in {name}({call})")
        return function(*(x for x, _ in given)), sum(size for _, size in given)

    def arguments(self) -> list[_Sized]:
        if not self.take("("):
            return [self.atom()]
        arguments = [self.relation()]
        while self.take(","):
            arguments.append(self.relation())
        if not self.take(")"):
            raise self.error("a ')' is missing")
        return arguments

    def number(self, token: str) -> _Sized:
        mantissa, _, exponent = token.lower().replace("d", "e").partition("e")
        size = self.bounded(len(mantissa) + abs(int(exponent or 0)))
        typed = Decimal(f"{mantissa}e{exponent or 0}")
        value = sympy.Rational(*typed.as_integer_ratio())
        if not value.is_Integer:
            self.digits = max(self.digits, len(typed.as_tuple().digits))
        return value, size
