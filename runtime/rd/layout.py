"""A mesh's arrays, laid out in blocks of vector lanes for the kernels' `Grid`."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .geometry import Geometry
from .mesh import Floats, Indices, Mesh
from .topology import Topology


@dataclass(frozen=True)
class Reference:
    """What the runtime needs of the element. Points are in barycentric coordinates."""

    lanes: int
    components: int
    is_energy: bool
    needs_positions: bool
    has_jump: bool
    #: Whether the law is scalar, and its wave speed may have an extremum between two states.
    is_inflected: bool
    #: Whether the exact solution keeps the bounds of its data.
    bounded: bool
    nodes: Floats
    per_edge: int
    #: The integral of each basis function over the reference cell.
    lumped: Floats
    facet_points: Floats
    #: How many numbers the jump term keeps for each side of a facet.
    slopes_per_facet: int
    #: The diagonal of the mass matrix in a Lagrange basis, and its spectrum once scaled by that.
    nodal_diagonal: Floats
    nodal_bounds: Floats
    #: The spectrum of the mass matrix itself, scaled by the lumped one.
    lumped_bounds: Floats
    #: The monotone scheme's pairs of nodes, and the normal between each.
    edges: Indices
    edge_normals: Floats
    #: A rule for measuring errors, and the basis at its points.
    fine_points: Floats
    fine_weights: Floats
    fine_values: Floats


@dataclass(frozen=True)
class Arrays:
    """The fields of `Grid`, in `templates/rd/cells.pyx.j2`."""

    unknowns: NDArray[np.int32]
    geometry: Floats
    vertices: Floats
    neighbours: NDArray[np.int32]
    slopes: Floats
    facet_unknowns: NDArray[np.int32]
    facets: Floats
    inverse_lumped: Floats


@dataclass(frozen=True)
class Rim:
    """The facets on the boundary."""

    #: The vertices of each, and the unknowns of its cell, rotated so that it is facet 0.
    vertices: Indices
    unknowns: Indices
    #: The outward normal times the facet's size, and the facet's quadrature points.
    normals: Floats
    points: Floats
    #: The positions of the cell's vertices, rotated likewise.
    corners: Floats


def rim(mesh: Mesh, joined: Topology, unknowns: Indices, reference: Reference) -> Rim:
    """Return the boundary facets."""
    corners, per_edge = mesh.dimension + 1, reference.per_edge
    cell, e = np.divmod(np.flatnonzero(joined.opposite < 0), corners)
    turn = (e[:, None] + np.arange(corners)) % corners
    local = np.tile(np.arange(unknowns.shape[1]), (len(cell), 1))
    local[:, :corners] = turn
    on_edges = corners + turn[:, :, None] * per_edge + np.arange(per_edge)
    local[:, corners : corners * (1 + per_edge)] = on_edges.reshape(len(cell), corners * per_edge)
    vertices = mesh.cells[cell[:, None], turn]
    ends = mesh.points[vertices[:, 1:]]
    if mesh.dimension == 1:
        normals = 1.0 - 2 * e[:, None]
    else:
        normals = (ends[:, 1] - ends[:, 0])[:, ::-1] * [1, -1]
    return Rim(
        vertices[:, 1:],
        unknowns[cell[:, None], local],
        normals,
        reference.facet_points @ ends,
        mesh.points[vertices],
    )


def arrays(
    mesh: Mesh,
    joined: Topology,
    shapes: Geometry,
    unknowns: Indices,
    boundary: Rim,
    kinds: Floats,
    reference: Reference,
) -> Arrays:
    """Return all that the kernels read."""
    lanes, components, facets = reference.lanes, reference.components, mesh.dimension + 1
    per_facet = reference.slopes_per_facet
    # A boundary facet has no penalty, so any finite slopes will do for its other side.
    cell, e = np.divmod(np.maximum(joined.opposite, 0).reshape(-1, facets), facets)
    neighbours = (cell // lanes * facets + e) * per_facet * lanes + cell % lanes
    corners = boundary.corners.reshape(len(kinds), facets * mesh.dimension)
    facet_table = np.column_stack([boundary.normals, kinds, corners])
    blocks = -(-len(mesh.cells) // lanes)
    return Arrays(
        unknowns=in_lanes((unknowns * components).astype(np.int32), lanes),
        geometry=in_lanes(shapes.table, lanes, zeros=shapes.table.shape[1]),
        vertices=in_lanes(
            mesh.points[mesh.cells[: None if reference.needs_positions else 1]], lanes
        ),
        neighbours=in_lanes(neighbours.astype(np.int32), lanes),
        slopes=aligned((blocks, facets * per_facet, lanes), float),
        facet_unknowns=in_lanes((boundary.unknowns * components).astype(np.int32), lanes),
        facets=in_lanes(facet_table, lanes, zeros=mesh.dimension + 2),
        inverse_lumped=1 / assembled(reference.lumped, shapes, unknowns, components),
    )


def assembled(diagonal: Floats, shapes: Geometry, unknowns: Indices, components: int) -> Floats:
    """Return the sum over the cells of a diagonal matrix of the reference cell, as a vector."""
    count = unknowns.max() + 1
    parts = (
        np.bincount(x, w * shapes.det, count) for x, w in zip(unknowns.T, diagonal, strict=True)
    )
    return np.repeat(np.asarray(sum(parts))[:, None], components, axis=1)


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
