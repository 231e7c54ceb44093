"""The nodes of a state joined into small straight cells, for files and pictures."""

from dataclasses import dataclass

import numpy as np

from .mesh import Floats, Indices, determinants
from .operators import Operators
from .topology import node_positions, number_unknowns, topology


@dataclass(frozen=True)
class Drawing:
    """Points, the unknown at each, and cells. On a periodic mesh, some unknowns appear twice."""

    points: Floats
    unknowns: Indices
    cells: Indices


def drawing(operators: Operators) -> Drawing:
    """Return the nodes of the mesh as it is drawn."""
    mesh, reference, numbers = operators.mesh, operators.reference, operators.unknowns
    points = operators.positions
    if mesh.periodic is not None:
        numbers = number_unknowns(
            topology(mesh, periodic=False), reference.per_edge, numbers.shape[1]
        )
        points = node_positions(mesh, numbers, reference.nodes)
    unknowns = np.empty(len(points), np.int64)
    unknowns[numbers] = operators.unknowns
    pieces = _pieces(reference.nodes[:, 1:])
    return Drawing(points, unknowns, numbers[:, pieces].reshape(-1, pieces.shape[1]))


def _pieces(nodes: Floats) -> Indices:
    if nodes.shape[1] == 1:
        order = np.argsort(nodes[:, 0])
        return np.column_stack([order[:-1], order[1:]])
    from scipy.spatial import Delaunay

    # On an equilateral cell, where the nodes are symmetric. Collinear ones may leave slivers.
    triangles = Delaunay(nodes @ [[1, 0], [0.5, 0.75**0.5]]).simplices
    return triangles[determinants(nodes, triangles) > 1e-9]
