"""VTK's legacy format, versions 2 to 5, as text or binary."""

import re
from typing import Any
from urllib.parse import unquote

import numpy as np
from numpy.typing import NDArray

from ...arrays import Indices
from ...checks import CaseError
from ..mesh import check_size
from .contents import Contents, in_space, unread_type, whole
from .numbers import as_text, numbers
from .vtk_cells import POLYGON, POLYLINE, STRIP, VERTICES, add_cells

_TYPES = {"float": "f4", "double": "f8", "char": "i1", "short": "i2", "int": "i4", "long": "i8"}
_TYPES |= {"idtype": "i4", "signed_char": "i1"}
#: The lists of polygonal data, in the order in which their cells are numbered.
_LISTS = {"VERTICES": VERTICES, "LINES": POLYLINE, "POLYGONS": POLYGON, "TRIANGLE_STRIPS": STRIP}
_COMPONENTS = {"VECTORS": 3, "NORMALS": 3, "TENSORS": 9, "TENSORS6": 6, "GLOBAL_IDS": 1}
_COMPONENTS |= {"PEDIGREE_IDS": 1}
_WORD = re.compile(rb"(?<![\w.+-])(?!nan\b|inf\b)[A-Za-z_]", re.IGNORECASE)


def read_legacy_vtk(data: bytes) -> Contents:
    """Return the contents of a .vtk file."""
    file = _File(data)
    if "DIMENSIONS" in file.found:
        return _structured(file.found)
    contents = Contents(in_space(file.found["POINTS"].reshape(-1, 3)))
    keys = [key for key in ("CELLS", *_LISTS) if key in file.lists]
    sizes = [np.diff(file.lists[key][0]) for key in keys]
    types = [
        np.full(len(size), _LISTS[key]) if key in _LISTS else file.found["CELL_TYPES"]
        for key, size in zip(keys, sizes, strict=True)
    ]
    if keys:
        offsets = np.r_[0, np.cumsum(np.concatenate(sizes))]
        nodes = np.concatenate([file.lists[key][1] for key in keys])
        arrays = file.data["CELL_DATA"], file.data["DATASET"]
        add_cells(contents, np.concatenate(types), offsets, nodes, *arrays)
    return contents


