"""How step sizes are set, and which order a tolerance calls for."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..checks.arguments import Floats, per_component, positive, warn

_EPSILON = float(np.finfo(float).eps)
MAX_FIXED_STEPS = 1e12
_SMALL_SYSTEM = 100


class Steps(NamedTuple):
    """Fixed steps of size `first`, or adaptive ones that start there (0: as the solver likes)."""

    adaptive: bool
    first: float
    largest: float
    rtol: Floats
    atol: Floats


def fixed_steps(dt: Any, span: float, **unused: Any) -> Steps:
    """Return steps of size dt, and warn of options that only adaptive steps have."""
    size = positive("dt", dt)
    if MAX_FIXED_STEPS * size < span < math.inf:
        raise ValueError(f"dt = {size} makes {span / size:.1e} steps; the limit is 1e12")
    if given := [name for name, value in unused.items() if _is_set(value)]:
        warn(f"with dt the step is fixed, so {', '.join(given)} has no effect")
    return Steps(False, size, math.inf, np.zeros(1), np.zeros(1))


def adaptive_steps(y0: NDArray[Any], rtol: Any, atol: Any, first_step: Any, max_step: Any) -> Steps:
    """Return steps that follow the tolerances, whose defaults are SciPy's."""
    relative = per_component("rtol", 1e-3 if rtol is None else rtol, y0)
    absolute = per_component("atol", 1e-6 if atol is None else atol, y0, allow_infinite=True)
    # No estimate can tell an error below the spacing of the numbers. With 0, atol is meant alone.
    if min(relative.tolist()) < _EPSILON:
        if any(0 < x < _EPSILON for x in relative.tolist()):
            warn(f"At least one element of `rtol` is too small, and counts as {_EPSILON:.1e}")
        relative = np.maximum(relative, _EPSILON)
    first = 0.0 if first_step is None else positive("first_step", first_step)
    largest = math.inf if max_step is None else positive("max_step", max_step, allow_infinite=True)
    return Steps(True, first, largest, relative, absolute)


def default_order(steps: Steps, y0: NDArray[Any], is_compiled: bool, vectorized: bool) -> int:
    """Return the order that does best at the tolerance, as measured on orbits and oscillators.

    Where the nodes of a small system are evaluated at once, more of them cost little. A symbolic
    system has one order, because a kernel is compiled for each.
    """
    if not steps.adaptive:
        return 4
    if is_compiled:
        return 16
    digits = digits_asked(steps, y0)
    if vectorized and y0.size <= _SMALL_SYSTEM:
        return 8 if digits < 4.5 else 16
    return min(max(2 * round(1.2 + 0.55 * digits), 6), 16)


def digits_asked(steps: Steps, y0: NDArray[Any]) -> float:
    """Return how many digits the tolerances ask for."""
    size = float(np.abs(y0).max()) or 1.0
    return -math.log10(min(float(steps.rtol.min()) + float(steps.atol.min()) / size, 1.0) or 1)


def _is_set(option: Any) -> bool:
    return option is not None and bool(np.any(option != math.inf))
