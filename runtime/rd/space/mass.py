"""Chebyshev's iteration for the mass matrix, whose spectrum is known from the element alone."""

import math
from functools import cached_property

import numpy as np

from ..arrays import Floats
from .operators import Operators


class MassSolver:
    """Iterates in a Lagrange basis, where M is well conditioned."""

    def __init__(self, operators: Operators) -> None:
        self.operators = operators
        self._work = [operators.vector() for _ in range(4)]

    def subtract(self, defect: Floats, reduction: float, delta: Floats) -> None:
        """Subtract M^-1 defect from delta, to within that share of its size."""
        operators, kernels = self.operators, self.operators.kernels
        x, remainder, step, change = self._work
        low, high = operators.reference.nodal_bounds
        kernels.correct(defect, True, step)
        kernels.add_nodal_load(step, 1.0, change)
        operators.halo.add(change)
        centre, radius = (high + low) / 2, (high - low) / 2
        rho, old, new = radius / centre, 0.0, 1 / centre
        for k in range(_steps(low, high, reduction)):
            if k:
                kernels.add_nodal_mass(step, -1.0, change)
                operators.halo.add(change)
                old, rho = rho, 1 / (2 * centre / radius - rho)
                old, new = old * rho, 2 * rho / radius
            kernels.chebyshev_step(old, new, self._inverse_diagonal, change, remainder, step, x)
        kernels.from_nodal(x, step)
        kernels.shift(delta, 1.0, operators.halo.max(step), delta)  # the copies differ by round-off

    @cached_property
    def _inverse_diagonal(self) -> Floats:
        return 1 / self.operators.assembled(self.operators.reference.nodal_diagonal)


def _steps(low: float, high: float, reduction: float) -> int:
    low, high = np.sqrt([low, high])
    return math.ceil(math.log(reduction / 2) / math.log((high - low) / (high + low)))
