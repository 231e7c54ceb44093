"""Joins the sides of a seam whose nodes are doubled, and parts those of a wall inside a mesh."""

import copy

import numpy as np

from ..arrays import Indices, place
from ..checks import CaseError
from .mesh import Mesh
from .outline import Outline, merged
from .topology import Topology, facet_keys, side_keys


def seams(outline: Outline) -> tuple[Indices, Indices]:
    """Return the facets that lie on another where neither has a name, and those others."""
    every = np.flatnonzero(~outline.is_named)
    facing = outline.facing(every, every)
    return every[facing >= 0], facing[facing >= 0]


def with_images(mesh: Mesh, images: Indices) -> Mesh:
    """Return the mesh with each vertex replaced by its image."""
    names = {name: images[facets] for name, facets in mesh.boundaries.items()}
    return Mesh(mesh.points, images[mesh.cells], names)


def cut(mesh: Mesh, joined: Topology, walls: Indices) -> Mesh:
    """Return the mesh with doubled nodes along some inner facets, which are given by their keys."""
    keys = side_keys(mesh, np.arange(mesh.cells.size))
    sides = np.flatnonzero(np.isin(keys, walls))
    if len(strays := np.setdiff1d(walls, keys[sides])):
        where = place(mesh.points[strays[0] // len(mesh.points)])
        raise CaseError(f"the wall at {where} does not follow the edges of the cells; embed it")
    corners, vertices = mesh._cell.corners, mesh.cells.ravel()
    cell, e = np.divmod(np.arange(len(vertices)), corners)
    first, last = (cell * corners + np.array(mesh._cell.facets)[e, end] for end in (0, -1))
    is_open = joined.opposite >= 0
    is_open[sides] = False
    is_moved = np.isin(vertices, vertices[np.r_[first[sides], last[sides]]])
    # Corners of cells stay one vertex where a chain of open facets leads from one to the other.
    kept = np.flatnonzero(is_open & is_moved[first])
    touched = np.r_[kept, sides]
    if (vertices[first[touched]] != vertices[last[joined.opposite[touched]]]).any():
        raise CaseError("a wall inside the mesh must not touch a periodic boundary")
    fans = merged(len(vertices), first[kept], last[joined.opposite[kept]])[is_moved]
    leaders, numbers = np.unique(fans, return_inverse=True)
    renumbered = vertices.copy()
    renumbered[is_moved] = len(mesh.points) + numbers
    across = joined.opposite[sides]
    is_whole = (renumbered[first[sides]] == renumbered[last[across]]) & (
        renumbered[last[sides]] == renumbered[first[across]]
    )
    if is_whole.any():
        where = place(mesh.points[vertices[first[sides[is_whole][0]]]])
        raise CaseError(f"the wall inside the mesh at {where} has one facet, and needs two or more")
    facets = np.column_stack([renumbered[first], renumbered[last]])[:, : mesh.dimension]
    parted = copy.copy(mesh)
    parted.points = np.concatenate([mesh.points, mesh.points[vertices[leaders]]])
    parted.cells = renumbered.reshape(-1, corners)
    parted.boundaries = {
        name: facets[np.isin(keys, facet_keys(mesh, x))] for name, x in mesh.boundaries.items()
    }
    if mesh.periodic is not None:
        parted.periodic = np.r_[mesh.periodic, np.arange(len(mesh.points), len(parted.points))]
    return parted
