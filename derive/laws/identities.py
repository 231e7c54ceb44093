"""Simplifies expressions in the state, and decides whether they vanish, in bounded time."""

import random
from collections.abc import Iterator

import sympy

from .law import Law, X

_MOST_OPERATIONS = 3000
_HIGHEST_POWER = 12
_DIGITS = 60


def reduced(expression: sympy.Expr) -> sympy.Expr:
    """Return one fraction in lowest terms, unless multiplying out could take long."""
    powers = (x.exp for x in expression.atoms(sympy.Pow) if x.exp.is_Number)
    if (
        expression.has(sympy.Piecewise)
        or any(abs(n) > _HIGHEST_POWER for n in powers)
        or sympy.count_ops(expression) > _MOST_OPERATIONS
    ):
        return expression
    return sympy.cancel(expression)


def are_equal(law: Law, a: sympy.Expr, b: sympy.Expr) -> bool:
    """Return whether two expressions are one function of the state.

    Algebra proves that for most. Where it fails, as for sin^2 + cos^2, they must agree to 40
    digits at some physical states.
    """
    if a == b or reduced(a - b) == 0:
        return True
    values = ([abs(x.xreplace(point).evalf(_DIGITS)) for x in (a - b, a)] for point in _states(law))
    finite = [pair for pair in values if all(x.is_Number and x.is_finite for x in pair)]
    return bool(finite) and all(error <= 1e-40 * (1 + size) for error, size in finite)


def _states(law: Law) -> Iterator[dict[sympy.Symbol, sympy.Expr]]:
    draw, found = random.Random(0), 0
    for _ in range(200):
        point = {x: sympy.Float(draw.uniform(-1, 3), _DIGITS) for x in (*law.state, *X)}
        if all(law.quantities[name].xreplace(point).is_positive for name in law.positive):
            yield point
            if (found := found + 1) == 6:
                return
