"""DeC as a method of `scipy.integrate.solve_ivp`."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.integrate import OdeSolver

from rdec.generated.codes import Status

from .checks.arguments import initial_state, positive, warn_of_unused
from .dense import StepOutput
from .problem.problem import make_problem
from .stepping.outcomes import Notices, failure_message
from .stepping.stepper import Stepper

_OPTIONS = (
    "order",
    "nodes",
    "scheme",
    "relax",
    "dt",
    "rtol",
    "atol",
    "first_step",
    "max_step",
    "jac",
    "jac_sparsity",
)


class DeC(OdeSolver):
    """Use as `scipy.integrate.solve_ivp(fun, t_span, y0, method=DeC, relax=Energy())`.

    It takes the options order, nodes, scheme, relax, dt, rtol, atol, first_step and max_step
    of `rdec.runtime.solve_ivp`. Here `vectorized` keeps SciPy's meaning, with a scalar t, and
    events are SciPy's, which sees one change of sign per step.

    Attributes:
        gamma: The relaxation factor of the last step.
        max_step: The longest step. Like `t_bound`, it may be changed between steps.
    """

    t: float
    y: NDArray[Any]
    _method = "DeC"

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
        warn_of_unused({name: x for name, x in options.items() if name not in _OPTIONS})
        known = {name: value for name, value in options.items() if name in _OPTIONS}
        self._slope = self.fun_single if vectorized else fun
        self._options, self.gamma = known, 1.0
        self.max_step = np.inf if known.get("max_step") is None else known["max_step"]
        if self.n:
            self._start()

    def _start(self) -> None:
        y0 = initial_state(self.y)
        self._problem = make_problem(
            self._slope, (self.t, self.t_bound), y0, method=self._method, **self._options
        )
        self._stepper = Stepper(self._problem)
        self._notices, self._status = Notices(self._stepper), self._stepper.start()
        self.nfev = self._stepper.statistics.evaluations

    def _step_impl(self) -> tuple[bool, str | None]:
        if self._problem.t0 == self._problem.t_end:  # and t_bound has moved since
            self._start()
        if self.direction * (self.t_bound - self.t) < 0:
            return False, "t_bound lies behind t, and the direction of a run cannot change."
        largest = positive("max_step", self.max_step, allow_infinite=True)
        self._stepper.set_limits(self.t_bound, largest if self._problem.steps.adaptive else np.inf)
        if self._status in (Status.GOING, Status.FINISHED):
            self._status = self._stepper.advance(1)
        now = self._stepper.statistics
        self.nfev, self.njev, self.nlu = now.evaluations, now.jacobians, now.factorisations
        self._notices.tell()
        if self._status not in (Status.GOING, Status.FINISHED):
            return False, failure_message(self._status, self._stepper)
        # SciPy keeps a reference to each y, so this is a copy.
        self.t, self.y, self.gamma = self._stepper.t, self._stepper.y, now.gamma
        return True, None

    def _dense_output_impl(self) -> StepOutput:
        step = self._stepper.last_step()
        self.nfev = self._stepper.statistics.evaluations
        return StepOutput(self.t_old, self.t, step)


class ImplicitDeC(DeC):
    """The solver of `method="implicit"`, as a method of `scipy.integrate.solve_ivp`.

    It takes the options of `DeC`, and `jac` and `jac_sparsity`.
    """

    _method = "implicit"
