"""The boundary of shallow water, whose levels and discharges depend on the bed there."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Indices
from ..case.fields import ScalarField, fixed
from ..parallel.team import Team
from .boundary import Boundary

#: A depth that stays negative on any bed.
_DRY = -1e30


class Section:
    """Shares a discharge among the facets of a boundary, by their depth to the power 3/2.

    The depth is taken below their mean level; or, if that is too low, as on dry land, below the
    level at which the flow is critical.
    """

    def __init__(
        self, facets: Indices, widths: Floats, bed: Floats, gravity: float, team: Team
    ) -> None:
        self.facets, self._widths, self._bed, self._team = facets, widths, bed, team
        self._all = np.hstack(team.allgather(np.array([widths * gravity**0.5, bed])))
        self._gravity, self._level = gravity, self._all[1].min()
        self.is_flat = np.ptp(self._all[1]) == 0

    def follow(self, depths: Floats) -> None:
        """Take the mean level from the depths of the facets."""
        areas = self._widths * depths
        area, moment = self._team.sum([areas.sum(), float(areas @ (depths + self._bed))])
        self._level = moment / area if area > 0 else self._all[1].min()

    def shares(self, discharge: float) -> Floats:
        """Return each facet's share of a discharge, for a unit of its width."""
        if self.is_flat or not discharge:
            return np.full(len(self.facets), self._gravity**0.5 / self._all[0].sum())
        low = high = self._level
        if self._capacity(low) < discharge:
            high = self._all[1].max() + (discharge / self._all[0].sum()) ** (2 / 3)
            for _ in range(40):
                middle = (low + high) / 2
                low, high = (middle, high) if self._capacity(middle) < discharge else (low, middle)
        depths = np.maximum(high - self._bed, 0)
        return self._gravity**0.5 * depths**1.5 / (self._capacity(high) or 1)

    def _capacity(self, level: float) -> float:
        return float(self._all[0] @ np.maximum(level - self._all[1], 0) ** 1.5)


class WaterBoundary(Boundary):
    """Gives the kernels depths above the elements' own bed, so that a lake stays at rest."""

    def lay(
        self, bed: Floats, unknowns: Indices, basis: Floats, weights: Floats, widths: Floats
    ) -> None:
        """Take the coefficients of the bed, before any values are asked for.

        Each facet has some unknowns and a width. Its points have a `basis` and `weights`.
        """
        self._unknowns, self._means, self._sections = unknowns, weights @ basis, []
        own = bed[unknowns] @ basis.T
        self._shift, self._is_depth = np.zeros(own.shape), np.zeros((len(own), 1), bool)
        self._shift[self.kinds == "level"] = -own[self.kinds == "level"]
        for chosen, field in self.fields:
            variables = field.variables
            self._gravity = variables.law.parameters["gravity"]
            if field.table in self.discharges:
                heights = bed[unknowns[chosen]] @ self._means
                self._sections.append(
                    Section(chosen, widths[chosen], heights, self._gravity, self.team)
                )
            elif variables.bed and not isinstance(field, ScalarField):
                with self.team.together():
                    exact = fixed(variables.bed, variables, "[equation] bed", self.points[chosen])
                self._shift[chosen], self._is_depth[chosen] = (
                    exact - own[chosen],
                    not field.is_level,
                )
        self.varies |= not all(section.is_flat for section in self._sections)

    def follow(self, state: Floats) -> None:
        """Take the levels from which the discharges of the next step are shared."""
        for section in (x for x in self._sections if not x.is_flat):
            section.follow(state[self._unknowns[section.facets], 0] @ self._means)

    def for_kernels(self, values: Floats) -> Floats:
        """Return values by time, facet and point as the templates of the conditions take them."""
        made, depths = np.zeros_like(values), values[..., 0]
        made[..., 0] = np.where(self._is_depth & (depths <= 0), _DRY, depths + self._shift)
        is_state = (self.kinds == "dirichlet")[:, None] & (depths > 0)
        made[is_state, 1:] = values[is_state, 1:]
        for section in (x for x in self._sections if len(x.facets)):
            whole = depths[:, section.facets]
            each = whole * section.shares(np.abs(whole).max())[:, None]
            made[..., 0][:, section.facets] = np.cbrt(np.maximum(each, 0) ** 2 / self._gravity)
            made[..., 1][:, section.facets] = each
        return made

    def given(self, times: Sequence[float]) -> tuple[Floats, Floats]:
        """Return the wet states that are given outside at some times, and their points."""
        states = self.for_kernels(self.exterior(times))
        is_wet = states[..., 0] > 0
        return states[is_wet], self.points[np.nonzero(is_wet)[1:]]
