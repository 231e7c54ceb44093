"""The Shu-Osher form: each stage as a combination of earlier stages and their slopes.

With (s + 1) x s matrices alpha and beta, and u_s the end of the step,

    u_i = v_i y + sum_k (alpha_ik u_k + h beta_ik f(u_k)),    v_i = 1 - sum_k alpha_ik.

In an explicit method u_0 = y, so that v can go into the first column of alpha.
"""

from dataclasses import dataclass

import sympy
from flint import fmpq

from ..errors import InputError
from ..exact.field import NumberField
from ..exact.linear import Rows, solve
from ..exact.rationals import decimal
from ..exact.rounding import to_decimal
from .tableau import SparseRow, Tableau, matrix, sparse


@dataclass(frozen=True)
class ShuOsher:
    """A Shu-Osher form. `alpha` and `beta` are (s + 1) x s SymPy matrices."""

    alpha_rows: tuple[SparseRow, ...]
    beta_rows: tuple[SparseRow, ...]

    @property
    def alpha(self) -> sympy.ImmutableMatrix:
        """The coefficients of the stages."""
        return matrix(self.alpha_rows, len(self.alpha_rows) - 1)

    @property
    def beta(self) -> sympy.ImmutableMatrix:
        """The coefficients of the slopes."""
        return matrix(self.beta_rows, len(self.beta_rows) - 1)


def plain_form(tableau: Tableau) -> ShuOsher:
    """Return the paper's form, in which every stage starts from y and beta is A above b."""
    start: SparseRow = {0: sympy.S.One} if tableau.explicit else {}
    return ShuOsher(({}, *[start] * tableau.stages), (*tableau.rows, tableau.weights))


def canonical_form(tableau: Tableau, r: sympy.Expr) -> ShuOsher:
    """Return the form in which every Euler step has the size h / r.

    With K the square matrix of A above b, it has beta = (I + r K)^-1 K and alpha = r beta.
    """
    field = NumberField([*tableau.entries(), r])
    K, radius = _square(field, (*tableau.rows, tableau.weights)), field.element(r)
    beta = [row[:-1] for row in solve(_identity_plus(radius, K), K)]
    alpha = [[radius * b for b in row] for row in beta]
    if tableau.explicit:
        for row in alpha[1:]:
            row[0] = 1 - sum(row[1:], fmpq(0))
    return ShuOsher(*(_to_sympy(field, rows, tableau.tolerance) for rows in (alpha, beta)))


def butcher_rows(form: ShuOsher) -> tuple[SparseRow, ...]:
    """Return A above b, which is (I - alpha)^-1 beta. Decimals count as exact here."""
    first_is_y = not form.alpha_rows[0] and not form.beta_rows[0]
    if all(row.keys() <= ({0} if first_is_y else set()) for row in form.alpha_rows):
        return form.beta_rows  # every stage starts from y
    field = NumberField(a for row in form.alpha_rows + form.beta_rows for a in row.values())
    alpha, beta = _square(field, form.alpha_rows), _square(field, form.beta_rows)
    try:
        return _to_sympy(field, solve(_identity_plus(-1, alpha), beta), None)
    except ZeroDivisionError:
        raise InputError("alpha does not define the stages: I - alpha is singular") from None


def _square(field: NumberField, rows: tuple[SparseRow, ...]) -> Rows:
    return [[field.element(row.get(j, sympy.S.Zero)) for j in range(len(rows))] for row in rows]


def _identity_plus(factor: object, rows: Rows) -> Rows:
    return [[a * factor + int(i == j) for j, a in enumerate(row)] for i, row in enumerate(rows)]


def _to_sympy(field: NumberField, rows: Rows, tolerance: float | None) -> tuple[SparseRow, ...]:
    def convert(element: object) -> sympy.Expr:
        value = field.to_sympy(element)
        if tolerance is None or value.is_Integer:
            return value
        return sympy.S.Zero if abs(value) < 100 * tolerance else decimal(to_decimal(value, 17))

    return tuple(sparse([convert(a) if a else 0 for a in row]) for row in rows)
