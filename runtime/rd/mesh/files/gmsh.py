"""Reads Gmsh files through meshio, around its faults.

meshio fails on format 4.1 if some entities are in a physical group and others are not, and it
keeps only one group of each. So it gets the file without its entities, which are read here.
"""

import re
import struct
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import meshio

from ...checks import CaseError

_ENTITIES = re.compile(rb"^\$Entities\r?\n(.*?)\$EndEntities\r?\n", re.DOTALL | re.MULTILINE)


def read_gmsh(data: bytes) -> tuple[meshio.Mesh, dict[int, list[int]] | None]:
    """Return the mesh, and for format 4.1 the physical tags of each curve."""
    header = re.search(rb"\$MeshFormat\s+(\S+) +([01]) +(\d+)", data[:1000])
    if not header:
        raise CaseError("it has no $MeshFormat section; save it from Gmsh in format 4.1 or 2.2")
    binary, curves = header[2] == b"1", None
    if b"$EndElements" not in data:
        raise CaseError("the file is damaged: it ends before its elements do")
    if b"$PartitionedEntities" in data:
        raise CaseError("it is partitioned; save it from Gmsh in one piece")
    if header[1] == b"4.1" and (section := _ENTITIES.search(data)):
        curves = dict(
            _curves(
                _binary_reader(section[1], int(header[3])) if binary else _text_reader(section[1])
            )
        )
        data = data[: section.start()] + data[section.end() :]
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "mesh.msh")
        copy.write_bytes(data[header.start() :])
        return meshio.gmsh.read(copy), curves


#: Takes "size", "int" or "double", and returns the next number of the section.
_Reader = Callable[[str], float]


def _text_reader(section: bytes) -> _Reader:
    words = iter(section.split())
    return lambda kind: float(next(words))


def _binary_reader(section: bytes, size_bytes: int) -> _Reader:
    position = 0

    def read(kind: str) -> float:
        nonlocal position
        code = "=" + {"int": "i", "double": "d", "size": "Q" if size_bytes == 8 else "I"}[kind]
        position += struct.calcsize(code)
        return struct.unpack_from(code, section, position - struct.calcsize(code))[0]

    return read


def _curves(read: _Reader) -> Iterator[tuple[int, list[int]]]:
    def tags() -> list[int]:
        return [abs(int(read("int"))) for _ in range(int(read("size")))]

    counts = [int(read("size")) for _ in range(4)]
    for dimension in 0, 1:
        for _ in range(counts[dimension]):
            tag = int(read("int"))
            for _ in range(6 if dimension else 3):  # a bounding box, or a position
                read("double")
            physical = tags()
            if dimension:
                tags()  # the end points
                yield tag, physical
