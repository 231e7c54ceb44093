"""Conversions between SymPy's rationals, at the interface, and flint's, in loops."""

from decimal import Decimal
from fractions import Fraction

import sympy
from flint import arb, fmpq, fmpq_poly


def to_fmpq(number: sympy.Expr) -> fmpq:
    """Return a rational as it is, and a decimal as it was typed."""
    if number.is_Float:
        return fmpq(*Decimal(str(number)).as_integer_ratio())
    return fmpq(int(number.p), int(number.q))


def to_rational(number: fmpq) -> sympy.Rational:
    """Return flint's rational as SymPy's."""
    return sympy.Rational(int(number.p), int(number.q))


def to_fraction(point: arb) -> Fraction:
    """Return the midpoint of a ball, exactly."""
    mantissa, exponent = point.mid().man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def polynomial_at(polynomial: fmpq_poly, x: sympy.Expr) -> sympy.Expr:
    """Return the polynomial as a SymPy expression in x."""
    return sympy.Add(*(to_rational(a) * x**k for k, a in enumerate(polynomial.coeffs())))


def decimal(text: str) -> sympy.Float:
    """Return a decimal with enough precision that it prints as it was typed."""
    return sympy.Float(text, max(len(Decimal(text).as_tuple().digits), 15))
