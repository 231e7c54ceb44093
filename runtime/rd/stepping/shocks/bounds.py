"""What shock capturing keeps at all times: positive variables, and the range of a scalar."""

import math

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats
from ...space.operators import Operators

_EPSILON = float(np.finfo(float).eps)


class Bounds:
    """The range is that of the data so far; or all numbers, if the solution need not keep it."""

    def __init__(
        self, operators: Operators, low: float = -math.inf, high: float = math.inf
    ) -> None:
        self._operators, self.low, self.high = operators, low, high

    def widen(self, low: float, high: float) -> None:
        """Take in more data."""
        self.low, self.high = min(self.low, low), max(self.high, high)

    def admits(self, before: Floats, state: Floats, kept: float = 0.0) -> bool:
        """Return whether a state is within them, and has `kept` a share of what is positive."""
        operators, (low, high) = self._operators, self._with_round_off()
        found = operators.kernels.find_inadmissible(
            before, state, operators.positions, kept, low, high
        )
        return not operators.team.max(found)[0]

    def admitted(self, states: Floats) -> NDArray[np.bool_]:
        """Return which of some states are within them."""
        variables, (low, high) = self._operators.variables, self._with_round_off()
        named, first = variables(states), states[..., 0]
        positive = [
            named[x] >= 0 if variables.may_dry else named[x] > 0 for x in variables.positive
        ]
        within = np.isfinite(states).all(axis=-1), low <= first, first <= high
        return np.logical_and.reduce([*within, *positive])

    def restore(self, before: Floats, state: Floats, masses: Floats) -> bool:
        """Cut a scalar off at its range, and return whether its integral could be kept.

        What that takes or adds is made up for where the state has moved since `before`, by a share
        of that move or of the room that is left. `masses` has this rank's share of each node's.
        """
        team, clipped = self._operators.team, state[:, 0].clip(self.low, self.high)
        [excess] = team.sum([float(masses @ (state[:, 0] - clipped))])
        room = self.high - clipped if excess > 0 else clipped - self.low
        room = np.minimum(room, np.abs(clipped - before[:, 0]))
        [total] = team.sum([float(masses @ room)])
        if not abs(excess) <= total:
            return False
        state[:, 0] = clipped + (excess / total if excess else 0) * room
        return True

    def _with_round_off(self) -> tuple[float, float]:
        slack = 4 * _EPSILON * max(abs(self.low), abs(self.high))
        return self.low - slack, self.high + slack
