"""Which cells meet where, and the numbers of the unknowns that they share."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices, place
from ..checks import CaseError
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
    start, end = _ends(cells)
    keys = facet_keys(start, end, len(mesh.points))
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


def facet_keys(start: Indices, end: Indices, points: int) -> Indices:
    """Return one number for each facet, whichever way it runs."""
    return np.minimum(start, end) * points + np.maximum(start, end)


def named_keys(mesh: Mesh, facets: Indices) -> Indices:
    """Return the `facet_keys` of rows of vertices, such as those of a boundary."""
    return facet_keys(facets[:, 0], facets[:, -1], len(mesh.points))


def side_keys(mesh: Mesh, sides: Indices) -> Indices:
    """Return the `facet_keys` of some sides, as they are drawn."""
    cell, e = np.divmod(sides, corners := mesh.dimension + 1)
    start, end = (mesh.cells[cell, (e + turn) % corners] for turn in (1, -1))
    return facet_keys(start, end, len(mesh.points))


def number_unknowns(joined: Topology, per_edge: int, per_cell: int) -> Indices:
    """Return the unknowns of each cell, numbered in the order in which the cells reach them."""
    cells, opposite = joined.cells, joined.opposite
    parts, count = [cells], cells.max() + 1
    if per_edge:
        sides = np.arange(cells.size)
        owned = sides > opposite
        edges = (np.cumsum(owned) - 1)[np.where(owned, sides, opposite)]
        along = np.where(owned[:, None], np.arange(per_edge), np.arange(per_edge)[::-1])
        parts.append((count + edges[:, None] * per_edge + along).reshape(len(cells), -1))
        count += owned.sum() * per_edge
    inner = per_cell - cells.shape[1] * (1 + per_edge)
    parts.append(count + np.arange(len(cells) * inner).reshape(len(cells), inner))
    unknowns = np.hstack(parts)
    first = np.full(unknowns.max() + 1, unknowns.size)
    np.minimum.at(first, unknowns.ravel(), np.arange(unknowns.size))
    return np.argsort(np.argsort(first))[unknowns]


def node_positions(mesh: Mesh, unknowns: Indices, nodes: Floats) -> Floats:
    """Return where each unknown lies, given the barycentric coordinates of a cell's nodes."""
    positions = np.empty((unknowns.max() + 1, mesh.dimension))
    for column, node in zip(unknowns.T, nodes, strict=True):
        positions[column] = sum(w * mesh.points[mesh.cells[:, k]] for k, w in enumerate(node) if w)
    return positions


def _ends(cells: Indices) -> tuple[Indices, Indices]:
    """Return the first and the last vertex of each side."""
    return np.roll(cells, -1, axis=1).ravel(), np.roll(cells, 1, axis=1).ravel()
