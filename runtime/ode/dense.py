"""The solution over one step, as SciPy's interpolant."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import DenseOutput

from .stepper import Interpolant


class StepOutput(DenseOutput):
    """The solution between t_old and t. It does not change as the solver goes on."""

    def __init__(self, t_old: float, t: float, interpolant: Interpolant) -> None:
        super().__init__(t_old, t)
        self.interpolant = interpolant

    def _call_impl(self, t: NDArray[Any]) -> NDArray[Any]:
        times = np.full(t.size, self.t) if self.t == self.t_old else t.ravel()
        states = self.interpolant(times)
        return states.T if t.ndim else states[0]
