"""The states outside the domain at each stage of a step, as the kernels take them."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..arrays import Floats
from ..case.fields import Field
from .boundary import Boundary
from .layout import aligned

_HIGHEST_DERIVATIVE = 4


class Exteriors:
    """For sweeps with stages at some nodes.

    The states of sweep k follow the solution's Taylor polynomial of degree k. Against exact
    boundary values they would show a mismatch, which holds the whole method to order 5/2. So all
    sweeps but the last get that polynomial of the boundary values too (Carpenter, Gottlieb,
    Abarbanel and Don).
    """

    def __init__(self, boundary: Boundary, sweeps: Sequence[Floats], lanes: int) -> None:
        self.boundary, self.vary = boundary, boundary.varies
        nodes = np.concatenate([[0.0], *sweeps])
        self._nodes, self._stages = np.unique(nodes, return_inverse=True)
        #: For each sweep that takes a polynomial, its stages.
        ends = np.cumsum([1, *map(len, sweeps)])[:-1][: 1 + _HIGHEST_DERIVATIVE]
        self._series = [slice(a, b) for a, b in pairwise(ends)]
        first = boundary.exterior([boundary.start])
        _, facets, *shape = first.shape
        count, blocks = len(nodes) if self.vary else 1, -(-facets // lanes)
        self._rows = np.zeros((count, blocks * lanes, *shape))
        self._blocks = aligned((count, blocks, *shape, lanes), float)
        self._views = list(self._blocks) * (len(nodes) // count)
        self._store(first)

    def of_step(self, t: float, dt: float) -> list[Floats]:
        """Return those of the start and of each stage in turn. The next call overwrites them."""
        if self.vary:
            offsets = dt * self._nodes
            values = self.boundary.exterior(t + offsets)[self._stages]
            if self._series:
                self._truncate(values, t, offsets[self._stages, None, None, None])
            self._store(values)
        return self._views

    def of_state(self, field: Field) -> Floats:
        """Return those of the start, with a field's values wherever a state is given."""
        boundary = self.boundary
        values, given = boundary.exterior([boundary.start]), boundary.kinds == "dirichlet"
        with boundary.team.together():
            values[0, given] = field.signed(boundary.points[given], boundary.start)
        self._store(values)
        return self._views[0]

    def given(self) -> Floats:
        """Return the states of the last call, wherever a condition gives them."""
        return self._rows[:, np.flatnonzero(self.boundary.kinds == "dirichlet")]

    def _truncate(self, values: Floats, t: float, offsets: Floats) -> None:
        for facets, points, field in self.boundary.varying:
            true = values[:, facets]
            largest = np.abs(true).max(axis=(1, 2, 3), initial=0).tolist()
            sizes = np.reshape(self.boundary.team.max(largest), offsets.shape)
            series, factor = true[0], np.ones_like(offsets)
            slopes = field.derivatives(points, t, len(self._series))
            for k, (stages, slope) in enumerate(zip(self._series, slopes, strict=False), start=1):
                factor = factor * offsets / k
                series = series + factor * slope
                # A series says nothing of data that are singular, or too quick for the step.
                is_sound = np.abs(series[stages] - true[stages]) <= sizes[0] + sizes[stages]
                values[stages, facets] = np.where(is_sound, series[stages], true[stages])

    def _store(self, values: Floats) -> None:
        count, blocks, *shape, lanes = self._blocks.shape
        self._rows[:, : values.shape[1]] = self.boundary.for_kernels(values)
        self._blocks[:] = self._rows.reshape(count, blocks, lanes, *shape).transpose(0, 1, 3, 4, 2)
