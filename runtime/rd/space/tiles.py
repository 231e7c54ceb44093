"""Groups blocks of cells into tiles, and colours those so that threads never add to one unknown."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..arrays import Indices

#: More tiles would keep more threads busy, but each new one starts with a cold cache.
_TILES, _FEWEST_BLOCKS, _MOST_BLOCKS = 96, 4, 512
_BITS = 62


@dataclass(frozen=True)
class Tiles:
    """The fields of `Tiling`, in `templates/rd/core/threads.pyx.j2`."""

    blocks: int
    size: int
    by_colour: NDArray[np.int32]
    starts: NDArray[np.int32]


def tiles(vertices: Indices, lanes: int) -> Tiles:
    """Give each tile the first colour that none of its vertices has met."""
    blocks = -(-len(vertices) // lanes)
    size = min(max(blocks // _TILES, _FEWEST_BLOCKS), _MOST_BLOCKS)
    met = np.zeros(vertices.max(initial=0) + 1, np.int64)
    colours = np.empty(-(-blocks // size), np.int64)
    for k in range(len(colours)):
        own = vertices[k * size * lanes : (k + 1) * size * lanes]
        taken = int(np.bitwise_or.reduce(met[own], axis=None))
        free = ~taken & (taken + 1)
        if free >> _BITS:  # at the hub of a huge fan, a tile gets a colour to itself
            colours[k] = _BITS + k
        else:
            colours[k] = free.bit_length() - 1
            met[own] |= free
    starts = np.cumsum([0, *np.unique(colours, return_counts=True)[1]])
    return Tiles(
        blocks, size, np.argsort(colours, kind="stable").astype(np.int32), starts.astype(np.int32)
    )
