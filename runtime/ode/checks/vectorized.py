"""Finds out whether a vectorized function takes an array of times, or SciPy's scalar."""

import math
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .results import checked_result

Function = Callable[..., Any]


def by_columns(fun: Function, t0: float, t_end: float, y0: NDArray[Any]) -> tuple[Function, bool]:
    """Return the function to call, and whether it takes all nodes of a sweep at once.

    It does if it gives the same for several columns, each at its time, as for them one by one.
    """
    # A square array would hide an exchange of its axes.
    shares = np.array([0.0, 0.3719, 0.8137, 0.1931][: 3 + (y0.size == 3)])
    times = t0 + shares * (t_end - t0 if math.isfinite(t_end) else math.copysign(1, t_end))
    nudges = np.outer(np.cos(np.arange(y0.size)) + 2, shares) / 1000
    states = y0[:, None] + nudges * np.where(y0 == 0, 1e-3 * abs(y0).max() or 1, y0)[:, None]
    together = _tried(fun, times, states)
    for as_arrays in False, True:
        calls = zip(times[:, None] if as_arrays else times, states.T[:, :, None], strict=True)
        apart = [_tried(fun, t, y) for t, y in calls]
        if all(x is not None for x in apart):
            if together is not None and _agree(together, np.hstack(apart)):  # type: ignore[arg-type]
                return fun, True
            if as_arrays:
                return (lambda t, y: flat(fun(np.array([t]), y[:, None]))), False
            break
    else:
        # What fails at these trial states may still work on the solution.
        if (
            together is not None
            or _tried(fun, times[:1].repeat(2), y0[:, None].repeat(2, 1)) is not None
        ):
            return fun, True
    return (lambda t, y: flat(fun(t, y[:, None]))), False


def _tried(fun: Function, t: Any, states: NDArray[Any]) -> NDArray[Any] | None:
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            result = fun(t.copy(), states.copy())
            if isinstance(result, list | tuple) and len(result) == len(states):
                result = [np.broadcast_to(np.ravel(row), states.shape[1]) for row in result]
            return checked_result(result, complex, states.shape, "fun").copy()
    except Exception:  # whatever it is, the run itself will raise it if it is real
        return None


def _agree(one: NDArray[Any], other: NDArray[Any]) -> bool:
    size = np.nanmax(abs(other), axis=1, initial=0, keepdims=True)
    noise = 1e-9 * size + 1e-13 * size.max()
    return bool(
        ((abs(one - other) <= noise) | (one == other) | (np.isnan(one) & np.isnan(other))).all()
    )


def flat(result: Any) -> Any:
    """Return one column. In a list, a row may be a number or an array of one."""
    if isinstance(result, list | tuple):
        return [row[0] if np.shape(row) == (1,) else row for row in result]
    return result
