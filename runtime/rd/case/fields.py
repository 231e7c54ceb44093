"""The user's formulas for initial, exact and boundary values, as functions of points."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import bridge
from ..arrays import Floats, place
from ..checks import CaseError, StateFormulas, as_case_errors, state
from .variables import Variables


class Field:
    """The conserved variables of a law in x, y and t, from formulas for any of its variables."""

    def __init__(self, formulas: StateFormulas, variables: Variables, table: str) -> None:
        self.table, self.variables = table, variables
        with as_case_errors():
            self.formulas = self._parsed(formulas)
        self.depends_on_time = any("t" in formula.uses for formula in self.formulas)
        self._derivatives = [self.formulas]

    def __call__(self, points: Floats, t: float) -> Floats:
        """Return the components, along a last axis in place of that of the coordinates."""
        values = self.unchecked(points, t)
        if fault := self._fault(values, points):
            raise CaseError(
                f"{self.table} is not physical: {fault} and t = {t:g}. "
                "It must be positive, if only slightly"
            )
        if not np.isfinite(values).all():
            where = place(points[~np.isfinite(values).all(axis=-1)][0])
            raise CaseError(f"{self.table} is not a finite real number at {where} and t = {t:g}")
        return values

    def unchecked(self, points: Floats, t: float) -> Floats:
        """Return the same, physical or not."""
        return _evaluate(self.formulas, points, t)

    def derivatives(self, points: Floats, t: float, highest: int) -> list[Floats]:
        """Return the values and their derivatives in time, as far as those are to be had."""
        while len(self._derivatives) <= highest and all(self._derivatives[-1]):
            self._derivatives.append([formula.derivative() for formula in self._derivatives[-1]])
        return [_evaluate(x, points, t) for x in self._derivatives[: highest + 1] if all(x)]

    def _parsed(self, formulas: StateFormulas) -> list[Any]:
        return bridge.state_formulas(self.variables.law, state(self.table, formulas), self.table)

    def _fault(self, values: Floats, points: Floats) -> str | None:
        return self.variables.fault(values, points)


class PressureField(Field):
    """The pressure alone."""

    def _parsed(self, formulas: StateFormulas) -> list[Any]:
        if self.variables.law.pressure_carrier is None:
            raise CaseError(
                f"{self.table} is a pressure outlet, which needs a system with a variable p that "
                "is linear in a conserved one"
            )
        return [bridge.field_formula(self.variables.law, str(formulas), f"{self.table} p")]

    def _fault(self, values: Floats, points: Floats) -> str | None:
        if "p" not in self.variables.positive or not (bad := values[..., 0] <= 0).any():
            return None
        return f"p = {values[bad][0, 0]:.3g} at {place(points[bad][0])}"


def selection(text: str, law: Any, key: str, points: Floats) -> NDArray[np.bool_]:
    """Return the points at which a comparison in x and y holds."""
    with as_case_errors():
        formula = bridge.field_formula(law, text, key)
    values = _evaluate([formula], points, 0.0)[:, 0]
    if "t" in formula.uses or not (np.rint(values) == np.abs(values)).all():
        raise CaseError(
            f'{key} must be a comparison in x and y such as "x > 1/6", not {text!r:.80}'
        )
    return values > 0


def _evaluate(formulas: list[Any], points: Floats, t: float) -> Floats:
    values = np.empty((*points.shape[:-1], len(formulas)))
    coordinates = [points[..., k] for k in range(points.shape[-1])]
    with np.errstate(all="ignore"):
        for c, formula in enumerate(formulas):
            value = formula.evaluate(*coordinates, np.float64(t))
            values[..., c] = (
                np.where(value.imag, np.nan, value.real) if np.iscomplexobj(value) else value
            )
    return values
