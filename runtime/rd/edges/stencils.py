"""The neighbours of each node, with their weights in its gradient."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Indices
from ..space.layout import aligned
from .graph import Edges
from .outflows import Outflows

_CHUNK = 1 << 14


def stencils(
    edges: Edges, outflows: Outflows, lanes: int
) -> tuple[NDArray[np.int32], NDArray[np.float32]]:
    """Return where the neighbours of each block of nodes start, and the kernel's `Neighbour`s."""
    count, d = outflows.normals.shape
    inverses = _inverse_moments(edges, outflows)
    degrees = np.bincount(edges.ends.ravel(), minlength=count)[:count]
    widths = np.pad(degrees, (0, -count % lanes)).reshape(-1, lanes).max(axis=1)
    starts = np.r_[0, np.cumsum(widths)]
    table = aligned((starts[-1], 1 + 2 * d, lanes), np.float32)
    themselves = np.minimum(np.arange(len(widths) * lanes, dtype=np.int32), count - 1)
    table.view(np.int32)[:, 0] = themselves.reshape(-1, lanes).repeat(widths, axis=0)
    filled = np.zeros(count, np.int64)
    for side in _sides(edges, outflows):
        block, lane = np.divmod(side.nodes, lanes)
        slots = starts[block] + filled[side.nodes] + _ranks(side.nodes)
        np.add.at(filled, side.nodes, 1)
        places = slots * table[0].size + lane
        table.view(np.int32).ravel()[places] = side.others
        weights = (inverses.take(side.nodes, 2) * side.weighted).sum(axis=1)
        for k, column in enumerate([*side.halves, *weights], start=1):
            table.ravel()[places + k * lanes] = column
    return starts.astype(np.int32), table


class _Side(NamedTuple):
    """Some edges as one of their ends sees them. Vectors have a row for each coordinate."""

    nodes: Indices
    others: Indices
    halves: Floats
    #: The step to the other node, which on an outflow lies along that; and over distance^2.
    steps: Floats
    weighted: Floats


def _sides(edges: Edges, outflows: Outflows) -> Iterator[_Side]:
    """Yield both sides of all edges but for those of ghosts, in pieces that fit the cache."""
    for end, start in product((0, 1), range(0, len(edges.ends), _CHUNK)):
        chosen = start + np.flatnonzero(
            edges.ends[start : start + _CHUNK, end] < len(outflows.is_on)
        )
        ends = edges.ends.take(chosen, 0).T
        halves = (1 - 2 * end) * edges.halves.T.take(chosen, 1)
        steps, on = 2 * halves, np.flatnonzero(outflows.is_on[ends[end]])
        squares, across = (steps * steps).sum(axis=0), outflows.normals[ends[end, on]].T
        steps[:, on] -= across * (steps[:, on] * across).sum(axis=0)
        steps[:, on] *= edges.is_along[chosen[on]]
        yield _Side(ends[end], ends[1 - end], halves, steps, steps / squares)


def _ranks(nodes: Indices) -> Indices:
    """Return for each of some numbers how many equal ones come before it."""
    places, ranks = np.arange(len(nodes)), np.empty_like(nodes)
    ordered, order = np.divmod(np.sort(nodes * _CHUNK + places), _CHUNK)
    ranks[order] = places - np.maximum.accumulate(places * (np.diff(ordered, prepend=-1) > 0))
    return ranks


def _inverse_moments(edges: Edges, outflows: Outflows) -> Floats:
    """Return the inverse of each node's matrix of least squares, with the nodes as last axis."""
    count, d = outflows.normals.shape
    matrices, inverses = np.zeros((2, d, d, count))
    for side in _sides(edges, outflows):
        for j, k in np.ndindex(d, d):
            np.add.at(matrices[j, k], side.nodes, side.weighted[j] * side.steps[k])
    own = outflows.normals[outflows.is_on].T
    matrices[..., outflows.is_on] += own[:, None] * own + 1e-12 * np.eye(d)[..., None]
    # Gauss and Jordan's elimination, for all at once. They are positive definite.
    inverses[range(d), range(d)] = 1
    for k in range(d):
        factors = matrices[:, k] / matrices[k, k]
        factors[k] = 1 - 1 / matrices[k, k]
        inverses -= factors[:, None] * inverses[k]
        matrices -= factors[:, None] * matrices[k]
    return inverses * outflows.straightness
