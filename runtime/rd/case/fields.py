"""The user's formulas for initial, exact and boundary values, as functions of points."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import bridge
from ...kernels.derived import remembered
from ..arrays import Floats, place
from ..checks import CaseError, StateFormulas, as_case_errors, state
from .formulas import Law, function_of
from .variables import Variables


class Field:
    """The conserved variables of a law in x, y and t, from formulas for any of its variables."""

    def __init__(self, formulas: StateFormulas, variables: Variables, table: str) -> None:
        self.table, self.variables = table, variables
        self._texts = self._checked(formulas)
        listings = _listings(variables.law, self._texts, table, 0)
        self.formulas = [function_of(x) for x in listings]
        self.depends_on_time = any("t" in x["uses"] for x in listings)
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

    def at_times(self, points: Floats, times: Sequence[float]) -> Floats:
        """Return the same for each of some times, along a first axis."""
        values = _evaluate(
            self.formulas, points, np.array(times).reshape(-1, *[1] * (points.ndim - 1))
        )
        each = np.broadcast_to(points, (len(times), *points.shape))
        if np.isfinite(values).all() and not self._fault(values, each):
            return values
        return np.array([self(points, t) for t in times])  # which names the fault

    def unchecked(self, points: Floats, t: float) -> Floats:
        """Return the same, physical or not."""
        return _evaluate(self.formulas, points, t)

    def derivatives(self, points: Floats, t: float, highest: int) -> list[Floats]:
        """Return the first, second, ... derivative in time, as far as those are to be had."""
        while len(self._derivatives) <= highest and self._derivatives[-1]:
            found = _listings(self.variables.law, self._texts, self.table, len(self._derivatives))
            self._derivatives.append([function_of(x) for x in found or ()])
        return [_evaluate(x, points, t) for x in self._derivatives[1 : highest + 1] if x]

    def _checked(self, formulas: StateFormulas) -> dict[str, str] | str:
        return state(self.table, formulas)

    def _fault(self, values: Floats, points: Floats) -> str | None:
        return self.variables.fault(values, points)


class PressureField(Field):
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


def selection(text: str, law: Law, key: str, points: Floats) -> NDArray[np.bool_]:
    """Return the points at which a comparison in x and y holds."""
    [listing] = _listings(law, text, key, 0)
    values = _evaluate([function_of(listing)], points, 0.0)[:, 0]
    if "t" in listing["uses"] or not (np.rint(values) == np.abs(values)).all():
        raise CaseError(
            f'{key} must be a comparison in x and y such as "x > 1/6", not {text!r:.80}'
        )
    return values > 0


def _listings(law: Law, texts: dict[str, str] | str, table: str, order: int) -> Any:
    with as_case_errors():
        return remembered(bridge.field_listings, law.key, texts, table, order)


def _evaluate(formulas: list[Any], points: Floats, t: float | Floats) -> Floats:
    values = np.empty((*np.shape(t)[:1], *points.shape[:-1], len(formulas)))
    coordinates = [points[..., k] for k in range(points.shape[-1])]
    with np.errstate(all="ignore"):
        for c, formula in enumerate(formulas):
            value = formula(*coordinates, np.float64(t))
            values[..., c] = (
                np.where(value.imag, np.nan, value.real) if np.iscomplexobj(value) else value
            )
    return values
