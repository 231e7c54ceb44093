"""A tableau from a file, whose content tells its format."""

import os
import re
import warnings
from pathlib import Path

from ..errors import InputError
from ..schemes.dec import Scheme
from .arranging.building import Reading, built
from .arranging.roles import assemble
from .formats.json_format import from_json
from .formats.text import from_lines, from_text
from .unpacking.binary import binary_arrays, is_binary, members
from .unpacking.decoding import decode, read_bytes
from .unpacking.workbooks import workbook_lines

MAX_BYTES = 64 * 2**20


def read_tableau(path: str | os.PathLike[str], *, tolerance: float | None = None) -> Scheme:
    """Read a tableau. An exact JSON export of a DeC scheme gives that scheme back.

    A warning tells of numbers that were not used, and of a close choice between two readings.

    Args:
        path: The file. Its content tells the format, whatever its name.
        tolerance: As in `tableau`.
    """
    reading = read_file(path, tolerance)
    for note in reading.notes:
        warnings.warn(f"{path}: {note}", stacklevel=2)
    return reading.scheme


def read_file(path: str | os.PathLike[str], tolerance: float | None = None) -> Reading:
    """Return the scheme in a file, with how it was read."""
    try:
        return _read(read_bytes(path, MAX_BYTES), Path(path).suffix.lower(), tolerance)
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None


def _read(data: bytes, suffix: str, tolerance: float | None) -> Reading:
    if data.startswith(b"PK\x03\x04") and "xl/workbook.xml" in members(data):
        return from_lines(workbook_lines(data), tolerance)
    if is_binary(data, suffix):
        return built(assemble(binary_arrays(data)), "", tolerance)
    text = decode(data)
    if re.match(r"\s*\{(?!\s*[{\d-])", text) or (suffix == ".json" and text.strip()):
        return from_json(text, tolerance)
    return from_text(text, tolerance)
