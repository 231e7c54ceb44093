"""What a step of shallow water needs beside its residuals: the shore, and the friction."""

import numpy as np

from ...arrays import Floats, place
from ...case.case import Case
from ...case.fields import fixed
from ...checks import CaseError
from ...space.operators import Operators
from ...space.water_boundary import WaterBoundary

#: A node is wet if its depth is above this share of the bed's rise or fall to its neighbours.
_SHALLOW = 0.25


class Water:
    """Keeps the kernels' `ground` up to date. See `templates/rd/water/`."""

    def __init__(self, case: Case, operators: Operators) -> None:
        self.operators = operators
        self._ground, self._may_dry = operators.arrays.ground, operators.variables.may_dry
        self._ground[:, 1] = 1
        self._roughness = self._shares = None
        if case.equation.manning is not None:
            key, positions = "[equation] manning", operators.positions
            with operators.team.together():
                n = fixed(case.equation.manning, operators.variables, key, positions)
                if n.min() < 0:
                    raise CaseError(f"{key} is negative at {place(positions[n.argmin()])}")
            self._roughness, self._shares = operators.halo.max(n**2), np.zeros((len(n), 2))
            self._shares[:, 0] = self._roughness
        self._lay(np.zeros(len(self._ground)) if operators.bed is None else operators.bed)

    @property
    def has_friction(self) -> bool:
        """Whether the bed has any."""
        return self._shares is not None

    @property
    def is_wet(self) -> Floats:
        """For each node, 1 or 0."""
        return self._ground[:, 1]

    def _lay(self, bed: Floats) -> None:
        """Take the coefficients of the bed."""
        operators, unknowns = self.operators, self.operators.part.unknowns
        self._ground[:, 0] = bed + operators.team.max([-bed.min()])[0]
        rises = np.zeros(len(bed))
        for i, j in operators.reference.edges:
            rise = np.abs(bed[unknowns[:, i]] - bed[unknowns[:, j]])
            np.maximum.at(rises, unknowns[:, [i, j]], rise[:, None])
        self._thin = operators.film + _SHALLOW * operators.halo.max(rises)
        assert isinstance(operators.boundary, WaterBoundary)
        self._boundary = operators.boundary
        self._boundary.lay(bed, operators.facets, operators.reference)

    def find_shore(self, U: Floats) -> bool:
        """Find the shore of the state from which a step starts, and return whether it has one."""
        self._boundary.follow(U)
        if not self._may_dry:
            return False
        self._ground[:, 1] = is_wet = U[:, 0] > self._thin
        return self.operators.team.any(not is_wet.all())

    def split_friction(self, U: Floats, dt: float) -> bool:
        """Choose where a step takes the friction implicitly, and return whether it does at all."""
        if self._shares is None:
            return False
        found = self.operators.kernels.split_friction(U, self._roughness, dt, self._shares)
        return self.operators.team.any(found[0])

    def add_friction(self, values: Floats, dt: float, S: Floats) -> None:
        """Add its explicit share to a source."""
        if self._shares is not None:
            self.operators.kernels.add_friction(values, self._shares, dt, S)

    def brake(self, U: Floats, delta: Floats, dt: float, out: Floats) -> Floats:
        """Return an increment after the implicit friction, with films at rest."""
        self.operators.kernels.brake(U, delta, self._shares, dt, self.operators.film, out)
        return out
