"""Evaluates a case's formulas, in which its data may be called."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from ... import bridge
from ...kernels.derived import remembered
from ..arrays import Floats
from ..checks import CaseError, as_case_errors
from .formulas import function_of
from .variables import Variables

#: A result that is the same with each of these in place of a missing value does not need it.
_STAND_INS = (1e30, -1e30, 0.0)


class Formulas:
    """Some functions of x, y and t, and maybe of the state's variables."""

    def __init__(
        self, listings: Sequence[Mapping[str, Any]], variables: Variables, table: str
    ) -> None:
        self.variables, self.table = variables, table
        self.uses = {name for x in listings for name in x["uses"]}
        calls = {f"data_{k}": partial(self._call, name) for k, name in enumerate(variables.data)}
        self._functions = [function_of(x, **calls) for x in listings]
        self._stand_in, self._gaps = np.nan, list[tuple[str, tuple[Any, ...], Any]]()

    @property
    def uses_state(self) -> bool:
        """Whether any has a variable of the state in it."""
        return any(name.startswith("v") for name in self.uses)

    def __call__(
        self, points: Floats, t: float | Floats, state: Sequence[Any] = (), strict: bool = True
    ) -> Floats:
        """Return them along a last axis. Unless it is `strict`, missing data may give NaN."""
        self._stand_in, self._gaps = np.nan, []
        values = self._evaluate(points, t, state)
        if strict and (gaps := self._gaps.copy()):
            is_needed = np.zeros(values.shape[:-1], bool)
            for self._stand_in in _STAND_INS:
                is_needed |= (self._evaluate(points, t, state) != values).any(axis=-1)
            for name, arguments, is_missing in gaps:
                if (faults := is_needed & is_missing).any():
                    point = [np.broadcast_to(x, faults.shape)[faults][0] for x in arguments]
                    cause = self.variables.data[name].why_not(np.array(point, float))
                    raise CaseError(f"{self.table}: [data] {name} {cause}")
        return values

    def _call(self, name: str, *arguments: Any) -> Floats:
        values = self.variables.data[name](*arguments)
        if (is_finite := np.isfinite(values)).all():
            return values
        self._gaps.append((name, arguments, ~is_finite))
        return np.where(is_finite, values, self._stand_in)

    def _evaluate(self, points: Floats, t: float | Floats, state: Sequence[Any]) -> Floats:
        shape = np.broadcast_shapes(np.shape(t), points.shape[:-1])
        values = np.empty((*shape, len(self._functions)))
        coordinates = [points[..., k] for k in range(points.shape[-1])]
        with np.errstate(all="ignore"):
            for c, function in enumerate(self._functions):
                value = function(*state, *coordinates, np.float64(t))
                values[..., c] = (
                    np.where(value.imag, np.nan, value.real) if np.iscomplexobj(value) else value
                )
        return values


def compiled(
    variables: Variables, texts: Mapping[str, str] | str, table: str, order: int = 0
) -> Formulas | None:
    """Return a derivative in t of the conserved variables or of one formula, if there is one."""
    listings = _listings(variables, texts, table, order, [])
    return listings and Formulas(listings, variables, table)


def of_state(variables: Variables, texts: Sequence[str], table: str) -> Formulas:
    """Return formulas that take the variables too, in the order of their `names`."""
    listings = [_listings(variables, x, table, 0, variables.names)[0] for x in texts]
    return Formulas(listings, variables, table)


def _listings(variables: Variables, *arguments: Any) -> Any:
    scope = {"data": {k: x.arguments for k, x in variables.data.items()}, "bed": variables.bed}
    with as_case_errors():
        return remembered(bridge.field_listings, variables.law.key, scope, *arguments)
