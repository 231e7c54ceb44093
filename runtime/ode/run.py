"""Drives a stepper to the end, and gathers the result."""

import math
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from .arguments import Floats
from .outcomes import Status, failure_message
from .problem import Problem
from .recording import Recording
from .stepper import Interpolant, Stepper

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

#: Seconds that the compiled loop runs before Python may handle Ctrl-C and show progress.
_BURST = 0.05


class Run:
    """One solution of a problem."""

    def __init__(
        self,
        problem: Problem,
        t_eval: Floats | None,
        dense_output: bool,
        events: Any,
        args: tuple[Any, ...],
    ) -> None:
        self.problem, self.events = problem, None
        if events is not None:
            from .events import Events

            self.events = Events(events, args, problem)
        if math.isinf(problem.t_end) and not (self.events and self.events.can_stop):
            raise ValueError("an infinite t_span needs a terminal event")
        self.stepper = Stepper(problem)
        self.recording = Recording(self.stepper, problem, t_eval)
        self.pieces: list[tuple[float, float, Interpolant]] | None = [] if dense_output else None
        self.stop: tuple[float, NDArray[Any]] | None = None

    def solve(self, report: Callable[[float], None]) -> "OptimizeResult":
        """Return the result. `report` gets the time now and then, and may raise to give up."""
        single_steps = self.events is not None or self.pieces is not None
        stepper, steps = self.stepper, 64 if self.problem.kernel.loop and not single_steps else 1
        status = stepper.start()
        while status == Status.GOING and not self.stop:
            self.recording.make_room()
            t, clock = stepper.t, time.perf_counter()
            status = stepper.advance(steps)
            if single_steps:
                self._inspect_step(t)
            else:
                fitting = steps * _BURST / (time.perf_counter() - clock + 1e-9)
                steps = int(min(max(fitting, 1), 64 * steps, 1e6))
            report(stepper.t)
        return self._result(status)

    def _inspect_step(self, t_old: float) -> None:
        if self.stepper.t == t_old:
            return
        step = self.stepper.last_step()
        if self.events:
            self.stop = self.events.search(t_old, self.stepper.t, step)
        if self.pieces is not None:
            self.pieces.append((t_old, self.stop[0] if self.stop else self.stepper.t, step))

    def _result(self, status: int) -> "OptimizeResult":
        from scipy.optimize import OptimizeResult

        if self.stop:
            code, message = 1, "A termination event occurred."
        elif status == Status.FINISHED:
            code, message = 0, "The solver reached the end of the interval."
        else:
            code, message = -1, failure_message(status, self.stepper, self.problem)
        t, y, gamma = self.recording.result(self.stop)
        t_events, y_events = self.events.result() if self.events else (None, None)
        return OptimizeResult(
            t=t,
            y=y,
            gamma=gamma,
            sol=self._solution(),
            t_events=t_events,
            y_events=y_events,
            nfev=self.stepper.evaluations,
            njev=0,
            nlu=0,
            naccept=self.stepper.accepted,
            nreject=self.stepper.rejected,
            order=self.problem.kernel.order,
            status=code,
            message=message,
            success=code >= 0,
        )

    def _solution(self) -> Any:
        if self.pieces is None:
            return None
        from scipy.integrate import OdeSolution

        from .dense import StepOutput

        t0 = self.problem.t0
        pieces = self.pieces or [(t0, t0, self.stepper.last_step())]
        return OdeSolution([t0, *(t for _, t, _ in pieces)], [StepOutput(*x) for x in pieces])
