"""Stability regions, and the figures of a comparison against the order."""

import io
import math
import warnings
from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.polynomial.polynomial import polyval
from numpy.typing import NDArray
from scipy import ndimage

from ..analysis.properties import Analysis
from ..errors import InputError
from ..exact.rounding import to_double
from .comparison import Entry

_PANELS = {
    "stages": "stages",
    "principal_error_norm": "principal error norm",
    "real_stability_interval": "real stability interval",
    "imaginary_stability_interval": "imaginary stability interval",
}


def stability_plot(name: str, analysis: Analysis, format: str) -> bytes:
    """Return a picture of the set where |R(z)| <= 1."""
    if not analysis.stability_function:
        raise InputError("there is no stability region to plot: its function was skipped")
    figure = Figure(figsize=(6.4, 6), layout="constrained")
    axes = figure.subplots()
    x, y = _window(analysis)
    size = _log_modulus(analysis, x, y)
    axes.contourf(x, y, size, [-1e3, 0], colors="#c6dbef")
    axes.contour(x, y, size, [0], colors="#08519c", linewidths=1.2)
    axes.axhline(0, color="0.4", linewidth=0.6)
    axes.axvline(0, color="0.4", linewidth=0.6)
    _mark_intervals(axes, analysis, x[0], y[-1])
    axes.set(xlabel="Re z", ylabel="Im z", aspect="equal", xlim=x[[0, -1]], ylim=y[[0, -1]])
    axes.set_title(f"{name or 'Tableau'}\nstable where shaded", parse_math=False, fontsize=11)
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return _rendered(figure, format)


def comparison_plot(entries: Sequence[Entry], format: str) -> bytes:
    """Return four figures of each series of schemes against its order."""
    figure = Figure(figsize=(9.5, 7.5), layout="constrained")
    names = list(dict.fromkeys(entry.series for entry in entries))
    for axes, (key, label) in zip(figure.subplots(2, 2).flat, _PANELS.items(), strict=True):
        looks = zip(names, cycle("osD^v<>ph"), cycle(colormaps["tab10"](range(10))), strict=False)
        for k, (name, marker, colour) in enumerate(looks):
            series = [entry.analysis for entry in entries if entry.series == name]
            values = np.array([getattr(found, key) for found in series], dtype=float)
            # Series often coincide; hollow markers of different sizes keep them all visible.
            size = 4 + 7 * (1 - k / len(names))
            orders = [found.order for found in series]
            axes.plot(orders, values, marker=marker, ms=size, mfc="none", color=colour, lw=1)
        axes.set(xlabel="order", ylabel=label)
        axes.set_yscale("log" if key == "principal_error_norm" else "linear")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.grid(alpha=0.3)
    legend = figure.legend(axes.lines, names, loc="outside lower center", ncols=4, frameon=False)
    for text in legend.get_texts():
        text.set_parse_math(False)
    return _rendered(figure, format)


def _log_modulus(
    analysis: Analysis, x: NDArray[np.float64], y: NDArray[np.float64]
) -> NDArray[np.float64]:
    assert analysis.stability_function
    z = x + 1j * y[:, None]
    with np.errstate(all="ignore"):
        top, bottom = (polyval(z, [to_double(a) for a in p]) for p in analysis.stability_function)
        return np.clip(np.nan_to_num(np.log(abs(top / bottom)), nan=50), -50, 50)


def _window(analysis: Analysis) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return grids that hold the whole boundary of the region, if that is bounded."""
    real = analysis.real_stability_interval or 0
    reach = 2.0 * max(real if real < math.inf else 0, 2 * analysis.order, 4)
    grid = np.linspace(-reach, reach, 600)
    stable = _log_modulus(analysis, grid, grid) <= 0
    rows, columns = np.nonzero(stable ^ ndimage.binary_erosion(stable, border_value=1))
    left, right = grid[columns].min(initial=-1), grid[columns].max(initial=1)
    top = grid[rows].max(initial=1)
    margin = 0.1 * max(right - left, 2 * top)
    left, right = min(left - margin, -top / 2), max(right + margin, top / 2)
    return np.linspace(left, right, 900), np.linspace(-top - margin, top + margin, 900)


def _mark_intervals(axes: Axes, analysis: Analysis, left: float, top: float) -> None:
    real, imaginary = analysis.real_stability_interval, analysis.imaginary_stability_interval
    if real is not None:
        label = f"real interval {real:.5g}"
        axes.plot([max(-real, left), 0], [0, 0], color="#d95f02", linewidth=2, label=label)
    if imaginary is not None:
        end, label = min(imaginary, top), f"imaginary interval {imaginary:.5g}"
        axes.plot([0, 0], [-end, end], color="#1b9e77", linewidth=2, label=label)


def _rendered(figure: Figure, format: str) -> bytes:
    stream = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        figure.savefig(stream, format=format, dpi=150)
    return stream.getvalue()
