"""Evaluates the data of the boundary conditions."""

from collections.abc import Mapping, Sequence
from math import factorial

import numpy as np

from ..arrays import Floats, Indices
from ..case.conditions import Condition, Dirichlet, FarField, Outflow, Pressure, Wall
from ..case.fields import Field, PressureField
from ..case.variables import Variables
from ..checks import CaseError
from ..parallel.team import Team
from .part import Part

_HIGHEST_DERIVATIVE = 4
_TEMPLATES = {
    Dirichlet: "dirichlet",
    FarField: "dirichlet",
    Outflow: "outflow",
    Pressure: "pressure",
    Wall: "wall",
}


class Boundary:
    """The conditions of a case on the facets of its mesh."""

    def __init__(
        self,
        conditions: Mapping[str, Condition],
        variables: Variables,
        part: Part,
        points: Floats,
        team: Team,
    ) -> None:
        self.points, self.team, self.components = points, team, len(variables.conserved)
        owner = part.conditions
        self.fields: list[tuple[Indices, Field]] = []
        #: For each facet, the name of its template in `templates/rd/boundary/`.
        self.kinds = np.array([_TEMPLATES[type(x)] for x in conditions.values()])[owner]
        for k, (name, condition) in enumerate(conditions.items()):
            facets = np.flatnonzero(owner == k)
            if isinstance(condition, Dirichlet | FarField) and condition.values is not None:
                field = Field(condition.values, variables, f"[boundary] {name}")
                self.fields += [(facets, field)] * (k in part.totals.conditions)
            elif isinstance(condition, Pressure):
                field = PressureField(str(condition.p), variables, f"[boundary] {name}")
                self.fields += [(facets, field)] * (k in part.totals.conditions)
            elif isinstance(condition, Wall) and (
                self.components == 1 or not variables.law.has_momentum
            ):
                raise CaseError(
                    f"[boundary] {name} is a wall, which needs a system, and the variables "
                    "that it reflects in [equation] momentum"
                )
        self.depends_on_time = any(field.depends_on_time for _, field in self.fields)

    def exterior(self, t: float) -> Floats:
        """Return the state or the pressure outside each quadrature point, or else zero."""
        values = np.zeros((*self.points.shape[:2], self.components))
        with self.team.together():
            for facets, field in self.fields:
                values[facets] = field(self.points[facets], t)
        return values

    def given(self, t: float) -> tuple[Floats, Floats]:
        """Return the states that are given outside, and their points."""
        facets = self.kinds == "dirichlet"
        points = self.points[facets].reshape(-1, self.points.shape[-1])
        return self.exterior(t)[facets].reshape(-1, self.components), points

    def exterior_of_stages(
        self, t: float, offsets: Sequence[float], sweeps: int
    ) -> list[list[Floats]]:
        """Return the state outside for each node of each of so many sweeps of a step from t.

        The states of sweep k follow the solution's Taylor polynomial of degree k. Against exact
        boundary values they would show a mismatch, which holds the whole method to order 5/2.
        So all sweeps but the last get that polynomial of the boundary values too (Carpenter,
        Gottlieb, Abarbanel and Don).
        """
        exact = [self.exterior(t + offset) for offset in offsets]
        highest = min(sweeps - 1, _HIGHEST_DERIVATIVE)
        stages = [[x.copy() for x in exact] for _ in range(highest)] + [exact] * (sweeps - highest)
        for facets, field in self.fields if highest > 0 else []:
            start, *slopes = field.derivatives(self.points[facets], t, highest)
            first, *later = self.team.max(
                [np.abs(x).max(initial=0) for x in (start, *(x[facets] for x in exact))]
            )
            for m, offset in enumerate(offsets):
                series, true, size = start, exact[m][facets], first + later[m]
                for k, slope in enumerate(slopes, start=1):
                    series = series + slope * (offset**k / factorial(k))
                    # A series says nothing of data that are singular, or too quick for the step.
                    stages[k - 1][m][facets] = np.where(np.abs(series - true) <= size, series, true)
        return stages
