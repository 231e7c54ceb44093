"""Strong stability preservation: Kraaijevanger's radius of absolute monotonicity.

With K the square matrix of A above b, it is the largest r for which (I + r K)^-1 K and
(I + r K)^-1 1 have no negative entry.
"""

from dataclasses import dataclass, replace

import sympy

from ..errors import InputError, TooCostly
from ..exact.field import sign
from ..exact.linear import multiply
from ..exact.printing import as_text
from ..exact.rationals import decimal
from ..exact.residues import Scalar
from ..exact.rounding import to_decimal
from ..progress import tracked
from ..schemes.arrays import SchemeLike, as_scheme
from ..schemes.shu_osher import ShuOsher, canonical_form, plain_form
from ..schemes.tableau import Tableau
from .algebras import Algebra, BallAlgebra, FieldAlgebra, working_precision
from .signs import first_positive, smallest
from .stability import determinant, matrix_powers

MAX_STAGES = 64


@dataclass(frozen=True)
class Monotonicity:
    """The SSP coefficient and, if it is zero, the entry that forces that."""

    coefficient: sympy.Expr
    obstacle: str | None = None


def monotonicity(tableau: Tableau) -> Monotonicity:
    """Return the SSP coefficient. Stages that the result does not depend on do not count."""
    used = tableau.used_by(tableau.weights)
    if obstacle := _obstacle(tableau, used):
        return Monotonicity(sympy.S.Zero, obstacle)
    if len(used) > MAX_STAGES:
        raise TooCostly(f"it is positive, and the limit for finding it is {MAX_STAGES} stages")
    index = {stage: i for i, stage in enumerate(used)}
    rows = [*(tableau.rows[i] for i in used), tableau.weights]
    square = replace(tableau, rows=tuple({index[j]: a for j, a in r.items()} for r in rows))
    square = replace(square, weights={})
    with working_precision(tableau):
        algebra = BallAlgebra(square) if tableau.rounding else FieldAlgebra(square)
        polynomials = tracked(_must_not_be_positive(square, algebra), "SSP coefficient")
        radius = smallest(first_positive(p, algebra) for p in polynomials)
    if tableau.rounding and radius.is_finite and radius != 0:
        radius = decimal(to_decimal(radius, 30))
    return Monotonicity(radius)


def shu_osher(scheme: SchemeLike, optimal: bool = False) -> ShuOsher:
    """Return a Shu-Osher form, with the (s + 1) x s SymPy matrices `alpha` and `beta`.

    Args:
        scheme: A DeC scheme, a tableau, a nodepy method or a pair (A, b).
        optimal: Give the form that shows the SSP coefficient, and not the paper's, in which
            every stage starts from the beginning of the step. At coefficient 0 they are the same.
    """
    tableau = as_scheme(scheme).tableau
    if tableau.partner:
        raise InputError("a pair has one form for each part; export gives both, as a table")
    return optimal_form(tableau, monotonicity(tableau)) if optimal else plain_form(tableau)


def optimal_form(tableau: Tableau, found: Monotonicity) -> ShuOsher:
    """Return the form whose least ratio alpha / beta is the SSP coefficient."""
    if found.coefficient == sympy.oo:
        raise InputError("the SSP coefficient is infinite, so no form is optimal")
    if found.coefficient == 0:
        return plain_form(tableau)
    return canonical_form(tableau, found.coefficient)


def _obstacle(tableau: Tableau, used: list[int]) -> str | None:
    """Return why the radius is zero: K has a negative entry, or a zero where K^2 has none."""
    rows = {i: tableau.rows[i] for i in used} | {tableau.stages: tableau.weights}

    def entry(i: int, j: int) -> str:
        return f"b_{j + 1}" if i == tableau.stages else f"a_{i + 1},{j + 1}"

    for i, row in rows.items():
        for j, a in row.items():
            if sign(a) < 0:
                return f"{entry(i, j)} = {as_text(a)} is negative"
    for i, row in rows.items():
        for k in row:
            if missing := rows[k].keys() - row.keys():
                j = min(missing)
                return f"{entry(i, j)} is zero, although {entry(i, k)} and {entry(k, j)} are not"
    return None


def _must_not_be_positive(square: Tableau, algebra: Algebra) -> list[list[Scalar]]:
    """Return the entries of -(I + r K)^-1 K and -(I + r K)^-1 1, times det(I + r K)."""
    n = square.stages
    det = [(-1) ** k * a for k, a in enumerate(determinant(square, algebra))]
    powers = matrix_powers(algebra, n)
    series = [[power[j][i] for power in powers[1:]] for i in range(n) for j in range(n)]
    series += [[sum(column[i] for column in power) for power in powers[:-1]] for i in range(n)]
    # The Neumann series times the determinant is the adjugate, whose degree is below n.
    polynomials = (multiply([-((-1) ** k) * a for k, a in enumerate(s)], det)[:n] for s in series)
    return list({repr(p): p for p in polynomials}.values())
