"""A finite volume scheme inside an element, which joins each node to its nearest neighbours.

Edge (i, j) has a normal n_ij = -n_ji. Those at node i close its subcell: their sum is minus
B_i, the integral of phi_i n over the cell's boundary. So the scheme passes the same fluxes to the
next cell as the element does, and the two differ by fluxes along edges. Of all such normals these
are the shortest, the differences of a potential on the graph, as Lin, Chan and Tomas take them.
On a linear triangle they are those of the median dual.
"""

from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from .elements import Element
from .tabulation import Table, Tabulation, coordinates


@dataclass(frozen=True)
class Subcells:
    """The graph of an element, on the reference cell."""

    edges: tuple[tuple[int, int], ...]
    #: By edge and direction.
    normals: Table


def subcells(element: Element) -> Subcells:
    """Join two nodes unless a third is nearer to both."""
    nodes = coordinates(element.nodes)
    distance = [
        [sum((x - y) ** 2 for x, y in zip(a, b, strict=True)) for b in nodes] for a in nodes
    ]
    edges = tuple(
        (i, j)
        for i, j in combinations(range(len(nodes)), 2)
        if min(map(max, distance[i], distance[j])) > distance[i][j] - 1e-9
    )
    return Subcells(edges, Tabulation(element).closing_normals(edges))


def simplices(element: Element) -> tuple[tuple[int, ...], ...]:
    """Return small straight cells that join the nodes and fill the reference cell."""
    nodes = np.array(coordinates(element.nodes))
    if element.dimension == 1:
        return tuple(pairwise(np.argsort(nodes[:, 1]).tolist()))
    from scipy.spatial import Delaunay

    # On an equilateral cell, where the nodes are symmetric. Collinear ones may leave slivers.
    triangles = Delaunay(nodes[:, 1:] @ [[1, 0], [0.5, 0.75**0.5]]).simplices
    return tuple(tuple(x.tolist()) for x in triangles if np.linalg.det(nodes[x]) > 1e-9)
