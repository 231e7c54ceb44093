"""One step of Deferred Correction for M U' + Phi(U) = 0, which never inverts M.

A sweep improves the increment to each node by delta -= D^-1 (M delta + dt sum_r theta_r Phi_r),
with the lumped mass D. Alone, that converges too slowly for Bernstein elements of high degree.
So, if asked, some steps of Chebyshev's iteration come first. They need no residual, and the
plain correction that ends each sweep keeps the total mass exact.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ... import bridge
from ..arrays import Floats
from ..case.case import Case
from ..checks import as_case_errors
from ..space.mass import MassSolver
from ..space.operators import Operators, Rates
from .shocks import Unphysical


class Sweeps:
    """Computes `increment`, the change of the state over a step.

    If there is a guard, it sees the start of the step with each stage and with the end.
    """

    def __init__(
        self, case: Case, operators: Operators, guard: Callable[[Floats, Floats], None] | None
    ) -> None:
        time, self.operators, self.guard = case.time, operators, guard
        self.nu = case.space.jump or 0.0
        with operators.team.together(), as_case_errors("[time] "):
            beta, theta, b, self.order, sweeps = bridge.sweep_weights(
                time.order, time.nodes, time.iterations
            )
        # The rows are the nodes after the start, and the end if that is no node. The residual of
        # the start is number 0, and is needed after the first sweep only if the start is a node.
        self.first = int(beta[0] != 0)
        self.times = [x for x in beta if x]
        self.fractions = self.times + [1.0] * (beta[-1] != 1)
        self.theta = np.array(theta[1 - self.first :] + [b] * (beta[-1] != 1))
        self.diagonal = case.space.element == "cubature"
        self.sweeps = sweeps
        self.reductions = [_reduction(case, operators.totals.cells, k) for k in range(sweeps)]
        self.mass = MassSolver(operators)
        shape = operators.vector().shape
        self.residuals = np.zeros((1 + len(self.times), *shape))
        self.deltas = np.zeros((len(self.fractions), *shape))
        self.state, self.defect = operators.vector(), operators.vector()
        self.increment = self.deltas[-1]
        self._last_load: tuple[Floats, Floats] = (np.zeros(1), self.residuals)

    def step(self, U: Floats, t: float, dt: float, converged: bool) -> Rates:
        """Take a step from U, and return the entropy that is lost: dt sum_r b_r rates_r."""
        residuals = self.residuals
        reductions = self.reductions if converged and not self.diagonal else [0.0] * self.sweeps
        rates = np.zeros((len(residuals), 2))
        at_start, outside = self._exteriors(t, dt)
        rates[0] = self._residual(U, residuals[0], at_start)
        self._correct(np.array([dt]), residuals, self.increment, reductions[0], from_zero=True)
        for fraction, delta in zip(self.fractions[:-1], self.deltas, strict=False):
            self.operators.kernels.combine(1, np.array([fraction]), self.increment, delta)
        for k, reduction in enumerate(reductions[1:], start=2):
            for m, exterior in enumerate(outside[k - 2]):
                rates[m + 1] = self._residual(self._stage(U, m), residuals[m + 1], exterior)
            for row in range(len(self.fractions)) if k < self.sweeps else [-1]:
                self._correct(
                    dt * self.theta[row], residuals[self.first :], self.deltas[row], reduction
                )
        if self.guard:
            self._stage(U, -1)
        weights = self._last_load[0]
        used = rates[self.first * (self.sweeps > 1) :][: len(weights)]
        # Not through BLAS, whose last bits depend on the processor, and so on the rank.
        return Rates(*(weights[:, None] * used).sum(axis=0).tolist())

    def residual_part(self, out: Floats) -> None:
        """Put -C = -D^-1 dt sum_r b_r Phi_r, the residuals' part of the increment, into `out`."""
        self._find_defect(self.increment, is_zero=True)
        self.operators.kernels.correct(self.defect, True, out)

    def _stage(self, U: Floats, row: int) -> Floats:
        self.operators.kernels.shift(U, 1.0, self.deltas[row], self.state)
        if self.guard:
            self.guard(U, self.state)
        return self.state

    def _residual(self, state: Floats, out: Floats, exterior: Floats | None) -> Rates:
        rates = self.operators.residual(state, self.nu, out, exterior)
        if not math.isfinite(rates.loss):
            raise Unphysical(state, np.where(np.isfinite(out).all(axis=1), 0.0, 1.0))
        return rates

    def _exteriors(
        self, t: float, dt: float
    ) -> tuple[Floats | None, Sequence[Sequence[Floats | None]]]:
        """Return the boundary's values at the start and at each stage, or Nones if constant."""
        boundary, sweeps = self.operators.boundary, self.sweeps - 1
        if not boundary.depends_on_time:
            return None, [[None] * len(self.times)] * sweeps
        return boundary.exterior(t), boundary.exterior_of_stages(
            t, [x * dt for x in self.times], sweeps
        )

    def _correct(
        self,
        weights: Floats,
        residuals: Floats,
        delta: Floats,
        reduction: float,
        from_zero: bool = False,
    ) -> None:
        kernels = self.operators.kernels
        self._last_load = weights, residuals
        from_zero = from_zero or self.diagonal  # with M = D, the old delta cancels
        if reduction:
            if from_zero:
                kernels.clear(delta)
            self._find_defect(delta, from_zero)
            self.mass.subtract(self.defect, reduction, delta)
            from_zero = False
        self._find_defect(delta, from_zero)
        kernels.correct(self.defect, from_zero, delta)

    def _find_defect(self, delta: Floats, is_zero: bool) -> None:
        kernels, (weights, residuals) = self.operators.kernels, self._last_load
        kernels.combine(len(weights), weights, residuals, self.defect)
        if not is_zero:
            kernels.add_mass(delta, 1.0, self.defect)
        self.operators.halo.add(self.defect)


def _reduction(case: Case, cells: int, k: int) -> float:
    """Return what takes the mass term's error in sweep k below the error of the elements.

    With h the relative size of a cell, that is h^(degree + 1). Sweep k starts within h^k.
    """
    h = min(cells ** (-1 / case.mesh.dimension), 0.1)
    return min(max(0.1 * h ** (case.space.degree + 1), 1e-15) / h**k, 0.01)
