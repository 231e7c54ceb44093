"""The affine map from the reference cell to each cell of a mesh.

A cell is given by the positions of its vertices. Facet e lies opposite vertex e.
"""

import numpy as np

from ..arrays import Floats, Indices, over_rows


def determinants(points: Floats, cells: Indices) -> Floats:
    """Return the signed length of each interval, or twice the signed area of each triangle."""
    if points.shape[1] == 1:
        return points[cells[:, 1], 0] - points[cells[:, 0], 0]
    (ax, ay), (bx, by) = _spans(points, cells)
    return ax * by - ay * bx


def metrics(points: Floats, cells: Indices) -> Floats:
    """Return for each cell the rows det times the gradient of a reference coordinate."""
    if points.shape[1] == 1:
        return np.ones((len(cells), 1, 1))
    (ax, ay), (bx, by) = _spans(points, cells)
    return np.column_stack([by, -bx, -ay, ax]).reshape(-1, 2, 2)


def _spans(points: Floats, cells: Indices) -> list[Floats]:
    """Return the vectors from vertex 0 to each other one, with a row for each coordinate."""
    return [(points.take(ends, 0) - points.take(cells[:, 0], 0)).T for ends in cells.T[1:]]


def facet_normals(metric: Floats) -> Floats:
    """Return the outward normal of each facet of each cell, times the facet's size."""
    return np.concatenate([over_rows(np.add, metric.mT)[:, None], -metric], axis=1)


def mapped(barycentric: Floats, vertices: Floats) -> Floats:
    """Return where some points of the reference cell, or of its facet, lie in each one."""
    return barycentric @ vertices


def altitudes(vertices: Floats) -> Floats:
    """Return the step from facet 0 along its normal to vertex 0, in barycentric coordinates."""
    if vertices.shape[2] == 1:
        return np.tile([1.0, -1.0], (len(vertices), 1))
    top, start, end = vertices.swapaxes(0, 1)
    apex, along = top - start, end - start
    foot = (apex * along).sum(axis=1) / (along * along).sum(axis=1)
    return np.column_stack([np.ones(len(foot)), foot - 1, -foot])
