"""The conserved and the primitive variables of a state, by name."""

import numpy as np

from ..arrays import Floats, place
from .formulas import Law, function_of


class Variables:
    """Those of a law. Values have one row per point, and one column per conserved variable."""

    def __init__(self, law: Law) -> None:
        self.law = law
        self.conserved, self.positive = law.names, law.positive
        self._primitive = {name: function_of(x) for name, x in law.primitive.items()}

    @property
    def pictured(self) -> list[str]:
        """The first conserved variable, and the primitive ones or else the rest; four at most."""
        return [self.conserved[0], *(self._primitive or self.conserved[1:])][:4]

    def __call__(self, values: Floats) -> dict[str, Floats]:
        """Return all the variables, the conserved ones first."""
        return {name: self._named(name, values) for name in (*self.conserved, *self._primitive)}

    def fault(self, values: Floats, points: Floats) -> str | None:
        """Return where a variable that must be positive is least, if it is not positive there."""
        for name in self.positive:
            if ((found := self._named(name, values)) <= 0).any():
                k = np.nanargmin(found)
                where = place(points.reshape(-1, points.shape[-1])[k])
                return f"{name} = {found.flat[k]:.3g} at {where}"
        return None

    def _named(self, name: str, values: Floats) -> Floats:
        if name not in self._primitive:
            return values[..., self.conserved.index(name)]
        with np.errstate(all="ignore"):
            found = self._primitive[name](*(values[..., c] for c in range(values.shape[-1])))
        return np.full(values.shape[:-1], found, float)
