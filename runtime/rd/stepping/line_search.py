"""The total entropy H along a line of states, and where it has lost a given amount."""

import math
from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..space.operators import Operators

#: Outside this range the run has stalled, or is unstable.
SMALLEST_GAMMA, LARGEST_GAMMA = 0.05, 20.0
#: The most by which a cell is moved towards its mean, or away from it.
LARGEST_VISCOSITY = 0.25
_EPSILON = float(np.finfo(float).eps)


class LineSearch:
    """The states X + gamma d, measured against a state U.

    If X is not U, `offset` is the energy of X less that of U.
    """

    def __init__(
        self, operators: Operators, lumped: bool, U: Floats, X: Floats, d: Floats, offset: float = 0
    ) -> None:
        self.operators, self.lumped = operators, lumped
        self.U, self.X, self.d, self.offset = U, X, d, offset
        self.xx, self.xd, self.dd, *masses = operators.line_products(X, d, lumped)
        self._masses = np.reshape(masses, (2, -1))
        self._measured: dict[float, Sequence[float]] = {}

    @property
    def size(self) -> float:
        """<X, X>; for a system less that of its mean, beside which most waves are small."""
        masses, measure = self._masses[0], self.operators.totals.measure
        return self.xx - masses @ masses / measure if len(masses) > 1 else self.xx

    def masses(self, gamma: float) -> list[float]:
        """Return the integral of each component."""
        return (self._masses[0] + gamma * self._masses[1]).tolist()

    def entropy(self, gamma: float) -> float:
        """Return H(X + gamma d)."""
        # That close to a measurement, the tangent is exact to round-off.
        near = next((x for x in self._measured if abs(x - gamma) < 1e-8), gamma)
        _, slope, entropy, _ = self._measure(near)
        return entropy + (gamma - near) * slope

    def excess(self, P: float) -> float:
        """Return H(X + d) - H(U) + P, or zero if that is round-off."""
        change, _, _, size = self._measure(1.0)
        return 0.0 if abs(change + P) <= 4 * _EPSILON * size else change + P

    def root(self, P: float, reach: float = math.inf) -> float:
        """Return the larger root of H(X + gamma d) - H(U) + gamma P, or NaN.

        The search may be given up once it is further from 1 than `reach`.
        """
        if self.operators.reference.is_energy:
            return _larger_root(self.dd / 2, self.xd + P, self.offset)
        # The function is convex. So wherever it rises, Newton's method leads to the larger root.
        gamma = 1.0
        for _ in range(40):
            if abs(gamma - 1) > reach:
                break
            change, slope, _, size = self._measure(gamma)
            value, slope = change + gamma * P, slope + P
            if not math.isfinite(value) or not SMALLEST_GAMMA / 2 < gamma < 2 * LARGEST_GAMMA:
                break
            if slope <= 0:
                if abs(value) <= _EPSILON * size:
                    break
                gamma *= 2
                continue
            if self.X is self.U and value < gamma * slope / 2:
                slope -= value / gamma  # with the root at 0 divided out, it is nearly linear
            correction = min(-value / slope, gamma)
            gamma += correction
            # What is left after a correction is about its square.
            if abs(correction) < 1e-8 or abs(value) <= _EPSILON * size / 4:
                return gamma
        return math.nan

    def level(self, P: float) -> float:
        """Return the small root of H(X + gamma d) - H(U) + P, or NaN if it is too large."""
        gamma = 0.0
        for _ in range(10):
            change, slope, _, size = self._measure(gamma)
            correction = -(change + P) / slope if slope else math.nan
            gamma += correction
            if not abs(gamma) <= LARGEST_VISCOSITY:
                break
            if abs(correction) < 1e-8 or abs(change + P) <= _EPSILON * size / 4:
                return gamma
        return math.nan

    def _measure(self, gamma: float) -> Sequence[float]:
        """Return H(X + gamma d) - H(U), its derivative, H(X + gamma d), and the terms' size."""
        if self.operators.reference.is_energy:
            rise = gamma * (self.xd + gamma * self.dd / 2)
            return self.offset + rise, self.xd + gamma * self.dd, self.xx / 2 + rise, self.xx
        if gamma not in self._measured:
            vectors = self.U, self.X, self.d
            self._measured[gamma] = self.operators.line_entropy(*vectors, gamma, self.lumped)
        return self._measured[gamma]


def _larger_root(a: float, b: float, c: float) -> float:
    discriminant = (b / a) ** 2 - 4 * c / a if 0 < a < math.inf and abs(b) < 1e100 * a else math.nan
    return (math.sqrt(discriminant) - b / a) / 2 if discriminant >= 0 else math.nan
