"""SU2's native format, with the names of its markers."""

import re

import numpy as np

from ...checks import CaseError
from .contents import (
    LINE,
    QUADRILATERAL,
    TRIANGLE,
    Contents,
    by_value,
    in_space,
    unread_type,
    whole,
)
from .numbers import Rows, as_text, name_of

_CORNERS = {3: LINE, 5: TRIANGLE, 9: QUADRILATERAL}


def read_su2(data: bytes) -> Contents:
    """Return the contents of a .su2 file."""
    text = b"\n" + re.sub(rb"%.*", b"", as_text(data))
    _, *parts = re.split(rb"\n[ \t]*([A-Za-z]\w*)[ \t]*=(.*)", text)
    contents, marker, seen = Contents(np.empty((0, 3))), None, set()
    for word, value, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        key = word.decode().upper()
        if key in ("NPOIN", "NELEM") and key in seen:
            raise CaseError(
                "it has several zones; save the one that is wanted in a file of its own"
            )
        seen.add(key)
        if key == "NDIME" and int(value) != 2:
            raise CaseError(f"it has {int(value)} dimensions; only 2D meshes are read")
        if key == "MARKER_TAG":
            marker = name_of(value)
        elif key == "NPOIN":
            contents.points = in_space(_rows(value, body).columns(0, 2))
        elif key == "NELEM" or (key == "MARKER_ELEMS" and marker):
            if marker == "SEND_RECEIVE":
                raise CaseError("it has the halo cells of an old periodic or partitioned mesh")
            rows = _rows(value, body)
            for kind, chosen in by_value(rows.columns(0, 1)[:, 0]):
                if kind not in _CORNERS:
                    raise unread_type(f"{kind} in SU2's numbering")
                nodes = whole(rows.columns(1, _CORNERS[kind], chosen))
                contents.add(_CORNERS[kind], nodes, [marker] if marker and key != "NELEM" else [])
        elif key == "NMARK":
            markers = int(value)
        elif key.startswith("FFD"):
            break  # boxes for the design of shapes
    if "NMARK" not in seen or text.upper().count(b"MARKER_ELEMS") != markers:
        raise ValueError("it does not have the markers that NMARK should announce")
    return contents


def _rows(count: bytes, body: bytes) -> Rows:
    rows = Rows(body)
    if len(rows) != int(count.split()[0]):
        raise ValueError(f"a list has {len(rows)} lines, and announces {int(count.split()[0])}")
    return rows
