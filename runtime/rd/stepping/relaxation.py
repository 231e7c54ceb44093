"""Relaxation of a step: the larger root of H(X + gamma d) - H(U) + gamma P = 0.

H is the total entropy. X is U and d the increment, or in the variant of the paper's appendix
X = U + B and d = -C, where the increment is B - C and only C comes from the residuals.

The equation is of second order in d, and its errors are not. So where the state changes little, as
in a shear layer or near a steady state, gamma is ill-conditioned. The step then stays plain, and
the entropy is set right along the cells' viscosity, on which it depends to first order.
"""

import math
from dataclasses import dataclass

from ..arrays import Floats
from ..case.tables import Time
from ..space.operators import Operators, Rates
from .line_search import LARGEST_GAMMA, LARGEST_VISCOSITY, SMALLEST_GAMMA, LineSearch
from .sweeps import Sweeps

#: A gamma within this of 1 counts as well-conditioned. It costs a tenth more steps at most.
_NEAR = 0.09


@dataclass(frozen=True)
class Outcome:
    """A relaxed step."""

    gamma: float
    #: False if the entropy is not what was asked for.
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
    """Finishes each step, relaxed or not, and keeps account of mass and entropy.

    Unless the step `is_stable`, a poor gamma is a symptom, which the viscosity must not hide.
    """

    def __init__(self, time: Time, operators: Operators, sweeps: Sweeps, is_stable: bool) -> None:
        self.kind, self.lumped = time.relaxation, time.norm == "lumped"
        self.operators, self.sweeps, self.limiter = operators, sweeps, sweeps.limiter
        self._may_correct = self.kind == "auto" or (self.kind == "balance" and is_stable)
        self._scratch: list[Floats] = []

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
        is_limited = bool(self.limiter and self.limiter.is_local)
        plain = LineSearch(self.operators, self.lumped, U, U, self.sweeps.increment)
        if self.kind == "none":
            return self._moved(plain, 1.0, out)
        if self.kind == "conserve":
            outcome = self._moved(plain, _root(plain, 0.0), out)
            if outcome.usable and not self._admits(outcome, out):
                return self._corrected(plain, 0.0, out) or self._moved(plain, 1.0, out, False)
            return outcome
        # Of a limited step, V . Phi is not the rate of H. It keeps the dissipation that it has,
        # and is changed only if it would make entropy.
        if is_limited and plain.excess(lost.outflow) <= 0:
            return self._moved(plain, 1.0, out)
        holds = self.kind == "auto" and smooth
        P = lost.outflow if is_limited or holds else lost.loss
        if (self._may_correct or is_limited) and (near := self._near_one(plain, P, out)):
            return near
        line = self._appendix_line(U) if self.kind == "appendix" and not is_limited else plain
        gamma = _root(line, lost.outflow if is_limited else lost.loss)
        steady = line.dd < line.size * (crossings / 2) ** 2
        if not (steady and not abs(gamma - 1) < 0.1) and (_is_plausible(gamma) or not last_try):
            outcome = self._moved(line, gamma, out, balanced=not holds)
            if not outcome.plausible or self._admits(outcome, out, line is not plain):
                return outcome
        return self._moved(plain, 1.0, out, balanced=False)

    def _near_one(self, plain: LineSearch, P: float, out: Floats) -> Outcome | None:
        """Lose P by a well-conditioned gamma, or else by the viscosity, if that can be done."""
        gamma = _root(plain, P, _NEAR)
        if abs(gamma - 1) < _NEAR and self._admits(outcome := self._moved(plain, gamma, out), out):
            return outcome
        return self._corrected(plain, P, out)

    def _corrected(self, plain: LineSearch, P: float, out: Floats) -> Outcome | None:
        operators, kernels, (X, d, load) = self.operators, self.operators.kernels, self._vectors()
        kernels.shift(plain.X, 1.0, plain.d, X)
        kernels.fill(0.0, load)
        # A positive viscosity keeps all bounds by itself.
        reach = LARGEST_VISCOSITY * (plain.excess(P) <= 0)
        bounds = self.limiter.bounds if self.limiter else (-math.inf, math.inf)
        kernels.add_viscosity(X, reach, *bounds, load)
        kernels.correct(operators.halo.add(load), True, d)
        line = LineSearch(operators, self.lumped, plain.U, X, d, plain.xd + plain.dd / 2)
        if math.isnan(viscosity := line.level(P)):
            return None
        outcome = self._moved(line, viscosity, out)
        return Outcome(1.0, True, outcome.mass, outcome.entropy)

    def _admits(self, outcome: Outcome, state: Floats, is_shifted: bool = False) -> bool:
        """Return whether the state keeps the strict bounds, as any between U and the step does."""
        if not self.limiter or (outcome.gamma <= 1 and not is_shifted):
            return True
        return self.limiter.admits(state, is_final=True, kept=0.0)

    def _moved(self, line: LineSearch, gamma: float, out: Floats, balanced: bool = True) -> Outcome:
        """Put a state of the line into `out`."""
        self.operators.kernels.shift(line.X, gamma, line.d, out)
        return Outcome(gamma, balanced, line.masses(gamma)[0], line.entropy(gamma))

    def _appendix_line(self, U: Floats) -> LineSearch:
        operators, (X, d, B) = self.operators, self._vectors()
        self.sweeps.residual_part(d)
        operators.kernels.shift(self.sweeps.increment, -1.0, d, B)
        operators.kernels.shift(U, 1.0, B, X)
        _, ub, bb, *_ = operators.line_products(U, B, self.lumped)
        return LineSearch(operators, self.lumped, U, X, d, ub + bb / 2)

    def _vectors(self) -> list[Floats]:
        self._scratch = self._scratch or [self.operators.vector() for _ in range(3)]
        return self._scratch


def _root(line: LineSearch, P: float, reach: float = math.inf) -> float:
    """Return the root; or 1 if that is as good a root, and the other is far from it."""
    gamma = line.root(P, reach)
    return gamma if abs(gamma - 1) < 1e-3 or line.excess(P) else 1.0


def _is_plausible(gamma: float) -> bool:
    return 0.5 <= gamma <= 2
