"""Gives each boundary facet its condition, and evaluates the states outside."""

from collections.abc import Mapping, Sequence
from math import factorial

import numpy as np

from .case import COMPONENTS, Dirichlet, Outflow
from .checks import CaseError, suggestion
from .fields import Field
from .layout import Rim
from .mesh import Floats, Indices, Mesh
from .topology import facet_keys

_HIGHEST_DERIVATIVE = 4


class Boundary:
    """The conditions of a case on the facets of its mesh."""

    def __init__(self, conditions: Mapping[str, Dirichlet | Outflow], mesh: Mesh, rim: Rim) -> None:
        names = list(conditions)
        owner = _owners(names, mesh, rim)
        self.points = rim.points
        self.parts = [
            (
                np.flatnonzero(owner == k),
                Field(condition.values, mesh.dimension, f"[boundary] {name}"),
            )
            for k, (name, condition) in enumerate(conditions.items())
            if isinstance(condition, Dirichlet)
        ]
        self.parts = [(facets, field) for facets, field in self.parts if len(facets)]
        self.is_dirichlet = np.zeros(len(owner))
        for facets, _ in self.parts:
            self.is_dirichlet[facets] = 1
        self.depends_on_time = any(field.depends_on_time for _, field in self.parts)

    def exterior(self, t: float) -> Floats:
        """Return the state outside each quadrature point; zero where the condition has none."""
        values = np.zeros((*self.points.shape[:2], len(COMPONENTS)))
        for facets, field in self.parts:
            values[facets] = field(self.points[facets], t)
        return values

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
