"""Checks on the numbers that a solver is given."""

import math
import sys
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
_DOUBLE = np.dtype(float)


def numeric(name: str, given: Any, allow_complex: bool = False) -> NDArray[Any]:
    """Return a contiguous array of doubles, or of complex doubles if that is allowed and needed."""
    if type(given) is np.ndarray and given.dtype is _DOUBLE and given.flags.c_contiguous:
        return given
    try:
        array = np.asarray(given)
        if array.dtype.kind == "O":
            array = np.array([complex(x) for x in array.flat]).reshape(array.shape)
            array = array if array.imag.any() else array.real
    except (TypeError, ValueError, OverflowError):
        raise TypeError(f"{name} must hold numbers only, not {given!r:.80}") from None
    if array.dtype.kind not in ("biufc" if allow_complex else "biuf"):
        raise TypeError(
            f"{name} must hold {'' if allow_complex else 'real '}numbers, not {given!r:.80}"
        )
    return np.asarray(array, complex if array.dtype.kind == "c" else float, order="C")


def positive(name: str, given: Any, allow_infinite: bool = False) -> float:
    """Return a positive number."""
    value = numeric(name, given)
    if value.ndim or not value > 0 or not (allow_infinite or math.isfinite(value)):
        hint = "; t_span sets the direction" if value.ndim == 0 and value < 0 else ""
        raise ValueError(f"{name} must be a positive number, not {given!r}{hint}")
    return float(value)


def initial_state(y0: Any, may_be_empty: bool = False) -> NDArray[Any]:
    """Return y0 as a vector."""
    state = numeric("y0", y0, allow_complex=True)
    if state.ndim != 1 or not (state.size or may_be_empty):
        raise ValueError(
            f"y0 must be a vector with at least one component, but has the shape {state.shape}"
            + "; flatten it, or use solve_ensemble for several initial values" * (state.ndim > 1)
        )
    if np.count_nonzero(np.isfinite(state)) < state.size:
        raise ValueError(
            "All components of the initial state `y0` must be finite, and one is not finite"
        )
    return state


def time_span(t_span: Any) -> tuple[float, float]:
    """Return the first and the last time."""
    span = numeric("t_span", list(t_span) if isinstance(t_span, Iterator) else t_span)
    if span.shape != (2,) or not math.isfinite(span[0]) or math.isnan(span[1]):
        raise ValueError(
            f"t_span must be two numbers, the first of them finite, not {t_span!r:.80}"
        )
    return float(span[0]), float(span[1])


def output_times(t_eval: Any, t0: float, t_end: float) -> Floats:
    """Return a copy of t_eval."""
    times = numeric("t_eval", t_eval).copy()
    if times.ndim != 1:
        raise ValueError("t_eval must be a vector")
    rising = times if t_end >= t0 else times[::-1]
    if len(times) > 1 and not (rising[:-1] <= rising[1:]).all():
        raise ValueError("t_eval must be sorted in the direction of t_span, and free of NaN")
    if len(times) and not min(t0, t_end) <= rising[0] <= rising[-1] <= max(t0, t_end):
        raise ValueError("t_eval has values that are not within t_span")
    return times


def per_component(name: str, given: Any, y0: NDArray[Any], allow_infinite: bool = False) -> Floats:
    """Return one value, or one for each real number in the state. None is negative."""
    if isinstance(given, float) and 0 <= given < math.inf:
        return np.array([given])
    values = numeric(name, given)
    values = values.reshape(()) if values.size == 1 < y0.size else values
    if values.shape not in ((), y0.shape):
        raise ValueError(
            f"{name} must be one number or {y0.size}, but has the shape {values.shape}"
        )
    if not np.all((values >= 0) & (np.isfinite(values) | allow_infinite)):
        raise ValueError(f"{name} must be finite and not negative")
    return np.repeat(values, 2 if values.ndim and y0.dtype == complex else 1)


def extra_arguments(args: Any) -> tuple[Any, ...]:
    """Return `args` as a tuple."""
    try:
        return () if args is None else tuple(args)
    except TypeError:
        raise TypeError(
            f"Supplied 'args' cannot be unpacked. It must be a tuple, such as args=({args!r},)"
        ) from None


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the line of the user's own code, however deep the call is."""
    frame, level = sys._getframe(1), 2
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(
        ("rdec.", "scipy.integrate._ivp.")
    ):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def warn_of_unused(options: dict[str, Any]) -> None:
    """Warn, in SciPy's words, of options that belong to another method."""
    if names := ", ".join(f"`{name}`" for name, x in options.items() if x is not None):
        warn(f"The following arguments have no effect for a chosen solver: {names}.")
