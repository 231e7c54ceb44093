"""Polynomials on [0, 1] in ball arithmetic. Each is a column with its Chebyshev series."""

from collections.abc import Sequence

from flint import arb, arb_mat, fmpq


def chebyshev_points(count: int) -> list[arb]:
    """Return the extremes of a Chebyshev polynomial, from 0 to 1."""
    return [(1 - arb.cos_pi_fmpq(fmpq(k, count - 1))) / 2 for k in range(count)]


def lagrange(nodes: Sequence[arb]) -> arb_mat:
    """Return the Lagrange polynomials of some nodes."""
    return _basis(nodes, len(nodes)).inv()


def integral(series: arb_mat) -> arb_mat:
    """Return the integrals from 0."""
    terms = series.nrows()
    matrix = arb_mat(terms + 1, terms)
    for k in range(terms):
        matrix[k + 1, k] = fmpq(1, 4 * (k + 1) if k else 2)
        if k > 1:
            matrix[k - 1, k] = fmpq(-1, 4 * (k - 1))
        matrix[0, k] = sum(matrix[j, k] * (-1) ** (j + 1) for j in range(1, terms + 1))
    return matrix * series


def values(series: arb_mat, points: Sequence[arb]) -> arb_mat:
    """Return the values, in a row for each point."""
    return _basis(points, series.nrows()) * series


def _basis(points: Sequence[arb], terms: int) -> arb_mat:
    entries = [(2 * x - 1).chebyshev_t(k) for x in points for k in range(terms)]
    return arb_mat(len(points), terms, entries)
