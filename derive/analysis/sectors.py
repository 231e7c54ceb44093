"""Stability for stiff problems: in the left half-plane, and in a sector of it."""

import math

import numpy as np
import sympy
from flint import arb, fmpq, fmpz_poly

from ..exact.residues import Scalar
from ..exact.rounding import to_double
from .signs import first_positive, sign_of
from .stability import StabilityFunction, difference, reflected

#: The angle is rounded to so many places of a degree.
_PLACES = 6


def stability_angle(R: StabilityFunction) -> tuple[bool, float]:
    """Return whether R is A-stable, and the widest angle of a stable sector, in degrees.

    A sector without poles is stable if its edge is, by the maximum principle. So the angle is found
    by bisection, with an exact decision for each edge.
    """
    if len(R.numerator) > len(R.denominator):
        return False, 0.0
    poles = _left_poles(R)
    if not poles and R.imaginary_interval() == sympy.oo:
        return True, 90.0
    if R.real_interval() != sympy.oo:
        return False, 0.0
    low, high = 0.0, min((math.degrees(abs(np.angle(-z))) for z in poles), default=90.0)
    while high - low > 0.1 * 10**-_PLACES:
        middle = (low + high) / 2
        # Short fractions keep the polynomials small.
        cosine = fmpq(round(math.cos(math.radians(middle)) * 2**44), 2**44)
        low, high = (middle, high) if _is_stable_along(R, cosine) else (low, middle)
    return False, min(round(low, _PLACES), 90 - 10**-_PLACES)


def _is_stable_along(R: StabilityFunction, cosine: fmpq) -> bool:
    multiples = [fmpz_poly.chebyshev_t(k)(cosine) for k in range(len(R.denominator))]

    def square(p: list[Scalar]) -> list[Scalar]:
        """Return |p|^2 as a polynomial in the distance from 0."""
        terms: list[Scalar] = [fmpq(0)] * (2 * len(p) - 1)
        for j, a in enumerate(p):
            for k, b in enumerate(p[: j + 1]):
                terms[j + k] = terms[j + k] + a * b * (multiples[j - k] * (1 if j == k else 2))
        return reflected(terms)

    excess = difference(square(R.numerator), square(R.denominator))
    return bool(first_positive(excess, R.algebra) == sympy.oo)


def _left_poles(R: StabilityFunction) -> list[complex]:
    """Return where the poles lie that are not to the right. Whether there are any is exact."""
    D = R.denominator
    if _is_hurwitz(reflected(D), R):
        return []
    if not any(isinstance(a, arb) for a in R.numerator + D):
        D = _divided(D, _common_factor(R.numerator, D))[0]
        if _is_hurwitz(reflected(D), R):
            return []
    roots = np.roots([to_double(R.algebra.to_sympy(a)) for a in reversed(D)])
    return [z for z in roots if z.real <= max(0, roots.real.min())]


def _is_hurwitz(p: list[Scalar], R: StabilityFunction) -> bool:
    """Return whether all roots lie to the left, by Routh's table."""
    upper, lower = p[::2], p[1::2]
    sign = sign_of(p[0], R.algebra)
    while lower:
        if sign_of(lower[0], R.algebra) != sign:
            return False
        factor = upper[0] / lower[0]
        upper, lower = lower, difference(upper[1:], [factor * a for a in lower[1:]])
    return True


def _common_factor(p: list[Scalar], q: list[Scalar]) -> list[Scalar]:
    while q:
        p, q = q, _divided(p, q)[1]
    return p


def _divided(p: list[Scalar], q: list[Scalar]) -> tuple[list[Scalar], list[Scalar]]:
    quotient: list[Scalar] = []
    while len(p) >= len(q):
        quotient.insert(0, p[-1] / q[-1])
        p = difference(p, [fmpq(0)] * (len(p) - len(q)) + [quotient[0] * a for a in q])[:-1]
    while p and not p[-1]:
        p = p[:-1]
    return quotient, p
