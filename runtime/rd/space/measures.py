"""Extremes and errors of a state, over the whole domain."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats
from ..case.fields import Field
from ..mesh.mapping import mapped
from .operators import Operators

_CHUNK = 1 << 15


@dataclass(frozen=True)
class Extremes:
    """The extremes of a state, over its nodes or the boundary's values."""

    #: Whether all is finite, and all that must be positive is.
    physical: bool
    speed: float
    #: The range of each component.
    low: Floats
    high: Floats

    @property
    def largest(self) -> float:
        """The largest absolute value."""
        return float(max(0.0, *self.high, *-self.low))

    def __or__(self, other: "Extremes") -> "Extremes":
        return Extremes(
            self.physical and other.physical,
            max(self.speed, other.speed),
            np.minimum(self.low, other.low),
            np.maximum(self.high, other.high),
        )


class ExtremesFinder:
    """Finds extremes."""

    def __init__(self, operators: Operators) -> None:
        self.operators = operators

    def state(self, state: Floats) -> Extremes:
        """Return those of a state."""
        return self.points(self.operators.values(state), self.operators.positions)

    def boundary(self, t: float) -> Extremes:
        """Return those of the states that are given outside."""
        boundary = self.operators.boundary
        return self.points(*boundary.given(t)) if boundary.depends_on_time else self._constant

    def between(self, extremes: Extremes) -> Extremes:
        """Return those of the states across a scalar range, which a shock may skip."""
        values = np.linspace(extremes.low, extremes.high, 65)
        centre = self.operators.totals.box.mean(axis=0)
        return self.points(values, np.tile(centre, (len(values), 1)))

    def points(self, values: Floats, points: Floats) -> Extremes:
        """Return those of some values."""
        operators = self.operators
        fault, squared_speed, *ends = operators.team.max(operators.kernels.extremes(values, points))
        high, low = np.array(ends).reshape(2, -1)
        return Extremes(not fault, squared_speed**0.5, -low, high)

    @cached_property
    def _constant(self) -> Extremes:
        return self.points(*self.operators.boundary.given(0.0))


def errors(
    operators: Operators, state: Floats, exact: Field, t: float
) -> dict[str, tuple[float, float]]:
    """Return each variable's L1 and L2 distance to a field, by a rule of a high degree."""
    part, reference, variables = operators.part, operators.reference, operators.variables
    totals = {name: np.zeros(2) for name in variables(state[:0])}
    with operators.team.together():
        for start in range(0, len(part.unknowns), _CHUNK):
            cells = slice(start, start + _CHUNK)
            points = mapped(reference.fine_points, part.mesh.points[part.mesh.cells[cells]])
            ours = variables(reference.fine_values @ state[part.unknowns[cells]])
            for name, true in variables(exact(points, t)).items():
                distance = np.abs(ours[name] - true)
                totals[name] += (
                    part.geometry.det[cells]
                    @ np.array([distance, distance**2])
                    @ reference.fine_weights
                )
    sums = {name: operators.team.sum(x.tolist()) for name, x in totals.items()}
    return {name: (l1, squared**0.5) for name, (l1, squared) in sums.items()}
