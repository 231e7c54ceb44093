"""The nodes of a state joined into small straight cells, for files and pictures."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices
from ..mesh.topology import node_positions, number_unknowns, topology
from ..space.operators import Operators


@dataclass(frozen=True)
class Drawing:
    """Points, the unknown at each, and cells. On a periodic mesh, some unknowns appear twice."""

    points: Floats
    unknowns: Indices
    cells: Indices


def drawing(operators: Operators) -> Drawing:
    """Return the nodes of the mesh as it is drawn."""
    mesh, reference, numbers = operators.part.mesh, operators.reference, operators.part.unknowns
    points = operators.positions
    if operators.totals.is_periodic:
        numbers = number_unknowns(
            topology(mesh, periodic=False), mesh._cell, reference.per_edge, numbers.shape[1]
        )
        points = node_positions(mesh, numbers, reference.nodes)
    unknowns = np.empty(len(points), np.int64)
    unknowns[numbers] = operators.part.unknowns
    pieces = reference.simplices
    return Drawing(points, unknowns, numbers[:, pieces].reshape(-1, pieces.shape[1]))


def joined(pieces: Sequence[Drawing]) -> Drawing:
    """Return several drawings as one, with an unknown for each point."""
    starts = np.cumsum([0, *(len(x.points) for x in pieces)])
    cells = [x.cells + start for x, start in zip(pieces, starts, strict=False)]
    return Drawing(np.vstack([x.points for x in pieces]), np.arange(starts[-1]), np.vstack(cells))
