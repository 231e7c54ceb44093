"""Decides whether a state has a discontinuity.

The method is in docs/mathematics.md. A kink is a jump of the normal derivative, times the spacing
of the nodes. A fall is the drop of the velocity over that spacing, where the flow converges.
"""

import numpy as np

from ..arrays import Floats
from ..space.measures import Extremes
from ..space.operators import Operators

#: With n nodes across the domain, a discontinuity is found at a kink of this / sqrt(n) of the
#: state's range, or at a fall of this / cbrt(n) of the velocity's; and in any case at the last.
_KINK, _FALL, _CERTAIN = 3.0, 1.25, 0.7
#: Ranges count as no less than these shares of the state's size, and of the wave speed.
_STATE_NOISE, _VELOCITY_NOISE = 1e-7, 0.01


class Detector:
    """Its thresholds fall more slowly under refinement than the signs of a smooth state do."""

    def __init__(self, operators: Operators, mean_state: Floats) -> None:
        self.operators = operators
        # The entropy's second derivatives put the components into one unit.
        weights = np.sqrt(np.abs(np.diagonal(operators.hessians(mean_state[None])[0])))
        self._weights = np.where((weights > 0) & (weights < np.inf), weights, 1.0)
        across = operators.totals.nodes ** (1 / operators.part.mesh.dimension)
        self._kink = min(_KINK / across ** (1 / 2), _CERTAIN)
        self._fall = min(_FALL / across ** (1 / 3), _CERTAIN) * operators.reference.degree

    def roughness(self, state: Floats, extremes: Extremes) -> float:
        """Return the larger sign of a discontinuity, in units of its threshold."""
        operators, weights = self.operators, self._weights
        sizes = np.maximum(extremes.high, -extremes.low)
        scale = (weights * (extremes.high - extremes.low + _STATE_NOISE * sizes)).max() or 1.0
        operators.store_derivatives(state, of_variables=False)
        kink, squared_fall, *ends = operators.team.max(
            operators.kernels.detect(state, weights / scale)
        )
        velocities = np.reshape(ends, (2, -1)).sum(axis=0).max() + _VELOCITY_NOISE * extremes.speed
        fall = squared_fall**0.5 / velocities if velocities else 0.0
        return float(max(kink / self._kink, fall / self._fall))
