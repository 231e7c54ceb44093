"""Flux correction of a whole step, or of a stage: as much of DeC as the bounds allow.

The method is in docs/mathematics.md, and its loops are in `templates/rd/limiting/`.
"""

import math

import numpy as np

from ..arrays import Floats
from ..mesh.mapping import mapped
from ..space.operators import Operators
from ..space.residuals import Residuals
from .breakdowns import Unphysical

#: A stage that keeps less than this share of a positive variable is limited.
KEPT = 0.2
_ROUND_OFF = 4 * float(np.finfo(float).eps)


class Limiter:
    """Keeps the strict bounds always, and the local ones if it `is_local`."""

    def __init__(self, operators: Operators, bounds: tuple[float, float]) -> None:
        self.operators, self.is_local = operators, False
        #: The range of a scalar's data.
        self.bounds = bounds
        #: Whether the step may be too long for the monotone scheme to keep that range.
        self.doubts_step = False
        reference, nodes = operators.reference, len(operators.positions)
        #: For each node, the share of the antidiffusive flux that the last step has cut.
        self.activity = np.zeros(nodes)
        #: The largest share that the local bounds have cut on this rank.
        self.largest_cut = 0.0
        self._monotone = Residuals(operators, 1, by_cell=True)
        self._edges = operators.blocks(len(reference.edges))
        self._X, self._outer, self._total = (operators.vector() for _ in range(3))
        self._room = np.zeros((nodes, 2)) if reference.bounded else _room_for_edges(operators)
        self._local: _LocalBounds | None = None
        self._U = self._X
        self._exterior: Floats | None = None
        self._later: Floats | None = None
        self._has_monotone = False

    def begin(self, U: Floats, exterior: Floats | None, later: Floats | None) -> None:
        """Start a step from U. The states outside are those of its start and its last stage."""
        self._later = later
        self._U, self._exterior, self._has_monotone = U, exterior, False
        self.largest_cut = 0.0

    def admits(self, state: Floats, is_final: bool, kept: float) -> bool:
        """Return whether a state of the step may stand. A scalar's stages may leave its range."""
        operators = self.operators
        low, high = self.bounds if is_final else (-math.inf, math.inf)
        slack = _ROUND_OFF * max(abs(low), abs(high))
        [found] = operators.kernels.find_inadmissible(
            self._U, state, operators.positions, kept, low - slack, high + slack
        )
        return not operators.team.any(found)

    def correct(
        self,
        delta: Floats | None,
        weights: Floats,
        high: Residuals,
        step: float,
        is_final: bool,
        out: Floats,
    ) -> None:
        """Put delta - D^-1 (M delta + sum_r weights_r Phi_r), limited, into `out`.

        The weights add up to the `step`. None stands for a delta of zero.
        """
        operators, kernels, halo = self.operators, self.operators.kernels, self.operators.halo
        X, A, B, low = self._X, self._edges, self._outer, self._monotone
        self._monotone_step(step)
        kernels.edge_antidiffusion(delta, len(weights), weights, high.cells, step, low.cells, A)
        kernels.fill(0.0, B)
        kernels.boundary_antidiffusion(len(weights), weights, high.facets, step, low.facets, B)
        halo.add(B)
        if is_final and self.is_local:
            self._local = self._local or _LocalBounds(operators)
            spread = self.bounds[1] - self.bounds[0]
            self.largest_cut = self._local.limit(
                self._U, X, self._later, spread, A, B, self.activity
            )
        if operators.reference.bounded:
            kernels.fill(0.0, self._room)
            kernels.sum_fluxes(A, self._room)
            kernels.find_room(X, B, *self.bounds, halo.add(self._room))
        kernels.fill(0.0, self._total)
        kernels.add_edge_fluxes(X, self._room, A, self._total, self.activity)
        kernels.finish_update(X, self._room, B, halo.add(self._total), step, low.nodal, out)

    def _monotone_step(self, step: float) -> None:
        operators, Phi = self.operators, self._monotone.nodal[0]
        if not self._has_monotone:
            operators.monotone_residual(self._U, self._monotone, self._exterior)
            operators.halo.add(Phi)
            self._has_monotone = True
        operators.kernels.correct(Phi, True, self._X)
        operators.kernels.shift(self._U, step, self._X, self._X)
        if not self.admits(self._X, is_final=self.doubts_step, kept=0.0):
            raise Unphysical(self._X)


class _LocalBounds:
    """Limits each wave by its extremes around each node."""

    def __init__(self, operators: Operators) -> None:
        self.operators = operators
        (nodes, dimension), size = operators.positions.shape, operators.reference.components
        self.shapes = np.zeros((nodes, (2 + dimension) * size + 1))
        self.frames, self.bends, self.bounds, self.extremes, self.factors = (
            np.zeros((nodes, width * size)) for width in (2 * size, 1, 6, 2, 2)
        )
        masses = operators.assembled(operators.reference.simplex_masses)[:, 0]
        self.widths = _longest_edges(operators) ** 2 / 2 / masses
        self.across = operators.totals.nodes ** (1 / dimension)

    def limit(
        self,
        U: Floats,
        X: Floats,
        later: Floats | None,
        spread: float,
        A: Floats,
        B: Floats,
        activity: Floats,
    ) -> float:
        """Limit the fluxes along the edges and through the boundary. Return the largest cut."""
        kernels, halo, x = self.operators.kernels, self.operators.halo, self.operators.positions
        shapes, frames, bends, bounds = self.shapes, self.frames, self.bends, self.bounds
        kernels.fill(0.0, shapes)
        kernels.add_shapes(U, X, shapes)
        kernels.find_frames(x, halo.add(shapes), self.widths, frames, bends)
        kernels.clear_rows(sums := 2 * U.shape[1], bounds.shape[1], bounds)
        kernels.find_bounds(U, X, A, frames, bends, bounds)
        if later is not None:
            kernels.widen_by_inflow(X, self.operators.outside(later), frames, bounds)
        halo.add(bounds[:, :sums])
        halo.max(bounds[:, sums:])
        kernels.least_bends(frames, bounds, bends)
        kernels.clear_rows(0, self.extremes.shape[1], self.extremes)
        kernels.spread_bends(frames, bends, self.extremes)
        halo.max(self.extremes)
        # Across a front of this height, a flux that is not convex takes the monotone scheme.
        large = spread / math.sqrt(self.across)
        [largest] = kernels.find_factors(
            X, x, shapes, frames, bounds, self.extremes, large, B, self.factors, activity
        )
        kernels.limit_waves(frames, self.factors, A)
        return largest


def _room_for_edges(operators: Operators) -> Floats:
    """Return each node's number of edges, and one for the boundary, over its lumped mass."""
    part, reference = operators.part, operators.reference
    counts, outer = np.zeros((2, len(operators.positions)))
    for node in reference.edges.ravel():
        counts += np.bincount(part.unknowns[:, node], minlength=len(counts))
    outer[operators.facets.unknowns] = 1
    counts = operators.halo.add(counts) + operators.halo.max(outer)
    return counts * operators.arrays.inverse_lumped[:, 0]


def _longest_edges(operators: Operators) -> Floats:
    part, nodes = operators.part, operators.reference.nodes
    longest, vertices = np.zeros(len(operators.positions)), part.mesh.points[part.mesh.cells]
    for ends in operators.reference.edges:
        lengths = np.linalg.norm(mapped(nodes[ends[0]] - nodes[ends[1]], vertices), axis=1)
        for node in ends:
            np.maximum.at(longest, part.unknowns[:, node], lengths)
    return operators.halo.max(longest)