class _File:
    """Reads the keywords of a file in turn, each with its numbers."""

    def __init__(self, data: bytes) -> None:
        self._is_binary = bool(re.match(rb"(?:.*\n){2}\s*BINARY", data[:600], re.IGNORECASE))
        self._data = data if self._is_binary else as_text(data).lstrip() + b"\n"
        header = re.match(rb"# *vtk.*\n.*\n\s*(?:ASCII|BINARY)", self._data, re.IGNORECASE)
        if not header:
            raise ValueError("it lacks the header of a legacy VTK file")
        self._position = header.end()
        self.found: dict[str, NDArray[Any]] = {}
        #: The offsets and the nodes of each list of cells.
        self.lists: dict[str, tuple[Indices, Indices]] = {}
        self.data: dict[str, dict[str, NDArray[Any]]] = {"CELL_DATA": {}, "DATASET": {}}
        self._owner, self._count = "DATASET", 0
        while words := self._line():
            self._read(words[0].upper(), words[1:])

    def _line(self) -> list[str]:
        """Return the words of the next line that is no metadata."""
        pattern = rb"(?:\s*METADATA\b.*\n(?:.*\S.*\n)*)?\s*(.*)\n?"
        line = re.compile(pattern).match(self._data, self._position)
        assert line
        self._position = line.end()
        return line[1].decode(errors="replace").split()

    def _is_next(self, keyword: bytes) -> bool:
        return bool(re.compile(rb"\s*(?i:%s)\b" % keyword).match(self._data, self._position))

    def _array(self, count: int, name: str) -> NDArray[Any]:
        bare = name.lower().removeprefix("vtk").removeprefix("unsigned_")
        kind = np.dtype(_TYPES.get(bare) or bare.removeprefix("type")).newbyteorder(">")
        start = self._position
        if self._is_binary:
            self._position += count * kind.itemsize
            return np.frombuffer(self._data, kind, max(count, 0), start)
        following = _WORD.search(self._data, start)
        self._position = following.start() if following else len(self._data)
        values = numbers(self._data[start : self._position])
        if len(values) != count:
            raise ValueError(f"an array has {len(values)} numbers, and announces {count}")
        return values if kind.kind == "f" else whole(values)

    def _read(self, key: str, words: list[str]) -> None:
        arrays = self.data.setdefault(self._owner, {})
        if key in ("POINTS", "X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES"):
            self.found[key] = self._array(int(words[0]) * (3 if key == "POINTS" else 1), words[1])
        elif key in ("DIMENSIONS", "ORIGIN", "SPACING", "ASPECT_RATIO"):
            self.found[key.replace("ASPECT_RATIO", "SPACING")] = np.array(words, float)
        elif key == "CELLS" or key in _LISTS:
            self.lists[key] = self._cells(int(words[0]), int(words[1]))
        elif key == "CELL_TYPES":
            self.found[key] = self._array(int(words[0]), "int")
        elif key in ("CELL_DATA", "POINT_DATA"):
            self._owner, self._count = key, int(words[0])
        elif key == "FIELD":
            for name, *shape in (self._line() for _ in range(int(words[1]))):
                if shape and shape[2].lower() == "string":
                    self._skip_strings(int(shape[0]) * int(shape[1]))
                elif shape:
                    arrays[unquote(name)] = self._array(int(shape[0]) * int(shape[1]), shape[2])
        elif key == "SCALARS" or key in _COMPONENTS:
            if self._is_next(b"LOOKUP_TABLE") and key == "SCALARS":
                self._line()
            width = int(words[2]) if words[2:] else _COMPONENTS.get(key, 1)
            arrays[unquote(words[0])] = self._array(self._count * width, words[1])
        elif key == "TEXTURE_COORDINATES":
            self._array(self._count * int(words[1]), words[2])
        elif key in ("LOOKUP_TABLE", "COLOR_SCALARS"):
            count = int(words[1]) * (4 if key == "LOOKUP_TABLE" else self._count)
            self._array(count, "char" if self._is_binary else "float")
        elif key != "DATASET":
            raise CaseError(f"it has the keyword {key:.40}, which is not read")

    def _skip_strings(self, count: int) -> None:
        for _ in range(count):
            if self._is_binary:  # the first two bits tell how many bytes the length takes
                width = 8 >> (self._data[self._position] >> 6)
                length = int.from_bytes(self._data[self._position : self._position + width])
                self._position += width + length % 2 ** (8 * width - 2)
            else:
                self._position = self._data.index(b"\n", self._position) + 1

    def _cells(self, count: int, size: int) -> tuple[Indices, Indices]:
        if self._is_next(b"OFFSETS"):
            offsets = whole(self._array(count, self._line()[1]))
            return offsets if count else np.zeros(1, np.int64), whole(
                self._array(size, self._line()[1])
            )
        # Before version 5, each cell starts with its number of nodes.
        values, starts = whole(self._array(size, "int")), [0]
        listed = values.tolist()
        for _ in range(count):
            starts.append(starts[-1] + 1 + max(listed[starts[-1]], 0))
        return np.array(starts) - np.arange(count + 1), np.delete(values, starts[:-1])


def _structured(found: dict[str, NDArray[Any]]) -> Contents:
    shape = whole(found["DIMENSIONS"]).tolist()
    if min(shape) > 1:
        raise unread_type("hexahedron")
    check_size(np.prod(shape, dtype=float))
    if "POINTS" in found:
        points = found["POINTS"].reshape(-1, 3)
    else:
        origin, spacing = found.get("ORIGIN", np.zeros(3)), found.get("SPACING", np.ones(3))
        axes = [
            found.get(f"{letter}_COORDINATES", origin[k] + spacing[k] * np.arange(shape[k]))
            for k, letter in enumerate("XYZ")
        ]
        points = np.stack(np.meshgrid(*axes[::-1], indexing="ij")[::-1], axis=-1).reshape(-1, 3)
    contents, index = (
        Contents(in_space(points)),
        np.arange(len(points)).reshape(shape[::-1]).squeeze(),
    )
    corners = (
        [index[:-1], index[1:]]
        if index.ndim == 1
        else [index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]]
    )
    contents.add(len(corners), np.stack(corners, axis=-1).reshape(-1, len(corners)))
    return contents
