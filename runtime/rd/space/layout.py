"""A mesh's arrays, laid out in blocks of vector lanes for the kernels' `Grid`."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Indices
from ..checks import CaseError
from ..mesh.mapping import altitudes, facet_normals, mapped
from .kernel import Reference
from .part import Part
from .tiles import Tiles, tiles

#: How far an outflow looks into a triangle. Of the shares tried, this one left the residual's
#: eigenvalues furthest to the left.
_DEEPEST = 0.4
#: The round-off in an angle between two facets.
_ROUND_OFF = 1e-9


@dataclass(frozen=True)
class Arrays:
    """The fields of `Grid`, in `templates/rd/core/grid.pyx.j2`, and how to share its loops."""

    unknowns: NDArray[np.int32]
    geometry: Floats
    vertices: Floats
    neighbours: NDArray[np.int32]
    derivatives: Floats
    facet_unknowns: NDArray[np.int32]
    facets: Floats
    inverse_lumped: Floats
    ground: Floats
    cell_tiles: Tiles
    facet_tiles: Tiles


@dataclass(frozen=True)
class BoundaryFacets:
    """The facets on the boundary."""

    #: The unknowns of the cell of each, rotated so that it is facet 0.
    unknowns: Indices
    #: The outward normal times the facet's size, and the facet's quadrature points.
    normals: Floats
    points: Floats
    #: The positions of the cell's vertices, rotated likewise.
    corners: Floats


def boundary_facets(part: Part, reference: Reference) -> BoundaryFacets:
    """Return the boundary facets."""
    mesh, unknowns = part.mesh, part.unknowns
    corners, per_edge = mesh._cell.corners, reference.per_edge
    cell, e = np.divmod(np.flatnonzero(part.opposite < 0), corners)
    turn = (e[:, None] + np.arange(corners)) % corners
    local = np.tile(np.arange(unknowns.shape[1]), (len(cell), 1))
    local[:, :corners] = turn
    on_edges = corners + turn[:, :, None] * per_edge + np.arange(per_edge)
    local[:, corners : corners * (1 + per_edge)] = on_edges.reshape(len(cell), corners * per_edge)
    vertices = mesh.cells[cell[:, None], turn]
    return BoundaryFacets(
        unknowns[cell[:, None], local],
        facet_normals(part.geometry.metric[cell])[np.arange(len(cell)), e],
        mapped(reference.facet_points, mesh.points[vertices[:, 1:]]),
        mesh.points[vertices],
    )


def sliding_directions(
    part: Part,
    boundary: BoundaryFacets,
    kinds: NDArray[np.str_],
    summed: Callable[[Floats], Floats],
) -> Floats:
    """Return for each end of each facet the way round a convex corner of a wall, or else zero.

    That is the unit vector across the corner's bisector. The two facets may lie on two ranks, over
    which a table by node is `summed`.
    """
    if part.mesh.dimension == 1:
        return np.zeros((len(kinds), 1))
    ends, is_wall = boundary.unknowns[:, 1:3], kinds == "wall"
    # Directions are complex numbers here. A facet runs with the domain on its left.
    along = boundary.normals[is_wall] @ [1j, -1]
    rows = np.column_stack([along.real, along.imag, abs(along)]) / abs(along)[:, None]
    table = np.zeros((len(part.positions), 2, 3))
    np.add.at(table, (ends[is_wall], [0, 1]), rows[:, None])
    x, y, count = np.moveaxis(summed(table)[ends], -1, 0)
    leaving, arriving = np.moveaxis(x + 1j * y, -1, 0)
    # The domain's angle at the node: pi on a straight wall, and 2 pi at the tip of a thin one.
    angle = (np.angle(-arriving * leaving.conj()) - _ROUND_OFF) % (2 * np.pi) + _ROUND_OFF
    is_convex = (count == 1).all(axis=-1) & (angle > np.pi + _ROUND_OFF)
    around = is_convex * 1j * leaving * np.exp(0.5j * angle)
    return np.stack([around.real, around.imag], axis=-1).reshape(len(kinds), 4)


def arrays(
    part: Part,
    boundary: BoundaryFacets,
    kinds: NDArray[np.str_],
    sliding: Floats,
    inverse_lumped: Floats,
    reference: Reference,
) -> Arrays:
    """Return all that the kernels read."""
    mesh, table = part.mesh, part.geometry.table
    lanes, components, facets = reference.lanes, reference.components, mesh._cell.corners
    # A boundary facet has no penalty, so any finite derivatives will do for its other side.
    neighbours = derivative_starts(np.maximum(part.opposite, 0), part, reference).reshape(
        -1, facets
    )
    ghost_cells = -(-sum(map(len, part.facing.values())) // facets)
    blocks = -(-len(mesh.cells) // lanes) - (-ghost_cells // lanes)
    derivatives = blocks, facets * reference.derivatives_per_facet, lanes
    if max(math.prod(derivatives), inverse_lumped.size) >= 2**31:
        raise CaseError("a vector would have more than 2^31 entries; use more MPI ranks")
    corners = boundary.corners.reshape(len(kinds), facets * mesh.dimension)
    marks = kinds[:, None] == np.array(reference.conditions)
    facet_table = np.column_stack(
        [boundary.normals, marks, _means_along_normals(boundary, reference), corners, sliding]
    )
    return Arrays(
        unknowns=in_lanes((part.unknowns * components).astype(np.int32), lanes),
        geometry=in_lanes(table, lanes, zeros=table.shape[1]),
        vertices=in_lanes(
            mesh.points[mesh.cells[: None if reference.needs_positions else 1]], lanes
        ),
        neighbours=in_lanes(neighbours.astype(np.int32), lanes),
        derivatives=aligned(derivatives, float),
        facet_unknowns=in_lanes((boundary.unknowns * components).astype(np.int32), lanes),
        facets=in_lanes(facet_table, lanes, zeros=mesh.dimension + marks.shape[1]),
        inverse_lumped=inverse_lumped,
        ground=np.zeros((len(inverse_lumped) * reference.has_water, components)),
        cell_tiles=tiles(part.unknowns[:, :facets], lanes),
        facet_tiles=tiles(boundary.unknowns[:, :facets], lanes),
    )


def _means_along_normals(boundary: BoundaryFacets, reference: Reference) -> Floats:
    """Return the mean of each basis function on a line from each point along the normal.

    It crosses an interval. In a triangle it ends at a side, or at a share of the altitude.
    """
    starts = np.pad(reference.facet_points, [(0, 0), (1, 0)])
    steps = altitudes(boundary.corners)[:, None]
    with np.errstate(all="ignore"):
        lengths = np.where(steps < 0, starts / -steps, np.inf).min(axis=2, keepdims=True)
    if boundary.normals.shape[1] > 1:
        lengths = np.minimum(lengths, _DEEPEST)
    powers, means = reference.monomials, 0.0
    for x, weight in zip(*np.polynomial.legendre.leggauss(reference.degree // 2 + 2), strict=True):
        points = starts + (x + 1) / 2 * lengths * steps
        means += weight / 2 * (points[..., None, :] ** powers).prod(axis=-1) @ reference.basis
    return np.reshape(means, (len(steps), len(starts) * len(powers)))


def derivative_starts(sides: Indices, part: Part, reference: Reference) -> Indices:
    """Return where the derivatives of some sides start. Ghosts follow the last block of cells."""
    lanes, (cells, facets) = reference.lanes, part.mesh.cells.shape
    cell, e = np.divmod(sides, facets)
    cell[cell >= cells] += -cells % lanes
    return (cell // lanes * facets + e) * reference.derivatives_per_facet * lanes + cell % lanes


def in_lanes(rows: NDArray[Any], lanes: int, zeros: int = 0) -> NDArray[Any]:
    """Return rows in blocks of lanes. Spare lanes repeat the last row, its start zeroed."""
    rows = rows.reshape(len(rows), int(np.prod(rows.shape[1:])))
    full, rest = divmod(len(rows), lanes)
    blocks = aligned((full + (rest > 0), rows.shape[1], lanes), rows.dtype)
    blocks[:full] = rows[: full * lanes].reshape(full, lanes, rows.shape[1]).transpose(0, 2, 1)
    if rest:
        blocks[-1] = rows[np.minimum(full * lanes + np.arange(lanes), len(rows) - 1)].T
        blocks[-1, :zeros, rest:] = 0
    return blocks


def aligned(shape: tuple[int, ...], dtype: Any) -> NDArray[Any]:
    """Return zeros that start at a multiple of 64 bytes, as whole registers must."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    memory = np.zeros(size + 64, np.uint8)
    start = -memory.ctypes.data % 64
    return memory[start : start + size].view(dtype).reshape(shape)
