"""Piecewise linear functions through given values. Outside those, or beside a gap, they are NaN."""

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Indices, place
from ..checks import CaseError
from ..mesh.locating import located

#: The share of its range by which an axis may be passed, for the sake of rounding.
_SLACK = 1e-9


class Interpolant:
    """A function of as many arguments as its `box` has columns."""

    #: The least and the greatest of each argument.
    box: Floats
    #: All that defines it.
    arrays: list[Floats]

    def __call__(self, points: Floats) -> Floats:
        """Return the values at some rows of arguments."""
        raise NotImplementedError

    def covers(self, point: Floats) -> bool:
        """Return whether a NaN there is due to a missing value."""
        return bool(self._inside(point[None])[0])

    def _inside(self, points: Floats) -> NDArray[np.bool_]:
        slack = _SLACK * np.ptp(self.box, axis=0) + 1e-15 * np.abs(self.box).max(axis=0)
        return ((self.box[0] - slack <= points) & (points <= self.box[1] + slack)).all(axis=1)


class Grid(Interpolant):
    """values[i, j, ...] belongs to axes[0][i], axes[1][j], ... A series has one axis.

    The outermost values hold for a further `margin`, as those of a raster do within their cells.
    """

    def __init__(self, axes: list[Floats], values: Floats, margin: float | Floats = 0) -> None:
        self._axes = []
        for k, axis in enumerate(axes):
            if len(axis) < 2:
                raise CaseError("it needs two times or places at least")
            if not (is_known := np.isfinite(axis)).all():
                raise CaseError(f"row {is_known.argmin() + 1} of its numbers has no time or place")
            if axis[0] > axis[-1]:
                axis, values = axis[::-1], np.flip(values, k)
            if (falls := np.flatnonzero(np.diff(axis) < 0)).size:
                first, second = axis[falls[0] : falls[0] + 2]
                raise CaseError(f"its times or places are out of order at {first:g} and {second:g}")
            self._axes.append(np.ascontiguousarray(axis))
        self._values, self.arrays = values, [*self._axes, values]
        self.box = np.array([x[[0, -1]] for x in self._axes]).T + np.outer([-1, 1], margin)

    def __call__(self, points: Floats) -> Floats:
        """Return the values at some rows of arguments."""
        starts, shares = [], []
        for axis, x in zip(self._axes, points.T, strict=True):
            k = np.minimum(np.maximum(axis.searchsorted(x, "right") - 1, 0), len(axis) - 2)
            starts.append(k)
            shares.append((x - axis[k]) / (axis[k + 1] - axis[k]))

        def between(corner: tuple[Indices, ...]) -> Floats:
            if len(corner) == len(starts):
                return self._values[corner]
            k, share = starts[len(corner)], shares[len(corner)]
            low, high = between((*corner, k)), between((*corner, k + 1))
            inner = np.where(share < 1 - _SLACK, low + share * (high - low), high)
            return np.where(share <= _SLACK, low, inner)

        return np.where(self._inside(points), between(()), np.nan)


class OnCells(Interpolant):
    """Values at the corners of intervals or triangles."""

    def __init__(self, vertices: Floats, values: Floats) -> None:
        self._vertices, self._values = self.arrays = [vertices, values]
        self.box = np.array([vertices.min(axis=(0, 1)), vertices.max(axis=(0, 1))])

    def __call__(self, points: Floats) -> Floats:
        """Return the values at some rows of arguments."""
        cells, weights = located(self._vertices, np.nan_to_num(points, nan=1e100))
        terms = np.where(np.abs(weights) > _SLACK, weights * self._values[cells], 0)
        return np.where(cells < 0, np.nan, terms.sum(axis=1))

    def covers(self, point: Floats) -> bool:
        """Return whether a NaN there is due to a missing value."""
        return super().covers(point) and located(self._vertices, point[None])[0][0] >= 0


def through_points(points: Floats, values: Floats) -> Interpolant:
    """Return a grid if the points of a plane fill one, and else their Delaunay triangles."""
    from scipy.spatial import Delaunay, QhullError

    if not np.isfinite(points).all():
        raise CaseError(f"point {np.argmin(np.isfinite(points).all(axis=1)) + 1} lacks x or y")
    (xs, i), (ys, j) = (np.unique(x, return_inverse=True) for x in points.T)
    _, first, same = np.unique(i * len(ys) + j, return_index=True, return_inverse=True)
    if (clashes := np.abs(values - values[first][same]) > 0).any():
        raise CaseError(f"it has two different values at {place(points[clashes][0])}")
    if len(first) == len(xs) * len(ys):
        return Grid([xs, ys], values[first].reshape(len(xs), len(ys)))
    try:
        cells = first[Delaunay(points[first] - points.mean(axis=0)).simplices]
    except QhullError:
        raise CaseError("its points lie on one line") from None
    return OnCells(points[cells], values[cells])
