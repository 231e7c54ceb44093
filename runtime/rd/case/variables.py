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
        columns = list(np.moveaxis(values, -1, 0))
        with np.errstate(all="ignore"):
            primitive = {
                name: np.broadcast_to(formula(*columns), columns[0].shape).astype(float)
                for name, formula in self._primitive.items()
            }
        return dict(zip(self.conserved, columns, strict=True)) | primitive

    def are_positive(self, values: Floats) -> bool:
        """Return whether those that must be are. This is quicker than `fault`."""
        columns = {name: values[..., c] for c, name in enumerate(self.conserved)}
        with np.errstate(all="ignore"):
            return all(
                np.all((columns[x] if x in columns else self._primitive[x](*columns.values())) > 0)
                for x in self.positive
            )

    def fault(self, values: Floats, points: Floats) -> str | None:
        """Return where a variable that must be positive is least, if it is not positive there."""
        named = self(values) if self.positive else {}
        for name in self.positive:
            if (named[name] <= 0).any():
                k = np.nanargmin(named[name])
                where = place(points.reshape(-1, points.shape[-1])[k])
                return f"{name} = {named[name].flat[k]:.3g} at {where}"
        return None
