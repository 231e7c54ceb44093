"""The user's formulas for initial, exact and boundary values, as functions of points."""

from typing import Any

import numpy as np

from ... import bridge
from ..arrays import Floats, place
from ..checks import CaseError, StateFormulas, as_case_errors, state
from .variables import Variables


class Field:
    """The conserved variables of a law in x, y and t, from formulas for any of its variables."""

    def __init__(self, formulas: StateFormulas, variables: Variables, table: str) -> None:
        self.table, self.variables = table, variables
        with as_case_errors():
            self.formulas = bridge.state_formulas(variables.law, state(table, formulas), table)
        self.depends_on_time = any("t" in formula.uses for formula in self.formulas)
        self._derivatives = [self.formulas]

    def __call__(self, points: Floats, t: float) -> Floats:
        """Return the components, along a last axis in place of that of the coordinates."""
        values = _evaluate(self.formulas, points, t)
        if fault := self.variables.fault(values, points):
            raise CaseError(
                f"{self.table} is not physical: {fault} and t = {t:g}. "
                "It must be positive, if only slightly"
            )
        if not np.isfinite(values).all():
            where = place(points[~np.isfinite(values).all(axis=-1)][0])
            raise CaseError(f"{self.table} is not a finite real number at {where} and t = {t:g}")
        return values

    def derivatives(self, points: Floats, t: float, highest: int) -> list[Floats]:
        """Return the values and their derivatives in time, as far as those are to be had."""
        while len(self._derivatives) <= highest and all(self._derivatives[-1]):
            self._derivatives.append([formula.derivative() for formula in self._derivatives[-1]])
        return [_evaluate(x, points, t) for x in self._derivatives[: highest + 1] if all(x)]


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
