"""Which cells meet where, and the numbers of the unknowns that they share."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices, place
from ..checks import CaseError
from .cell import Cell
from .mesh import Mesh


@dataclass(frozen=True)
class Topology:
    """Facet e of a cell lies opposite its vertex e, and is the side cell * (d + 1) + e."""

    #: The cells, with the vertices that a periodic mesh identifies given one number.
    cells: Indices
    #: For each side, the one across the facet, or -1 on the boundary.
    opposite: Indices


def topology(mesh: Mesh, periodic: bool = True) -> Topology:
    """Return how the cells are joined; if not `periodic`, as they are drawn."""
    cells = mesh.periodic[mesh.cells] if periodic and mesh.periodic is not None else mesh.cells
    facets = cells[:, mesh._cell.facets].reshape(cells.size, -1)
    start, keys = facets[:, 0], facet_keys(mesh, facets)
    order = np.argsort(keys)
    keys = keys[order]
    same = np.flatnonzero(keys[1:] == keys[:-1])
    one, other = order[same], order[same + 1]
    # Neighbours run along their edge in opposite directions; in 1D they meet right end to left.
    alike = start[one] == start[other] if mesh.dimension == 2 else one % 2 == other % 2
    crowded = np.r_[np.diff(same) == 1, False] if len(same) else alike
    if (faulty := one[alike | crowded]).size:
        where = place(mesh.points[mesh.cells[faulty[0] // cells.shape[1]]].mean(axis=0))
        raise CaseError(f"cells of the mesh overlap near {where}")
    opposite = np.full(cells.size, -1)
    opposite[one], opposite[other] = other, one
    return Topology(cells, opposite)


def facet_keys(mesh: Mesh, facets: Indices) -> Indices:
    """Return one number for each row of vertices, such as a boundary's, whichever way it runs."""
    if facets.shape[1] > 2:
        raise NotImplementedError("a key tells facets apart by two vertices only")
    start, end = facets[:, 0], facets[:, -1]
    return np.minimum(start, end) * len(mesh.points) + np.maximum(start, end)


def side_vertices(mesh: Mesh, sides: Indices) -> Indices:
    """Return the vertices of some sides, as they are drawn."""
    cell, e = np.divmod(sides, mesh._cell.corners)
    return mesh.cells[cell[:, None], np.array(mesh._cell.facets)[e]]


def side_keys(mesh: Mesh, sides: Indices) -> Indices:
    """Return their `facet_keys`."""
    return facet_keys(mesh, side_vertices(mesh, sides))


def number_unknowns(joined: Topology, cell: Cell, per_edge: int, per_cell: int) -> Indices:
    """Return the unknowns of each cell, numbered in the order in which the cells reach them."""
    cells, opposite = joined.cells, joined.opposite
    parts, count = [cells], cells.max() + 1
    if per_edge:
        if cell.edges != cell.facets:
            raise NotImplementedError("nodes on edges are numbered by the facets that they lie on")
        sides = np.arange(cells.size)
        owned = sides > opposite
        edges = (np.cumsum(owned) - 1)[np.where(owned, sides, opposite)]
        along = np.where(owned[:, None], np.arange(per_edge), np.arange(per_edge)[::-1])
        parts.append((count + edges[:, None] * per_edge + along).reshape(len(cells), -1))
        count += owned.sum() * per_edge
    inner = per_cell - cell.corners - len(cell.edges) * per_edge
    parts.append(count + np.arange(len(cells) * inner).reshape(len(cells), inner))
    unknowns = np.hstack(parts)
    first = np.full(unknowns.max() + 1, unknowns.size)
    np.minimum.at(first, unknowns.ravel(), np.arange(unknowns.size))
    return np.argsort(np.argsort(first))[unknowns]


def node_positions(mesh: Mesh, unknowns: Indices, nodes: Floats) -> Floats:
    """Return where each unknown lies, given the barycentric coordinates of a cell's nodes."""
    positions = np.empty((unknowns.max() + 1, mesh.dimension))
    for column, node in zip(unknowns.T, nodes, strict=True):
        positions[column] = sum(
            w * mesh.points.take(mesh.cells[:, k], 0) for k, w in enumerate(node) if w
        )
    return positions
