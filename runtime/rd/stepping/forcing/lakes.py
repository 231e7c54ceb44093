"""Notices energy that outflows feed into water which was at rest there.

An outflow continues the water inside, and so nothing holds its level. Over an uneven bed a current
through it can then drive itself, and grow from a ripple.
"""

import numpy as np

from ...arrays import Floats
from ...space.operators import Operators

#: A level counts as flat within this share of the depth, and energy as harmless up to that of a
#: wave which is so high everywhere.
_RIPPLE = 1e-3


class OpenLake:
    """The nodes of outflows at which the water starts flat and at rest."""

    def __init__(self, operators: Operators, values: Floats, heights: Floats) -> None:
        self._operators, reference, facets = operators, operators.reference, operators.facets
        self._gravity = operators.variables.law.parameters["gravity"]
        first = values[facets.unknowns]
        depths, levels = first[..., 0], first[..., 0] + heights[facets.unknowns]
        is_wet = depths > operators.film
        spreads = levels.max(1, where=is_wet, initial=-np.inf) - levels.min(1)
        is_lake = (spreads <= _RIPPLE * depths.max(axis=1)) & ~first[..., 1:].any(axis=(1, 2))
        shares = reference.facet_weights @ reference.facet_values
        chosen = (
            (is_lake & (operators.boundary.kinds == "outflow"))[:, None] & is_wet & (shares > 0)
        )
        self._nodes, self._levels = facets.unknowns[chosen], levels[chosen]
        self._normals = (shares[:, None] * facets.normals[:, None])[chosen]
        [self.depth] = operators.team.max([depths[chosen].max(initial=0)])
        self._harmless = self._gravity * (_RIPPLE * self.depth) ** 2 / 2 * operators.totals.measure

    def gain(self, state: Floats) -> float:
        """Return the energy that enters per time, beyond that of rest, in units of the harmless."""
        operators, own = self._operators, state.take(self._nodes, 0)
        bed = operators.bed_of(operators.holds_values)
        assert bed is not None
        h, q = own[:, 0], own[:, 1:]
        kinetic = np.einsum("nk,nk->n", q, q) / (2 * np.maximum(h, operators.film) ** 2)
        heads = kinetic + self._gravity * (h + bed[self._nodes] - self._levels)
        [leaving] = operators.team.sum([float(np.einsum("n,nk,nk", heads, q, self._normals))])
        return -leaving / self._harmless
