"""Relaxation of a step: the larger root of H(X + gamma d) - H(U) + gamma P = 0.

H is the total entropy. X is U and d the increment, or in the variant of the paper's appendix
X = U + B and d = -C, where the increment is B - C and only C comes from the residuals.
"""

import math
from dataclasses import dataclass

import numpy as np

from .case import Time
from .mesh import Floats
from .operators import Operators
from .sweeps import Sweeps

#: Outside this range the run has stalled, or is unstable.
SMALLEST_GAMMA, LARGEST_GAMMA = 0.05, 20.0
_EPSILON = float(np.finfo(float).eps)


@dataclass(frozen=True)
class Outcome:
    """A relaxed step. If gamma is not usable, the state has not been computed."""

    gamma: float
    #: False if gamma was set to 1 because the root was of no use.
    balanced: bool
    mass: float
    entropy: float

    @property
    def usable(self) -> bool:
        """Whether the run can go on."""
        return SMALLEST_GAMMA <= self.gamma <= LARGEST_GAMMA

    @property
    def plausible(self) -> bool:
        """Whether the step is within the reach of the scheme's accuracy."""
        return _is_plausible(self.gamma)


class Relaxation:
    """Finishes each step, relaxed or not, and keeps account of mass and entropy."""

    def __init__(self, time: Time, operators: Operators, sweeps: Sweeps) -> None:
        self.kind, self.lumped = time.relaxation, time.norm == "lumped"
        self.kernels, self.sweeps = operators.kernels, sweeps
        self.is_energy, self.components = (
            operators.reference.is_energy,
            operators.reference.components,
        )
        self.scratch = [operators.vector() for _ in range(3 * (self.kind == "appendix"))]

    def totals(self, U: Floats) -> tuple[float, float]:
        """Return the mass and the entropy of a state."""
        products = self.kernels.line_products(U, U, self.lumped)
        if self.is_energy:
            return products[3], products[0] / 2
        return products[3], self.kernels.line_entropy(U, U, U, 0.0, self.lumped)[2]

    def finish(
        self, U: Floats, loss: float, crossings: float, last_try: bool, out: Floats
    ) -> Outcome:
        """Put the new state into `out`.

        A wave crosses the domain `crossings` times in the step. On the `last_try`, a gamma that
        is not plausible gives way to 1.
        """
        X, d, offset = self._line(U)
        P = 0.0 if self.kind == "conserve" else loss
        xx, xd, dd, *masses = self.kernels.line_products(X, d, self.lumped)
        gamma, balanced = 1.0, True
        if self.kind != "none":
            if self.is_energy:
                gamma, excess, size = (
                    _larger_root(dd / 2, xd + P, offset),
                    offset + xd + P + dd / 2,
                    xx,
                )
            else:
                gamma, excess, size = self._newton(U, X, d, P)
            # The equation is of second order in d, and its errors are not. So where little changes,
            # its root is set by round-off, or by what the sweeps leave of the mass term.
            steady = self.kind != "conserve" and dd < xx * (crossings / 2) ** 2
            if abs(excess) <= 4 * _EPSILON * size and not abs(gamma - 1) < 1e-3:
                gamma = 1.0
            elif (steady and not abs(gamma - 1) < 0.1) or (last_try and not _is_plausible(gamma)):
                gamma, balanced = 1.0, False
        if self.is_energy:
            entropy = xx / 2 + gamma * (xd + gamma * dd / 2)
        else:
            entropy = self.kernels.line_entropy(U, X, d, gamma, self.lumped)[2]
        self.kernels.shift(X, gamma, d, out)
        return Outcome(gamma, balanced, masses[0] + gamma * masses[self.components], entropy)

    def _line(self, U: Floats) -> tuple[Floats, Floats, float]:
        """Return X, d, and for the energy H(X) - H(U)."""
        if self.kind != "appendix":
            return U, self.sweeps.increment, 0.0
        X, d, B = self.scratch
        self.sweeps.residual_part(d)
        self.kernels.shift(self.sweeps.increment, -1.0, d, B)
        self.kernels.shift(U, 1.0, B, X)
        _, ub, bb, *_ = self.kernels.line_products(U, B, self.lumped)
        return X, d, ub + bb / 2

    def _newton(self, U: Floats, X: Floats, d: Floats, P: float) -> tuple[float, float, float]:
        """Return the root or NaN, the equation's value at 1, and the size of its terms.

        The function is convex. So wherever it rises, Newton's method leads to the larger root.
        """
        gamma, first = 1.0, None
        for _ in range(40):
            change, slope, _, size = self.kernels.line_entropy(U, X, d, gamma, self.lumped)
            value, slope = change + gamma * P, slope + P
            first = first or (value, size)
            if not math.isfinite(value) or not SMALLEST_GAMMA / 2 < gamma < 2 * LARGEST_GAMMA:
                break
            if slope <= 0:
                if abs(value) <= _EPSILON * size:
                    break
                gamma *= 2
                continue
            correction = min(-value / slope, gamma)
            gamma += correction
            # What is left after a correction is about its square.
            if abs(correction) < 1e-8 or abs(value) <= _EPSILON * size / 4:
                return gamma, *first
        assert first is not None
        return math.nan, *first


def _is_plausible(gamma: float) -> bool:
    return 0.5 <= gamma <= 2


def _larger_root(a: float, b: float, c: float) -> float:
    discriminant = (b / a) ** 2 - 4 * c / a if 0 < a < math.inf and abs(b) < 1e100 * a else math.nan
    return (math.sqrt(discriminant) - b / a) / 2 if discriminant >= 0 else math.nan
