"""From SymPy expressions to straight-line code that is valid for doubles and for vector lanes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce

import sympy

from ...errors import InputError, TooCostly

MAX_STATEMENTS = 50_000

#: The functions of the C library, by SymPy's name for them.
FUNCTIONS = {
    **{name: name for name in ("sin", "cos", "tan", "asin", "acos", "atan", "atan2")},
    **{name: name for name in ("sinh", "cosh", "tanh", "asinh", "acosh", "atanh")},
    **{name: name for name in ("exp", "log", "expm1", "log1p", "erf", "erfc", "floor")},
    **{"Abs": "fabs", "ceiling": "ceil", "Max": "fmax", "Min": "fmin", "gamma": "tgamma"},
}
_RECIPROCALS = {
    "sec": "cos",
    "csc": "sin",
    "cot": "tan",
    "sech": "cosh",
    "csch": "sinh",
    "coth": "tanh",
}
_RELATIONS = {"<": "below", "<=": "at_most", "==": "equal"}
_LONGEST_SUM = 6


@dataclass
class Program:
    """Assignments to x0, x1, ..., and the code of each result.

    The code calls `{prefix}name` for the names in `calls`, and `{prefix}constant` to make a
    value of a literal. A condition is a value that is 1 or 0.
    """

    prefix: str
    statements: list[tuple[str, str]] = field(default_factory=list)
    results: list[str] = field(default_factory=list)
    #: The number of arguments of each function that is called.
    calls: dict[str, int] = field(default_factory=dict)


def lower(
    expressions: Sequence[sympy.Expr], prefix: str = "", reciprocals: bool = False
) -> Program:
    """Return code for the expressions, in which every common part is computed once.

    With `reciprocals`, it divides once by each denominator, and multiplies from then on.
    """
    shared, reduced = sympy.cse(
        list(expressions), sympy.numbered_symbols(cls=sympy.Dummy, real=True), order="none"
    )
    lowering = _Lowering(Program(prefix), reciprocals)
    for symbol, expression in shared:
        lowering.known[symbol] = lowering.value(expression)
    lowering.program.results = [lowering.value(expression) for expression in reduced]
    return lowering.program


class _Lowering:
    def __init__(self, program: Program, reciprocals: bool) -> None:
        self.program, self.reciprocals = program, reciprocals
        self.known: dict[sympy.Basic, str] = {}
        self.names: dict[str, str] = {}

    def assign(self, code: str) -> str:
        if code not in self.names:
            if len(self.names) == MAX_STATEMENTS:
                raise TooCostly(f"the expressions have more than {MAX_STATEMENTS:,} operations")
            self.names[code] = f"x{len(self.names)}"
            self.program.statements.append((self.names[code], code))
        return self.names[code]

    def call(self, name: str, *arguments: str) -> str:
        self.program.calls[name] = len(arguments)
        return self.assign(f"{self.program.prefix}{name}({', '.join(arguments)})")

    def value(self, expression: sympy.Basic) -> str:
        """Return the name of a variable that holds the expression."""
        if expression not in self.known:
            self.known[expression] = self.translate(expression)
        return self.known[expression]

    def translate(self, x: sympy.Basic) -> str:
        if isinstance(x, sympy.Symbol):
            return str(x.name)
        if isinstance(x, sympy.logic.boolalg.Boolean):
            return self.condition(x)
        if x.is_number:
            return self.assign(f"{self.program.prefix}constant({_literal(x)})")
        if x.is_Add:
            return self.joined([self.value(term) for term in x.args], " + ")
        if x.is_Mul or x.is_Pow:
            return self.product(sympy.Mul.make_args(x))
        return self.function(x)

    def joined(self, operands: list[str], operator: str) -> str:
        while len(operands) > _LONGEST_SUM:
            operands = [*operands[_LONGEST_SUM:], self.joined(operands[:_LONGEST_SUM], operator)]
        return operands[0] if len(operands) == 1 else self.assign(operator.join(operands))

    def product(self, factors: Sequence[sympy.Expr]) -> str:
        constant = sympy.Mul(*(factor for factor in factors if factor.is_number))
        above, below = [self.value(constant)] if constant != 1 else [], []
        for base, exponent in (x.as_base_exp() for x in factors if not x.is_number):
            if self.reciprocals and exponent.is_Integer and exponent < 0:
                inverse = self.assign(f"{self.value(sympy.S.One)} / {self.value(base)}")
                above.append(self.whole_power(inverse, -int(exponent)))
            elif exponent.is_Number and exponent < 0:
                below.append(self.power(base, -exponent))
            else:
                above.append(self.power(base, exponent))
        top = self.joined(above or [self.value(sympy.S.One)], " * ")
        return self.assign(f"{top} / {self.joined(below, ' * ')}") if below else top

    def power(self, base: sympy.Expr, exponent: sympy.Expr) -> str:
        if base == sympy.E:
            return self.call("exp", self.value(exponent))
        halves = 2 * float(exponent) if exponent.is_Number else math.nan
        if not (halves.is_integer() and 0 < halves <= 128):
            return self.call("pow", self.value(base), self.value(exponent))
        whole, half = divmod(int(halves), 2)
        factors = [self.whole_power(self.value(base), whole)] if whole else []
        return self.joined(
            factors + [self.call("sqrt", self.value(base)) for _ in range(half)], " * "
        )

    def whole_power(self, x: str, n: int) -> str:
        if n == 1:
            return x
        root = self.whole_power(x, n // 2)
        square = self.assign(f"{root} * {root}")
        return self.assign(f"{square} * {x}") if n % 2 else square

    def function(self, x: sympy.Basic) -> str:
        name = (
            type(x).__name__
            if type(x).__module__ and type(x).__module__.startswith("sympy.")
            else ""
        )
        if isinstance(x, sympy.Piecewise):
            result = self.assign(f"{self.program.prefix}constant(NAN)")
            for branch, condition in reversed(x.args):
                result = self.call("choose", self.value(condition), self.value(branch), result)
            return result
        if name in ("sign", "Heaviside"):
            zero, argument = self.value(sympy.S.Zero), self.value(x.args[0])
            positive = self.call("below", zero, argument)
            if name == "sign":
                return self.assign(f"{positive} - {self.call('below', argument, zero)}")
            at_zero = self.call("equal", argument, zero)
            return self.assign(f"{positive} + {self.value(x.args[1])} * {at_zero}")
        if name in _RECIPROCALS:
            inverse = self.call(_RECIPROCALS[name], self.value(x.args[0]))
            return self.assign(f"{self.value(sympy.S.One)} / {inverse}")
        if name not in FUNCTIONS:
            raise InputError(
                f"{type(x).__name__} cannot be compiled. Those that can are powers, Piecewise, "
                f"sign, Heaviside, {', '.join([*FUNCTIONS, *_RECIPROCALS])}"
            )
        arguments = [self.value(argument) for argument in x.args]
        if name in ("Max", "Min"):
            return reduce(lambda a, b: self.call(FUNCTIONS[name], a, b), arguments)
        return self.call(FUNCTIONS[name], *arguments)

    def condition(self, x: sympy.Basic) -> str:
        if x in (sympy.true, sympy.false):
            return self.value(sympy.Integer(bool(x)))
        if x.is_Relational and x.rel_op == "!=":
            return self.assign(
                f"{self.value(sympy.S.One)} - {self.call('equal', *map(self.value, x.args))}"
            )
        if x.is_Relational:
            x = x if x.rel_op in _RELATIONS else x.reversed
            return self.call(_RELATIONS[x.rel_op], *map(self.value, x.args))
        if isinstance(x, sympy.Not):
            return self.assign(f"{self.value(sympy.S.One)} - {self.value(x.args[0])}")
        if isinstance(x, sympy.And | sympy.Or):
            name = "fmin" if isinstance(x, sympy.And) else "fmax"
            return reduce(lambda a, b: self.call(name, a, b), map(self.value, x.args))
        return self.value(x.to_nnf(simplify=False))


def _literal(number: sympy.Expr) -> str:
    try:
        value = float(number if number.is_Number else number.evalf(40))
    except TypeError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"the constant {number} is not a finite real number")
    return repr(value)
