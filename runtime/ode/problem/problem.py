"""A checked problem with its kernel: all that a stepper needs."""

import math
import numbers
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels.stages import Kernel, collocation_kernel, stage_kernel
from ..checks import arguments
from ..checks.arguments import Floats
from ..checks.vectorized import by_columns
from ..tables.gauss import NODES
from .events import Watched, listed, watched
from .held import Held, expressions, held
from .relaxation import Energy, Relax
from .steps import Steps, adaptive_steps, default_order, digits_asked, fixed_steps
from .stiff import METHODS, Stiff, stiff_kernel
from .symbolic import SymbolicODE, is_symbolic, parameter_values, symbolic_kernel, with_equation

_HIGHEST_EQUISPACED_DEFAULT = 8


class Problem(NamedTuple):
    """An initial value problem, and how to solve it."""

    t0: float
    t_end: float
    steps: Steps
    kernel: Kernel
    y0: NDArray[Any]
    #: A function of t and y alone; or, for a compiled one, the values of its parameters.
    fun: Callable[..., Any]
    parameters: Floats
    vectorized: bool
    relaxation: Held | None
    #: None if the user has given none, and not even an empty list.
    events: list[Watched] | None
    stiff: Stiff | None

    @property
    def may_stop(self) -> bool:
        """Whether an event may end the run early."""
        return any(x.limit < math.inf for x in self.events or ())


def make_problem(
    fun: Any, t_span: Any, y0: NDArray[Any], *, args: tuple[Any, ...] = (), **options: Any
) -> Problem:
    """Check the other arguments of `solve_ivp`, and fill in its defaults."""
    return problems(fun, t_span, y0, **options)(y0, args)


def problems(
    fun: Any,
    t_span: Any,
    model: NDArray[Any],
    *,
    vectorized: bool = False,
    events: Any = None,
    order: int | None = None,
    nodes: Any = None,
    scheme: Any = None,
    relax: Any = None,
    dt: Any = None,
    rtol: Any = None,
    atol: Any = None,
    first_step: Any = None,
    max_step: Any = None,
    method: str | None = None,
    jac: Any = None,
    jac_sparsity: Any = None,
) -> Callable[[NDArray[Any], tuple[Any, ...]], Problem]:
    """Return a function from y0 and args to a problem, with the kernel that suits a model y0."""
    if not callable(fun):
        raise TypeError(f"fun must be a function of t and y, or a SymbolicODE, not {fun!r:.80}")
    if relax is not None and not isinstance(relax, Relax):
        raise TypeError(
            f"relax must be Energy(...), Entropy(...), Invariants(...) or None, not {relax!r:.80}"
        )
    if scheme is not None and (order is not None or nodes is not None):
        raise ValueError("give either scheme, or order and nodes")
    t0, t_end = arguments.time_span(t_span)
    tolerances = {"rtol": rtol, "atol": atol, "first_step": first_step, "max_step": max_step}
    if dt is None:
        steps = adaptive_steps(model, **tolerances)
    else:
        steps = fixed_steps(dt, abs(t_end - t0), **tolerances)
    is_compiled = _is_compiled(fun, model, relax)
    every = [] if events is None else listed(events)
    conditions = tuple(event.condition for event in every)
    has_events = is_compiled and all(map(is_symbolic, conditions))
    symbolic, stiff = (expressions(relax), conditions * has_events), None
    if method in METHODS:
        stiff = Stiff(jac, jac_sparsity)
        is_whole = is_compiled and jac is None
        digits = 16 if is_whole else digits_asked(steps, model)
        kernel = stiff_kernel(method, stiff, order, nodes, scheme, steps, digits)
        kernel = with_equation(kernel, fun, *symbolic, is_whole) if is_compiled else kernel
    else:
        if method not in (None, "DeC"):
            raise ValueError(f"method must be DeC, implicit or imex here, not {method!r:.80}")
        arguments.warn_of_unused({"jac": jac, "jac_sparsity": jac_sparsity})
        if scheme is None:
            order, nodes = _order_and_nodes(order, nodes, steps, model, is_compiled, vectorized)
        gauss = _gauss_nodes(order, nodes) if steps.adaptive and scheme is None else 0
        if is_compiled:
            kernel = symbolic_kernel(fun, *symbolic, gauss or (order, nodes, scheme))
        else:
            kernel = collocation_kernel(gauss) if gauss else stage_kernel(order, nodes, scheme)
    if kernel.order < (2 if relax else steps.adaptive):
        need = "relaxation needs order 2" if relax else "adaptive steps need order 1"
        raise ValueError(f"the scheme has order {kernel.order}, but {need} or more")

    def problem(y0: Any, args: Any) -> Problem:
        parameters = parameter_values(fun, args) if is_compiled else np.zeros(0)
        bound, is_together = (lambda t, y: fun(t, y, *args)) if args else fun, False
        if vectorized and not is_compiled:
            bound, is_together = by_columns(bound, t0, t_end, y0)
        relaxation = held(relax, y0, args) if relax else None
        found = None if events is None else [watched(x, fun, args, has_events) for x in every]
        return Problem(
            t0,
            t_end,
            steps,
            kernel,
            y0,
            bound,
            parameters,
            is_together,
            relaxation,
            found,
            stiff and stiff.bound(args),
        )

    return problem


def _is_compiled(fun: Any, y0: NDArray[Any], relax: Relax | None) -> bool:
    if not isinstance(fun, SymbolicODE):
        if expressions(relax):
            raise TypeError(
                "a SymPy entropy needs a SymbolicODE as fun (through SciPy, without args); "
                "otherwise give two functions"
            )
        return False
    if y0.size != len(fun.state):
        raise ValueError(f"y0 has {y0.size} components, but the state has {len(fun.state)}")
    if y0.dtype == complex:
        raise TypeError("a SymbolicODE is real; split a complex state into its two parts")
    # An entropy in Python costs more than the equation, and then nothing need be compiled.
    return relax is None or isinstance(relax, Energy) or relax.symbolic


def _order_and_nodes(
    order: int | None,
    nodes: Any,
    steps: Steps,
    y0: NDArray[Any],
    is_compiled: bool,
    vectorized: bool,
) -> tuple[int | None, Any]:
    if nodes is None:
        nodes = "legendre" if steps.adaptive else "equispaced"
    is_family = isinstance(nodes, str) and nodes.isalpha()
    if order is None and is_family:
        order = default_order(steps, y0, is_compiled, vectorized)
        if nodes != "legendre":
            order = min(order, _HIGHEST_EQUISPACED_DEFAULT if nodes == "equispaced" else 14)
    return order, nodes


def _gauss_nodes(order: Any, nodes: Any) -> int:
    """Return the nodes on which converged sweeps have this order, or 0 if there are none."""
    is_gauss = (
        isinstance(nodes, str) and nodes == "legendre" and isinstance(order, numbers.Integral)
    )
    return int(order) // 2 if is_gauss and order % 2 == 0 and order // 2 in NODES else 0
