"""What the limiter needs to know of the edges that join the nodes."""

import numpy as np

from ...arrays import Floats
from ...mesh.mapping import mapped
from ...space.operators import Operators


def room_for_edges(operators: Operators) -> Floats:
    """Return each node's number of edges, and one for a flux from outside, over its lumped mass."""
    part, reference = operators.part, operators.reference
    counts, outer = np.zeros((2, len(operators.positions)))
    for node in reference.edges.ravel():
        counts += np.bincount(part.unknowns[:, node], minlength=len(counts))
    outer[operators.facets.unknowns] = 1
    outer[:] = np.maximum(outer, reference.has_source or reference.has_water)
    counts = operators.halo.add(counts) + operators.halo.max(outer)
    return counts * operators.arrays.inverse_lumped[:, 0]


def bend_widths(operators: Operators) -> Floats:
    """Return what takes each node's weak Laplacian to half its second difference."""
    masses = operators.assembled(operators.reference.simplex_masses)[:, 0]
    return _longest_edges(operators) ** 2 / 2 / masses


def _longest_edges(operators: Operators) -> Floats:
    part, nodes = operators.part, operators.reference.nodes
    longest, vertices = np.zeros(len(operators.positions)), part.mesh.points[part.mesh.cells]
    for ends in operators.reference.edges:
        lengths = np.linalg.norm(mapped(nodes[ends[0]] - nodes[ends[1]], vertices), axis=1)
        for node in ends:
            np.maximum.at(longest, part.unknowns[:, node], lengths)
    return operators.halo.max(longest)
