"""Drives a stepper to the end, and gathers the result."""

import math
import time
from collections.abc import Callable
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from rdec.generated.codes import Status

from ...memory import explained
from ..checks.arguments import Floats
from ..problem.problem import Problem
from .outcomes import Notices, failure_message
from .recording import Recording
from .stepper import Interpolant, Stepper

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

#: Seconds that the compiled loop runs before Python may handle Ctrl-C and show progress.
_BURST = 0.05


class Run:
    """One solution of a problem."""

    def __init__(self, problem: Problem, t_eval: Floats | None, dense_output: bool) -> None:
        if math.isinf(problem.t_end) and not problem.may_stop:
            raise ValueError("an infinite t_span needs a terminal event")
        self.problem, self.stepper = problem, Stepper(problem)
        try:
            self.recording = Recording(self.stepper, problem, t_eval)
        except MemoryError as error:
            raise explained(error, "the output", "ask for fewer times in t_eval") from error
        self.pieces: list[tuple[float, Interpolant]] | None = [] if dense_output else None

    def solve(self, report: Callable[[float], None]) -> "OptimizeResult":
        """Return the result. `report` gets the time now and then, and may raise to give up."""
        stepper, notices = self.stepper, Notices(self.stepper)
        steps = 256 if self.problem.kernel.is_symbolic and self.pieces is None else 1
        status = stepper.start()
        while status == Status.GOING:
            if not self.recording.make_room():
                return self._result(Status.NO_MEMORY)
            t, clock = stepper.t, time.perf_counter()
            status = stepper.advance(steps)
            if self.pieces is None:
                fitting = steps * _BURST / (time.perf_counter() - clock + 1e-9)
                steps = int(min(max(fitting, 1), 64 * steps, 1e6))
            elif stepper.t != t:
                self.pieces.append((stepper.t, stepper.last_step()))
            notices.tell()
            report(stepper.t)
        return self._result(status)

    def _result(self, status: int) -> "OptimizeResult":
        from scipy.optimize import OptimizeResult

        t_events = y_events = stop = None
        if self.problem.events is not None:
            rows = self.stepper.found_events()
            states = rows[:, 2:].copy().view(self.problem.y0.dtype)
            own = [rows[:, 1] == k for k in range(len(self.problem.events))]
            t_events, y_events = [rows[x, 0] for x in own], [states[x] for x in own]
        if status == Status.STOPPED:
            stop = float(rows[-1, 0]), states[-1]
            code, message = 1, "A termination event occurred."
        elif status == Status.FINISHED:
            code, message = 0, "The solver reached the end of the interval."
        else:
            code, message = -1, failure_message(status, self.stepper)
        t, y, gamma = self.recording.result(stop)
        counts = self.stepper.statistics
        return OptimizeResult(
            t=t,
            y=y,
            gamma=gamma,
            sol=self._solution(stop[0] if stop else self.stepper.t),
            t_events=t_events,
            y_events=y_events,
            nfev=counts.evaluations,
            njev=counts.jacobians,
            nlu=counts.factorisations,
            naccept=counts.accepted,
            nreject=counts.rejected,
            order=self.problem.kernel.order,
            status=code,
            message=message,
            success=code >= 0,
        )

    def _solution(self, end: float) -> Any:
        if self.pieces is None:
            return None
        from scipy.integrate import OdeSolution

        from ..dense import StepOutput

        pieces = self.pieces or [(end, self.stepper.last_step())]
        times = [self.problem.t0, *(t for t, _ in pieces[:-1]), end]
        if len(times) > 2 and times[-2] == end:  # an event at the very start of the last step
            times.pop()
        spans = zip(pairwise(times), pieces, strict=False)
        return OdeSolution(times, [StepOutput(*span, piece) for span, (_, piece) in spans])
