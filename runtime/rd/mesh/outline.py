"""The facets that have a cell on one side only, and those of them that lie on each other."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Indices
from .mapping import determinants
from .mesh import Mesh
from .topology import facet_keys, side_vertices, topology

#: Two places are one if they are this near, in units of the facet's length.
NEAR = 1e-4


@dataclass(frozen=True)
class Outline:
    """The boundary of a mesh as it is drawn. Each facet has its cell on its left."""

    mesh: Mesh
    #: The first and the last vertex of each facet, which in 1D are one, and its cell.
    ends: Indices
    cells: Indices

    @cached_property
    def places(self) -> Floats:
        """The positions of the ends."""
        return self.mesh.points[self.ends]

    @cached_property
    def sizes(self) -> Floats:
        """The length of each facet; in 1D, that of its cell."""
        ends = (
            self.places
            if self.mesh.dimension == 2
            else self.mesh.points[self.mesh.cells[self.cells]]
        )
        return np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)

    @cached_property
    def slack(self) -> Floats:
        """How near to each facet a place must be to count as on it. Thin cells allow less."""
        if self.mesh.dimension == 1:
            return NEAR * self.sizes
        heights = determinants(self.mesh.points, self.mesh.cells[self.cells]) / self.sizes
        rounding = 1e-15 * abs(self.places).max(initial=0)
        return np.minimum(NEAR * self.sizes, heights / 100) + rounding

    @cached_property
    def is_named(self) -> NDArray[np.bool_]:
        """Whether each facet is in some boundary."""
        return self.among(
            np.concatenate(
                [np.empty((0, self.mesh.dimension), np.int64), *self.mesh.boundaries.values()]
            )
        )

    def among(self, facets: Indices) -> NDArray[np.bool_]:
        """Return which of its facets are among some others."""
        return np.isin(facet_keys(self.mesh, self.ends), facet_keys(self.mesh, facets))

    def facing(self, chosen: Indices, others: Indices, shift: Floats | float = 0) -> Indices:
        """Return for some facets the one of the others that faces each after a shift, or -1."""
        from scipy.spatial import KDTree

        if not (len(chosen) and len(others)):
            return np.full(len(chosen), -1)
        moved, found = self.places[chosen] + shift, np.full(len(chosen), -1)
        tree = KDTree(self.places[others].mean(axis=1), balanced_tree=False)
        for nearest in tree.query(moved.mean(axis=1), 2)[1].T:
            other = others[nearest % len(others)]
            misses = abs(self.places[other, ::-1] - moved).max(axis=(1, 2))
            fits = (misses <= self.slack[chosen]) & (other != chosen)
            found = np.where(fits & (found < 0), other, found)
        return found

    def images(self, chosen: Indices, facing: Indices) -> Indices:
        """Return for each vertex the lowest one that it becomes if facing facets are joined."""
        return merged(
            len(self.mesh.points), self.ends[chosen].ravel(), self.ends[facing, ::-1].ravel()
        )


def outline(mesh: Mesh) -> Outline:
    """Return the outline of a mesh. Cells that overlap across a facet are refused."""
    sides = np.flatnonzero(topology(mesh, periodic=False).opposite < 0)
    return Outline(mesh, side_vertices(mesh, sides)[:, [0, -1]], sides // mesh._cell.corners)


def merged(count: int, one: Indices, other: Indices) -> Indices:
    """Return for each of so many items the lowest that a chain of pairs leads to."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = coo_array((np.ones(len(one), bool), (one, other)), (count, count))
    _, labels = connected_components(links, directed=False)
    return np.unique(labels, return_index=True)[1][labels]
