"""What the coefficients of a method tell beyond its order and its stability function.

The definitions are those of Hairer and Wanner, Solving Ordinary Differential Equations II. Stages
that the result does not depend on do not count.
"""

from collections.abc import Sequence
from itertools import count
from typing import Any

from flint import arb, fmpq

from ..errors import TooCostly
from ..exact.field import sign
from ..exact.residues import Scalar
from ..schemes.dec import Scheme
from ..schemes.families import X
from .algebras import Algebra, RowAlgebra, Vector
from .implicit_algebras import CollocationAlgebra, polynomial_algebra, stage_algebra
from .signs import sign_of

MAX_STAGES = 64
Matrix = list[list[Scalar]]


def structure(scheme: Scheme, order: int) -> dict[str, Any]:
    """Return the stage order and four properties, by their names in an `Analysis`."""
    tableau = scheme.tableau
    found: dict[str, Any] = {"symmetric": False, "symplectic": False, "algebraically_stable": False}
    if tableau.explicit and tableau.row_sums:
        return found | {"stage_order": min(order, 1), "stiffly_accurate": _ends_on_a_stage(scheme)}
    algebra: Any = polynomial_algebra(scheme)
    if isinstance(algebra, CollocationAlgebra):
        # The Gram matrix of another basis has the same signs, and this one is rational.
        omega = algebra.moduli[0]
        basis, used = [[X**k] for k in range(omega.degree())], [0]
        found["symmetric"] = omega(1 - X) == (-1) ** omega.degree() * omega
    else:
        # Named nodes are enclosed to 300 digits, which serves to refute each property.
        algebra, used = stage_algebra(scheme), tableau.used_by(tableau.weights)
        basis = [
            [x * int(i == j) for i, x in enumerate(algebra.one)] for j in used[-MAX_STAGES - 1 :]
        ]
        found["symmetric"] = _is_symmetric(algebra, used)
    if not _has_a_negative_diagonal(algebra, basis):
        if len(basis) > MAX_STAGES:
            raise TooCostly(f"the limit is {MAX_STAGES} stages")
        B, M = _stability_matrices(algebra, basis)
        found["symplectic"] = all(algebra.vanishes(x) for row in M for x in row)
        found["algebraically_stable"] = _is_semidefinite(B, algebra) and _is_semidefinite(
            M, algebra
        )
    stage_order = _stage_order(algebra, used)
    return found | {"stage_order": stage_order, "stiffly_accurate": _ends_on_a_stage(scheme)}


def _ends_on_a_stage(scheme: Scheme) -> bool:
    tableau = scheme.tableau
    b, doubt = tableau.weights, tableau.tolerance

    def agree(x: Any, y: Any) -> bool:
        if doubt is None:
            return bool(x == y or sign(x - y) == 0)
        return bool(abs(x - y) <= 2 * doubt * max(1, abs(y)))

    rows = tableau.rows if doubt else (row for row in tableau.rows if row.keys() == b.keys())
    return any(all(agree(row.get(j, 0), b.get(j, 0)) for j in row | b) for row in rows)


def _stage_order(algebra: Algebra, used: Sequence[int]) -> int:
    """Return the largest q with A c^(k-1) = c^k / k and b c^(k-1) = 1 / k for all k <= q."""
    c = getattr(algebra, "times", None) or algebra.apply(algebra.one)
    power = algebra.one
    for k in count(1):
        image, weight, power = algebra.apply(power), algebra.weigh(power), algebra.product(power, c)
        gaps = [k * weight - 1, *(k * image[i] - power[i] for i in used)]
        if not all(map(algebra.vanishes, gaps)) or k > 2 * MAX_STAGES:
            break
    return k - 1


def _has_a_negative_diagonal(algebra: Algebra, basis: list[Vector]) -> bool:
    diagonal = (_stability_matrices(algebra, [g])[1][0][0] for g in basis)
    return any(sign_of(x, algebra) < 0 for x in diagonal)


def _stability_matrices(algebra: Algebra, basis: list[Vector]) -> tuple[Matrix, Matrix]:
    """Return B = diag(b) and M = B A + A^T B - b b^T, as forms on a basis."""
    images, b = list(map(algebra.apply, basis)), list(map(algebra.weigh, basis))
    B, BA = (
        [[algebra.weigh(algebra.product(g, h)) for h in x] for g in basis] for x in (basis, images)
    )
    size = range(len(basis))
    return B, [[BA[i][j] + BA[j][i] - b[i] * b[j] for j in size] for i in size]


def _is_semidefinite(matrix: Matrix, algebra: Algebra) -> bool:
    """Eliminate on the diagonal. Of intervals, take the midpoints and allow for their radii."""
    if any(isinstance(x, arb) for row in matrix for x in row):
        matrix = [
            [
                arb(x).mid() + (i == j) * sum(2 * arb(y).rad() for y in row)
                for j, x in enumerate(row)
            ]
            for i, row in enumerate(matrix)
        ]
    while matrix:
        (pivot, *top), *others = matrix
        if (found := sign_of(pivot, algebra)) < 0 or (
            found == 0 and not all(map(algebra.vanishes, top))
        ):
            return False
        shares = [row[0] / pivot if found else fmpq(0) for row in others]
        matrix = [
            [x - share * y for x, y in zip(row[1:], top, strict=True)]
            for row, share in zip(others, shares, strict=True)
        ]
    return True


def _is_symmetric(algebra: RowAlgebra, used: list[int]) -> bool:
    """Return whether the stages have mirror images, with a_ij + a_i'j' = b_j = b_j'."""
    A, b = list(map(dict, algebra.rows)), dict(algebra.weights)
    c = algebra.times or algebra.apply(algebra.one)

    def fits(i: int, k: int, j: int, m: int) -> bool:
        return algebra.vanishes(A[i].get(j, 0) + A[k].get(m, 0) - b.get(j, fmpq(0)))

    def completes(mirror: dict[int, int]) -> bool:
        if len(mirror) == len(used):
            return True
        i = used[len(mirror)]
        return any(
            all(fits(i, k, j, m) and fits(j, m, i, k) for j, m in (mirror | {i: k}).items())
            and completes(mirror | {i: k})
            for k in used
            if k not in mirror.values()
            and algebra.vanishes(c[i] + c[k] - 1)
            and algebra.vanishes(b.get(i, fmpq(0)) - b.get(k, 0))
        )

    return completes({})
