"""The 2DM format of SMS, with its node strings as boundaries."""

import re
from collections.abc import Iterator

import numpy as np

from .contents import LINE, Contents, Numbering, in_space, unread_type
from .numbers import Rows, as_text, name_of

#: The number of nodes of each card, and which of them are corners. They go round the cell.
_CARDS = {
    b"E2L": (2, [0, 1]),
    b"E3L": (3, [0, 2]),
    b"E3T": (3, [0, 1, 2]),
    b"E6T": (6, [0, 2, 4, 1, 3, 5]),
    b"E4Q": (4, [0, 1, 2, 3]),
    b"E8Q": (8, [0, 2, 4, 6, 1, 3, 5, 7]),
    b"E9Q": (9, [0, 2, 4, 6, 1, 3, 5, 7]),
}
_CORNERS = {ord("L"): 2, ord("T"): 3, ord("Q"): 4}


def read_2dm(data: bytes) -> Contents:
    """Return the contents. A node string has its name, or its number, or its place in the file."""
    text = b"\n" + re.sub(rb"#.*", b"", as_text(data))

    def lines(card: bytes) -> list[bytes]:
        return re.findall(rb"\n[ \t]*(?i:%s)[ \t](.*)" % card, text)

    table = Rows(b"\n".join(lines(b"ND"))).columns(0, 3)
    contents, places = Contents(in_space(table[:, 1:])), Numbering(table[:, 0])
    contents.remarks.add("the heights of the nodes are not used")
    for card in sorted({x.upper() for x in re.findall(rb"\n[ \t]*([Ee]\d+[A-Za-z])[ \t]", text)}):
        if card not in _CARDS:
            raise unread_type(card.decode())
        size, order = _CARDS[card]
        nodes = Rows(b"\n".join(lines(card))).columns(1, size)
        contents.add(_CORNERS[card[-1]], places(nodes[:, order]))
    is_corner = np.zeros(len(table), bool)
    for block in contents.cells:
        is_corner[block] = True
    for name, numbers in _strings(lines(b"NS")):
        string = places(np.array(numbers))
        string = string[is_corner[string]]
        contents.add(LINE, np.column_stack([string[:-1], string[1:]]), [name])
    return contents


def _strings(lines: list[bytes]) -> Iterator[tuple[str, list[int]]]:
    """Yield each string, which goes on over lines until a node has a minus sign."""
    nodes: list[int] = []
    count = 0
    for line in lines:
        start, end, rest = re.split(rb"-(\d+)|$", line, maxsplit=1)
        nodes += map(int, [*start.split(), end] if end else start.split())
        if end:
            count += 1
            yield name_of(re.sub(rb"^\s*\d+\s+(?=\S)", b"", rest)) or str(count), nodes
            nodes = []
    if nodes:
        raise ValueError("its last node string has no end")
