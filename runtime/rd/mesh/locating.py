"""In which cell a point lies."""

import numpy as np

from ..arrays import Floats, Indices

#: So far outside a cell, as a share of its size, a point still counts as inside.
_SLACK = 1e-6


def located(vertices: Floats, points: Floats) -> tuple[Indices, Floats]:
    """Return for each point a cell, or -1, and its barycentric coordinates there.

    The cells are given by the positions of their vertices.
    """
    from scipy.spatial import KDTree

    middles, tree = vertices.mean(axis=1), KDTree(points)
    radii = np.linalg.norm(vertices - middles[:, None], axis=2).max(axis=1) * (1 + 10 * _SLACK)
    near = np.flatnonzero(tree.query(middles, distance_upper_bound=radii.max())[0] <= radii)
    lists = tree.query_ball_point(middles[near], radii[near])
    cell = np.repeat(near, [len(x) for x in lists])
    point = np.concatenate([[], *lists]).astype(np.int64)
    sides = (vertices[cell, 1:] - vertices[cell, :1]).transpose(0, 2, 1)
    is_flat = np.linalg.det(sides) == 0
    sides[is_flat] = np.eye(sides.shape[1])
    steps = np.linalg.solve(sides, (points[point] - vertices[cell, 0])[..., None])[..., 0]
    weights = np.column_stack([1 - steps.sum(axis=1), steps])
    depth = np.where(is_flat, -1, weights.min(axis=1))
    order = np.flatnonzero(depth >= -_SLACK)
    order = order[np.argsort(-depth[order], kind="stable")]
    found, first = np.unique(point[order], return_index=True)
    cells, coordinates = np.full(len(points), -1), np.zeros((len(points), vertices.shape[1]))
    cells[found], coordinates[found] = cell[order[first]], weights[order[first]]
    return cells, coordinates
