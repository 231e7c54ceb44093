"""The weights theta: integrals of the Lagrange polynomials of a set of nodes."""

from functools import lru_cache

import sympy
from flint import ctx, fmpq, fmpq_poly

from ..exact.field import NumberField, simplified
from ..exact.named import Root, Weight, WeightPolynomial
from ..exact.rationals import polynomial_at, to_fmpq, to_rational
from ..exact.residues import Residue, Scalar, horner, lift
from .nodes import Nodes, node_polynomial

Row = tuple[sympy.Expr, ...]


@lru_cache(maxsize=256)
def integration(source: Nodes, targets: Row, interpolated: bool = False) -> tuple[Row, ...]:
    """Return the integral from 0 to each target (rows) of each Lagrange polynomial (columns).

    If `interpolated`, the integral is known at the source nodes only, and interpolated from
    there to the targets.
    """
    if source.polynomial is not None and any(isinstance(x, Root) for x in source.values + targets):
        theta = weight_polynomial(source, interpolated)
        return tuple(tuple(_value(theta, x, y) for y in source.values) for x in targets)
    field = NumberField(source.values + targets)
    integrals = _integrals(source, field, interpolated)
    return tuple(
        tuple(field.to_sympy(horner(integral, field.element(x))) for integral in integrals)
        for x in targets
    )


def quadrature(nodes: Nodes) -> Row:
    """Return the weights of the quadrature rule on [0, 1]."""
    return integration(nodes, (sympy.S.One,))[0]


def integral_powers(nodes: Nodes) -> list[Row]:
    """Return the coefficients of x, x^2, ... (rows) in each Lagrange polynomial's integral."""
    if nodes.named and nodes.polynomial is not None:
        rows = weight_polynomial(nodes).coefficients[1:]
        return [tuple(_reduced(fmpq_poly(list(row)), y) for y in nodes.values) for row in rows]
    field = NumberField(nodes.values)
    powers = zip(*_integrals(nodes, field, interpolated=False), strict=True)
    return [tuple(map(field.to_sympy, row)) for row in powers][1:]


def _reduced(polynomial: fmpq_poly, node: sympy.Expr) -> sympy.Expr:
    if isinstance(node, Root):
        return polynomial_at(polynomial % node.polynomial, node)
    return simplified(polynomial_at(polynomial, node))


def _integrals(nodes: Nodes, field: NumberField, interpolated: bool) -> list[list[Scalar]]:
    elements = [field.element(node) for node in nodes.values]
    omega = node_polynomial(elements)
    return [_lagrange_integral(omega, node, interpolated) for node in elements]


def _lagrange_integral(omega: list[Scalar], node: Scalar, interpolated: bool) -> list[Scalar]:
    """Return the coefficients in x of the integral to x of omega(s) / ((s - node) omega'(node))."""
    quotient = [omega[-1]]
    for a in reversed(omega[1:-1]):
        quotient.insert(0, a + node * quotient[0])
    scale = fmpq(1) / horner(quotient, node)
    integral = [fmpq(0)] + [a * scale / fmpq(k + 1) for k, a in enumerate(quotient)]
    if not interpolated:
        return integral
    # Interpolation at the nodes is the remainder modulo omega.
    excess = integral[-1] / omega[-1]
    return [a - excess * w for a, w in zip(integral[:-1], omega, strict=False)]


@lru_cache(maxsize=256)
def weight_polynomial(nodes: Nodes, interpolated: bool = False) -> WeightPolynomial:
    """Return Theta(x, y), the integral to x of the Lagrange polynomial of the node y.

    One computation serves all nodes, because y stands for any root of their polynomial.
    """
    omega = nodes.polynomial
    assert omega is not None
    integral = _lagrange_integral(omega.coeffs(), Residue(fmpq_poly([0, 1]), omega), interpolated)
    name = ("Psi" if interpolated else "Theta") + nodes.label
    return WeightPolynomial(name, tuple(tuple(lift(a).coeffs()) for a in integral))


def _value(theta: WeightPolynomial, x: sympy.Expr, y: sympy.Expr) -> sympy.Expr:
    if x.is_Rational and y.is_Rational:
        section = [horner(row, to_fmpq(y)) for row in theta.coefficients]
        return to_rational(horner(section, to_fmpq(x)))
    if x == 0 and not any(theta.coefficients[0]):
        return sympy.S.Zero
    weight = Weight(theta, x, y)
    with ctx.workprec(1024):
        might_vanish = weight.enclosure().contains(0)
    return simplified(weight) if might_vanish else weight
