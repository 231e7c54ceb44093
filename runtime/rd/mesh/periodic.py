"""Makes a mesh periodic, by pairs of its boundaries or by the links of its file."""

import re
from collections.abc import Iterable

import numpy as np

from ..arrays import Floats, Indices, place
from ..checks import CaseError, suggestion
from .mesh import Mesh
from .outline import NEAR, Outline
from .topology import topology

#: Some facets, those that they are joined to, and the shift from the first to the second.
Joint = tuple[Indices, Indices, Floats]


def stated_pairs(names: Iterable[str]) -> list[tuple[str, str]]:
    """Return the pairs that are named as in PyFR: periodic_0_l and periodic_0_r."""
    known = list(names)
    firsts = (x for x in known if re.fullmatch(r"periodic[_-]\w+[_-]l", x, re.IGNORECASE))
    return [(x, y) for x in firsts for y in known if y.lower() == x.lower()[:-1] + "r"]


def by_names(outline: Outline, first: str, second: str) -> Joint:
    """Return how two boundaries join, of which one must be the other shifted."""
    groups = outline.mesh.boundaries
    for name in first, second:
        if name not in groups or not outline.among(groups[name]).any():
            hint = suggestion(name, groups) if groups else "it has no names"
            raise CaseError(f"periodic: {name!r} is no boundary of the mesh; {hint}")
    one, other = (np.flatnonzero(outline.among(groups[name])) for name in (first, second))
    shift = outline.places[other].mean(axis=(0, 1)) - outline.places[one].mean(axis=(0, 1))
    facing = outline.facing(one, other, shift)
    if len(one) != len(other) or facing.min() < 0:
        where = place(outline.places[one[facing.argmin()]].mean(axis=0))
        raise CaseError(
            f"periodic: {second} ({len(other)} facets) is not {first} ({len(one)}) shifted, with "
            f"the same nodes, as at {where}. Rotations are not supported"
        )
    return one, facing, shift


def by_links(outline: Outline, links: list[Indices]) -> list[Joint]:
    """Return the joints of rows of nodes and their images. One inside only copies a mesh."""
    points, every = outline.mesh.points, np.arange(len(outline.ends))
    joints = []
    for pairs in links:
        on_it = np.isin(outline.ends, pairs[:, 0])
        one, shifts = np.flatnonzero(on_it.any(axis=1)), points[pairs[:, 1]] - points[pairs[:, 0]]
        if not len(one) or not np.isin(pairs[:, 1], outline.ends).any():
            continue
        if np.ptp(shifts, axis=0).max() > NEAR * outline.sizes[one].max():
            raise CaseError(
                f"periodic: the file's link at {place(points[pairs[0, 0]])} is no shift. "
                "Rotations are not supported"
            )
        facing = outline.facing(one, every, shift := shifts.mean(axis=0))
        joints += [(one[facing >= 0], facing[facing >= 0], shift)] * bool((facing >= 0).any())
    return joints


def wrap(outline: Outline, joints: list[Joint]) -> Mesh:
    """Make the outline's own mesh periodic, and drop the names that are then inside it."""
    mesh = outline.mesh
    for one, other, shift in joints:  # the flux is conserved only if the facets are equal
        mesh.points[outline.ends[other, ::-1]] = mesh.points[outline.ends[one]] + shift
    one, other = np.hstack([joint[:2] for joint in joints])
    mesh.periodic = outline.images(one, other)
    is_left = ~np.isin(np.arange(len(outline.ends)), np.r_[one, other])
    for name, facets in list(mesh.boundaries.items()):
        if (among := outline.among(facets)).any() and not (among & is_left).any():
            del mesh.boundaries[name]
    try:
        is_sound = (topology(mesh).opposite < 0).sum() == is_left.sum()
    except CaseError:
        is_sound = False
    if not is_sound:
        raise CaseError("periodic: the mesh must be at least three cells across")
    return mesh
