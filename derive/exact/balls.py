"""Rigorous enclosures of exact numbers, at flint's working precision."""

from collections.abc import Iterator
from functools import lru_cache
from math import prod
from typing import Any

import sympy
from flint import arb, ctx, fmpq_poly

from ..errors import InputError
from .rationals import to_fmpq


def precisions(start: int = 128) -> Iterator[int]:
    """Yield ever more bits, for a loop that ends once its balls are tight enough."""
    while True:
        yield start
        start *= 2


def ball(number: sympy.Expr) -> arb:
    """Return an interval that is certain to contain the number."""
    return _ball(number, ctx.prec)


@lru_cache(maxsize=1 << 16)
def _ball(number: sympy.Expr, bits: int) -> arb:
    if number.is_Rational or number.is_Float:
        return arb(to_fmpq(number))
    if hasattr(number, "enclosure"):
        enclosure: arb = number.enclosure()
        return enclosure
    if number.is_Add:
        return sum(map(ball, number.args), arb(0))
    if number.is_Mul:
        return prod(map(ball, number.args), start=arb(1))
    if number.is_Pow and number.exp.is_Rational:
        root = ball(number.base).root(number.exp.q) if number.exp.q > 1 else ball(number.base)
        return root ** int(number.exp.p)
    if isinstance(number, sympy.cos | sympy.sin | sympy.tan):
        turn = number.args[0] / sympy.pi
        if turn.is_Rational:
            sine, cosine = arb.sin_cos_pi_fmpq(to_fmpq(turn))
            return {sympy.sin: sine, sympy.cos: cosine, sympy.tan: sine / cosine}[number.func]
    raise InputError(
        f"{number} is not a real algebraic number built from fractions, roots, "
        "and sines or cosines of rational multiples of pi"
    )


def real_roots(polynomial: fmpq_poly) -> list[arb]:
    """Return disjoint enclosures of the distinct real roots, in ascending order."""
    roots: Any = polynomial.numer().complex_roots()
    return sorted((z.real for z, _ in roots if z.imag.is_zero()), key=arb.mid)
