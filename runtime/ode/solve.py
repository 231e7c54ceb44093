"""`solve_ivp`."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from ..progress import progress_bar
from ..protocols import NodesLike, SchemeLike
from .arguments import extra_arguments, output_times
from .events import EventFunctions
from .problem import make_problem
from .relaxation import Energy, Entropy
from .run import Run

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult


def solve_ivp(
    fun: Callable[..., ArrayLike],
    t_span: ArrayLike,
    y0: ArrayLike,
    *,
    order: int | None = None,
    nodes: NodesLike | None = None,
    scheme: SchemeLike | None = None,
    relax: Energy | Entropy | None = None,
    dt: float | None = None,
    rtol: ArrayLike | None = None,
    atol: ArrayLike | None = None,
    first_step: float | None = None,
    max_step: float | None = None,
    t_eval: ArrayLike | None = None,
    dense_output: bool = False,
    events: EventFunctions | None = None,
    vectorized: bool = False,
    args: Iterable[object] | None = None,
    progress: bool = False,
) -> "OptimizeResult":
    """Solve y' = fun(t, y) from y0 over t_span, with Deferred Correction.

    Arguments and result follow `scipy.integrate.solve_ivp`. Bad arguments raise. A run that
    cannot go on returns all that it has, with `success=False` and a message.

    Args:
        fun: A function of t and y, or a `SymbolicODE`.
        t_span: The first and the last time. Time may run backwards.
        y0: The initial state, real or complex.
        order: By default 4 with fixed steps, and otherwise 6 to 16 to suit the tolerance.
        nodes: As for `rdec.derive.dec`. By default equispaced with fixed steps, else Legendre.
        scheme: In place of order and nodes: "ssprk22", "ssprk33", "rk44", any explicit scheme
            from `rdec.derive`, or a nodepy method.
        relax: An `Energy` or an `Entropy` to keep in balance to round-off.
        dt: A fixed step size. A relaxed step advances time by gamma times dt.
        rtol: The relative tolerance, 1e-3 by default; one number or one per component.
        atol: The absolute tolerance, 1e-6 by default; one number or one per component.
        first_step: The size of the first adaptive step to try.
        max_step: The longest adaptive step.
        t_eval: The times to store. By default the end of every step.
        dense_output: Whether to return a function `sol` for the solution at any time.
        events: A function of t and y, or a list of them, whose zeros are located. Each may have
            the attributes `terminal` and `direction`.
        vectorized: Whether fun takes all nodes of a sweep at once: y has one column per node,
            and t, unlike SciPy's, is an array with one time per column.
        args: Further arguments of fun and the events, or the parameters of a `SymbolicODE`.
        progress: Whether to show a progress bar.

    Returns:
        SciPy's fields `t`, `y`, `sol`, `t_events`, `y_events`, `nfev`, `status`, `message` and
        `success`; and `order`, the counts of steps `naccept` and `nreject`, and `gamma`. That has
        one value per step, or with `t_eval` the value of the step that holds each time.
    """
    args = extra_arguments(args)
    problem = make_problem(
        fun,
        t_span,
        y0,
        args=args,
        vectorized=vectorized,
        order=order,
        nodes=nodes,
        scheme=scheme,
        relax=relax,
        dt=dt,
        rtol=rtol,
        atol=atol,
        first_step=first_step,
        max_step=max_step,
    )
    times = None if t_eval is None else output_times(t_eval, problem.t0, problem.t_end)
    run = Run(problem, times, dense_output, events, args)
    with progress_bar(progress, problem.t0, problem.t_end) as report:
        return run.solve(report)
