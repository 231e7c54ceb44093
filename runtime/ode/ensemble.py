"""Many initial values in one call."""

import numbers
import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from itertools import count
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..progress import progress_bar
from .checks.arguments import extra_arguments, initial_state, numeric, output_times
from .problem.events import EventsLike
from .problem.problem import problems
from .stepping.run import Run

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult


def solve_ensemble(
    fun: Callable[..., ArrayLike],
    t_span: ArrayLike,
    y0: ArrayLike,
    *,
    threads: int | None = None,
    args: Iterable[object] | None = None,
    member_args: Iterable[Iterable[object]] | None = None,
    t_eval: ArrayLike | None = None,
    dense_output: bool = False,
    events: EventsLike | None = None,
    progress: bool = False,
    **options: Any,
) -> "list[OptimizeResult]":
    """Solve one equation from each row of y0, and return a result of `solve_ivp` for each.

    Args:
        fun: As for `solve_ivp`. Only a `SymbolicODE` runs in parallel.
        t_span: As for `solve_ivp`.
        y0: One initial state in each row.
        threads: By default one per core for a `SymbolicODE`, and one for a Python function.
        args: As for `solve_ivp`, the same for all members.
        member_args: In place of args, one tuple for each member.
        t_eval: As for `solve_ivp`.
        dense_output: As for `solve_ivp`.
        events: As for `solve_ivp`.
        progress: Whether to show how many members are done.
        **options: Any other option of `solve_ivp`.
    """
    states = numeric("y0", y0, allow_complex=True)
    if states.ndim != 2 or not len(states):
        raise ValueError(
            f"y0 must have one initial state in each row, but has the shape {states.shape}"
        )
    members = [initial_state(state) for state in states]
    arguments = _arguments_of_members(args, member_args, len(members))
    # The largest state sets the order, so that all members share one kernel.
    largest = np.abs(states).max(axis=0).astype(states.dtype)
    problem_of = problems(fun, t_span, largest, events=events, **options)
    model = problem_of(members[0], arguments[0])
    times = None if t_eval is None else output_times(t_eval, model.t0, model.t_end)
    results: dict[int, OptimizeResult] = {}
    tickets, cancelled = count(), threading.Event()

    def check(t: float) -> None:
        if cancelled.is_set():
            raise CancelledError

    def work() -> None:
        while (k := next(tickets)) < len(members):
            own_times = None if times is None else times.copy()
            problem = problem_of(members[k], arguments[k]) if k else model
            results[k] = Run(problem, own_times, dense_output).solve(check)

    workers = min(_threads(threads, parallel=model.kernel.is_symbolic), len(members))
    with ThreadPoolExecutor(workers) as pool, progress_bar(progress, 0, len(members)) as report:
        try:
            pending = {pool.submit(work) for _ in range(workers)}
            while pending:
                done, pending = wait(pending, timeout=0.1)
                for future in done:
                    future.result()
                report(len(results))
        finally:
            cancelled.set()
    return [results[k] for k in range(len(members))]


def _arguments_of_members(args: Any, member_args: Any, members: int) -> list[tuple[Any, ...]]:
    if member_args is None:
        return [extra_arguments(args)] * members
    if args is not None or len(member_args) != members:
        raise ValueError(
            f"member_args replaces args, and needs one tuple for each of {members} rows"
        )
    return [extra_arguments(each) for each in member_args]


def _threads(threads: Any, parallel: bool) -> int:
    if threads is None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return (cores or 1) if parallel else 1
    if not isinstance(threads, numbers.Integral) or int(threads) < 1:
        raise ValueError(f"threads must be a positive whole number, not {threads!r}")
    return int(threads)
