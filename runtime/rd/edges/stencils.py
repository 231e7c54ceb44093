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
        weights = np.einsum("sjk,sk->sj", inverses.take(side.nodes, 0), side.weighted)
        for k, column in enumerate([*side.halves.T, *weights.T], start=1):
            table.ravel()[places + k * lanes] = column
    return starts.astype(np.int32), table


class _Side(NamedTuple):
    """Some edges as one of their ends sees them, in the order of those nodes."""

    nodes: Indices
    others: Indices
    halves: Floats
    #: The step to the other node, which on an outflow lies along that; and over distance^2.
    steps: Floats
    weighted: Floats


def _sides(edges: Edges, outflows: Outflows) -> Iterator[_Side]:
    """Yield both sides of all edges but for those of ghosts, in pieces that fit the cache."""
    for end, start in product((0, 1), range(0, len(edges.ends), _CHUNK)):
        nodes = edges.ends[start : start + _CHUNK, end]
        order = np.argsort(nodes, kind="stable")[: np.count_nonzero(nodes < len(outflows.is_on))]
        nodes, chosen = nodes[order], start + order
        halves = (1 - 2 * end) * edges.halves.take(chosen, 0)
        steps, on = 2 * halves, np.flatnonzero(outflows.is_on[nodes])
        squares, across = np.einsum("sk,sk->s", steps, steps), outflows.normals[nodes[on]]
        steps[on] -= across * (steps[on] * across).sum(axis=1, keepdims=True)
        steps[on] *= edges.is_along[chosen[on], None]
        yield _Side(nodes, edges.ends[chosen, 1 - end], halves, steps, steps / squares[:, None])


def _ranks(nodes: Indices) -> Indices:
    """Return for each of some sorted numbers how many equal ones come before it."""
    places = np.arange(len(nodes))
    return places - np.maximum.accumulate(places * (np.diff(nodes, prepend=-1) > 0))


def _inverse_moments(edges: Edges, outflows: Outflows) -> Floats:
    """Return the inverse of each node's matrix of least squares."""
    count, d = outflows.normals.shape
    matrices = np.zeros((d, d, count))
    for side in _sides(edges, outflows):
        for j, k in np.ndindex(d, d):
            np.add.at(matrices[j, k], side.nodes, side.weighted[:, j] * side.steps[:, k])
    own = outflows.normals[outflows.is_on].T
    matrices[..., outflows.is_on] += own[:, None] * own + 1e-12 * np.eye(d)[..., None]
    return np.linalg.inv(matrices.T) * outflows.straightness[:, None, None]
