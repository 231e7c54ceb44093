"""Correct rounding of exact numbers, to binary floats and to decimals."""

from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TypeVar

import sympy
from flint import ctx

from ..errors import InputError
from .balls import ball, precisions
from .field import simplified
from .rationals import to_fmpq, to_fraction

T = TypeVar("T")


def _rounded(number: sympy.Expr, nearest: Callable[[Fraction], T], bits_needed: int) -> T:
    """Tighten an enclosure until both its ends round to the same value."""
    for bits in precisions(256):
        if bits > 4096 + 4 * bits_needed:
            # Zero, or a tie between two neighbours: no enclosure settles those.
            number = simplified(number)
        if number.is_Rational or number.is_Float:
            exact = to_fmpq(number)
            return nearest(Fraction(int(exact.p), int(exact.q)))
        with ctx.workprec(bits):
            value = ball(number)
            if value.is_finite() and not value.contains(0):
                low, high = nearest(to_fraction(value.lower())), nearest(to_fraction(value.upper()))
                if low == high:
                    break
    return low


@lru_cache(maxsize=1 << 14)
def to_double(number: sympy.Expr) -> float:
    """Return the nearest double."""
    try:
        return _rounded(number, float, 53)
    except OverflowError:
        raise InputError(f"{sympy.N(number, 3)} is too large for double precision") from None


@lru_cache(maxsize=1 << 14)
def to_decimal(number: sympy.Expr, digits: int) -> str:
    """Return the number to so many significant digits. Integers stay as they are."""
    if number.is_Integer:
        return str(number)
    context = Context(prec=digits)

    def nearest(x: Fraction) -> Decimal:
        return context.divide(Decimal(x.numerator), Decimal(x.denominator))

    value = _rounded(number, nearest, 4 * digits)
    if not value:
        return "0"
    last_place = Decimal((0, (1,), value.adjusted() - digits + 1))
    return format(value.quantize(last_place, context=context), "g")
