"""Finds hanging nodes and overlaps, from the outline alone.

All cells have one orientation, so the number of cells over a point is the number of times that
the outline winds round it. If no two facets of the outline cross, and that number is 1 just inside
each facet, then it is 1 or 0 everywhere.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats, Indices, place
from ..checks import CaseError
from .outline import NEAR, Outline

#: Turns the plane, so that few facets lie at one height however the mesh is aligned.
_TURN = np.exp(0.5432j)
_PAIRS_AT_ONCE = 2**20


def check_conforming(outline: Outline) -> Indices:
    """Refuse cells that overlap, or that meet without sharing nodes where no name says so.

    Return the facets of slits, which lie on another.
    """
    if outline.mesh.dimension == 1:
        left, right = outline.mesh.points[outline.mesh.cells, 0].T  # which are sorted
        if (over := np.flatnonzero(right[:-1] - left[1:] > NEAR * (right - left)[1:])).size:
            raise _overlap(left[over[:1] + 1])
        return np.arange(0)
    middle = outline.places.mean(axis=(0, 1))
    start, end = (_turned(outline.places[:, k] - middle) for k in (0, 1))
    low, high = np.minimum(start.imag, end.imag), np.maximum(start.imag, end.imag)
    slack = outline.slack
    slits = [
        _check_pairs(outline, start, end, one[one != other], other[one != other])
        for one, other in _within(low - slack, high + slack, low - slack)
    ]
    centres = outline.mesh.points[outline.mesh.cells[outline.cells]].mean(axis=1)
    probes = (start + end + 2 * _turned(centres - middle)) / 4
    turns = np.zeros(len(probes))
    for facet, probe in _within(low, high, probes.imag):
        along = end[facet] - start[facet]
        is_left = ((probes[probe] - start[facet]) / along).imag > 0
        crossings = np.sign(along.imag) * (is_left == (along.imag > 0))
        turns += np.bincount(probe, crossings, len(probes))
    if (covered := np.flatnonzero(turns > 1)).size:
        raise _overlap(centres[covered[0]])
    return np.concatenate(slits)


def _turned(points: Floats) -> np.ndarray:
    return (points[:, 0] + 1j * points[:, 1]) * _TURN


def _overlap(point: Floats) -> CaseError:
    return CaseError(f"cells of the mesh overlap near {place(point)}")


def _within(low: Floats, high: Floats, heights: Floats) -> Iterator[tuple[Indices, Indices]]:
    """Yield, in batches, each pair of a range and a height in it."""
    order = np.argsort(heights)
    first, last = (np.searchsorted(heights[order], x) for x in (low, high))
    counts = last - first
    batches = np.flatnonzero(np.diff(np.cumsum(counts) // _PAIRS_AT_ONCE)) + 1
    for ranges in np.split(np.arange(len(low)), batches):
        n = counts[ranges]
        steps = np.arange(n.sum()) - np.repeat(np.cumsum(n) - n, n)
        yield np.repeat(ranges, n), order[np.repeat(first[ranges], n) + steps]


def _check_pairs(
    outline: Outline, start: np.ndarray, end: np.ndarray, one: Indices, other: Indices
) -> Indices:
    sizes = outline.sizes
    is_close = abs(start[one] - start[other]) <= 1.01 * (sizes[one] + sizes[other])
    one, other = one[is_close], other[is_close]
    one, other = np.where(sizes[one] >= sizes[other], [one, other], [other, one])
    # The ends of the shorter facet, where the longer one runs from 0 to 1.
    p, q = ((x[other] - start[one]) / (end[one] - start[one]) for x in (start, end))
    near = np.minimum(outline.slack[one], outline.slack[other]) / sizes[one]
    shared = np.minimum(np.maximum(p.real, q.real), 1) - np.maximum(np.minimum(p.real, q.real), 0)
    lies_on = (np.maximum(abs(p.imag), abs(q.imag)) <= near) & (shared > 10 * near)
    with np.errstate(all="ignore"):
        meeting = p.real - p.imag * (q - p).real / (q - p).imag
    crosses = (p.imag * q.imag < 0) & (np.minimum(abs(p.imag), abs(q.imag)) > near)
    crosses &= (near < meeting) & (meeting < 1 - near)
    is_doubled = (abs(p - 1) <= 2 * near) & (abs(q) <= 2 * near)
    is_named = outline.is_named[one] | outline.is_named[other]
    if (hanging := np.flatnonzero(lies_on & (q.real < p.real) & ~is_doubled & ~is_named)).size:
        k = hanging[0]
        node = outline.places[other[k], int(abs(q[k].real - 0.5) < abs(p[k].real - 0.5))]
        raise CaseError(
            f"the mesh has a hanging node near {place(node)}: the cells on the two sides do not "
            "share their nodes. In Gmsh, use Coherence or BooleanFragments. If a wall is meant "
            "there, give it a name"
        )
    if (faulty := np.flatnonzero(crosses | (lies_on & (q.real > p.real)))).size:
        raise _overlap(outline.places[other[faulty[0]]].mean(axis=0))
    return np.r_[one[lies_on], other[lies_on]]
