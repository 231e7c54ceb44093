"""The small straight cells between the nodes of an element."""

from itertools import pairwise

import numpy as np

from .elements import Element
from .tabulation import coordinates


def simplices(element: Element) -> tuple[tuple[int, ...], ...]:
    """Return small straight cells that join the nodes and fill the reference cell."""
    nodes = np.array(coordinates(element.nodes))
    if element.dimension == 1:
        return tuple(pairwise(np.argsort(nodes[:, 1]).tolist()))
    from scipy.spatial import Delaunay

    # On an equilateral cell, where the nodes are symmetric. Collinear ones may leave slivers.
    triangles = Delaunay(nodes[:, 1:] @ [[1, 0], [0.5, 0.75**0.5]]).simplices
    return tuple(tuple(x.tolist()) for x in triangles if np.linalg.det(nodes[x]) > 1e-9)
