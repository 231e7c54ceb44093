"""The boundary, cut into each node's share of each facet between two nodes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Indices
from ..space.operators import Operators
from .dual import directions, gradients, lengths, sums


@dataclass(frozen=True)
class Facets:
    """The facets of the subcells. Each array has a row for each, and most a column per node."""

    nodes: Indices
    places: Floats
    #: A node's share of the outward normal, times the size.
    normals: Floats
    #: The number of the boundary condition, and the name of its template.
    conditions: Indices
    kinds: NDArray[np.str_]

    def __getitem__(self, chosen: NDArray[np.bool_]) -> "Facets":
        return Facets(*(x[chosen] for x in vars(self).values()))

    @property
    def offsets(self) -> Floats:
        """From each node to where the flux of its share is taken, so that a linear one is exact."""
        corners = self.nodes.shape[1]
        total = self.places.sum(axis=1, keepdims=True) - corners * self.places
        return total / (2 * (corners + 1))

    def at_nodes(self, values: Floats, count: int) -> Floats:
        """Return for each node the sum of its shares' values."""
        return sums(self.nodes.ravel(), values.reshape(-1, *values.shape[2:]), count)


def boundary_facets(operators: Operators) -> Facets:
    """Return those of this rank."""
    reference, whole, d = operators.reference, operators.facets, operators.positions.shape[1]
    is_outer = reference.nodes[reference.simplices, 0] == 0
    touching = is_outer.sum(axis=1) == d
    pieces = reference.simplices[touching][is_outer[touching]].reshape(-1, d)
    sizes, _ = gradients(reference.nodes[pieces])
    normals = (sizes / sizes.sum() / d)[:, None] * whole.normals[:, None]
    return Facets(
        whole.unknowns[:, pieces].reshape(-1, d),
        (reference.nodes[pieces] @ whole.corners[:, None]).reshape(-1, d, d),
        normals.reshape(-1, 1, d).repeat(d, axis=1),
        operators.part.conditions.repeat(len(pieces)),
        operators.boundary.kinds.repeat(len(pieces)),
    )


def with_round_corners(facets: Facets, operators: Operators) -> Floats:
    """Return the normals. Where walls meet in a convex corner, each is a share of their sum.

    A mirror for each of its facets would stop the flow there, and make it separate.
    """
    is_wall = (facets.kinds == "wall")[:, None, None]
    sizes = lengths(facets.normals)[..., None]
    parts = np.concatenate([facets.normals, directions(facets.offsets), sizes], axis=2) * is_wall
    totals = operators.halo.add(facets.at_nodes(parts, len(operators.positions)))[facets.nodes]
    normal, along, size = np.split(totals, [facets.nodes.shape[1], -1], axis=2)
    is_convex = is_wall & ((normal * along).sum(axis=2, keepdims=True) > 0)
    return np.where(is_convex, normal * sizes / np.maximum(size, 1e-300), facets.normals)
