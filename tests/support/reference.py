"""Plain versions of what the product does in clever ways. They share no code with it."""

from functools import cache
from itertools import count
from math import prod

import mpmath
import numpy as np


def floats(tableau):
    A, b, c = (np.array(x, dtype=float) for x in (tableau.A, tableau.b, tableau.c))
    return A, b.ravel(), c.ravel()


def runge_kutta_stages(tableau, fun, t, y, h):
    A, _, c = floats(tableau)
    states, slopes = np.zeros((2, len(c), len(y)))
    for i in range(len(c)):
        states[i] = y + h * A[i] @ slopes
        slopes[i] = fun(t + c[i] * h, states[i])
    return states, slopes


def runge_kutta_step(tableau, fun, t, y, h):
    return y + h * floats(tableau)[1] @ runge_kutta_stages(tableau, fun, t, y, h)[1]


@cache
def trees(order):
    """Return all rooted trees of this order, as nested tuples."""
    if order == 1:
        return [()]
    smaller = [tree for n in range(1, order) for tree in trees(n)]
    found = {
        tuple(sorted((*rest, child))) for child in smaller for rest in trees(order - size(child))
    }
    return sorted(found)


def size(tree):
    return 1 + sum(map(size, tree))


def density(tree):
    return size(tree) * prod(map(density, tree))


def precise(matrix):
    """Return a SymPy matrix as an array of 60-digit numbers."""
    return np.array([[mpmath.mpf(x.evalf(60)) for x in row] for row in matrix.tolist()])


def order_tree_by_tree(A, b, sigma=1):
    """Return the order of the weights b at the point sigma of the step, in 60 digits."""
    with mpmath.workdps(60):
        A, b = precise(A), precise(b).ravel()

        @cache
        def image(tree):
            return A @ stage_vector(tree)

        def stage_vector(tree):
            return prod(map(image, tree), start=np.ones(len(b), dtype=object))

        def fails(n):
            exact = mpmath.mpf(sigma) ** n
            return any(abs(b @ stage_vector(t) - exact / density(t)) > 1e-45 for t in trees(n))

        return next(filter(fails, count(1))) - 1


def observed_order(errors):
    """Return the order from the errors at two step sizes, the second half the first."""
    return float(np.log2(errors[0] / errors[1]))
