"""ADCIRC's grid file, fort.14, which SCHISM calls hgrid.gr3."""

import re
from collections.abc import Iterator

import numpy as np

from ...arrays import Indices
from .contents import LINE, Contents, Numbering, by_value, in_space, unread_type
from .numbers import Rows, as_text

#: The types of land boundary: with a given flow, closed, and with a second side.
_FLOWS, _ISLANDS, _WEIRS = (2, 12, 22, 32, 52, 102, 112, 122), (1, 11, 21), (4, 24, 64, 5, 25)


def read_adcirc(data: bytes) -> Contents:
    """Return the contents. Boundaries are open_1, land_1, flow_1 and so on, and all of a kind."""
    body = as_text(data).partition(b"\n")[2]
    # Anything may follow the numbers of a line.
    rows = Rows(re.sub(rb"[!=#:(].*|[ \t,][A-Za-z].*", b"", body))
    cells, nodes = map(int, rows.columns(0, 2, [0])[0])
    if min(cells, nodes) < 0 or len(rows) < 1 + nodes + cells:
        raise ValueError("it has fewer nodes and elements than it announces")
    table = rows.columns(0, 3, slice(1, 1 + nodes))
    contents, places = Contents(in_space(table[:, 1:])), Numbering(table[:, 0])
    contents.remarks.add("the depths at the nodes are not used")
    lines = np.arange(1 + nodes, 1 + nodes + cells)
    for corners, chosen in by_value(rows.columns(1, 1, lines)[:, 0]):
        if corners not in (3, 4):
            raise unread_type(f"with {corners} nodes")
        contents.add(corners, places(rows.columns(2, corners, lines[chosen])))
    counts = dict.fromkeys(("open", "land", "flow"), 0)
    for kind, strings in _boundaries(rows, 1 + nodes + cells):
        counts[kind] += 1
        for string in map(places, strings):
            facets = np.column_stack([string[:-1], string[1:]])
            contents.add(LINE, facets, [f"{kind}_{counts[kind]}", kind])
    return contents


def _boundaries(rows: Rows, line: int) -> Iterator[tuple[str, list[Indices]]]:
    for is_land in False, True:
        if line == len(rows):
            return
        segments, line = int(rows.columns(0, 1, [line])[0, 0]), line + 2
        for _ in range(segments):
            head = rows.columns(0, 1 + (is_land and rows.lengths[line] > 1), [line])[0]
            count, kind = int(head[0]), int(head[-1]) if len(head) > 1 else 0
            if not 0 <= count < len(rows) - line:
                raise ValueError("a boundary has fewer nodes than it announces")
            sides = rows.columns(0, 1 + (kind in _WEIRS), slice(line + 1, line + 1 + count)).T
            if kind in _ISLANDS and sides[0, 0] != sides[0, -1]:
                sides = np.c_[sides, sides[:, :1]]
            yield "flow" if kind in _FLOWS else "land" if is_land else "open", list(sides)
            line += 1 + count
    if line < len(rows) and rows.values[rows.starts[line] :].any():
        raise ValueError("it has more lines than it announces")
