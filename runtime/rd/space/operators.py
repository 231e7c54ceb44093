"""A law, an element and a part of a mesh, joined to their compiled kernels."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats
from ..case.conditions import Condition
from ..case.variables import Variables
from ..parallel.team import Team
from . import layout
from .boundary import Boundary
from .halo import Halo
from .kernel import Reference
from .part import Part
from .residuals import Residuals


class Rates(NamedTuple):
    """What a residual takes away or lets in, per time."""

    #: The entropy, V . Phi.
    loss: float
    #: The entropy that leaves through the boundary. It is known only where shocks are detected.
    outflow: float
    #: The volume that enters through outflow boundaries.
    inflow: float


class Operators:
    """The residual and the integrals of a state, which has one row per node of the part.

    `kernels` has the remaining loops, each named after its function in `templates/rd/`. What
    those add up over cells lacks the other ranks' share, until `halo.add` has brought it.
    """

    def __init__(
        self,
        part: Part,
        team: Team,
        kernels: Any,
        reference: Reference,
        threads: int,
        variables: Variables,
        conditions: Mapping[str, Condition],
    ) -> None:
        self.part, self.team, self.reference, self.variables = part, team, reference, variables
        self.positions, self.totals = part.positions, part.totals
        self.halo = Halo(team, part, reference)
        inverse_lumped = 1 / self.assembled(reference.lumped)
        with team.together():
            self.facets = facets = layout.boundary_facets(part, reference)
            self.boundary = Boundary(conditions, variables, part, facets.points, team)
            self.arrays = layout.arrays(
                part, facets, self.boundary.kinds, inverse_lumped, reference
            )
        self.kernels = kernels(self.arrays, threads)

    def vector(self) -> Floats:
        """Return a state of zeros."""
        return np.zeros((len(self.positions), self.reference.components))

    def blocks(self, rows: int, count: int = 1, of_facets: bool = False) -> Floats:
        """Return so many arrays of zeros, with some rows of states for each cell or facet."""
        blocks = len(self.arrays.facets if of_facets else self.arrays.unknowns)
        shape = count, blocks, rows, self.reference.components, self.reference.lanes
        return layout.aligned(shape, float)

    def assembled(self, diagonal: Floats) -> Floats:
        """Return the sum over the cells of a diagonal matrix of the reference cell, as a vector."""
        part, total = self.part, self.vector()
        for nodes, weight in zip(part.unknowns.T, diagonal, strict=True):
            total += np.bincount(nodes, weight * part.geometry.det, len(total))[:, None]
        return self.halo.add(total)

    def interpolate(self, values: Floats) -> Floats:
        """Return the state that has these values at the nodes."""
        state = values.copy()
        if not self.reference.is_nodal:
            self.kernels.from_nodes(values, state)
        return self.halo.max(state)  # the copies differ by round-off

    def values(self, state: Floats) -> Floats:
        """Return the values at the nodes, which Bernstein's coefficients are not."""
        if self.reference.is_nodal:
            return state
        values = np.empty_like(state)
        self.kernels.to_nodes(state, values)
        return values

    def residual(
        self,
        state: Floats,
        nu: float,
        out: Residuals,
        exterior: Floats | None = None,
        smooth: bool = True,
    ) -> Rates:
        """Make this part's share of Phi the first of `out`, and return the rates of the whole.

        By default the state outside the domain is that at the start of the run.
        """
        kernels, Phi = self.kernels, out.nodal[0]
        # Without scaling, the factor nu has the unit that suits a jump of V.
        smooth = smooth or not self.reference.jump_is_scaled
        if self.reference.has_jump:
            self.store_derivatives(state, of_variables=smooth)
        kernels.fill(0.0, Phi)
        inner = kernels.cell_residuals(state, nu, smooth, Phi, out.cells)
        outer = kernels.boundary_residuals(state, self.outside(exterior), Phi, out.facets)
        return Rates(*self.team.sum([inner[0] + outer[0], inner[1] + outer[1], outer[2]]))

    def monotone_residual(self, state: Floats, out: Residuals, exterior: Floats | None) -> None:
        """Make this part's share of Phi^L the first of `out`."""
        self.kernels.fill(0.0, out.nodal)
        self.kernels.monotone_cells(state, out.nodal, out.cells)
        self.kernels.monotone_boundary(state, self.outside(exterior), out.nodal, out.facets)

    def store_derivatives(self, state: Floats, of_variables: bool) -> None:
        """Keep the normal derivatives of a state or of its entropy variables, for the next loop."""
        self.kernels.store_derivatives(state, of_variables)
        self.halo.fill_ghosts(self.arrays.derivatives)

    def line_products(self, X: Floats, d: Floats, lumped: bool) -> Sequence[float]:
        """Return <X, X>, <X, d>, <d, d>, and the integrals of each component of X and of d."""
        return self.team.sum(self.kernels.line_products(X, d, lumped))

    def line_entropy(
        self, U: Floats, X: Floats, d: Floats, gamma: float, lumped: bool
    ) -> Sequence[float]:
        """Return H(X + gamma d) - H(U), its derivative, H(X + gamma d), and the terms' size."""
        kernel = self.kernels.lumped_entropy if lumped else self.kernels.consistent_entropy
        return self.team.sum(kernel(U, X, d, gamma))

    def hessians(self, values: Floats) -> Floats:
        """Return the entropy's Hessian for each row of values."""
        H = np.empty((*values.shape, values.shape[1]))
        self.kernels.hessians(values, H)
        return H

    def outside(self, exterior: Floats | None) -> Floats:
        """Return the states outside as the kernels take them; for None, those at the start."""
        return (
            self._exterior if exterior is None else layout.in_lanes(exterior, self.reference.lanes)
        )

    @cached_property
    def _exterior(self) -> Floats:
        return layout.in_lanes(self.boundary.exterior(0.0), self.reference.lanes)
