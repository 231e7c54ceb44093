"""Gives each boundary facet its condition, and evaluates the states outside."""

from collections.abc import Mapping, Sequence
from math import factorial

import numpy as np

from .checks import CaseError, suggestion
from .conditions import Condition, Dirichlet, FarField, Wall
from .fields import Field
from .layout import Rim
from .mesh import Floats, Indices, Mesh
from .topology import facet_keys
from .variables import Variables

_HIGHEST_DERIVATIVE = 4


class Boundary:
    """The conditions of a case on the facets of its mesh."""

    def __init__(
        self, conditions: Mapping[str, Condition], variables: Variables, mesh: Mesh, rim: Rim
    ) -> None:
        owner = _owners(list(conditions), mesh, rim)
        self.points, self.components = rim.points, len(variables.conserved)
        self.parts = []
        #: For each facet, 1 or 0: whether the state outside is given, and whether it is a wall.
        self.kinds = np.zeros((len(owner), 2))
        for k, (name, condition) in enumerate(conditions.items()):
            facets = np.flatnonzero(owner == k)
            if isinstance(condition, Dirichlet | FarField):
                self.parts.append(
                    (facets, Field(condition.values, variables, f"[boundary] {name}"))
                )
                self.kinds[facets, 0] = 1
            elif isinstance(condition, Wall):
                if self.components == 1 or not variables.law.momentum:
                    raise CaseError(
                        f"[boundary] {name} is a wall, which needs a system, and the variables "
                        "that it reflects in [equation] momentum"
                    )
                self.kinds[facets, 1] = 1
        self.parts = [(facets, field) for facets, field in self.parts if len(facets)]
        self.depends_on_time = any(field.depends_on_time for _, field in self.parts)

    def exterior(self, t: float) -> Floats:
        """Return the state outside each quadrature point; zero where the condition has none."""
        values = np.zeros((*self.points.shape[:2], self.components))
        for facets, field in self.parts:
            values[facets] = field(self.points[facets], t)
        return values

    def given(self, t: float) -> tuple[Floats, Floats]:
        """Return the states that are given outside, and their points."""
        facets = self.kinds[:, 0] > 0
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
        for facets, field in self.parts if highest > 0 else []:
            start, *slopes = field.derivatives(self.points[facets], t, highest)
            for m, offset in enumerate(offsets):
                series, true = start, exact[m][facets]
                size = np.abs(start).max() + np.abs(true).max()
                for k, slope in enumerate(slopes, start=1):
                    series = series + slope * (offset**k / factorial(k))
                    # A series says nothing of data that are singular, or too quick for the step.
                    stages[k - 1][m][facets] = np.where(np.abs(series - true) <= size, series, true)
        return stages


def _owners(names: list[str], mesh: Mesh, rim: Rim) -> Indices:
    """Return the number of the condition that each facet has."""

    def keys(vertices: Indices) -> Indices:
        return facet_keys(vertices[:, 0], vertices[:, -1], len(mesh.points))

    on_rim = keys(rim.vertices)
    # A group may also hold lines inside the domain, which take no condition.
    groups = {name: np.isin(on_rim, keys(x)) for name, x in mesh.boundaries.items()}
    known = [name for name, members in groups.items() if members.any()]
    owner = np.full(len(rim.vertices), -1)
    for k, name in enumerate(names):
        if name == "default":
            continue
        if name not in known:
            cause = "lies inside the mesh" if name in groups else "is no boundary of the mesh"
            raise CaseError(f"[boundary] {name} {cause}; {suggestion(name, [*known, 'default'])}")
        if (taken := owner[groups[name]].max()) >= 0:
            raise CaseError(f"[boundary] {names[taken]} and {name} share a facet; keep one of them")
        owner[groups[name]] = k
    return np.where(owner < 0, names.index("default"), owner)
