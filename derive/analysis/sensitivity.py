"""Order conditions for entries of few digits, judged by their derivatives.

Intervals add up the sizes of terms that cancel, and so cannot tell the order of a method with
large entries that is printed to three places. A derivative keeps the cancellation.
"""

import numpy as np
import sympy
from flint import arb

from ..exact.rationals import decimal
from .algebras import Algebra, BallAlgebra, Vector

#: What the work allows, and the finest tolerance at which doubles do.
MAX_STAGES, MAX_ORDER, FINEST = 40, 10, 1e-8
#: Room for the terms of second order.
_SLACK = 1.2


class LinearAlgebra(Algebra):
    """A vector is its values, and their derivatives by each entry in units of that one's doubt."""

    def __init__(self, balls: BallAlgebra) -> None:
        rows = [*balls.rows, balls.weights]
        entries = [(i, j, float(a.mid()), float(a.rad())) for i, r in enumerate(rows) for j, a in r]
        self._i, self._j, values, self._doubts = map(np.array, zip(*entries, strict=True))
        s = len(balls.rows)
        self._K = np.zeros((s + 1, s))
        self._K[self._i, self._j] = values
        self.one = [np.ones((s, 1)), np.zeros((s, len(entries)))]

    def _times(self, g: Vector) -> Vector:
        values, slopes = self._K @ g[0], self._K @ g[1]
        slopes[self._i, np.arange(len(self._i))] += self._doubts * g[0][self._j, 0]
        return [values, slopes]

    def apply(self, g: Vector) -> Vector:
        """Return A g."""
        return [x[:-1] for x in self._times(g)]

    def product(self, g: Vector, h: Vector) -> Vector:
        """Return the product, by Leibniz's rule."""
        return [g[0] * h[0], g[0] * h[1] + h[0] * g[1]]

    def weigh(self, g: Vector) -> arb:
        """Return the range of b . g."""
        values, slopes = self._times(g)
        return arb(float(values[-1, 0]), _SLACK * float(abs(slopes[-1]).sum()) + 1e-13)

    def vanishes(self, value: arb) -> bool:
        """Return whether zero is possible."""
        return bool(value.contains(0))

    def to_sympy(self, value: arb) -> sympy.Expr:
        """Return the middle of a range."""
        return decimal(value.mid().str(8, radius=False))
