"""A case's law, element and mesh, joined to their compiled kernels."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np

from .. import bridge
from ..kernels import machine
from . import layout
from .boundary import Boundary
from .case import Case
from .checks import as_case_errors
from .fields import Field
from .geometry import geometry
from .mesh import Floats
from .topology import node_positions, number_unknowns, topology
from .variables import Variables

_CHUNK = 1 << 15


@dataclass(frozen=True)
class Survey:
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
        return max(0.0, *self.high, *-self.low)

    def __or__(self, other: "Survey") -> "Survey":
        return Survey(
            self.physical and other.physical,
            max(self.speed, other.speed),
            np.minimum(self.low, other.low),
            np.maximum(self.high, other.high),
        )


class Rates(NamedTuple):
    """The entropy that a residual takes away per time."""

    #: All of it, V . Phi.
    loss: float
    #: What leaves through the boundary. It is known only where shocks are sensed.
    outflow: float


class Operators:
    """The residual, and the measures of a state. A state has one row per unknown.

    `kernels` has the remaining loops, each named after its function in `templates/rd/`.
    """

    def __init__(self, case: Case, variables: Variables) -> None:
        mesh, space = case.mesh, case.space
        joined = topology(mesh)
        self.mesh, self.geometry = mesh, geometry(mesh, joined)
        self.variables = variables
        self.senses = bool(space.shock_capturing) or case.time.relaxation == "auto"
        terms = space.entropy_correction, space.jump != 0, space.jump_scaling == "speed"
        module = _module(self.variables.law, space.element, space.degree, *terms, self.senses)
        tables: Any = {
            k: np.array(x) if isinstance(x, tuple) else x for k, x in module.REFERENCE.items()
        }
        self.reference = reference = layout.Reference(**tables)
        self.unknowns = number_unknowns(joined, reference.per_edge, len(reference.nodes))
        self.positions = node_positions(mesh, self.unknowns, reference.nodes)
        rim = layout.rim(mesh, joined, self.unknowns, reference)
        self.boundary = Boundary(case.boundary, self.variables, mesh, rim)
        self.arrays = layout.arrays(
            mesh, joined, self.geometry, self.unknowns, rim, self.boundary.kinds, reference
        )
        self.kernels = module.Kernels(self.arrays)
        self.is_blended, self.degree = False, space.degree
        self.is_nodal = space.element == "cubature" or space.degree == 1

    def vector(self) -> Floats:
        """Return a state of zeros."""
        return np.zeros((len(self.positions), self.reference.components))

    def interpolate(self, values: Floats) -> Floats:
        """Return the state that has these values at the nodes."""
        state = self.vector()
        self.kernels.from_nodes(values, state)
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
    ) -> Rates:
        """Put the residual Phi into `out`.

        By default the state outside the domain is that at the start of the run.
        """
        lanes = (
            self._exterior if exterior is None else layout.in_lanes(exterior, self.reference.lanes)
        )
        if self.reference.has_jump:
            self.kernels.store_slopes(state, True)
        return Rates(*self.kernels.residual(state, lanes, nu, out))

    def set_blend(self, blend: Floats | None) -> None:
        """Give the residual and the mass matrix this share of the monotone scheme, by node."""
        self.is_blended = blend is not None
        self.kernels.set_blend(blend)

    def line_products(self, X: Floats, d: Floats, lumped: bool) -> Sequence[float]:
        """Return <X, X>, <X, d>, <d, d>, and the integrals of each component of X and of d."""
        return self.kernels.line_products(X, d, lumped)

    def line_entropy(
        self, U: Floats, X: Floats, d: Floats, gamma: float, lumped: bool
    ) -> tuple[float, ...]:
        """Return H(X + gamma d) - H(U), its derivative, H(X + gamma d), and the terms' size."""
        return self.kernels.line_entropy(U, X, d, gamma, lumped)

    def curvatures(self, values: Floats) -> Floats:
        """Return the entropy's Hessian for each row of values."""
        hessians = np.empty((*values.shape, values.shape[1]))
        self.kernels.curvatures(values, hessians)
        return hessians

    def survey(self, state: Floats) -> Survey:
        """Return the extremes of a state."""
        return self.survey_points(self.values(state), self.positions)

    def survey_boundary(self, t: float) -> Survey:
        """Return the extremes of the Dirichlet values."""
        return self._survey_outside(t) if self.boundary.depends_on_time else self._boundary_survey

    def survey_between(self, extremes: Survey) -> Survey:
        """Return the extremes of the states across a scalar range, which a shock may skip."""
        values = np.linspace(extremes.low, extremes.high, 65)
        corners = self.positions.min(axis=0), self.positions.max(axis=0)
        return self.survey_points(values, np.tile(np.mean(corners, axis=0), (len(values), 1)))

    def survey_points(self, values: Floats, points: Floats) -> Survey:
        """Return the extremes of some values."""
        fault, squared_speed, *ends = self.kernels.survey(values, points)
        high, low = np.reshape(ends, (2, -1))
        return Survey(not fault, squared_speed**0.5, -low, high)

    def l2_errors(self, state: Floats, exact: Field, t: float) -> dict[str, float]:
        """Return each variable's distance to a field, by a rule well above the element's degree."""
        reference, totals = self.reference, dict.fromkeys(self.variables(state[:0]), 0.0)
        for start in range(0, len(self.unknowns), _CHUNK):
            part = slice(start, start + _CHUNK)
            points = reference.fine_points @ self.mesh.points[self.mesh.cells[part]]
            ours = self.variables(reference.fine_values @ state[self.unknowns[part]])
            for name, true in self.variables(exact(points, t)).items():
                totals[name] += float(
                    self.geometry.det[part] @ (ours[name] - true) ** 2 @ reference.fine_weights
                )
        return {name: float(np.sqrt(total)) for name, total in totals.items()}

    @cached_property
    def _exterior(self) -> Floats:
        return layout.in_lanes(self.boundary.exterior(0.0), self.reference.lanes)

    @cached_property
    def _boundary_survey(self) -> Survey:
        return self._survey_outside(0.0)

    def _survey_outside(self, t: float) -> Survey:
        return self.survey_points(*self.boundary.given(t))


@lru_cache(maxsize=64)
def _module(law: Any, element: str, degree: int, *terms: bool) -> ModuleType:
    from ..kernels.cache import load_with_lanes

    with as_case_errors():
        source = bridge.residual_source(
            law,
            element,
            degree,
            terms,
            machine.vector_lanes(),
            machine.vector_function,
        )
    return load_with_lanes(source)
