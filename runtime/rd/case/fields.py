"""The user's formulas for initial, exact and boundary values, as functions of points."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, place
from ..checks import CaseError, StateFormulas, state
from .evaluation import Formulas, compiled
from .variables import Variables


class Field:
    """The conserved variables of a law in x, y and t, from formulas for any of its variables."""

    def __init__(self, formulas: StateFormulas, variables: Variables, table: str) -> None:
        self.table, self.variables = table, variables
        self._texts = self._checked(formulas)
        self._derivatives = [compiled(variables, self._texts, table)]
        assert self._derivatives[0]
        self.formulas: Formulas = self._derivatives[0]
        self.depends_on_time = "t" in self.formulas.uses
        #: Whether it gives a level, so that a negative depth means dry land.
        self.is_level = (
            bool(variables.bed) and isinstance(self._texts, dict) and "level" in self._texts
        )

    def __call__(self, points: Floats, t: float) -> Floats:
        """Return the components, along a last axis in place of that of the coordinates."""
        return self._dried(self.signed(points, t))

    def signed(self, points: Floats, t: float) -> Floats:
        """Return the same, but with a negative depth where a level lies below the bed."""
        values = self.formulas(points, t)
        if fault := self._fault(values, points):
            raise CaseError(f"{self.table} is not physical: {fault} and t = {t:g}. {self._cure()}")
        if not np.isfinite(values).all():
            where = place(points[~np.isfinite(values).all(axis=-1)][0])
            raise CaseError(f"{self.table} is not a finite real number at {where} and t = {t:g}")
        return values

    def at_times(self, points: Floats, times: Sequence[float]) -> Floats:
        """Return the `signed` values for each of some times, along a first axis."""
        values = self.formulas(points, np.array(times).reshape(-1, *[1] * (points.ndim - 1)))
        each = np.broadcast_to(points, (len(times), *points.shape))
        if np.isfinite(values).all() and not self._fault(values, each):
            return values
        return np.array([self.signed(points, t) for t in times])  # which names the fault

    def unchecked(self, points: Floats, t: float) -> Floats:
        """Return the components, physical or not."""
        return self._dried(self.formulas(points, t, strict=False))

    def derivatives(self, points: Floats, t: float, highest: int) -> list[Floats]:
        """Return the first, second, ... derivative in time, as far as those are to be had."""
        found = self._derivatives
        while len(found) <= highest and found[-1]:
            found.append(compiled(self.variables, self._texts, self.table, len(found)))
        return [x(points, t, strict=False) for x in found[1 : highest + 1] if x]

    def _dried(self, values: Floats) -> Floats:
        return np.where(values[..., :1] <= 0, 0, values) if self.variables.may_dry else values

    def _checked(self, formulas: StateFormulas) -> dict[str, str] | str:
        return state(self.table, formulas)

    def _fault(self, values: Floats, points: Floats) -> str | None:
        return self.variables.fault(self._dried(values) if self.is_level else values, points)

    def _cure(self) -> str:
        if not self.variables.law.is_water:
            return "It must be positive, if only slightly"
        if self.variables.may_dry:
            return "Give max(h, 0), or over a bed the level in place of h"
        return "It must be positive; or for dry land, set [space] shock_capturing = true"


class ScalarField(Field):
    """One formula, as the only component."""

    def _checked(self, formulas: StateFormulas) -> str:
        return str(formulas)

    def _fault(self, values: Floats, points: Floats) -> str | None:
        return None

    def _dried(self, values: Floats) -> Floats:
        return values


class PressureField(ScalarField):
    """The pressure alone."""

    def _checked(self, formulas: StateFormulas) -> str:
        if not self.variables.law.has_pressure:
            raise CaseError(
                f"{self.table} is a pressure outlet, which needs a system with a variable p that "
                "is linear in a conserved one"
            )
        return str(formulas)

    def _fault(self, values: Floats, points: Floats) -> str | None:
        if "p" not in self.variables.positive or not (bad := values[..., 0] <= 0).any():
            return None
        return f"p = {values[bad][0, 0]:.3g} at {place(points[bad][0])}"


def fixed(text: object, variables: Variables, key: str, points: Floats) -> Floats:
    """Return the values of a formula that may not depend on time."""
    field = ScalarField(str(text), variables, key)
    if field.depends_on_time:
        raise CaseError(f"{key} cannot depend on t")
    return field(points, 0.0)[..., 0]


def selection(text: str, variables: Variables, key: str, points: Floats) -> NDArray[np.bool_]:
    """Return the points at which a comparison in x and y holds."""
    formulas = ScalarField(text, variables, key).formulas
    values = formulas(points, 0.0)[:, 0]
    if "t" in formulas.uses or not (np.rint(values) == np.abs(values)).all():
        raise CaseError(
            f'{key} must be a comparison in x and y such as "x > 1/6", not {text!r:.80}'
        )
    return values > 0
