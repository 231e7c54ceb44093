"""Work against error, compared at equal error."""

from collections.abc import Iterable, Sequence

import numpy as np

#: The error and the work of each run of one solver.
Curve = Sequence[tuple[float, float]]


def work_at(curve: Curve, error: float) -> float:
    """Return the work for an error, from a line through the runs near it; NaN if none gets there.

    A fit, and not the best run, so that a lucky cancellation does not count.
    """
    errors, works = np.log10(np.maximum(curve, 1e-17)).T
    if errors.min() > np.log10(error) + 0.5:
        return np.nan
    if errors.max() < np.log10(error):  # even the loosest run is more accurate
        return float(10 ** works.min())
    weights = np.exp(-(((errors - np.log10(error)) / 1.2) ** 2)) + 1e-9
    line = np.polyfit(errors, works, 1, w=np.sqrt(weights))
    return float(10 ** np.polyval(line, np.log10(error)))


def geometric_mean(ratios: Iterable[float]) -> float:
    """Return the mean of those that are not NaN."""
    return float(np.exp(np.nanmean(np.log(list(ratios)))))


def distance(y: np.ndarray, exact: np.ndarray) -> float:
    """Return the largest error, relative to the largest component if that is above 1."""
    return float(abs(y - exact).max() / max(1, abs(exact).max()))
