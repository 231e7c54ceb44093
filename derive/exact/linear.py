"""Linear systems and polynomials over any field of scalars."""

from collections.abc import Sequence

from flint import fmpq

from .residues import Scalar

Rows = list[list[Scalar]]


def solve(matrix: Rows, right: Rows) -> Rows:
    """Return X with matrix X = right, by Gauss-Jordan elimination. Zeros cost nothing."""
    n = len(matrix)
    rows = [{j: a for j, a in enumerate(m + r) if a} for m, r in zip(matrix, right, strict=True)]
    for k in range(n):
        pivot = next((i for i in range(k, n) if rows[i].get(k)), None)
        if pivot is None:
            raise ZeroDivisionError("the matrix is singular")
        rows[k], rows[pivot] = rows[pivot], rows[k]
        scale = fmpq(1) / rows[k][k]
        rows[k] = {j: a * scale for j, a in rows[k].items() if a}
        for i, row in enumerate(rows):
            if i != k and (factor := row.get(k)):
                for j, a in rows[k].items():
                    row[j] = row.get(j, 0) - factor * a
    return [[row.get(n + j, fmpq(0)) for j in range(len(right[0]))] for row in rows]


def multiply(p: Sequence[Scalar], q: Sequence[Scalar]) -> list[Scalar]:
    """Return the product of two polynomials, given by ascending coefficients."""
    product = [p[0] * 0] * (len(p) + len(q) - 1)
    for i, a in enumerate(p):
        for j, b in enumerate(q):
            product[i + j] = product[i + j] + a * b
    return product
