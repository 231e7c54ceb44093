"""Chebyshev's iteration for the mass matrix, whose spectrum is known from the element alone."""

import math
from functools import cached_property

import numpy as np

from ..arrays import Floats
from .operators import Operators

#: Beside a shock the scheme is of first order, and this accuracy and effort are enough.
_BLENDED_REDUCTION, _MOST_BLENDED_STEPS = 0.02, 100


class MassSolver:
    """Iterates in a Lagrange basis, where M is well conditioned.

    A matrix that is partly lumped is not, and is treated in the element's own basis.
    """

    def __init__(self, operators: Operators) -> None:
        self.operators = operators
        self._work = [operators.vector() for _ in range(4)]

    def subtract(self, defect: Floats, reduction: float, delta: Floats) -> None:
        """Subtract M^-1 defect from delta, to within that share of its size."""
        operators, kernels = self.operators, self.operators.kernels
        x, remainder, step, change = self._work
        if operators.is_blended:
            low, high = operators.reference.lumped_bounds
            steps = min(_steps(low, high, _BLENDED_REDUCTION), _MOST_BLENDED_STEPS)
            product, inverse_diagonal = kernels.add_mass, operators.arrays.inverse_lumped
            kernels.shift(change, -1.0, defect, change)
        else:
            low, high = operators.reference.nodal_bounds
            steps = _steps(low, high, reduction)
            product, inverse_diagonal = kernels.add_nodal_mass, self._inverse_nodal_diagonal
            kernels.correct(defect, True, step)
            kernels.add_nodal_load(step, 1.0, change)
            operators.halo.add(change)
        centre, radius = (high + low) / 2, (high - low) / 2
        rho, old, new = radius / centre, 0.0, 1 / centre
        for k in range(steps):
            if k:
                product(step, -1.0, change)
                operators.halo.add(change)
                old, rho = rho, 1 / (2 * centre / radius - rho)
                old, new = old * rho, 2 * rho / radius
            kernels.chebyshev_step(old, new, inverse_diagonal, change, remainder, step, x)
        if not operators.is_blended:
            kernels.from_nodal(x, step)
            x = operators.halo.max(step)  # the copies differ by round-off
        kernels.shift(delta, 1.0, x, delta)

    @cached_property
    def _inverse_nodal_diagonal(self) -> Floats:
        return 1 / self.operators.assembled(self.operators.reference.nodal_diagonal)


def _steps(low: float, high: float, reduction: float) -> int:
    low, high = np.sqrt([low, high])
    return math.ceil(math.log(reduction / 2) / math.log((high - low) / (high + low)))
