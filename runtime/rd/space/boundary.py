"""Evaluates the data of the boundary conditions."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..arrays import Floats, Indices
from ..case.case import Case
from ..case.conditions import Dirichlet, Discharge, FarField, Level, Outflow, Pressure, Wall
from ..case.fields import Field, PressureField, ScalarField
from ..case.variables import Variables
from ..checks import CaseError
from ..parallel.team import Team
from .part import Part

_TEMPLATES = {
    Dirichlet: "dirichlet",
    FarField: "dirichlet",
    Outflow: "outflow",
    Pressure: "pressure",
    Wall: "wall",
    Level: "level",
    Discharge: "discharge",
}


class Boundary:
    """The conditions of a case on the facets of its mesh."""

    def __init__(
        self,
        case: Case,
        variables: Variables,
        part: Part,
        points: Floats,
        team: Team,
    ) -> None:
        self.points, self.team, self.components = points, team, len(variables.conserved)
        owner, conditions, self.start = part.conditions, case.boundary, case.time.start
        #: The tables of those fields that are discharges.
        self.discharges = {
            f"[boundary] {k}" for k, x in conditions.items() if isinstance(x, Discharge)
        }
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
            elif isinstance(condition, Level | Discharge):
                key = _TEMPLATES[type(condition)]
                if not variables.law.is_water:
                    raise CaseError(f'[boundary] {name} is a {key}, which needs "shallow_water"')
                field = ScalarField(getattr(condition, key), variables, f"[boundary] {name}")
                if key == "discharge" and field.formulas.uses & set(case.mesh._cell.axes):
                    raise CaseError(f"[boundary] {name} has one discharge in all, without x or y")
                self.fields += [(facets, field)] * (k in part.totals.conditions)
            elif isinstance(condition, Wall) and (
                self.components == 1 or not variables.law.has_momentum
            ):
                raise CaseError(
                    f"[boundary] {name} is a wall, which needs a system, and the variables "
                    "that it reflects in [equation] momentum"
                )
        #: The facets, the points and the field of each condition that depends on time.
        self.varying = [(k, points[k], field) for k, field in self.fields if field.depends_on_time]
        self.depends_on_time = bool(self.varying)
        #: Whether the states outside must be made anew for each step.
        self.varies = self.depends_on_time
        self._given = np.flatnonzero(self.kinds == "dirichlet")

    def exterior(self, times: Sequence[float]) -> Floats:
        """Return the values of each condition, or else zero: by time, facet and point."""
        values = np.repeat(self._constant[None], len(times), axis=0)
        with self.team.together():
            for facets, points, field in self.varying:
                values[:, facets] = field.at_times(points, times)
        return values

    def for_kernels(self, values: Floats) -> Floats:
        """Return such values as the templates of the conditions take them."""
        return values

    def given(self, times: Sequence[float]) -> tuple[Floats, Floats]:
        """Return the states that are given outside at some times, and their points."""
        states, points = self.exterior(times).take(self._given, 1), self.points[self._given]
        points = np.repeat(points[None], len(times), axis=0)
        return states.reshape(-1, self.components), points.reshape(-1, points.shape[-1])

    @cached_property
    def _constant(self) -> Floats:
        values = np.zeros((*self.points.shape[:2], self.components))
        with self.team.together():
            for facets, field in self.fields:
                if not field.depends_on_time:
                    values[facets] = field.signed(self.points[facets], self.start)
        return values
