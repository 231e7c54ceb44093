"""The outputs of a run, which the step loop writes directly."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...memory import check_memory
from ..checks.arguments import Floats
from ..problem.problem import Problem
from .stepper import Stepper

_FIRST_BYTES = 1 << 16
_EVERY_STEP = "storing every step", "give t_eval"


class Recording:
    """Times, states and gammas: at the times asked for, or else at every step."""

    def __init__(self, stepper: Stepper, problem: Problem, t_eval: Floats | None) -> None:
        self.stepper, self.every_step = stepper, t_eval is None
        self.forward = problem.t_end >= problem.t0
        y0, steps = problem.y0, problem.steps
        self._row = y0.nbytes + 16
        if t_eval is None:
            if not (steps.adaptive or problem.may_stop):
                expected = abs(problem.t_end - problem.t0) / steps.first
                check_memory(expected * self._row, *_EVERY_STEP)
            t_eval = np.empty(max(2, _FIRST_BYTES // y0.nbytes))
        else:
            if not problem.may_stop:
                check_memory(len(t_eval) * self._row, "t_eval", "ask for fewer times")
            if len(t_eval) > 2 or set(t_eval.tolist()) - {problem.t0, problem.t_end}:
                stepper.prepare_dense_output()
        self.t, self.gamma = t_eval, np.empty(len(t_eval))
        self.y = np.empty((len(t_eval), y0.size), y0.dtype)
        stepper.record_into(self.t, self.y, self.gamma, self.every_step)

    def make_room(self) -> bool:
        """Let the step loop go on if it has filled the arrays, and return whether it can."""
        if self.every_step and self.stepper.recorded == len(self.t):
            count = len(self.t) * 3 // 2 + 1
            try:
                check_memory(count * self._row, *_EVERY_STEP)
                self._resize(count)
            except MemoryError:
                return False
            self.stepper.record_into(self.t, self.y, self.gamma, self.every_step)
        return True

    def result(
        self, stop: tuple[float, NDArray[Any]] | None
    ) -> tuple[Floats, NDArray[Any], Floats]:
        """Return t, y and gamma, up to the time and state of a terminal event if there was one."""
        count = self.stepper.recorded
        if stop and self.every_step:
            self.t[count - 1], self.y[count - 1] = stop
        elif stop:
            times = self.t[:count]
            count = int(np.count_nonzero(times <= stop[0] if self.forward else times >= stop[0]))
        if count < len(self.t):
            self._resize(count)
        return self.t, self.y.T, self.gamma[self.every_step :]

    def _resize(self, count: int) -> None:
        # In place, which spares a copy of all outputs. No view of these arrays is alive.
        for array in self.t, self.y, self.gamma:
            array.resize((count, *array.shape[1:]), refcheck=False)
