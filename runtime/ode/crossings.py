"""All zeros of a function over one step, however many there are.

The function is sampled at Chebyshev points. The last coefficients of its interpolant tell
whether the samples resolve it; if not, the interval is halved. The extrema of the interpolant
then join the samples, so that two zeros close together show as two changes of sign.
"""

import warnings
from collections import deque
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np
from numpy.polynomial import chebyshev

from .arguments import Floats

_DEGREE = 12
_POINTS = chebyshev.chebpts2(_DEGREE + 1)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_POINTS, _DEGREE))
_EPSILON = float(np.finfo(float).eps)
#: The most intervals that one step is cut into.
MAX_INTERVALS = 20_000

Function = Callable[[Floats], Floats]


def crossings(g: Function, t0: float, t1: float, at_start: bool) -> Iterator[tuple[float, int]]:
    """Yield each zero after t0 up to t1, with the sign of the change. `at_start` includes t0."""
    from scipy.optimize import brentq  # slow to import, and most runs have no events

    samples = sorted(_samples(g, t0, t1).items(), reverse=t1 < t0)
    for (a, ga), (b, gb) in pairwise(samples):
        if at_start and a == t0 and ga == 0 and gb != 0:
            yield t0, 1 if gb > 0 else -1
        elif ga < 0 <= gb or ga > 0 >= gb:
            # The tolerance is relative to the bracket, so that the unit of time does not matter.
            tolerance = max(_EPSILON * abs(b - a) / 16, 5e-324)
            root = brentq(lambda t: g(np.array([t]))[0], a, b, xtol=tolerance, maxiter=500)
            yield float(root), 1 if ga < 0 else -1


def _samples(g: Function, t0: float, t1: float) -> dict[float, float]:
    samples: dict[float, float] = {}
    shortest = max(1e-9 * abs(t1 - t0), 1000 * _EPSILON * max(abs(t0), abs(t1)))
    pending = deque([(t0, t1)])
    for _ in range(MAX_INTERVALS):
        a, b = pending.popleft()
        times = (a + b) / 2 + (b - a) / 2 * _POINTS
        times[0], times[-1] = a, b
        values = g(times)
        samples.update(zip(times.tolist(), values.tolist(), strict=True))
        series = _TO_SERIES @ values
        sizes = np.abs(series)
        tail, variation = sizes[-3:].sum(), sizes[1:].sum()
        # Far from zero, it is enough to know the function roughly.
        if sizes[0] > 2 * variation or not np.isfinite(variation):
            pass
        elif tail > 1e-3 * variation and abs(b - a) > shortest:
            pending += (a, (a + b) / 2), ((a + b) / 2, b)
        elif sizes[0] <= variation + tail and variation > 0:
            times = (a + b) / 2 + (b - a) / 2 * _extrema(series)
            samples.update(zip(times.tolist(), g(times).tolist(), strict=True))
        if not pending:
            return samples
    warnings.warn(
        f"an event function varies too quickly between t = {t0:g} and {t1:g} to find all its "
        "zeros; set max_step, and check that it is more than rounding noise",
        stacklevel=2,
    )
    return samples


def _extrema(series: Floats) -> Floats:
    slope = chebyshev.chebder(series / np.abs(series).max())
    if abs(slope[0]) > np.abs(slope[1:]).sum():
        return np.empty(0)
    roots = chebyshev.chebroots(chebyshev.chebtrim(slope, 1e-14))
    return np.asarray(roots.real[(abs(roots.imag) < 1e-6) & (abs(roots.real) < 1)], float)
