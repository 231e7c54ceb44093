"""What the smooth scheme needs for shallow water: the bed, the friction, and where it must end."""

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, place
from ...case.case import Case
from ...case.fields import fixed
from ...checks import CaseError
from ...space.operators import Operators
from ...space.water_boundary import WaterBoundary

#: A node is wet if its depth is above this share of the bed's rise or fall to its neighbours.
_SHALLOW = 0.25


class Water:
    """See `templates/rd/water/`."""

    def __init__(self, case: Case, operators: Operators) -> None:
        self.operators = operators
        self.roughness = self._shares = None
        if case.equation.manning is not None:
            key, positions = "[equation] manning", operators.positions
            with operators.team.together():
                n = fixed(case.equation.manning, operators.variables, key, positions)
                if n.min() < 0:
                    raise CaseError(f"{key} is negative at {place(positions[n.argmin()])}")
            self.roughness, self._shares = operators.halo.max(n**2), np.zeros((len(n), 2))
            self._shares[:, 0] = self.roughness
        bed = operators.bed_of(on_edges=False)
        self._lay(np.zeros(len(operators.positions)) if bed is None else bed)

    @property
    def has_friction(self) -> bool:
        """Whether the bed has any."""
        return self._shares is not None

    def _lay(self, bed: Floats) -> None:
        """Take the coefficients of the bed."""
        operators, reference, facets = (
            self.operators,
            self.operators.reference,
            self.operators.facets,
        )
        operators.arrays.ground[:, 0] = bed + operators.team.max([-bed.min()])[0]
        rises = np.zeros(len(bed))
        for corners in operators.part.unknowns[:, reference.simplices].swapaxes(0, 1):
            differences = np.abs(bed[corners, None] - bed[corners[:, None]])
            np.maximum.at(rises, corners.ravel(), differences.max(axis=2).ravel())
        self._thin = operators.film + _SHALLOW * operators.halo.max(rises)
        assert isinstance(operators.boundary, WaterBoundary)
        self._boundary, widths = operators.boundary, np.linalg.norm(facets.normals, axis=1)
        rule = reference.facet_values, reference.facet_weights
        self._boundary.lay(bed, facets.unknowns, *rule, widths)

    def is_wet(self, U: Floats) -> NDArray[np.bool_]:
        """Return that for each node. Without shock capturing, all count as wet."""
        return (U[:, 0] > self._thin) | (not self.operators.variables.may_dry)

    def has_shore(self, U: Floats) -> bool:
        """Return whether any node is not wet."""
        return self.operators.team.any(not self.is_wet(U).all())

    def begin(self, U: Floats, dt: float) -> bool:
        """Choose where a step takes the friction implicitly, and return whether it does at all."""
        self._boundary.follow(U)
        if self._shares is None:
            return False
        found = self.operators.kernels.split_friction(U, self.roughness, dt, self._shares)
        return self.operators.team.any(found[0])

    def add_friction(self, values: Floats, dt: float, S: Floats) -> None:
        """Add its explicit share to a source."""
        if self._shares is not None:
            self.operators.kernels.add_friction(values, self._shares, dt, S)

    def brake(self, U: Floats, delta: Floats, dt: float, out: Floats) -> Floats:
        """Return an increment after the implicit friction."""
        self.operators.kernels.brake(U, delta, self._shares, dt, out)
        return out
