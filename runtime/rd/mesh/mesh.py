"""A mesh of intervals or triangles, checked and put in good order."""

import copy
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Indices, over_rows, place
from ..checks import CaseError
from .cell import CELLS, Cell
from .mapping import determinants
from .memory import check_memory

MAX_CELLS = 20_000_000
#: The least that it takes to build a mesh, and to find how its cells are joined.
_BYTES_PER_CELL = 150


class Mesh:
    """Intervals or triangles. The cells are reordered for locality, and oriented alike.

    Args:
        points: One row of coordinates per vertex; in one dimension, a plain list will do.
        cells: The vertices of each cell, counted from 0.
        boundaries: For each name, the vertices of its facets: pairs, or in 1D single ones.
        periodic: For each vertex, the one that it is identified with, or itself.
    """

    def __init__(
        self,
        points: ArrayLike,
        cells: ArrayLike,
        boundaries: Mapping[str, ArrayLike] | None = None,
        periodic: ArrayLike | None = None,
    ) -> None:
        self.points: Floats = np.array(points, float).reshape(len(np.atleast_1d(points)), -1)
        if self.dimension not in CELLS:
            raise CaseError(f"points must have one or two coordinates, not {self.dimension}")
        corners = self._vertices("cells", cells, self._cell.corners)
        check_size(len(corners))
        if not np.isfinite(self.points).all():
            raise CaseError("the mesh has a coordinate that is not finite")
        self.cells = _in_locality_order(self.points, _oriented(self.points, corners))
        self.boundaries = {
            str(name): self._vertices(f"boundary {name!r}", facets, self.dimension)
            for name, facets in (boundaries or {}).items()
        }
        self.periodic = (
            None if periodic is None else self._vertices("periodic", periodic, 1).ravel()
        )
        if self.periodic is not None and len(self.periodic) != len(self.points):
            raise CaseError("periodic must have one entry for each point")
        #: The [mesh] table that gives this mesh, if there is one.
        self._table: dict[str, Any] | None = None
        #: What a user should know of how its file was read.
        self._remarks: list[str] = []
        #: The boundaries of its file that have cells on both sides.
        self._slits: list[str] = []

    def __repr__(self) -> str:
        return f"<Mesh of {len(self.cells)} {self._cell.name}s>"

    @property
    def dimension(self) -> int:
        """1 or 2."""
        return self.points.shape[1]

    @property
    def _cell(self) -> Cell:
        return CELLS[self.dimension]

    def _piece(self, chosen: Indices) -> "Mesh":
        """Return some of the cells as they are drawn, in their order and without names."""
        piece = copy.copy(self)
        vertices, cells = np.unique(self.cells[chosen], return_inverse=True)
        piece.points, piece.cells = self.points[vertices], cells.reshape(len(chosen), -1)
        piece.boundaries, piece.periodic, piece._table = {}, None, None
        return piece

    def _vertices(self, name: str, given: ArrayLike, width: int) -> Indices:
        array = np.asarray(given)
        array = array[:, None] if array.ndim == 1 and width == 1 else array
        if (
            array.ndim != 2
            or array.shape[1] != width
            or array.dtype.kind not in "iu"
            or not array.size
        ):
            raise CaseError(f"{name} must be rows of {width} whole numbers")
        if array.min() < 0 or array.max() >= len(self.points):
            raise CaseError(f"{name} refer to a point that does not exist")
        return array.astype(np.int64)


def check_size(cells: float) -> None:
    """Refuse a mesh that is past the limit, or past the memory."""
    if cells > MAX_CELLS:
        raise CaseError(f"the mesh has {cells:,} cells; the limit is {MAX_CELLS:,}")
    check_memory(cells * _BYTES_PER_CELL, f"a mesh of {cells:,.0f} cells")


def _oriented(points: Floats, cells: Indices) -> Indices:
    sizes = determinants(points, cells)
    extents = over_rows(
        np.maximum, np.abs(points.take(cells[:, 1], 0) - points.take(cells[:, 0], 0))
    )
    flat = np.flatnonzero(np.abs(sizes) <= 1e-12 * extents ** points.shape[1])
    if len(flat):
        where = place(points[cells[flat[0]]].mean(axis=0))
        raise CaseError(f"{len(flat)} cells have no size, the first of them at {where}")
    cells[sizes < 0] = cells[sizes < 0, ::-1]
    return cells


def _in_locality_order(points: Floats, cells: Indices) -> Indices:
    """Sort the cells along Morton's curve, so that neighbours are close in memory too."""
    centres = sum(points.take(column, 0) for column in cells.T) / cells.shape[1]
    centres = np.asarray(centres) - [x.min() for x in np.transpose(centres)]
    if points.shape[1] == 1:
        return cells[np.argsort(centres[:, 0])]
    grid = (centres / (centres.max() or 1) * (2**31 - 1)).astype(np.int64)
    for shift in 16, 8, 4, 2, 1:
        # Spreads the bits apart: the mask has `shift` ones, `shift` zeros, and so on.
        grid = (grid | grid << shift) & (2**64 - 1) // (2**shift + 1)
    return cells.take(np.argsort(grid[:, 0] | grid[:, 1] << 1, kind="stable"), 0)
