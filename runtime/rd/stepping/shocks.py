"""Decides whether a state has a discontinuity, and how much of the monotone scheme it gets where.

The method is in docs/mathematics.md. A kink is a jump of the normal derivative, times the spacing
of the nodes. A fall is the drop of the velocity over that spacing, where the flow converges.
"""

import numpy as np

from ..arrays import Floats
from ..space.measures import Extremes
from ..space.operators import Operators

#: With n nodes across the domain, a discontinuity is found at a kink of this / sqrt(n) of the
#: state's range, or at a fall of this / cbrt(n) of the velocity's; and in any case at the last.
_KINK, _FALL, _CERTAIN = 3.0, 1.15, 0.7
#: By dimension: the share of the state's range that is added to a cell's own, and the ratios of
#: the kink to that sum between which the blend rises from 0 to 1.
_RAMPS = {1: (0.002, 0.3, 1.5), 2: (0.005, 0.5, 2.0)}
#: Ranges count as no less than these shares of the state's size, and of the wave speed.
_STATE_NOISE, _VELOCITY_NOISE = 1e-7, 0.01
#: A stage must keep this share of each positive variable.
_KEPT = 0.2


class Unphysical(Exception):
    """A stage of a step is not a physical state, at the nodes that are marked by 1."""

    def __init__(self, state: Floats, marks: Floats) -> None:
        self.state, self.marks = state, marks


class Shocks:
    """The sensor, and with `capturing` the blend of the operators."""

    def __init__(self, operators: Operators, capturing: bool, mean_state: Floats) -> None:
        self.operators, self.capturing = operators, capturing
        #: Whether the state that was sensed last has a discontinuity.
        self.present = False
        self.blend, self._marks = (np.zeros(len(operators.positions)) for _ in range(2))
        # The entropy's second derivatives put the components into one unit.
        weights = np.sqrt(np.abs(np.diagonal(operators.hessians(mean_state[None])[0])))
        self._weights = np.where((weights > 0) & (weights < np.inf), weights, 1.0)
        across = operators.totals.nodes ** (1 / (dimension := operators.part.mesh.dimension))
        self._ramp = _RAMPS[dimension]
        self._kink = min(_KINK / across ** (1 / 2), _CERTAIN)
        self._fall = min(_FALL / across ** (1 / 3), _CERTAIN) * operators.reference.degree

    def sense(self, state: Floats, extremes: Extremes) -> None:
        """Set the blend for a step from this state."""
        operators, weights = self.operators, self._weights
        sizes = np.maximum(extremes.high, -extremes.low)
        scale = (weights * (extremes.high - extremes.low + _STATE_NOISE * sizes)).max() or 1.0
        self.blend[:] = 0
        operators.store_derivatives(state, of_variables=False)
        found = operators.kernels.sense(state, weights / scale, *self._ramp, self.blend)
        is_rough, kink, squared_fall, *ends = operators.team.max([self.blend.max(), *found])
        velocities = np.reshape(ends, (2, -1)).sum(axis=0).max() + _VELOCITY_NOISE * extremes.speed
        is_new = kink > self._kink or squared_fall > (self._fall * velocities) ** 2
        self.present = bool(is_new or (self.present and is_rough))
        operators.set_blend(
            operators.halo.max(self.blend) if self.present and self.capturing else None
        )

    def guard(self, before: Floats, after: Floats) -> None:
        """Refuse a stage that is not physical, or is on its way there."""
        [marked] = self.operators.kernels.mark_losses(before, after, _KEPT, self._marks)
        if self.operators.team.any(marked):
            raise Unphysical(after, self._marks)

    def protect(self, marks: Floats) -> bool:
        """Give the cells of the marked nodes the monotone scheme. Return whether that is new."""
        operators = self.operators
        if not operators.is_blended:
            self.blend[:] = 0
        before = np.count_nonzero(self.blend > 1)
        operators.kernels.protect(operators.halo.max(marks), self.blend)
        operators.set_blend(operators.halo.max(self.blend))
        self.present = True
        return operators.team.any(np.count_nonzero(self.blend > 1) > before)
