"""Draws a plot, and writes its data."""

import csv
from itertools import repeat
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter
from matplotlib.tri import Triangulation

from .findings import Curve, Panel, Plot

#: Okabe and Ito's colours, which stay apart under colour blindness.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
_MARKERS = "osD^vP"
_STYLE: Any = {"font.size": 9.5, "axes.titlesize": 10, "lines.linewidth": 1.3, "pdf.fonttype": 42}


def save_plot(plot: Plot, folder: Path) -> None:
    """Write the plot as PNG and PDF, and its points as CSV."""
    curves = [curve for panel in plot.panels if panel.kind != "field" for curve in panel.curves]
    names = list(dict.fromkeys(curve.name for curve in curves if curve.name != "exact"))
    rows = -(-len(plot.panels) // plot.columns)
    with mpl.rc_context(_STYLE):
        figure = Figure(
            figsize=(10, 0.5 + rows * (3.5 if plot.columns < 3 else 2.9)), layout="constrained"
        )
        for k, panel in enumerate(plot.panels):
            axes = figure.add_subplot(rows, plot.columns, k + 1)
            _draw(axes, panel, names)
            axes.set(
                title=f"({chr(97 + k)}) {panel.title}", xlabel=panel.xlabel, ylabel=panel.ylabel
            )
        if curves:
            handles = _legend(curves, names)
            figure.legend(
                handles=handles,
                loc="outside lower center",
                ncols=min(len(handles), 8),
                frameon=False,
                columnspacing=1.2,
            )
        figure.savefig(folder / f"{plot.name}.png", dpi=150)
        figure.savefig(folder / f"{plot.name}.pdf", dpi=200)
    _save_data(plot, folder / f"{plot.name}.csv")


def _colour(name: str, names: list[str]) -> str:
    return _COLOURS[names.index(name) % len(_COLOURS)] if name in names else "black"


def _legend(curves: list[Curve], names: list[str]) -> list[Line2D]:
    handles = [Line2D([], [], color=_colour(name, names), label=name) for name in names]
    if any(curve.name == "exact" for curve in curves):
        handles.append(Line2D([], [], color="black", linewidth=0.5, label="exact"))
    if len({curve.relaxed for curve in curves}) > 1:
        handles += [
            Line2D([], [], color="0.4", ls=ls, label=x)
            for x, ls in (("plain", "-"), ("relaxed", "--"))
        ]
    return handles


def _draw(axes: Axes, panel: Panel, names: list[str]) -> None:
    labels, colours = [c.name for c in panel.curves], [_colour(c.name, names) for c in panel.curves]
    if panel.kind == "field":
        [curve] = panel.curves
        mesh = Triangulation(curve.x, curve.y, panel.cells)
        axes.figure.colorbar(
            axes.tripcolor(mesh, curve.values, shading="gouraud", rasterized=True), shrink=0.6
        )
        axes.set_aspect("equal")
    elif panel.kind == "box":
        boxes = axes.boxplot(
            [c.y for c in panel.curves],
            tick_labels=labels,
            patch_artist=True,
            medianprops={"color": "black"},
            flierprops={"markersize": 2},
        )
        for box, colour in zip(boxes["boxes"], colours, strict=True):
            box.set_facecolor(colour)
    elif panel.kind == "bars":
        axes.bar_label(axes.bar(labels, [c.y[0] for c in panel.curves], color=colours))
        axes.margins(y=0.1)
    else:
        _draw_curves(axes, panel, names)
    if panel.kind in ("box", "bars"):
        axes.tick_params(axis="x", labelsize=7.5)


def _draw_curves(axes: Axes, panel: Panel, names: list[str]) -> None:
    for k, curve in enumerate(panel.curves):
        look: dict[str, Any] = {
            "color": _colour(curve.name, names),
            "linestyle": "--" if curve.relaxed else "-",
        }
        if curve.name == "exact":
            look |= {"linewidth": 0.5, "zorder": 1}
        elif panel.kind == "convergence":
            marker = _MARKERS[names.index(curve.name) % len(_MARKERS)]
            look |= {
                "marker": marker,
                "markersize": 4,
                "markerfacecolor": "white" if curve.relaxed else None,
            }
        elif panel.kind == "orbit":
            # Later series are drawn smaller, so that they do not hide the earlier ones.
            size = (5 if len(curve.x) < 100 else 3.2) / (1 + k)
            look |= {"linestyle": "none", "marker": "o", "markersize": size, "markeredgewidth": 0}
        elif len(curve.x) > 200:
            look |= {"linewidth": 0.9}
        axes.plot(curve.x, curve.y, **look)
    if panel.kind in ("logarithmic", "convergence"):
        axes.set_yscale("log", nonpositive="mask")
    if panel.kind == "orbit":
        axes.set_aspect("equal", adjustable="datalim")
    if panel.kind == "convergence":
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter(FormatStrFormatter("%g"))
        axes.xaxis.set_minor_formatter(NullFormatter())
    axes.grid(alpha=0.25)


def _save_data(plot: Plot, path: Path) -> None:
    with path.open("w", newline="", encoding="utf-8") as stream:
        writer = csv.writer(stream)
        writer.writerow(["panel", "series", "x", "y", "value"])
        for k, panel in enumerate(plot.panels):
            for curve in panel.curves:
                values = repeat("") if curve.values is None else curve.values.tolist()
                points = zip(
                    np.ravel(curve.x).tolist(), np.ravel(curve.y).tolist(), values, strict=False
                )
                writer.writerows((chr(97 + k), curve.label, *point) for point in points)
