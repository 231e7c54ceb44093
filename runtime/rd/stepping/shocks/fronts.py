"""Keeps a discontinuity straight, and at its speed, where it runs along an outflow."""

import numpy as np

from ...arrays import Floats
from ...space.operators import Operators

#: Where the mean of a node's unit normals is shorter than this, it is a corner, and has no normal.
_STRAIGHT = 0.95


class Fronts:
    """The nodes on the outflows of a mesh of triangles."""

    def __init__(self, operators: Operators) -> None:
        self.operators, facets, size = operators, operators.facets, len(operators.positions)
        is_outflow = operators.boundary.kinds == "outflow"
        normals, sums = facets.normals[is_outflow], np.zeros((size, 3))
        normals = normals / np.linalg.norm(normals, axis=1, keepdims=True)
        on_facet = facets.unknowns[is_outflow][:, operators.reference.along_facet]
        np.add.at(sums, on_facet, np.pad(normals, [(0, 0), (0, 1)], constant_values=1)[:, None])
        lengths = np.linalg.norm(operators.halo.add(sums)[:, :2], axis=1)
        lengths[lengths <= _STRAIGHT * sums[:, 2]] = np.inf
        self._nodes = np.flatnonzero(sums[:, 2])
        self._normals = sums[self._nodes, :2] / lengths[self._nodes, None]
        self._table = np.zeros((size, operators.reference.components + 2))

    def straighten(self, U: Floats, dt: float, increment: Floats) -> None:
        """Change the increment of a step from U at those nodes."""
        kernels, nodes, table = self.operators.kernels, self._nodes, self._table
        table[nodes] = 0  # no other row is read
        kernels.tangential_residuals(U, table)
        self.operators.halo.add(table)
        if len(nodes):
            rows = increment[nodes]
            kernels.straighten_fronts(U[nodes], self._normals, table[nodes], dt, rows)
            increment[nodes] = rows
