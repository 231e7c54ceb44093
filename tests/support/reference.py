"""Plain versions of what the product does in clever ways. They share no code with it."""

from functools import cache
from itertools import count
from math import prod

import mpmath
import numpy as np
from scipy.optimize import brentq
from scipy.special import erf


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


def plain_run(tableau, fun, y, h, end, invariant=None):
    """Return the last state, and each gamma that holds an invariant, by bracketing its root."""
    t, y, gammas = 0, np.array(y), []
    while t < end - 1e-9:
        step = min(h, end - t)
        d = runge_kutta_step(tableau, lambda t, y: np.array(fun(t, y)), t, y, step) - y

        def excess(gamma, y=y, d=d):
            return invariant(y + gamma * d) - invariant(y)

        gammas.append(brentq(excess, 0.3, 1.7, xtol=1e-15) if invariant else 1)
        t, y = t + gammas[-1] * step if step == h else end, y + gammas[-1] * d
    return y, gammas


def taylor_interval(order, direction):
    """Return how far the exponential series to this order stays within the unit circle."""
    with mpmath.workdps(60):

        def excess(x):
            return (
                abs(sum((x * direction) ** k / mpmath.factorial(k) for k in range(order + 1))) - 1
            )

        x = next(x for k in count(1) if excess(x := mpmath.mpf(k) / 100) > 0)
        return float(mpmath.findroot(excess, (x - 0.01, x), "anderson")) if x > 0.015 else 0


def burgers_bump(t):
    """Return the change of the energy, and the maximum, of the paper's Burgers problem in 2D.

    Each line that moves with speed 1 in y solves Burgers' equation in x. The formula of Lax and
    Oleinik gives its entropy solution.
    """
    x, feet, ys = (
        np.linspace(-0.6, 0.9, 1501),
        np.linspace(-0.6, 0.9, 3001),
        np.arange(0, 0.5, 0.02),
    )
    mass, paths = (np.pi / 160) ** 0.5 * erf(40**0.5 * feet), (x[:, None] - feet) ** 2 / (2 * t)
    u = np.array(
        [
            a * np.exp(-40 * feet[(a * mass + paths).argmin(axis=1)] ** 2)
            for a in np.exp(-40 * ys**2)
        ]
    )
    return np.trapezoid(np.trapezoid(u**2, x), ys) - np.pi / 160, u.max()
