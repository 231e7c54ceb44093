"""A checked problem with its kernel: all that a stepper needs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from ..kernels.stages import Kernel, stage_kernel
from . import arguments
from .arguments import Floats
from .relaxation import Energy, Entropy
from .steps import Steps, adaptive_steps, default_order, fixed_steps
from .symbolic import SymbolicODE, parameter_values, symbolic_kernel

_HIGHEST_EQUISPACED_DEFAULT = 8


@dataclass(frozen=True)
class Relaxation:
    """An `Energy` or an `Entropy`, in the form that the stepper takes."""

    is_energy: bool
    conserve: bool
    incremental: bool
    weights: Floats | None = None
    eta: Callable[..., Any] | None = None
    gradient: Callable[..., Any] | None = None


@dataclass(frozen=True)
class Problem:
    """An initial value problem, and how to solve it."""

    fun: Callable[..., Any]
    parameters: Floats
    vectorized: bool
    t0: float
    t_end: float
    y0: NDArray[Any]
    steps: Steps
    kernel: Kernel
    relaxation: Relaxation | None


def make_problem(
    fun: Any,
    t_span: Any,
    y0: Any,
    *,
    args: tuple[Any, ...] = (),
    vectorized: bool = False,
    order: int | None = None,
    nodes: Any = None,
    scheme: Any = None,
    relax: Any = None,
    dt: Any = None,
    rtol: Any = None,
    atol: Any = None,
    first_step: Any = None,
    max_step: Any = None,
) -> Problem:
    """Check the arguments of `solve_ivp`, and fill in its defaults."""
    if not callable(fun):
        raise TypeError(f"fun must be a function of t and y, or a SymbolicODE, not {fun!r:.80}")
    if relax is not None and not isinstance(relax, Energy | Entropy):
        raise TypeError(f"relax must be Energy(...), Entropy(...) or None, not {relax!r:.80}")
    if scheme is not None and (order is not None or nodes is not None):
        raise ValueError("give either scheme, or order and nodes")
    t0, t_end = arguments.time_span(t_span)
    y0 = arguments.initial_state(y0)
    tolerances = {"rtol": rtol, "atol": atol, "first_step": first_step, "max_step": max_step}
    if dt is None:
        steps = adaptive_steps(y0, **tolerances)
    else:
        steps = fixed_steps(dt, abs(t_end - t0), **tolerances)
    compiled = _is_compiled(fun, y0, relax)
    if scheme is None:
        order, nodes = _order_and_nodes(order, nodes, steps, y0, compiled or vectorized)
    if compiled:
        entropy = relax.eta if isinstance(relax, Entropy) else None
        kernel = symbolic_kernel(fun, entropy, order, nodes, scheme)
    else:
        kernel = stage_kernel(order, nodes, scheme)
    if kernel.order < (2 if relax else steps.adaptive):
        need = "relaxation needs order 2" if relax else "adaptive steps need order 1"
        raise ValueError(f"the scheme has order {kernel.order}, but {need} or more")
    relaxation = _relaxation(relax, y0) if relax else None
    bound = bind(fun, args, kernel)
    return Problem(*bound, bool(vectorized), t0, t_end, y0, steps, kernel, relaxation)


def bind(fun: Any, args: tuple[Any, ...], kernel: Kernel) -> tuple[Callable[..., Any], Floats]:
    """Return a function of t and y alone; or, for a compiled one, the values of its parameters."""
    if kernel.loop:
        return fun, parameter_values(fun, args)
    return (lambda t, y: fun(t, y, *args)) if args else fun, np.zeros(0)


def _is_compiled(fun: Any, y0: NDArray[Any], relax: Energy | Entropy | None) -> bool:
    """Return whether the whole loop can run without Python."""
    symbolic_entropy = isinstance(relax, Entropy) and relax.symbolic
    if not isinstance(fun, SymbolicODE):
        if symbolic_entropy:
            raise TypeError(
                "a SymPy entropy needs a SymbolicODE as fun (through SciPy, without args); "
                "otherwise give Entropy two functions"
            )
        return False
    if y0.size != len(fun.state):
        raise ValueError(f"y0 has {y0.size} components, but the state has {len(fun.state)}")
    if y0.dtype == complex:
        raise TypeError("a SymbolicODE is real; split a complex state into its two parts")
    return symbolic_entropy or not isinstance(relax, Entropy)


def _order_and_nodes(
    order: int | None, nodes: Any, steps: Steps, y0: NDArray[Any], nodes_at_once: bool
) -> tuple[int | None, Any]:
    if nodes is None:
        nodes = "legendre" if steps.adaptive else "equispaced"
    is_family = isinstance(nodes, str) and nodes.isalpha()
    if order is None and is_family:
        order = default_order(steps, y0, nodes_at_once)
        if nodes != "legendre":
            order = min(order, _HIGHEST_EQUISPACED_DEFAULT if nodes == "equispaced" else 14)
    return order, nodes


def _relaxation(relax: Energy | Entropy, y0: NDArray[Any]) -> Relaxation:
    conserve, incremental = bool(relax.conserve), bool(relax.incremental)
    if isinstance(relax, Entropy):
        return Relaxation(
            False,
            conserve,
            incremental,
            eta=cast("Callable[..., Any]", relax.eta),
            gradient=relax.gradient,
        )
    if relax.weights is None:
        return Relaxation(True, conserve, incremental)
    weights = arguments.per_component("weights", relax.weights, y0)
    if not weights.any():
        raise ValueError("weights are all zero")
    # A common factor changes nothing, and this one keeps the sums in range.
    weights = np.ldexp(weights, -np.frexp(weights.max())[1])
    return Relaxation(True, conserve, incremental, weights if weights.size > 1 else None)
