"""A case's law, element and mesh, joined to their compiled kernels."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from types import ModuleType
from typing import Any

import numpy as np

from .. import bridge
from ..kernels import machine
from . import layout
from .boundary import Boundary
from .case import Case, Equation
from .checks import as_case_errors
from .fields import Field
from .geometry import geometry
from .mesh import Floats
from .topology import node_positions, number_unknowns, topology

_CHUNK = 1 << 15


@dataclass(frozen=True)
class Survey:
    """The extremes of a state, over its nodes and the boundary's values."""

    finite: bool
    speed: float
    #: The range of the entropy's second derivative.
    flattest: float
    steepest: float
    #: The largest absolute value.
    largest: float

    def __or__(self, other: "Survey") -> "Survey":
        return Survey(
            self.finite and other.finite,
            max(self.speed, other.speed),
            min(self.flattest, other.flattest),
            max(self.steepest, other.steepest),
            max(self.largest, other.largest),
        )


class Operators:
    """The residual, and the measures of a state. A state has one row per unknown.

    `kernels` has the remaining loops, each named after its function in `templates/rd/`.
    """

    def __init__(self, case: Case) -> None:
        mesh, space = case.mesh, case.space
        joined = topology(mesh)
        self.mesh, self.geometry = mesh, geometry(mesh, joined)
        terms = space.entropy_correction, space.jump != 0, space.jump_scaling == "speed"
        module = _module(case.equation, space.element, space.degree, *terms)
        tables: Any = {
            k: np.array(x) if isinstance(x, tuple) else x for k, x in module.REFERENCE.items()
        }
        self.reference = reference = layout.Reference(**tables)
        self.unknowns = number_unknowns(joined, reference.per_edge, len(reference.nodes))
        self.positions = node_positions(mesh, self.unknowns, reference.nodes)
        rim = layout.rim(mesh, joined, self.unknowns, reference)
        self.boundary = Boundary(case.boundary, mesh, rim)
        self.arrays = layout.arrays(
            mesh, joined, self.geometry, self.unknowns, rim, self.boundary.is_dirichlet, reference
        )
        self.kernels = module.Kernels(self.arrays)
        self.is_nodal = space.element == "cubature" or space.degree == 1
        self._exterior = layout.in_lanes(self.boundary.exterior(0.0), reference.lanes)
        self._boundary_survey = self._survey_outside(0.0)

    def vector(self) -> Floats:
        """Return a state of zeros."""
        return np.zeros((len(self.positions), self.reference.components))

    def interpolate(self, field: Field) -> Floats:
        """Return the state that has a field's values at the nodes."""
        state = self.vector()
        self.kernels.from_nodes(field(self.positions, 0.0), state)
        return state

    def values(self, state: Floats) -> Floats:
        """Return the values at the nodes, which Bernstein's coefficients are not."""
        if self.is_nodal:
            return state
        values = self.vector()
        self.kernels.to_nodes(state, values)
        return values

    def residual(
        self, state: Floats, nu: float, out: Floats, exterior: Floats | None = None
    ) -> float:
        """Put the residual Phi into `out`, and return V . Phi, the rate at which entropy is lost.

        By default the state outside the domain is that at the start of the run.
        """
        lanes = (
            self._exterior if exterior is None else layout.in_lanes(exterior, self.reference.lanes)
        )
        return self.kernels.residual(state, lanes, nu, out)

    def survey(self, state: Floats) -> Survey:
        """Return the extremes of a state."""
        return self._surveyed(self.values(state), self.positions)

    def survey_boundary(self, t: float) -> Survey:
        """Return the extremes of the Dirichlet values."""
        return self._survey_outside(t) if self.boundary.depends_on_time else self._boundary_survey

    def l2_error(self, state: Floats, exact: Field, t: float) -> float:
        """Return the distance to a field, by a rule well above the element's degree."""
        reference, total = self.reference, 0.0
        for start in range(0, len(self.unknowns), _CHUNK):
            part = slice(start, start + _CHUNK)
            points = reference.fine_points @ self.mesh.points[self.mesh.cells[part]]
            errors = reference.fine_values @ state[self.unknowns[part]] - exact(points, t)
            total += self.geometry.det[part] @ (errors**2).sum(axis=2) @ reference.fine_weights
        return float(np.sqrt(total))

    @cached_property
    def inverse_nodal_diagonal(self) -> Floats:
        """The preconditioner of `kernels.solve_mass`."""
        diagonal, components = self.reference.nodal_diagonal, self.reference.components
        return 1 / layout.assembled(diagonal, self.geometry, self.unknowns, components)

    def _survey_outside(self, t: float) -> Survey:
        given, components = self.boundary.is_dirichlet > 0, self.reference.components
        values = self.boundary.exterior(t)[given].reshape(-1, components)
        return self._surveyed(values, self.boundary.points[given])

    def _surveyed(self, values: Floats, points: Floats) -> Survey:
        finite, squared_speed, *rest = self.kernels.survey(values, points)
        return Survey(finite, squared_speed**0.5, *rest)


@lru_cache(maxsize=64)
def _module(equation: Equation, element: str, degree: int, *terms: bool) -> ModuleType:
    from ..kernels.cache import load_with_lanes

    with as_case_errors():
        source = bridge.residual_source(
            equation.flux,
            equation.entropy,
            element,
            degree,
            terms,
            machine.vector_lanes(),
            machine.vector_function,
        )
    return load_with_lanes(source)
