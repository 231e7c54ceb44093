"""The cells of VTK's formats, and the groups that an array of the cells gives their lines."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...arrays import Indices
from .contents import LINE, POINT, QUADRILATERAL, TRIANGLE, Contents, by_value, unread_type, whole

EMPTY, VERTICES, POLYLINE, STRIP, POLYGON, PIXEL, CURVED_POLYGON = 0, 2, 4, 6, 7, 8, 36
#: Plain, quadratic, Lagrange and Bezier cells all list their corners first.
_CORNERS = (
    {1: POINT}
    | dict.fromkeys([3, 21, 35, 68, 75], LINE)
    | dict.fromkeys([5, 22, 34, 69, 76], TRIANGLE)
    | dict.fromkeys([9, 23, 28, 30, 70, 77], QUADRILATERAL)
)
_SOLIDS = {10: "tetra", 11: "voxel", 12: "hexahedron", 13: "wedge", 14: "pyramid", 24: "tetra"}
_TAG_ARRAYS = ("gmsh:physical", "medit:ref", "CellEntityIds", "su2:tag")

Arrays = Mapping[str, NDArray[Any]]


def add_cells(
    contents: Contents,
    types: NDArray[Any],
    offsets: Indices,
    nodes: Indices,
    cell_data: Arrays,
    field_data: Arrays,
) -> None:
    """Add cells, of which number k has the nodes from offset k to offset k + 1."""
    sizes = np.diff(offsets)
    if len(types) != len(sizes) or (sizes < 0).any() or offsets[-1] != len(nodes):
        raise ValueError("its cells, their types and their offsets do not agree")
    tags = tag_array(cell_data, len(types))
    if "vtkGhostType" in cell_data:  # such a cell is in another piece too
        types = np.where(whole(cell_data["vtkGhostType"].ravel()) & 1, EMPTY, types)
    for kind, places in by_value(types):
        for size, inner in by_value(sizes[places]) if kind != EMPTY else ():
            chosen = places[inner]
            corners, block = _plain(kind, nodes[offsets[chosen, None] + np.arange(size)])
            own = None if tags is None else np.repeat(tags[chosen], len(block) // len(chosen))
            contents.add_tagged(corners, block, own, group_names(field_data, corners))


def tag_array(cell_data: Arrays, cells: int) -> Indices | None:
    """Return the array that numbers the groups: one of a known name, or the only whole one."""
    fitting = {name: x.ravel() for name, x in cell_data.items() if x.size == cells}
    integers = [name for name, x in fitting.items() if x.dtype.kind in "iu" and name[:3] != "vtk"]
    known = [name for name in _TAG_ARRAYS if name in fitting] + integers * (len(integers) == 1)
    # Gmsh writes -1 for a cell that is in no group.
    return whole(np.where(fitting[known[0]] == -1, 0, fitting[known[0]])) if known else None


def group_names(field_data: Arrays, corners: int) -> dict[int, str]:
    """Return the names that meshio keeps as a number and a dimension each."""
    pairs = ((name, x.ravel()) for name, x in field_data.items() if x.size == 2)
    return {int(x[0]): name for name, x in pairs if x[1] == corners - 1}


def _plain(kind: int, block: Indices) -> tuple[int, Indices]:
    """Return the number of corners, and cells that start with them."""
    windows = np.lib.stride_tricks.sliding_window_view
    if kind in _CORNERS:
        return _CORNERS[kind], block
    if kind in (VERTICES, POLYLINE, STRIP):
        corners = {VERTICES: POINT, POLYLINE: LINE, STRIP: TRIANGLE}[kind]
        return corners, windows(block, corners, axis=1).reshape(-1, corners)
    if kind in (POLYGON, CURVED_POLYGON):
        return max(TRIANGLE, block.shape[1] // (1 + (kind == CURVED_POLYGON))), block
    if kind == PIXEL:
        return QUADRILATERAL, block[:, [0, 1, 3, 2]]
    raise unread_type(_SOLIDS.get(kind, f"{kind} in VTK's numbering"))
