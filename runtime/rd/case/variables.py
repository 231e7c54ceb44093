"""The conserved and the primitive variables of a state, by name."""

from collections.abc import Mapping

import numpy as np

from ..arrays import Floats, place
from ..data.entries import Data
from .case import Case
from .equation import law
from .formulas import function_of


class Variables:
    """Those of a case. Values have one row per point, and one column per conserved variable."""

    def __init__(self, case: Case) -> None:
        self.law = law(case.equation, case.mesh.dimension)
        self.data: Mapping[str, Data] = case.data
        self.bed = case.equation.bed
        self._velocity = list(case.mesh._cell.velocity)
        self.may_dry = self.law.is_water and bool(case.space.shock_capturing)
        self.conserved, self.positive = self.law.names, self.law.positive
        self._primitive = {name: function_of(x) for name, x in self.law.primitive.items()}
        self.names = [*self.conserved, *self._primitive, *["level"] * bool(self.bed)]

    @property
    def pictured(self) -> list[str]:
        """The first conserved variable, and the primitive ones or else the rest; four at most."""
        return [self.conserved[0], *(self._primitive or self.conserved[1:])][:4]

    @property
    def velocity(self) -> list[str]:
        """The names of the velocity's components, if a system has u, and in a plane v."""
        names = self._velocity
        return names if len(self.conserved) > 1 and set(names) <= set(self.names) else []

    def __call__(self, values: Floats, bed: Floats | None = None) -> dict[str, Floats]:
        """Return all the variables, the conserved ones first; over a bed, the level too."""
        named = {name: self._named(name, values) for name in (*self.conserved, *self._primitive)}
        return named if bed is None else named | {"level": values[..., 0] + bed}

    def fault(self, values: Floats, points: Floats) -> str | None:
        """Return where a variable that must be positive is least, if it is not positive there."""
        for name in self.positive:
            found = self._named(name, values)
            if (found < 0 if self.may_dry else found <= 0).any():
                k = np.nanargmin(found)
                where = place(points.reshape(-1, points.shape[-1])[k])
                return f"{name} = {found.flat[k]:.3g} at {where}"
        return None

    def _named(self, name: str, values: Floats) -> Floats:
        if name not in self._primitive:
            return values[..., self.conserved.index(name)]
        with np.errstate(all="ignore"):
            found = self._primitive[name](*(values[..., c] for c in range(values.shape[-1])))
        found = np.where(values[..., 0] == 0, 0, found) if self.may_dry else found
        return np.full(values.shape[:-1], found, float)
