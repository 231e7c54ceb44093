"""The sizes and shapes of the cells."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, over_rows
from .cell import INTERVAL, TRIANGLE
from .mapping import determinants, facet_normals, metrics
from .mesh import Mesh
from .topology import Topology


@dataclass(frozen=True)
class Geometry:
    """What the kernels and the step size need of each cell."""

    #: One row per cell, laid out as the kernels' `Geometry`: metric, det and penalties.
    table: Floats
    dimension: int
    #: The length that the CFL number refers to: the least width, or area over longest edge.
    size: float
    #: The jump term's largest eigenvalue, in units of nu * speed / size and up to a factor.
    stiffness: float

    @property
    def metric(self) -> Floats:
        """For each cell, row k is det times the gradient of reference coordinate k."""
        return self.table[:, : self.dimension**2].reshape(-1, self.dimension, self.dimension)

    @property
    def det(self) -> Floats:
        """The determinant of each cell's map from the reference cell."""
        return self.table[:, self.dimension**2]


def geometry(mesh: Mesh, joined: Topology) -> Geometry:
    """Measure the cells."""
    d, points, cells = mesh.dimension, mesh.points, mesh.cells
    table = np.ones((len(cells), d * d + 1 + d + 1))
    det, penalty = table[:, d * d], table[:, d * d + 1 :]
    det[:] = determinants(points, cells)
    across = joined.opposite.reshape(cells.shape)
    metric = metrics(points, cells)
    table[:, : d * d] = metric.reshape(len(cells), -1)
    lengths = over_rows(np.hypot, np.abs(facet_normals(metric)))
    if mesh._cell is INTERVAL:
        penalty[:] = ((det[:, None] + det[across // 2]) / 2) ** 2
        size = det.min()
    elif mesh._cell is TRIANGLE:
        penalty[:] = lengths
        size = (det * TRIANGLE.volume / over_rows(np.maximum, lengths)).min()
    else:
        raise NotImplementedError(f"no size or penalty is defined for a {mesh._cell.name}")
    penalty[across < 0] = 0
    # A facet's size times a normal derivative is like length^2 / det, on either side.
    slopes = lengths**2 / det[:, None]
    rates = over_rows(np.add, penalty * slopes * (slopes + slopes.ravel()[across])) / det
    return Geometry(table, d, float(size), float(size * rates.max()))
