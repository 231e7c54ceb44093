"""XDMF, with its numbers in the file, in HDF5 or in a raw file. A series gives its first mesh."""

from collections.abc import Iterator
from math import prod
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

from ...arrays import Indices
from ...checks import CaseError
from ..memory import check_memory
from .contents import Contents, in_space, unread_type, whole
from .numbers import numbers
from .vtk_cells import POLYGON, POLYLINE, VERTICES, add_cells
from .xml import parse_xml

#: For each type, its number in a mixed topology, that of VTK, and its nodes if they are fixed.
_TYPES = {
    "polyvertex": (1, VERTICES, 0),
    "polyline": (2, POLYLINE, 0),
    "polygon": (3, POLYGON, 0),
    "triangle": (4, 5, 3),
    "quadrilateral": (5, 9, 4),
    "edge_3": (34, 21, 3),
    "quadrilateral_9": (35, 28, 9),
    "triangle_6": (36, 22, 6),
    "quadrilateral_8": (37, 23, 8),
}
_SHORT = {"tri_6": "triangle_6", "quad_8": "quadrilateral_8", "quad_9": "quadrilateral_9"}


def read_xdmf(data: bytes, folder: Path) -> Contents:
    """Return the contents of all grids. One without points of its own has the last one's."""
    root, contents = parse_xml(data), Contents(np.empty((0, 3)))
    file = _File(root, folder)
    pieces: list[Contents] = []
    for grid in _grids(root.find("Domain")):
        geometry, topology = grid.find("Geometry"), grid.find("Topology")
        if geometry is not None and not geometry.get("Reference"):
            points = file.points(geometry)
            if not (pieces and np.array_equal(points, pieces[-1].points)):
                pieces.append(Contents(points))
        if topology is not None and not topology.get("Reference"):
            attributes = (x for x in grid.findall("Attribute") if x.get("Center") == "Cell")
            cell_data = {x.get("Name", ""): file.array(x) for x in attributes}
            add_cells(pieces[-1], *file.cells(topology), cell_data, {})
    for piece in pieces:
        contents.extend(piece)
    return contents


def _grids(parent: Element | None) -> Iterator[Element]:
    grids = [] if parent is None else parent.findall("Grid")
    is_series = parent is not None and parent.get("CollectionType") == "Temporal"
    for grid in grids[:1] if is_series else grids:
        yield from _grids(grid) if grid.find("Grid") is not None else [grid]


class _File:
    def __init__(self, root: Element, folder: Path) -> None:
        self._root, self._folder = root, folder

    def points(self, geometry: Element) -> NDArray[np.float64]:
        kind = geometry.get("GeometryType", geometry.get("Type", "XYZ")).upper()
        if kind in ("X_Y", "X_Y_Z"):
            return in_space(
                np.column_stack([self._item(x).ravel() for x in geometry.findall("DataItem")])
            )
        if kind not in ("X", "XY", "XYZ"):
            raise CaseError(
                f"its geometry has the type {kind:.40}; save it as an unstructured grid"
            )
        return in_space(self.array(geometry).reshape(-1, len(kind)))

    def cells(self, topology: Element) -> tuple[Indices, Indices, Indices]:
        """Return the types, offsets and nodes as VTK has them."""
        name = topology.get("TopologyType", topology.get("Type", "")).lower()
        name = _SHORT.get(name, name)
        if name != "mixed" and name not in _TYPES:
            raise unread_type(name[:40])
        nodes = whole(self.array(topology))
        first = int(topology.get("BaseOffset", 0))
        if name == "mixed":
            types, offsets, nodes = _mixed(nodes.ravel().tolist())
            return types, offsets, nodes - first
        _, kind, size = _TYPES[name]
        size = size or int(topology.get("NodesPerElement") or nodes.shape[-1])
        offsets = np.arange(0, nodes.size + 1, size)
        return np.full(len(offsets) - 1, kind), offsets, nodes.ravel() - first

    def array(self, parent: Element) -> NDArray[Any]:
        """Return the numbers of an element."""
        return self._item(parent.findall("DataItem")[0])

    def _item(self, item: Element) -> NDArray[Any]:
        if reference := item.get("Reference"):
            path = (item.text or "").strip() if reference == "XML" else reference
            item = self._root.findall("." + path.removeprefix("/Xdmf"))[0]
        if (sort := item.get("ItemType", "Uniform")) != "Uniform":
            raise CaseError(f"it has data of the type {sort:.40}, which are not read")
        shape, text = [int(x) for x in item.attrib["Dimensions"].split()], (item.text or "").strip()
        check_memory(8 * prod(shape), "an array of the file")
        kind = item.get("NumberType", item.get("DataType", "Float")).lower()
        form = item.get("Format", "XML").upper()
        if form == "XML":
            values = numbers(text.encode())
            return (values if kind == "float" else whole(values)).reshape(shape)
        name, _, dataset = text.rpartition(":") if form == "HDF" else (text, "", "")
        # meshio gives the path from where it was run.
        name = name if (self._folder / name).is_file() else Path(name).name
        if not (self._folder / name).is_file():
            raise CaseError(f"its numbers are in {name:.200}, which is missing")
        if form == "HDF":
            import h5py

            with h5py.File(self._folder / name) as file:
                check_memory(file[dataset].nbytes, "an array of the file")
                return np.asarray(file[dataset]).reshape(shape)
        order = {"Big": ">", "Little": "<"}.get(item.get("Endian", ""), "=")
        letter, width = (
            {"c": "i"}.get(kind[0], kind[0]),
            1 if "char" in kind else item.get("Precision", 4),
        )
        offset = int(item.get("Seek", 0))
        return np.fromfile(
            self._folder / name, f"{order}{letter}{width}", prod(shape), offset=offset
        ).reshape(shape)


def _mixed(values: list[int]) -> tuple[Indices, Indices, Indices]:
    known = {code: (kind, size) for code, kind, size in _TYPES.values()}
    types, offsets, nodes, k = [], [0], [], 0
    while k < len(values):
        if values[k] not in known:
            raise unread_type(f"{values[k]} in XDMF's numbering")
        kind, size = known[values[k]]
        k, size = (k + 1, size) if size else (k + 2, max(values[k + 1], 0))
        types.append(kind)
        offsets.append(offsets[-1] + size)
        nodes += values[k : k + size]
        k += size
    return np.array(types), np.array(offsets), np.array(nodes)
