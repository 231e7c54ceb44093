"""VTK's unstructured grids in XML, with all their pieces."""

import binascii
import lzma
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

from ...checks import CaseError
from ..memory import check_memory
from .contents import Contents, in_space, whole
from .numbers import numbers
from .vtk_cells import add_cells
from .xml import parse_xml


def read_vtu(data: bytes) -> Contents:
    """Return the contents of a .vtu file."""
    file, contents = Vtu(data), Contents(np.empty((0, 3)))
    field_data = file.arrays(file.grid.find("FieldData"))
    for piece in file.pieces():
        part = Contents(file.points(piece))
        if int(piece.attrib["NumberOfCells"]):
            cells = file.arrays(piece.find("Cells"))
            offsets, nodes = np.r_[0, whole(cells["offsets"])], whole(cells["connectivity"])
            if len(cells["types"]) != int(piece.attrib["NumberOfCells"]):
                raise ValueError("the number of its cells is not the one that it announces")
            cell_data = file.arrays(piece.find("CellData"))
            add_cells(part, cells["types"], offsets, nodes, cell_data, field_data)
        contents.extend(part)
    return contents


def piece_files(data: bytes, folder: Path) -> list[Path]:
    """Return the files that a .pvtu file lists."""
    return [folder / piece.attrib["Source"] for piece in parse_xml(data).iter("Piece")]


class Vtu:
    """The arrays of a file, in any of their encodings."""

    def __init__(self, data: bytes) -> None:
        # Raw data are no XML.
        appended = re.search(rb"<AppendedData\b([^>]*)>\s*_", data)
        self._appended = memoryview(data)[appended.end() :] if appended else memoryview(b"")
        self._is_raw = appended is not None and b"raw" in appended[1]
        root = parse_xml(data[: appended.start()] + b"</VTKFile>" if appended else data)
        if (grid := root.find("UnstructuredGrid")) is None:
            if root.tag != "VTKFile":
                raise ValueError("it is no file of VTK")
            raise CaseError(f"it holds {root.get('type')!s:.40}; save it as an unstructured grid")
        self.grid: Element = grid
        self._is_big_endian = root.get("byte_order") == "BigEndian"
        self._header = self._type(root.get("header_type", "UInt32"))
        self._compressor = root.get("compressor")

    def pieces(self) -> Iterator[Element]:
        """Yield the pieces that have points."""
        return (x for x in self.grid.findall("Piece") if int(x.attrib["NumberOfPoints"]))

    def points(self, piece: Element) -> NDArray[np.float64]:
        """Return the points of a piece."""
        [coordinates] = self.arrays(piece.find("Points")).values()
        return in_space(coordinates.reshape(int(piece.attrib["NumberOfPoints"]), -1))

    def arrays(self, parent: Element | None) -> dict[str, NDArray[Any]]:
        """Return the arrays of numbers below an element, flat and by name."""
        found = () if parent is None else parent.findall("DataArray")
        numeric = (x for x in found if x.get("type") not in ("String", "Bit"))
        return {x.get("Name", ""): self._array(x) for x in numeric}

    def _type(self, name: str) -> np.dtype[Any]:
        return np.dtype(name.lower()).newbyteorder(">" if self._is_big_endian else "<")

    def _array(self, element: Element) -> NDArray[Any]:
        kind, form = self._type(element.attrib["type"]), element.get("format", "ascii")
        text = "".join([element.text or "", *(child.tail or "" for child in element)]).encode()
        if form == "ascii":
            return numbers(text) if kind.kind == "f" else whole(numbers(text))
        if form == "appended":
            source = self._appended[int(element.attrib["offset"]) :]
            return np.frombuffer(self._bytes(source, self._is_raw), kind)
        return np.frombuffer(self._bytes(memoryview(b"".join(text.split())), False), kind)

    def _bytes(self, source: memoryview, is_raw: bool) -> bytes:
        def start(data: memoryview, size: int) -> bytes:
            return (
                bytes(data[:size]) if is_raw else binascii.a2b_base64(data[: _coded(size)])[:size]
            )

        width = self._header.itemsize
        first = int(np.frombuffer(start(source, width), self._header)[0])
        length = width * (3 + first if self._compressor else 1)
        header = np.frombuffer(start(source, length), self._header).tolist()
        size = sum(header[3:]) if self._compressor else first
        # In base 64, the header and the data may be padded apart or run on together.
        if is_raw or length % 3 == 0 or source[_coded(length) - 1] == ord("="):
            body = start(source[length if is_raw else _coded(length) :], size)
        else:
            body = start(source, length + size)[length:]
        if len(body) != size:
            raise ValueError("an array ends early")
        if not self._compressor:
            return body
        check_memory(first * header[1], "an array of the file")
        ends = np.cumsum(header[3:]).tolist()
        blocks = (body[end - each : end] for end, each in zip(ends, header[3:], strict=True))
        return b"".join(self._unpacked(block, header[1]) for block in blocks)

    def _unpacked(self, block: bytes, limit: int) -> bytes:
        if self._compressor == "vtkZLibDataCompressor":
            return zlib.decompressobj().decompress(block, limit)
        if self._compressor == "vtkLZMADataCompressor":
            return lzma.LZMADecompressor().decompress(block, limit)
        if self._compressor == "vtkLZ4DataCompressor":
            import lz4.block

            return lz4.block.decompress(block, limit)
        raise CaseError(f"its compressor {self._compressor!s:.40} is none of VTK's own")


def _coded(size: int) -> int:
    """Return the length of so many bytes in base 64."""
    return -(-size // 3) * 4
