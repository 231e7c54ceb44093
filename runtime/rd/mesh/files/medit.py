"""Medit's format, as text (.mesh) or binary (.meshb)."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .contents import LINE, POINT, QUADRILATERAL, TRIANGLE, Contents, in_space, unread_type, whole
from .numbers import Stream, as_text

#: The corners and the nodes of each kind of cell.
_CELLS = {"edges": (LINE, 2), "triangles": (TRIANGLE, 3), "quadrilaterals": (QUADRILATERAL, 4)}
_CELLS |= {f"edgesp{p}": (LINE, p + 1) for p in range(1, 5)}
_CELLS |= {f"trianglesp{p}": (TRIANGLE, (p + 1) * (p + 2) // 2) for p in range(1, 5)}
_CELLS |= {f"quadrilateralsq{p}": (QUADRILATERAL, (p + 1) ** 2) for p in range(1, 5)}
_OTHER_CELLS = re.compile(
    r"(?:tetrahedra|hexa[h]?edra|prisms|pyramids|polygons|polyhedra)(?:[pq]\d)?"
)
_CODES = {3: "dimension", 4: "vertices", 5: "edges", 6: "triangles", 7: "quadrilaterals"}
_CODES |= {8: "tetrahedra", 9: "prisms", 10: "hexahedra", 24: "trianglesp2", 25: "edgesp2"}
_CODES |= {27: "quadrilateralsq2", 30: "tetrahedrap2", 33: "hexahedraq2", 49: "pyramids"}
_CODES |= {88: "quadrilateralsq3", 89: "quadrilateralsq4", 90: "trianglesp3", 91: "trianglesp4"}
_CODES |= {92: "edgesp3", 93: "edgesp4"}
_KEYWORD = re.compile(rb"\s(?!nan\b|inf\b)([A-Za-z]\w*)", re.IGNORECASE)


def read_medit(data: bytes) -> Contents:
    """Return the contents of a file. Text is read in double precision, whatever its version."""
    is_binary = data[:4] in (b"\1\0\0\0", b"\0\0\0\1")
    contents, dimension, tags = Contents(np.empty((0, 3))), 3, np.empty(0, np.int64)
    for keyword, stream in _binary_sections(data) if is_binary else _text_sections(data):
        if keyword == "dimension":
            [dimension] = stream.ints("word", 1)
            continue
        [count] = stream.ints("int", 1)
        if keyword == "vertices":
            points, tags = _tagged(stream, count, "real", dimension)
            contents.points = in_space(points)
        elif keyword in _CELLS:
            corners, size = _CELLS[keyword]
            # Gmsh writes its curved quadrilaterals under the keyword of the plain ones.
            size = next((n for n in (8, 9) if stream.left == count * (n + 1) and size == 4), size)
            nodes, references = _tagged(stream, count, "int", size)
            contents.add_tagged(corners, whole(nodes) - 1, references, {})
        elif count:
            raise unread_type(keyword)
    if all(block.shape[1] == LINE for block in contents.cells):
        contents.add_tagged(POINT, np.arange(len(tags))[:, None], tags, {})
    return contents


def _tagged(stream: Stream, count: int, kind: str, width: int) -> tuple[NDArray[Any], NDArray[Any]]:
    values, tags = stream.records(count, (kind, width), ("int", 1))
    stream.finish()
    return values, whole(tags[:, 0])


def _matters(keyword: str) -> bool:
    return keyword in ("dimension", "vertices", *_CELLS) or bool(_OTHER_CELLS.fullmatch(keyword))


def _text_sections(data: bytes) -> Iterator[tuple[str, Stream]]:
    _, *parts = _KEYWORD.split(b"\n" + re.sub(rb'#.*|"[^"]*"', b"", as_text(data)))
    if not {b"meshversionformatted", b"vertices"} & {x.lower() for x in parts[::2]}:
        raise ValueError("it has neither MeshVersionFormatted nor Vertices")
    for word, text in zip(parts[::2], parts[1::2], strict=True):
        if _matters(keyword := word.decode().lower()):
            yield keyword, Stream(text)


def _binary_sections(data: bytes) -> Iterator[tuple[str, Stream]]:
    order = "<" if data[0] else ">"
    version = int(np.frombuffer(data, order + "i4", 1, 4)[0])
    types = {
        "word": "i4",
        "int": "i8" if version > 3 else "i4",
        "real": "f8" if version > 1 else "f4",
    }
    types = {name: order + kind for name, kind in types.items()}
    head = np.dtype([("code", order + "i4"), ("next", order + ("i8" if version > 2 else "i4"))])
    position = 8
    while position + head.itemsize <= len(data):
        code, following = np.frombuffer(data, head, 1, position)[0].item()
        if following and not position < following <= len(data):
            raise ValueError("it ends inside a section")
        if code in _CODES:
            yield _CODES[code], Stream(data[position + head.itemsize : following or None], types)
        position = following or len(data)
