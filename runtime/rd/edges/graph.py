"""The edges that join the nodes. Across the cuts between ranks, some end at ghosts."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Indices
from ..parallel.team import Team
from ..space.kernel import Reference
from ..space.part import Part
from .dual import Dual, sums


@dataclass(frozen=True)
class Edges:
    """Each runs to the node that has the higher number in the whole mesh."""

    ends: Indices
    #: The normal of the face between the two nodes, times its size.
    normals: Floats
    #: Half the way from the first node to the second; and where that is, if the flux needs it.
    halves: Floats
    middles: Floats
    #: Whether it runs along an outflow.
    is_along: NDArray[np.bool_]
    #: The lowest rank that has a cell beside it, and so finds its flux.
    owners: Indices

    def __getitem__(self, chosen: Indices | NDArray[np.bool_]) -> "Edges":
        return Edges(*(x[chosen] for x in vars(self).values()))


class Ghosts:
    """The nodes of other ranks that are neighbours of this one's. They come after its own."""

    def __init__(
        self, team: Team, sent: dict[int, Indices], got: dict[int, Indices], count: int
    ) -> None:
        self._team, self._got, self.count = team, got, count
        # Two ranks exchange equally many rows.
        self._sent = {k: np.resize(x, max(len(x), len(got[k]))) for k, x in sent.items()}

    def fill(self, table: Floats) -> None:
        """Get their rows."""
        incoming = self._team.exchange({k: table.take(x, 0) for k, x in self._sent.items()})
        for rank, rows in incoming.items():
            table[self._got[rank]] = rows[: len(self._got[rank])]


def edges_of(
    part: Part, reference: Reference, element: Dual, along: Indices, team: Team
) -> tuple[Edges, Ghosts]:
    """Return all the edges at a part's nodes, given the pairs of those `along` its outflows."""
    count, (one, other) = len(part.positions), element.pairs.T
    # In rows by pair and columns by cell, so that only one row is worked on at a time.
    is_rising = part.unknowns.T[one] < part.unknowns.T[other]
    keys = np.empty(is_rising.shape, np.int64)
    for row, a, b in zip(keys, one, other, strict=True):
        start, end = part.unknowns[:, a], part.unknowns[:, b]
        row[:] = np.minimum(start, end) * count + np.maximum(start, end)
    distinct, first, which = _distinct(keys.ravel())
    del keys, row
    normals = np.zeros((part.mesh.dimension, len(distinct)))
    for normal, edges, rises in zip(
        element.normals, which.reshape(len(one), -1), is_rising, strict=True
    ):
        for k, total in enumerate(normals):
            np.add.at(total, edges, part.geometry.metric[:, :, k] @ normal * np.where(rises, 1, -1))
    del which, edges
    pairs, cells = np.divmod(first, len(part.unknowns))
    halves, nodes = np.zeros(normals.shape), reference.nodes
    middles = np.zeros((len(halves) * reference.needs_positions, len(distinct)))
    for vertices, start, end in zip(part.mesh.cells.T, nodes[one].T, nodes[other].T, strict=True):
        points = part.mesh.points.T.take(vertices[cells], 1)
        halves += ((end - start) / 2)[pairs] * points
        if reference.needs_positions:
            middles += ((end + start) / 2)[pairs] * points
    halves *= np.where(is_rising.ravel()[first], 1, -1)
    own = Edges(
        np.column_stack(np.divmod(distinct, count)),
        normals.T,
        halves.T,
        middles.T,
        np.isin(distinct, along.min(axis=1) * count + along.max(axis=1)),
        np.full(len(distinct), team.rank, np.int32),
    )
    return _with_other_ranks(own, part, team) if team.size > 1 else (own, Ghosts(team, {}, {}, 0))


def _distinct(keys: Indices) -> tuple[Indices, Indices, Indices]:
    """Return the distinct keys, a place of each, and which of them each key is."""
    order = np.argsort(keys)  # np.unique would take a stable sort for this, which is much slower
    is_new = np.diff(keys[order], prepend=-1) > 0
    which = np.empty_like(order)
    which[order] = np.cumsum(is_new) - 1
    places = order[is_new]
    return keys[places], places, which


def _with_other_ranks(own: Edges, part: Part, team: Team) -> tuple[Edges, Ghosts]:
    outgoing = {k: own[np.isin(own.ends, x).max(axis=1)] for k, x in part.shared.items()}
    sent = {k: np.setdiff1d(x.ends, part.shared[k]) for k, x in outgoing.items()}
    posted = team.allgather({k: (x, part.numbers[x.ends]) for k, x in outgoing.items()})
    incoming = {k: posted[k][team.rank] for k in part.shared}
    named = np.concatenate([part.numbers[own.ends], *(ends for _, ends in incoming.values())])
    numbers = np.concatenate([part.numbers, np.setdiff1d(named, part.numbers)])
    order = np.argsort(numbers)

    def local(wanted: Indices) -> Indices:
        return order[np.searchsorted(numbers, wanted, sorter=order)]

    got = {k: local(np.setdiff1d(ends, part.numbers)) for k, (_, ends) in incoming.items()}
    pieces = [vars(x).values() for x in (own, *(edges for edges, _ in incoming.values()))]
    every, ends = Edges(*map(np.concatenate, zip(*pieces, strict=True))), local(named)
    distinct, first, which = _distinct(ends[:, 0] * len(numbers) + ends[:, 1])
    owners = every.owners[first]
    np.minimum.at(owners, which, every.owners)
    merged = Edges(
        ends[first],
        sums(which, every.normals, len(distinct)),
        every.halves[first],
        every.middles[first],
        np.bincount(which, every.is_along) > 0,
        owners,
    )
    return merged, Ghosts(team, sent, got, len(numbers) - len(part.numbers))
