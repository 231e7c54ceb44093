"""The range of a scalar's initial data, which may have their extremes between the nodes."""

from itertools import product

import numpy as np

from ...arrays import Floats
from ...case.fields import Field
from ...mesh.mapping import mapped
from ...space.operators import Operators

_CHUNK = 1 << 13
#: Each halves the search around the best point of a cell. The error of a peak falls by 4.
_ZOOMS = 26


def data_range(field: Field, operators: Operators, values: Floats) -> tuple[float, float]:
    """Return the least and the greatest value, given those at the nodes."""
    return -_greatest(field, operators, values, -1), _greatest(field, operators, values, 1)


def _greatest(field: Field, operators: Operators, values: Floats, sign: int) -> float:
    part, nodes = operators.part, operators.reference.nodes
    in_cells = sign * values[part.unknowns, 0]
    [top] = operators.team.max([in_cells.max()])
    # A smooth peak stands no further above a node beside it than that above its own neighbours.
    spreads = np.zeros(len(values))
    np.maximum.at(spreads, part.unknowns, np.ptp(in_cells, axis=1)[:, None])
    spreads = operators.halo.max(spreads)[part.unknowns].max(axis=1)
    hopeful = np.flatnonzero(in_cells.max(axis=1) + spreads > top)
    steps = np.array([(-sum(x), *x) for x in product((0, -1, 1), repeat=part.mesh.dimension)])
    for start in range(0, len(hopeful), _CHUNK):
        cells = hopeful[start : start + _CHUNK]
        vertices, best = part.mesh.points[part.mesh.cells[cells]], nodes[in_cells[cells].argmax(1)]
        for zoom in range(2 * _ZOOMS):
            trials = np.maximum(best[:, None] + steps / 2 ** (1 + zoom // 2), 0)
            trials /= trials.sum(axis=2, keepdims=True)
            found = (
                sign * field.unchecked(mapped(trials, vertices), operators.boundary.start)[..., 0]
            )
            found[~np.isfinite(found)] = -np.inf
            best, top = trials[np.arange(len(cells)), found.argmax(axis=1)], max(found.max(), top)
    return float(operators.team.max([top])[0])
