"""Event functions, with SciPy's `terminal` and `direction`."""

import math
import numbers
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arguments import Floats
from .crossings import crossings
from .problem import Problem
from .stepper import Interpolant

#: A function of t, y and the further arguments; or several.
EventFunctions = Callable[..., float] | Sequence[Callable[..., float]]


@dataclass
class _Event:
    function: Callable[..., Any]
    direction: float
    #: How many occurrences end the run.
    limit: float
    times: list[float] = field(default_factory=list)
    states: list[NDArray[Any]] = field(default_factory=list)


class Events:
    """The events of one run, and where they have occurred."""

    def __init__(self, given: Any, args: tuple[Any, ...], problem: Problem) -> None:
        functions = given if isinstance(given, list | tuple) else [given]
        self.events = [_checked(function) for function in functions]
        self.args, self.problem = args, problem

    @property
    def can_stop(self) -> bool:
        """Whether any event is terminal."""
        return any(event.limit < math.inf for event in self.events)

    def search(self, t0: float, t1: float, step: Interpolant) -> tuple[float, NDArray[Any]] | None:
        """Note the events of one step, and return the time and state at which one ends the run."""
        found = [
            (t, event)
            for event in self.events
            for t, change in crossings(
                partial(self._values, event, step), t0, t1, t0 == self.problem.t0
            )
            if change * event.direction >= 0
        ]
        stop = None
        for t, event in sorted(found, key=lambda pair: pair[0], reverse=t1 < t0):
            if stop and t != stop[0]:
                break
            event.times.append(t)
            event.states.append(step([t])[0])
            if len(event.times) >= event.limit:
                stop = t, event.states[-1]
        return stop

    def result(self) -> tuple[list[Floats], list[NDArray[Any]]]:
        """Return `t_events` and `y_events`."""
        y0 = self.problem.y0
        states = [np.array(e.states, y0.dtype).reshape(-1, y0.size) for e in self.events]
        return [np.array(event.times) for event in self.events], states

    def _values(self, event: _Event, step: Interpolant, times: Floats) -> Floats:
        pairs = zip(times.tolist(), step(times), strict=True)
        results = [event.function(t, y, *self.args) for t, y in pairs]
        values = np.array(results)
        if values.size != len(times) or values.dtype.kind not in "biuf":
            raise TypeError(f"an event function must return one real number, not {results[0]!r}")
        return values.astype(float).ravel()


def _checked(function: Any) -> _Event:
    if not callable(function):
        raise TypeError(f"an event must be a function of t and y, not {function!r:.80}")
    terminal = getattr(function, "terminal", None) or 0
    if not isinstance(terminal, numbers.Integral | np.bool_) or int(terminal) < 0:
        raise ValueError(f"terminal must be a boolean or a count, not {terminal!r}")
    return _Event(function, float(getattr(function, "direction", 0)), int(terminal) or math.inf)
