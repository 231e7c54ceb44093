"""The cells that one process works on, with their unknowns. On one process, that is all of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import factorial

import numpy as np

from .checks import CaseError, suggestion
from .geometry import Geometry, geometry
from .kernel import Reference
from .mesh import Floats, Indices, Mesh
from .topology import Topology, facet_keys, node_positions, number_unknowns, side_keys


@dataclass(frozen=True)
class Totals:
    """What every part knows of the whole mesh."""

    cells: int
    nodes: int
    #: The length or area.
    measure: float
    #: The corners of the box around the nodes.
    box: Floats
    is_periodic: bool
    #: The boundary conditions that have a facet.
    conditions: frozenset[int]


@dataclass(frozen=True)
class Part:
    """Sides are numbered as in `Topology`. Past the cells' own come ghosts, one for each cut."""

    mesh: Mesh
    geometry: Geometry
    opposite: Indices
    #: The nodes of each cell; the place of each node, and its number in the whole.
    unknowns: Indices
    positions: Floats
    numbers: Indices
    #: For each side on the boundary in turn, the number of its condition.
    conditions: Indices
    totals: Totals
    #: For each other rank, the nodes that it has too, and the sides that face it.
    shared: dict[int, Indices] = field(default_factory=dict)
    facing: dict[int, Indices] = field(default_factory=dict)


def whole(mesh: Mesh, joined: Topology, conditions: Indices, reference: Reference) -> Part:
    """Return a mesh as one part."""
    shapes = geometry(mesh, joined)
    unknowns = number_unknowns(joined, reference.per_edge, len(reference.nodes))
    positions = node_positions(mesh, unknowns, reference.nodes)
    totals = Totals(
        cells=len(mesh.cells),
        nodes=len(positions),
        measure=float(shapes.det.sum()) / factorial(mesh.dimension),
        box=np.array([positions.min(axis=0), positions.max(axis=0)]),
        is_periodic=mesh.periodic is not None,
        conditions=frozenset(conditions.tolist()),
    )
    numbers = np.arange(len(positions))
    return Part(mesh, shapes, joined.opposite, unknowns, positions, numbers, conditions, totals)


def boundary_conditions(mesh: Mesh, joined: Topology, names: Sequence[str]) -> Indices:
    """Return for each side on the boundary which of the names it has."""
    on_rim = side_keys(mesh, np.flatnonzero(joined.opposite < 0))
    # A group may also hold lines inside the domain, which take no condition.
    groups = {
        name: np.isin(on_rim, facet_keys(x[:, 0], x[:, -1], len(mesh.points)))
        for name, x in mesh.boundaries.items()
    }
    known = [name for name, members in groups.items() if members.any()]
    owner = np.full(len(on_rim), -1)
    for k, name in enumerate(names):
        if name == "default":
            continue
        if name not in known:
            cause = "lies inside the mesh" if name in groups else "is no boundary of the mesh"
            raise CaseError(f"[boundary] {name} {cause}; {suggestion(name, [*known, 'default'])}")
        if (taken := owner[groups[name]].max()) >= 0:
            raise CaseError(f"[boundary] {names[taken]} and {name} share a facet; keep one of them")
        owner[groups[name]] = k
    return np.where(owner < 0, names.index("default"), owner)
