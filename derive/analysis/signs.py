"""Where a polynomial first turns positive, by exact isolation of its roots."""

from collections.abc import Iterable, Sequence
from itertools import dropwhile, pairwise
from typing import Any

import sympy
from flint import arb, ctx, fmpq, fmpq_mpoly_ctx, fmpq_poly

from ..errors import TooCostly
from ..exact.balls import precisions, real_roots
from ..exact.field import NumberField
from ..exact.named import exact_root
from ..exact.rationals import to_fraction
from ..exact.residues import Scalar, horner, lift, rational_polynomial
from .algebras import Algebra, BallAlgebra, FieldAlgebra

#: Limits on an irreducible factor: its degree, and that times the bits of a coefficient.
MAX_DEGREE, MAX_BITS = 400, 2_000_000
_NOISE = 1e-9


def first_positive(coefficients: Sequence[Scalar], algebra: Algebra) -> sympy.Expr:
    """Return the largest x, possibly infinite, such that the polynomial is <= 0 on [0, x].

    A root at which the polynomial only touches zero does not end the interval.
    """
    exact = [_least(a, algebra) if isinstance(a, arb) else a for a in coefficients]
    p = list(dropwhile(lambda a: not a, exact))
    field = algebra.field if isinstance(algebra, FieldAlgebra) else NumberField([])
    if not p:
        return sympy.oo
    if field.sign(p[0]) > 0:
        return sympy.S.Zero
    # The sign is constant between two roots, and can be read off at a rational point.
    for factor, index, beyond in _positive_roots(_norm(p, field)):
        if field.sign(horner(p, beyond)) > 0:
            return exact_root(factor, index, "r")
    return sympy.oo


def sign_of(value: Scalar, algebra: Algebra) -> int:
    """Return -1, 0 or 1. An interval that holds zero counts as zero."""
    if isinstance(algebra, FieldAlgebra):
        return algebra.field.sign(value)
    return int(value > 0) - int(value < 0)


def smallest(numbers: Iterable[sympy.Expr]) -> sympy.Expr:
    """Return the least of some results of `first_positive`."""
    return min(numbers, key=lambda x: x if x == sympy.oo else x.evalf(60))


def _least(interval: arb, algebra: Algebra) -> fmpq:
    """Return a coefficient with its round-off resolved downwards.

    Optimal methods make polynomials touch zero, and noise would turn that into a crossing.
    Coarse decimals are more than noise: they are taken as typed.
    """
    if interval.contains(0):
        return fmpq(0)
    with ctx.workprec(128):
        if isinstance(algebra, BallAlgebra) and algebra.tolerance > _NOISE:
            interval = interval.mid() * arb(1, 1e-15)
        return _exactly(interval.lower())


def _exactly(point: arb) -> fmpq:
    return fmpq(*to_fraction(point).as_integer_ratio())


def _norm(p: list[Scalar], field: NumberField) -> fmpq_poly:
    """Return a rational polynomial that has all the roots of p."""
    if (rational := rational_polynomial(p)) is not None:
        return rational
    _check_size((len(p) - 1) * field.degree // 2, 0)
    ring = fmpq_mpoly_ctx.get(("x", "y"))
    terms: Any = {(i, j): c for i, a in enumerate(p) for j, c in enumerate(lift(a).coeffs())}
    modulus: Any = {(0, j): c for j, c in enumerate(field.modulus.coeffs())}
    norm = ring.from_dict(terms).resultant(ring.from_dict(modulus), "y")
    return fmpq_poly([norm[i, 0] for i in range(int(norm.degrees()[0]) + 1)])


def _positive_roots(polynomial: fmpq_poly) -> list[tuple[fmpq_poly, int, fmpq]]:
    """Return each positive root, as its factor and index, with a point just beyond it."""
    _check_size(polynomial.degree() // 2, 0)
    factors = [factor for factor, _ in polynomial.factor()[1]]
    for factor in factors:
        _check_size(factor.degree(), factor.numer().height_bits())
    for bits in precisions(64):
        with ctx.workprec(bits):
            roots = [(x, f, i) for f in factors for i, x in enumerate(real_roots(f)) if x > 0]
        roots.sort(key=lambda root: root[0].mid())
        if all(left[0] < right[0] for left, right in pairwise(roots)):
            break
    gaps = [(_exactly(x) + _exactly(x.rad()), _exactly(x) - _exactly(x.rad())) for x, _, _ in roots]
    beyond = [(left[0] + right[1]) / 2 for left, right in pairwise(gaps)]
    beyond += [2 * upper for upper, _ in gaps[-1:]]
    return [(f, i, point) for (_, f, i), point in zip(roots, beyond, strict=True)]


def _check_size(degree: int, bits: int) -> None:
    if degree > MAX_DEGREE or degree * bits > MAX_BITS:
        raise TooCostly(f"it needs the roots of a polynomial of degree {degree}, past the limit")
