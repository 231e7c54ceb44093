"""The values of a source at the nodes, at each stage of a step."""

import math

import numpy as np

from ...arrays import Floats, place
from ...case.case import Case
from ...case.evaluation import of_state
from ...checks import CaseError, listed, text
from ...space.operators import Operators
from .water import Water

#: A step times the fastest rate at which the source changes the state is no more than this.
_REACH = 0.4
_KEY = "[equation] source"


class Sources:
    """The case's formulas, and the explicit share of any friction."""

    def __init__(self, case: Case, operators: Operators, water: Water | None) -> None:
        self.operators, self.water, self._dt = operators, water, 0.0
        self._span, self._formulas = case.time.end - case.time.start, None
        self._first, self._stage, self._constant = operators.vector(), operators.vector(), None
        if texts := listed(_KEY, case.equation.source, text):
            with operators.team.together():
                self._formulas = of_state(operators.variables, texts, _KEY)
            if not self._formulas.uses_state:  # so data that end too early are found at once
                self._constant = self._given(self._first + 1, case.time.end)
                self._constant = None if "t" in self._formulas.uses else self._constant

    def begin(self, U: Floats, t: float, dt: float) -> Floats:
        """Return the source at the start of a step, which stays until the next."""
        self._dt = dt
        return self._fill(self._first, self.operators.values(U), t)

    def at_stage(self, state: Floats, t: float) -> Floats:
        """Return that of a later stage."""
        return self._fill(self._stage, self.operators.values(state), t)

    def steady(self, values: Floats, t: float) -> Floats:
        """Return that of an equilibrium, before the first step."""
        self._dt = 1e-100  # so short a step does not cap the friction
        return self._fill(self.operators.vector(), values, t)

    def formulas(self, values: Floats, t: float) -> Floats | None:
        """Return the case's own part."""
        return None if self._formulas is None else self._given(values, t)

    def longest_step(self, U: Floats, t: float) -> float:
        """Return a step that follows the formulas, also where no wave moves."""
        if self._formulas is None:
            return math.inf
        rate = self._rate(self.operators.values(U), t) if self._formulas.uses_state else 0
        return min(self._span / 100, _REACH / rate if rate else math.inf)

    def _fill(self, S: Floats, values: Floats, t: float) -> Floats:
        S[:] = 0 if self._formulas is None else self._given(values, t)
        if self.water:
            self.water.add_friction(values, self._dt, S)
        return S

    def _given(self, values: Floats, t: float) -> Floats:
        if self._constant is not None:
            return self._constant
        with self.operators.team.together():
            S = self._evaluated(values, t)
            if not np.isfinite(S).all():
                where = place(self.operators.positions[np.isfinite(S).all(axis=1).argmin()])
                raise CaseError(f"{_KEY} is not a finite real number at {where} and t = {t:g}")
        return S

    def _evaluated(self, values: Floats, t: float) -> Floats:
        assert self._formulas is not None
        operators = self.operators
        named = operators.variables(values, operators.bed_values)
        state = [named.get(name, math.nan) for name in operators.variables.names]
        S = self._formulas(operators.positions, t, state)
        if operators.variables.may_dry:
            S[~np.isfinite(S) & (values[:, :1] == 0)] = 0
        return S

    def _rate(self, values: Floats, t: float) -> float:
        """Estimate the largest eigenvalue of the Jacobian J, from products that have no unit."""
        team, size = self.operators.team, values.shape[1]
        scales = team.max(np.abs(values).max(axis=0).tolist())
        S, J = self._given(values, t), np.empty((size, len(values), size))
        with team.together(), np.errstate(all="ignore"):
            for c in range(size):
                moved = values.copy()
                moved[:, c] += 1e-7 * (max(scales[c], 1e-3 * max(scales)) or 1)
                J[c] = (self._evaluated(moved, t) - S) / (moved - values)[:, c, None]
            rates = np.sqrt(np.einsum("ink,kni->n", np.abs(J), np.abs(J)))
        rates = np.where(np.isfinite(rates), rates, 0) * (
            self.water.is_wet(values) if self.water else 1
        )
        return team.max([rates.max()])[0]
