"""Gmsh's formats 1, 2 and 4, as text or binary."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ...arrays import Floats, Indices
from ...checks import CaseError
from .contents import (
    LINE,
    POINT,
    QUADRILATERAL,
    TRIANGLE,
    Contents,
    Numbering,
    by_value,
    unread_type,
)
from .numbers import Rows, Stream, as_text, name_of

#: For each shape, the number of nodes of each type of element.
_NODES = {
    POINT: {15: 1},
    LINE: {1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11},
    TRIANGLE: {2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21, 42: 28, 43: 36, 44: 45}
    | {45: 55, 46: 66, 52: 18, 53: 21, 54: 24, 55: 27, 56: 30},
    QUADRILATERAL: {3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36, 39: 12, 40: 16, 41: 20, 47: 49}
    | {48: 64, 49: 81, 50: 100, 51: 121, 57: 24, 58: 28, 59: 32, 60: 36, 61: 40},
}
_SOLIDS = {4: "tetra", 5: "hexahedron", 6: "prism", 7: "pyramid", 11: "tetra", 12: "hexahedron"}
_SECTION = re.compile(rb"^[ \t]*\$(?!End)(\w+)[ \t\r]*\n", re.MULTILINE | re.IGNORECASE)


def read_gmsh(data: bytes) -> Contents:
    """Return the contents of a .msh file."""
    file = _File(data)
    numbers_of_nodes, points = file.nodes()
    contents, places = Contents(points), Numbering(numbers_of_nodes)
    names = file.physical_names()
    (_add_blocks if file.version >= 4 else _add_lines)(file, contents, places, names)
    contents.links = [places(pairs) for pairs in _links(file)]
    lost = [name for name in names[LINE].values() if name not in contents.groups]
    if lost and file.version < 4 and not contents.groups:
        contents.warnings.append(
            f"no line has the name {', '.join(lost):.200}. Format 2.2 loses all names with "
            "Mesh.SaveAll = 1; save without that, or in format 4.1"
        )
    return contents


class _File:
    """The sections of a file, and the types of its numbers."""

    def __init__(self, data: bytes) -> None:
        header = re.search(rb"\$MeshFormat\s+(\S+)\s+1\s+(\d+)[ \r]*\n(.{4})", data, re.DOTALL)
        self.types = None
        if header:
            order = "<" if header[3][0] == 1 else ">"
            size = f"u{int(header[2])}"
            self.types = {"int": order + "i4", "size": order + size, "double": order + "f8"}
        self.sections = _sections(data if header else as_text(data) + b"\n")
        if "meshformat" in self.sections:
            self.version = float(self.sections["meshformat"][0].split()[0])
        elif "nod" in self.sections:
            self.version = 1.0
        else:
            raise CaseError("it has no $MeshFormat section; save it from Gmsh in format 4.1 or 2.2")
        if int(self.version) not in (1, 2, 4):
            raise CaseError(f"it has Gmsh's format {self.version:g}; save it in format 4.1 or 2.2")
        if not self.sections.keys() & {"elements", "elm"}:
            raise ValueError("it ends before its elements")
        #: The type of the numbers of nodes and elements in format 4.
        self.tag = "size" if self.version > 4 else "int"

    def streams(self, *names: str) -> Iterator[Stream]:
        """Yield the sections of these names, and check that each is read to its end."""
        for content in (x for name in names for x in self.sections.get(name, [])):
            stream = Stream(content, self.types)
            yield stream
            stream.finish()

    def counted(self, *names: str) -> Iterator[tuple[int, bytes]]:
        """Yield the count with which sections of formats 1 and 2 start, and their rest."""
        for content in (x for name in names for x in self.sections.get(name, [])):
            count, _, rest = content.lstrip().partition(b"\n")
            yield int(count), rest

    def physical_names(self) -> dict[int, dict[int, str]]:
        """Return the names by the shape of cell, and by number."""
        names: dict[int, dict[int, str]] = defaultdict(dict)
        for _, text in self.counted("physicalnames"):
            for dimension, tag, name in re.findall(rb"(?:(\d+)[ \t]+)?(-?\d+)[ \t]+(\S.*)", text):
                names[int(dimension or 1) + 1][abs(int(tag))] = name_of(name) or tag.decode()
        return names

    def nodes(self) -> tuple[Floats, Floats]:
        """Return the number and the position of each node."""
        blocks = self._node_blocks() if self.version >= 4 else self._node_lines()
        tags, points = zip((np.empty(0), np.empty((0, 3))), *blocks, strict=True)
        return np.concatenate(tags), np.concatenate(points)

    def _node_lines(self) -> Iterator[tuple[Floats, Floats]]:
        for count, rest in self.counted("nodes", "nod"):
            if self.version == 1 and len(rows := Rows(rest)) == count:  # it may have parameters
                yield rows.columns(0, 1)[:, 0], rows.columns(1, 3)
                continue
            stream = Stream(rest, self.types)
            tags, points = stream.records(count, ("int", 1), ("double", 3))
            stream.finish()
            yield tags[:, 0], points
        for count, rest in self.counted("parametricnodes"):
            stream = Stream(rest, self.types)
            for _ in range(count):
                tag, point, entity = stream.records(1, ("int", 1), ("double", 3), ("int", 2))
                stream.take("double", int(entity[0, 0]) % 3)
                yield tag[0], point

    def _node_blocks(self) -> Iterator[tuple[Floats, Floats]]:
        for stream in self.streams("nodes"):
            for dimension, _, is_parametric, count in self.blocks(stream):
                width = 3 + dimension * is_parametric
                if self.version > 4:
                    tags = stream.take("size", count)
                    [points] = stream.records(count, ("double", width))
                else:
                    tags, points = stream.records(count, ("int", 1), ("double", width))
                yield tags.ravel(), points[:, :3]

    def blocks(self, stream: Stream) -> Iterator[tuple[int, int, int, int]]:
        """Yield the dimension, entity, kind and size of each block of a section of format 4."""
        for _ in range(stream.ints("size", 4 if self.version > 4 else 2)[0]):
            first, second, kind = stream.ints("int", 3)
            dimension, entity = (first, second) if self.version > 4 else (second, first)
            yield dimension, entity, kind, stream.ints("size", 1)[0]


def _sections(data: bytes) -> dict[str, list[bytes]]:
    found, position = defaultdict(list), 0
    while start := _SECTION.search(data, position):
        closing = re.compile(rb"\$(?i:End%s)\b" % start[1]).search(data, start.end())
        if not closing:
            raise ValueError(f"it ends inside the section ${start[1].decode()}")
        found[start[1].decode().lower()].append(data[start.end() : closing.start()])
        position = closing.end()
    return found


def _shape(kind: int) -> tuple[int, int]:
    """Return the numbers of corners and of nodes of a type of element."""
    for corners, types in _NODES.items():
        if kind in types:
            return corners, types[kind]
    raise unread_type(_SOLIDS.get(kind, f"{kind} in Gmsh's numbering"))


def _add_lines(
    file: _File, contents: Contents, places: Numbering, names: dict[int, dict[int, str]]
) -> None:
    """Add the elements of formats 1 and 2, each of which has its physical tag."""
    for count, rest in file.counted("elements", "elm"):
        runs = _binary_runs(rest, file.types) if file.types else _text_runs(rest, file.version)
        for kind, tags, nodes in runs:
            corners = _shape(kind)[0]
            contents.add_tagged(corners, places(nodes), abs(tags), names[corners])
            count -= len(nodes)
        if count:
            raise ValueError("the number of its elements is not the one that it announces")


def _text_runs(text: bytes, version: float) -> Iterator[tuple[int, Indices, Floats]]:
    rows = Rows(text)
    for kind, chosen in by_value(rows.columns(1, 1)[:, 0]):
        third, fourth = rows.columns(2, 2, chosen).astype(np.int64).T
        first, tags = (3 + third, fourth * (third > 0)) if version >= 2 else (5, third)
        if (rows.lengths[chosen] != first + _shape(kind)[1]).any():
            raise ValueError("an element has the wrong number of nodes")
        yield kind, tags, rows.columns(first, _shape(kind)[1], chosen)


def _binary_runs(data: bytes, types: dict[str, str]) -> Iterator[tuple[int, Indices, Floats]]:
    """Yield runs of equal blocks at once, since Gmsh makes a block of each element."""
    values = np.frombuffer(data, types["int"], len(data) // 4)
    while len(values):
        kind, count, tags = map(int, values[:3])
        width = 1 + tags + _shape(kind)[1]
        if count < 0 or tags < 0:
            raise ValueError("a block of elements has a negative size")
        size, run = 3 + count * width, 1
        while (
            2 * run * size <= len(values)
            and (values[: 2 * run * size].reshape(-1, size)[:, :3] == values[:3]).all()
        ):
            run *= 2
        rows = values[: run * size].reshape(run, size)[:, 3:].reshape(-1, width)
        yield kind, rows[:, 1] * (tags > 0), rows[:, 1 + tags :]
        values = values[run * size :]


def _add_blocks(
    file: _File, contents: Contents, places: Numbering, names: dict[int, dict[int, str]]
) -> None:
    """Add the elements of format 4, whose physical tags are those of their entity."""
    physical = dict(_entities(file, False)) | dict(_entities(file, True))
    for stream in file.streams("elements"):
        for dimension, entity, kind, count in file.blocks(stream):
            corners, nodes = _shape(kind)
            [rows] = stream.records(count, (file.tag, 1 + nodes))
            tags = physical.get((dimension, entity), [])
            contents.add(
                corners, places(rows[:, 1:]), (names[corners].get(x, str(x)) for x in tags)
            )


def _entities(file: _File, partitioned: bool) -> Iterator[tuple[tuple[int, int], list[int]]]:
    for stream in file.streams("partitionedentities" if partitioned else "entities"):

        def listed(stream: Stream = stream) -> list[int]:
            return stream.ints("int", *stream.ints("size", 1))

        if partitioned:
            stream.take("int", 2 * stream.ints("size", 2)[1])  # the ghosts
        for dimension, count in enumerate(stream.ints("size", 4)):
            for _ in range(count):
                [tag], parent = stream.ints("int", 1), dimension
                if partitioned:
                    parent = stream.ints("int", 2)[0]
                    listed()
                stream.take("double", 6 if dimension or file.version == 4 else 3)
                tags = listed()
                if dimension:
                    listed()  # what bounds it
                # A cut between two partitions inherits the tags of its surface.
                yield (dimension, tag), [abs(x) for x in tags if x and parent == dimension]


def _links(file: _File) -> Iterator[Floats]:
    """Yield the pairs of nodes of each periodic point and curve."""
    for content in file.sections.get("periodic", []):
        if file.version > 4:
            stream = Stream(content, file.types)
        elif file.version == 4 and file.types:
            raise CaseError("it is periodic, in the binary format 4.0; save it in format 4.1")
        else:
            stream = Stream(re.sub(rb"Affine.*", b"", content))
        for _ in range(stream.ints("size", 1)[0]):
            dimension = stream.ints("int", 3)[0]
            stream.take("double", stream.ints("size", 1)[0] if file.version > 4 else 0)
            [pairs] = stream.records(stream.ints("size", 1)[0], ("size", 2))
            if dimension <= 1 and len(pairs):
                yield pairs
