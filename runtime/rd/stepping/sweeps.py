"""One step of Deferred Correction for M U' + Phi(U) = 0, which never inverts M.

A sweep improves the increment to each node by delta -= D^-1 (M delta + dt sum_r theta_r Phi_r),
with the lumped mass D. Alone, that converges too slowly for Bernstein elements of high degree.
So, if asked, some steps of Chebyshev's iteration come first. They need no residual, and the
plain correction that ends each sweep keeps the total mass exact.
"""

import math
from collections.abc import Sequence

import numpy as np

from ... import bridge
from ...kernels.derived import remembered
from ..arrays import Floats
from ..case.case import Case
from ..checks import as_case_errors
from ..space.mass import MassSolver
from ..space.operators import Operators, Rates
from ..space.residuals import Residuals
from .breakdowns import Unphysical
from .limiter import KEPT, Limiter

#: Beside a shock the scheme is of first order, and this reduction of the mass term is enough.
_BESIDE_A_SHOCK = 0.01


class Sweeps:
    """Computes `increment`, the change of the state over a step.

    If there is a limiter, each stage is physical, and the end is within its bounds.
    """

    def __init__(self, case: Case, operators: Operators, limiter: Limiter | None) -> None:
        time, self.operators, self.limiter = case.time, operators, limiter
        self.nu = case.space.jump or 0.0
        with operators.team.together(), as_case_errors("[time] "):
            beta, theta, b, self.order, sweeps = remembered(
                bridge.sweep_weights, time.order, time.nodes, time.iterations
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
        residuals = Residuals(operators, 1 + len(self.times), by_cell=bool(limiter))
        self._rows = [residuals.starting_at(row) for row in range(1 + len(self.times))]
        self.deltas = np.zeros((len(self.fractions), *shape))
        self.state, self.defect = operators.vector(), operators.vector()
        self.increment = self.deltas[-1]
        self.rates = Rates(0.0, 0.0, 0.0)
        self._load = np.zeros(1), residuals

    def step(self, U: Floats, t: float, dt: float, converged: bool) -> Rates:
        """Take a step from U, and return its `rates`: dt sum_r b_r rates_r."""
        kernels, limiter = self.operators.kernels, self.limiter
        reductions = self.reductions if converged and not self.diagonal else [0.0] * self.sweeps
        if limiter and limiter.is_local:
            reductions = [x and _BESIDE_A_SHOCK for x in reductions]
        rates = np.zeros((len(self._rows), len(Rates._fields)))
        at_start, outside = self._exteriors(t, dt)
        if limiter:
            limiter.begin(U, at_start, outside[-1][-1] if outside else None)
        rates[0] = self._residual(U, 0, at_start)
        self._load = np.array([dt]), self._rows[0]
        self._correct(U, dt, self.increment, reductions[0], self.sweeps == 1, from_zero=True)
        for fraction, delta in zip(self.fractions[:-1], self.deltas, strict=False):
            kernels.combine(1, np.array([fraction]), self.increment, delta)
        for k, reduction in enumerate(reductions[1:], start=2):
            for m, exterior in enumerate(outside[k - 2]):
                kernels.shift(U, 1.0, self.deltas[m], self.state)
                rates[m + 1] = self._residual(self.state, m + 1, exterior)
            is_final = k == self.sweeps
            for row in [-1] if is_final else range(len(self.fractions)):
                self._load = dt * self.theta[row], self._rows[self.first]
                self._correct(U, dt * self.fractions[row], self.deltas[row], reduction, is_final)
        weights = self._load[0]
        used = rates[self.first * (self.sweeps > 1) :][: len(weights)]
        # Not through BLAS, whose last bits depend on the processor, and so on the rank.
        self.rates = Rates(*(weights[:, None] * used).sum(axis=0).tolist())
        return self.rates

    def residual_part(self, out: Floats) -> None:
        """Put -C = -D^-1 dt sum_r b_r Phi_r, the residuals' part of the increment, into `out`."""
        self._find_defect(self.increment, is_zero=True)
        self.operators.kernels.correct(self.defect, True, out)

    def _residual(self, state: Floats, row: int, exterior: Floats | None) -> Rates:
        smooth = not (self.limiter and self.limiter.is_local)
        rates = self.operators.residual(state, self.nu, self._rows[row], exterior, smooth)
        if not math.isfinite(rates.loss):
            raise Unphysical(state)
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
        U: Floats,
        step: float,
        delta: Floats,
        reduction: float,
        is_final: bool,
        from_zero: bool = False,
    ) -> None:
        """Improve the increment over a part of the step, with the present load."""
        kernels, limiter = self.operators.kernels, self.limiter
        from_zero = from_zero or self.diagonal  # with M = D, the old delta cancels
        if reduction:
            if from_zero:
                kernels.fill(0.0, delta)
            self._find_defect(delta, from_zero)
            self.mass.subtract(self.defect, reduction, delta)
            from_zero = False
        if limiter and is_final:
            kernels.fill(0.0, limiter.activity)
        if not (limiter and limiter.is_local and is_final):
            self._find_defect(delta, from_zero)
            kernels.correct(self.defect, from_zero, delta)
            if not limiter or self._admits(limiter, U, delta, is_final):
                return
            kernels.correct(self.defect, True, self.state)
            kernels.shift(delta, -1.0, self.state, delta)  # as it was before the correction
        limiter.correct(None if from_zero else delta, *self._load, step, is_final, delta)
        # It keeps a variable positive only if that is concave in the state.
        if not self._admits(limiter, U, delta, is_final=False, kept=0.0):
            raise Unphysical(self.state)

    def _admits(
        self, limiter: Limiter, U: Floats, delta: Floats, is_final: bool, kept: float = KEPT
    ) -> bool:
        self.operators.kernels.shift(U, 1.0, delta, self.state)
        return limiter.admits(self.state, is_final, kept)

    def _find_defect(self, delta: Floats, is_zero: bool) -> None:
        kernels, (weights, residuals) = self.operators.kernels, self._load
        kernels.combine(len(weights), weights, residuals.nodal, self.defect)
        if not is_zero:
            kernels.add_mass(delta, 1.0, self.defect)
        self.operators.halo.add(self.defect)


def _reduction(case: Case, cells: int, k: int) -> float:
    """Return what takes the mass term's error in sweep k below the error of the elements.

    With h the relative size of a cell, that is h^(degree + 1). Sweep k starts within h^k.
    """
    h = min(cells ** (-1 / case.mesh.dimension), 0.1)
    return min(max(0.1 * h ** (case.space.degree + 1), 1e-15) / h**k, 0.01)
