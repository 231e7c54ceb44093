"""DeC as a method of `scipy.integrate.solve_ivp`."""

import warnings
from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike
from scipy.integrate import OdeSolver

from .dense import StepOutput
from .outcomes import Status, failure_message
from .problem import make_problem
from .stepper import Stepper

_OPTIONS = ("order", "nodes", "scheme", "relax", "dt", "rtol", "atol", "first_step", "max_step")


class DeC(OdeSolver):
    """Use as `scipy.integrate.solve_ivp(fun, t_span, y0, method=DeC, relax=Energy())`.

    It takes the options order, nodes, scheme, relax, dt, rtol, atol, first_step and max_step
    of `rdec.runtime.solve_ivp`. Here `vectorized` keeps SciPy's meaning, with a scalar t, and
    events are SciPy's, which sees one change of sign per step.

    Attributes:
        gamma: The relaxation factor of the last step.
    """

    def __init__(
        self,
        fun: Callable[..., ArrayLike],
        t0: float,
        y0: ArrayLike,
        t_bound: float,
        vectorized: bool = False,
        **options: Any,
    ) -> None:
        super().__init__(fun, t0, y0, t_bound, vectorized, support_complex=True)
        if extraneous := [name for name in options if name not in _OPTIONS]:
            warnings.warn(f"DeC does not use {', '.join(extraneous)}", stacklevel=3)
        known = {name: value for name, value in options.items() if name in _OPTIONS}
        single = self.fun_single if vectorized else fun
        self._problem = make_problem(single, (t0, t_bound), y0, **known)
        self._stepper = Stepper(self._problem)
        self._status = self._stepper.start()
        self.gamma = 1.0

    def _step_impl(self) -> tuple[bool, str | None]:
        if self._status == Status.GOING:
            self._status = self._stepper.advance(1)
        self.nfev = self._stepper.evaluations
        if self._status not in (Status.GOING, Status.FINISHED):
            return False, failure_message(self._status, self._stepper, self._problem)
        # SciPy keeps a reference to each y, so this is a copy.
        self.t, self.y, self.gamma = self._stepper.t, self._stepper.y, self._stepper.gamma
        return True, None

    def _dense_output_impl(self) -> StepOutput:
        step = self._stepper.last_step()
        self.nfev = self._stepper.evaluations
        return StepOutput(self.t_old, self.t, step)
