"""Correct rounding of exact numbers, to binary floats and to decimals."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeVar

import sympy
from flint import arb, arb_mat, ctx

from ..errors import InputError
from .balls import ball, precisions
from .field import simplified
from .rationals import to_fmpq, to_fraction

T = TypeVar("T")

#: Tables are found to so many binary places, which is beyond the last of the least double.
_PLACES = 1100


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


def rounded_tables(
    enclose: Callable[..., Mapping[str, Any]],
    *arguments: Any,
    nearest: Callable[[Fraction], Any] = float,
) -> dict[str, Any]:
    """Return the balls that a function gives, as nested lists of the nearest numbers.

    The function is called with ever more precision, until all its balls are tight. Each value of
    its result is a ball, a matrix, or a list of those.
    """

    def rounded(x: Any) -> Any:
        if not isinstance(x, arb):
            return [rounded(each) for each in (x.tolist() if isinstance(x, arb_mat) else x)]
        if not x.rad() < arb(2) ** -(_PLACES + 8):
            raise ZeroDivisionError  # as flint does, for a matrix that is too wide to invert
        # Cutting off the last places makes a zero or a tie exact.
        return nearest(Fraction(round(to_fraction(x) * 2**_PLACES), 2**_PLACES))

    for bits in 1536, 3072, 6144:
        with ctx.workprec(bits), suppress(ZeroDivisionError):
            return {name: rounded(x) for name, x in enclose(*arguments).items()}
    raise InputError("the nodes are too close together to interpolate between them")
