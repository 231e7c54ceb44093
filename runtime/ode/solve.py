"""`solve_ivp`."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..progress import progress_bar
from ..protocols import NodesLike, SchemeLike
from . import scipy_methods
from .checks.arguments import extra_arguments, initial_state, output_times, warn_of_unused
from .problem.events import EventsLike
from .problem.problem import make_problem
from .problem.relaxation import Relax
from .stepping.run import Run

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult


def solve_ivp(
    fun: Callable[..., ArrayLike],
    t_span: ArrayLike,
    y0: ArrayLike,
    method: str | type | None = None,
    t_eval: ArrayLike | None = None,
    dense_output: bool = False,
    events: EventsLike | None = None,
    vectorized: bool = False,
    args: Iterable[object] | None = None,
    *,
    order: int | None = None,
    nodes: NodesLike | None = None,
    scheme: SchemeLike | None = None,
    relax: Relax | None = None,
    dt: float | None = None,
    rtol: ArrayLike | None = None,
    atol: ArrayLike | None = None,
    first_step: float | None = None,
    max_step: float | None = None,
    progress: bool = False,
    **options: Any,
) -> "OptimizeResult":
    """Solve y' = fun(t, y) from y0 over t_span, with Deferred Correction.

    Arguments and result follow `scipy.integrate.solve_ivp`. Bad arguments raise. A run that
    cannot go on returns all that it has, with `success=False` and a message.

    Args:
        fun: A function of t and y, or a `SymbolicODE`.
        t_span: The first and the last time. Time may run backwards.
        y0: The initial state, real or complex.
        method: "DeC" by default; for a stiff problem "implicit", or "imex" if only a part is stiff.
            The name or the class of one of SciPy's methods means that method. SciPy runs it; but
            with `relax` or `dt` an explicit one runs here, as a tableau.
        order: By default 4 with fixed steps, and otherwise 6 to 16 to suit the tolerance.
        nodes: As for `rdec.derive.dec`. By default equispaced with fixed steps, else Legendre.
        scheme: In place of order and nodes: "ssprk22", "ssprk33", "rk44", any explicit scheme
            from `rdec.derive`, or a nodepy method.
        relax: An `Energy`, an `Entropy` or `Invariants`, to keep in balance to round-off.
        dt: A fixed step size. A relaxed step advances time by gamma times dt.
        rtol: The relative tolerance, 1e-3 by default; one number or one per component.
        atol: The absolute tolerance, 1e-6 by default; one number or one per component.
        first_step: The size of the first adaptive step to try.
        max_step: The longest adaptive step.
        t_eval: The times to store. By default the end of every step.
        dense_output: Whether to return a function `sol` for the solution at any time.
        events: An `Event` or a function of t and y, or a list of them, whose zeros are located. A
            function may have the attributes `terminal` and `direction`.
        vectorized: Whether fun takes several states as the columns of y. If it also takes one time
            for each column, it gets all nodes of a sweep at once.
        args: Further arguments of fun, the events and the entropy; or the parameters of a
            `SymbolicODE`.
        progress: Whether to show a progress bar.
        **options: `jac` and `jac_sparsity` as in SciPy, where `jac` may also be a diagonal. For
            "imex" it is the Jacobian of the stiff part alone. Others go to SciPy's methods.

    Returns:
        SciPy's fields `t`, `y`, `sol`, `t_events`, `y_events`, `nfev`, `status`, `message` and
        `success`; and `order`, the counts of steps `naccept` and `nreject`, and `gamma`. That has
        one value per step, or with `t_eval` the value of the step that holds each time.
    """
    ours: dict[str, Any] = {
        "order": order,
        "nodes": nodes,
        "scheme": scheme,
        "relax": relax,
        "dt": dt,
    }
    steps = {"rtol": rtol, "atol": atol, "first_step": first_step, "max_step": max_step}
    solver = scipy_methods.solver_class(method)
    if solver is None and not (y0 := initial_state(y0, may_be_empty=True)).size:
        solver, ours = scipy_methods.solver_class("RK45"), {}  # there is nothing to solve
    if solver is not None:
        given = {name: x for name, x in ours.items() if x is not None}
        if not given or scipy_methods.takes_our_options(solver):
            options |= given | {name: x for name, x in steps.items() if x is not None}
            options |= {"t_eval": t_eval, "dense_output": dense_output, "vectorized": vectorized}
            return scipy_methods.handed_over(solver, fun, t_span, y0, events, args, **options)
        if extra := given.keys() - {"relax", "dt"}:
            raise ValueError(f"{extra.pop()} describes a method, and so does method; give one")
        ours["scheme"], y0 = scipy_methods.as_tableau(solver), initial_state(y0)
    else:
        ours["method"] = getattr(method, "_method", None) or method
    steps |= {name: options.pop(name) for name in ("jac", "jac_sparsity") if name in options}
    warn_of_unused(options)
    problem = make_problem(
        fun,
        t_span,
        np.asarray(y0),
        args=extra_arguments(args),
        vectorized=vectorized,
        events=events,
        **ours,
        **steps,
    )
    times = None if t_eval is None else output_times(t_eval, problem.t0, problem.t_end)
    run = Run(problem, times, dense_output)
    with progress_bar(progress, problem.t0, problem.t_end) as report:
        return run.solve(report)
