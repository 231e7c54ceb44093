"""SciPy's own methods: handed over, or with relaxation run as tableaux."""

import inspect
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import bridge
from .checks.arguments import extra_arguments
from .problem.events import Event, watched
from .problem.stiff import METHODS

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

NAMES = ("RK23", "RK45", "DOP853", "Radau", "BDF", "LSODA")


def solver_class(method: Any) -> Any:
    """Return the class of SciPy's that a name or a class stands for, or None for DeC."""
    if method is None or (isinstance(method, str) and method in ("DeC", *METHODS)):
        return None
    import scipy.integrate

    from .scipy_solver import DeC, ImplicitDeC

    if isinstance(method, str) and method in NAMES:
        return getattr(scipy.integrate, method)
    if inspect.isclass(method) and issubclass(method, scipy.integrate.OdeSolver):
        return None if method in (DeC, ImplicitDeC) else method
    raise ValueError(
        f"`method` must be one of DeC, implicit, imex, {', '.join(NAMES)}, or an OdeSolver class, "
        f"not {method!r:.80}"
    )


def takes_our_options(solver: Any) -> bool:
    """Return whether a class is a user's own kind of `DeC`."""
    from .scipy_solver import DeC

    return issubclass(solver, DeC)


def handed_over(
    solver: Any, fun: Any, t_span: Any, y0: Any, events: Any, args: Any, **options: Any
) -> "OptimizeResult":
    """Return SciPy's result, unchanged."""
    from scipy.integrate import solve_ivp

    if events is not None and not callable(events):
        events = [events] if isinstance(events, Event) else list(events)
        events = [_for_scipy(x, fun, args) if isinstance(x, Event) else x for x in events]
    return solve_ivp(fun, t_span, y0, solver, events=events, args=args, **options)


@cache
def as_tableau(solver: Any) -> Any:
    """Return an explicit method of SciPy's, whose last stage is the slope at the new state."""
    if not all(hasattr(solver, name) for name in ("A", "B", "C")):
        raise ValueError(
            f"relax and dt need an explicit Runge-Kutta method, which {solver.__name__} is not; "
            'method="implicit" takes them'
        )
    b = np.append(solver.B, 0.0)
    A = np.zeros((len(b), len(b)))
    A[:-1, : solver.A.shape[1]], A[-1] = solver.A, b
    error = solver.E5 if hasattr(solver, "E5") else solver.E
    return bridge.tableau(A, b, None, b - error)


def _for_scipy(event: Event, fun: Any, args: Any) -> Any:
    inner: Any = watched(event, fun, extra_arguments(args), is_compiled=False).function

    def function(t: float, y: Any, *_: Any) -> Any:
        return inner(t, y)

    vars(function).update(direction=event.direction, terminal=event.terminal)
    return function
