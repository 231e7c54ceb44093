"""Everything that `verify` establishes about a scheme."""

from dataclasses import dataclass, replace

import sympy
from flint import ctx

from ..exact.balls import ball
from ..exact.field import sign
from ..schemes.arrays import SchemeLike, as_scheme
from ..schemes.dec import DeCScheme, Scheme, parts
from ..schemes.extensions import check_sweep, dense_sweeps
from ..schemes.tableau import Tableau
from .algebras import (
    DenseAlgebra,
    SweepAlgebra,
    has_polynomial_sweeps,
    working_precision,
)
from .implicit_algebras import rigorous_algebra
from .order import Failure, Proof, prove, prove_sweeps
from .trees import number_of_conditions, tall
from .typos import Typo, likeliest_typo

#: A failure this early and this small suggests rounded coefficients, not a lower order.
_SUSPICIOUS_ORDER, _SUSPICIOUS_RESIDUAL = 8, 1e-7


@dataclass(frozen=True)
class Verification:
    """The result of `verify`."""

    #: The true order: every condition holds up to it.
    order: int
    #: How many conditions that is.
    conditions: int
    #: False if the tableau has decimals, and so was judged to `tolerance`.
    exact: bool
    tolerance: float | None
    #: The sum of b_i a_ij. Relaxation needs it positive, and order 2 makes it 1/2.
    sum_b_a: sympy.Expr
    #: Whether c is the row sums of A.
    row_sums: bool
    #: The stages, counted from 0, whose weight is negative.
    negative_weights: tuple[int, ...]
    #: A condition of the next order that fails. If it is None, a note says why.
    first_failure: Failure | None
    #: The order of the embedded weights, if there are any.
    embedded_order: int | None
    #: The order of a DeC scheme's dense output.
    dense_order: int | None
    notes: tuple[str, ...]
    #: For a pair, the order of each part alone. `order` is then that of their coupling.
    explicit_order: int | None = None
    implicit_order: int | None = None


def verify(scheme: SchemeLike) -> Verification:
    """Prove the order of a DeC scheme, a tableau, a nodepy method or a pair (A, b)."""
    scheme = as_scheme(scheme)
    tableau = scheme.tableau
    proof = prove(scheme)
    notes = [proof.note] if proof.note else []
    if proof.failure and isinstance(scheme, Tableau) and proof.order < _SUSPICIOUS_ORDER:
        relative = abs(proof.failure.residual.evalf()) * proof.failure.tree.density
        if relative < _SUSPICIOUS_RESIDUAL:
            notes.append(
                "the residual is tiny; if the coefficients are rounded, set a tolerance above it"
            )
    if isinstance(scheme, Tableau):
        notes += _doubts(scheme, proof)
        embedded = (companion := scheme.companion()) and prove(companion)
        embedded_order, dense_order = embedded.order if embedded else None, None
        notes += (
            [f"for the embedded weights, {embedded.note}"]
            if embedded and not embedded.failure
            else []
        )
    else:
        embedded_order, dense_order = _extension_orders(scheme, proof.order)
    explicit, implicit = (
        (prove(x).order for x in parts(scheme)) if tableau.partner else (None, None)
    )
    if tableau.partner and proof.failure:
        notes.append("a prime marks the implicit part")
    return Verification(
        order=proof.order,
        conditions=number_of_conditions(proof.order, len(tableau.parts)),
        exact=tableau.tolerance is None,
        tolerance=proof.tolerance,
        sum_b_a=_sum_b_a(scheme, proof.order),
        row_sums=scheme.row_sums if isinstance(scheme, Tableau) else _row_sums_hold(tableau),
        negative_weights=negative_weights(tableau),
        first_failure=proof.failure,
        embedded_order=embedded_order,
        dense_order=dense_order,
        notes=tuple(notes),
        explicit_order=explicit,
        implicit_order=implicit,
    )


def _doubts(tableau: Tableau, proof: Proof) -> list[str]:
    if not tableau.row_sums:
        return ["c is not the row sums of A; the order holds also where f depends on t"]
    typo = proof.failure and not tableau.partner and likeliest_typo(tableau, proof.tolerance)
    return [typo.describe(tableau)] if isinstance(typo, Typo) and typo.order > proof.order else []


def negative_weights(tableau: Tableau) -> tuple[int, ...]:
    """Return the stages whose weight is negative."""
    return tuple(sorted(j for j, b in tableau.weights.items() if sign(b) < 0))


def _sum_b_a(scheme: Scheme, order: int) -> sympy.Expr:
    if order >= 2 and scheme.tableau.tolerance is None:
        return sympy.S.Half  # the condition of order 2, which has just been proved
    with working_precision(scheme.tableau):
        algebra = rigorous_algebra(scheme)
        return algebra.to_sympy(algebra.weigh(algebra.vector(tall(2))))


def _row_sums_hold(tableau: Tableau) -> bool:
    """Check the entries of a derived tableau, as printed. A user's was checked when it was read.

    For named weights the identity is that of the Lagrange polynomials summing to one; here it is
    confirmed on the numbers themselves, to hundreds of digits.
    """
    rows = (x for part in tableau.parts for x in zip(part.rows, part.abscissae, strict=True))
    with ctx.workprec(2048):
        for entries, c in {(tuple(row.values()), c) for row, c in rows}:
            difference = sympy.Add(*entries) - c
            if difference != 0 and (difference.is_Rational or not ball(difference).contains(0)):
                return False
    return True


def _extension_orders(scheme: DeCScheme, order: int) -> tuple[int | None, int | None]:
    if scheme.is_implicit:
        return _implicit_extension_orders(scheme, order)
    # The classical sweep has the weights of the paper's up to order K, and its check sweep up to
    # order K + 1: see `_prove_chained`. Neither order below can be higher than that.
    twin = replace(scheme, variant="bDeC") if scheme.sweeps[-1].chained else scheme
    if not has_polynomial_sweeps(twin):
        return None, None
    sweeps = twin.sweeps[:-1]
    embedded = prove_sweeps(SweepAlgebra((*sweeps, check_sweep(scheme))), order)
    inside = prove_sweeps(DenseAlgebra(sweeps + dense_sweeps(scheme)), order)
    # The term that joins the polynomial to the end of the step has the order of the step.
    return embedded.order, min(inside.order, order)


def _implicit_extension_orders(scheme: DeCScheme, order: int) -> tuple[int, int]:
    """Return the orders of one sweep or one node fewer, and of the integral of the last slopes.

    A rule on N nodes is exact to degree N - 1, and those slopes are accurate to the lesser of N
    and the order. Up to the last node, degree N is missed by the node polynomial's integral.
    """
    nodes = len(scheme.nodes)
    if scheme.variant == "collocation":
        return nodes - 1 if scheme.quadrature[-1] != 0 else order, min(nodes, order)
    fewer = replace(scheme, iterations=scheme.iterations - 1)
    return prove(fewer).order if fewer.iterations else 0, min(nodes, order)
