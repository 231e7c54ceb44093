"""The solution over one step, as SciPy's interpolant."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from numpy.typing import NDArray
from scipy.integrate import DenseOutput


class StepOutput(DenseOutput):
    """The solution between t_old and t. It does not change as the solver goes on."""

    def __init__(self, t_old: float, t: float, interpolant: Callable[..., NDArray[Any]]) -> None:
        super().__init__(t_old, t)
        self.interpolant = interpolant

    def _call_impl(self, t: NDArray[Any]) -> NDArray[Any]:
        times = np.full(t.size, self.t) if self.t == self.t_old else t.ravel()
        states = self.interpolant(times)
        return states.T if t.ndim else states[0]


@dataclass(frozen=True)
class Polynomial:
    """A pickled step: its chord, plus Chebyshev polynomials that vanish at both ends."""

    t0: float
    t1: float
    #: The states at both ends, and the coefficients.
    rows: NDArray[Any]

    def __call__(self, times: NDArray[Any]) -> NDArray[Any]:
        """Return the states at some times, one in each row."""
        y0, y1, terms = self.rows[0], self.rows[1], self.rows[2:]
        sigma = (np.asarray(times, float) - self.t0) / (self.t1 - self.t0 or 1)
        basis = chebvander(2 * sigma - 1, len(terms) + 1)
        bends = basis[:, 2:] - basis[:, np.arange(len(terms)) % 2]
        # Terms that are rounding alone would grow fast outside the step.
        terms = np.where(abs(terms) > 64 * np.finfo(float).eps * abs(y1 - y0), terms, 0)
        return np.where(sigma[:, None] == 1, y1, y0 + (np.outer(sigma, y1 - y0) + bends @ terms))
