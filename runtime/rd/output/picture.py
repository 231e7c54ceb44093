"""A picture of a run: its last state, its entropy, its gamma and its probes."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation
from numpy.typing import NDArray

from ..arrays import Floats
from ..mesh.cell import CELLS
from .drawing import Drawing

#: Above this many triangles, each is smaller than a pixel.
_MOST_TRIANGLES = 300_000
_PIXELS, _MOST_PROBES = 400, 10
#: Water below this share of the greatest depth is drawn as land, in this colour.
_FILM, _LAND = 1e-3, "tan"


class Probes(NamedTuple):
    """The place of each probe, and the course of one variable there."""

    variable: str
    curves: dict[str, tuple[Sequence[float], Floats]]


def save_picture(
    path: Path,
    nodes: Drawing,
    fields: dict[str, Floats],
    history: dict[str, Floats],
    probes: Probes,
    is_water: bool,
) -> None:
    """Draw the values of up to four variables at the nodes, beside the history."""
    bed = fields.get("bed")
    fields = _of_water(fields, nodes.points.shape[1]) if is_water else fields
    width, *height = np.ptp(nodes.points, axis=0)
    is_stacked = not height or len(fields) < 3 or width > 3 * height[0]
    rows, columns = (len(fields), 1) if is_stacked else (2, 2)
    size = 7 + 4 * columns, max(5, (3.8 if height and width < 3 * height[0] else 2.2) * rows)
    figure = Figure(figsize=size, layout="constrained")
    halves = figure.add_gridspec(1, 2, width_ratios=[0.3 + columns, 1])
    panels = halves[0].subgridspec(rows, columns)
    right = halves[1].subgridspec(2 + bool(probes.curves), 1)
    shown = [*probes.curves.items()][:_MOST_PROBES]
    for k, (name, values) in enumerate(fields.items()):
        field_axes = figure.add_subplot(panels[k])
        draw_field(field_axes, nodes, values)
        field_axes.set_title(f"{name} at t = {history['t'][-1]:.6g}")
        if bed is not None and name == "level" and not height:
            x, order = nodes.points[:, 0], np.argsort(nodes.points[:, 0])
            field_axes.fill_between(x[order], bed[order], bed.min(), color=_LAND)
        for j, (_, (point, _)) in enumerate(shown if height else []):
            field_axes.plot(*point, "o", color=f"C{j}", markeredgecolor="white")
    axes = {"entropy": figure.add_subplot(right[-2]), "gamma": figure.add_subplot(right[-1])}
    if shown:
        curves = figure.add_subplot(right[0], sharex=axes["entropy"], ylabel=probes.variable)
        for name, (_, values) in shown:
            curves.plot(history["t"], values, label=name)
        curves.legend(fontsize="small")
    axes["entropy"].plot(history["t"], history["entropy"] - history["entropy"][0])
    axes["entropy"].set(ylabel="change of the entropy")
    axes["gamma"].plot(history["t"][1:], history["gamma"][1:] - 1)
    axes["gamma"].set(xlabel="t", ylabel=r"$\gamma - 1$")
    axes["gamma"].sharex(axes["entropy"])
    axes["gamma"].locator_params(axis="x", nbins=6)
    figure.savefig(path, dpi=120)


def _of_water(fields: dict[str, Floats], dimension: int) -> dict[str, Floats]:
    """Return the level, the velocity and the greatest depth, with NaN on dry land."""
    film = _FILM * fields.get("max_depth", fields["h"]).max()
    names = ["level" if "level" in fields else "h", *CELLS[dimension].velocity]
    wet = {name: np.where(fields["h"] > film, fields[name], np.nan) for name in names}
    if "max_depth" in fields:
        wet["max_depth"] = np.where(fields["max_depth"] > film, fields["max_depth"], np.nan)
    return wet


def draw_field(axes: Axes, nodes: Drawing, values: Floats) -> None:
    """Draw a curve or a colour map, in which NaN is land."""
    if nodes.points.shape[1] == 1:
        order = np.argsort(nodes.points[:, 0])
        axes.plot(nodes.points[order, 0], values[order])
        axes.set(xlabel="x")
        return
    x, y = nodes.points.T
    colours: ScalarMappable
    if (is_dry := np.isnan(values[nodes.cells]).any(axis=1)).any():
        corners = nodes.points[nodes.cells[is_dry]]
        axes.add_collection(
            PolyCollection(list(corners), color=_LAND, linewidths=0.3, antialiased=False, zorder=0)
        )
        axes.set(xlim=(x.min(), x.max()), ylim=(y.min(), y.max()))
        nodes = replace(nodes, cells=nodes.cells[~is_dry])
    if is_dry.all():
        colours = ScalarMappable()
    elif len(nodes.cells) <= _MOST_TRIANGLES:
        colours = axes.tripcolor(
            Triangulation(x, y, nodes.cells), values, shading="gouraud", rasterized=True
        )
    else:
        colours = axes.imshow(
            _raster(nodes, values), origin="lower", extent=(x.min(), x.max(), y.min(), y.max())
        )
        large = nodes.cells[_spans_pixels(nodes)]
        if len(large):
            axes.tripcolor(Triangulation(x, y, large), values, shading="gouraud").set_clim(
                *colours.get_clim()
            )
    axes.set(xlabel="x", ylabel="y", aspect="equal")
    axes.figure.colorbar(colours, ax=axes, shrink=0.85)


def _raster(nodes: Drawing, values: Floats) -> Floats:
    """Return the mean of the nodes in each pixel, and NaN where there is none."""
    x, y = nodes.points.T
    sums, counts = (np.histogram2d(y, x, _PIXELS, weights=w)[0] for w in (values, None))
    return np.divide(sums, counts, out=np.full(sums.shape, np.nan), where=counts > 0)


def _spans_pixels(nodes: Drawing) -> NDArray[np.bool_]:
    extents = [np.ptp(x[nodes.cells], axis=1) / np.ptp(x) for x in nodes.points.T]
    return np.maximum(*extents) > 1.5 / _PIXELS
