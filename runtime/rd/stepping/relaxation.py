"""Relaxation of a step: the larger root of H(X + gamma d) - H(U) + gamma P = 0.

H is the total entropy. X is U and d the increment, or in the variant of the paper's appendix
X = U + B and d = -C, where the increment is B - C and only C comes from the residuals.
"""

import math
from dataclasses import dataclass

from ..arrays import Floats
from ..case.tables import Time
from ..space.operators import Operators, Rates
from .line_search import LARGEST_GAMMA, SMALLEST_GAMMA, LineSearch
from .sweeps import Sweeps

#: Under "auto", a gamma within this of 1 is used to hold the entropy.
_NEAR = 0.1


@dataclass(frozen=True)
class Outcome:
    """A relaxed step. If gamma is not usable, the state has not been computed."""

    gamma: float
    #: False if the root was of no use, so that the entropy is not what was asked for.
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
        self.operators, self.sweeps = operators, sweeps
        self.scratch = [operators.vector() for _ in range(3 * (self.kind in ("appendix", "auto")))]

    def totals(self, U: Floats) -> tuple[list[float], float]:
        """Return the integral of each component of a state, and its entropy."""
        line = LineSearch(self.operators, self.lumped, U, U, U)
        return line.masses(0.0), line.entropy(0.0)

    def finish(
        self, U: Floats, lost: Rates, smooth: bool, crossings: float, last_try: bool, out: Floats
    ) -> Outcome:
        """Put the new state into `out`.

        A wave crosses the domain `crossings` times in the step. On the `last_try`, a gamma that
        is not plausible gives way to 1.
        """
        line, balanced = self._line(U), True
        if self.kind == "auto" and smooth and (held := self._hold(line, lost.outflow, out)):
            return held
        if self.kind == "none":
            gamma = 1.0
        elif self.kind == "conserve":
            gamma = _root(line, 0.0)
        else:
            if self.operators.is_blended:
                # With a mass that is partly lumped, V . Phi is not the rate of H. The step keeps
                # the dissipation that it has, and is shortened only if it would make entropy.
                gamma = _root(line, lost.outflow) if line.excess(lost.outflow) > 0 else 1.0
            else:
                gamma, balanced = _root(line, lost.loss), not (self.kind == "auto" and smooth)
            # The equation is of second order in d, and its errors are not. So where little changes,
            # its root is set by round-off, or by what the sweeps leave of the mass term.
            steady = line.dd < line.size * (crossings / 2) ** 2
            if (steady and not abs(gamma - 1) < 0.1) or (last_try and not _is_plausible(gamma)):
                gamma, balanced = 1.0, False
        return Outcome(gamma, balanced, *self._move(line, gamma, out))

    def _hold(self, line: LineSearch, outflow: float, out: Floats) -> Outcome | None:
        """Let the entropy change by the outflow alone, if that can be done.

        On a coarse mesh, or near a steady state, gamma would have to stretch the step too far to
        give back what the jump term takes. A negative viscosity then does, after a plain step.
        """
        gamma = _root(line, outflow, _NEAR)
        if abs(gamma - 1) < _NEAR:
            return Outcome(gamma, True, *self._move(line, gamma, out))
        operators, (X, d, load) = self.operators, self.scratch
        operators.kernels.shift(line.X, 1.0, line.d, X)
        operators.kernels.clear(load)
        operators.kernels.add_viscosity(X, 1.0, load)
        operators.kernels.correct(operators.halo.add(load), True, d)
        sharpened = LineSearch(operators, self.lumped, line.U, X, d, line.xd + line.dd / 2)
        viscosity = sharpened.level(outflow)
        if math.isnan(viscosity):
            return None
        return Outcome(1.0, True, *self._move(sharpened, viscosity, out))

    def _move(self, line: LineSearch, gamma: float, out: Floats) -> tuple[float, float]:
        """Put a state of the line into `out`, and return its mass and its entropy."""
        self.operators.kernels.shift(line.X, gamma, line.d, out)
        return line.masses(gamma)[0], line.entropy(gamma)

    def _line(self, U: Floats) -> LineSearch:
        operators, increment = self.operators, self.sweeps.increment
        if self.kind != "appendix" or operators.is_blended:
            return LineSearch(operators, self.lumped, U, U, increment)
        X, d, B = self.scratch
        self.sweeps.residual_part(d)
        operators.kernels.shift(increment, -1.0, d, B)
        operators.kernels.shift(U, 1.0, B, X)
        _, ub, bb, *_ = operators.line_products(U, B, self.lumped)
        return LineSearch(operators, self.lumped, U, X, d, ub + bb / 2)


def _root(line: LineSearch, P: float, reach: float = math.inf) -> float:
    """Return the root; or 1 if that is as good a root, and the other is far from it."""
    gamma = line.root(P, reach)
    return gamma if abs(gamma - 1) < 1e-3 or line.excess(P) else 1.0


def _is_plausible(gamma: float) -> bool:
    return 0.5 <= gamma <= 2
