"""A law, an element and a part of a mesh, joined to their compiled kernels."""

from collections.abc import Sequence
from types import ModuleType

import numpy as np

from rdec.generated.rd_loops import Kernels

from ..arrays import Floats
from ..case.case import Case
from ..case.variables import Variables
from ..parallel.team import Team
from . import layout
from .boundary import Boundary
from .exteriors import Exteriors
from .halo import Halo
from .kernel import Reference
from .part import Part
from .water_boundary import WaterBoundary

#: Water below this share of the domain's diameter is a film, which comes to rest.
_FILM = 1e-9


class Operators:
    """Makes and converts states, which have one row per node of the part.

    `kernels` has the loops, each named after its function in `templates/rd/`. What
    those add up over cells lacks the other ranks' share, until `halo.add` has brought it.
    """

    def __init__(
        self,
        part: Part,
        team: Team,
        modules: Sequence[ModuleType],
        reference: Reference,
        threads: int,
        variables: Variables,
        case: Case,
    ) -> None:
        self.part, self.team, self.reference, self.variables = part, team, reference, variables
        self.positions, self.totals = part.positions, part.totals
        self.halo = Halo(team, part, reference)
        inverse_lumped = 1 / self.assembled(reference.lumped)
        with team.together():
            self.facets = facets = layout.boundary_facets(part, reference)
            kind = WaterBoundary if reference.has_water else Boundary
            self.boundary = kind(case, variables, part, facets.points, team)
        kinds = self.boundary.kinds
        sliding = layout.sliding_directions(part, facets, kinds, self.halo.add)
        with team.together():
            self.arrays = layout.arrays(part, facets, kinds, sliding, inverse_lumped, reference)
        self.kernels = Kernels(modules[0], self.arrays, threads)
        self.threads, self.edge_module = threads, modules[1] if len(modules) > 1 else None
        #: Whether a state is one of the edge scheme: the values at the nodes, linear in between.
        self.holds_values = False
        #: Of a bed, once it has been laid: its heights at the nodes; the element's coefficients
        #: for it, and their values.
        self.heights: Floats | None = None
        self._bed: Floats | None = None
        self._bed_values: Floats | None = None
        self.film = _FILM * float(np.linalg.norm(np.diff(self.totals.box, axis=0)))

    def lay_bed(self, coefficients: Floats, heights: Floats) -> None:
        """Take a bed, from the first column of two vectors."""
        self._bed, self._bed_values = coefficients[:, 0], self.values(coefficients)[:, 0]
        self.heights = heights[:, 0]

    def bed_of(self, on_edges: bool) -> Floats | None:
        """Return the bed in the unknowns of one scheme."""
        return self.heights if on_edges else self._bed

    @property
    def bed_values(self) -> Floats | None:
        """The values of the present scheme's bed at the nodes."""
        return self.heights if self.holds_values else self._bed_values

    def basis(self, points: Floats, on_edges: bool) -> Floats:
        """Return the weights of a cell's unknowns at some barycentric points, for one scheme."""
        reference = self.reference
        if not on_edges:
            return (points[:, None] ** reference.monomials).prod(axis=-1) @ reference.basis
        inside = points @ np.linalg.inv(reference.nodes[reference.simplices])
        subcell, every = inside.min(axis=2).argmax(axis=0), np.arange(len(points))
        weights = np.zeros((len(points), len(reference.nodes)))
        weights[every[:, None], reference.simplices[subcell]] = inside[subcell, every]
        return weights

    def shares(self, masses: Floats) -> Floats:
        """Return this rank's share of the mass of each node, given those of the reference cell."""
        weights = np.outer(self.part.geometry.det, masses)
        shares = np.bincount(self.part.unknowns.ravel(), weights.ravel(), len(self.positions))
        return np.asarray(shares, float)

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
        if self.reference.is_nodal or self.holds_values:
            return state
        values = np.empty_like(state)
        self.kernels.to_nodes(state, values)
        return values

    def hessians(self, values: Floats) -> Floats:
        """Return the entropy's Hessian for each row of values."""
        H = np.empty((*values.shape, values.shape[1]))
        self.kernels.hessians(values, H)
        return H

    def exteriors(self, sweeps: Sequence[Floats]) -> Exteriors:
        """Return what gives the states outside for a step whose stages are at these nodes."""
        return Exteriors(self.boundary, sweeps, self.reference.lanes)
