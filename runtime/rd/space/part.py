"""The cells that one process works on, with their unknowns. On one process, that is all of them."""

from dataclasses import dataclass, field

import numpy as np

from ..arrays import Floats, Indices
from ..mesh.geometry import Geometry, geometry
from ..mesh.mesh import Mesh
from ..mesh.topology import Topology, node_positions, number_unknowns
from .kernel import Reference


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
    unknowns = number_unknowns(joined, mesh._cell, reference.per_edge, len(reference.nodes))
    positions = node_positions(mesh, unknowns, reference.nodes)
    totals = Totals(
        cells=len(mesh.cells),
        nodes=len(positions),
        measure=float(shapes.det.sum()) * mesh._cell.volume,
        box=np.array([(x.min(), x.max()) for x in positions.T]).T,
        is_periodic=mesh.periodic is not None,
        conditions=frozenset(conditions.tolist()),
    )
    numbers = np.arange(len(positions))
    return Part(mesh, shapes, joined.opposite, unknowns, positions, numbers, conditions, totals)
